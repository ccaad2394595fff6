"""The columns of a table, found from the white space between its phrases."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

from anchoraudit.read.pdf.phrases import Phrase, bands

FLUSH = 0.8
"""Points within which two edges count as aligned."""


@dataclass(slots=True)
class Column:
    """`left`, `centre` and `right` are those of a typical member; `x0` to `x1` holds them all."""

    members: list[Phrase]
    left: float
    centre: float
    right: float
    x0: float
    x1: float

    @classmethod
    def of(cls, members: list[Phrase]) -> Column:
        lefts, rights = [p.x0 for p in members], [p.x1 for p in members]
        centre = median([(p.x0 + p.x1) / 2 for p in members])
        return cls(members, median(lefts), centre, median(rights), min(lefts), max(rights))

    def flush(self, phrase: Phrase) -> bool:
        """Whether the phrase is set as the members are: to the left, the centre or the right."""
        return (
            abs(phrase.x0 - self.left) < FLUSH
            or abs(phrase.centre - self.centre) < FLUSH
            or abs(phrase.x1 - self.right) < FLUSH
        )


def find_columns(rows: list[list[Phrase]]) -> list[Column]:
    """Left to right. A phrase that reaches over several columns is a member of none."""
    row_of = {id(phrase): index for index, row in enumerate(rows) for phrase in row}
    phrases = [phrase for row in rows for phrase in row]
    points: list[float] = []
    for phrase in sorted(phrases, key=lambda phrase: phrase.x1):
        if not points or phrase.x0 > points[-1]:
            points.append(phrase.x1)
    groups: list[list[Phrase]] = [[] for _ in points]
    wide = []
    for phrase in phrases:
        first, last = bisect_left(points, phrase.x0), bisect_right(points, phrase.x1) - 1
        (groups[first] if first >= last else wide).append(phrase)
    columns = [Column.of(group) for group in groups if group]
    while (pair := _false_gutter(columns, wide, row_of)) is not None:
        columns[pair : pair + 2] = [Column.of(columns[pair].members + columns[pair + 1].members)]
    return _with_members(columns, phrases)


def _false_gutter(columns: list[Column], wide: list[Phrase], row_of: dict[int, int]) -> int | None:
    """The narrowest gap that parts no cells: the text on its two sides is never in one row."""
    rows = [{row_of[id(phrase)] for phrase in column.members} for column in columns]
    false = []
    for index, (left, right) in enumerate(pairwise(columns)):
        shared = len(rows[index] & rows[index + 1])
        if shared > 2:
            continue
        crossing = [p for p in wide if p.x0 < left.right and p.x1 > right.left]
        numbers = all(any(p.numeric for p in side.members) for side in (left, right))
        if shared:
            lone = min(len(left.members), len(right.members)) == shared
            near = right.x0 - left.x1 < 1.5 * left.members[0].size
            if len(crossing) > 2 * shared and lone and near and not numbers:
                false.append((right.left - left.right, index))
        elif crossing or not _both_in_use(left, right, wide, rows[index : index + 2], row_of):
            false.append((right.left - left.right, index))
    return min(false)[1] if false else None


def _both_in_use(
    left: Column, right: Column, wide: list[Phrase], rows: list[set[int]], row_of: dict[int, int]
) -> bool:
    """Two columns that share no row, as at the foot of a staircase, each hold numbers."""
    if all(any(p.numeric for p in side.members) for side in (left, right)):
        return right.x0 - left.x1 > 0.5 * left.members[0].size
    return any(
        row_of[id(p)] in own and p.x0 < other.right and p.x1 > other.left
        for p in wide
        for own, other in ((rows[0], right), (rows[1], left))
    )


def _with_members(columns: list[Column], phrases: list[Phrase]) -> list[Column]:
    """Each column with the phrases that lie in it alone."""
    groups: list[list[Phrase]] = [[] for _ in columns]
    lefts, rights = [c.left for c in columns], [c.right for c in columns]
    for phrase in phrases:
        first, last = bisect_right(rights, phrase.x0), bisect_left(lefts, phrase.x1) - 1
        if first == last:
            groups[first].append(phrase)
    for left, right in pairwise(range(len(columns))):
        _part(groups[left], groups[right], columns[left], columns[right])
    for column, group in zip(columns, groups, strict=True):
        if group:
            column.members = group
            column.x0, column.x1 = min(p.x0 for p in group), max(p.x1 for p in group)
    return columns


def _part(left: list[Phrase], right: list[Phrase], one: Column, other: Column) -> None:
    """Take out the phrases that reach across a gutter: the ones out of line, or else the widest."""
    while left and right:
        a, b = max(left, key=lambda p: p.x1), min(right, key=lambda p: p.x0)
        if a.x1 <= b.x0:
            return
        ranks = [
            (not column.flush(p), sum(q.x0 < p.x1 and p.x0 < q.x1 for q in facing), p.x1 - p.x0)
            for p, column, facing in ((a, one, right), (b, other, left))
        ]
        if ranks[0] > ranks[1]:
            left.remove(a)
        else:
            right.remove(b)


def columns_of(phrases: list[Phrase]) -> list[Column]:
    return find_columns(bands(phrases))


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
