"""Every table with its verdicts, and the derivation that the page shows for a chosen cell."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from markupsafe import Markup

from anchoraudit.model.cells import Cell, Condition, Table, Verdict
from anchoraudit.model.findings import Finding, Mark, worst_first
from anchoraudit.model.names import figure, like, phrase
from anchoraudit.model.quantities import QUANTITIES
from anchoraudit.model.results import Document, verdict_counts
from anchoraudit.report import wording
from anchoraudit.report.grids import Decoration, draw_grid, visible_cells
from anchoraudit.report.lookup import Lookup

_FIELDS = ("name", "verdict", "Printed", "Read as", "Expected", "Working", "Basis", "Why", "Place")
"""Those with a capital are shown under that label."""


class Footnote(NamedTuple):
    cell: Cell
    decoration: Decoration


class Redrawn(NamedTuple):
    element_id: str
    table: Table
    grid: Markup
    footnotes: list[Footnote]
    conditions: list[Condition]
    findings: tuple[Finding, ...]
    counts: dict[Verdict, int]


class RedrawnDocument(NamedTuple):
    document: Document
    tables: list[Redrawn]
    conditions: list[Condition]
    """Those that belong to no table."""


class Drawing:
    """Draws tables, and numbers each cell that can be chosen."""

    def __init__(self, lookup: Lookup) -> None:
        self._lookup = lookup
        self._texts: dict[str, int] = {"": 0}
        self._derivations: list[list[list[int]]] = []
        self._element_ids: dict[tuple[str, str], str] = {}

    def document(self, document: Document, prefix: str) -> RedrawnDocument:
        conditions: dict[tuple[str, str], list[Condition]] = {}
        for one in document.conditions:
            conditions.setdefault((one.product, one.table), []).append(one)
        tables = []
        for table in document.tables:
            own = conditions.pop((table.product, table.label), []) if table.kind else []
            tables.append(self._table(document.name, table, f"{prefix}-t{table.table_id}", own))
        return RedrawnDocument(document, tables, [c for rest in conditions.values() for c in rest])

    def element_id(self, mark: Mark) -> str:
        return self._element_ids.get((mark.document, mark.cell_id), "")

    def derivations(self) -> dict[str, object]:
        """For the page's script. A value is its fields, then the id and text of each finding."""
        return {
            "fields": _FIELDS,
            "meanings": wording.VERDICT_MEANINGS,
            "texts": list(map(wording.printable, self._texts)),
            "cells": self._derivations,
        }

    def _table(self, document: str, table: Table, name: str, own: list[Condition]) -> Redrawn:
        cells = self._lookup.cells(document, table)
        if table.kind:
            placed = self._lookup.by_position(document, table)
            decorations = {at: self._decoration(placed[at]) for at in sorted(placed)}
        else:
            decorations = {at: Decoration() for at, _ in visible_cells(table.grid)}
        notes = [Footnote(one, self._decoration([one])) for one in cells if one.position is None]
        findings = {f.finding_id: f for cell in cells for f, _ in self._lookup.marks(cell)}
        grid = draw_grid(table.grid, decorations, wording.table_name(table))
        return Redrawn(
            name, table, grid, notes, own, worst_first(findings.values()), verdict_counts(cells)
        )

    def _decoration(self, cells: Sequence[Cell]) -> Decoration:
        element_id = f"c{len(self._derivations)}"
        self._derivations.append([self._derivation(cell) for cell in cells])
        self._element_ids.update({(cell.document, cell.cell_id): element_id for cell in cells})
        classes = ["v", cells[0].verdict]
        classes += [cell.reading for cell in cells if cell.reading != "as_printed"]
        for found, _ in (pair for cell in cells for pair in self._lookup.marks(cell)):
            if found.kind == "limit":
                classes.append("limit")
            elif cells[0].verdict != "discrepant" and found.check != "reading.repaired":
                classes.append("noted")
        return Decoration(" ".join(dict.fromkeys(classes)), element_id)

    def _derivation(self, cell: Cell) -> list[int]:
        title = QUANTITIES[cell.quantity].title
        texts = [
            f"{title} ({phrase(cell.keys)})" if cell.keys else title,
            cell.verdict,
            wording.with_unit(cell) if cell.reading == "as_printed" else cell.printed or "nothing",
            _read_as(cell),
            "" if cell.expected is None else f"{figure(cell.expected)} {cell.unit}".strip(),
            cell.working,
            cell.clause,
            cell.reason,
            wording.where(cell.place),
        ]
        for found, mark in self._lookup.marks(cell):
            texts += [found.finding_id, f"{mark.severity.capitalize()}: {mark.message}"]
        return [self._texts.setdefault(text, len(self._texts)) for text in texts]


def _read_as(cell: Cell) -> str:
    if cell.reading == "as_printed":
        return cell.reading_note
    value = "" if cell.value is None else f"{like(cell, cell.value)}, "
    note = f" ({cell.reading_note})" if cell.reading_note else ""
    return f"{value}{cell.reading}{note}"
