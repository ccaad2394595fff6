"""A page's tables and lines of text, in reading order."""

from __future__ import annotations

from itertools import groupby

from anchoraudit.read.pdf.aligned import aligned_table
from anchoraudit.read.pdf.budget import Budget
from anchoraudit.read.pdf.continuation import Carry, is_next_column, says_continued
from anchoraudit.read.pdf.edges import Edges
from anchoraudit.read.pdf.flow import Item, split_flows
from anchoraudit.read.pdf.joining import build_phrases
from anchoraudit.read.pdf.margins import head_and_foot
from anchoraudit.read.pdf.notes import overprinted, without_captions
from anchoraudit.read.pdf.open_rows import find_meshes
from anchoraudit.read.pdf.page import Page
from anchoraudit.read.pdf.phrases import Phrase, bands, lines
from anchoraudit.read.pdf.plausible import is_grid_table, is_text_table, may_be_header
from anchoraudit.read.pdf.regions import Finder
from anchoraudit.read.pdf.rows import columns_in, to_bands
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
    head, foot = head_and_foot(phrases, page, edges)
    notes = overprinted(phrases, budget)
    aside = {id(phrase) for group in (head, foot, *notes) for phrase in group}
    aside |= {id(phrase) for phrase in phrases if phrase.words[0].angle % 90}
    items = _take_grids([p for p in phrases if id(p) not in aside], page, edges)
    turned = [i for i in items if isinstance(i, Phrase) and i.words[0].angle]
    upright = [i for i in items if isinstance(i, Table) or not i.words[0].angle]
    parts: list[Part] = []
    carry = Carry(before, page, upright)
    for flow in split_flows(upright, edges):
        last = parts[-1] if parts else None
        if isinstance(last, Table) and is_next_column(last, flow, page):
            carry, last.tentative = Carry(last, page, flow), False
        parts += _read(flow, page, edges, carry)
    for note in notes:
        _insert_after_table(parts, note)
    turned += [phrase for phrase in phrases if phrase.words[0].angle % 90]
    return [*lines(head), *parts, *lines(foot), *([phrase] for phrase in turned)]


def open_table(parts: list[Part]) -> Table | None:
    """The table that the next page may continue: the last, unless another's caption follows it."""
    for part in reversed(parts):
        if isinstance(part, Table):
            return part
        if part[0].is_caption and not says_continued(part):
            break
    return None


def settled(parts: list[Part], overleaf: list[Part], height: float) -> list[Part]:
    """Tentative tables go back to being lines of text, unless the next page opens with a table."""
    if any(isinstance(part, Table) and part.top < 0.2 * height for part in overleaf):
        return parts
    return [
        line
        for part in parts
        for line in (lines(part.phrases) if isinstance(part, Table) and part.tentative else [part])
    ]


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
    done = 0
    for region in carry.regions(rows, Finder(rows, edges).regions()):
        own = rows[region.start : region.stop]
        inside = [phrase for row in own for phrase in row.phrases]
        edges.budget.check_time()
        edges.budget.check_cells(len(inside))
        continued = carry.columns(own)
        table = aligned_table(inside, continued or columns_in(own), edges)
        table.tentative = not (continued or is_text_table(table, page, edges))
        if not table.tentative or (region.stop > len(rows) - 3 and may_be_header(table, page)):
            parts += lines(p for row in rows[done : region.start] for p in row.phrases)
            table.margin = min(row.x0 for row in rows)
            parts.append(table)
            done = region.stop
            carry.finish(table, continued)
    return parts + lines(phrase for row in rows[done:] for phrase in row.phrases)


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
