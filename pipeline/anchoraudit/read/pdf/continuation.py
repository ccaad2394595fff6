"""A table that runs over a page keeps its columns, even those that are empty on the new page."""

from __future__ import annotations

from anchoraudit.read.pdf.columns import Column, find_columns
from anchoraudit.read.pdf.page import Page
from anchoraudit.read.pdf.phrases import Phrase, bands
from anchoraudit.read.pdf.plausible import is_furniture
from anchoraudit.read.pdf.regions import Band, columns_in
from anchoraudit.read.pdf.table import Table

_MOST_LINES_ABOVE = 5


class Carry:
    """The table that ended the page before, until this page's first table has been read."""

    def __init__(self, before: Table | None, page: Page) -> None:
        self.before, self.page = before, page
        self.rows = bands(before.phrases) if before else []
        self.known = find_columns(self.rows) if before and not before.ruled else []

    def close(self) -> None:
        self.before, self.known = None, []

    def ruled(self, table: Table) -> Table:
        """The grid with the earlier one's columns, if its own borders are some of those."""
        before = self.before
        if table.bottom < 0.12 * self.page.height and not any(p.numeric for p in table.pieces):
            return table
        self.close()
        if not before or not before.ruled or table.width >= before.width:
            return table
        places = [
            next((n for n, old in enumerate(before.bounds) if abs(old - x) < 1.5), -1)
            for x in table.bounds
        ]
        if -1 in places or not all(p.numeric for p in table.pieces if p.first):
            return table
        for piece in table.pieces:
            piece.first, piece.last = places[piece.first], places[piece.last + 1] - 1
        return Table(table.pieces, before.bounds, table.top, table.bottom, ruled=True)

    def regions(self, rows: list[Band], found: list[range]) -> list[range]:
        """With the lone numbers at the top of the page that stand in the earlier columns."""
        first = found[0].start if found else len(rows)
        for start, row in enumerate(rows[: min(first, _MOST_LINES_ABOVE)] if self.known else []):
            if self._is_lone_row(row):
                stop = next(
                    (n for n in range(start, first) if not self._is_lone_row(rows[n])), first
                )
                if found and stop == first and self._fits(rows[first].phrases):
                    return [range(start, found[0].stop), *found[1:]]
                return [range(start, stop), *found]
        return found

    def columns(self, rows: list[Band]) -> list[Column] | None:
        """The columns of both parts together, if these rows continue the earlier table."""
        phrases = [phrase for row in rows for phrase in row.phrases]
        if not self.known or not self._fits(phrases):
            return None
        if len(rows) == 1 and is_furniture(phrases, self.page) and not phrases[-1].numeric:
            return None
        joint = find_columns(self.rows + [row.phrases for row in rows])
        return joint if len(joint) <= max(len(self.known), len(columns_in(rows))) else None

    def _is_lone_row(self, row: Band) -> bool:
        in_margin = is_furniture(row.phrases, self.page)
        return not in_margin and row.phrases[-1].numeric and self._fits(row.phrases)

    def _fits(self, phrases: list[Phrase]) -> bool:
        flush = sum(any(column.flush(phrase) for column in self.known) for phrase in phrases)
        return flush >= 0.75 * len(phrases)
