"""Finding the rows of a table that stand at or around a value, and never beyond its ends."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, NamedTuple

from anchoraudit.design.sheet import OutOfScopeError, settled
from anchoraudit.model.cells import Cell
from anchoraudit.model.names import figure, heading, phrase
from anchoraudit.model.quantities import KEYS

_UPPER_KEYS = {
    "fc_mpa": "fc_max_mpa",
    "angle_deg": "angle_max_deg",
    "temperature_c": "temperature_max_c",
}


class At(NamedTuple):
    """A place along one of a table's keys."""

    key: str
    value: float
    holds: Literal["above", "below"] | None = None
    """The side beyond which things only get better, so that the table's end row is safe."""

    def span(self, cell: Cell) -> tuple[float, float]:
        low = cell.number(self.key) or 0.0
        high = cell.number(_UPPER_KEYS.get(self.key, self.key))
        return low, low if high is None else high

    def is_at(self, cell: Cell) -> bool:
        low, high = self.span(cell)
        return self.key not in cell.keys or low <= settled(self.value) <= high

    def __str__(self) -> str:
        return phrase({self.key: round(self.value, 2)})


def around(cells: Sequence[Cell], places: Sequence[At]) -> list[Cell]:
    """The cells at every place or, where one falls between rows, on both sides of it."""
    if not places:
        return list(cells)
    return [cell for row in bracket(cells, places[0]) for cell in around(row, places[1:])]


def bracket(cells: Sequence[Cell], at: At) -> list[list[Cell]]:
    """One row, or the two on either side. Of ranges that overlap, the narrowest is the row."""
    if not any(at.key in cell.keys for cell in cells):
        return [list(cells)]
    rows: dict[tuple[float, float], list[Cell]] = {}
    for cell in cells:
        if at.key in cell.keys:
            rows.setdefault(at.span(cell), []).append(cell)
    if inside := [span for span, row in rows.items() if at.is_at(row[0])]:
        return [rows[min(inside, key=lambda span: span[1] - span[0])]]
    lower = max((span for span in rows if span[1] < at.value), key=max, default=None)
    upper = min((span for span in rows if span[0] > at.value), default=None)
    if (lower or at.holds == "below") and (upper or at.holds == "above"):
        return [rows[span] for span in (lower, upper) if span]
    raise OutOfScopeError(_outside(cells, at, min(map(min, rows)), max(map(max, rows))))


def _outside(cells: Sequence[Cell], at: At, least: float, most: float) -> str:
    first = cells[0]
    common = {
        key: value
        for key, value in first.keys.items()
        if key not in (at.key, _UPPER_KEYS.get(at.key))
        and all(cell.keys.get(key) == value for cell in cells)
    }
    column = f" ({phrase(common)})" if common else ""
    extent = KEYS[at.key].phrase.format(f"{figure(least)} to {figure(most)}")
    return (
        f"{heading(first.product, first.table)}{column} is for {extent}. It has nothing for "
        f"{at}, and is not extrapolated."
    )
