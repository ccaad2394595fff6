"""The cells of a table that is drawn as a grid of lines."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from itertools import pairwise

from anchoraudit.read.pdf.aligned import line_piece
from anchoraudit.read.pdf.columns import columns_of
from anchoraudit.read.pdf.edges import JOIN, Edge, Edges, Lattice
from anchoraudit.read.pdf.phrases import Phrase, ends_label, lines
from anchoraudit.read.pdf.table import Piece, Table
from anchoraudit.read.pdf.wrapping import join_lines

Span = tuple[int, int, int, int]
"""First row, first column, last row, last column."""
CROSSES_RULE = "the number is printed across a rule"
_THINNEST = 4.5
_NARROWEST = 10.0


class Mesh:
    """The boxes that a lattice draws. The lines' ends stand in for a missing outer border."""

    def __init__(self, lattice: Lattice, phrases: list[Phrase]) -> None:
        ends = [Edge(y, 0, 0) for edge in lattice.upright for y in (edge.start, edge.end)]
        self.ys, self._floors = _tracks(lattice.level + ends, lattice.upright, [])
        near = [phrase for phrase in phrases if self.ys[0] < phrase.middle < self.ys[-1]]
        upright = lattice.upright + _loose_ends(lattice)
        self.xs, self._walls = _tracks(upright, lattice.level, near)
        self.width, self.height = len(self.xs) - 1, len(self.ys) - 1
        self.area = (self.xs[-1] - self.xs[0]) * (self.ys[-1] - self.ys[0])

    def ruled_rows(self) -> list[int]:
        """For each row of units, the first one below the same rule."""
        firsts: list[int] = []
        for row in range(self.height):
            firsts.append(row if not row or any(e.end for e in self._floors[row]) else firsts[-1])
        return firsts

    def holds(self, phrase: Phrase) -> bool:
        return self.ys[0] < phrase.middle < self.ys[-1] and self.xs[0] < phrase.centre < self.xs[-1]

    def wall(self, row: int, column: int) -> bool:
        """Whether a line closes the left of this unit."""
        if column in (0, self.width):
            return True
        y = (self.ys[row] + self.ys[row + 1]) / 2
        return any(edge.start < y < edge.end for edge in self._walls[column])

    def floor(self, row: int, column: int) -> bool:
        """Whether a line closes the top of this unit."""
        if row in (0, self.height):
            return True
        x = (self.xs[column] + self.xs[column + 1]) / 2
        return any(edge.start < x < edge.end for edge in self._floors[row])

    def box_of(self, phrase: Phrase) -> Span:
        """The rectangle around a phrase. In an open area of another shape it is only its row."""
        top = bottom = bisect_left(self.ys, phrase.middle) - 1
        first = last = bisect_left(self.xs, phrase.centre) - 1
        while not self._parts(top, first, phrase):
            first -= 1
        while not self._parts(top, last + 1, phrase):
            last += 1
        while self._opens(top, top - 1, first, last):
            top -= 1
        while self._opens(bottom + 1, bottom + 1, first, last):
            bottom += 1
        return top, first, bottom, last

    def _parts(self, row: int, column: int, phrase: Phrase) -> bool:
        """A wall, or the end of a line that parts rows on one side only, beside the phrase."""
        if self.wall(row, column):
            return True
        if phrase.x0 < self.xs[column] < phrase.x1 or any(e.end for e in self._walls[column]):
            return False
        return any(self.floor(n, column - 1) != self.floor(n, column) for n in (row, row + 1))

    def _opens(self, line: int, row: int, first: int, last: int) -> bool:
        return (
            not any(self.floor(line, column) for column in range(first, last + 1))
            and (self.wall(row, first) or not any(e.end for e in self._walls[first]))
            and (self.wall(row, last + 1) or not any(e.end for e in self._walls[last + 1]))
            and not any(self.wall(row, column) for column in range(first + 1, last + 1))
        )

    def columns_under(self, phrase: Phrase) -> tuple[int, int]:
        inner = self.xs[1:-1]
        first = bisect_right(inner, phrase.x0 + 1.5)
        return first, max(first, bisect_left(inner, phrase.x1 - 1.5))


def _loose_ends(lattice: Lattice) -> list[Edge]:
    """Where a long rule across the table stops short of any upright: a border that is not drawn."""
    left, right = lattice.upright[0].at, lattice.upright[-1].at
    return [
        Edge(x, 0, 0)
        for edge in lattice.level
        if edge.end - edge.start > (right - left) / 2
        for x in (edge.start, edge.end)
        if left < x < right and all(abs(x - other.at) > _NARROWEST for other in lattice.upright)
    ]


def _tracks(
    along: list[Edge], across: list[Edge], phrases: list[Phrase]
) -> tuple[list[float], list[list[Edge]]]:
    """Where the lines lie, and the lines at each place.

    A double line counts once, and so do uprights too close for any of the `phrases` between them.
    """
    ends = [
        Edge(min(edge.start for edge in across), 0, 0),
        Edge(max(edge.end for edge in across), 0, 0),
    ]
    groups: list[list[Edge]] = []
    for edge in sorted(along + ends):
        start = groups[-1][0].at if groups else -1e6
        sliver = phrases and edge.at - start < _NARROWEST
        if edge.at - start > _THINNEST and (
            not sliver or any(start - 1 < p.x0 and p.x1 < edge.at + 1 for p in phrases)
        ):
            groups.append([])
        groups[-1].append(edge)
    return [max(group, key=lambda e: e.end - e.start).at for group in groups], groups


def ruled_table(mesh: Mesh, phrases: list[Phrase], edges: Edges) -> Table | None:
    """Nothing where the lines leave columns unparted: alignment must then find them."""
    boxes: dict[Span, list[Phrase]] = {}
    for phrase in phrases:
        boxes.setdefault(mesh.box_of(phrase), []).append(phrase)
    if _hides_columns(boxes):
        return None
    ruled_rows = mesh.ruled_rows()
    crowded = _crowded_rows(boxes, ruled_rows)
    pieces, loose = [], []
    for span, inside in boxes.items():
        top, first, bottom, last = span
        unparted = ruled_rows[top] in crowded and (
            ruled_rows[top] == ruled_rows[bottom] or len(inside) > 1
        )
        if unparted or _is_several_cells(mesh, span, inside):
            loose += _loose_lines(mesh, span, inside)
            continue
        piece = Piece(inside, first, last, mesh.ys[top] + 1, mesh.ys[bottom + 1] - 1)
        if piece.numeric:
            _check_number(piece, mesh, span)
        pieces.append(piece)
    pieces += join_lines(loose, edges) if loose else []
    return Table(pieces, list(mesh.xs), mesh.ys[0], mesh.ys[-1], ruled=True)


def _check_number(piece: Piece, mesh: Mesh, span: Span) -> None:
    phrase = piece.phrases[0]
    if phrase.x0 < mesh.xs[piece.first] - JOIN or phrase.x1 > mesh.xs[piece.last + 1] + JOIN:
        piece.doubt = CROSSES_RULE


def _hides_columns(boxes: dict[Span, list[Phrase]]) -> bool:
    """Some ruled column holds, in most of its lines, several phrases that stand in columns."""
    by_columns: dict[tuple[int, int], list[Phrase]] = {}
    for (_, first, _, last), inside in boxes.items():
        by_columns.setdefault((first, last), []).extend(inside)
    for (first, last), inside in by_columns.items():
        if first != last and any((column, column) in by_columns for column in range(first, last)):
            continue
        own = lines(inside)
        split = [line for line in own if len(line) > 1 and any(p.numeric for p in line[1:])]
        if len(split) >= 2 and 2 * len(split) > len(own) and len(columns_of(inside)) > 1:
            return True
        if first == last and all(_is_spread(line) for line in own) and len(inside) > 2:
            return True
    return False


def _is_spread(line: list[Phrase]) -> bool:
    return len(line) > 1 and all(b.x0 - a.x1 > 1.5 * a.size for a, b in pairwise(line))


def _crowded_rows(boxes: dict[Span, list[Phrase]], ruled_rows: list[int]) -> set[int]:
    """The ruled rows that hold several rows of text with no rule between them."""
    by_row: dict[int, list[list[list[Phrase]]]] = {}
    crowded = set()
    for (top, _, _, _), inside in boxes.items():
        by_row.setdefault(ruled_rows[top], []).append(lines(inside) if inside[1:] else [inside])
        if top != ruled_rows[top]:
            crowded.add(ruled_rows[top])
    for row, cells in by_row.items():
        tall = [cell for cell in cells if len(cell) > 1]
        stacked = max(
            (sum(a[0].numeric and b[0].numeric for a, b in pairwise(c)) for c in tall), default=0
        )
        if stacked:
            singles = [cell[0][0] for cell in cells if len(cell) == 1]
            if stacked > 1 or len(tall) > 1 or len(lines(singles)) > 1:
                crowded.add(row)
        elif len(by_row) <= 3 and _is_list(tall, len(cells)):
            crowded.add(row)
    return crowded


def _is_list(tall: list[list[list[Phrase]]], cells: int) -> bool:
    """The lines are drawn row by row with their neighbours, unlike wrapped text, or are keys."""
    pairs = [[(a[-1], b[0]) for a, b in pairwise(cell)] for cell in tall]
    breaks = [sum(b.order != a.order + 1 for a, b in own) for own in pairs]
    keyed = cells > 1 and any(ends_label(*pair) for own in pairs for pair in own)
    return keyed or sum(count >= 3 for count in breaks) > 1 or (len(tall) > 1 and all(breaks))


def _is_several_cells(mesh: Mesh, span: Span, inside: list[Phrase]) -> bool:
    """A merged box whose phrases stand in the rows or columns that lines mark elsewhere."""
    if len(inside) == 1:
        return False
    top, first, bottom, last = span
    own = lines(inside)
    if first < last and any(
        mesh.columns_under(a)[1] < mesh.columns_under(b)[0] and b.x0 - a.x1 > 0.8 * b.size
        for line in own
        for a, b in pairwise(line)
    ):
        return True
    rows = [bisect_left(mesh.ys, line[0].middle) for line in own]
    if top == bottom or len(set(rows)) == 1:
        return False
    apart = any(b[0].top - a[0].bottom > 0.7 * a[0].size for a, b in pairwise(own))
    numbers = sum(phrase.numeric for phrase in inside) > 1
    return numbers or (apart and top > 0) or (len(set(rows)) == bottom - top + 1 > 3)


def _fits_one(mesh: Mesh, phrase: Phrase, span: Span) -> bool:
    """The phrase stands in one column of its box, and not in the middle of them all."""
    first, last = mesh.columns_under(phrase)
    return first == last and abs(mesh.xs[span[1]] + mesh.xs[span[3] + 1] - 2 * phrase.centre) > 2


def _loose_lines(mesh: Mesh, span: Span, inside: list[Phrase]) -> list[Piece]:
    _, first, _, last = span
    pieces: list[Piece] = []
    for line in lines(inside):
        start = len(pieces)
        for phrase in line:
            columns = (first, last)
            if len(line) > 1 or (
                phrase.numeric and len(inside) > 1 and _fits_one(mesh, phrase, span)
            ):
                low, high = mesh.columns_under(phrase)
                columns = min(max(low, first), last), max(min(high, last), first)
            if len(pieces) > start and pieces[-1].last >= columns[0]:
                pieces[-1].phrases.append(phrase)
            else:
                pieces.append(line_piece(phrase, *columns))
    return pieces
