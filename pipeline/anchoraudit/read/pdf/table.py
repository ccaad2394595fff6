"""A table as the layout engine holds it, and its assembly into rows."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from dataclasses import dataclass, field

from anchoraudit.model.grid import Grid, GridCell, Place
from anchoraudit.read.pdf.budget import Budget
from anchoraudit.read.pdf.edges import Edges
from anchoraudit.read.pdf.page import Page
from anchoraudit.read.pdf.phrases import Phrase, around, text_of


@dataclass(slots=True, eq=False)
class Piece:
    """The text of one cell, its first and last column, and the heights that it claims."""

    phrases: list[Phrase]
    first: int
    last: int
    top: float
    bottom: float
    doubt: str = ""

    @property
    def numeric(self) -> bool:
        return len(self.phrases) == 1 and self.phrases[0].numeric


@dataclass(slots=True, eq=False)
class Table:
    """`bounds` are the columns' borders, one more than there are columns."""

    pieces: list[Piece]
    bounds: list[float]
    top: float
    bottom: float
    ruled: bool = False
    edges: Edges | None = None
    """The page's lines, kept by a table whose columns the next page may yet refine."""
    tentative: bool = False
    """It is a table only if the next page opens with one."""
    margin: float = 0.0
    """The left edge of the page's column in which it stands."""
    x0: float = field(init=False)
    x1: float = field(init=False)

    def __post_init__(self) -> None:
        self.x0, self.x1 = self.bounds[0], self.bounds[-1]

    @property
    def width(self) -> int:
        return len(self.bounds) - 1

    @property
    def phrases(self) -> list[Phrase]:
        return [phrase for piece in self.pieces for phrase in piece.phrases]

    @property
    def order(self) -> int:
        return self.pieces[len(self.pieces) // 2].phrases[0].order


def row_levels(pieces: list[Piece]) -> list[float]:
    """A height in each row: the fewest heights such that every piece has one."""
    levels: list[float] = []
    for piece in sorted(pieces, key=lambda piece: piece.bottom):
        if not levels or piece.top > levels[-1]:
            levels.append(piece.bottom)
    return levels


def to_grid(table: Table, page: Page, budget: Budget) -> Grid:
    levels = row_levels(table.pieces)
    budget.check_cells(len(levels) * table.width)
    slots: dict[tuple[int, int], list[Piece]] = {}
    for piece in table.pieces:
        slots.setdefault((bisect_left(levels, piece.top), piece.first), []).append(piece)
    rows: list[list[GridCell | None]] = [[None] * table.width for _ in levels]
    for (row, column), pieces in slots.items():
        down = bisect_right(levels, pieces[0].bottom) - row
        down = next((n for n in range(1, down) if (row + n, column) in slots), down)
        across = pieces[0].last - column + 1
        across = next((n for n in range(1, across) if (row, column + n) in slots), across)
        rows[row][column] = _cell(pieces, page, down, across)
    box = page.displayed((table.x0, table.top, table.x1, table.bottom))
    return Grid(tuple(map(tuple, rows)), Place(page.number, box))


def _cell(pieces: list[Piece], page: Page, down: int, across: int) -> GridCell:
    phrases = [phrase for piece in pieces for phrase in piece.phrases]
    doubts = [word.doubt for phrase in phrases for word in phrase.words if word.doubt]
    doubts += [piece.doubt for piece in pieces if piece.doubt]
    if len(phrases) > 1 and all(phrase.numeric for phrase in phrases):
        doubts.append("several numbers stand in one cell")
    one = phrases[0]
    box = (one.x0, one.top, one.x1, one.bottom) if len(phrases) == 1 else around(phrases)
    place = Place(page.number, page.displayed(box))
    return GridCell(text_of(phrases), place, down, across, "; ".join(dict.fromkeys(doubts)))
