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

    @property
    def is_set_left(self) -> bool:
        """Members of unlike widths all start at one edge."""
        starts, ends = [p.x0 for p in self.members], [p.x1 for p in self.members]
        return max(starts) - min(starts) < FLUSH < max(ends) - min(ends)

    def flush(self, phrase: Phrase) -> bool:
        """Whether the phrase is set as the members are: to the left, the centre or the right."""
        return (
            abs(phrase.x0 - self.left) < FLUSH
            or abs(phrase.centre - self.centre) < FLUSH
            or abs(phrase.x1 - self.right) < FLUSH
        )


def find_columns(rows: list[list[Phrase]]) -> list[Column]:
    """Left to right. A phrase that reaches over several columns is a member of none."""
    phrases = [phrase for row in rows for phrase in row]
    points: list[float] = []
    for phrase in sorted(phrases, key=lambda phrase: phrase.x1):
        if not points or phrase.x0 > points[-1]:
            points.append(phrase.x1)
    groups: list[list[Phrase]] = [[] for _ in points]
    wide: list[Phrase] = []
    for phrase in phrases:
        first, last = bisect_left(points, phrase.x0), bisect_right(points, phrase.x1) - 1
        (groups[first] if first >= last else wide).append(phrase)
    columns = _Gutters(rows, wide).settled([Column.of(group) for group in groups if group])
    return _with_members(columns, phrases)


class _Gutters:
    """Tells the gaps that part cells from those that only ragged or centred text leaves."""

    def __init__(self, rows: list[list[Phrase]], wide: list[Phrase]) -> None:
        self.rows, self.wide = rows, wide
        self.row_of = {id(phrase): index for index, row in enumerate(rows) for phrase in row}

    def settled(self, columns: list[Column]) -> list[Column]:
        while len(columns) > 1:
            rows = [{self.row_of[id(phrase)] for phrase in c.members} for c in columns]
            shared = [len(left & right) for left, right in pairwise(rows)]
            strays = [n for n in range(1, len(columns) - 1) if _is_stray(columns, shared, n)]
            false = [
                (right.left - left.right, n)
                for n, (left, right) in enumerate(pairwise(columns))
                if shared[n] <= 2 and self._is_false(left, right, shared[n], columns)
            ]
            if strays:
                del columns[min(strays, key=lambda n: len(columns[n].members))]
            elif false:
                n = min(false)[1]
                columns[n : n + 2] = [Column.of(columns[n].members + columns[n + 1].members)]
            else:
                break
        return columns

    def _is_false(self, left: Column, right: Column, shared: int, columns: list[Column]) -> bool:
        gap = (right.x0 - left.x1) / left.members[0].size
        ends, starts = ([p for p in side.members if p.numeric] for side in (left, right))
        if ends and starts:
            between = min(p.x0 for p in starts) - max(p.x1 for p in ends)
            return not shared and between < 0.5 * ends[0].size
        crossing = sum(p.x0 < left.right and p.x1 > right.left for p in self.wide)
        if shared:
            lone = min(len(left.members), len(right.members)) == shared
            return crossing > 2 * shared and lone and gap < 1.5
        if self._reaches(left, right) or self._reaches(right, left):
            return False
        fewer = min(left, right, key=lambda column: len(column.members))
        if right.left - left.right > 0.5 * left.members[0].size and self._is_among_numbers(fewer):
            return False
        return gap < 0.5 or crossing > 1 or not self._in_step(fewer, columns)

    def _is_among_numbers(self, column: Column) -> bool:
        return any(
            member.numeric and sum(p.numeric for p in self.rows[self.row_of[id(member)]]) > 2
            for member in column.members
        )

    def _reaches(self, column: Column, other: Column) -> bool:
        """A row has a cell in one column and a wider cell over the other."""
        rows = {self.row_of[id(phrase)] for phrase in column.members}
        return any(
            self.row_of[id(p)] in rows and p.x0 < other.right and p.x1 > other.left
            for p in self.wide
        )

    def _in_step(self, column: Column, columns: list[Column]) -> bool:
        """The other cells of its rows stand over their columns, so it would too if it had one."""
        others = [c for c in columns if c is not column and len(c.members) > 1]
        mates = [p for m in column.members for p in self.rows[self.row_of[id(m)]] if p is not m]
        flush = sum(any(other.flush(mate) for other in others) for mate in mates)
        return bool(mates) and 2 * flush >= len(mates)


def _is_stray(columns: list[Column], shared: list[int], index: int) -> bool:
    """A few cells that are centred over several columns, and so fall in a gutter."""
    left, own, right = columns[index - 1 : index + 2]
    if shared[index - 1] or shared[index] or len(own.members) > 2:
        return False
    pitches = [
        b.centre - a.centre for (a, b), n in zip(pairwise(columns), shared, strict=True) if n
    ]
    return bool(pitches) and right.centre - left.centre < 1.5 * median(pitches)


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
