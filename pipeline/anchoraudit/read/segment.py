"""Tell tables from the captions, titles and notes that stand in the same rows and columns.

A row with several fields belongs to a table. What needs judgement is a row with one field, which
may be a caption or a sub-header, and an empty row, which may end a table or be a slip inside it.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import groupby, pairwise

from anchoraudit.model.grid import Place, TextLine
from anchoraudit.read.limits import Limits
from anchoraudit.read.rows import Line, Part, Table, check_size

_CAPTION = re.compile(
    r"(?:table|tab\.|tableau|tabelle|figure|fig\.|appendix|annex|step|checkpoint|design case)"
    r"\s*[A-Z]?\.?\d",
    re.IGNORECASE,
)
_NOTE = re.compile(r"[*#†‡¹²³⁴⁵]|(?:notes?|sources?)\b|\(?\d\)\s|- \w", re.IGNORECASE)
_NUMBER = r"[-+<>≤≥]?\s?\d[\d.,]*(?:[eE][-+]?\d+)?"
_FIGURE = re.compile(
    rf"(?-i:[A-Zn])?{_NUMBER}(?:\s?(?:to|[-–/])\s?{_NUMBER})?\s?[^\d\s]{{0,3}}", re.IGNORECASE
)
_UNIT = re.compile(r"[(\[][^\s()\[\]]{1,8}[)\]][ *#]{0,4}$")
_LONGEST_LABEL = 70
_HEADER_ROWS = 5


def segment(lines: Iterable[Line], limits: Limits) -> list[Part]:
    """Tables and lines of text, in reading order."""
    reader = _Segmenter(limits)
    for filled, run in groupby(_single_spaced(list(lines)), key=lambda line: bool(line.fields)):
        if not filled:
            reader.waiting.append(next(run))
            continue
        for index, side in enumerate(_side_by_side(list(run))):
            if index:
                reader.close()
            for line in side:
                reader.add(line)
    reader.close()
    return reader.parts


def _single_spaced(lines: list[Line]) -> list[Line]:
    """Without the empty row that some exports write after every row."""
    filled = [line.number for line in lines if line.fields]
    steps = [below - above for above, below in pairwise(filled)]
    touching = any(above.fields and below.fields for above, below in pairwise(lines))
    if touching or steps.count(2) < 3:
        return lines
    rows = set(filled)
    return [line for line in lines if not {line.number - 1, line.number + 1} <= rows]


class _Segmenter:
    """Holds back the rows that are not plainly a table's until the next such row decides them."""

    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.parts: list[Part] = []
        self.rows: list[Line] = []
        self.left = self.right = 0
        self.waiting: list[Line] = []

    def add(self, line: Line) -> None:
        if len(line.fields) < 2 or self._is_split_caption(line):
            self.waiting.append(line)
            return
        if self.rows and self._continues(line):
            joining = [waiting for waiting in self.waiting if waiting.fields]
            self.waiting = []
        else:
            self._end_table()
            joining = self._take_headings(line)
            self.close()
            self.left, self.right = line.left, line.right
        self.rows += [*joining, line]
        self.left, self.right = min(self.left, line.left), max(self.right, line.right)
        check_size(len(self.rows) * (self.right - self.left + 1), self.rows[0].number, self.limits)

    def close(self) -> None:
        self._end_table()
        self.parts += [
            TextLine(line.text, Place(line=line.number)) for line in self.waiting if line.fields
        ]
        self.waiting = []

    def _is_split_caption(self, line: Line) -> bool:
        """Such as "Table 2a" in one cell and its title in the next."""
        if len(line.fields) != 2 or line.in_table:
            return False
        label, rest = line.texts
        marked = _CAPTION.match(label) or _NOTE.match(label)
        return bool(marked) and len(label) <= 16 and len(rest.split()) > 2

    def _end_table(self) -> None:
        if not self.rows:
            return
        taken = 0
        for index, line in enumerate(self.waiting):
            if line.fields and not self._is_last_row(line, adjacent=index == taken):
                break
            if line.fields:
                taken = index + 1
        self.parts.append(Table(self.rows + [row for row in self.waiting[:taken] if row.fields]))
        self.rows, self.waiting = [], self.waiting[taken:]

    def _is_last_row(self, line: Line, adjacent: bool) -> bool:
        """A key with no values, or a lone value, at the foot of the table."""
        if _is_prose(line):
            return False
        if not adjacent:
            return line.left == self.left and _is_next_key(self.rows[-1].texts[0], line.text)
        inside = self.left < line.left <= self.right and len(line.text.split()) <= 3
        return bool(line.in_table) or _is_figure(line.text) or inside

    def _take_headings(self, first: Line) -> list[Line]:
        """The one-field rows directly above a table that are its header and not its title."""
        start = len(self.waiting)
        while start and self._is_heading(start - 1, first):
            start -= 1
        headings, self.waiting = self.waiting[start:], self.waiting[:start]
        return headings

    def _is_heading(self, index: int, first: Line) -> bool:
        line = self.waiting[index]
        if not line.fields or first.starts_table or _is_prose(line):
            return False
        if line.in_table is not None:
            return line.in_table
        if _UNIT.search(line.text) or line.left > first.left:
            return True
        # A short line under a caption that is set apart from it cannot be the title too.
        above = self.waiting[max(index - 2, 0) : index]
        captioned = len(above) == 2 and not above[1].fields and _CAPTION.match(above[0].text)
        return bool(captioned) and len(line.text.split()) <= 3

    def _continues(self, line: Line) -> bool:
        """Whether a row belongs to the open table, given what came between them."""
        between = [waiting for waiting in self.waiting if waiting.fields]
        if line.starts_table or self._repeats_header(line) or any(map(_is_prose, between)):
            return False
        labels = [row for row in between if not _is_figure(row.text)]
        unbroken = len(between) == len(self.waiting)
        if unbroken and all(label.in_table for label in labels):
            return True
        if not labels:
            return self._fits(line)
        if not self._has_values():
            indented = all(label.left > self.left for label in labels)
            return unbroken or indented or (len(labels) == 1 and self._is_keyed(line))
        if unbroken and all(label.left > self.left for label in labels):
            return True
        # What is left is a sub-header, which names the keys under it or heads a group of rows.
        touches = self.waiting[0] is labels[0] or self.waiting[-1] is labels[0]
        names_rows = self._is_keyed(line) or line.left > self.left or _has_unit(labels[0])
        is_title = len(labels[0].text.split()) > 4 and line.right != self.right
        inside = names_rows or (unbroken and not is_title)
        return len(labels) == 1 and touches and inside and self._fits(line)

    def _repeats_header(self, line: Line) -> bool:
        """The same header again, or one of the same shape for a sister table."""
        first = self.rows[0]
        if len(self.rows) <= 2 or _is_figure(line.texts[0]):
            return False
        sister = (
            line.fields.keys() == first.fields.keys()
            and any(mine == its for mine, its in zip(line.texts, first.texts, strict=True))
            and not any(map(_is_figure, line.texts + first.texts))
            and self._is_keyed(self.rows[-1])
            and _has_figures(self.rows[-1], self.left)
        )
        return sister or line.texts == first.texts

    def _is_keyed(self, line: Line) -> bool:
        return line.left == self.left and _is_figure(line.texts[0])

    def _has_values(self) -> bool:
        """False while the table is only a header of words."""
        long = len(self.rows) > _HEADER_ROWS
        return long or any(_has_figures(row, self.left) for row in self.rows)

    def _fits(self, line: Line) -> bool:
        """Whether a row reads as more of the open table and not as the header of another."""
        first, in_header = self.rows[0], len(self.rows) <= _HEADER_ROWS
        if line.left < self.left:
            return len(self.rows) == 1 and line.right == self.right
        if self._is_keyed(line):
            return line.right <= self.right or in_header
        if not self._has_values():
            # Empty fields in a header are merged cells, under which more header rows follow.
            width = self.right - self.left + 1
            merged = any(len(row.fields) < width for row in self.rows)
            second_row = len(self.rows) == 1 and line.left > self.left
            return merged or second_row or (line.right == self.right and line.left == self.left)
        if line.texts[0] == first.texts[0] or line.texts[1:] == first.texts[1:]:
            return False
        if line.right > self.right:
            return False
        if line.left > self.left:
            return _has_figures(line, self.left) and line.texts != first.texts[1:]
        if any(map(self._is_keyed, self.rows[-2:])):
            return False
        if _has_figures(line, self.left):
            return line.right >= self.rows[-1].right
        # Such as "Length (mm)" beside "Resistance (kN)", between a table's properties and its body.
        short = all(len(text) <= _LONGEST_LABEL for text in line.texts)
        return (
            short
            and _has_figures(first, self.left)
            and len(line.fields) == 2
            and line.right < self.right
            and _has_unit(line)
        )


def _side_by_side(run: list[Line]) -> Iterator[list[Line]]:
    """Split at an empty column after which a caption or the same corner label starts again."""
    first = run[0]
    starts = [
        column
        for column, field in first.fields.items()
        if column > first.left
        and column - 1 not in first.fields
        and (_CAPTION.match(field.text) or field.text == first.texts[0])
        and not _is_figure(field.text)
    ]
    used = {column for line in run for column in line.fields} if starts else set()
    edges = [column for column in starts if column - 1 not in used]
    if not edges or len(run) < 2:
        yield run
        return
    for left, right in zip([0, *edges], [*edges, max(used) + 1], strict=True):
        yield [
            Line(line.number, {c: f for c, f in line.fields.items() if left <= c < right})
            for line in run
        ]


def _is_prose(line: Line) -> bool:
    text = line.text
    if _CAPTION.match(text):
        return True
    if line.in_table:
        return False
    sentence = text.endswith((".", ":")) and len(text.split()) > 3
    return sentence or len(text) > _LONGEST_LABEL or bool(_NOTE.match(text))


def _is_figure(text: str) -> bool:
    """A number, a size such as N12, or a range, with at most a short unit or mark."""
    return len(text) < 30 and _FIGURE.fullmatch(text) is not None


def _is_next_key(last: str, text: str) -> bool:
    """Unlike a page number, the key of a last row with no values follows on from the others."""
    whole = all(key.isdecimal() and len(key) < 10 for key in (last, text))
    return whole and int(last) < int(text) <= 1.25 * int(last)


def _has_unit(line: Line) -> bool:
    return _UNIT.search(line.text) is not None


def _has_figures(line: Line, key_column: int) -> bool:
    return any(_is_figure(f.text) for column, f in line.fields.items() if column > key_column)
