"""From a mark to its cell and table, and from a cell to its findings."""

from __future__ import annotations

from collections import defaultdict

from anchoraudit.model.cells import Cell, Table
from anchoraudit.model.findings import Finding, Mark
from anchoraudit.model.results import Audit

_DOUBT = ("discrepant", "unchecked", "consistent", "recomputed")


class Lookup:
    def __init__(self, audit: Audit) -> None:
        self.documents = {document.name: document for document in audit.documents}
        self._cells = {(cell.document, cell.cell_id): cell for cell in audit.cells}
        self._in_table: defaultdict[tuple[str, int], list[Cell]] = defaultdict(list)
        for cell in audit.cells:
            self._in_table[cell.document, cell.table_id].append(cell)
        self._marks: defaultdict[tuple[str, str], list[tuple[Finding, Mark]]] = defaultdict(list)
        for found in audit.findings:
            for mark in found.marks:
                self._marks[mark.document, mark.cell_id].append((found, mark))

    def cell(self, mark: Mark) -> Cell | None:
        return self._cells.get((mark.document, mark.cell_id))

    def table(self, cell: Cell) -> Table:
        return self.documents[cell.document].tables[cell.table_id]

    def cells(self, document: str, table: Table) -> list[Cell]:
        return self._in_table.get((document, table.table_id), [])

    def marks(self, cell: Cell) -> list[tuple[Finding, Mark]]:
        """The findings on a cell, worst first, each with its mark there."""
        return self._marks.get((cell.document, cell.cell_id), [])

    def breaks_limit(self, cell: Cell) -> bool:
        return any(found.kind == "limit" for found, _ in self.marks(cell))

    def by_position(self, document: str, table: Table) -> dict[tuple[int, int], list[Cell]]:
        """The values in each cell of a table's grid, the one in most doubt first."""
        placed: defaultdict[tuple[int, int], list[Cell]] = defaultdict(list)
        for cell in self.cells(document, table):
            if cell.position:
                placed[cell.position].append(cell)
        for cells in placed.values():
            cells.sort(key=lambda cell: _DOUBT.index(cell.verdict))
        return placed
