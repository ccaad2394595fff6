"""One publication's folder to its typed cells."""

from pathlib import Path

import msgspec

from anchoraudit.errors import InputError
from anchoraudit.extract import extract, usable
from anchoraudit.files import write_bytes
from anchoraudit.progress import page_progress
from anchoraudit.workspace.layout import RAW, extracted, publications


def run(key: str) -> None:
    if (folder := publications(Path()).get(key)) is None:
        raise InputError(RAW, f"the document {key} has gone. `anchoraudit run` drops its stage.")
    write_bytes(Path(extracted(key)), extraction(folder))


def extraction(folder: Path) -> bytes:
    document = extract(folder, progress=page_progress(folder), name=folder.name)
    return msgspec.json.encode(usable(document, folder))
