"""The borders between a table's columns, where no upright rule draws them."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from itertools import pairwise
from statistics import median

from anchoraudit.read.pdf.columns import FLUSH, Column
from anchoraudit.read.pdf.phrases import Phrase


def drawn_columns(
    columns: list[Column], phrases: list[Phrase], joints: list[float]
) -> tuple[list[Column], list[float]] | None:
    """The columns and their borders, if rules or fills are drawn cell by cell and fit the text.

    These show even a column that is empty on this page.
    """
    first = bisect_right(joints, min(phrase.x0 for phrase in phrases) + 1) - 1
    last = bisect_left(joints, max(phrase.x1 for phrase in phrases) - 1)
    if first < 0 or last >= len(joints) or last - first < 2:
        return None
    bounds = joints[first : last + 1]
    groups: list[list[Phrase]] = [[] for _ in bounds[1:]]
    for phrase in phrases:
        index = bisect_left(bounds, phrase.centre) - 1
        if bounds[index] - 1 < phrase.x0 and phrase.x1 < bounds[index + 1] + 1:
            groups[index].append(phrase)
    placed = {id(phrase): index for index, group in enumerate(groups) for phrase in group}
    homes = [{placed.get(id(phrase)) for phrase in column.members} for column in columns]
    full = [home for home, column in zip(homes, columns, strict=True) if len(column.members) > 2]
    if any(home == {None} for home in full) or any(map(_side_by_side, groups)):
        return None
    if sum(phrase.numeric and id(phrase) not in placed for phrase in phrases) > len(phrases) / 10:
        return None
    usual = (
        median(b - a for (a, b), group in zip(pairwise(bounds), groups, strict=True) if group)
        if placed
        else 0
    )
    kept, borders = [], [bounds[0]]
    for (x0, x1), group in zip(pairwise(bounds), groups, strict=True):
        if group or x1 - x0 > min(0.5 * usual, 14):
            middle = (x0 + x1) / 2
            kept.append(Column.of(group) if group else Column([], *[middle] * 5))
            borders.append(x1)
    return (kept, borders) if placed else None


def _side_by_side(group: list[Phrase]) -> bool:
    ordered = sorted(group, key=lambda phrase: phrase.bottom)
    return any(b.bottom - a.bottom < 1 for a, b in pairwise(ordered))


def alignment(columns: list[Column]) -> str:
    """How most cells are set: "left", "centre" or "right"."""
    votes = {"centre": 0, "left": 0, "right": 0}
    for column in columns[1:] or columns:
        for phrase in column.members:
            votes["left"] += abs(phrase.x0 - column.left) < FLUSH
            votes["centre"] += abs(phrase.centre - column.centre) < FLUSH
            votes["right"] += abs(phrase.x1 - column.right) < FLUSH
    return max(votes, key=lambda side: votes[side])


def find_bounds(columns: list[Column], drawn: list[float]) -> list[float]:
    """The columns' borders: where something is `drawn` in a gutter, or else by the alignment."""
    side = alignment(columns)
    gutters = [(left.x1, right.x0) for left, right in pairwise(columns)]
    pad = max(min((x1 - x0 for x0, x1 in gutters), default=4.0), 0.0) / 2
    gutters = [(-1e6, columns[0].x0), *gutters, (columns[-1].x1, 1e6)]
    guesses = [columns[0].x0 - min(pad, 4)]
    for x0, x1 in gutters[1:-1]:
        guesses.append({"left": x1 - pad, "right": x0 + pad}.get(side, (x0 + x1) / 2))
    guesses.append(columns[-1].x1 + min(pad, 4))
    if side == "centre" and len(columns) > 1:
        guesses[1:] = _mirrored(columns[1:], gutters[1:]) or guesses[1:]
    bounds = []
    for (x0, x1), guess in zip(gutters, guesses, strict=True):
        inside = drawn[bisect_left(drawn, x0 - 0.3) : bisect_right(drawn, x1 + 0.3)]
        bounds.append(min(inside, key=lambda x: abs(x - guess), default=guess))
    return bounds


def _mirrored(columns: list[Column], gutters: list[tuple[float, float]]) -> list[float] | None:
    """Borders that have each centred column midway between them, if there are such."""
    low, high = gutters[0]
    for column, (x0, x1) in zip(columns, gutters[1:], strict=True):
        low, high = max(2 * column.centre - high, x0), min(2 * column.centre - low, x1)
        if low > high + 1:
            return None
    bounds = [(low + high) / 2]
    for column in reversed(columns):
        bounds.append(2 * column.centre - bounds[-1])
    return bounds[::-1]
