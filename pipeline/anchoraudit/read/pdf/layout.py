"""A page's tables and lines of text, in reading order."""

from __future__ import annotations

from itertools import groupby, pairwise

from anchoraudit.read.pdf.aligned import aligned_table
from anchoraudit.read.pdf.budget import Budget
from anchoraudit.read.pdf.continuation import Carry
from anchoraudit.read.pdf.edges import Edges
from anchoraudit.read.pdf.flow import Item, split_flows
from anchoraudit.read.pdf.joining import build_phrases
from anchoraudit.read.pdf.notes import overprinted, without_captions
from anchoraudit.read.pdf.open_rows import find_meshes
from anchoraudit.read.pdf.page import Page
from anchoraudit.read.pdf.phrases import Phrase, bands, lines
from anchoraudit.read.pdf.plausible import is_furniture, is_grid_table, is_text_table
from anchoraudit.read.pdf.regions import Band, Finder, columns_in, to_bands
from anchoraudit.read.pdf.ruled import ruled_table
from anchoraudit.read.pdf.table import Table
from anchoraudit.read.pdf.typewriter import without_typed_lines

Line = list[Phrase]
Part = Table | Line


def lay_out(page: Page, before: Table | None, budget: Budget) -> list[Part]:
    """`before` is the table that ended the page before, which this page may continue."""
    page = without_typed_lines(page)
    edges = Edges(page, budget)
    phrases = build_phrases(page.words, edges)
    notes = overprinted(phrases, budget)
    aside = {id(phrase) for note in notes for phrase in note}
    aside |= {id(phrase) for phrase in phrases if phrase.words[0].angle % 90}
    items = _take_grids([p for p in phrases if id(p) not in aside], page, edges)
    turned = [i for i in items if isinstance(i, Phrase) and i.words[0].angle]
    upright = [i for i in items if isinstance(i, Table) or not i.words[0].angle]
    carry = Carry(before, page)
    parts = [
        part for flow in split_flows(upright, edges) for part in _read(flow, page, edges, carry)
    ]
    for note in notes:
        _insert_after_table(parts, note)
    return parts + [[phrase] for phrase in turned + [p for p in phrases if p.words[0].angle % 90]]


def _take_grids(phrases: list[Phrase], page: Page, edges: Edges) -> list[Item]:
    """The ruled tables, and the phrases outside them. An inner grid goes before its frame."""
    items: list[Item] = []
    for mesh in sorted(find_meshes(edges, phrases), key=lambda mesh: mesh.area):
        edges.budget.check_time()
        inside = [phrase for phrase in phrases if mesh.holds(phrase)]
        if mesh.width < 2 or not inside:
            continue
        edges.budget.check_cells(len(inside))
        table = ruled_table(mesh, inside, edges)
        if table and is_grid_table(table, page, [i for i in items if isinstance(i, Table)]):
            items += without_captions(table)
            phrases = [phrase for phrase in phrases if not mesh.holds(phrase)]
    return [*items, *phrases]


def _read(flow: list[Item], page: Page, edges: Edges, carry: Carry) -> list[Part]:
    parts: list[Part] = []
    ordered = [item for band in bands(flow) for item in band]
    for _, group in groupby(ordered, key=type):
        items = list(group)
        parts += [carry.ruled(item) for item in items if isinstance(item, Table)]
        parts += _read_text([i for i in items if isinstance(i, Phrase)], page, edges, carry)
    return parts


def _read_text(phrases: list[Phrase], page: Page, edges: Edges, carry: Carry) -> list[Part]:
    rows = to_bands(phrases)
    parts: list[Part] = []
    foot = rows.pop().phrases if _is_running(rows[::-1], page) else []
    if _is_running(rows, page):
        parts += lines(rows.pop(0).phrases)
    done = 0
    for region in carry.regions(rows, Finder(rows, edges).regions()):
        own = rows[region.start : region.stop]
        inside = [phrase for row in own for phrase in row.phrases]
        edges.budget.check_time()
        edges.budget.check_cells(len(inside))
        continued = carry.columns(own)
        table = aligned_table(inside, continued or columns_in(own), edges)
        if continued or is_text_table(table, page, edges):
            parts += lines(p for row in rows[done : region.start] for p in row.phrases)
            parts.append(table)
            done = region.stop
            carry.finish(table, continued)
    return parts + lines(phrase for row in rows[done:] for phrase in row.phrases) + lines(foot)


def _is_running(rows: list[Band], page: Page) -> bool:
    """Whether the first of the rows is a running head or foot, set apart in the margin."""
    if not rows or not is_furniture(rows[0].phrases, page):
        return False
    if sum(phrase.numeric for phrase in rows[0].phrases) > 1:
        return False
    gaps = [max(b.top - a.bottom, a.top - b.bottom) for a, b in pairwise(rows[:3])]
    return not gaps or gaps[0] > max(rows[0].size, 1.3 * min(gaps[1:], default=0))


def _insert_after_table(parts: list[Part], note: list[Phrase]) -> None:
    """After the table that it lies on, or else after the last thing above it."""
    first = note[0]
    above = [
        (
            isinstance(part, Table)
            and part.x0 < first.centre < part.x1
            and first.top < part.bottom,
            n,
        )
        for n, part in enumerate(parts, 1)
        if (part if isinstance(part, Table) else part[0]).top < first.bottom
    ]
    _, index = max(above, default=(False, 0))
    parts[index:index] = lines(note)
