"""What the text of two runs of rows says about whether they are one table."""

from __future__ import annotations

from itertools import pairwise

from anchoraudit.read.pdf.columns import Column
from anchoraudit.read.pdf.rows import Band, columns_in


def keeps_line(row: Band, columns: list[Column]) -> bool:
    """Every phrase is flush with one column and stays out of the next."""
    for phrase in row.phrases:
        under = [c for c in columns if c.x0 < phrase.x1 and phrase.x0 < c.x1]
        if len(under) != 1 or not under[0].flush(phrase):
            return False
    return True


def has_numbers(row: Band) -> bool:
    return any(phrase.numeric for phrase in row.phrases[1:])


def numbers_in(row: Band) -> list[str]:
    return [phrase.text for phrase in row.phrases if phrase.numeric]


def counts_up(row: Band) -> bool:
    """A label and then rising whole numbers, as in a header of sizes."""
    texts = [text.rstrip("*#").partition("/")[0] for text in numbers_in(row)]
    if (
        row.phrases[0].numeric
        or len(texts) < max(2, len(row.phrases) / 2)
        or not all(map(str.isdecimal, texts))
    ):
        return False
    return all(int(a) < int(b) for a, b in pairwise(texts))


def starts_anew(above: list[Band], below: list[Band]) -> bool:
    """The lower run opens with a header, after rows of numbers."""
    repeats = below[0].phrases[0].text == above[0].phrases[0].text and len(above) > 1
    sizes = (
        len(above) > 1 < len(below)
        and counts_up(below[0])
        and not any(map(counts_up, (above[-1], below[1])))
    )
    return (
        repeats
        or sizes
        or (has_numbers(above[-1]) and len(above) > 1 and not has_numbers(below[0]))
    )


def is_header_of(above: list[Band], below: list[Band]) -> bool:
    """The upper run's only numbers end it, and each number below stands under one of them."""
    keys = [Column.of([phrase]) for phrase in above[-1].phrases if phrase.numeric]
    values = [phrase for phrase in below[0].phrases[1:] if phrase.numeric]
    if len(keys) < 3 or not values or any(map(has_numbers, above[:-1])):
        return False
    return sum(not any(key.flush(value) for key in keys) for value in values) <= (len(values) > 1)


def has_subheader(above: list[Band], below: list[Band]) -> bool:
    """The lower run opens with a few words over numbers that keep the upper run's columns."""
    columns = columns_in(above[-12:])
    if 2 * len(below[0].phrases) > len(columns) or any(map(counts_up, below[:3])):
        return False
    numbers = [phrase for row in below[:12] for phrase in row.phrases[1:] if phrase.numeric]
    flush = sum(any(column.flush(phrase) for column in columns) for phrase in numbers)
    return flush >= 0.9 * len(numbers)


def share_columns(above: list[Band], below: list[Band]) -> bool:
    """The shorter run's phrases lie in the columns of the longer."""
    if below[0].phrases[0].text == above[0].phrases[0].text and len(above) > 1:
        return False
    short, long = sorted((above[-12:], below[:12]), key=len)
    columns = columns_in(long)
    phrases = [phrase for row in short for phrase in row.phrases]
    inside = sum(any(c.x0 < p.x1 and p.x0 < c.x1 for c in columns) for p in phrases)
    return inside >= 0.75 * len(phrases)
