"""Writing a workbook in which a number is a number and text is never anything but text."""

from __future__ import annotations

import io
import math
from collections.abc import Iterable, Sequence
from datetime import datetime
from functools import cache, lru_cache
from typing import NamedTuple

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from anchoraudit.errors import AnchorauditError
from anchoraudit.files import inert
from anchoraudit.report.wording import printable

_NO_DATE = datetime(2000, 1, 1)
_LONGEST_TEXT = 32_000


class Style(NamedTuple):
    """The fields are XlsxWriter's format properties."""

    bold: bool = False
    italic: bool = False
    bg_color: str = ""
    font_color: str = ""
    num_format: str = ""
    align: str = ""
    border: int = 0
    border_color: str = ""
    text_wrap: bool = False
    quote_prefix: bool = False


PLAIN = Style()
BOLD = Style(bold=True)
WRAPPED = Style(text_wrap=True)
PERCENT = Style(num_format="0.0%")
_HEADER = Style(bold=True, bg_color="#1C2530", font_color="#FFFFFF", text_wrap=True)

Value = str | float | None
Entry = Value | tuple[Value, Style]


class Book:
    def __init__(self) -> None:
        self._buffer = io.BytesIO()
        # The sheets' XML, many times the workbook's size, goes through temporary files.
        self._workbook = Workbook(self._buffer)
        self._workbook.set_properties({"title": "Audit of design tables", "created": _NO_DATE})
        self.format = cache(self._format)

    def _format(self, style: Style) -> object:
        used = {name: value for name, value in style._asdict().items() if value}
        return self._workbook.add_format({"valign": "top", **used})

    def sheet(self, name: str, widths: Sequence[float]) -> Sheet:
        return Sheet(self, self._workbook, name, widths)

    def records(
        self, name: str, columns: dict[str, float], rows: Iterable[Sequence[Entry]]
    ) -> None:
        """A sheet of rows under a header that stays in view and filters them."""
        sheet = self.sheet(name, list(columns.values()))
        sheet.append([(title, _HEADER) for title in columns])
        for row in rows:
            sheet.append(row)
        sheet.filter_by_header(len(columns))

    def finish(self) -> bytes:
        try:
            self._workbook.close()
        except FileCreateError as error:
            raise AnchorauditError(
                f"The workbook cannot be put together ({error}). Make room in the folder for "
                "temporary files, or name another in TMPDIR."
            ) from error
        return self._buffer.getvalue()


class Sheet:
    """Filled from the top; `row` is the first row that is still free."""

    def __init__(self, book: Book, workbook: Workbook, name: str, widths: Sequence[float]) -> None:
        self._book = book
        self._sheet = workbook.add_worksheet(name)
        self._sheet.set_landscape()
        self._sheet.fit_to_pages(1, 0)
        for column, width in enumerate(widths):
            self._sheet.set_column(column, column, width)
        self.row = 0

    def append(self, entries: Sequence[Entry] = ()) -> None:
        for column, entry in enumerate(entries):
            if isinstance(entry, tuple):
                self.write(self.row, column, *entry)
            elif entry is not None and entry != "":
                self.write(self.row, column, entry)
        self.row += 1

    def write(self, row: int, column: int, value: Value, style: Style = PLAIN) -> None:
        if value is None or value == "":
            self._sheet.write_blank(row, column, None, self._book.format(style))
        elif isinstance(value, str) or not math.isfinite(value):
            text, is_formula_like = _as_text(str(value))
            if is_formula_like:
                # The prefix keeps it text even after someone edits the cell.
                style = style._replace(quote_prefix=True)
            self._sheet.write_string(row, column, text, self._book.format(style))
        else:
            self._sheet.write_number(row, column, value, self._book.format(style))

    def merge(self, row: int, column: int, rows: int, columns: int, style: Style) -> None:
        last = (row + rows - 1, column + columns - 1)
        self._sheet.merge_range(row, column, *last, None, self._book.format(style))

    def note(self, row: int, column: int, text: str) -> None:
        self._sheet.write_comment(row, column, _as_text(text)[0], {"width": 380, "height": 130})

    def filter_by_header(self, columns: int) -> None:
        self._sheet.freeze_panes(1, 0)
        self._sheet.repeat_rows(0)
        self._sheet.autofilter(0, 0, self.row - 1, columns - 1)


@lru_cache(maxsize=4096)
def _as_text(text: str) -> tuple[str, bool]:
    """The text to store, and whether a spreadsheet would take it for a formula if it were typed."""
    text = printable(text[:_LONGEST_TEXT])
    # XlsxWriter copies text between these tags into the file as XML.
    if text.startswith("<r>") and text.endswith("</r>"):
        text += " "
    return text, inert(text) != text
