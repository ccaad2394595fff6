"""A whole publication gives the same tables in every form that people save it in."""

import csv
import re
from itertools import groupby

import pytest

from anchoraudit.model.grid import TextLine
from anchoraudit.model.markup import plain
from read import saving
from read.saving import tabbed

DOCUMENTS = ["aefac-technical-note", "cstb-fire-report", "ramset-anchorage", "ramset-rebar-xtrem"]

FORMS = {
    "clean.txt": tabbed,
    "bom-crlf.txt": lambda rows: tabbed(rows, "\r\n").encode("utf-8-sig"),
    "cr.txt": lambda rows: tabbed(rows, "\r"),
    "utf16.txt": lambda rows: tabbed(rows, "\r\n").encode("utf-16"),
    "utf16-no-bom.txt": lambda rows: tabbed(rows).encode("utf-16-be"),
    "no-trailing-tabs.txt": lambda rows: re.sub(r"(?m)[ \t]+$", "", tabbed(rows)),
    "spaced-fields.txt": lambda rows: tabbed(rows).replace("\t", " \t\xa0"),
    "decimal-commas.txt": lambda rows: tabbed(saving.with_decimal_commas(rows)),
    "padded.tsv": lambda rows: saving.as_csv(saving.padded(rows), delimiter="\t"),
    "ragged.csv": saving.as_csv,
    "padded.csv": saving.as_sheet_csv,
    "commas.txt": saving.as_sheet_csv,
    "offset.csv": lambda rows: saving.as_csv(saving.padded(rows, 2), quoting=csv.QUOTE_ALL),
    "european.csv": saving.as_european_csv,
    "declared.csv": lambda rows: "sep=;\r\n" + saving.as_european_csv(rows),
    "bars.csv": lambda rows: saving.as_csv(saving.padded(rows), delimiter="|"),
    "pipes.md": saving.as_markdown,
    "html.md": saving.as_html_tables,
    "sheet.xlsx": saving.as_xlsx,
    "offset.xlsx": lambda rows: saving.as_xlsx([[""], *rows], offset=1),
}


def tables_and_lines(rows):
    """In the clean text a table is exactly a run of lines with tabs."""
    tables, lines = [], []
    rows = [row for row in rows if not re.fullmatch(r"--+", "".join(row).strip())]
    for is_table, run in groupby(rows, key=lambda row: len(row) > 1):
        if is_table:
            tables.append([[plain(cell) or None for cell in row] for row in run])
        else:
            lines += [plain(row[0]) for row in run if plain(row[0])]
    return tables, lines


def numbers_in(table):
    return sum(bool(saving.NUMBER.fullmatch(cell or "")) for row in table for cell in row)


def body(table):
    return [row for row in table if any(row[1:])]


def check(content, rows):
    tables, lines = tables_and_lines(rows)
    assert [grid.texts() for grid in content.grids] == tables
    found = [block.text for block in content.blocks if isinstance(block, TextLine)]
    assert [line.replace(",", ".") for line in found] == [line.replace(",", ".") for line in lines]
    assert not content.problems
    assert not any(cell.doubt for g in content.grids for row in g.rows for cell in row if cell)


@pytest.mark.parametrize("form", FORMS)
def test_shipped_tables(raw, load, form):
    rows = saving.rows_of((raw / "ramset-rebar-xtrem" / "tables.txt").read_text("utf-8"))
    check(load(form, FORMS[form](rows)), rows)


@pytest.mark.parametrize("form", ["clean.txt", "european.csv", "pipes.md", "sheet.xlsx"])
@pytest.mark.parametrize("document", DOCUMENTS)
def test_full_texts(shared, load, document, form):
    rows = saving.rows_of((shared / "documents" / f"{document}.txt").read_text("utf-8"))
    check(load(form, FORMS[form](rows)), rows)


@pytest.mark.parametrize("document", DOCUMENTS)
def test_sheet_without_empty_rows(raw, load, document):
    rows = saving.rows_of((raw / document / "tables.txt").read_text("utf-8"))
    content = load("packed.csv", saving.as_csv(saving.padded([r for r in rows if any(r)])))
    found = [body(grid.texts()) for grid in content.grids]
    numeric = [body(table) for table in tables_and_lines(rows)[0] if numbers_in(table) >= 20]
    assert [table for table in numeric if table not in found] == []


def test_an_empty_row_anywhere_in_a_numeric_table(raw, load):
    rows = saving.rows_of((raw / "ramset-rebar-xtrem" / "tables.txt").read_text("utf-8"))
    for table in tables_and_lines(rows)[0]:
        texts = [[cell or "" for cell in row] for row in table]
        if numbers_in(table) < 10:
            continue
        first = next(index for index, row in enumerate(texts) if any(row[1:]))
        for gap in range(first + 1, len(texts)):
            data = saving.as_csv(saving.padded([*texts[:gap], [""], *texts[gap:]]))
            assert [grid.texts() for grid in load("gap.csv", data).grids] == [table], gap
