"""The lines of a flow, grouped into what may be the rows of a table."""

from __future__ import annotations

import re
from dataclasses import dataclass
from itertools import pairwise

from anchoraudit.read.pdf.columns import Column, find_columns
from anchoraudit.read.pdf.phrases import Phrase, around, bands

_MARKER = re.compile(r"[^\w\s]{1,3}|o|\(?(\d{1,2}|[a-zA-Z]|[ivx]+)[.)]|(\d+\.)+\d*|[⁰¹²³⁴-⁹⁽⁾]+")


@dataclass(slots=True, eq=False)
class Band:
    """Phrases whose heights overlap, from left to right."""

    phrases: list[Phrase]
    x0: float
    top: float
    x1: float
    bottom: float

    @property
    def size(self) -> float:
        return self.phrases[0].size

    @property
    def is_row(self) -> bool:
        """It has cells side by side, and is not an item of a list or a spaced-out sentence."""
        first, *rest = self.phrases
        pairs = [(a, b) for a, b in pairwise(self.phrases) if b.x0 > a.x1]
        if not pairs or first.is_caption:
            return False
        if len(rest) == 1 and not rest[0].numeric:
            is_key = first.numeric and rest[0].word_count < 3
            footnote = first.text.isdigit() and rest[0].word_count > 7
            if (_MARKER.fullmatch(first.text) and not is_key) or footnote or first.is_note:
                return False
        if any(b.x0 - a.x1 > 2 * self.size for a, b in pairs) or 2 * sum(
            p.numeric for p in rest
        ) > len(rest):
            return True
        long = sum(phrase.word_count for phrase in self.phrases) > 7
        return not all(
            a.words[-1].spaced or (long and (a.text[-1] in ".,;:" or re.match("[a-z]{2}", b.text)))
            for a, b in pairs
        )


def to_bands(phrases: list[Phrase]) -> list[Band]:
    """The lines of a row of wrapped cells are one band, where the order of drawing shows it."""
    rows: list[list[Phrase]] = []
    for band in bands(phrases):
        if rows and _is_drawn_into(rows[-1], band):
            band = rows.pop() + band
            while rows and _opens_cell(rows[-1], band):
                band = rows.pop() + band
        while depth := _drawn_back(rows, band):
            band = [phrase for _ in range(depth) for phrase in rows.pop()] + band
        rows.append(band)
    return [Band(sorted(row, key=lambda p: (p.x0, p.top)), *around(row)) for row in rows]


def _drawn_back(rows: list[list[Phrase]], band: list[Phrase]) -> int:
    """How many rows up the next cell on the right starts, where a header spans several tiers."""
    ends = {phrase.order + 1: phrase for phrase in band if not phrase.numeric}
    for depth, row in enumerate(reversed(rows[-6:]) if ends else [], 1):
        for phrase in row:
            end = ends.get(phrase.order)
            if end and phrase.x0 > end.x1 and end.top - phrase.top < 6 * end.size:
                return 0 if phrase.numeric or phrase.is_caption else depth
    return 0


def _wraps_to(upper: Phrase, lower: Phrase) -> bool:
    return (
        lower.order == upper.order + 1
        and not (upper.numeric and lower.numeric)
        and upper.x0 < lower.x1
        and lower.x0 < upper.x1
        and -0.3 < (lower.top - upper.bottom) / upper.size < 0.7
    )


def _is_drawn_into(row: list[Phrase], band: list[Phrase]) -> bool:
    """The band goes on with a cell of the row, whose neighbours lie higher than it."""
    drawn = {phrase.order: phrase for phrase in row}
    for lower in band:
        upper = drawn.get(lower.order - 1)
        if upper and _wraps_to(upper, lower):
            if any(p.order > lower.order and p.x0 > lower.x1 for p in row):
                return True
            if (
                not upper.numeric
                and any(p.x1 < upper.x0 for p in row)
                and all(p.x0 > upper.x0 - 30 for p in band)
            ):
                return True
    return False


def _opens_cell(band: list[Phrase], row: list[Phrase]) -> bool:
    """The band holds the first lines of cells that go on in the row, at the same line spacing."""
    drawn = {phrase.order: phrase for phrase in row}
    for upper in band:
        lower, third = drawn.get(upper.order + 1), drawn.get(upper.order + 2)
        if not (lower and third and _wraps_to(upper, lower) and _wraps_to(lower, third)):
            return False
        uneven = (lower.top - upper.top) - (third.top - lower.top) > 0.25 * upper.size
        if uneven or any(
            p.order > third.order and p.x0 < upper.x1 and p.x0 > third.x1 for p in row
        ):
            return False
    return True


def columns_in(rows: list[Band]) -> list[Column]:
    return find_columns([row.phrases for row in rows])
