import os
import subprocess
import sys

from markdown_it import MarkdownIt

from anchoraudit.cli import main
from anchoraudit.report import summary_text

RESULTS = {"cells.csv", "findings.csv", "index.html", "report.xlsx", "summary.md"}


def rendered(out):
    text = (out / "summary.md").read_text(encoding="utf-8")
    return MarkdownIt("commonmark").enable(["table", "strikethrough"]).render(text)


def test_the_markdown_has_a_row_for_each_document_and_finding(full_report, shipped):
    html = rendered(full_report)
    rows = html.count("<tr>") - html.count("<thead>")
    assert rows == len(shipped.documents) + len(shipped.findings)
    places = [html.index(found.finding_id) for found in shipped.findings]
    assert places == sorted(places)


def test_hostile_text_stays_text_in_markdown(hostile_report):
    html = rendered(hostile_report)
    assert "&lt;/script&gt;" in html
    assert "{{ 7*7 }} | [link](x) `code`" in html
    for markup in ("<script", "<img", "<code", "<b ", 'href="x"', "\x1b"):
        assert markup not in html


def test_the_console_summary_is_short_and_leads_with_the_worst(shipped, tmp_path):
    lines = summary_text(shipped, tmp_path).splitlines()
    assert len(lines) < 25
    assert shipped.findings[0].summary[:40] in lines[lines.index("Worst findings:") + 1]
    assert lines[-1] == f"Report: {tmp_path / 'index.html'}"


def test_the_reports_are_written_when_the_gate_or_an_input_fails(tmp_path, bars, capsys):
    (tmp_path / "bars.txt").write_text(bars(), encoding="utf-8")
    command = ["audit", "--fail-on", "unconservative", str(tmp_path / "bars.txt")]
    assert main([*command, "--out", str(tmp_path / "gate")]) == 1
    assert main([*command, str(tmp_path / "lost.pdf"), "--out", str(tmp_path / "lost")]) == 2
    for out in ("gate", "lost"):
        assert {path.name for path in (tmp_path / out).iterdir()} == RESULTS
    assert "1 input could not be used" in " ".join(capsys.readouterr().out.split())


def test_a_result_never_replaces_an_input(tmp_path, bars, capsys):
    (tmp_path / "summary.md").write_text(bars(), encoding="utf-8")
    assert main(["audit", str(tmp_path / "summary.md"), "--out", str(tmp_path)]) == 2
    assert "another folder" in capsys.readouterr().err
    assert (tmp_path / "summary.md").read_text(encoding="utf-8") == bars()


def test_two_processes_write_the_same_bytes(raw, tmp_path):
    source = raw / "ramset-rebar-xtrem" / "tables.pdf"
    for seed in "12":
        command = [sys.executable, "-m", "anchoraudit", "audit", source, "--out", tmp_path / seed]
        subprocess.run(command, check=True, env={**os.environ, "PYTHONHASHSEED": seed})
    for name in RESULTS:
        assert (tmp_path / "1" / name).read_bytes() == (tmp_path / "2" / name).read_bytes()
