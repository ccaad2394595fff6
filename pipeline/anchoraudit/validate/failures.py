"""The schemas run on a document, with each failure named by its table and cell."""

from __future__ import annotations

from collections.abc import Iterator

import pandas as pd
import pandera.pandas as pa
from pandera.errors import SchemaErrors

from anchoraudit.model.cells import Cell
from anchoraudit.model.names import heading
from anchoraudit.model.results import Document
from anchoraudit.validate.schemas import document_schema, frame, schema_of


def failures_of(document: Document) -> list[str]:
    if not document.cells:
        return [f"{document.name}: it has no values."]
    cells = frame(document)
    found = set(_failures(document_schema(), cells))
    for kind, rows in cells.groupby("kind"):
        absent = [name for name in rows if name != "value" and rows[name].isna().all()]
        found.update(_failures(schema_of(str(kind)), rows.drop(columns=absent)))
    return [f"{_name(document, document.cells[index])}: {why}." for index, why in sorted(found)]


def _failures(schema: pa.DataFrameSchema, cells: pd.DataFrame) -> Iterator[tuple[int, str]]:
    try:
        schema.validate(cells, lazy=True)
    except SchemaErrors as errors:
        cases = errors.failure_cases
        # A failure of a whole column, such as its type, adds nothing to those of its cells.
        located = cases.dropna(subset="index")
        for case in (located if len(located) else cases).to_dict("records"):
            why = case["check"]
            if case["schema_context"] == "Column":
                why = f"{case['column']} is `{case['failure_case']}`, which fails: {why}"
            yield int(case["index"] if len(located) else cells.index[0]), why


def _name(document: Document, cell: Cell) -> str:
    page, line = cell.place.page, cell.place.line
    place = f", page {page}" if page else f", line {line}" if line else ""
    table = heading(cell.product, cell.table)
    return f'{document.name}, {table}{place}, cell {cell.cell_id} ("{cell.printed}")'
