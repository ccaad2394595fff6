"""Tables are recognised by their content, in any order and with or without the prose."""

import random
import re
from collections import Counter

import pytest

from anchoraudit.extract import extract
from anchoraudit.model.grid import TextLine
from anchoraudit.recognise.captions import number_of
from anchoraudit.recognise.headings import subject_of_report
from anchoraudit.recognise.tokens import bare, tidy

NAMES = ("aefac-technical-note", "cstb-fire-report", "ramset-anchorage", "ramset-rebar-xtrem")


def values(document):
    return {cell.cell_id: (cell.value, cell.printed, cell.table) for cell in document.cells}


def extract_text(tmp_path, text):
    (tmp_path / "copy.txt").write_text(text, encoding="utf-8")
    return extract(tmp_path / "copy.txt")


@pytest.mark.parametrize("name", NAMES)
def test_the_full_text_gives_the_same_cells(name, raw, shared):
    full = extract(shared / "documents" / f"{name}.txt")
    assert values(full) == values(extract(raw / name / "tables.txt"))
    assert not full.unrecognised


@pytest.mark.parametrize("name", NAMES)
def test_each_cell_stands_on_its_line_and_has_its_own_name(name, raw):
    lines = (raw / name / "tables.txt").read_text(encoding="utf-8").split("\n")
    cells = extract(raw / name / "tables.txt").cells
    assert len({cell.cell_id for cell in cells}) == len(cells)
    for cell in cells:
        assert re.search(r"[\d.]+", cell.printed)[0] in lines[cell.place.line - 1]


def test_every_figure_of_a_grid_is_a_value_or_a_key(raw):
    document = extract(raw / "ramset-anchorage" / "tables.txt")
    for table in document.tables:
        cells = [cell for cell in document.cells if cell.table_id == table.table_id]
        positions = {cell.position for cell in cells}
        keys = {float(n) for c in cells for n in re.findall(r"[\d.]+", f"{c.keys.values()}")}
        for r, row in enumerate(table.grid.texts() if positions - {None} else []):
            for c, text in enumerate(row):
                if text and re.fullmatch(r"[\d.]+", text) and table.kind != "thickness_rules":
                    merged = r < 3 and any(cell.keys.get("bars") == "all" for cell in cells)
                    assert merged or (r, c) in positions or float(text) in keys, (table.label, text)


def test_products_may_come_in_any_order(raw, tmp_path):
    text = (raw / "ramset-anchorage" / "tables.txt").read_text(encoding="utf-8")
    products = re.split(r"(?m)^(?=.*\n+CHEMICAL INJECTION)(?=\S)", text)
    random.Random(3).shuffle(products)
    assert len([part for part in products if part.strip()]) == 5
    original = extract(raw / "ramset-anchorage" / "tables.txt")
    assert values(extract_text(tmp_path, "\n\n".join(products))) == values(original)


def test_displaced_fire_rows_are_put_back_and_reported(raw):
    document = extract(raw / "cstb-fire-report" / "tables.txt")
    first = {
        c.row_key: c for c in document.cells if c.case == "cover-10" and c.column_key == "R240"
    }
    second = {c.row_key for c in document.cells if c.case == "cover-20"}
    assert first["10/390"].value == 26.2
    assert "8/340" in second
    assert Counter(one.check for one in document.findings) == {"reading.displaced_row": 8}


def test_an_unknown_table_is_listed_and_not_dropped(raw, tmp_path):
    text = (raw / "aefac-technical-note" / "tables.txt").read_text(encoding="utf-8")
    document = extract_text(
        tmp_path, text + "\nTable 9 Prices\n\nItem\tA\tB\nBox\t12\t15\nBag\t3\t4\n"
    )
    assert [table.label for table in document.unrecognised] == ["Table 9"]
    assert [one.check for one in document.findings] == ["reading.unrecognised"]


@pytest.mark.parametrize("damage", ["3 1O", "31O", "3.1.0", "#REF!"])
def test_a_damaged_token_in_a_transcription_is_unreadable_and_never_repaired(raw, tmp_path, damage):
    text = (raw / "ramset-rebar-xtrem" / "tables.txt").read_text(encoding="utf-8")
    document = extract_text(tmp_path, text.replace("180\t310\t257", f"180\t{damage}\t257"))
    [cell] = [cell for cell in document.cells if cell.reading != "as_printed"]
    assert (cell.printed, cell.value, cell.reading) == (damage, None, "unreadable")


def test_footnote_multipliers_and_conditions(raw):
    document = extract(raw / "ramset-anchorage" / "tables.txt")
    sustained = {
        (cell.product.split()[1], cell.row_key, cell.value)
        for cell in document.cells
        if cell.row_key.startswith("sustained") and "Reo" in cell.product
    }
    assert sustained == {
        ("Reo", "sustained-load-100-years", 0.6),
        ("Reo", "sustained-load-50-years", 0.72),
    }
    countries = {
        c.product.split()[1]: c.statement for c in document.conditions if c.topic == "country"
    }
    assert countries == {"Reo": "Australia", "C6": "New Zealand"}


@pytest.mark.parametrize("name", ["ramset-anchorage", "ramset-rebar-xtrem"])
@pytest.mark.parametrize(
    "rewording",
    [
        {"(rebar|anchor) size": "Bar diameter", "effective (?=depth|length)": "Embedment "},
        {r" effect\b": " factor", "capacity": "resistance", "non-cracked": "Uncracked"},
        {r"Table \d\w?(-\d)?": "Table"},
        {r"Table (?=\d)": "Table B1", "chemset": "Bondex", "™": ""},
    ],
    ids=["labels", "captions", "unnumbered", "renamed"],
)
def test_another_editions_wording_gives_the_same_values(raw, tmp_path, name, rewording):
    def meanings(document):
        return Counter((c.kind, c.case, c.row_key, c.column_key, c.value) for c in document.cells)

    text = (raw / name / "tables.txt").read_text(encoding="utf-8")
    for old, new in rewording.items():
        text = re.sub(old, new, text, flags=re.IGNORECASE)
    assert meanings(extract_text(tmp_path, text)) == meanings(extract(raw / name / "tables.txt"))


def test_two_names_on_a_report_stay_a_pair_when_ocr_loses_the_slash():
    lines = ["ACME GRIP 801 FAST™", "ACME GRIP™ 800 FAST™", "Table 1 Lengths"]
    subject = subject_of_report([TextLine(text) for text in lines])
    assert subject == "ACME GRIP 801 FAST / ACME GRIP 800 FAST"


def test_markup_that_a_page_shows_unrendered_is_no_part_of_a_label():
    assert tidy("Grip™ XC<sup>2</sup>") == "Grip XC2"
    assert tidy(r"Effect, $X_{nc}$, $\phi = 0.6$") == "Effect, Xnc, φ = 0.6"


def test_the_end_of_a_reference_to_a_table_is_no_caption():
    assert number_of(TextLine("Table 2a)")) == ""
    assert number_of(TextLine("Table 2a Capacity")) == "Table 2a"


@pytest.mark.parametrize("name", ["ramset-anchorage", "ramset-rebar-xtrem"])
def test_products_are_told_apart_without_the_subtitles_of_their_pages(name, raw, tmp_path):
    text = (raw / name / "tables.txt").read_text(encoding="utf-8")
    cut = re.sub(r"(?i)STRENGTH LIMIT STATE DESIGN|CHEMICAL INJECTION - NON.*", "", text)
    assert cut != text
    assert values(extract_text(tmp_path, cut)) == values(extract_text(tmp_path, text))


@pytest.mark.parametrize("text", ["12.5<sup>1</sup>", "12.5<sup>2)</sup>", "$12.5^{1}$"])
def test_a_footnote_mark_in_unrendered_markup_never_joins_its_number(text):
    assert bare(text) == "12.5"
