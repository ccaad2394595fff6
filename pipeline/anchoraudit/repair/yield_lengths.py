"""Each column's development length, found from the stresses under it (AS 3600, Eq 5).

A stress and its row's length imply a development length whatever column they stand in, so the
lengths on which most of them agree are the columns. One wrong figure cannot move them.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from math import ceil, floor
from typing import NamedTuple

from anchoraudit.model.grid import GridCell, Row
from anchoraudit.repair.damage import literal
from anchoraudit.repair.slots import unmarked
from anchoraudit.standards.as3600 import developed_stress_mpa

Rounding = Callable[[float], int]
_ROUNDINGS: tuple[Rounding, ...] = (lambda x: floor(x + 0.5), round, floor, ceil)
_REGULAR_SHARE = 0.95


class Stress(NamedTuple):
    row: int
    order: int
    """Its place among the row's values."""
    length_mm: int
    mpa: int


class Column(NamedTuple):
    length_mm: int
    stresses: tuple[Stress, ...]
    """Those that agree with the length."""
    exact: bool
    """False if another length fits them as well."""


class Law(NamedTuple):
    """Eq 5 as one table rounds it."""

    fsy_mpa: float
    roundings: tuple[Rounding, ...]

    def stress(self, length_mm: float, yield_length_mm: float) -> float:
        return round(developed_stress_mpa(length_mm, yield_length_mm, self.fsy_mpa), 9)

    def printed(self, length_mm: float, yield_length_mm: float) -> tuple[str, ...]:
        stress = self.stress(length_mm, yield_length_mm)
        return tuple(sorted({str(rounding(stress)) for rounding in self.roundings}))


def whole_number(cell: GridCell | None) -> int:
    """The whole number that a cell spells; 0 if none."""
    text = literal(unmarked(cell.text)) if cell else ""
    return int(text) if text.isdigit() and len(text) < 5 else 0


def find_columns(
    rows: Sequence[Row], count: int, fsy_mpa: float, aligned: bool
) -> tuple[Law, list[Column | None]]:
    """The columns from left to right. An unaligned table may yield fewer than `count`."""
    stresses = [
        Stress(number, index, length, mpa)
        for number, row in enumerate(rows)
        for index, mpa in enumerate(map(whole_number, row[1:]))
        if (length := whole_number(row[0])) and fsy_mpa / 10 <= mpa <= fsy_mpa
    ]
    groups = [[one for one in stresses if one.order == index] for index in range(count)]
    trials: dict[Rounding, list[Column | None]] = {}
    for rounding in _ROUNDINGS:
        law = Law(fsy_mpa, (rounding,))
        if aligned:
            trials[rounding] = [next(iter(_strongest(group, 1, law)), None) for group in groups]
        else:
            trials[rounding] = [*_in_printed_order(_strongest(stresses, count, law))]
    scores = {
        rounding: sum(len(column.stresses) for column in columns if column)
        for rounding, columns in trials.items()
    }
    best = tuple(rounding for rounding in _ROUNDINGS if scores[rounding] == max(scores.values()))
    law, columns = Law(fsy_mpa, best), trials[best[0]]
    near = sum(
        any(c and abs(law.stress(one.length_mm, c.length_mm) - one.mpa) < 1 for c in columns)
        for one in stresses
        if one.mpa < fsy_mpa
    )
    exact = sum(one.mpa < fsy_mpa for c in columns if c for one in c.stresses)
    return law if exact >= _REGULAR_SHARE * near else Law(fsy_mpa, (floor, ceil)), columns


def _strongest(stresses: list[Stress], count: int, law: Law) -> list[Column]:
    backers: defaultdict[int, list[Stress]] = defaultdict(list)
    for one in stresses:
        low, high = (law.fsy_mpa * one.length_mm / (one.mpa + slack) for slack in (1, -1))
        for length in range(max(ceil(low), one.length_mm), floor(high) + 1):
            if str(one.mpa) in law.printed(one.length_mm, length):
                backers[length].append(one)
    in_fives = sum(one.length_mm % 5 == 0 for one in stresses) >= 0.8 * len(stresses)
    taken: set[Stress] = set()
    columns: list[Column] = []
    while backers and len(columns) < count:
        free = {
            length: tuple({one.row: one for one in reversed(found) if one not in taken}.values())
            for length, found in backers.items()
        }
        ranks = {
            length: (
                len(found) + (yields := any(one.length_mm == length for one in found)),
                yields,
                in_fives and length % 5 == 0,
            )
            for length, found in free.items()
        }
        length = max(ranks, key=ranks.__getitem__)
        if ranks[length][0] < 2:
            break
        rivals = [n for n in ranks if ranks[n] == ranks[length] and abs(n - length) < length / 100]
        columns.append(Column(length, free[length], exact=len(rivals) == 1))
        taken.update(free[length])
        # The stresses that are one unit off are this column's too, and must not found another.
        rows = {one.row for one in free[length]}
        taken.update(
            one
            for one in stresses
            if one.row not in rows
            and one.length_mm <= length
            and abs(law.stress(one.length_mm, length) - one.mpa) < 1
        )
    return columns


def _in_printed_order(columns: list[Column]) -> list[Column]:
    """Lengths rise from left to right, unless the rows that hold two of them show otherwise."""
    ordered: list[Column] = []
    for column in sorted(columns, key=lambda one: one.length_mm):
        place = len(ordered)
        while place and _precedes(column, ordered[place - 1]):
            place -= 1
        ordered.insert(place, column)
    return ordered


def _precedes(one: Column, other: Column) -> bool:
    places = {stress.row: stress.order for stress in other.stresses}
    votes = [1 if s.order < places[s.row] else -1 for s in one.stresses if s.row in places]
    return sum(votes) > 1
