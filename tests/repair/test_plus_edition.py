import re
from collections import Counter
from pathlib import Path

import pytest

from anchoraudit.extract import extract
from anchoraudit.model.grid import Grid
from anchoraudit.read import read
from anchoraudit.recognise.footnotes import RepairedLine
from anchoraudit.repair import repair

MARK = re.compile(r"\[(.+?)=(.+?)\]")


@pytest.fixture(scope="module")
def plus(raw):
    return extract(raw / "ramset-rebar-plus-ocr")


@pytest.fixture(scope="module")
def xtrem(raw):
    return extract(raw / "ramset-rebar-xtrem" / "tables.txt")


def figure_in(text):
    """The figure of a cell or line that is a phrase."""
    return re.sub(r".*ultiply.* (?:X|by) ([\d.]*\d)\.?", r"\1", text) if text else text


def repairs_by_line(path):
    found = {}
    for block in repair(read(path)).blocks:
        cells = [block.figure] if isinstance(block, RepairedLine) else []
        if isinstance(block, Grid):
            cells = [cell for row in block.rows for cell in row if cell and cell.text]
        for cell in cells:
            if cell.repair and "label" not in cell.repair.why and cell.best_text[0] not in "kX":
                pair = (figure_in(cell.text), figure_in(cell.repair.text))
                found.setdefault(cell.place.line, []).append(pair)
    return found


def test_damaged_tokens_are_recovered_with_no_wrong_repair(raw):
    labels = Path(__file__).with_name("plus_truth.txt").read_text("utf-8").splitlines()
    truth = {MARK.sub(r"\1", line): MARK.findall(line) for line in labels if line[:1] not in "#"}
    path = raw / "ramset-rebar-plus-ocr" / "tables.txt"
    lines = path.read_text("utf-8").splitlines()
    assert set(truth) <= set(lines)
    found, outcomes = repairs_by_line(path), Counter()
    for number, line in enumerate(lines, 1):
        made = found.get(number, [])
        for token, printed in truth.get(line, []):
            text = made.pop(0)[1] if made and made[0][0] == token else token
            outcomes[{printed: "right", None: "unreadable", token: "left"}.get(text, "wrong")] += 1
        assert not made, f"sound figures were changed in {line!r}"
    print(dict(outcomes))
    assert outcomes["wrong"] == 0
    assert outcomes["right"] >= 0.95 * outcomes.total()


def test_tables_2_to_4_differ_from_the_later_edition_in_two_cells(plus, xtrem):
    def values(document):
        return {
            (cell.case, cell.quantity, cell.row_key, cell.column_key): cell.value
            for cell in document.cells
            if cell.kind == "development" and cell.case != "remote"
        }

    old, new = values(plus), values(xtrem)
    assert old.keys() == new.keys()
    assert {key[2:]: (old[key], new[key]) for key in old if old[key] != new[key]} == {
        ("875", "36"): (377, 360),
        ("875", "40"): (325, 310),
    }


def test_the_lost_rows_are_inferred(plus):
    lengths = [cell for cell in plus.cells if cell.quantity == "development_length"]
    assert {(cell.reading, cell.printed) for cell in lengths} == {("inferred", "")}
    # The lengths of the rows in which Table 1 prints 500 MPa.
    remote = [cell.value for cell in lengths if cell.case == "remote"]
    assert remote == [105, 140, 205, 265, 335, 360, 400, 470, 540, 615]


def test_every_table_is_recognised_under_its_products(plus):
    assert all(table.kind for table in plus.tables)
    assert not [cell for cell in plus.cells if cell.quantity == "unidentified"]
    assert "reading.page" not in {finding.check for finding in plus.findings}
    products = ["ChemSet Reo 502 PLUS", "ChemSet 801 Xtrem XC2", "EPCON C8 Xtrem"]
    assert {table.product for table in plus.tables} == {*products, "; ".join(products)}


def test_multipliers_and_product_data_are_read(plus):
    values = {cell.cell_id.split("/", 1)[1]: cell.value for cell in plus.cells}
    multipliers = "length_multipliers/large-spacing/length_multiplier"
    assert values[f"{multipliers}/epcon-c8-xtrem/diamond-core"] == 1.2
    assert values[f"{multipliers}/chemset-reo-502-plus/large-bars"] == 1.4
    assert values["parts/cure_time/RE0502P600/20"] == 12 * 60
    assert values["setting_times/cure_time/20/cure-dry-and-wet"] == 8 * 60
    assert values["setting_times/cure_time/25to29/cure-wet"] == 24 * 60
    scoped = [one.table for one in plus.conditions if one.topic == "sizes_only_for"]
    assert scoped == ["Table 1", "Table 2", "Table 3", "Table 4"]


def test_every_repair_is_on_the_record(plus):
    changed = [cell for cell in plus.cells if cell.reading != "as_printed"]
    assert all(cell.reading_note for cell in changed)
    water = next(cell for cell in changed if cell.kind == "footnote")
    assert (water.printed, water.value, water.reading) == ("14", 1.4, "repaired")


def test_the_full_text_gives_the_same_cells(plus, shared):
    def facts(document):
        cells = [(c.cell_id, c.printed, c.value, c.reading) for c in document.cells]
        return cells, [(c.product, c.table, c.topic, c.statement) for c in document.conditions]

    assert facts(extract(shared / "documents" / "ramset-rebar-plus-ocr.txt")) == facts(plus)
