"""Excel workbooks: every sheet, with merged cells and with numbers as they are displayed."""

from __future__ import annotations

import datetime
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import groupby
from pathlib import Path
from typing import Any

from openpyxl import load_workbook
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.utils.escape import unescape
from openpyxl.worksheet._reader import WorkSheetParser

from anchoraudit.model.grid import Block, Content, Place, Problem, TextLine
from anchoraudit.model.markup import is_decoration, plain, raised
from anchoraudit.read.assemble import assemble
from anchoraudit.read.decode import without_mojibake
from anchoraudit.read.limits import Limits
from anchoraudit.read.number_format import displayed
from anchoraudit.read.rows import Field, Line, RunningSize, UnreadableError
from anchoraudit.read.segment import segment

_DEFAULT_TITLE = re.compile(r"(?:sheet|tabelle|feuille?|hoja|foglio|blad|page) ?\d*", re.IGNORECASE)
_TABLE = re.compile(r"table ?\d+", re.IGNORECASE)
_NO_RESULT = "the formula has no saved result"
_DATE = "the cell holds a date or time, which a spreadsheet may have made of a number or range"

Cells = dict[tuple[int, int], Field]
"""A sheet's filled cells by row and column."""


def read_workbook(path: Path, limits: Limits) -> Content:
    """A cell's line is its row. In a workbook of several sheets, its page is the sheet's number."""
    sheets = _load(path, limits)
    has_captions = any(_TABLE.match(field.text) for _, cells in sheets for field in cells.values())
    blocks: list[Block] = []
    problems: list[Problem] = []
    for number, (title, cells) in enumerate(sheets, 1):
        page = number if len(sheets) > 1 else None
        if cells and not _is_numbering(title, has_captions):
            blocks.append(TextLine(title, Place(page=page)))
        with _in_sheet(title):
            blocks += assemble(segment(_lines(cells), limits), limits, page)
        if rows := [row for (row, _), field in cells.items() if field.doubt == _NO_RESULT]:
            message = (
                f'Sheet "{title}" has formulas with no saved result ({len(rows)}). '
                "Open the workbook in a spreadsheet program and save it again."
            )
            problems.append(Problem(message, Place(page=page, line=min(rows))))
    return Content("spreadsheet", tuple(blocks), problems=tuple(problems))


def _is_numbering(title: str, has_captions: bool) -> bool:
    """Programs that convert PDFs name the sheets "Table 1" and so on, whatever the captions say."""
    return bool(_DEFAULT_TITLE.fullmatch(title) or (has_captions and _TABLE.fullmatch(title)))


@contextmanager
def _in_sheet(title: str) -> Iterator[None]:
    try:
        yield
    except UnreadableError as error:
        raise UnreadableError(f'sheet "{title}", {error}') from error


def _load(path: Path, limits: Limits) -> list[tuple[str, Cells]]:
    try:
        with path.open("rb") as file, warnings.catch_warnings(action="ignore"):
            # zipfile never unpacks more than a member declares, so the declared sizes are a bound.
            members = zipfile.ZipFile(file).infolist()
            unpacked = sum(m.file_size for m in members if not m.filename.startswith("xl/media/"))
            if unpacked > limits.text_bytes:
                raise UnreadableError(
                    f"the workbook unpacks to {unpacked:,} bytes, above the limit of "
                    f"{limits.text_bytes:,}. Save the sheets that hold the tables on their own."
                )
            book = load_workbook(file, read_only=True, rich_text=True, keep_links=False)
            sheets = []
            for sheet in book.worksheets:
                with _in_sheet(sheet.title):
                    sheets.append((sheet.title, _cells(sheet, limits)))
            return sheets
    except UnreadableError:
        raise
    except Exception as error:  # openpyxl has no error of its own for damaged parts.
        raise UnreadableError(
            "the workbook is damaged. Open it in a spreadsheet program and save it again."
        ) from error


def _cells(sheet: Any, limits: Limits) -> Cells:
    cells: Cells = {}
    settled = set()
    merged: list[Any] = []
    size, next_row = RunningSize(limits), 1
    for row, stored in groupby(_stored_cells(sheet, merged, results=True), lambda cell: cell.row):
        before = len(cells)
        for cell in stored:
            if field := _field(cell):
                cells[row, cell.column] = field
            if cell.value is not None or cell.data_type == "str":
                settled.add((row, cell.column))
        if row > next_row:
            size.add_row(next_row, 0)
        size.add_row(row, len(cells) - before)
        next_row = row + 1
    with sheet._get_source() as source:
        has_formulas = re.search(rb"<(?:\w+:)?f[ >]", source.read())
    for cell in _stored_cells(sheet, [], results=False) if has_formulas else ():
        if cell.data_type == "f" and (cell.row, cell.column) not in settled:
            formula = getattr(cell.value, "text", cell.value)
            cells[cell.row, cell.column] = Field(str(formula), doubt=_NO_RESULT)
    for area in merged:
        if field := cells.get((area.min_row, area.min_col)):
            field.row_span = area.max_row - area.min_row + 1
            field.column_span = area.max_col - area.min_col + 1
    return cells


def _stored_cells(sheet: Any, merged: list[Any], results: bool) -> Iterator[Any]:
    """Only the cells that the file holds; its merged ranges are added to `merged`.

    openpyxl's own iterators make a cell for every position that a sheet or a merge declares.
    """
    book = sheet.parent
    with sheet._get_source() as source:
        parser: Any = WorkSheetParser(
            source,
            sheet._shared_strings,
            data_only=results,
            epoch=book.epoch,
            date_formats=book._date_formats,
            timedelta_formats=book._timedelta_formats,
            rich_text=True,
        )
        for _, row in parser.parse():
            yield from (ReadOnlyCell(sheet, **cell) for cell in row)
        merged += parser.merged_cells.mergeCell if parser.merged_cells else []


def _field(cell: Any) -> Field | None:
    value = cell.value
    if value is None:
        return None
    if isinstance(value, bool):
        return Field(str(value).upper())
    if isinstance(value, int | float):
        text = displayed(value, cell.number_format or "General")
        return Field(text, stored_number=True) if text else None
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return Field(str(value).removesuffix(" 00:00:00"), doubt=_DATE)
    runs = map(_run_text, value) if isinstance(value, CellRichText) else [str(value)]
    text = plain(without_mojibake(unescape("".join(runs))))
    return Field(text) if text else None


def _run_text(run: str | TextBlock) -> str:
    is_raised = isinstance(run, TextBlock) and run.font.vertAlign == "superscript"
    return raised(str(run)) if is_raised else str(run)


def _lines(cells: Cells) -> Iterator[Line]:
    """The filled rows, and one empty row for each gap that no merged cell bridges."""
    rows: dict[int, dict[int, Field]] = {}
    for row, column in sorted(cells):
        rows.setdefault(row, {})[column] = cells[row, column]
    next_row = 1
    for row, fields in rows.items():
        if row > next_row:
            yield Line(next_row, {})
        line = Line(row, fields)
        if not is_decoration(line.text):
            yield line
        next_row = max(next_row, *(row + field.row_span for field in fields.values()))
