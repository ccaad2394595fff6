"""The `audit` and `tables` commands: their files, their exit status and their refusals."""

import csv
import json
import subprocess
import sys

import pytest

import anchoraudit
from anchoraudit.cli import main

CELLS = (
    "cell_id document product table quantity unit row_key column_key printed value reading "
    "verdict expected check reason page bbox line"
)
FINDINGS = (
    "finding_id kind severity check clause message document product table cell_id page line "
    "printed expected"
)


def rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture
def xtrem(raw):
    return raw / "ramset-rebar-xtrem" / "tables.txt"


@pytest.fixture
def aefac(raw):
    return raw / "aefac-technical-note" / "tables.txt"


def audit(*arguments):
    return main(["audit", *map(str, arguments)])


@pytest.mark.parametrize("copy", ["tables.txt", "tables.pdf"])
def test_the_contracts_files(xtrem, tmp_path, copy):
    out = tmp_path / "é out"
    assert audit(xtrem.with_name(copy), "--out", out) == 0
    cells, findings = rows(out / "cells.csv"), rows(out / "findings.csv")
    assert set(CELLS.split()) <= set(cells[0])
    assert set(FINDINGS.split()) <= set(findings[0])
    assert (out / "index.html").stat().st_size
    repeated = [row for row in findings if "row 875" in row["message"]]
    assert [(row["printed"], row["expected"]) for row in repeated] == [
        ("360", "377"),
        ("310", "325"),
    ]
    assert len({row["finding_id"] for row in repeated}) == 1
    assert any(
        "700 × 0.89 = 623 mm, below 0.058 × 500 × 24 = 696" in r["message"] for r in findings
    )
    assert all(bool(row["bbox"]) == (copy == "tables.pdf") != bool(row["line"]) for row in cells)


def test_the_gate_fails_with_the_reports_written(xtrem, aefac, tmp_path):
    assert audit(xtrem, "--out", tmp_path, "--fail-on", "unconservative") == 1
    assert rows(tmp_path / "findings.csv")
    assert audit(aefac, "--out", tmp_path, "--fail-on", "notice") == 0
    assert not rows(tmp_path / "findings.csv")


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("empty.pdf", b""),
        ("cut.pdf", b"%PDF-1.7\n1 0 obj\n<< /Type /Catalog"),
        ("page.pdf", b"<!DOCTYPE html><html><body>Sign in</body></html>"),
        ("noise.txt", bytes(range(256)) * 20),
        ("prose.txt", b"Install the bar.\n\nWait 7 hours before loading it.\n"),
        ("prices.csv", b"Item,A,B\nBox,12,15\nBag,3,4\n"),
        ("source.toml", b"title = "),
        ("absent.pdf", None),
    ],
)
def test_unusable_input_gets_one_message(tmp_path, capsys, name, data):
    if data is not None:
        (tmp_path / name).write_bytes(data)
    assert audit(tmp_path / name, "--out", tmp_path / "out") == 2
    [message] = capsys.readouterr().err.splitlines()
    assert message.startswith(f"{tmp_path / name}: ")
    assert not (tmp_path / "out" / "findings.csv").exists()


def test_one_bad_file_loses_no_other_result(aefac, xtrem, tmp_path, capsys):
    (tmp_path / "bad.pdf").write_bytes(b"")
    (tmp_path / "notes.txt").write_text("mine")
    assert audit(aefac, tmp_path / "bad.pdf", xtrem, "--out", tmp_path) == 2
    assert "bad.pdf" in capsys.readouterr().err
    assert {row["document"] for row in rows(tmp_path / "cells.csv")} == {"tables", "tables-2"}
    assert "bad.pdf" in (tmp_path / "index.html").read_text(encoding="utf-8")
    assert (tmp_path / "notes.txt").read_text() == "mine"


def test_an_output_folder_that_cannot_be_written(aefac, tmp_path, capsys):
    (tmp_path / "file").touch()
    assert audit(aefac, "--out", tmp_path / "file" / "out") == 2
    assert "--out" in capsys.readouterr().err


def test_an_input_is_never_overwritten(aefac, tmp_path, capsys):
    text = aefac.read_text(encoding="utf-8")
    (tmp_path / "summary.md").write_text(text, encoding="utf-8")
    assert audit(tmp_path / "summary.md", "--out", tmp_path) == 2
    assert "--out" in capsys.readouterr().err
    assert (tmp_path / "summary.md").read_text(encoding="utf-8") == text


def test_tables_writes_every_table_and_goes_on_past_a_bad_file(aefac, tmp_path):
    assert main(["tables", str(tmp_path / "absent"), str(aefac), "--out", str(tmp_path)]) == 2
    [table] = json.loads((tmp_path / "tables.json").read_text(encoding="utf-8"))
    assert (table["page"], table["rows"][1]) == (1, ["1", "20", "2.3"])


def test_the_same_input_gives_the_same_bytes_and_help_imports_nothing_heavy(xtrem, tmp_path):
    script = (
        "import sys; from anchoraudit.cli import build_parser, main; build_parser();"
        "assert not {'pandas', 'numpy', 'pdfplumber', 'dvc'} & set(sys.modules);"
        "main(sys.argv[1:]); assert 'great_expectations' not in sys.modules"
    )
    for name in "ab":
        command = [sys.executable, "-c", script, "audit", xtrem, "--out", tmp_path / name]
        subprocess.run(command, check=True, capture_output=True)
    for path in (tmp_path / "a").iterdir():
        assert path.read_bytes() == (tmp_path / "b" / path.name).read_bytes()


def test_the_public_names_resolve():
    assert [
        getattr(anchoraudit, name).__name__ for name in anchoraudit.__all__
    ] == anchoraudit.__all__
