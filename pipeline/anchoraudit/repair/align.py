"""Put a row's tokens back under their columns, by the cheapest account of the whole row."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from msgspec.structs import replace

from anchoraudit.model.grid import Grid, GridCell, Place, Repair, Row
from anchoraudit.repair.damage import Confusions, digits, literal
from anchoraudit.repair.slots import (
    SPELT,
    Slot,
    figure_of,
    fit,
    mended,
    unmarked,
    unreadable,
)

_RESPACED = 1.5
_STRAY_FIGURE = 5.0
_LEAN = 1e-6
_NOTE = re.compile(r"\D*[<>≤≥]\D*|\W*[a-zσ]?s[ty]\W*", re.IGNORECASE)


class Placed(NamedTuple):
    """A row with a cell or None for each column, and the figures that fit no column."""

    cells: tuple[GridCell | None, ...] = ()
    strays: tuple[GridCell, ...] = ()
    cost: float = 0.0

    def then(self, cost: float, *cells: GridCell | None) -> Placed:
        return Placed((*self.cells, *cells), self.strays, self.cost + cost)

    @property
    def row(self) -> Row:
        return (*self.cells, *self.strays)


@dataclass(frozen=True)
class Aligner:
    habits: Confusions
    aligned: bool = False
    """The copy gives the columns, as a scan does, so that only the tokens need mending."""

    def tokens(self, row: Row) -> Row:
        """A row without the padding, rules and corner notes that are not values."""
        return row if self.aligned else tuple(cell for cell in row if cell and not _is_mark(cell))

    def place(self, row: Row, slots: Sequence[Slot], full: bool = False) -> Placed:
        """Where two placements are as good as each other, what they differ on is unreadable.

        A `full` row has a value in every column, so a gap in it is a lost cell.
        """
        tokens = list(filter(None, self.tokens(row)))
        if self.aligned or not tokens:
            return self._in_place((*row, *[None] * len(slots)), slots)
        left, right = (self._cheapest(tokens, slots, early) for early in (False, True))
        if full:
            left, right = (_filled(one, slots, tokens[0].place) for one in (left, right))
        return agreed(left, right, "its column is in doubt", strict=True)

    def _in_place(self, row: Row, slots: Sequence[Slot]) -> Placed:
        placed = Placed()
        for cell, slot in zip(row, slots, strict=False):
            if cell and not _is_mark(cell):
                placed = placed.then(self._cost(cell.text, slot), mended(cell, slot, self.habits))
            else:
                placed = placed.then(slot.empty_cost, cell)
        return placed

    def _cost(self, token: str, slot: Slot) -> float:
        return fit(token, slot, self.habits).cost + slot.filled_cost

    def _cheapest(self, tokens: list[GridCell], slots: Sequence[Slot], early: bool) -> Placed:
        """Dijkstra's search. Of equal accounts, that whose gaps come early or late is taken."""
        goal, order = (len(tokens), len(slots)), count()
        queue = [(0.0, next(order), (0, 0), Placed())]
        seen = set()
        while True:
            _, _, state, row = heappop(queue)
            if state == goal:
                return row
            if state in seen:
                continue
            seen.add(state)
            used, column = state
            lean = _LEAN * (sum(state) if early else sum(goal) - sum(state))
            for taken, filled, step in self._steps(row, tokens[used:], slots[column:]):
                placed = step if taken == filled else step.then(lean)
                heappush(queue, (placed.cost, next(order), (used + taken, column + filled), placed))

    def _steps(
        self, row: Placed, tokens: list[GridCell], slots: Sequence[Slot]
    ) -> Iterator[tuple[int, int, Placed]]:
        """Each way to go on: how many tokens it takes, how many columns it fills, and the row."""
        if slots:
            yield 0, 1, row.then(slots[0].gap_cost if tokens else slots[0].empty_cost, None)
        if not tokens:
            return
        cell = tokens[0]
        if digits(cell.text):
            yield 1, 0, Placed(row.cells, (*row.strays, cell), row.cost + _STRAY_FIGURE)
        else:
            yield 1, 0, row.then(1.2 if len(cell.text) == 1 else 2.0)
        if not slots:
            return
        yield 1, 1, row.then(self._cost(cell.text, slots[0]), mended(cell, slots[0], self.habits))
        if len(tokens) > 1:
            split = replace(cell, text=f"{cell.text} {tokens[1].text}")
            if joined := self._part(split, cell.text + tokens[1].text, slots[0], "was split"):
                yield 2, 1, row.then(_RESPACED + joined[0], joined[1])
        # The neighbour of a key may stand beyond columns that are empty in that row.
        beside = next((n for n, slot in enumerate(slots) if n and slot.gap_cost), 0)
        for cut in range(1, len(cell.text)) if beside and len(cell.text) > 2 else ():
            why = "ran together with its neighbour"
            first = self._part(cell, cell.text[:cut], slots[0], why)
            if first and (second := self._part(cell, cell.text[cut:], slots[beside], why)):
                cells = (first[1], *[None] * (beside - 1), second[1])
                yield 1, beside + 1, row.then(_RESPACED + first[0] + second[0], *cells)

    def _part(
        self, cell: GridCell, token: str, slot: Slot, why: str
    ) -> tuple[float, GridCell] | None:
        """A cell read as a token that was put together or cut out, if that is a whole figure."""
        usual = len(slot.expected[0] if slot.expected else slot.like)
        text = literal(unmarked(token), slot.like) if abs(len(token) - usual) < 2 else ""
        uneven = abs(len(text) - usual)
        if not text or uneven > (0 if slot.expected else 1) or re.match(r"0\d", text):
            return None
        found = fit(text, slot, self.habits)
        if found.repair and found.repair.text:
            text = found.repair.text
        if slot.suspect and text not in slot.expected:
            return None
        cost = found.cost + slot.filled_cost + uneven * SPELT
        return cost, replace(cell, repair=Repair(text, f"the figure {why}"))


def _is_mark(cell: GridCell) -> bool:
    wordless = not any(map(str.isalnum, cell.text)) and cell.text != "-"
    return wordless or bool(_NOTE.fullmatch(cell.text))


def _filled(placed: Placed, slots: Sequence[Slot], place: Place) -> Placed:
    pairs = zip(placed.cells, slots, strict=True)
    return placed._replace(cells=tuple(cell or lost(slot, place) for cell, slot in pairs))


def agreed(one: Placed, other: Placed, why: str, strict: bool = False) -> Placed:
    """The first of two accounts of a row, less the repairs that the second does not share.

    If `strict`, a token that stands as printed must be in the same column in both.
    """
    cells = list(one.cells)
    for column, (cell, rival) in enumerate(zip(one.cells, other.cells, strict=True)):
        differs = cell and figure_of(cell) and not (rival and figure_of(rival) == figure_of(cell))
        if cell and differs and (cell.repair or strict):
            cells[column] = unreadable(cell, why)
    return one._replace(cells=tuple(cells))


def lost(slot: Slot, place: Place) -> GridCell:
    """A cell of which the copy has nothing."""
    if len(slot.expected) == 1:
        return GridCell("", place, repair=Repair(slot.expected[0], slot.evidence))
    return GridCell("", place, repair=Repair(None, "the cell was lost"))


def grid_of(rows: Sequence[Row], place: Place) -> Grid:
    width = max(map(len, rows))
    return Grid(tuple((*row, *[None] * (width - len(row))) for row in rows), place)
