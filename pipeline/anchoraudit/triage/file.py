"""The triage file: where it is, reading it, and adding an entry."""

from __future__ import annotations

import tomllib
from pathlib import Path

import msgspec
import tomli_w

from anchoraudit.errors import InputError
from anchoraudit.files import write_text
from anchoraudit.model.triage import NO_TRIAGE, TRIAGE_FORMAT, Correction, Ruling, Triage
from anchoraudit.tomlfile import load_toml

TRIAGE = "triage.toml"
_FIRST_KEYS = ("finding", "about", "cell", "status", "value", "reason", "reviewer")


def load_triage(path: Path) -> Triage:
    """A file's entries; none if there is no file."""
    return load_toml(path, Triage, TRIAGE_FORMAT) if path.exists() else NO_TRIAGE


def append_entry(path: Path, entry: Ruling | Correction) -> None:
    """Add an entry at the end, which leaves earlier ones and comments as they are."""
    text = f"format = {TRIAGE_FORMAT}\n"
    if path.exists():
        load_triage(path)
        data = path.read_bytes()
        text = data.decode("utf-16" if data.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8-sig")
    fields = msgspec.to_builtins(entry)
    ordered = {key: fields[key] for key in _FIRST_KEYS if key in fields} | fields
    name = "decisions" if isinstance(entry, Ruling) else "corrections"
    added = f"\n\n[[{name}]]\n{tomli_w.dumps(ordered)}"
    text = text.rstrip() + (added.replace("\n", "\r\n") if "\r\n" in text else added)
    try:
        tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(
            path, f"`{name}` is written on one line. Write each entry under [[{name}]], and retry."
        ) from error
    write_text(path, text)
