"""Tables told from what only looks like one: charts, frames, lists and running heads."""

from __future__ import annotations

import re
from itertools import pairwise

from anchoraudit.read.pdf.columns import columns_of
from anchoraudit.read.pdf.edges import Edges, between
from anchoraudit.read.pdf.page import Page
from anchoraudit.read.pdf.phrases import Phrase, lines
from anchoraudit.read.pdf.table import Table, row_levels

_PAGE_NUMBER = re.compile(r"\b(page|seite|pagina|página) \d+|^\d+ ?(/|of) ?\d+$", re.IGNORECASE)


def is_grid_table(table: Table, page: Page, inner: list[Table]) -> bool:
    if any(_holds(table, other) for other in inner) or _is_chart(table, page):
        return False
    rows = len(row_levels(table.pieces))
    if len(table.pieces) == rows:
        return (
            all(piece.numeric for piece in table.pieces)
            and table.width > 2
            and _at_top(table, page)
        )
    tallest = max(len(piece.phrases) for piece in table.pieces)
    if tallest > 15 and len(table.pieces) < 12:
        return False
    if rows == 1:
        return tallest < 8
    return True


def is_text_table(table: Table, page: Page, edges: Edges) -> bool:
    if table.width < 2 or _is_chart(table, page):
        return False
    rows = len(row_levels(table.pieces))
    phrases = table.phrases
    size = phrases[0].size
    rules = between(edges.horizontal, table.top - size, table.bottom + size)
    ruled = sum(r.start < table.x0 + size and r.end > table.x1 - size for r in rules)
    if rows <= 2 and is_furniture(phrases, page) and ruled < 2:
        return False
    values = sum(piece.numeric for piece in table.pieces)
    if rows == 2 and values > 2 and _at_top(table, page):
        return True
    if rows == 1:
        return (
            ruled > 1
            or (ruled == 1 and _has_own_joints(table, edges))
            or (values > 1 and _at_top(table, page))
        )
    full = [line for line in lines(phrases) if len(line) > 1]
    if len(table.pieces) - rows < 2 and len(full) < 2:
        return False
    has_figures = any(c.isdigit() for p in phrases if p.word_count < 4 for c in p.text)
    if rows <= 3 and not ruled and not has_figures:
        return _is_flush(table)
    return _keeps_columns(table)


def may_be_header(table: Table, page: Page) -> bool:
    """Whether lines at the foot of a page could open a table that goes on overleaf."""
    if table.width < 2 or table.bottom < 0.8 * page.height or is_furniture(table.phrases, page):
        return False
    return sum(piece.numeric for piece in table.pieces) > 2 or _has_wide_gutters(table)


def _has_wide_gutters(table: Table) -> bool:
    pairs = [pair for line in lines(table.phrases) for pair in pairwise(line)]
    return (
        bool(pairs)
        and all(b.x0 - a.x1 > 0.5 * a.size for a, b in pairs)
        and table.bottom - table.top < 150
    )


def _has_own_joints(table: Table, edges: Edges) -> bool:
    size = table.phrases[0].size
    return len(edges.joints(table.top - size, table.bottom + size)) > table.width


def is_furniture(phrases: list[Phrase], page: Page) -> bool:
    """A running head or foot. Several bare numbers are a row, however near the edge."""
    if len(phrases) > 1 and all(phrase.numeric for phrase in phrases) and not is_numbered(phrases):
        return False
    top, bottom = min(p.top for p in phrases), max(p.bottom for p in phrases)
    margin = min(bottom, page.height - top) / page.height
    return margin < 0.045 or (margin < 0.13 and is_numbered(phrases))


def is_numbered(line: list[Phrase]) -> bool:
    """A short line that gives a page's number."""
    return len(line) < 5 and any(_PAGE_NUMBER.search(phrase.text) for phrase in line)


def _keeps_columns(table: Table) -> bool:
    """Most cells share a column with another: scattered labels do not."""
    counts = [0] * table.width
    for piece in table.pieces:
        counts[piece.first] += 1
    return sum(count > 1 for count in counts) >= 2 or table.width > 3


def _is_flush(table: Table) -> bool:
    columns = columns_of(table.phrases)
    return all(column.flush(phrase) for column in columns for phrase in column.members)


def _at_top(table: Table, page: Page) -> bool:
    return table.top < 0.2 * page.height


def _holds(outer: Table, inner: Table) -> bool:
    return (
        outer.x0 < inner.x0 + 1
        and inner.x1 < outer.x1 + 1
        and outer.top < inner.top + 1
        and inner.bottom < outer.bottom + 1
    )


def _is_chart(table: Table, page: Page) -> bool:
    """Curves or slanted lines cover much of it, and it is not a full block of numbers."""
    area = (table.x1 - table.x0) * (table.bottom - table.top)
    shares = [
        width * height / area
        for x0, top, x1, bottom in page.drawings
        if (width := min(x1, table.x1) - max(x0, table.x0)) > 0
        and (height := min(bottom, table.bottom) - max(top, table.top)) > 0
        and (x1 - x0) * (bottom - top) < 0.4 * page.width * page.height
    ]
    count = len(table.pieces)
    rows = len(row_levels(table.pieces))
    values = sum(piece.numeric and 0 < piece.first < table.width - 1 for piece in table.pieces)
    if not shares or values > 0.4 * count > 4:
        return False
    if count < 0.6 * rows * table.width or rows == 1:
        return sum(shares) > 0.15 or len(shares) > count
    return max(shares) > 0.4 and not any(p.numeric and p.first for p in table.pieces)
