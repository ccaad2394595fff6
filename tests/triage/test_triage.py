"""Decisions and corrections, recorded as a reviewer would and read back by an audit."""

import csv
import shutil

import pytest

from anchoraudit.auditing import audit
from anchoraudit.cli import main
from anchoraudit.errors import AnchorauditError

TABLE = """\
Design Case 2 Multiple Bars in Concrete Elements (Large clear anchor spacing)

Table 2 Nominal steel yield development length of Grade 500 reinforcing bar in 32 MPa concrete

Rebar size\t10\t12\t16
Nominal development length of bar in tension\t290\t350\t465
Effective length (mm)\tStress developed in steel (MPa)\t\t
240\t414\t343\t258
290\t500\t414\t312
330\t\t{}\t355
350\t\t500\t376
465\t\t\t500
"""
# 500 × 330/350
TRUE_STRESS = 471


class Catalogue:
    def __init__(self, folder):
        self.path = folder / "my catalogue.txt"
        self.triage = folder / "my catalogue.triage.toml"
        self.out = folder / "out"
        self.prints("491")

    def prints(self, token):
        self.path.write_text(TABLE.format(token), encoding="utf-8")

    def findings(self):
        return audit(self.path).findings

    def record(self, *options, reason="seen on the page"):
        found = next(one for one in self.findings() if one.check != "triage.stale")
        command = ["triage", str(self.path), "--finding", found.finding_id, "--reason", reason]
        return main([*command, *options])

    def gate(self, severity="unconservative"):
        return main(["audit", str(self.path), "--out", str(self.out), "--fail-on", severity])

    def diff_from(self, token):
        old = self.path.with_name("old.txt")
        old.write_text(TABLE.format(token), encoding="utf-8")
        return main(["diff", str(old), str(self.path), "--out", str(self.out)])

    def rows(self, name):
        with (self.out / name).open(encoding="utf-8", newline="") as file:
            return list(csv.DictReader(file))


@pytest.fixture
def catalogue(tmp_path):
    return Catalogue(tmp_path)


@pytest.mark.parametrize("status", ["confirmed", "transcription_error", "accepted"])
def test_a_decided_finding_stays_and_passes_both_gates(catalogue, status):
    assert (catalogue.gate(), catalogue.diff_from(TRUE_STRESS)) == (1, 1)
    assert catalogue.record("--status", status, "--reviewer", "QA") == 0
    (found,) = catalogue.findings()
    assert (found.severity, found.decision.status) == ("unconservative", status)
    assert catalogue.gate("notice") == 0
    assert "seen on the page" in (catalogue.out / "index.html").read_text(encoding="utf-8")
    assert catalogue.diff_from(TRUE_STRESS) == 0
    assert [row["decision"] for row in catalogue.rows("changes.csv")] == [status]


def test_a_decision_lapses_when_the_value_changes_and_can_be_made_again(catalogue):
    catalogue.record("--status", "accepted")
    catalogue.prints("499")
    found, notice = catalogue.findings()
    assert found.decision is None and catalogue.gate() == 1
    assert (notice.check, notice.severity) == ("triage.stale", "notice")
    assert '"491"' in notice.summary and '"499"' in notice.summary
    catalogue.record("--status", "confirmed")
    assert [one.decision.status for one in catalogue.findings()] == ["confirmed"]


def test_a_decision_lapses_when_a_value_that_it_rests_on_changes(catalogue):
    catalogue.record("--status", "accepted")
    text = catalogue.path.read_text(encoding="utf-8")
    # Size 12 is worked out again for a development length of 360 mm, all but the misprint.
    column = {
        "\t350\t": "\t360\t",
        "\t343": "\t333",
        "500\t414": "500\t403",
        "\t500\t376": "\t486\t376",
    }
    for old, new in column.items():
        text = text.replace(old, new)
    catalogue.path.write_text(text, encoding="utf-8")
    (notice,) = (one for one in catalogue.findings() if one.check == "triage.stale")
    assert "rests on" in notice.summary


def test_a_decision_on_a_finding_that_has_gone_is_stale(catalogue):
    catalogue.record("--status", "confirmed")
    catalogue.prints(TRUE_STRESS)
    (notice,) = catalogue.findings()
    assert notice.check == "triage.stale" and "no such finding" in notice.summary
    assert (catalogue.gate(), catalogue.gate("notice")) == (0, 1)


def test_a_decision_outlasts_a_change_of_name(catalogue):
    catalogue.record("--status", "accepted")
    catalogue.triage.rename(catalogue.triage.with_name("next.triage.toml"))
    (found,) = audit(catalogue.path.rename(catalogue.path.with_name("next.txt"))).findings
    assert found.decision.status == "accepted"


def test_a_decision_can_be_written_by_hand_from_findings_csv(catalogue):
    catalogue.gate()
    (row,) = catalogue.rows("findings.csv")
    entry = f'finding = "{row["finding_id"]}"\nprinted = [{row["printed"]}]\n'
    text = f'[[decisions]]\n{entry}status = "accepted"\nreason = "not a size we use"\n'
    catalogue.triage.write_text(text, encoding="utf-16")
    assert catalogue.gate("notice") == 0


@pytest.mark.parametrize("token", ["491", "4#1"])
def test_a_correction_is_checked_and_leaves_the_token_and_the_finding(catalogue, token):
    catalogue.prints(token)
    (before,) = catalogue.findings()
    assert catalogue.record("--value", str(TRUE_STRESS)) == 0
    assert catalogue.gate("notice") == 0
    (cell,) = (row for row in catalogue.rows("cells.csv") if row["reading"] == "corrected")
    assert (cell["printed"], float(cell["value"])) == (token, TRUE_STRESS)
    assert cell["verdict"] in ("recomputed", "consistent")
    (after,) = catalogue.findings()
    assert (after.finding_id, after.decision.status) == (before.finding_id, "transcription_error")
    assert catalogue.diff_from(TRUE_STRESS) == 0 and catalogue.rows("changes.csv") == []


def test_a_correction_to_a_wrong_value_settles_nothing(catalogue):
    catalogue.record("--value", "481")
    found, record = catalogue.findings()
    assert found.decision is None and "481" in found.summary
    assert record.check == "triage.corrected"
    assert catalogue.gate() == 1


def test_a_correction_does_not_excuse_a_less_conservative_value(catalogue):
    catalogue.record("--value", str(TRUE_STRESS))
    assert catalogue.diff_from(470) == 1


def test_a_correction_lapses_when_the_token_changes(catalogue):
    catalogue.record("--value", str(TRUE_STRESS))
    catalogue.prints("499")
    result = audit(catalogue.path)
    assert [one.check for one in result.findings] == ["as3600.developed_stress", "triage.stale"]
    assert {cell.reading for cell in result.cells} == {"as_printed"}


def test_one_cell_of_a_finding_is_corrected_in_a_folder(raw, tmp_path, capsys):
    folder = shutil.copytree(raw / "ramset-rebar-xtrem", tmp_path / "xtrem")
    manifest = '[[copies]]\nfile = "tables.txt"\norigin = "transcription"\n'
    (folder / "source.toml").write_text(manifest, encoding="utf-8")
    found = next(one for one in audit(folder).findings if "row 875" in one.summary)
    command = [
        "triage",
        str(folder),
        "--finding",
        found.finding_id,
        "--reason",
        "r",
        "--value",
        "377",
    ]
    assert main(command) == 2
    (cell,) = (mark.cell_id for mark in found.marks if mark.printed == "360")
    assert cell in capsys.readouterr().err
    assert main([*command, "--cell", cell]) == 0
    assert (folder / "triage.toml").is_file()
    stresses = [one for one in audit(folder).findings if one.check == found.check]
    assert {(one.worst.printed, bool(one.decision)) for one in stresses} == {
        ("360", True),
        ("310", False),
    }


def test_recording_keeps_comments_and_quotes(catalogue):
    catalogue.triage.write_bytes(b"# our notes\r\nformat = 1\r\n")
    reason = 'said "so" in C:\\notes\nφ'
    catalogue.record("--status", "accepted", reason=reason)
    assert catalogue.triage.read_bytes().startswith(b"# our notes\r\n")
    assert catalogue.findings()[0].decision.reason == reason


@pytest.mark.parametrize(
    "options",
    [
        ["--status", "accepted", "--reason", " "],
        ["--status", "accepted", "--finding", "F-0000000000"],
        ["--value", "nan"],
        ["--value", "471", "--cell", "no/such/cell"],
        [],
    ],
)
def test_a_bad_request_records_nothing(catalogue, options):
    assert catalogue.record(*options) == 2
    assert not catalogue.triage.exists()


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("format = 2", "format"),
        ('[[decisions]]\nfinding = "F-1"\nstatus = "accepted"\nprinted = []', "reason"),
        ('[[decisions]]\nfinding = "F-1"\nstatus = "fine"\nprinted = []\nreason = "r"', "status"),
        ('[[corrections]]\ncell = "c"\nprinted = "1"\nvalue = 2\nreason = ""', "reason"),
        ('[[corrections]]\ncell = "c"\nprinted = "1"\nvalue = inf\nreason = "r"', "value"),
    ],
)
def test_a_mistake_in_the_file_names_it_and_the_key(catalogue, text, named):
    catalogue.triage.write_text(text, encoding="utf-8")
    with pytest.raises(AnchorauditError, match=rf"triage\.toml: .*{named}"):
        audit(catalogue.path)


def test_no_decision_is_shipped(raw):
    assert list(raw.rglob("*triage.toml")) == []
