import json
import shutil

import pytest
from msgspec.structs import replace

from anchoraudit.dataset import load_dataset
from anchoraudit.errors import InputError
from anchoraudit.model.results import Audit
from anchoraudit.publish import GateError, accept_fall, publish
from anchoraudit.publish.parquet import parquet_rows
from publish.audits import contents, small, unchecked, with_cell, with_document
from publish.killing import snapshots

SMALL = small()
CELLS = SMALL.documents[0].cells


@pytest.mark.parametrize(
    ("audit", "refusal"),
    [
        (with_document(SMALL, cells=(*CELLS, CELLS[0])), "unique keys.*acme, cell .*cover/12"),
        (with_cell(SMALL, 3, cell_id="moved"), "points at a real one.*development_length/16"),
        (replace(SMALL, findings=()), "discrepant cell has a finding"),
        (replace(SMALL, findings=SMALL.findings * 2), "unique identifiers"),
        (with_cell(SMALL, 0, value=float("nan")), "readable cell has a value.*cover/12"),
        (with_cell(SMALL, 0, expected=None), "has an expected value"),
        (with_cell(SMALL, 0, verdict="unchecked"), "has a reason"),
        (with_cell(SMALL, 0, verdict=None), "no required column is empty.*cells.verdict in row 1"),
        (with_cell(SMALL, 0, verdict="fine"), "is a known one"),
        (replace(SMALL, failures=("b.pdf: it is empty.",)), "gives values.*b.pdf"),
        (Audit((), ()), "there is no document"),
    ],
)
def test_a_failed_gate_names_the_fault_and_keeps_the_last_dataset(curated, audit, refusal):
    before = contents(curated)
    with pytest.raises(GateError, match=f"(?s){refusal}") as error:
        publish(audit, curated)
    assert "accept-fall" not in str(error.value)
    assert contents(curated) == before


def test_a_failed_first_gate_leaves_no_dataset_and_cannot_be_accepted(tmp_path):
    with pytest.raises(GateError):
        publish(replace(SMALL, findings=()), tmp_path / "curated")
    assert not (tmp_path / "curated").exists()
    with pytest.raises(InputError, match="refused no fall"):
        accept_fall(tmp_path / "curated")


@pytest.mark.parametrize(
    ("audit", "refusal"),
    [
        (unchecked(SMALL, 0), "75.00%, down from 100.00%.*Glue 1, Table 1: 3, down from 4"),
        (with_document(SMALL, cells=CELLS[1:]), "fewer values"),
        (small("bolt"), "is present.*acme, every table"),
    ],
)
def test_a_fall_is_refused_until_it_is_accepted(curated, tmp_path, audit, refusal):
    with pytest.raises(GateError, match=f"(?s){refusal}.*accept-fall"):
        publish(audit, curated)
    accept_fall(curated)
    publish(audit, curated)
    publish(audit, tmp_path / "fresh")
    assert contents(curated) == contents(tmp_path / "fresh")


def test_an_acceptance_is_for_that_fall_and_for_once(curated):
    with pytest.raises(GateError):
        publish(unchecked(SMALL, 0), curated)
    accept_fall(curated)
    with pytest.raises(GateError, match="2, down from 4"):
        publish(unchecked(unchecked(SMALL, 0), 1), curated)
    publish(SMALL, curated)
    with pytest.raises(GateError):
        publish(unchecked(SMALL, 0), curated)


def test_a_poorly_covered_new_document_and_a_renumbered_table_are_no_fall(curated):
    audit = unchecked(unchecked(small("bolt", "acme"), 0), 1)
    bolt, acme = audit.documents
    acme = replace(acme, tables=(replace(acme.tables[0], label="Table 9"),))
    publish(replace(audit, documents=(bolt, acme)), curated)
    assert list(load_dataset(curated).sources) == ["acme", "bolt"]


def test_the_summary_is_kept_sorted(curated):
    outcomes = json.loads((curated / "gate.json").read_bytes())
    demands = [one["demand"] for one in outcomes]
    assert demands == sorted(set(demands))
    assert "cells have unique keys" in demands
    assert all(one["success"] for one in outcomes)


def test_a_damaged_dataset_is_rebuilt_and_other_files_are_kept(curated, caplog):
    before = contents(curated)
    (curated / "coverage.parquet").write_bytes(b"")
    (curated / "notes.txt").write_bytes(b"mine")
    publish(SMALL, curated)
    assert contents(curated) == before | {"notes.txt": b"mine"}
    assert "coverage is not compared" in caplog.text


def test_a_folder_of_other_files_is_not_taken_over(tmp_path):
    (tmp_path / "papers").mkdir()
    (tmp_path / "papers" / "cells.csv").write_bytes(b"mine")
    with pytest.raises(InputError, match="holds files and no dataset"):
        publish(SMALL, tmp_path / "papers")
    assert contents(tmp_path / "papers") == {"cells.csv": b"mine"}


def test_a_place_that_cannot_be_written_is_named(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="cannot be written"):
        publish(SMALL, tmp_path / "file" / "curated")


def test_a_kill_at_any_step_leaves_a_whole_dataset(curated, tmp_path):
    """Each snapshot is what a kill would leave, since no clean-up has run on it."""
    home = tmp_path / "home"
    shutil.copytree(curated, home / "curated")
    new = small("acme", "bolt")
    states = snapshots(home, lambda: publish(new, home / "curated"))
    wholes = [contents(curated), contents(home / "curated")]
    absent = [state for state in states if not (state / "curated").exists()]
    assert len(absent) == 1
    for state in states:
        assert state in absent or contents(state / "curated") in wholes
        assert load_dataset(state / "curated").cells in (SMALL.cells, new.cells)
    with pytest.raises(GateError, match="down from"):
        publish(unchecked(SMALL, 0), absent[0] / "curated")
    assert contents(absent[0] / "curated") == wholes[0]
    for state in (states[1], *absent, states[-2]):
        publish(new, state / "curated")
        assert contents(state / "curated") == wholes[1]


def test_a_dataset_published_in_batches_is_the_same(tmp_path, monkeypatch):
    audit = small("c", "a", "b")
    publish(audit, tmp_path / "whole")
    monkeypatch.setattr("anchoraudit.publish.tables.BATCH_CELLS", 4)
    publish(audit, tmp_path / "parts")
    whole, parts = contents(tmp_path / "whole"), contents(tmp_path / "parts")
    assert whole.keys() == parts.keys()
    for name in whole.keys() - {"datapackage.json"}:
        read = parquet_rows if name.endswith(".parquet") else bytes
        assert read(parts[name]) == read(whole[name]), name


def test_a_fault_in_any_batch_fails_the_gate(tmp_path, monkeypatch):
    monkeypatch.setattr("anchoraudit.publish.tables.BATCH_CELLS", 4)
    with pytest.raises(GateError, match=r"cells.verdict in row 5 \(b\)"):
        publish(with_cell(small("b", "a", "c"), 0, verdict=None), tmp_path / "curated")
