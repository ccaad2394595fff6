"""The cells of a table that is drawn as a grid of lines."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from itertools import pairwise

from anchoraudit.read.pdf.aligned import line_piece
from anchoraudit.read.pdf.columns import columns_of
from anchoraudit.read.pdf.edges import JOIN, Edge, Edges, Lattice
from anchoraudit.read.pdf.phrases import Phrase, lines
from anchoraudit.read.pdf.table import Piece, Table
from anchoraudit.read.pdf.wrapping import join_lines

Span = tuple[int, int, int, int]
"""First row, first column, last row, last column."""
CROSSES_RULE = "the number is printed across a rule"
_THINNEST = 4.5


class Mesh:
    """The boxes that a lattice draws. Where an outer border is missing, the lines' ends stand in."""

    def __init__(self, lattice: Lattice) -> None:
        self.xs, self._walls = _tracks(lattice.upright, lattice.level)
        self.ys, self._floors = _tracks(lattice.level, lattice.upright)
        self.width, self.height = len(self.xs) - 1, len(self.ys) - 1
        self.area = (self.xs[-1] - self.xs[0]) * (self.ys[-1] - self.ys[0])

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
        while not self.wall(top, first):
            first -= 1
        while not self.wall(top, last + 1):
            last += 1
        while self._opens(top, top - 1, first, last):
            top -= 1
        while self._opens(bottom + 1, bottom + 1, first, last):
            bottom += 1
        return top, first, bottom, last

    def _opens(self, line: int, row: int, first: int, last: int) -> bool:
        return (
            not any(self.floor(line, column) for column in range(first, last + 1))
            and self.wall(row, first)
            and self.wall(row, last + 1)
            and not any(self.wall(row, column) for column in range(first + 1, last + 1))
        )

    def columns_under(self, phrase: Phrase) -> tuple[int, int]:
        inner = self.xs[1:-1]
        first = bisect_right(inner, phrase.x0 + 1.5)
        return first, max(first, bisect_left(inner, phrase.x1 - 1.5))


def _tracks(along: list[Edge], across: list[Edge]) -> tuple[list[float], list[list[Edge]]]:
    """Where the lines lie, a double line counted once, and the lines at each place."""
    ends = [
        Edge(min(edge.start for edge in across), 0, 0),
        Edge(max(edge.end for edge in across), 0, 0),
    ]
    groups: list[list[Edge]] = []
    for edge in sorted(along + ends):
        if not groups or edge.at - groups[-1][0].at > _THINNEST:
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
    crowded = _crowded_rows(boxes)
    pieces, loose = [], []
    for span, inside in boxes.items():
        top, first, bottom, last = span
        unparted = top in crowded and (top == bottom or len(inside) > 1)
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
    return False


def _crowded_rows(boxes: dict[Span, list[Phrase]]) -> set[int]:
    """The ruled rows that hold several rows of text with no rule between them."""
    by_row: dict[int, list[list[Phrase]]] = {}
    for (top, _, _, _), inside in boxes.items():
        if len(inside) > 1:
            by_row.setdefault(top, []).append(inside)
    crowded = set()
    for row, tall in by_row.items():
        stacks = [
            sum(a[0].numeric and b[0].numeric for a, b in pairwise(lines(inside)))
            for inside in tall
        ]
        if len(tall) > 1 and any(stacks):
            crowded.add(row)
        elif max(stacks) > 1:
            crowded.add(row)
    return crowded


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


def _loose_lines(mesh: Mesh, span: Span, inside: list[Phrase]) -> list[Piece]:
    _, first, _, last = span
    pieces: list[Piece] = []
    for line in lines(inside):
        start = len(pieces)
        for phrase in line:
            columns = (first, last)
            if len(line) > 1 or (phrase.numeric and len(inside) > 1):
                low, high = mesh.columns_under(phrase)
                columns = min(max(low, first), last), max(min(high, last), first)
            if len(pieces) > start and pieces[-1].last >= columns[0]:
                pieces[-1].phrases.append(phrase)
            else:
                pieces.append(line_piece(phrase, *columns))
    return pieces
