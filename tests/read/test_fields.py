"""What single fields, rows and sheets are read as."""

import datetime
import json

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from anchoraudit.errors import InputError
from anchoraudit.model.markup import plain
from anchoraudit.read.number_format import displayed
from anchoraudit.tables import write_tables
from read import saving


def workbook(*rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book


@pytest.mark.parametrize(
    ("marked_up", "text"),
    [
        (r"$\phi N_{uc} \times 0.6$", "φNuc × 0.6"),
        ("XC <SUP>2</SUP>", "XC²"),
        ("12.5<sup>1)</sup>", "12.5¹⁾"),
        ("**500**", "500"),
        (r"10\*", "10*"),
        ("**Note: 12 mm** only", "**Note: 12 mm** only"),
        ("R&D &lt; 5", "R&D < 5"),
        ("−４０\u200b", "-40"),
    ],
)
def test_markup(marked_up, text):
    assert plain(marked_up) == text


@pytest.mark.parametrize(
    ("value", "number_format", "shown"),
    [
        (1, "0.00", "1.00"),
        (0.1 + 0.2, "General", "0.3"),
        (2.675, "0.00", "2.68"),
        (1345, "#,##0", "1345"),
        (36, '0"#"', "36#"),
        (-40, '0" °C"', "-40 °C"),
        (0, '0;-0;"-"', "-"),
        (0.85, "0%", "85%"),
    ],
)
def test_numbers_as_a_spreadsheet_shows_them(value, number_format, shown):
    assert displayed(value, number_format) == shown


@pytest.mark.parametrize(
    ("text", "row"),
    [
        ("Size;A;B\n12;1,5;1.345\n", ["12", "1.5", "1345"]),
        ('Size,A,B\n12,1.5,"1,345"\n', ["12", "1.5", "1345"]),
        ("Size;A;B\n12;1,5;1,345\n", ["12", "1.5", "1.345"]),
        ("Size,A,B\n12,1.5E+00,1 345\n", ["12", "1.5", "1345"]),
    ],
)
def test_the_other_numbers_settle_a_separator(load, text, row):
    assert load("table.csv", text).grids[0].texts()[1] == row


def test_a_separator_that_nothing_settles_is_refused(load):
    with pytest.raises(InputError, match=r'line 3: "1,345" may be 1\.345 or 1345'):
        load("table.csv", "Size;Length\n12;350\n40;1,345\n")


def test_a_line_break_inside_quotes_keeps_later_lines_true(load):
    [grid] = load("table.csv", 'Size,"Length\r\n(mm)"\r\n12,350\r\n').grids
    assert grid.texts() == [["Size", "Length (mm)"], ["12", "350"]]
    assert grid.rows[1][1].place.line == 3


def test_an_unquoted_decimal_comma_puts_its_row_in_doubt(load):
    [grid] = load("table.csv", "Size,A,B\n10,1.1,2.0\n12,1,2,2.1\n16,1.3,2.2\n").grids
    assert [bool(row[1].doubt) for row in grid.rows] == [False, False, True, False]


def test_tables_side_by_side(load):
    content = load("table.csv", "Size,A,,Size,B\n10,1,,12,3\n16,2,,20,4\n")
    assert [grid.texts()[2] for grid in content.grids] == [["16", "2"], ["20", "4"]]


def test_cells_that_a_spreadsheet_changed_or_never_calculated(load):
    book = workbook(["Size", "Range", "Length"], [12, datetime.date(2024, 10, 20), "=A2*29"])
    content = load("book.xlsx", saving.saved(book))
    _, date, formula = content.grids[0].rows[1]
    assert "date" in date.doubt
    assert "no saved result" in formula.doubt
    assert content.problems[0].place.line == 2


def test_a_raised_mark_does_not_join_a_number(load):
    marked = CellRichText("35", TextBlock(InlineFont(vertAlign="superscript"), "1"))
    content = load("book.xlsx", saving.saved(workbook(["Size", "Cover"], [12, marked])))
    assert content.grids[0].texts()[1] == ["12", "35¹"]


def test_written_tables(load, tmp_path):
    book = workbook(["Size", "Length", None], [12, 350, "@SUM(A1)"])
    book.active.merge_cells("B1:C1")
    listing, sheet = write_tables(load("book.xlsx", saving.saved(book)), "é b", tmp_path / "out")
    [table] = json.loads(listing.read_text("utf-8"))
    assert (listing.name, table["page"]) == ("é b.json", 1)
    assert table["rows"] == [["Size", "Length", None], ["12", "350", "@SUM(A1)"]]
    assert table["merged"] == [{"row": 0, "column": 1, "rows": 1, "columns": 2}]
    assert sheet.read_bytes() == b"Size,Length,\n12,350,'@SUM(A1)\n"
