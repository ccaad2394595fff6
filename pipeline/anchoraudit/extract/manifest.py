"""A publication's folder: its ``source.toml`` and the copies that it lists."""

from __future__ import annotations

from pathlib import Path, PureWindowsPath

from msgspec.structs import replace

from anchoraudit.errors import InputError
from anchoraudit.files import sha256
from anchoraudit.model.source import SOURCE_FORMAT, Copy, Source
from anchoraudit.tomlfile import load_toml

MANIFEST = "source.toml"


def load_source(folder: Path) -> Source:
    """The manifest, once every copy is found with its checksum."""
    path = folder / MANIFEST
    if not path.exists():
        raise InputError(
            folder, f"the folder has no {MANIFEST}. Name the files in it, or use `anchoraudit add`."
        )
    source = load_toml(path, Source, SOURCE_FORMAT)
    if not source.copies:
        raise InputError(path, "it lists no `copies`. Add a [[copies]] with `file` and `origin`.")
    return replace(source, copies=tuple(_verified(copy, path) for copy in source.copies))


def _verified(copy: Copy, manifest: Path) -> Copy:
    """The copy with its checksum, which the manifest need not state."""
    relative = PureWindowsPath(copy.file)
    if relative.anchor or ".." in relative.parts or not copy.file.isprintable():
        raise InputError(
            manifest, f"`file` is {copy.file!r}, which is not in this folder. Copy the file in."
        )
    path = manifest.parent / copy.file
    try:
        found = sha256(path)
    except OSError as error:
        raise InputError(
            path,
            f"{MANIFEST} lists this copy, but it cannot be read ({error.strerror}). "
            "Restore it, or remove its entry.",
        ) from error
    if copy.sha256 and found != copy.sha256.lower():
        raise InputError(
            path,
            f"its checksum is not the one in {MANIFEST}, so it has changed. Restore it or, if the "
            f'change is meant, set sha256 = "{found}".',
        )
    return replace(copy, sha256=found)
