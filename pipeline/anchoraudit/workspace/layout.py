"""Where things stand in a workspace. Paths are relative to its root, as dvc.yaml gives them."""

from __future__ import annotations

import hashlib
import re
import unicodedata
from pathlib import Path

from anchoraudit.errors import InputError
from anchoraudit.model.source import Record
from anchoraudit.tomlfile import load_toml

WORKSPACE_FORMAT = 1

MARKER = "anchoraudit.toml"
PIPELINE = "dvc.yaml"
LOCKFILE = "dvc.lock"
PARAMS = "params.yaml"
METRICS = "metrics.json"
RAW = "raw"
CURATED = "curated"
REPORTS = "reports"
EDITIONS = f"{REPORTS}/editions"
INTERIM = "interim"
EXTRACTED = f"{INTERIM}/extracted"
VALIDATED = f"{INTERIM}/validated.jsonl"
TEMPERATURES = f"{INTERIM}/temperatures.json"
AUDIT = f"{INTERIM}/audit.jsonl"

PARTIAL = ".*.partial"
CLUTTER = ("Thumbs.db", "desktop.ini", "~$*", ".*")
"""What file managers, editors and interrupted writes leave in a folder."""
UNPORTABLE = re.compile(r'[<>:"/\\|?*\x00-\x1f\ud800-\udfff]|\$(?=\{)')
"""What Windows forbids in a name, or DVC would take for a variable."""
_LONGEST_KEY = 60


class Marker(Record, frozen=True, kw_only=True):
    """The contents of ``anchoraudit.toml``."""

    format: int
    code: str = ""
    """A checksum of the package that last ran here, so that another one runs every stage."""


def find_root(start: Path | None = None) -> Path:
    """The workspace that holds `start`, or the current folder."""
    folder = (start or Path()).resolve()
    if not folder.is_dir():
        raise InputError(folder, "there is no such folder. Check the name.")
    for root in (folder, *folder.parents):
        if (root / MARKER).is_file():
            read_marker(root)
            return root
    raise InputError(
        folder,
        f"this is not in a workspace, as no {MARKER} is here or above. "
        "Change to one, or make one with `anchoraudit init DIR`.",
    )


def read_marker(root: Path) -> Marker:
    return load_toml(root / MARKER, Marker, WORKSPACE_FORMAT)


def entries(folder: Path) -> list[Path]:
    """What a person has put in a folder, in the same order on every platform."""
    found = folder.iterdir() if folder.is_dir() else ()
    kept = (path for path in found if not any(map(path.match, CLUTTER)))
    return sorted(kept, key=lambda path: path.name)


def publications(root: Path) -> dict[str, Path]:
    """The folders of raw/, by key."""
    folders = (path for path in entries(root / RAW) if entries(path))
    return {key_of(folder.name): folder for folder in folders}


def key_of(name: str) -> str:
    """A document's name in a form that is safe in a stage's name and in any shell."""
    letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode().lower()
    key = "-".join(re.findall("[a-z0-9]+", letters))[:_LONGEST_KEY].rstrip("-")
    if key == name:
        return key
    digest = hashlib.sha256(unicodedata.normalize("NFC", name).encode(errors="replace"))
    return f"{key or 'document'}-{digest.hexdigest()[:6]}"


def extracted(key: str) -> str:
    return f"{EXTRACTED}/{key}.json"
