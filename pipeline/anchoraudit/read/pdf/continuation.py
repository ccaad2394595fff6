"""A table that runs over a page keeps its columns, even those that are empty on the new page."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from msgspec.structs import replace

from anchoraudit.read.pdf.aligned import aligned_table
from anchoraudit.read.pdf.columns import Column, find_columns
from anchoraudit.read.pdf.flow import Item
from anchoraudit.read.pdf.kinship import counts_up, has_numbers, keeps_line
from anchoraudit.read.pdf.page import Page
from anchoraudit.read.pdf.phrases import Phrase, around, bands
from anchoraudit.read.pdf.plausible import is_furniture
from anchoraudit.read.pdf.rows import Band, columns_in, to_bands
from anchoraudit.read.pdf.table import Table

_MOST_LINES_ABOVE = 5
_WIDEST_SHIFT = 60.0
UNPLACED = "the table has no header here, and its columns do not line up with the page before"


def is_next_column(table: Table, flow: Sequence[Item], page: Page) -> bool:
    """Whether a table ends one column of the page, and the flow is the next."""
    x0, top, _, _ = around(flow)
    return table.bottom > 0.75 * page.height and top < 0.2 * page.height and x0 > table.x1 - 1


class Carry:
    """The table that ended the page or column before, until the next table has been read."""

    def __init__(self, before: Table | None, page: Page, items: Sequence[Item]) -> None:
        self.before, self.page = before, page
        self.texts = [item for item in items if isinstance(item, Phrase)]
        self.rows = bands(before.phrases) if before else []
        self.known = find_columns(self.rows) if before and not before.ruled else []
        self.shift = 0.0
        """How far the earlier part was moved to line up with this one."""

    def close(self) -> None:
        self.before, self.known = None, []

    def ruled(self, table: Table) -> Table:
        """Gives the two parts of a grid the same columns, where one lacks some of the other's."""
        before, height = self.before, self.page.height
        if table.bottom < 0.08 * height and not any(piece.numeric for piece in table.pieces):
            return table
        self.close()
        if before and before.ruled and before.width != table.width:
            narrow, wide = sorted((before, table), key=lambda part: part.width)
            at_break = before.bottom > 0.75 * height and table.top < 0.16 * height
            if at_break or all(piece.numeric for piece in table.pieces):
                _take_bounds(narrow, wide.bounds)
        return table

    def regions(self, rows: list[Band], found: list[range]) -> list[range]:
        """With the lone numbers at the top of the page that stand in the earlier columns."""
        first = found[0].start if found else len(rows)
        if any(
            row.phrases[0].is_caption and not says_continued(row.phrases) for row in rows[:first]
        ):
            self.close()
        if self.known and found:
            self._follow_margin(rows[first : found[0].stop], min(row.x0 for row in rows))
        if self.known and 0 < first <= 2 and found and self._are_labels(rows, first):
            return [range(found[0].stop), *found[1:]]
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
        if not self.before or not self.known:
            return None
        own = columns_in(rows)
        if self._starts_anew(rows[0], len(own)):
            return None
        at_break = (
            self.before.bottom > 0.75 * self.page.height and rows[0].top < 0.16 * self.page.height
        )
        earlier = [phrase for row in self.rows for phrase in row]
        if not (_fit(phrases, self.known) or (at_break and _fit(earlier, own, 0.4))):
            return None
        if len(rows) == 1 and is_furniture(phrases, self.page):
            return None
        joint = find_columns(self.rows + [row.phrases for row in rows])
        return joint if len(joint) <= max(len(self.known), len(own)) else None

    def _follow_margin(self, rows: list[Band], margin: float) -> None:
        """Facing pages and a page's columns have different margins. Move by a shift that fits."""
        phrases = [phrase for row in rows for phrase in row.phrases]
        key = min(phrases, key=lambda phrase: phrase.x0)
        x0, _, x1, _ = around(phrases)
        elsewhere = x0 > self.known[-1].x1 or x1 < self.known[0].x0
        if not (elsewhere or rows[0].phrases[0].numeric) or self._fits(phrases):
            return
        shifts = [
            shift
            for column in self.known[:2]
            for shift in (key.x0 - column.left, key.centre - column.centre, key.x1 - column.right)
            if (elsewhere or abs(shift) < _WIDEST_SHIFT)
            and _fit(_moved(phrases, -shift), self.known, 0.95)
        ]
        if elsewhere and self.before:
            by_margin = margin - self.before.margin
            earlier = _moved(self.before.phrases, by_margin)
            if any(abs(s - by_margin) < 1 for s in shifts) or _fit(earlier, columns_in(rows), 0.4):
                shifts = [by_margin]
        if shifts and max(shifts) - min(shifts) < key.size:
            self.shift = shifts[0]
            self.rows = [_moved(row, self.shift) for row in self.rows]
            self.known = find_columns(self.rows)

    def finish(self, table: Table, columns: list[Column] | None) -> None:
        """The page's first table has been read, with the joint `columns` or without."""
        if columns:
            self._rebuild(table, len(columns))
        elif self.before and table.width < self.before.width:
            top = min(piece.top for piece in table.pieces)
            if all(piece.numeric for piece in table.pieces if piece.top < top + 2):
                for piece in table.pieces:
                    piece.doubt = UNPLACED if piece.first else piece.doubt
        self.close()

    def _rebuild(self, table: Table, width: int) -> None:
        """A header that ended the page before may have had too few cells to show the columns."""
        before = self.before
        if before and before.edges and max(width, table.width) > before.width:
            rows = bands(before.phrases) + bands(_moved(table.phrases, -self.shift))
            again = aligned_table(before.phrases, find_columns(rows), before.edges)
            before.pieces, before.bounds = again.pieces, again.bounds

    def _starts_anew(self, row: Band, width: int) -> bool:
        """The row is a header of its own, or a label that follows text and has few columns."""
        if row.phrases[0].numeric:
            return False
        if counts_up(row) and width > len(self.known) and self._has_records():
            return True
        texts = {phrase.text for band in self.rows[:4] for phrase in band}
        if len(row.phrases) > 1 and not any(phrase.numeric for phrase in row.phrases):
            repeated = all(phrase.text in texts for phrase in row.phrases)
            if repeated or any(phrase.numeric for phrase in self.rows[-1]):
                return not repeated
        return self._follows_text(row) and width < 0.7 * len(self.known)

    def _has_records(self) -> bool:
        """The earlier part has rows of values and none of sizes, so sizes cannot go on with it."""
        rows = to_bands([phrase for row in self.rows for phrase in row])
        return any(map(has_numbers, rows)) and not any(map(counts_up, rows))

    def _follows_text(self, row: Band) -> bool:
        return any(p.bottom < row.top and p.x0 < row.x1 and row.x0 < p.x1 + 99 for p in self.texts)

    def _are_labels(self, rows: list[Band], first: int) -> bool:
        """The lines that open the page are set as rows, above rows that go on with the table."""
        key, last = rows[first].phrases[0], self.rows[-1][0]
        return (
            (key.numeric or not any(phrase.numeric for phrase in self.rows[-1]))
            and not self._follows_text(rows[0])
            and self._fits(rows[first].phrases)
            and all(
                abs(row.size - last.size) < 0.2
                and below.top - row.bottom < 1.3 * row.size
                and row.x0 > self.known[0].x0 - row.size
                and row.phrases[0].word_count < 8
                for row, below in pairwise(rows[: first + 1])
            )
        )

    def _is_lone_row(self, row: Band) -> bool:
        in_margin = is_furniture(row.phrases, self.page)
        is_label = (
            len(self.rows) < 6 and row.x1 < self.known[-1].x0 and row.phrases[0].word_count < 6
        )
        is_record = has_numbers(row) and len(row.phrases) == len(self.known)
        is_record = is_record and keeps_line(row, self.known)
        is_cell = (
            row.phrases[-1].numeric
            or is_record
            or (is_label and not row.phrases[0].is_caption and not self._follows_text(row))
        )
        is_sentence = len(row.phrases) == 1 and row.phrases[0].is_range and self._follows_text(row)
        return not in_margin and not is_sentence and is_cell and self._fits(row.phrases)

    def _fits(self, phrases: list[Phrase]) -> bool:
        return _fit(phrases, self.known)


def says_continued(line: list[Phrase]) -> bool:
    return any("cont" in phrase.text.lower() for phrase in line)


def _moved(phrases: list[Phrase], shift: float) -> list[Phrase]:
    return [
        Phrase([replace(w, x0=w.x0 + shift, x1=w.x1 + shift) for w in phrase.words], phrase.order)
        for phrase in phrases
    ]


def _fit(phrases: list[Phrase], columns: list[Column], share: float = 0.7) -> bool:
    phrases = [phrase for phrase in phrases if phrase.numeric] or phrases
    flush = sum(any(column.flush(phrase) for column in columns) for phrase in phrases)
    return flush >= share * len(phrases)


def _take_bounds(table: Table, bounds: list[float]) -> None:
    """Put the cells in finer columns, if the table's own borders are among theirs."""
    places = [next((n for n, b in enumerate(bounds) if abs(b - x) < 1.5), -1) for x in table.bounds]
    if -1 not in places:
        for piece in table.pieces:
            piece.first, piece.last = places[piece.first], places[piece.last + 1] - 1
        table.bounds = bounds
