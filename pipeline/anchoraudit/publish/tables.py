"""Every table of the dataset: its schema, and its rows from an audit."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from msgspec.structs import asdict, replace

from anchoraudit.model.cells import VERDICTS, Cell
from anchoraudit.model.results import Audit, Document, coverage, verdict_counts
from anchoraudit.publish import rows
from anchoraudit.publish.rows import Row
from anchoraudit.publish.tidy import TIDY, tidy_rows
from anchoraudit.validate.columns import COLUMNS, FINDING_KIND, Column, columns, number

Tables = dict[str, list[Row]]

BATCH_CELLS = 8000


class Schema(NamedTuple):
    name: str
    description: str
    columns: tuple[Column, ...]
    primary_key: tuple[str, ...] = ()


CELL_KEY = ("document", "cell_id")
_FINDING_COLUMNS = COLUMNS | {
    "kind": FINDING_KIND,
    "cell_id": Column("cell_id", "string", "The affected value; empty for damage outside any"),
}

SCHEMAS = (
    Schema(
        "cells",
        "Every value of every recognised table, with its place and its verdict.",
        tuple(COLUMNS[name] for name in rows.CELL_COLUMNS),
        CELL_KEY,
    ),
    Schema(
        "findings",
        "A row for each cell that a finding touches, the worst finding first.",
        tuple(_FINDING_COLUMNS[name] for name in rows.FINDING_COLUMNS),
    ),
    *(
        Schema(tidy.name, tidy.description, tidy.columns, CELL_KEY if tidy.value else ())
        for tidy in TIDY
    ),
    Schema(
        "conditions",
        "Printed statements that are not figures: scopes, countries, part numbers and rules.",
        (
            *columns("document product table case"),
            Column("topic", "string", "What it is about, such as `part_number`", required=True),
            Column("subject", "string", "The sizes, part or product that it applies to"),
            Column("statement", "string", "What is stated, normalised"),
            *columns("page bbox line"),
        ),
    ),
    Schema(
        "coverage",
        "The verdicts of each table, counting the figures of its footnotes.",
        (
            *columns("document table_id product table"),
            Column("kind", "string", "The kind of table; empty if it was not recognised"),
            COLUMNS["case"],
            Column("values", "integer", "How many values it has", required=True),
            *(Column(one, "integer", f"How many are `{one}`", required=True) for one in VERDICTS),
            number("checked_share", "The share of them that is not `unchecked`, from 0 to 1"),
        ),
        ("document", "table_id"),
    ),
    Schema(
        "fitted_constants",
        "Constants that are not printed, each fitted to the cells that it then judges.",
        (
            *columns("document product table"),
            Column("name", "string", "The constant", required=True),
            Column("scope", "string", "The part of the table that it was fitted to"),
            number("value", "The fitted value"),
            Column("unit", "string", "Its unit"),
            Column("agreeing", "integer", "How many cells agree with it"),
            Column("cells", "integer", "How many cells it was fitted to"),
        ),
    ),
    Schema(
        "length_validity",
        "For which adhesives each printed development length holds, by the AEFAC bond scaling.",
        (
            *columns("document product table cell_id bar_mm"),
            number("fc_mpa", "Concrete cylinder strength"),
            number(
                "length_mm",
                "The nominal length times its factors for this concrete, size and product",
            ),
            number("required_mm", "The length that AS 3600 requires"),
            number("least_fbd_mpa", "The least ETA bond strength at which it is valid, if any is"),
            number("product_fbd_mpa", "The product's bond strength; empty if it is not known"),
            number("scaled_mm", "The required length, scaled for that bond strength"),
            Column("status", "string", "Whether it is valid, short or not known", required=True),
        ),
    ),
    Schema(
        "worked_examples",
        "Each printed result of a worked example, replayed.",
        (
            COLUMNS["document"],
            Column("example", "string", "The example's name", required=True),
            Column("step", "string", "The result", required=True),
            COLUMNS["unit"],
            number("printed", "The result as printed"),
            COLUMNS["expected"],
            Column("holds", "boolean", "Whether the printed result holds", required=True),
            COLUMNS["working"],
        ),
    ),
)


def batches(audit: Audit, documents: Iterable[Document]) -> Iterator[Audit]:
    """The audit in parts of a few documents, so that only one part's rows need be in memory."""
    batch: list[Document] = []
    for document in documents:
        if batch and sum(len(one.cells) for one in (*batch, document)) > BATCH_CELLS:
            yield _part(audit, batch)
            batch = []
        batch.append(document)
    yield _part(audit, batch)


def _part(audit: Audit, documents: list[Document]) -> Audit:
    names = {one.name for one in documents}
    findings = (
        replace(found, marks=marks)
        for found in audit.findings
        if (marks := tuple(mark for mark in found.marks if mark.document in names))
    )
    return Audit(
        tuple(documents),
        tuple(findings),
        tuple(one for one in audit.fitted if one.document in names),
        tuple(one for one in audit.validity if one.document in names),
        tuple(one for one in audit.examples if one.document in names),
    )


def tables_of(audit: Audit) -> Tables:
    """The rows of each table in `SCHEMAS` but the findings, which are not in document order."""
    return {
        "cells": [rows.cell_row(cell) for cell in rows.sorted_cells(audit)],
        **tidy_rows(audit),
        "conditions": [
            {**asdict(one), **rows.place_row(one.place)}
            for document in audit.documents
            for one in document.conditions
        ],
        "coverage": list(_coverage_rows(audit)),
        "fitted_constants": [asdict(one) for one in audit.fitted],
        "length_validity": [asdict(one) for one in audit.validity],
        "worked_examples": [asdict(one) for one in audit.examples],
    }


def _coverage_rows(audit: Audit) -> Iterator[Row]:
    for document in audit.documents:
        cells: defaultdict[int, list[Cell]] = defaultdict(list)
        for cell in document.cells:
            cells[cell.table_id].append(cell)
        for table in document.tables:
            own = cells[table.table_id]
            yield {
                "document": document.name,
                "table_id": table.table_id,
                "product": table.product,
                "table": table.label,
                "kind": table.kind,
                "case": table.case,
                "values": len(own),
                **{str(verdict): count for verdict, count in verdict_counts(own).items()},
                "checked_share": round(coverage(own), 4),
            }
