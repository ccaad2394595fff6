import pickle

import pytest
from msgspec.structs import replace

from anchoraudit.extract import extract
from anchoraudit.model.findings import finding, mark
from anchoraudit.validate import ValidationError, validate
from publish.audits import cell, document


def edited(index, **changes):
    one = document()
    cells = list(one.cells)
    cells[index] = replace(cells[index], **changes)
    return replace(one, cells=tuple(cells))


def failures(one):
    try:
        validate(one)
    except ValidationError as error:
        return error.failures
    return []


def test_the_shipped_publications_fit(shipped):
    assert [line for one in shipped.documents for line in failures(one)] == []


@pytest.mark.parametrize(
    ("changes", "why"),
    [
        ({"unit": "kN"}, "its unit"),
        ({"quantity": "gel_time", "unit": "min"}, "this kind can have"),
        ({"quantity": "flavour"}, "this kind can have"),
        ({"value": None}, "finite value"),
        ({"value": float("nan")}, "finite value"),
        ({"value": float("inf")}, "finite value"),
        ({"value": "many"}, "finite value"),
        ({"value": -350.0}, "physical range"),
        ({"value": 7.1e9}, "physical range"),
        ({"reading": "unreadable"}, "finite value"),
        ({"reading": "guessed"}, "reading is `guessed`"),
        ({"step": 0.0}, "precision"),
        ({"keys": {}}, "the key bar_mm or bars"),
        ({"keys": {"bar_mm": "twelve"}}, "its keys"),
        ({"keys": {"bar_mm": float("nan")}}, "its keys"),
        ({"keys": {"bar_mm": 12.0, "colour": "red"}}, "its keys"),
        ({"table_id": 4}, "belong to a table"),
        ({"document": "another"}, "belong to a table"),
    ],
)
def test_a_failure_names_the_document_the_table_and_the_cell(changes, why):
    lines = failures(edited(2, **changes))
    name = 'acme, Glue 1, Table 1, line 3, cell glue-1/development/development_length/12 ("350"): '
    assert all(line.startswith(name) for line in lines)
    assert any(why in line for line in lines)


def test_both_cells_of_one_identifier_are_named():
    lines = failures(edited(1, cell_id=document().cells[0].cell_id))
    assert [line.endswith("must be unique.") for line in lines] == [True, True]


@pytest.mark.parametrize(
    "changes",
    [
        {"printed": "3.50", "value": 3.5},
        {"printed": "35000", "value": 35000.0},
        {"printed": "350400350", "value": 350400350.0},
        {"printed": "−350", "value": -350.0},
        {"printed": "0", "value": 0.0},
        {"keys": {"bar_mm": 120000.0}},
        {"printed": "an", "value": None, "reading": "unreadable"},
        {"quantity": "unidentified", "unit": "", "keys": {}},
    ],
)
def test_a_misprint_or_a_cell_that_was_not_understood_is_no_failure(changes):
    assert failures(edited(2, **changes)) == []


@pytest.mark.parametrize("wrong", ["3.25", "32500", "-325", "3z5"])
def test_a_misprint_in_a_real_table_passes(raw, tmp_path, wrong):
    text = (raw / "ramset-rebar-xtrem" / "tables.txt").read_text(encoding="utf-8")
    planted = text.replace("\t500\t", f"\t{wrong}\t").replace("\n875\t", f"\n{wrong}\t")
    (tmp_path / "planted.txt").write_text(planted, encoding="utf-8")
    one = extract(tmp_path / "planted.txt")
    assert any(cell.printed == wrong for cell in one.cells)
    assert failures(one) == []


def test_a_whole_row_in_another_unit_fails_unless_it_has_a_finding():
    cells = tuple(cell("development_length", bar, bar * 0.029, (2, bar)) for bar in range(10, 14))
    metres = replace(document(), cells=cells)
    assert [("unit is misread" in line) for line in failures(metres)] == [True] * 4
    noticed = finding("label", "label.unit", [mark(cells[0], "It is in metres.")])
    assert failures(replace(metres, findings=(noticed,))) == []


def test_a_kind_that_a_user_declared_passes():
    one = document()
    cells = (cell("fire_bond", 12, 2, (0, 0), kind="mine", unit="MPa", keys={"name": "R30"}),)
    assert failures(replace(one, tables=(replace(one.tables[0], kind="mine"),), cells=cells)) == []


def test_a_long_list_is_cut_short_and_the_error_can_cross_processes():
    cells = tuple(cell("cover", bar, 40, (1, bar), unit="") for bar in range(1, 31))
    with pytest.raises(ValidationError, match=r"(?s)acme: 30 failure.*and 10 more") as error:
        validate(replace(document(), cells=cells))
    assert str(pickle.loads(pickle.dumps(error.value))) == str(error.value)


def test_a_declared_table_may_have_any_keys_and_a_misprint_in_another_unit():
    one = edited(2, printed="-14", value=-355.6, keys={"name": "#4"})
    assert failures(one)
    declared = replace(one.tables[0], declared_by="maker.toml, `tables[1]`")
    assert failures(replace(one, tables=(declared,))) == []
