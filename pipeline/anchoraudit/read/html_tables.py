"""HTML: a saved page, or a table inside Markdown."""

from __future__ import annotations

import html
import re
from html.parser import HTMLParser

from msgspec import Struct

from anchoraudit.model.grid import Place, TextLine
from anchoraudit.model.markup import plain
from anchoraudit.read.limits import Limits
from anchoraudit.read.rows import Field, Line, Part, Table, UnreadableError, check_size

_UNSEEN = {"script", "style", "title", "template"}
_BREAKS = {"p", "div", "br", "li", "caption", "figcaption", "h1", "h2", "h3", "h4", "h5", "h6"}
_WIDEST_SPAN, _TALLEST_SPAN = 1000, 65534  # As the HTML standard clamps them.
_UNCLOSED_TAG = re.compile(r"<(?!!--)(?=[^<>]*+(?:<|\Z))")
"""html.parser would search the rest of the file for the end of each one."""


class _OpenTable(Struct):
    lines: list[Line] = []
    covered_until: dict[int, int] = {}
    """For each column, the first row that no cell from above covers."""
    column: int = 0
    cell: Field | None = None


def html_parts(source: str, limits: Limits, first_line: int = 1) -> list[Part]:
    """The tables, and the text between them. A table inside a cell comes out on its own."""
    parser = _Parser(limits, first_line)
    try:
        parser.feed(_UNCLOSED_TAG.sub("&lt;", source))
        parser.close()
    except AssertionError as error:  # How html.parser rejects a malformed declaration.
        raise UnreadableError(
            f"line {parser.line}: the HTML is malformed. Correct it, or print the page to PDF."
        ) from error
    parser.flush()
    while parser.tables:
        parser.end_table()
    return parser.parts


class _Parser(HTMLParser):
    def __init__(self, limits: Limits, first_line: int) -> None:
        super().__init__()
        self.limits = limits
        self.first_line = first_line
        self.parts: list[Part] = []
        self.tables: list[_OpenTable] = []
        self.pieces: list[str] = []
        self.text_line = first_line
        self.hidden = False

    @property
    def line(self) -> int:
        return self.first_line + self.getpos()[0] - 1

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.hidden = tag in _UNSEEN
        self._boundary(tag, f"<{tag}>")
        if tag == "table":
            self.tables.append(_OpenTable())
        elif tag == "tr" and self.tables:
            self._start_row()
        elif tag in ("td", "th") and self.tables:
            self._start_cell(dict(attrs))

    def handle_endtag(self, tag: str) -> None:
        self.hidden = False
        self._boundary(tag, f"</{tag}>")
        if tag == "table" and self.tables:
            self.end_table()

    def handle_data(self, data: str) -> None:
        if self.hidden:
            return
        if not self.pieces:
            self.text_line = self.line + data[: len(data) - len(data.lstrip())].count("\n")
        self.pieces.append(html.escape(data, quote=False))

    def flush(self) -> None:
        """End the open cell or line of text."""
        text, self.pieces = plain("".join(self.pieces)), []
        if self.tables and (cell := self.tables[-1].cell):
            cell.text, self.tables[-1].cell = text, None
        elif text:
            self.parts.append(TextLine(text, Place(line=self.text_line)))

    def end_table(self) -> None:
        lines = self.tables.pop().lines
        for line in lines:
            line.fields = {column: field for column, field in line.fields.items() if field.text}
        for index, line in enumerate(lines):
            for field in line.fields.values():
                if field.row_span > 1:
                    covered = lines[index : index + field.row_span]
                    field.row_span = sum(bool(row.fields) for row in covered)
        filled = [line for line in lines if line.fields]
        if any(len(line.fields) > 1 for line in filled):
            self.parts.append(Table(filled, spans_count_rows=True))
        else:
            self.parts += [TextLine(line.text, Place(line=line.number)) for line in filled]

    def _boundary(self, tag: str, written: str) -> None:
        in_cell = bool(self.tables and self.tables[-1].cell)
        if tag in ("sub", "sup"):
            self.pieces.append(written)
        elif tag in _BREAKS and in_cell:
            self.pieces.append(" ")
        elif tag in _BREAKS or tag in ("table", "tr", "td", "th"):
            self.flush()

    def _start_row(self) -> None:
        self.tables[-1].lines.append(Line(self.line, {}))
        self.tables[-1].column = 0

    def _start_cell(self, attributes: dict[str, str | None]) -> None:
        table = self.tables[-1]
        if not table.lines:
            self._start_row()
        row = len(table.lines) - 1
        while table.covered_until.get(table.column, 0) > row:
            table.column += 1
        down = _span(attributes.get("rowspan"), _TALLEST_SPAN)
        across = _span(attributes.get("colspan"), _WIDEST_SPAN)
        table.cell = table.lines[-1].fields[table.column] = Field("", down, across)
        for column in range(table.column, table.column + across):
            table.covered_until[column] = row + down
        table.column += across
        check_size(len(table.lines) * len(table.covered_until), table.lines[0].number, self.limits)


def _span(value: str | None, most: int) -> int:
    digits = (value or "").strip()
    return min(max(int(digits), 1), most) if digits.isdecimal() and len(digits) < 10 else 1
