"""Corrections of misread cells. The token as read stays, beside the reviewer's value."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from anchoraudit.model.cells import Cell, Table
from anchoraudit.model.findings import Decision, Finding, Mark, finding, mark
from anchoraudit.model.grid import GridCell, Repair
from anchoraudit.model.names import describe, figure
from anchoraudit.model.results import Audit, Document
from anchoraudit.model.triage import Correction
from anchoraudit.triage.entries import stale_notice, token

CORRECTED = "triage.corrected"


def corrected(document: Document) -> tuple[Document, list[Finding]]:
    """The document with its corrections made, and a notice for each that is stale."""
    cells = {cell.cell_id: cell for cell in document.cells}
    tables, notices = list(document.tables), []
    for cell_id, entry in _latest(document).items():
        lead = f'The correction to {figure(entry.value, 8)} ("{entry.reason}")'
        if (cell := cells.get(cell_id)) is None:
            message = f"{lead} is stale: there is no cell {cell_id} now. Remove its entry."
            notices.append(stale_notice(Mark(document=document.name, message=message), cell_id))
        elif token(cell.printed) != token(entry.printed):
            message = (
                f'{lead} has lapsed: it was made on "{figure(entry.printed, 8)}", and '
                f'{describe(cell)} now reads "{cell.printed}". Remove its entry, or correct again.'
            )
            notices.append(stale_notice(mark(cell, message), cell_id))
        else:
            note = f"by {entry.reviewer or 'a reviewer'}: {entry.reason}"
            cells[cell_id] = replace(
                cell, value=entry.value, reading="corrected", reading_note=note
            )
            tables[cell.table_id] = _noted(tables[cell.table_id], cells[cell_id])
    return replace(document, cells=tuple(cells.values()), tables=tuple(tables)), notices


def _noted(table: Table, cell: Cell) -> Table:
    """The table with a corrected value beside the token as read, where reports draw it."""
    if cell.position is None:
        return table
    row, column = cell.position
    rows = [list(one) for one in table.grid.rows]
    repair = Repair(figure(cell.value or 0.0, 8), f"corrected {cell.reading_note}")
    rows[row][column] = replace(rows[row][column] or GridCell(""), repair=repair)
    return replace(table, grid=replace(table.grid, rows=tuple(map(tuple, rows))))


def _latest(document: Document) -> dict[str, Correction]:
    return {entry.cell.strip(): entry for entry in document.triage.corrections}


def with_prompts(audit: Audit, as_read: Sequence[Finding]) -> list[Finding]:
    """The findings on the corrected values and, as decided, those that the corrections settle."""
    corrections = {(cell.document, cell.cell_id): (cell, ruled) for cell, ruled in _made(audit)}
    standing = {found.finding_id: found for found in audit.findings}
    still = {(f.check, m.document, m.cell_id) for f in audit.findings for m in f.marks}
    from_reading = {f.finding_id for document in audit.documents for f in document.findings}
    shown = set()
    for found in as_read:
        marks = [one for one in found.marks if (one.document, one.cell_id) in corrections]
        if found.finding_id in from_reading:
            # Damage in a copy is reported whatever the values, and settled once all is corrected.
            marks = marks if len(marks) == len(found.marks) else []
        else:
            marks = [one for one in marks if (found.check, one.document, one.cell_id) not in still]
        if marks:
            places = [(one.document, one.cell_id) for one in marks]
            decision = _together([corrections[place][1] for place in places])
            standing[found.finding_id] = replace(found, marks=tuple(marks), decision=decision)
            shown.update(places)
    unprompted = [_record(*made) for place, made in corrections.items() if place not in shown]
    return [*standing.values(), *unprompted]


def _made(audit: Audit) -> Iterator[tuple[Cell, Decision]]:
    for document in audit.documents:
        entries = _latest(document)
        for cell in document.cells:
            if cell.reading == "corrected":
                entry = entries[cell.cell_id]
                reason = (
                    f'"{cell.printed}" is corrected to {figure(entry.value, 8)}: {entry.reason}'
                )
                yield cell, Decision("transcription_error", reason, entry.reviewer)


def _together(decisions: Sequence[Decision]) -> Decision:
    reasons = dict.fromkeys(one.reason for one in decisions)
    reviewers = dict.fromkeys(one.reviewer for one in decisions if one.reviewer)
    return Decision("transcription_error", "; ".join(reasons), ", ".join(reviewers))


def _record(cell: Cell, decision: Decision) -> Finding:
    """Keeps in sight a correction that settles no finding."""
    message = f'{describe(cell)}: a reviewer corrected "{cell.printed}".'
    return replace(finding("reading", CORRECTED, [mark(cell, message)]), decision=decision)
