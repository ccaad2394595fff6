"""Tables told from what only looks like one: charts, frames, lists and running heads."""

from __future__ import annotations

import re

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
    if rows == 1:
        return len(table.pieces) > 2 and (ruled > 0 or table.bottom > 0.8 * page.height)
    full = [line for line in lines(phrases) if len(line) > 1]
    if len(table.pieces) - rows < 2 and len(full) < 2:
        return False
    return _keeps_columns(table)


def is_furniture(phrases: list[Phrase], page: Page) -> bool:
    """A running head or foot."""
    top, bottom = min(p.top for p in phrases), max(p.bottom for p in phrases)
    margin = min(bottom, page.height - top) / page.height
    numbered = any(_PAGE_NUMBER.search(phrase.text) for phrase in phrases)
    return margin < 0.045 or (margin < 0.13 and numbered)


def _keeps_columns(table: Table) -> bool:
    """Most cells share a column with another: scattered labels do not."""
    counts = [0] * table.width
    for piece in table.pieces:
        counts[piece.first] += 1
    return sum(count > 1 for count in counts) >= 2 or table.width > 3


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
    """Curves or slanted lines cover much of it, or bars of many heights stand in it."""
    area = (table.x1 - table.x0) * (table.bottom - table.top)
    drawn = [
        (x1 - x0) * (bottom - top)
        for x0, top, x1, bottom in page.drawings
        if table.x0 - 5 < x0
        and x1 < table.x1 + 5
        and table.top - 5 < top
        and bottom < table.bottom + 5
    ]
    density = len(table.pieces) / (len(row_levels(table.pieces)) * table.width)
    return density < 0.6 and (sum(drawn) > 0.15 * area or len(drawn) > len(table.pieces))
