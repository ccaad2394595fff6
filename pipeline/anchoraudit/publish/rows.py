"""The contract's two files, cells.csv and findings.csv. Nothing heavy is imported here."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from anchoraudit.files import csv_text, write_text
from anchoraudit.model.cells import Cell, Keys
from anchoraudit.model.findings import Finding, Mark
from anchoraudit.model.grid import Place
from anchoraudit.model.names import figure
from anchoraudit.model.results import Audit

Value = str | float | int | bool | None
Row = Mapping[str, Value]

CELL_COLUMNS = (
    *("cell_id", "document", "product", "table", "quantity", "unit", "row_key", "column_key"),
    *("printed", "value", "reading", "verdict", "expected", "check", "reason"),
    *("page", "bbox", "line", "table_id", "kind", "case", "keys", "step"),
    *("clause", "working", "reading_note"),
)
FINDING_COLUMNS = (
    *("finding_id", "kind", "severity", "check", "clause", "message"),
    *("document", "product", "table", "cell_id", "page", "line", "printed", "expected"),
    *("bbox", "deviation", "summary", "decision", "decision_reason", "reviewer"),
)


def write_cells(audit: Audit, path: Path) -> None:
    """Write cells.csv: a row per value."""
    write_text(path, as_csv(CELL_COLUMNS, map(cell_row, sorted_cells(audit))))


def write_findings(audit: Audit, path: Path) -> None:
    """Write findings.csv: a row per affected cell, the worst finding first."""
    write_text(path, as_csv(FINDING_COLUMNS, finding_rows(audit)))


def as_csv(columns: Sequence[str], rows: Iterable[Row]) -> str:
    return csv_text([columns]) + csv_body(columns, rows)


def csv_body(columns: Sequence[str], rows: Iterable[Row]) -> str:
    return csv_text([row.get(name) for name in columns] for row in rows)


def sorted_cells(audit: Audit) -> list[Cell]:
    """By document, then as printed: table by table, row by row, and footnotes last."""
    return sorted(
        audit.cells,
        key=lambda cell: (
            (cell.document, cell.table_id, cell.position is None, cell.position or (), cell.cell_id)
        ),
    )


def cell_row(cell: Cell) -> Row:
    derived = {**place_row(cell.place), "keys": keys_text(cell.keys)}
    return {
        name: derived[name] if name in derived else getattr(cell, name) for name in CELL_COLUMNS
    }


def keys_text(keys: Keys) -> str:
    return "; ".join(f"{name}={figure(keys[name])}" for name in sorted(keys))


def place_row(place: Place) -> Row:
    box = " ".join(figure(edge, 1) for edge in place.bbox or ())
    return {"page": place.page, "bbox": box, "line": place.line}


def finding_rows(audit: Audit) -> list[Row]:
    return [_mark_row(found, mark) for found in audit.findings for mark in found.marks]


def _mark_row(found: Finding, mark: Mark) -> Row:
    decision = found.decision
    return {
        "finding_id": found.finding_id,
        "kind": found.kind,
        "severity": mark.severity,
        "check": found.check,
        "clause": found.clause,
        "message": found.message(mark),
        "document": mark.document,
        "product": mark.product,
        "table": mark.table,
        "cell_id": mark.cell_id,
        **place_row(mark.place),
        "printed": mark.printed,
        "expected": mark.expected,
        "deviation": mark.deviation,
        "summary": found.summary,
        "decision": decision.status if decision else "",
        "decision_reason": decision.reason if decision else "",
        "reviewer": decision.reviewer if decision else "",
    }
