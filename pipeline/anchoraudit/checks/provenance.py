"""Which copy each mark was read from, and whether the publisher's is still to be checked."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from msgspec.structs import replace

from anchoraudit.model.findings import Finding, Mark
from anchoraudit.model.results import Document
from anchoraudit.model.source import ORIGIN_NAMES, ORIGINS, Copy


def with_provenance(
    findings: Iterable[Finding], documents: Sequence[Document]
) -> Iterator[Finding]:
    by_name = {document.name: document for document in documents}
    tables = {(d.name, cell.cell_id): cell.table_id for d in documents for cell in d.cells}

    def noted(one: Mark) -> Mark:
        document = by_name[one.document]
        table_id = tables.get((one.document, one.cell_id))
        copy = min(document.source.copies, key=lambda copy: ORIGINS.index(copy.origin))
        if table_id is not None and table_id < len(document.tables):
            copy = document.tables[table_id].copy
        return replace(one, provenance=_sentence(copy, document))

    for found in findings:
        yield replace(found, marks=tuple(map(noted, found.marks)))


def _sentence(copy: Copy, document: Document) -> str:
    read = f"Read from {ORIGIN_NAMES[copy.origin]} ({copy.file})"
    if copy.origin == "publisher":
        return f"{read}, which confirms it."
    if any(other.origin == "publisher" for other in document.source.copies):
        return f"{read}; this table was not found in the publisher's copy, so check it there."
    if copy.origin == "unstated":
        return f"{read}; unless that is the publisher's copy, check the publisher's."
    return f"{read}; check the publisher's copy."
