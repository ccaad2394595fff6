import csv
import json
import subprocess
import sys
from collections import Counter

import pandas as pd
import pytest
from msgspec.structs import replace

from anchoraudit.dataset import load_dataset, load_table
from anchoraudit.errors import InputError
from anchoraudit.model.findings import Decision
from anchoraudit.model.grid import Grid, GridCell, Place
from anchoraudit.model.quantities import KEYS, QUANTITIES
from anchoraudit.publish import publish
from anchoraudit.publish.dictionary import data_dictionary
from anchoraudit.publish.records import records_json
from anchoraudit.publish.rows import write_cells, write_findings
from anchoraudit.publish.tables import SCHEMAS
from anchoraudit.publish.tidy import TIDY, tidy_rows
from anchoraudit.validate.columns import UNITS, number
from publish.audits import cell, contents, small, with_cell, with_document


def rows_of(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def test_cells_csv_has_the_contracts_columns(tmp_path):
    place = Place(page=3, bbox=(10.04, 20.0, 30.55001, 40.0))
    write_cells(with_cell(small(), 3, place=place, printed="400*"), tmp_path / "cells.csv")
    expected = {
        "cell_id": "glue-1/development/development_length/16",
        **{"document": "acme", "product": "Glue 1", "table": "Table 1", "unit": "mm"},
        **{"quantity": "development_length", "row_key": "development_length", "column_key": "16"},
        **{"printed": "400*", "value": "400", "reading": "as_printed", "verdict": "discrepant"},
        **{"expected": "464", "check": "as3600.length", "reason": ""},
        **{"page": "3", "bbox": "10 20 30.6 40", "line": ""},
    }
    assert expected.items() <= rows_of(tmp_path / "cells.csv")[3].items()


def test_findings_csv_has_a_row_for_each_cell_with_its_decision(tmp_path):
    audit = small()
    ruled = replace(audit.findings[0], decision=Decision("confirmed", "seen on the page"))
    write_findings(replace(audit, findings=(ruled,)), tmp_path / "findings.csv")
    (row,) = rows_of(tmp_path / "findings.csv")
    expected = {
        **{"finding_id": ruled.finding_id, "kind": "value", "severity": "unconservative"},
        **{"check": "as3600.length", "clause": "", "message": "400 mm is short."},
        **{"document": "acme", "product": "Glue 1", "table": "Table 1", "page": "", "line": "3"},
        **{"cell_id": audit.cells[3].cell_id, "printed": "400", "expected": "464"},
        **{"decision": "confirmed", "decision_reason": "seen on the page"},
    }
    assert expected.items() <= row.items()


def test_the_loader_gives_back_the_records(shipped, published):
    dataset = load_dataset(published)
    assert dataset.cells == shipped.cells
    assert dataset.findings == shipped.findings
    assert dataset.conditions == [c for one in shipped.documents for c in one.conditions]
    assert dataset.sources == {one.name: one.source for one in shipped.documents}
    for one in shipped.documents:
        tables = [(t.label, t.kind, t.case, t.product, t.stated) for t in one.tables]
        loaded = dataset.tables[one.name]
        assert [(t.label, t.kind, t.case, t.product, t.stated) for t in loaded] == tables


def test_loading_and_the_csv_writers_import_nothing_heavy(curated):
    script = (
        "import sys, anchoraudit.publish.rows, anchoraudit.dataset as d;"
        "d.load_dataset(sys.argv[1]);"
        "print({'pandas', 'pyarrow', 'numpy', 'pandera', 'great_expectations'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script, curated]).strip() == b"set()"


def test_frictionless_accepts_the_package(published):
    from frictionless import validate

    report = validate(str(published / "datapackage.json"))
    assert report.valid, report.flatten(["title", "message"])[:5]
    package = json.loads((published / "datapackage.json").read_bytes())
    assert {one["path"] for one in package["resources"]} | {"datapackage.json"} == set(
        contents(published)
    )
    copies = [copy for source in package["sources"] for copy in source["copies"]]
    assert all(len(copy["sha256"]) == 64 and copy["origin"] for copy in copies)


def test_every_cell_is_in_one_tidy_table_with_its_value_and_verdict(shipped, published):
    found = Counter()
    for tidy in TIDY:
        frame = load_table(tidy.name, published).astype(object)
        names = list(frame.columns)
        for row in frame.where(frame.notna(), None).to_dict("records"):
            for name in (name for name in names if name.endswith("cell_id") and row[name]):
                stem = name.removesuffix("cell_id")
                value = tidy.value or names[names.index(name) - 3]
                found[row["document"], row[name], row[value], row[f"{stem}verdict"]] += 1
    assert found == Counter((c.document, c.cell_id, c.value, c.verdict) for c in shipped.cells)


def test_a_length_comes_with_its_cover_spacing_and_concrete(published):
    lengths = load_table("development_lengths", published)
    (row,) = lengths.query(
        "document == 'ramset-rebar-xtrem' and table == 'Table 4' and bar_mm == 40"
    ).itertuples()
    assert (row.length_mm, row.cover_mm, row.clear_spacing_mm, row.fc_mpa) == (1780, 80, 120, 32)


def test_csv_and_parquet_hold_the_same(published):
    for schema in SCHEMAS:
        typed = load_table(schema.name, published)
        text = pd.read_csv(published / f"{schema.name}.csv", dtype=str, keep_default_na=False)
        assert list(typed) == list(text)
        assert (typed.isna() == (text == "")).all(axis=None)
        for name in (one.name for one in schema.columns if one.type == "number"):
            assert typed[name].dropna().tolist() == [float(one) for one in text[name] if one]


def test_coverage_counts_each_tables_verdicts(curated):
    (row,) = load_table("coverage", curated).to_dict("records")
    assert [row[name] for name in ("values", "recomputed", "discrepant")] == [4, 3, 1]
    assert row["checked_share"] == 1


def test_a_size_printed_twice_keeps_both_rows_and_their_own_covers():
    audit = small()
    for index in (1, 3):
        audit = with_cell(audit, index, keys={"bar_mm": 12.0})
    tables = tidy_rows(audit)
    assert [row["cover_mm"] for row in tables["bar_layouts"]] == [40, 48]
    lengths = tables["development_lengths"]
    assert [(row["length_mm"], row["cover_mm"]) for row in lengths] == [(350, 40), (400, 48)]
    assert [row["worst_severity"] for row in lengths] == [None, "unconservative"]


def test_a_declared_table_loses_no_key_and_no_value():
    keys = {"bar_mm": 12.0, "edge_mm": 90.0}
    cells = (
        cell("development_length", 12, 300, (0, 0), kind="declared", keys=keys),
        cell("unidentified", 12, 7, (0, 1), kind="declared", keys={}, unit=""),
    )
    tables = tidy_rows(with_document(small(), cells=cells))
    assert tables["development_lengths"][0]["other_keys"] == "edge_mm=90"
    assert tables["other_values"][0]["value"] == 7


def test_columns_are_named_with_their_quantities_units():
    assert {quantity.unit for quantity in QUANTITIES.values()} <= set(UNITS)
    for tidy in (tidy for tidy in TIDY if tidy.value):
        units = {QUANTITIES[name].unit for name in tidy.quantities.split()}
        assert units <= {number(tidy.value, "").unit}, tidy.name
    for schema in SCHEMAS:
        assert len({column.name for column in schema.columns}) == len(schema.columns)


def test_the_same_input_gives_the_same_bytes_in_any_order(tmp_path):
    audit = small("acme", "bolt")
    publish(audit, tmp_path / "one")
    first = contents(tmp_path / "one")
    publish(replace(audit, documents=audit.documents[::-1]), tmp_path / "one")
    assert contents(tmp_path / "one") == first
    assert not any(b"arrow" in data.lower() or b"pandas" in data for data in first.values())


def test_text_stays_text(tmp_path):
    name = '=HYPERLINK("x"),{"name":1}\n],[é'
    audit = with_cell(small(), 0, product=name)
    publish(audit, tmp_path / "curated")
    assert rows_of(tmp_path / "curated" / "cells.csv")[0]["product"] == f"'{name}"
    assert load_table("cells", tmp_path / "curated")["product"][0] == name
    assert load_dataset(tmp_path / "curated").cells == audit.cells


def test_prose_is_left_out():
    audit = small()
    table = audit.documents[0].tables[0]
    essay = Grid(((GridCell("word " * 200 + "ending"),),))
    unknown = replace(table, table_id=1, kind="", grid=Grid(((GridCell("preface"),),)))
    audit = with_document(audit, tables=(replace(table, grid=essay), unknown))
    audit = replace(audit, suggested_profile="# preface")
    data = b"".join(records_json(audit, audit.documents))
    assert b"ending" not in data
    assert b"preface" not in data


@pytest.mark.parametrize(
    ("name", "edit", "problem"),
    [
        ("records.json", lambda data: data.replace(b"350", b"360"), "does not match its checksum"),
        ("datapackage.json", lambda data: data[:50], "is not as anchoraudit writes it"),
        (
            "datapackage.json",
            lambda data: data.replace(b'"format_version": 1', b'"format_version": 9'),
            "Upgrade anchoraudit",
        ),
    ],
)
def test_a_damaged_dataset_is_refused(curated, name, edit, problem):
    (curated / name).write_bytes(edit((curated / name).read_bytes()))
    with pytest.raises(InputError, match=problem):
        load_dataset(curated)


def test_what_is_no_dataset_is_named(tmp_path, curated):
    (tmp_path / "empty").mkdir()
    (tmp_path / "noise.zip").write_bytes(b"PK noise")
    for name, problem in [("gone", "not exist"), ("empty", "has no"), ("noise.zip", "not a sound")]:
        with pytest.raises(InputError, match=f"{name}: .*{problem}"):
            load_dataset(tmp_path / name)
    with pytest.raises(InputError, match=r"Choose from .*fire_loads"):
        load_table("fires", curated)


def test_the_data_dictionary_is_current(raw):
    page = (raw.parent / "docs" / "data-dictionary.md").read_text(encoding="utf-8")
    way_out = "Run: python -m anchoraudit.publish.dictionary docs/data-dictionary.md"
    assert page == data_dictionary(), way_out
    assert all(f"| `{name}` |" in page for name in (*QUANTITIES, *KEYS))
