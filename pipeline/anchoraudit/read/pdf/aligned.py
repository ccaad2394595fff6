"""The cells of a table whose columns are shown by alignment, with few rules or none."""

from __future__ import annotations

from bisect import bisect_left, bisect_right

from anchoraudit.read.pdf.bounds import alignment, drawn_columns, find_bounds
from anchoraudit.read.pdf.columns import FLUSH, Column
from anchoraudit.read.pdf.edges import Edges, between
from anchoraudit.read.pdf.phrases import Phrase, around, bands
from anchoraudit.read.pdf.table import Piece, Table
from anchoraudit.read.pdf.wrapping import join_lines

BETWEEN_COLUMNS = "the number stands between two columns"
OUT_OF_COLUMNS = "the numbers of its row do not keep to the columns"


def line_piece(phrase: Phrase, first: int, last: int) -> Piece:
    """A piece that claims the middle of its line, so that tightly set rows stay apart."""
    margin = 0.1 * (phrase.bottom - phrase.top)
    return Piece([phrase], first, last, phrase.top + margin, phrase.bottom - margin)


def aligned_table(phrases: list[Phrase], columns: list[Column], edges: Edges) -> Table:
    x0, top, x1, bottom = around(phrases)
    reach = 0.9 * phrases[0].size
    drawn = edges.joints(top - reach, bottom + reach)
    if exact := drawn_columns(columns, phrases, drawn):
        columns, bounds = exact
    else:
        bounds = find_bounds(columns, [x for x in drawn if x0 - 60 < x < x1 + 60])
    cells = join_lines(_place(phrases, columns, bounds), edges)
    _Spans(cells, columns, bounds, edges, exact is not None).widen()
    bounds[0], bounds[-1] = min(bounds[0], x0), max(bounds[-1], x1)
    return Table(cells, bounds, top, bottom, edges=edges)


def _place(phrases: list[Phrase], columns: list[Column], bounds: list[float]) -> list[Piece]:
    """Each phrase in the columns that it covers. Those side by side in one column are one line."""
    home = {id(p): index for index, column in enumerate(columns) for p in column.members}
    inner = bounds[1:-1]
    pieces: list[Piece] = []
    for band in bands(phrases):
        start = len(pieces)
        for phrase in band:
            first = last = home.get(id(phrase), -1)
            if first < 0:
                first = bisect_right(inner, phrase.x0 + 1)
                last = max(first, bisect_left(inner, phrase.x1 - 1))
            piece = line_piece(phrase, first, last)
            for other in pieces[max(start, len(pieces) - 4) :]:
                if other.last >= first and abs(other.top - piece.top) < 0.4 * phrase.size:
                    if last > other.last:
                        piece.first = other.last + 1
                    elif other.first < first:
                        other.last = first - 1
                    else:
                        other.phrases.append(phrase)
                        break
            else:
                pieces.append(piece)
        _doubt_crowded(pieces[start:])
    return pieces


def _doubt_crowded(row: list[Piece]) -> None:
    """Two numbers in one column show that the row's others may be a column out too."""
    if any(len(piece.phrases) > 1 and all(p.numeric for p in piece.phrases) for piece in row):
        for piece in row:
            piece.doubt = OUT_OF_COLUMNS if piece.numeric else piece.doubt


class _Spans:
    """Widens a cell over its empty neighbours, where its shading, rule or position says so."""

    def __init__(
        self,
        cells: list[Piece],
        columns: list[Column],
        bounds: list[float],
        edges: Edges,
        exact: bool,
    ) -> None:
        self.cells, self.columns, self.bounds, self.edges = cells, columns, bounds, edges
        self.side, self.exact = alignment(columns), exact
        self.above: dict[int, Piece] = {}
        """The row before, by column. A header stays under the header that it belongs to."""

    def widen(self) -> None:
        for band in bands(_Held(cell) for cell in self.cells):
            row = [held.cell for held in band]
            self.edges.budget.check_time()
            full = len({cell.first for cell in row}) == len(self.columns) == len(row)
            for cell in row:
                if not full and (self.edges.fills or _is_label(cell) or not self._in_line(cell)):
                    self._widen(cell, row)
            self.above = {n: cell for cell in row for n in range(cell.first, cell.last + 1)}

    def _in_line(self, cell: Piece) -> bool:
        return cell.first == cell.last and self.columns[cell.first].flush(cell.phrases[0])

    def _widen(self, cell: Piece, row: list[Piece]) -> None:
        beside = [o for o in row if o is not cell and o.top < cell.bottom and o.bottom > cell.top]
        low = max((o.last + 1 for o in beside if o.last < cell.first), default=0)
        high = min((o.first for o in beside if o.first > cell.last), default=len(self.columns)) - 1
        if (low, high) == (cell.first, cell.last):
            return
        span = self._drawn_span(cell, low, high) or self._set_span(cell, low, high)
        if span:
            cell.first, cell.last = span
        elif cell.numeric and cell.first < cell.last:
            cell.doubt = BETWEEN_COLUMNS

    def _drawn_span(self, cell: Piece, low: int, high: int) -> tuple[int, int] | None:
        """The columns under the cell's own shading, or between the upright rules beside it."""
        phrase = cell.phrases[0]
        y = phrase.middle
        boxes = [(f.x0, f.x1) for f in self.edges.fills if f.top < y < f.bottom]
        if not self._in_line(cell):
            short = between(self.edges.horizontal, cell.bottom, cell.bottom + phrase.size)
            boxes += [(edge.start, edge.end) for edge in short]
        for x0, x1 in sorted(boxes, key=lambda box: box[1] - box[0]):
            if x0 - 1 < phrase.x0 and phrase.x1 < x1 + 1:
                inside = [n for n, c in enumerate(self.columns) if x0 < c.centre < x1]
                whole_row = len(inside) == len(self.columns)
                if inside and low <= inside[0] and inside[-1] <= high and not whole_row:
                    return inside[0], inside[-1]
        return None

    def _set_span(self, cell: Piece, low: int, high: int) -> tuple[int, int] | None:
        """The widest run of free columns in which the cell is centred or set flush."""
        x0, _, x1, _ = around(cell.phrases)
        in_line, size = self._in_line(cell), cell.phrases[0].size
        parent = self.above.get(cell.first)
        start = parent.first if parent and parent.first < parent.last else 0
        if (low, high) == (0, len(self.columns) - 1) and _is_label(cell):
            centred = (
                abs(self.bounds[0] + self.bounds[-1] - x0 - x1)
                < (0.3 if self.exact else 1 if in_line else 4) * size
            )
            if centred or (self.side == "right" and cell.last == high and len(self.columns) > 2):
                return low if centred else start, high
        if in_line and (cell.numeric or self._fills_column(cell, x0, x1)):
            return None
        set_left = self.side == "left" or (self.side == "centre" and not in_line)
        if set_left and abs(x0 - self.columns[cell.first].left) < FLUSH:
            return None
        if abs(x1 - self.columns[cell.last].right) < FLUSH and self.side == "right":
            return None if in_line else (max(low, start), cell.last)
        reach = 0.3 * size if in_line else 1.2 * size if cell.numeric else 4 * size
        spans = [
            (abs(self.bounds[first] + self.bounds[last + 1] - x0 - x1) / 2, first, last)
            for first in range(low, cell.first + 1)
            for last in range(cell.last, high + 1)
        ]
        best = min(spans)[0]
        nested = min((span for span in spans if span[1] == start > 0), default=None)
        if nested and nested[0] < min(best + (0.2 if self.exact else 1.5) * size, reach):
            return nested[1:]
        near = [
            (first, last) for miss, first, last in spans if miss < min(best + 0.5 * size, reach)
        ]
        return max(near, key=lambda span: span[1] - span[0], default=None)

    def _fills_column(self, cell: Piece, x0: float, x1: float) -> bool:
        """Text in line with its column is that column's, unless it is all that the row holds."""
        column = self.columns[cell.first]
        others = [p.x1 - p.x0 for p in column.members if p not in cell.phrases]
        return not others or self.side != "centre" or len(cell.phrases) > 1


def _is_label(cell: Piece) -> bool:
    return not cell.numeric or cell.phrases[0].is_range


class _Held:
    """A cell with the box that `bands` needs."""

    def __init__(self, cell: Piece) -> None:
        self.cell = cell
        self.x0, self.x1 = float(cell.first), float(cell.last)
        self.top, self.bottom = cell.top, cell.bottom
