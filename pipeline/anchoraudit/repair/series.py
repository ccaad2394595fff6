"""Rows with a value in every column: those that a formula gives, and those that only rise."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Sequence
from math import inf
from statistics import median_low

from anchoraudit.model.grid import Row
from anchoraudit.repair.align import Aligner, Placed
from anchoraudit.repair.damage import decimals, digits, is_number, literal
from anchoraudit.repair.slots import Slot, figure_of, unmarked, unreadable, value_of

_WIDEST_GAP = 400
_NARROW = 1.3


def column_count(rows: Sequence[Row], aligner: Aligner, *votes: int) -> int:
    """The number of values that most rows have; in a tie, the first that was counted."""
    if aligner.aligned:
        return len(rows[0]) - 1
    counts = [_value_count(aligner.tokens(row[1:])) for row in rows]
    return Counter([*votes, *counts]).most_common(1)[0][0]


def _value_count(tokens: Row) -> int:
    """A token twice as long as its neighbours is two values."""
    widths = [sum(map(str.isalnum, cell.text)) for cell in tokens if cell]
    return len(widths) + sum(
        width > 3
        and width >= 1 + max(widths[max(n - 2, 0) : n] + widths[n + 1 : n + 3] or [9]) * 1.3
        for n, width in enumerate(widths)
    )


def usual_decimals(rows: Sequence[Row], default: int) -> int:
    texts = [cell.text for row in rows for cell in row if cell and is_number(cell.text)]
    counts = Counter(decimals(text) for text in texts if "." in text)
    return max(counts, key=lambda places: (counts[places], places == default), default=default)


def by_formula(row: Row, slots: Sequence[Slot], aligner: Aligner) -> Placed:
    """A formula is evidence only in a row that mostly follows it."""
    placed = aligner.place(row, slots, full=True)
    pairs = [(cell, slot) for cell, slot in zip(placed.cells, slots, strict=True) if slot.expected]
    agree = sum(
        bool(cell and cell.text and figure_of(cell) in slot.expected) for cell, slot in pairs
    )
    if 2 * agree >= len(pairs):
        return placed
    return aligner.place(row, [Slot(slot.like) for slot in slots], full=True)


def whole_numbers(row: Row, count: int, aligner: Aligner) -> Placed:
    """A row of whole numbers, read with no expectation but their usual length."""
    texts = [literal(unmarked(cell.text)) for cell in row if cell]
    usual = median_low([len(digits(text)) for text in texts if text] or [2])
    return aligner.place(row, [Slot("5" * usual)] * count, full=True)


def rising(
    row: Row,
    count: int,
    aligner: Aligner,
    least: float,
    narrow: Callable[[int, Sequence[float | None], range], tuple[list[int], str]],
    most: float = inf,
) -> Placed:
    """A row of whole numbers that rise, in which a figure that breaks the rise is suspect.

    `narrow` takes a suspect's column, the sound values and those between its neighbours. It
    gives the ones that the table allows, and the evidence. A figure above `most` may have
    run together with its footnote mark.
    """
    plain = whole_numbers(row, count, aligner)
    printed = [value_of(cell) for cell in plain.cells]
    values = _sound([value if value and value <= most else None for value in printed], least)
    slots = []
    for column, value in enumerate(values):
        low = next((v for v in reversed(values[:column]) if v), least)
        high = next((v for v in values[column + 1 :] if v), 2 * low)
        if value is not None or not any(values):
            slots.append(Slot(f"{value:g}" if value else ""))
            continue
        allowed, evidence = narrow(column, values, range(int(low), int(high) + 1)[:_WIDEST_GAP])
        # Among many values, some look-alike of a misprint would be found by chance.
        whole = len(f"{printed[column] or 0:g}") == len(f"{high:g}")
        crowded = values[max(column - 1, 0) : column + 2].count(None) > 1 and most == inf
        if len(allowed) > 2 and (crowded or (whole and high > _NARROW * low)):
            allowed = []
        like = f"{min(allowed, default=min(low, high)):g}"
        slots.append(
            Slot(like, tuple(map(str, allowed)), evidence, marked=most < inf, suspect=True)
        )
    placed = aligner.place(row, slots, full=True) if any(s.suspect for s in slots) else plain
    placed = _without_falling_repairs(placed)
    return placed if aligner.aligned or most < inf else _without_adrift(placed)


def _without_adrift(placed: Placed) -> Placed:
    """If a figure is split, fused or lost, all between it and another fault may be a column out."""
    cells = dict(enumerate(placed.row))
    moved = {
        n
        for n, cell in cells.items()
        if cell and (n >= len(placed.cells) or not re.fullmatch(r"\S{1,4}", cell.text))
    }
    faults = moved | {n for n, cell in cells.items() if not value_of(cell)}
    if not moved or len({cell.text for n, cell in cells.items() if cell and n in faults}) < 2:
        return placed
    doubtful = (
        unreadable(cell, "its column is in doubt")
        if cell and min(faults) <= n <= max(faults)
        else cell
        for n, cell in enumerate(placed.cells)
    )
    return placed._replace(cells=tuple(doubtful))


def _without_falling_repairs(placed: Placed) -> Placed:
    """A figure that was joined, or has an S for 5 or 8, must rise and have sound neighbours."""
    values = [value_of(cell) for cell in placed.cells]
    cells = list(placed.cells)
    for column, (cell, value) in enumerate(zip(cells, values, strict=True)):
        if cell and value and cell.repair and re.search(r"[ sS]", cell.text):
            low = next(filter(None, reversed(values[:column])), value / 2)
            high = next(filter(None, values[column + 1 :]), 2 * low)
            beside = (*placed.cells[max(column - 1, 0) : column], *placed.cells[column + 1 :][:1])
            if not low <= value <= high or not all(map(value_of, beside)):
                cells[column] = unreadable(cell, "it can be read in two ways")
    return placed._replace(cells=tuple(cells))


def _sound(values: list[float | None], least: float) -> list[float | None]:
    """The values less those that are below both of the two before them, or below `least`."""
    sound: list[float | None] = []
    for value in values:
        before = [one for one in sound if one][-2:]
        floor = max(least, min(before) if len(before) > 1 else 0.7 * before[0] if before else 0)
        sound.append(value if value is not None and value >= floor else None)
    return sound
