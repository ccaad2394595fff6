"""records.json: the audit as the model's own records, less any prose of the publications."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

import msgspec
from msgspec.structs import replace

from anchoraudit.model.cells import Table
from anchoraudit.model.grid import Grid, GridCell
from anchoraudit.model.results import Audit, Document

_LABEL_WORDS = 30
_CAPTION_WORDS = 50
# A quote inside a string is escaped and none that ends one has a letter next, so this is no text.
_RECORD_START = re.compile(
    rb'(?=\{"(?:cell_id|table_id|finding_id|document|name)":)|(?=\[(?:null,)*\{"text":)'
)


def publishable(audit: Audit) -> Audit:
    """What an audit holds beside its documents, in their order."""
    return replace(
        audit,
        documents=(),
        suggested_profile="",
        fitted=tuple(sorted(audit.fitted, key=lambda one: one.document)),
        validity=tuple(sorted(audit.validity, key=lambda one: one.document)),
        examples=tuple(sorted(audit.examples, key=lambda one: one.document)),
    )


def records_json(audit: Audit, documents: Iterable[Document]) -> Iterator[bytes]:
    """The audit with these documents, their tables cut to figures and labels.

    A record to a line, so that version control shows what changed.
    """
    opening, _, rest = msgspec.json.encode(publishable(audit)).partition(b"[")
    yield opening + b"["
    for index, document in enumerate(documents):
        cut = replace(document, tables=tuple(map(_without_prose, document.tables)))
        yield b"," * bool(index) + _RECORD_START.sub(b"\n", msgspec.json.encode(cut))
    yield _RECORD_START.sub(b"\n", rest) + b"\n"


def _without_prose(table: Table) -> Table:
    rows = tuple(tuple(map(_label, row)) for row in table.grid.rows) if table.kind else ()
    grid = Grid(rows, table.grid.place, table.grid.aligned)
    return replace(table, grid=grid, caption=_clipped(table.caption, _CAPTION_WORDS))


def _label(cell: GridCell | None) -> GridCell | None:
    return cell and replace(cell, text=_clipped(cell.text, _LABEL_WORDS))


def _clipped(text: str, most: int) -> str:
    words = text.split()
    return text if len(words) <= most else " ".join(words[:most]) + "…"
