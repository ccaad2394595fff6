"""A file into a workspace: as a new publication, or as another copy of one that is there."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from itertools import count
from pathlib import Path

import tomlkit
from msgspec import Struct
from msgspec.structs import replace
from tomlkit.items import AoT

from anchoraudit.errors import InputError
from anchoraudit.extract import extract, triage_path, usable
from anchoraudit.extract.manifest import MANIFEST, load_source
from anchoraudit.extract.profiles import PROFILE
from anchoraudit.files import sha256, write_bytes, write_text
from anchoraudit.model.results import Document
from anchoraudit.model.source import SOURCE_FORMAT, Copy, Origin
from anchoraudit.read.formats import sniff
from anchoraudit.read.limits import Progress
from anchoraudit.tomlfile import toml_text
from anchoraudit.triage.file import TRIAGE
from anchoraudit.workspace import definition, engine, layout
from anchoraudit.workspace.creating import configure
from anchoraudit.workspace.locks import locked
from anchoraudit.workspace.settings import load_params

_DEVICES = {
    "con",
    "prn",
    "aux",
    "nul",
    *(f"{port}{n}" for port in ("com", "lpt") for n in range(10)),
}
_LONGEST_NAME_BYTES = 200


class Details(Struct, frozen=True, kw_only=True):
    """Keys to set in source.toml. An empty one is left as it is."""

    title: str = ""
    publisher: str = ""
    edition: str = ""
    supersedes: str = ""


class Added(Struct, frozen=True):
    folder: Path
    copy: Copy
    new: bool
    """False if the publication had this very file already."""


_NO_DETAILS = Details()


def add(
    root: Path,
    file: Path,
    *,
    name: str = "",
    to: str = "",
    origin: Origin | None = None,
    details: Details = _NO_DETAILS,
    profile: Path | None = None,
    force: bool = False,
    progress: Progress | None = None,
) -> Added:
    """Copy a file into raw/ and list it in source.toml. A refusal changes nothing.

    `to` names an existing publication, and a PDF attached to one is taken for the publisher's
    unless it shows otherwise. `profile` is copied beside it, and `force` accepts a file whose
    tables are still to be declared.
    """
    if file.is_dir() or file.name == MANIFEST:
        raise InputError(
            file,
            f"name one copy of the publication. A folder with a {MANIFEST} only needs copying "
            f"into {root / layout.RAW}.",
        )
    document = extract(file, progress=progress, profiles=[profile] if profile else [])
    with locked(root):
        folder = _existing(root, to, "--to") if to else _new_folder(root, file, name)
        if details.supersedes:
            details = _superseding(root, folder, details)
        copies = load_source(folder).copies if (folder / MANIFEST).exists() else ()
        (read,) = document.source.copies
        same = next((one for one in copies if sha256(folder / one.file) == read.sha256), None)
        if copies and not same and not to:
            raise InputError(
                file,
                f"there is already a document named {folder.name}. Give this one another name "
                f'with --name or, if it is a copy of the same edition, use --to "{folder.name}".',
            )
        if not same and not (force and document.tables):
            _require_belonging(document, file, folder)
        stated = origin or (same.origin if same else None)
        chosen = _origin(file, read.origin, stated, attached=bool(to))
        stored = same.file if same else _free_name(folder, file, read.sha256, copies)
        copy = Copy(file=stored, origin=chosen, sha256=read.sha256)
        companions = _companions(file, profile, folder, new=not copies)
        load_params(root)  # DVC reads it too, and would stop half way.
        configure(root)
        definition.update(root)
        for target, data in companions.items():
            write_bytes(target, data)
        _store(root, file, folder / stored)
        _record(folder / MANIFEST, copy, details)
        definition.update(root)
    return Added(folder, copy, new=not same)


def _existing(root: Path, name: str, option: str) -> Path:
    folders = list(layout.publications(root).values())
    for folder in folders:
        if _folded(folder.name) == _folded(Path(name).name):
            return folder
    known = ", ".join(folder.name for folder in folders)
    way_out = f"Choose from: {known}." if known else "Add that one first."
    raise InputError(root / layout.RAW, f"{option} names {name}, which is not here. {way_out}")


def _new_folder(root: Path, file: Path, name: str) -> Path:
    raw = root / layout.RAW
    if name and name != _portable(name):
        raise InputError(
            raw, f"{name!r} cannot name a folder on every system. Try --name {_portable(name)!r}."
        )
    if not name:
        in_place = file.resolve().parent.parent == raw.resolve()
        name = file.resolve().parent.name if in_place else _portable(file.stem)
    taken = (path for path in layout.entries(raw) if _folded(path.name) == _folded(name))
    return next(taken, raw / name)


def _superseding(root: Path, folder: Path, details: Details) -> Details:
    older = _existing(root, details.supersedes, "--supersedes")
    if older == folder:
        raise InputError(folder, "an edition cannot supersede itself. Give the new one a --name.")
    return replace(details, supersedes=older.name)


def _folded(name: str) -> str:
    """Names that are equal in this form are one folder on Windows or macOS."""
    return unicodedata.normalize("NFC", name).casefold()


def _portable(name: str) -> str:
    name = layout.UNPORTABLE.sub("_", name).encode()[:_LONGEST_NAME_BYTES].decode(errors="ignore")
    name = name.lstrip(". ~").rstrip(". ") or "document"
    return f"_{name}" if name.partition(".")[0].lower() in _DEVICES else name


def _require_belonging(document: Document, file: Path, folder: Path) -> None:
    """The best copy becomes the copy of record, so a stranger must not be attached by mistake."""
    known = extract(folder) if (folder / MANIFEST).exists() else None
    if known and document.tables and any(table.declared_by for table in known.tables):
        return  # The file was read without the publication's declarations.
    try:
        usable(document, file)
    except InputError as error:
        way_out = " `anchoraudit audit` drafts one for --profile; --force adds the file without."
        raise InputError(file, error.problem + way_out * bool(document.tables)) from error
    found = {cell.cell_id for cell in document.cells}
    if known and known.cells and found.isdisjoint(cell.cell_id for cell in known.cells):
        raise InputError(
            file,
            f"it has no table in common with {folder.name}, so it seems to be another "
            "publication. Add it without --to, or attach it all the same with --force.",
        )


def _origin(file: Path, shown: Origin, stated: Origin | None, *, attached: bool) -> Origin:
    if shown == "retypeset" and stated not in (None, shown):
        raise InputError(
            file, "its pages are stamped as re-typeset, so that is its origin. Leave out --origin."
        )
    return stated or ("publisher" if attached and shown == "unstated" else shown)


def _free_name(folder: Path, file: Path, checksum: str, copies: Sequence[Copy]) -> str:
    stem, suffix = _portable(file.stem), layout.UNPORTABLE.sub("_", file.suffix)
    names = (f"{stem}-{n}{suffix}" if n > 1 else f"{stem}{suffix}" for n in count(1))
    taken = {_folded(one.file) for one in copies} | {
        _folded(path.name)
        for path in layout.entries(folder)
        if path.is_dir() or sha256(path) != checksum
    }
    return next(name for name in names if _folded(name) not in taken)


def _companions(file: Path, profile: Path | None, folder: Path, *, new: bool) -> dict[Path, bytes]:
    """The profile, and any decisions that were made on a new publication as a bare file."""
    sources = {folder / PROFILE: profile, folder / TRIAGE: triage_path(file) if new else None}
    found = {target: one.read_bytes() for target, one in sources.items() if one and one.exists()}
    for target, data in found.items():
        if target.exists() and target.read_bytes() != data:
            raise InputError(target, f"it differs from {sources[target]}. Merge the two by hand.")
    return found


def _store(root: Path, file: Path, target: Path) -> None:
    """A PDF is large and its publisher's, so DVC keeps it and git does not."""
    if not target.exists():
        write_bytes(target, file.read_bytes())
    if sniff(target) == "pdf":
        engine.track(root, target)
    if file.resolve().parent == (root / layout.RAW).resolve():
        file.unlink()


def _record(manifest: Path, copy: Copy, details: Details) -> None:
    """Edits the manifest in place, so that its comments, order and other keys stay."""
    text = toml_text(manifest) if manifest.exists() else f"format = {SOURCE_FORMAT}\n"
    source = tomlkit.parse(text.replace("\r\n", "\n"))
    for key in details.__struct_fields__:
        if value := getattr(details, key):
            source[key] = value
    copies = source.setdefault("copies", tomlkit.aot())
    if listed := next((one for one in copies if one["file"] == copy.file), None):
        listed["origin"] = copy.origin
    else:
        entry = tomlkit.table() if isinstance(copies, AoT) else tomlkit.inline_table()
        entry.update(file=copy.file, origin=copy.origin, sha256=copy.sha256)
        copies.append(entry)
        if isinstance(copies, AoT):
            entry.trivia.indent = "\n"
    write_text(manifest, tomlkit.dumps(source))
