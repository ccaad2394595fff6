"""The report as a workbook: lists that can be filtered, and each document's tables as printed."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from anchoraudit.model.cells import VERDICTS, Cell, Table, Verdict
from anchoraudit.model.findings import Severity
from anchoraudit.model.grid import GridCell
from anchoraudit.model.names import figure, phrase, slug
from anchoraudit.model.quantities import QUANTITIES
from anchoraudit.model.results import Audit, Document, verdict_counts
from anchoraudit.report import wording
from anchoraudit.report.grids import visible_cells
from anchoraudit.report.lookup import Lookup
from anchoraudit.report.sheets import BOLD, PERCENT, WRAPPED, Book, Entry, Sheet, Style, Value

Rows = Iterator[list[Entry]]

_BAD = Style(bold=True, bg_color="#FCE9E6", font_color="#A82218")
_VERDICT_STYLES: dict[Verdict, Style] = {
    "recomputed": Style(bg_color="#E9F4ED"),
    "consistent": Style(bg_color="#EBF2F9"),
    "discrepant": _BAD,
    "unchecked": Style(font_color="#566270"),
}
_SEVERITY_STYLES: dict[Severity, Style] = {
    "unconservative": _BAD,
    "conservative": Style(bg_color="#FFF4D9", font_color="#855400"),
    "notice": Style(),
}
_RULE_COLOUR = "#C5CCD4"
_HEADING = Style(bg_color="#F4F6F8", align="center", text_wrap=True)
_NUMBER = re.compile(r"-?(?:0|[1-9]\d{0,11})(?:\.\d{1,8})?", re.ASCII)
_SHEET_NAME_LENGTH = 31
_PLACE = {"Document": 24.0, "Product": 28.0, "Table": 20.0}


def workbook_bytes(audit: Audit, lookup: Lookup) -> bytes:
    book = Book()
    _summary(book.sheet("Summary", [34, 13, 13, 13, 13, 13, 70]), audit)
    finding = {"Rank": 7, "Severity": 16, "Off by": 9, "Printed": 11, "Expected": 11, "Unit": 7}
    words = {"Working": 70, "Cause": 60, "Clause": 30, "Assumptions": 40, "Provenance": 40}
    rest = {"Decision": 30, "Page": 7, "Line": 7, "Kind": 10, "Finding": 14, "Cell": 40}
    book.records("Findings", {**finding, **_PLACE, **words, **rest}, _findings(audit, lookup))
    for number, document in enumerate(audit.documents, 1):
        name = f"{number} {slug(document.name)}"[:_SHEET_NAME_LENGTH].strip()
        sheet = book.sheet(name, [30] + [12] * 40)
        for table in document.tables:
            _table(sheet, document.name, table, lookup)
    value = {"Quantity": 26, "For": 34, "Value": 10, "Expected": 10, "Unit": 7, "Verdict": 12}
    why = {"Working, or why unchecked": 60, "Reading": 20}
    book.records("Values", {**_PLACE, **value, **why}, _values(audit))
    shares = {verdict.capitalize(): 14 for verdict in VERDICTS}
    book.records("Coverage", {**_PLACE, "Values": 9, **shares}, _coverage(audit, lookup))
    _appendices(book, audit)
    return book.finish()


def _summary(sheet: Sheet, audit: Audit) -> None:
    sheet.append([("Audit of design tables", BOLD)])
    sheet.append([wording.headline(audit)])
    sheet.append([wording.standing(audit)])
    for gap in wording.not_checked(audit):
        sheet.append([(gap.text, Style(bold=True, font_color="#855400"))])
    sheet.append()
    titles = ["Document", "Values", *map(str.capitalize, VERDICTS), "Source"]
    sheet.append([(title, BOLD) for title in titles])
    for document in audit.documents:
        counts = verdict_counts(document.cells).values()
        sheet.append([document.name, len(document.cells), *counts, (_source(document), WRAPPED)])
    sheet.append()
    sheet.append([("Marks on the sheets of tables", BOLD)])
    for verdict, meaning in wording.VERDICT_MEANINGS.items():
        sign = wording.VERDICT_SIGNS[verdict]
        sheet.append([(f"{sign} {verdict}", _VERDICT_STYLES[verdict]), meaning])
    sheet.append([f"{wording.LIMIT_SIGN} outside a limit", "whatever its verdict"])
    sheet.append([("[in brackets]", Style(italic=True)), "repaired, inferred or corrected"])


def _source(document: Document) -> str:
    parts = (document.source.title, wording.imprint(document), wording.copies_read(document))
    return ". ".join(filter(None, parts))


def _number_or_text(text: str) -> Value:
    return float(text) if _NUMBER.fullmatch(text) else text


def _findings(audit: Audit, lookup: Lookup) -> Rows:
    for rank, found in enumerate(audit.findings, 1):
        for mark in found.marks:
            cell = lookup.cell(mark)
            own = cell if cell and cell.printed == mark.printed and cell.value is not None else None
            yield [
                rank,
                (mark.severity, _SEVERITY_STYLES[mark.severity]),
                (mark.deviation or None, PERCENT),
                own.value if own else _number_or_text(mark.printed),
                mark.expected,
                own.unit if own else "",
                *(mark.document, mark.product, mark.table),
                (mark.message, WRAPPED),
                (found.summary.removeprefix(mark.message).strip(), WRAPPED),
                *((text, WRAPPED) for text in (found.clause, found.assumptions, mark.provenance)),
                (wording.ruling(found.decision) if found.decision else "", WRAPPED),
                *(mark.place.page, mark.place.line, found.kind, found.finding_id, mark.cell_id),
            ]


def _values(audit: Audit) -> Rows:
    for cell in audit.cells:
        yield [
            *(cell.document, cell.product, cell.table),
            *(QUANTITIES[cell.quantity].title, phrase(cell.keys)),
            cell.printed if cell.value is None else cell.value,
            *(cell.expected, cell.unit),
            (cell.verdict, _VERDICT_STYLES[cell.verdict]),
            cell.reason if cell.verdict == "unchecked" else cell.working,
            "" if cell.reading == "as_printed" else f"{cell.reading}: {cell.reading_note}",
        ]


def _coverage(audit: Audit, lookup: Lookup) -> Rows:
    for document in audit.documents:
        for table in document.tables:
            cells = lookup.cells(document.name, table)
            place: list[Entry] = [document.name, table.product, table.label]
            if not table.kind:
                yield [*place, None, ("not recognised", _BAD)]
            elif cells:
                counts = verdict_counts(cells).values()
                yield [*place, len(cells), *((n / len(cells), PERCENT) for n in counts)]


def _table(sheet: Sheet, document: str, table: Table, lookup: Lookup) -> None:
    sheet.append([(wording.table_name(table), BOLD)])
    sheet.append(
        [" · ".join(filter(None, (wording.caption(table), wording.where(table.grid.place))))]
    )
    if not table.kind:
        sheet.append([("Not recognised: none of its values was checked.", _BAD)])
    placed = lookup.by_position(document, table)
    for (r, column), drawn in visible_cells(table.grid):
        cells = placed.get((r, column), [])
        value, style = _marked(drawn, cells, lookup) if cells else _heading(drawn)
        style = style._replace(border=1, border_color=_RULE_COLOUR)
        if drawn.row_span > 1 or drawn.column_span > 1:
            sheet.merge(sheet.row + r, column, drawn.row_span, drawn.column_span, style)
        sheet.write(sheet.row + r, column, value, style)
        if notes := [mark.message for cell in cells for _, mark in lookup.marks(cell)]:
            sheet.note(sheet.row + r, column, "\n".join(notes))
    sheet.row += len(table.grid.rows)
    for cell in lookup.cells(document, table):
        if cell.position is None:
            label = f"Footnote: {QUANTITIES[cell.quantity].title}, {phrase(cell.keys)}"
            sheet.append(
                [(label, WRAPPED), _marked(GridCell(figure(cell.value or 0)), [cell], lookup)]
            )
    sheet.append()


def _heading(drawn: GridCell) -> tuple[Value, Style]:
    return _number_or_text(drawn.best_text), _HEADING if drawn.best_text else Style()


def _marked(drawn: GridCell, cells: Sequence[Cell], lookup: Lookup) -> tuple[Value, Style]:
    """The sign of the verdict is part of the number format, so the value stays a number."""
    cell = cells[0]
    signs = wording.VERDICT_SIGNS[cell.verdict]
    signs += wording.LIMIT_SIGN if any(map(lookup.breaks_limit, cells)) else ""
    mended = cell.reading != "as_printed" and cell.value is not None
    before, after = ('"["', f'"] {signs}"') if mended else ("", f'" {signs}"')
    style = _VERDICT_STYLES[cell.verdict]._replace(italic=mended, align="right")
    if cell.value is None or len({one.value for one in cells}) > 1:
        return drawn.best_text, style._replace(num_format=f"{before}@{after}", text_wrap=True)
    if not _NUMBER.fullmatch(drawn.best_text) and cell.unit:
        after = '" {}"{}'.format(cell.unit.replace('"', "″"), after)
    places = max(len(figure(one, 8).partition(".")[2]) for one in (cell.step, cell.value))
    return cell.value, style._replace(num_format=f"{before}{0:.{places}f}{after}")


def _appendices(book: Book, audit: Audit) -> None:
    """Each sheet's columns are fields of its records."""
    conditions = [one for document in audit.documents for one in document.conditions]
    sheets = (
        ("Fitted constants", _FITTED, audit.fitted),
        ("Worked examples", _EXAMPLES, audit.examples),
        ("Least bond strength", _VALIDITY, audit.validity),
        ("Conditions", _CONDITIONS, conditions),
    )
    for name, fields, records in sheets:
        if records:
            columns = {title: _PLACE.get(title, 18.0) for title in fields.values()}
            rows = ([_entry(getattr(one, field)) for field in fields] for one in records)
            book.records(name, columns, rows)


def _entry(value: Value) -> Value:
    return ("yes" if value else "no") if isinstance(value, bool) else value


_WHERE = {title.lower(): title for title in _PLACE}
_FITTED = _WHERE | {
    "name": "Constant",
    "scope": "For",
    "value": "Value",
    "unit": "Unit",
    "agreeing": "Cells that agree",
    "cells": "Cells fitted",
}
_EXAMPLES = {
    "document": "Document",
    "example": "Example",
    "step": "Step",
    "printed": "Printed",
    "expected": "Expected",
    "unit": "Unit",
    "holds": "Holds",
    "working": "Working",
}
_VALIDITY = _WHERE | {
    "bar_mm": "Bar (mm)",
    "fc_mpa": "f'c (MPa)",
    "length_mm": "Length (mm)",
    "required_mm": "Eq 4 (mm)",
    "least_fbd_mpa": "Least f_bd (MPa)",
    "product_fbd_mpa": "Product's f_bd (MPa)",
    "scaled_mm": "Scaled length (mm)",
    "status": "Status",
}
_CONDITIONS = _WHERE | {"topic": "Topic", "subject": "Subject", "statement": "Statement"}
