"""Each column's development length, found from the stresses under it (AS 3600, Eq 5).

A stress and its row's length imply a development length whatever column they stand in, so the
lengths on which most of them agree are the columns. One wrong figure cannot move them.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from math import ceil, floor
from typing import NamedTuple

from anchoraudit.model.grid import GridCell, Row
from anchoraudit.repair.damage import literal
from anchoraudit.repair.slots import unmarked
from anchoraudit.standards.as3600 import developed_stress_mpa

Rounding = Callable[[float], int]
_ROUNDINGS: tuple[Rounding, ...] = (round, floor, ceil)
_REGULAR_SHARE = 0.9
_TIE_MPA = 0.03
_MOST_COLUMNS = 40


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
    rivals: tuple[int, ...]
    """Other lengths that fit them as well."""


class Law(NamedTuple):
    """Eq 5 as one table rounds it."""

    fsy_mpa: float
    roundings: tuple[Rounding, ...]

    def stress(self, length_mm: float, yield_length_mm: float) -> float:
        return round(developed_stress_mpa(length_mm, yield_length_mm, self.fsy_mpa), 9)

    def printed(self, length_mm: float, yield_length_mm: float) -> tuple[str, ...]:
        """A stress at all but a half may have been rounded either way."""
        stress = self.stress(length_mm, yield_length_mm)
        nudges = (-_TIE_MPA, _TIE_MPA) if abs(stress % 1 - 0.5) < _TIE_MPA else (0.0,)
        return tuple(sorted({str(to(stress + nudge)) for to in self.roundings for nudge in nudges}))


def whole_number(cell: GridCell | None) -> int:
    """The whole number that a cell spells; 0 if none."""
    text = literal(unmarked(cell.text)) if cell else ""
    return int(text) if text.isdigit() and len(text) < 5 else 0


def find_columns(
    rows: Sequence[Row], fsy_mpa: float, by_eq4: Sequence[float], width: int | None = None
) -> tuple[Law, list[Column | None]]:
    """The columns, the best attested first; or each of `width` columns that the copy aligns.

    `by_eq4` holds the lengths that the table's inputs give. One counts as much as a stress.
    """
    keys = [0, *(whole_number(row[0]) for row in rows), 0]
    # A key below both of the two above it is damaged, and its row would imply false lengths.
    stresses = [
        Stress(number, order, length, mpa)
        for number, (row, length) in enumerate(zip(rows, keys[1:], strict=False))
        for order, mpa in enumerate(map(whole_number, row[1:]))
        if length > min(keys[max(number - 1, 0) : number + 1])
        and 1 + fsy_mpa / 10 <= mpa <= fsy_mpa
    ]
    in_order = {
        key for above, key, below in zip(keys, keys[1:], keys[2:], strict=False)
        if above < key < (below or key + 1)
    }  # fmt: skip
    yields = {one.length_mm for one in stresses if one.mpa == fsy_mpa} & in_order
    trials: dict[Rounding, list[Column | None]] = {}
    for rounding in _ROUNDINGS:
        search = _Search(Law(fsy_mpa, (rounding,)), yields, by_eq4)
        groups = ([one for one in stresses if one.order == order] for order in range(width or 0))
        found = [next(search.columns(group), None) for group in groups]
        trials[rounding] = found if width else [*islice(search.columns(stresses), _MOST_COLUMNS)]
    scores = {
        rounding: sum(len(column.stresses) - 1 for column in columns if column)
        for rounding, columns in trials.items()
    }
    best = tuple(rounding for rounding in _ROUNDINGS if scores[rounding] == max(scores.values()))
    law, columns = Law(fsy_mpa, best), trials[best[0]]
    backed = {one for column in columns if column for one in column.stresses}
    near = {one for c in columns if c for one in _one_off(c, stresses, law)} - backed
    regular = len(backed) >= _REGULAR_SHARE * (len(backed) + len(near))
    return law if regular else Law(fsy_mpa, (floor, ceil)), columns


def _one_off(column: Column, stresses: list[Stress], law: Law) -> list[Stress]:
    """The stresses that would be the column's if they were rounded the other way."""
    rows = {one.row for one in column.stresses}
    return [
        one
        for one in stresses
        if one.row not in rows
        and one.length_mm < column.length_mm
        and abs(law.stress(one.length_mm, column.length_mm) - one.mpa) < 1
    ]


class _Search(NamedTuple):
    law: Law
    yields: set[int]
    """The lengths of the rows in which a bar reaches yield."""
    by_eq4: Sequence[float]

    def columns(self, stresses: list[Stress]) -> Iterator[Column]:
        """Each takes its stresses out of the running, so that none founds a second column."""
        backers = self._backers(stresses)
        unmet = list(self.by_eq4)
        in_fives = 0 < 0.8 * len(self.yields) <= sum(length % 5 == 0 for length in self.yields)
        while backers:
            weights = {
                length: len({one.row for one in found})
                + any(one.length_mm == length and length in self.yields for one in found)
                + any(is_rounded_up(length, given) for given in unmet)
                + 0.9 * (in_fives and length % 5 == 0)
                for length, found in backers.items()
            }
            length = max(weights, key=weights.__getitem__)
            if weights[length] < 2:
                return
            rivals = tuple(
                other
                for other, weight in weights.items()
                if 0 < abs(other - length) < length / 100 and weight > weights[length] - 0.5
            )
            own = {one.row: one for one in reversed(backers[length])}
            column = Column(length, tuple(own.values()), rivals)
            yield column
            taken = {*column.stresses, *_one_off(column, stresses, self.law)}
            backers = {
                other: left
                for other, found in backers.items()
                if (left := [one for one in found if one not in taken])
            }
            unmet = [given for given in unmet if not is_rounded_up(length, given)]

    def _backers(self, stresses: list[Stress]) -> dict[int, list[Stress]]:
        backers: defaultdict[int, list[Stress]] = defaultdict(list)
        for one in stresses:
            low, high = (self.law.fsy_mpa * one.length_mm / (one.mpa + slack) for slack in (1, -1))
            for length in range(max(ceil(low), one.length_mm), floor(high) + 1):
                if str(one.mpa) in self.law.printed(one.length_mm, length):
                    backers[length].append(one)
        return backers


def is_rounded_up(length_mm: int, by_eq4: float) -> bool:
    """Whether a printed length is that of Eq 4, to the millimetre or up to the next five."""
    return -1 < length_mm - by_eq4 < 5.5


def in_printed_order(columns: list[Column]) -> list[Column]:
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
