import zipfile

import openpyxl
import pytest


@pytest.fixture
def book(tmp_path, bars, reported):
    (tmp_path / "bars.txt").write_text(bars(), encoding="utf-8")
    return openpyxl.load_workbook(reported(tmp_path / "bars.txt") / "report.xlsx")


def records(sheet):
    header, *rows = sheet.values
    return [dict(zip(header, row, strict=True)) for row in rows]


def test_a_finding_has_numbers_as_numbers(book):
    (row,) = records(book["Findings"])
    assert (row["Printed"], row["Expected"], row["Unit"]) == (150.5, 100.5, "kN")
    assert row["Off by"] == pytest.approx(50 / 100.5, abs=1e-4)


def test_a_marked_cell_is_a_number_with_a_sign_a_tint_and_a_note(book):
    cells = {cell.value: cell for row in book["1 bars"].iter_rows() for cell in row}
    wrong, right = cells[150.5], cells[157]
    assert (wrong.number_format, right.number_format) == ('0.0" ✗"', '0.0" ✓"')
    assert wrong.fill.fgColor.rgb != right.fill.fgColor.rgb
    assert "100.5" in wrong.comment.text
    assert right.comment is None


def test_every_value_mark_and_constant_has_a_row(full_report, shipped):
    book = openpyxl.load_workbook(full_report / "report.xlsx", read_only=True)
    assert book["Values"].max_row - 1 == len(shipped.cells)
    assert book["Findings"].max_row - 1 == sum(len(one.marks) for one in shipped.findings)
    assert book["Fitted constants"].max_row - 1 == len(shipped.fitted)
    book.close()


def test_hostile_text_stays_text(hostile_report):
    book = openpyxl.load_workbook(hostile_report / "report.xlsx")
    cells = {c.value: c for sheet in book for row in sheet.iter_rows() for c in row if c.value}
    assert all(cell.data_type != "f" and not cell.hyperlink for cell in cells.values())
    assert cells["=1+1"].quotePrefix
    assert cells["@SUM(A1)"].quotePrefix
    assert any("</script>" in str(text) and "\ufffd\ufffd[2J" in str(text) for text in cells)


def test_text_that_looks_like_the_files_own_markup_stays_text(tmp_path):
    from anchoraudit.report.sheets import Book

    book = Book()
    book.records("Odd", {"Text": 9}, [["<r><t>&</r>"], ["x" * 40_000], [float("inf")]])
    (tmp_path / "odd.xlsx").write_bytes(book.finish())
    rich, long, endless = (
        r["Text"] for r in records(openpyxl.load_workbook(tmp_path / "odd.xlsx").active)
    )
    assert (rich.strip(), set(long), endless) == ("<r><t>&</r>", {"x"}, "inf")


def test_the_file_holds_no_date_of_writing(full_report):
    with zipfile.ZipFile(full_report / "report.xlsx") as archive:
        assert {one.date_time[0] for one in archive.infolist()} == {1980}
        assert archive.read("docProps/core.xml").count(b">2000-01-01T") == 2
