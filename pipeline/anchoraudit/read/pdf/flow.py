"""The page cut into parts that are each read from top to bottom: its columns and side panels."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from anchoraudit.read.pdf.edges import Edges, between
from anchoraudit.read.pdf.phrases import Phrase, around, bands, lines
from anchoraudit.read.pdf.table import Table

Item = Phrase | Table
Rows = list[list[Item]]
_NARROWEST_GUTTER = 6.0


def split_flows(items: list[Item], edges: Edges) -> list[list[Item]]:
    """The parts in reading order."""
    rows = bands(items)
    for start, end, x in sorted(_gutters(rows, edges), key=lambda run: run[0] - run[1]):
        if cut := _cut(rows, start, end, x, edges):
            return [flow for part in cut if part for flow in split_flows(part, edges)]
    return [items]


def _gutters(rows: Rows, edges: Edges) -> Iterator[tuple[int, int, float]]:
    """The runs of rows that leave a strip free, from the first row with text on its two sides."""
    open_runs: list[tuple[int, float, float]] = []
    bottom = 0.0
    for index, row in enumerate(rows):
        edges.budget.check_time()
        free = _free(row)
        top = row[0].top
        rules = between(edges.horizontal, bottom, top) if index else []
        kept = []
        for start, x0, x1 in open_runs:
            rest = [
                (min(x1, b) - max(x0, a), max(x0, a), min(x1, b))
                for a, b in free
                if a < x1 and b > x0
            ]
            width, low, high = max(rest, default=(0.0, x0, x1))
            if width < _NARROWEST_GUTTER or any(r.start < low and r.end > high for r in rules):
                yield start, index, (x0 + x1) / 2
            else:
                kept.append((start, low, high))
        fresh = [(a, b) for a, b in free[1:-1] if not any(a < r[2] and r[1] < b for r in kept)]
        open_runs = kept + [(index, a, b) for a, b in fresh if b - a >= _NARROWEST_GUTTER]
        bottom = row[0].bottom
    yield from ((start, len(rows), (x0 + x1) / 2) for start, x0, x1 in open_runs)


def _free(row: list[Item]) -> list[tuple[float, float]]:
    free, x = [], -1e6
    for item in row:
        if item.x0 > x:
            free.append((x, item.x0))
        x = max(x, item.x1)
    return [*free, (x, 1e6)]


def _cut(rows: Rows, start: int, end: int, x: float, edges: Edges) -> Rows | None:
    """What lies above, left, right and below, if the two sides are independent."""
    edges.budget.check_time()
    inside = [item for row in rows[start:end] for item in row]
    left, right = [i for i in inside if i.x1 <= x], [i for i in inside if i.x0 >= x]
    if not left or not right:
        return None
    if not _independent(left, right, edges):
        gaps = [(_gap(rows[n - 1], rows[n]), n) for n in range(start + 1, end)]
        gap, middle = max(gaps, default=(0.0, 0))
        if gap < 10 or gap < 1.5 * sorted(gaps)[len(gaps) // 2][0]:
            return None
        return _cut(rows, start, middle, x, edges) or _cut(rows, middle, end, x, edges)
    while start and all(i.x1 <= x or i.x0 >= x for i in rows[start - 1]):
        if not _heads(rows[start - 1], left, x):
            break
        start -= 1
    while end - start > 1 and _comes_after(rows[end - 1], rows[start : end - 1], x):
        end -= 1
    inside = [item for row in rows[start:end] for item in row]
    return [
        [item for row in rows[:start] for item in row],
        [item for item in inside if item.x1 <= x],
        [item for item in inside if item.x1 > x],
        [item for row in rows[end:] for item in row],
    ]


def _gap(upper: list[Item], lower: list[Item]) -> float:
    return min(item.top for item in lower) - max(item.bottom for item in upper)


def _heads(row: list[Item], left: list[Item], x: float) -> bool:
    """A row above the cut belongs to one side if it is in that side alone, or is drawn with it."""
    own = [item.order for item in row if item.x1 <= x], [i.order for i in row if i.x0 >= x]
    orders = [item.order for item in left]
    return not all(own) or (max(own[0]) < min(orders) and max(orders) < min(own[1]))


def _comes_after(row: list[Item], above: Rows, x: float) -> bool:
    """A row on the left that is drawn after the right side starts whatever follows both."""
    if any(item.x1 > x for item in row):
        return False
    right = [item for own in above for item in own if item.x1 > x]
    left = [item for own in above for item in own if item.x1 <= x]
    if not left or not right:
        return False
    if _alternations(left, right) > 3:
        return _gap(above[-1], row) > 12
    return min(i.order for i in left) < min(i.order for i in right) < row[0].order


def _alternations(left: list[Item], right: list[Item]) -> int:
    """How often the drawing passes from one side to the other."""
    drawn = sorted([(i.order, 0) for i in left] + [(i.order, 1) for i in right])
    return sum(a[1] != b[1] for a, b in pairwise(drawn))


def _independent(left: list[Item], right: list[Item], edges: Edges) -> bool:
    near_left, near_right = max(left, key=lambda i: i.x1), min(right, key=lambda i: i.x0)
    texts = [[item for item in side if isinstance(item, Phrase)] for side in (left, right)]
    ruled_apart = near_right.x0 - near_left.x1 > 8 and bool(edges.horizontal)
    if len(steps := _steps_across(*texts)) > 2:
        beside = [phrase for phrase in texts[1] if phrase.x0 < steps[0].x1]
        return _have_captions(texts[0], beside) or (ruled_apart and _have_rules(texts, edges))
    if len(texts[0]) < len(left) or len(texts[1]) < len(right) or _have_captions(*texts):
        return True
    turns = _alternations(left, right)
    height = min(len({round(item.top) for item in side}) for side in (left, right))
    if turns <= max(1, min(height // 6, 4)):
        whole = [_is_prose(side, 3) or _is_drawn_by_rows(side) for side in texts]
        rest = [side for side, is_whole in zip(texts, whole, strict=True) if not is_whole]
        return height > 1 and any(whole) and not any(map(_is_one_row, rest))
    if ruled_apart and _have_rules(texts, edges):
        return True
    prose = [_is_prose(side, 5) for side in texts]
    if all(prose) or not any(prose):
        return all(prose)
    text, other = texts if prose[0] else texts[::-1]
    return _is_running_text(text) and sum(len(line) > 1 for line in lines(other)) >= 2


def _steps_across(left: list[Phrase], right: list[Phrase]) -> list[Phrase]:
    """The numbers on the right that are drawn straight after a number of their row on the left."""
    ends = {phrase.order + 1: phrase.top for phrase in left if phrase.numeric}
    return [p for p in right if p.numeric and abs(ends.get(p.order, -9) - p.top) < 1]


def _have_captions(*sides: list[Phrase]) -> bool:
    return all(any(phrase.is_caption for phrase in side) for side in reversed(sides))


def _have_rules(sides: list[list[Phrase]], edges: Edges) -> bool:
    return all(_has_own_rules(side, edges) for side in sides)


def _is_prose(side: list[Phrase], least: int) -> bool:
    long = sum(phrase.word_count >= 5 for phrase in side)
    return long >= least and 2 * long >= len(side)


def _is_running_text(side: list[Phrase]) -> bool:
    """Most lines fill the measure and go on in lower case, as labels do not."""
    x0, _, x1, _ = around(side)
    runs_on = sum(
        a[-1].x1 - a[0].x0 > 0.8 * (x1 - x0) and b[0].text[0].islower()
        for a, b in pairwise(lines(side))
    )
    return runs_on > 0.6 * len(side)


def _is_drawn_by_rows(side: list[Phrase]) -> bool:
    """A table of its own: the drawing goes across it, and then back to start another row."""
    drawn = sorted(side, key=lambda phrase: phrase.order)
    returns = sum(b.x1 < a.x0 and b.top > a.middle for a, b in pairwise(drawn))
    across = sum(b.x0 > a.x1 and abs(b.top - a.top) < a.size for a, b in pairwise(drawn))
    return returns >= 1 and across >= 2


def _is_one_row(side: list[Phrase]) -> bool:
    """One cell or a row, as the left of a header is while its right goes on for several rows."""
    drawn = sorted(side, key=lambda phrase: phrase.order)
    x0, top, x1, bottom = around(side)
    cells = x1 - x0 < 10 * side[0].size or any(b.x0 > a.x1 for a, b in pairwise(drawn))
    return cells and bottom - top < 8 * side[0].size


def _has_own_rules(side: list[Phrase], edges: Edges) -> bool:
    x0, top, x1, bottom = around(side)
    rules = between(edges.horizontal, top - 10, bottom + 10)
    own = [r for r in rules if x0 - 30 < r.start < x0 + 5 and x1 - 5 < r.end < x1 + 30]
    return len(own) >= 2 and sum(len(line) > 1 for line in lines(side)) >= 2
