"""A diff's page: the changes, and each table beside its counterpart with the changes marked."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from markupsafe import Markup
from msgspec.structs import replace

from anchoraudit.editions.records import Change, Diff, Edition, TableMatch
from anchoraudit.model.cells import Cell, Table
from anchoraudit.model.grid import Grid
from anchoraudit.model.names import products_of
from anchoraudit.report import diff_wording as words
from anchoraudit.report.grids import Decoration, draw_grid
from anchoraudit.report.page import render_page


class _Side(NamedTuple):
    table: Table
    grid: Markup
    footnotes: list[tuple[Cell, Decoration]]


class _Spread(NamedTuple):
    """Two tables side by side."""

    anchor: str
    match: TableMatch
    old: _Side | None
    new: _Side | None
    changes: list[Change]


class _Part(NamedTuple):
    """One pair of editions."""

    diff: Diff
    spreads: list[_Spread]
    same: list[Table]

    def anchor(self, change: Change) -> str:
        """Where on the page a change can be seen, if anywhere."""
        return next(
            (one.anchor for one in self.spreads if _shows(self.diff, one.match, change)), ""
        )


def diff_page(diffs: Sequence[Diff], fail_on_missing: bool) -> str:
    return render_page(
        "diff.html",
        parts=[_part(diff, number) for number, diff in enumerate(diffs, 1)],
        verdict=words.verdict(diffs, fail_on_missing),
        failed=bool(words.failures(diffs, fail_on_missing)),
        words=words,
    )


def _part(diff: Diff, number: int) -> _Part:
    before, after = _marks(diff, old=True), _marks(diff, old=False)
    gaps = {gap.new_cell.table_id for gap in diff.gaps if gap.new_cell}
    spreads, same = [], []
    for index, match in enumerate(diff.tables, 1):
        changes = [change for change in diff.changes if _shows(diff, match, change)]
        if (
            match.old is not None
            and match.new is not None
            and not changes
            and match.new not in gaps
        ):
            same.append(diff.new.tables[match.new])
            continue
        old, new = _side(diff.old, match.old, before), _side(diff.new, match.new, after)
        spreads.append(_Spread(f"table-{number}-{index}", match, old, new, changes))
    return _Part(diff, spreads, same)


def _shows(diff: Diff, match: TableMatch, change: Change) -> bool:
    if change.new_cell:
        return change.new_cell.table_id == match.new
    if change.old_cell:
        return change.old_cell.table_id == match.old
    edition, table_id = (
        (diff.old, match.old) if change.change == "removed" else (diff.new, match.new)
    )
    if table_id is None:
        return False
    table = edition.tables[table_id]
    return table.label == change.table and all(
        one in products_of(table.product) for one in products_of(change.product)
    )


def _marks(diff: Diff, old: bool) -> dict[str, Decoration]:
    """By cell id. Changes come worst first, and the worst marks a cell that has several."""
    marks: dict[str, Decoration] = {}
    for change in diff.changes:
        if cell := change.old_cell if old else change.new_cell:
            text = f"{change.description}: {change.old or 'none'} → {change.new or 'none'}"
            mark = Decoration(f"{change.change} {change.direction}", title=text)
            marks.setdefault(cell.cell_id, mark)
    for gap in diff.gaps:
        if cell := gap.old_cell if old else gap.new_cell:
            marks.setdefault(cell.cell_id, Decoration("gap", title=f"Not comparable: {gap.reason}"))
    return marks


def _side(edition: Edition, table_id: int | None, marks: dict[str, Decoration]) -> _Side | None:
    if table_id is None:
        return None
    table = edition.tables[table_id]
    cells = [
        (cell, marks.get(cell.cell_id, Decoration()))
        for cell in edition.cells
        if cell.table_id == table_id
    ]
    decorations = {
        cell.position: _with_reading(mark, cell) for cell, mark in cells if cell.position
    }
    footnotes = [(cell, mark) for cell, mark in cells if not cell.position]
    return _Side(table, draw_grid(_as_compared(table.grid), decorations, table.label), footnotes)


def _as_compared(grid: Grid) -> Grid:
    """With each repair in the place of its token, so that damage does not look like change."""
    rows = tuple(
        tuple(cell and replace(cell, text=cell.best_text) for cell in row) for row in grid.rows
    )
    return replace(grid, rows=rows)


def _with_reading(mark: Decoration, cell: Cell) -> Decoration:
    if cell.reading in ("as_printed", "unreadable"):
        return mark
    reading = f'{cell.reading.capitalize()}; read as "{cell.printed}".'
    return Decoration(f"{mark.classes} repaired".strip(), title=f"{reading} {mark.title}".strip())
