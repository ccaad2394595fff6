"""Which lines of a flow are tables that no grid encloses."""

from __future__ import annotations

from itertools import pairwise
from statistics import median

from anchoraudit.read.pdf.columns import FLUSH, Column
from anchoraudit.read.pdf.edges import Edge, Edges, between
from anchoraudit.read.pdf.kinship import (
    counts_up,
    has_numbers,
    has_subheader,
    is_header_of,
    keeps_line,
    numbers_in,
    share_columns,
    starts_anew,
)
from anchoraudit.read.pdf.phrases import around
from anchoraudit.read.pdf.rows import Band, columns_in

_NEW_HEADER_EM = 0.3
"""So much more space than between rows, and a row of words after numbers starts another table."""


class Finder:
    """Starts from runs of rows, and adds the single lines that keep their columns and spacing."""

    def __init__(self, rows: list[Band], edges: Edges) -> None:
        self.rows, self.edges = rows, edges
        self.gaps = [0.0] + [b.top - a.bottom for a, b in pairwise(rows)]
        """The white space above each row."""

    def regions(self) -> list[range]:
        found: list[range] = []
        for core in self._cores():
            if found and self._bridges(found[-1], core):
                found[-1] = range(found[-1].start, core.stop)
            else:
                found.append(core)
        for index, region in enumerate(found):
            low = found[index - 1].stop if index else 0
            high = found[index + 1].start if index + 1 < len(found) else len(self.rows)
            found[index] = self._grown(region, low, high)
        return found

    def _cores(self) -> list[range]:
        """Runs of rows, cut wherever a table may end."""
        runs: list[range] = []
        for index, row in enumerate(self.rows):
            if row.is_row:
                start = runs.pop().start if runs and runs[-1].stop == index else index
                runs.append(range(start, index + 1))
        cores = []
        for run in runs:
            usual = self._usual_gap(run)
            cuts = [
                n
                for n in run[1:]
                if self._is_wide(n, usual) or self._is_closed(n) or self._repeats_header(n)
            ]
            cores += [range(a, b) for a, b in pairwise([run.start, *cuts, run.stop])]
        return cores

    def _repeats_header(self, index: int) -> bool:
        """After rows of numbers comes a header, whose row of keys has already stood above."""
        if not has_numbers(self.rows[index - 1]) or has_numbers(self.rows[index]):
            return False
        keys = next(filter(has_numbers, self.rows[index : index + 8]), None)
        above = self.rows[max(index - 40, 0) : index - 1]
        return keys is not None and counts_up(keys) and numbers_in(keys) in map(numbers_in, above)

    def _usual_gap(self, *runs: range) -> float | None:
        gaps = sorted(self.gaps[n] for run in runs for n in run[1:])
        if len(gaps) > 2:
            return gaps[len(gaps) * 2 // 3]
        return gaps[0] if gaps else None

    def _is_wide(self, index: int, usual: float | None) -> bool:
        size = self.rows[index].size
        heads = has_numbers(self.rows[index - 1]) and not has_numbers(self.rows[index])
        if heads and self.gaps[index] > self.gaps[index - 1] + _NEW_HEADER_EM * size:
            return True
        return self.gaps[index] > min((usual or 0) + 0.45 * size, 4 * size)

    def _rules_above(self, index: int) -> list[Edge]:
        upper, lower = self.rows[index - 1], self.rows[index]
        x0, x1 = min(upper.x0, lower.x0), max(upper.x1, lower.x1)
        rules = between(self.edges.horizontal, upper.bottom - 2, lower.top + 2)
        return [r for r in rules if min(r.end, x1) - max(r.start, x0) > 0.5 * (x1 - x0)]

    def _is_closed(self, index: int) -> bool:
        """One table's last rule and the next one's first, with nothing between them."""
        rules = self._rules_above(index)
        return len(rules) > 1 and rules[-1].at - rules[0].at > 4.5 and not self._walled(index)

    def _walled(self, index: int) -> bool:
        """An upright rule runs between cells from the row above into this one."""
        upper, lower = self.rows[index - 1], self.rows[index]
        inner = between(self.edges.upright, min(upper.x0, lower.x0), max(upper.x1, lower.x1))
        return any(e.start < upper.bottom - 2 and e.end > lower.top + 2 for e in inner)

    def _bridges(self, upper: range, lower: range) -> bool:
        """Whether two runs, and the single lines between them, are one table."""
        self.edges.budget.check_time()
        joins = range(upper.stop, lower.start + 1)
        singles = self.rows[upper.stop : lower.start]
        if len(singles) > 6 or any(self._is_closed(n) or self._repeats_header(n) for n in joins):
            return False
        if any(row.phrases[0].is_caption or row.phrases[0].is_note for row in singles):
            return False
        above, below = self.rows[upper.start : upper.stop], self.rows[lower.start : lower.stop]
        columns = columns_in(above[-12:] + below[:12])
        widths = [len(columns_in(rows)) for rows in (above[-12:], below[:12])]
        if all(self._walled(n) for n in joins):
            return True
        if self._drawn_apart(above, below):
            return False
        usual = self._usual_gap(upper, lower)
        size = below[0].size
        widest = max(self.gaps[n] for n in joins)
        if usual is None:
            steady = singles and widest - min(self.gaps[n] for n in joins) < 0.2 * size
            loose = steady and (counts_up(above[-1]) or counts_up(below[0]))
            usual = min(widest, (4 if loose else 1.2) * size)
        if not singles and is_header_of(above, below):
            return widest < 2.2 * size
        even = widest <= usual + 0.45 * size
        fits = len(columns) <= max(widths) + (even and min(len(above), len(below)) < 3) * 20
        texts = [row for row in singles if not row.phrases[0].numeric]
        if not fits or not all(self._is_cell(row, columns, above + below) for row in texts):
            return False
        if starts_anew(above, below):
            if has_subheader(above, below):
                return widest < max(usual, *self.gaps[upper.start + 1 : upper.stop], 0) + size
            even = widest <= usual + _NEW_HEADER_EM * size
            return (
                even
                and all(keeps_line(row, columns) for row in singles)
                and share_columns(above, below)
            )
        if even:
            return True
        ruled = all(self._rules_above(n) for n in joins if self.gaps[n] > usual + 0.45 * size)
        return widest < usual + (3 if ruled else 1.6) * size and share_columns(above, below)

    def _drawn_apart(self, above: list[Band], below: list[Band]) -> bool:
        """The rules or fills of each run have joints where the other's have none."""
        x0, _, x1, _ = around(above + below)
        one, other = (
            [x for x in self.edges.joints(top - 2, bottom + 0.8 * size) if x0 - 30 < x < x1 + 30]
            for top, bottom, size in ((r[0].top, r[-1].bottom, r[-1].size) for r in (above, below))
        )
        return all(
            len(own) > 2 and any(all(abs(x - y) > 2 for y in facing) for x in own)
            for own, facing in ((one, other), (other, one))
        )

    def _is_cell(self, row: Band, columns: list[Column], table: list[Band]) -> bool:
        """A single line between rows is a cell unless it is set as running text or a heading is."""
        if row.size > 1.12 * max(other.size for other in table):
            return False
        in_last = len(columns) > 2 and row.x0 > columns[-2].x1 and keeps_line(row, columns)
        if row.x1 > max(other.x1 for other in table) + 3 * row.size and not in_last:
            return False
        x0 = min(other.x0 for other in table)
        if row.x0 < x0 - FLUSH:
            indents = len(columns) > 1 and row.x1 < columns[1].x0
            in_line = keeps_line(row, columns) and not columns[0].is_set_left
            return indents and (in_line or not self._at_margin(row, table))
        return row.phrases[0].word_count < 12 or row.x0 > x0 + FLUSH

    def _at_margin(self, row: Band, table: list[Band]) -> bool:
        """It starts where the rules do, or where the page's prose does, and not where cells do."""
        rules = between(self.edges.horizontal, table[0].top - 10, table[-1].bottom + 10)
        if any(row.x0 < rule.start + FLUSH and rule.end > table[0].x1 for rule in rules):
            return True
        prose = [r for r in self.rows if r is not row and r.phrases[0].word_count > 7]
        return not rules and any(abs(r.x0 - row.x0) < FLUSH for r in prose)

    def _grown(self, region: range, low: int, high: int) -> range:
        """With the headers and wrapped lines above and below that have only one cell."""
        table = self.rows[region.start : region.stop]
        columns = columns_in(table)
        usual = self._usual_gap(region)
        start, stop = region.start, region.stop
        while start > low and self._extends(start - 1, start, table, columns, usual):
            start -= 1
        while stop < high and self._extends(stop, stop, table, columns, usual):
            stop += 1
        return range(start, stop)

    def _extends(
        self, index: int, join: int, table: list[Band], columns: list[Column], usual: float | None
    ) -> bool:
        row = self.rows[index]
        phrase = row.phrases[0]
        if phrase.is_caption or phrase.is_note or self._is_closed(join) or len(columns) < 2:
            return False
        if self._walled(join):
            return True
        size = median(other.size for other in table)
        if not self._is_cell(row, columns, table) or row.size < 0.88 * size:
            return False
        gap, above = self.gaps[join], index < join
        if self._continues_text(index, above, gap):
            return False
        if self._is_framed(row, table, above):
            return gap < (usual or size) + size
        ends_page = not above and index > len(self.rows) - 4
        if gap > ((1.6 if ends_page else 0.5) * size if usual is None else usual + 0.25 * size):
            return False
        in_column = keeps_line(row, columns) or (phrase.is_range and not above)
        if self._rules_above(join) and not (phrase.numeric and in_column):
            evenly = usual is None or gap > usual - 0.2 * size
            return above and evenly and not self._at_margin(row, table)
        if above and row.x0 > columns[0].x1:
            return True
        if above:
            middle = (columns[0].x0 + columns[-1].x1) / 2
            centred = abs(phrase.centre - middle) < size
            return (in_column or centred) and (
                usual is None or gap > usual - 0.2 * size or in_column
            )
        return in_column

    def _continues_text(self, index: int, above: bool, gap: float) -> bool:
        """The line is nearer to a line of prose on its far side than to the table."""
        far = index - 1 if above else index + 1
        if not 0 <= far < len(self.rows) or self.rows[far].is_row:
            return False
        row, other = self.rows[index], self.rows[far]
        long = other.phrases[0].is_caption or other.phrases[0].word_count > 7
        own = self.gaps[max(index, far)]
        return long and own < min(gap + 0.5, 0.5 * row.size) and other.x0 > row.x0 - FLUSH

    def _is_framed(self, row: Band, table: list[Band], above: bool) -> bool:
        """A rule or shading as wide as the table runs close along the line's far side."""
        reach = 1.1 * row.size
        low, high = (
            (row.top - reach, row.top + 2) if above else (row.bottom - 2, row.bottom + reach)
        )
        own = between(self.edges.horizontal, table[0].top - reach, table[-1].bottom + reach)
        x0, _, x1, _ = around(table)
        return any(
            abs(far.start - rule.start) < 1 and abs(far.end - rule.end) < 1 and far != rule
            for far in between(self.edges.horizontal, low, high)
            if far.start < min(x0, row.x0 - 0.4) + 0.1 and far.end > x1 - 1
            for rule in own
        )
