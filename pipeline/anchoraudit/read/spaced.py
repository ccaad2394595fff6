"""Tables whose columns are lined up with spaces, as `pdftotext -layout` and typewriters do it.

The text is set on an imagined page, a character to a cell, and laid out like a page of a PDF.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from anchoraudit.model.grid import Grid, GridCell, Place, TextLine
from anchoraudit.model.markup import is_decoration, plain
from anchoraudit.read.limits import Limits
from anchoraudit.read.pdf import table as pdf_table
from anchoraudit.read.pdf.budget import Budget
from anchoraudit.read.pdf.layout import lay_out
from anchoraudit.read.pdf.page import Page, Word
from anchoraudit.read.rows import Field, Line, Part, Table, check_size

_SIZE, _ADVANCE, _LEADING = 10.0, 7.0, 12.0
_PHRASE = re.compile(r"\S+(?: \S+)*")
_NUMBER = re.compile(r"[\d.,]+[*#]*")
_NO_HEADER = "the row has gaps, and no header on its page shows which columns its values are in"


def spaced_parts(text: str, path: Path, limits: Limits) -> list[Part]:
    """Form feeds end pages, which need not share their columns."""
    parts: list[Part] = []
    first_line = 1
    for number, sheet in enumerate(text.split("\f"), 1):
        lines = sheet.expandtabs().split("\n")
        found = (w for n, line in enumerate(lines, first_line) for w in _words(line, n))
        words = list(islice(found, limits.cells_per_table + 1))
        check_size(len(words), first_line, limits)
        first_line += len(lines) - 1
        if words:
            parts += _laid_out(words, Budget(path, number, limits))
    return parts


def _words(line: str, number: int) -> Iterator[Word]:
    top = number * _LEADING
    for phrase in () if is_decoration(line) else _PHRASE.finditer(line):
        apart = all(map(_NUMBER.fullmatch, phrase[0].split()))
        for piece in re.finditer(r"\S+" if apart else ".+", phrase[0]):
            x0, x1 = ((phrase.start() + edge) * _ADVANCE for edge in piece.span())
            if text := plain(piece[0]):
                yield Word(text, x0, top, x1, top + _SIZE)


def _laid_out(words: list[Word], budget: Budget) -> Iterator[Part]:
    page = Page(budget.number, max(word.x1 for word in words), words[-1].bottom + _LEADING, words)
    for part in lay_out(page, None, budget):
        if isinstance(part, pdf_table.Table):
            yield _table(pdf_table.to_grid(part, page, budget), may_continue=page.number > 1)
        else:
            place = Place(line=round(part[0].top / _LEADING))
            yield TextLine(" ".join(phrase.text for phrase in part), place)


def _table(grid: Grid, may_continue: bool) -> Table:
    rows = [{n: cell for n, cell in enumerate(row) if cell} for row in grid.rows if any(row)]
    columns = _joined_columns(rows, grid.width)
    headless = may_continue and all(_NUMBER.fullmatch(cell.text) for cell in rows[0].values())
    lines = []
    for row in rows:
        has_gaps = len(row) <= columns[-1]
        fields = {}
        for column, cell in row.items():
            across = columns[column + cell.column_span - 1] - columns[column] + 1
            doubt = cell.doubt or (_NO_HEADER if headless and has_gaps else "")
            fields[columns[column]] = Field(cell.text, cell.row_span, across, doubt)
        lines.append(Line(_line(row[max(row)]), fields))
    return Table(lines, spans_count_rows=True)


def _joined_columns(rows: list[dict[int, GridCell]], width: int) -> list[int]:
    """Each column's true index. Neighbours that no row fills together are one that wanders."""
    indices = [0]
    filled = {n for n, row in enumerate(rows) if 0 in row}
    for column in range(1, width):
        own = {n for n, row in enumerate(rows) if column in row}
        apart = column == 1 or bool(own & filled)
        indices.append(indices[-1] + apart)
        filled = own if apart else filled | own
    return indices


def _line(cell: GridCell) -> int:
    return round(cell.place.bbox[1] / _LEADING) if cell.place.bbox else 1
