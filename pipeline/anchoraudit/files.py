"""Writing files: whole or not at all, with the same bytes on every platform."""

from __future__ import annotations

import csv
import hashlib
import io
import os
import re
from collections.abc import Callable, Iterable
from pathlib import Path

from anchoraudit.errors import InputError

_FORMULA_START = ("=", "+", "-", "@", "\t", "\r")
_HARMLESS = re.compile(
    r"-|[+-]?[\d.,]+(?:[eE][+-]?\d+)?(?: ?°C)?(?: ?(?:to|-) ?[+-]?[\d.]+(?: ?°C)?)?"
)


def sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def distinct_names(paths: Iterable[Path], name_of: Callable[[Path], str]) -> dict[str, Path]:
    """Each distinct path under a name of its own. A name that is taken gets a number."""
    named: dict[str, Path] = {}
    for path in {path.resolve(): path for path in paths}.values():
        name, count = name_of(path), 1
        while name.lower() in map(str.lower, named):
            count += 1
            name = f"{name_of(path)}-{count}"
        named[name] = path
    return named


def inert(text: str) -> str:
    """Text that a spreadsheet will not run as a formula. Signed numbers and ranges stay as is."""
    risky = text.lstrip(" ").startswith(_FORMULA_START) and not _HARMLESS.fullmatch(text)
    return f"'{text}" if risky else text


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    """Rows as CSV with LF line ends. None is empty, and text is made inert."""
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n").writerows(map(_field, row) for row in rows)
    return buffer.getvalue()


def _field(value: object) -> object:
    if isinstance(value, float):
        return f"{value:.10g}"
    return inert(value) if isinstance(value, str) else value


def write_bytes(path: Path, data: bytes) -> None:
    write_chunks(path, [data])


def write_chunks(path: Path, chunks: Iterable[bytes]) -> None:
    """Replace a file in one step, so that an interruption leaves the old one."""
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with partial.open("wb") as file:
                file.writelines(chunks)
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(
            path, f"cannot be written ({error.strerror}). Choose a folder that you can write to."
        ) from error


def sync(path: Path) -> None:
    """Bring a file onto the disk, before a rename makes it part of a dataset or release."""
    with path.open("ab") as file:
        os.fsync(file.fileno())


def write_text(path: Path, text: str) -> None:
    write_bytes(path, text.encode("utf-8"))
