"""Two copies of one publication as one document, with a finding wherever they disagree."""

from __future__ import annotations

from collections import Counter, defaultdict

from msgspec.structs import replace

from anchoraudit.model.cells import Cell, Table
from anchoraudit.model.findings import Finding, Mark, finding, mark
from anchoraudit.model.names import describe, heading, product_slug
from anchoraudit.model.results import Document
from anchoraudit.model.source import ORIGIN_NAMES, Copy

DISAGREEMENT = "copies.disagree"
_ALIKE = 0.6

Meaning = tuple[str, ...]
Body = dict[Meaning, Cell]


def reconcile(record: Document, other: Document, copy: Copy) -> Document:
    """The copy of record, with the tables and footnotes that only the other copy has."""
    ours, theirs = _bodies(record), _bodies(other)
    pairs = _pair(record, other, ours, theirs)
    found = [
        conflict
        for their_id, our_id in pairs.items()
        if (conflict := _compare(record.tables[our_id], ours[our_id], theirs[their_id], copy))
    ]
    merged = _adopt(record, other, [i for i in theirs if i not in pairs])
    return replace(
        merged,
        findings=(*merged.findings, *found),
        corroborated=(*record.corroborated, copy.origin) if pairs else record.corroborated,
    )


def _bodies(document: Document) -> dict[int, Body]:
    """Each table's cells by their meaning within it."""
    bodies: defaultdict[int, Body] = defaultdict(dict)
    seen: Counter[tuple[int, Meaning]] = Counter()
    for cell in document.cells:
        if cell.position is not None:
            meaning: Meaning = (cell.quantity, cell.row_key, cell.column_key)
            seen[cell.table_id, meaning] += 1
            bodies[cell.table_id][(*meaning, str(seen[cell.table_id, meaning]))] = cell
    footnotes = {(cell.cell_id,): cell for cell in document.cells if cell.position is None}
    for meaning, cell in footnotes.items():
        if cell.table_id in bodies:
            bodies[cell.table_id][meaning] = cell
    return bodies


def _pair(
    record: Document, other: Document, ours: dict[int, Body], theirs: dict[int, Body]
) -> dict[int, int]:
    """Our table for each of theirs: by product and kind, or else by holding the same values."""

    def identity(table: Table) -> tuple[str, str, str]:
        return product_slug(table.product), table.kind, table.case

    def likeness(their_id: int, our_id: int) -> float:
        one, two = theirs[their_id], ours[our_id]
        same = sum(key in two and two[key].value == cell.value for key, cell in one.items())
        return same / min(len(one), len(two))

    pairs: dict[int, int] = {}
    for by_name in (True, False):
        for their_id in (i for i in theirs if i not in pairs):
            table = other.tables[their_id]
            taken = set(pairs.values())
            free = [i for i in ours if i not in taken and record.tables[i].kind == table.kind]
            if by_name:
                free = [i for i in free if identity(record.tables[i]) == identity(table)]
            else:
                free = [i for i in free if likeness(their_id, i) >= _ALIKE]
            if free:
                pairs[their_id] = max(free, key=lambda i: likeness(their_id, i))
    return pairs


def _compare(table: Table, ours: Body, theirs: Body, copy: Copy) -> Finding | None:
    here = f"{ORIGIN_NAMES[table.copy.origin]} ({table.copy.file})"
    there = f"{ORIGIN_NAMES[copy.origin]} ({copy.file})"
    their_footnotes = {cell.cell_id for cell in theirs.values() if cell.position is None}
    marks: list[Mark] = []
    for key, cell in ours.items():
        twin = theirs.get(key)
        if twin is None and (cell.position is not None or their_footnotes):
            marks.append(mark(cell, f"{describe(cell)}: {there} lacks this value."))
        elif twin and twin.value != cell.value:
            text = f'{describe(cell)}: "{cell.printed}" in {here}, "{twin.printed}" in {there}.'
            if table.copy.origin == "publisher":
                text += " The publisher's copy does not confirm the other, and is the one checked."
            marks.append(mark(cell, text, twin.value, "notice"))
    for key, cell in theirs.items():
        if key not in ours and cell.position is not None:
            text = f'{describe(cell)}: {there} has "{cell.printed}", which {here} lacks.'
            marks.append(replace(mark(cell, text), cell_id="", place=table.grid.place))
    summary = f"{heading(table.product, table.label)}: {here} and {there} disagree."
    return finding("conflict", f"{DISAGREEMENT}.{copy.origin}", marks, summary) if marks else None


def _adopt(record: Document, other: Document, table_ids: list[int]) -> Document:
    numbers = {old: len(record.tables) + order for order, old in enumerate(table_ids)}
    known = {cell.cell_id for cell in record.cells}
    cells = [
        replace(cell, table_id=numbers[cell.table_id])
        for cell in other.cells
        if cell.table_id in numbers and cell.cell_id not in known
    ]
    adopted = {cell.cell_id for cell in cells}
    findings = [one for one in other.findings if all(m.cell_id in adopted for m in one.marks)]
    gaps = [one for one in other.findings if one.check == "reading.page"]
    said = {(product_slug(one.product), one.topic) for one in record.conditions}
    conditions = [c for c in other.conditions if (product_slug(c.product), c.topic) not in said]
    return replace(
        record,
        tables=(*record.tables, *(replace(other.tables[i], table_id=numbers[i]) for i in numbers)),
        cells=(*record.cells, *cells),
        conditions=(*record.conditions, *conditions),
        findings=(*record.findings, *findings, *gaps),
    )
