"""The files that pass between stages."""

from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path

import msgspec
from msgspec.structs import force_setattr, replace

from anchoraudit.files import write_chunks
from anchoraudit.model.results import Audit, Document
from anchoraudit.standards.thermal import TemperatureFields
from anchoraudit.workspace.layout import AUDIT, TEMPERATURES


def save_audit(audit: Audit) -> None:
    """A line for the audit without its documents, then a line for each of them, by name."""
    documents = sorted(audit.documents, key=lambda one: one.name)
    records: Iterable[object] = chain([replace(audit, documents=())], documents)
    write_chunks(Path(AUDIT), (msgspec.json.encode(one) + b"\n" for one in records))


def load_findings(root: Path = Path()) -> Audit:
    """The audit without its documents."""
    with (root / AUDIT).open("rb") as lines:
        return msgspec.json.decode(next(lines), type=Audit)


def load_documents(root: Path = Path()) -> Iterator[Document]:
    with (root / AUDIT).open("rb") as lines:
        next(lines)
        yield from map(decode_document, lines)


def decode_document(line: bytes) -> Document:
    """Cells that repeat a text share one copy of it, which saves a third of their memory."""
    document = msgspec.json.decode(line, type=Document)
    texts: dict[str, str] = {}
    for cell in document.cells:
        for name in cell.__struct_fields__:
            if isinstance(text := getattr(cell, name), str):
                force_setattr(cell, name, texts.setdefault(text, text))
    return document


def load_audit(root: Path = Path()) -> Audit:
    return replace(load_findings(root), documents=tuple(load_documents(root)))


def load_temperatures() -> TemperatureFields:
    return msgspec.json.decode(Path(TEMPERATURES).read_bytes(), type=TemperatureFields)
