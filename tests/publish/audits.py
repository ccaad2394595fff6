"""Small audits, and edits of them, for the tests of publishing and releasing."""

from msgspec.structs import replace

from anchoraudit.model.cells import Cell, Condition, Stated, Table
from anchoraudit.model.findings import finding, mark
from anchoraudit.model.grid import Grid, GridCell, Place
from anchoraudit.model.results import Audit, Document
from anchoraudit.model.source import Copy, Source

COPY = Copy(file="tables.txt", origin="transcription", sha256="ab" * 32)


def cell(quantity, bar_mm, value, position, document="acme", **more):
    fields = {
        "cell_id": f"glue-1/development/{quantity}/{bar_mm}",
        "document": document,
        "product": "Glue 1",
        "table": "Table 1",
        "table_id": 0,
        "kind": "development",
        "quantity": quantity,
        "unit": "mm",
        "keys": {"bar_mm": float(bar_mm)},
        "row_key": quantity,
        "column_key": str(bar_mm),
        "printed": str(value),
        "value": float(value),
        "place": Place(line=position[0] + 1),
        "position": position,
        "verdict": "recomputed",
        "expected": float(value),
        "check": "as3600.length",
    }
    return Cell(**fields | more)


def document(name="acme"):
    rows = [["Bar", "12", "16"], ["Cover", "40", "48"], ["Length", "350", "400"]]
    grid = Grid(tuple(tuple(map(GridCell, row)) for row in rows))
    table = Table(0, "development", "Table 1", "Glue 1", "Lengths", grid, COPY, Stated(fc_mpa=32.0))
    cells = (
        cell("cover", 12, 40, (1, 1), name),
        cell("cover", 16, 48, (1, 2), name),
        cell("development_length", 12, 350, (2, 1), name),
        cell("development_length", 16, 400, (2, 2), name, verdict="discrepant", expected=464.0),
    )
    source = Source(title="Acme: lengths", publisher="Acme", edition="2024", copies=(COPY,))
    country = Condition(name, "Glue 1", "", "country", "", "New Zealand")
    return Document(name, source, (table,), cells, (country,))


def small(*names):
    documents = tuple(map(document, names or ["acme"]))
    findings = (
        finding("value", "as3600.length", [mark(one.cells[3], "400 mm is short.", 464.0)])
        for one in documents
    )
    return Audit(documents, tuple(findings))


def with_document(audit, **changes):
    first, *rest = audit.documents
    return replace(audit, documents=(replace(first, **changes), *rest))


def with_cell(audit, index, **changes):
    cells = list(audit.documents[0].cells)
    cells[index] = replace(cells[index], **changes)
    return with_document(audit, cells=tuple(cells))


def unchecked(audit, index):
    return with_cell(audit, index, verdict="unchecked", expected=None, check="", reason="no check")


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}
