"""Which lines of a table are the wrapped text of one cell, and which rows a cell spans."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterator
from itertools import pairwise
from math import inf
from statistics import median

from anchoraudit.read.pdf.edges import Edges
from anchoraudit.read.pdf.phrases import Phrase, bands, ends_label
from anchoraudit.read.pdf.table import Piece

Stack = tuple[Piece, Piece]
"""A line of text and the next one below it in its column."""
_ROUNDING = 0.8
"""Points by which the lines of one cell differ in spacing, where they are snapped to pixels."""


def join_lines(lines: list[Piece], edges: Edges) -> list[Piece]:
    """Cells from pieces of one line each."""
    lines = sorted(lines, key=lambda piece: piece.top)
    stacks = _stacks(lines)
    evidence = _Evidence(lines, stacks, edges)
    cell_of = {id(line): line for line in lines}
    for upper, lower in [stack for stack in stacks if evidence.wraps(*stack)]:
        cell = cell_of[id(lower)] = cell_of[id(upper)]
        cell.phrases = cell.phrases + lower.phrases
        cell.first, cell.last = min(cell.first, lower.first), max(cell.last, lower.last)
        cell.bottom = lower.bottom
    cells = list({id(cell): cell for cell in cell_of.values()}.values())
    if evidence.row_ruled:
        _fill_ruled_rows(cells, edges)
    if evidence.cell_by_cell:
        _raise_centred(cells)
    return cells


def _stacks(lines: list[Piece]) -> list[Stack]:
    above: dict[int, Piece] = {}
    stacks = []
    for line in lines:
        columns = range(line.first, line.last + 1)
        uppers = {id(above[c]): above[c] for c in columns if c in above}
        nearest = max(uppers.values(), key=lambda piece: piece.top, default=None)
        if nearest and sum(nearest.top - piece.top < 1 for piece in uppers.values()) == 1:
            stacks.append((nearest, line))
        above.update(dict.fromkeys(columns, line))
    below: dict[int, list[Stack]] = {}
    for stack in stacks:
        below.setdefault(id(stack[0]), []).append(stack)
    return [own[0] for own in below.values() if len(own) == 1 or own[1][1].top - own[0][1].top > 1]


def _gap(upper: Piece, lower: Piece) -> float:
    """The white space between two lines, in ems."""
    a, b = upper.phrases[0], lower.phrases[0]
    return (b.top - a.bottom) / max(a.size, b.size)


def _least_gap(upper: Piece, lower: Piece) -> float:
    """The same between their subscripts and superscripts, which may have pushed the lines apart."""
    a, b = upper.phrases[0], lower.phrases[0]
    return (min(w.top for w in b.words) - max(w.bottom for w in a.words)) / max(a.size, b.size)


def _slack(line: Piece) -> float:
    """Ems within which two gaps count as equal."""
    return max(0.1, _ROUNDING / line.phrases[0].size)


def _follows(upper: Piece, lower: Piece) -> bool:
    return lower.phrases[0].order == upper.phrases[-1].order + 1


class _Evidence:
    """What the table as a whole says about the space between its rows and its order of drawing."""

    def __init__(self, lines: list[Piece], stacks: list[Stack], edges: Edges) -> None:
        self.edges = edges
        self.lines = sorted(lines, key=lambda piece: piece.phrases[0].order)
        self.position = {id(line): index for index, line in enumerate(self.lines)}
        self.bands = bands(line.phrases[0] for line in lines)
        self.band_of = {id(phrase): band for band in self.bands for phrase in band}
        numbers = [stack for stack in stacks if stack[0].numeric and stack[1].numeric]
        by_column = 2 * sum(_follows(*stack) for stack in numbers) > len(numbers) > 1
        runs_down = sum(_follows(*stack) for stack in stacks)
        self.ordered = not by_column and (runs_down < len(stacks) or len(self.bands) <= 6)
        proven = [s for s in stacks if self.ordered and self._drawn_as_one(*s)]
        self.cell_by_cell = self.ordered and (bool(proven) or 10 * runs_down < len(stacks))
        self.shaded_cells = bool(edges.fills) and self.ordered and runs_down > 0
        """Wrapped lines are drawn in turn, so two that are not are two rows within one band."""
        self.has_wraps = bool(proven)
        self.leading = median(_gap(*stack) for stack in proven) if proven else None
        sure = numbers or [
            stack
            for stack in stacks
            if stack[0].first == 0 and not _follows(*stack) and not self._reads_on(*stack)
        ]
        self.row_gap = self._row_gap(sure)
        self.number_gap = median(_gap(*stack) for stack in numbers) if numbers else inf
        """Between rows of numbers. Shading may leave two rows with no border between them."""
        pitch = max(self.row_gap, min((_gap(*stack) for stack in numbers), default=0.0))
        self.widest_leading = pitch + (0.03 if pitch < 0.35 else -0.05)
        """Less than between rows, unless these are set with no space to spare."""
        labels = [line.phrases[0] for line in lines if not line.last]
        self.label_width = max((label.x1 - label.x0 for label in labels), default=0.0)
        ruled = sum(self._parted(*stack) for stack in sure)
        self.row_ruled = ruled > 0.8 * len(sure) and ruled > 1 if numbers else self._many_rules()

    def wraps(self, upper: Piece, lower: Piece) -> bool:
        self.edges.budget.check_time()
        if (upper.numeric and lower.numeric) or self._parted(upper, lower):
            return False
        gap = _least_gap(upper, lower)
        if gap > 1.0 or ends_label(upper.phrases[-1], lower.phrases[0]):
            return False
        if self.ordered and self._drawn_as_one(upper, lower):
            return True
        if lower.first and lower.numeric and len(self._numbers_beside(lower.phrases[0])) > 2:
            return False
        if upper.phrases[-1].text.endswith((" =", " ×")) and _follows(upper, lower):
            return True
        if self.row_ruled and not self._both_have_numbers(upper, lower):
            spaced = self.leading is not None and gap > self.leading + 0.5
            tight = gap < 0.45 and _gap(upper, lower) < self.number_gap - _slack(upper)
            return not spaced if _follows(upper, lower) else tight and not self.shaded_cells
        if self.has_wraps and not _follows(upper, lower):
            return False
        if self._both_have_numbers(upper, lower):
            return False
        if lower.numeric and len(self._numbers_beside(lower.phrases[0])) > 1:
            return False
        if upper.first and self.leading is not None and abs(gap - self.leading) < 0.05:
            return True
        if self._runs_into_row(upper, lower) and gap < self.widest_leading:
            return True
        if _gap(upper, lower) < self.row_gap - 0.1:
            if self.leading is not None:
                return gap < self.leading + 0.1
            return _gap(upper, lower) < 0.45 or self._reads_on(upper, lower)
        sparse = not any(p.numeric for p in self.band_of[id(lower.phrases[0])])
        alone = _follows(upper, lower) or (
            sparse and (lower.first == 0 or lower.phrases[0].text[0] in "([")
        )
        return alone and gap < min(self.row_gap + 0.05, 0.45) and self._reads_on(upper, lower)

    def _runs_into_row(self, upper: Piece, lower: Piece) -> bool:
        """A label stands alone on a line that it fills, and the next line is drawn after it."""
        a, b = upper.phrases[-1], lower.phrases[0]
        if upper.last or lower.numeric or not _follows(upper, lower):
            return False
        word = (b.x1 - b.x0) * (len(b.text.partition(" ")[0]) + 2) / len(b.text)
        fills = a.x1 - a.x0 + word > self.label_width
        return fills and len(self.band_of[id(a)]) == 1 and not a.text.endswith((")", ":"))

    def _parted(self, upper: Piece, lower: Piece) -> bool:
        a, b = upper.phrases[0], lower.phrases[0]
        return bool(self.edges.level_between(a.middle, b.middle, b.centre))

    def _drawn_as_one(self, upper: Piece, lower: Piece) -> bool:
        """The file draws the two lines in turn, and the cells beside them before or after both."""
        if not _follows(upper, lower) or (upper.numeric and lower.numeric):
            return False
        start = end = self.position[id(upper)]
        while start and _shares_column(self.lines[start - 1], upper, self.lines[start]):
            start -= 1
        while end + 1 < len(self.lines) and _shares_column(
            self.lines[end], upper, self.lines[end + 1]
        ):
            end += 1
        gap = _least_gap(upper, lower)
        run = [_gap(a, b) for a, b in pairwise(self.lines[start : end + 1])]
        if gap > min(run, default=gap) + _slack(upper):
            return False
        after = self.lines[end + 1] if end + 1 < len(self.lines) else None
        before = self.lines[start - 1] if start else None
        return bool(
            (after and after.first > upper.last and after.top < lower.top - 1)
            or (before and before.last < upper.first and before.top > upper.top + 1)
            or any(piece.top < upper.bottom for piece in self._rest_of_row(end))
        )

    def _rest_of_row(self, index: int) -> Iterator[Piece]:
        """The lines that are drawn after this one, until the drawing goes back to the left."""
        for earlier, piece in pairwise(self.lines[index : index + 40]):
            if piece.first < earlier.first or piece.first <= self.lines[index].last:
                return
            yield piece

    def _reads_on(self, upper: Piece, lower: Piece) -> bool:
        above, below = upper.phrases[-1].text, lower.phrases[0].text
        if upper.numeric or lower.numeric:
            return False
        starts_low = re.match(r"[a-z]{2,}(?![\w'])", below) and not above[0].islower()
        unclosed = above.count("(") > above.count(")")
        return bool(starts_low) or below[0] in "([" or above[-1] in ",-/&" or unclosed

    def _both_have_numbers(self, upper: Piece, lower: Piece) -> bool:
        """Each line has numbers of its own beside it, one above the other."""
        a, b = (self._numbers_beside(piece.phrases[0]) for piece in (upper, lower))
        return any(p.x0 < q.x1 and q.x0 < p.x1 and p is not q for p in a for q in b)

    def _numbers_beside(self, phrase: Phrase) -> list[Phrase]:
        band = self.band_of[id(phrase)]
        return [p for p in band if p.numeric and abs(p.middle - phrase.middle) < 0.3 * p.size]

    def _row_gap(self, sure: list[Stack]) -> float:
        """The least white space between two rows, subscripts and superscripts included."""
        starts = {id(self.band_of[id(lower.phrases[0])]) for _, lower in sure}
        ends = {id(self.band_of[id(upper.phrases[0])]) for upper, _ in sure}
        gaps, between_rows = [], []
        for upper, lower in pairwise(self.bands):
            top = min(word.top for phrase in lower for word in phrase.words)
            bottom = max(word.bottom for phrase in upper for word in phrase.words)
            gap = (top - bottom) / lower[0].size
            gaps.append(gap)
            if id(upper) in ends and id(lower) in starts:
                between_rows.append(gap)
        return (
            sorted(between_rows)[len(between_rows) // 4] if between_rows else max(gaps, default=0)
        )

    def _many_rules(self) -> bool:
        """Whether a table without numbers has more rules than those that frame its header."""
        parts = [
            bool(self.edges.level_between(upper[-1].middle, lower[-1].middle, lower[-1].centre))
            for upper, lower in pairwise(self.bands)
        ]
        return sum(parts) >= 2 and any(parts[len(parts) // 2 :])


def _shares_column(earlier: Piece, column: Piece, later: Piece) -> bool:
    return later.top > earlier.top + 1 and all(
        piece.first <= column.last and column.first <= piece.last for piece in (earlier, later)
    )


def _fill_ruled_rows(cells: list[Piece], edges: Edges) -> None:
    """A cell that is alone between two rules claims all the height between them."""
    top, bottom = min(cell.top for cell in cells) - 30, max(cell.bottom for cell in cells) + 30
    boxes: dict[tuple[float, float], list[Piece]] = {}
    levels: dict[int, list[float]] = {}
    for cell in cells:
        if cell.first not in levels:
            crossed = edges.level_between(top, bottom, cell.phrases[0].centre)
            levels[cell.first] = [top, *(edge.at for edge in crossed), bottom]
        own = levels[cell.first]
        index = bisect_left(own, cell.top)
        boxes.setdefault((own[index - 1], own[index]), []).append(cell)
    for (upper, lower), inside in boxes.items():
        columns = [c for cell in inside for c in range(cell.first, cell.last + 1)]
        if len(columns) == len(set(columns)):
            for cell in inside:
                cell.top, cell.bottom = min(upper + 2, cell.top), max(lower - 2, cell.bottom)


def _raise_centred(cells: list[Piece]) -> None:
    """A cell that spans rows is drawn with the first of them, though it is set in their middle."""
    drawn = sorted(cells, key=lambda cell: cell.phrases[0].order)
    raised: set[int] = set()
    for index in range(len(drawn) - 1, -1, -1):
        cell = drawn[index]
        beside = [
            other
            for other in (*drawn[index + 1 : index + 2], *drawn[max(index - 1, 0) : index])
            if (other.bottom < cell.top or (id(other) in raised and other.top < cell.top - 2))
            and (
                other.first > cell.last
                if other.phrases[0].order > cell.phrases[0].order
                else other.last == cell.first - 1
            )
        ]
        if beside and (top := beside[0].top) < cell.top:
            own = [o for o in cells if o.first <= cell.last and cell.first <= o.last]
            blocked = any(o.bottom > top and o.top < cell.top for o in own)
            after = beside[0].phrases[0].order > cell.phrases[0].order
            if not blocked and (after or _returns_left(drawn, index)):
                below = [o.top - 1 for o in own if o.top > cell.top]
                cell.top, cell.bottom = top, min([cell.bottom + cell.top - top, *below])
                raised.add(id(cell))


def _returns_left(drawn: list[Piece], index: int) -> bool:
    """The cell ends a row: the next one drawn lies to its left and no lower."""
    cell, after = drawn[index], drawn[index + 1 : index + 2]
    return bool(after) and after[0].last < cell.first and after[0].top <= cell.bottom
