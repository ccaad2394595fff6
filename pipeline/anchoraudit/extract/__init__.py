"""A file or a publication's folder to one document of typed cells."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from msgspec.structs import replace

from anchoraudit.errors import InputError
from anchoraudit.extract.manifest import MANIFEST, load_source
from anchoraudit.extract.profiles import PROFILE, UNMATCHED, filed, load_profiles, unmatched
from anchoraudit.extract.reconcile import reconcile
from anchoraudit.files import sha256
from anchoraudit.model.grid import Content, TextLine
from anchoraudit.model.names import same_product
from anchoraudit.model.results import Document
from anchoraudit.model.source import ORIGINS, AnyExample, Copy, Origin, Source, Specification
from anchoraudit.read import read
from anchoraudit.read.limits import DEFAULT_LIMITS, Limits, Progress
from anchoraudit.recognise import recognise
from anchoraudit.recognise.declared import kind_of
from anchoraudit.recognise.kind import Kind
from anchoraudit.recognise.kinds import KINDS
from anchoraudit.repair import repair
from anchoraudit.triage.file import TRIAGE, load_triage

__all__ = ["extract", "folder_of", "name_of", "origin_of", "triage_path", "usable"]

_STAMP = "Re-typeset by anchoraudit"


def extract(
    path: Path,
    limits: Limits = DEFAULT_LIMITS,
    progress: Progress | None = None,
    name: str = "",
    profiles: Sequence[Path] = (),
) -> Document:
    """Read a bare file, or read and reconcile every copy in a folder with a ``source.toml``."""
    name, folder = name or name_of(path), folder_of(path)
    source = load_source(folder) if _is_publication(path) else Source()
    if source.copies and (folder / PROFILE).exists():
        profiles = [folder / PROFILE, *profiles]
    declared, bond_strengths = load_profiles(profiles)
    declared = [*filed(source.tables, folder / MANIFEST), *declared]
    kinds = [*map(kind_of, declared), *KINDS]
    if source.copies:
        copies = sorted(source.copies, key=lambda one: ORIGINS.index(one.origin))
        contents = (read(folder / copy.file, limits, progress) for copy in copies)
        document, *others = (
            _recognised(*one, name, kinds) for one in zip(contents, copies, strict=True)
        )
        for other, copy in zip(others, copies[1:], strict=True):
            document = reconcile(document, other, copy)
    else:
        content = read(path, limits, progress)
        copy = Copy(file=path.name, origin=origin_of(content), sha256=sha256(path))
        document, source = _recognised(content, copy, name, kinds), Source(copies=(copy,))
    source = replace(source, bond_strengths=(*source.bond_strengths, *bond_strengths))
    return replace(
        document,
        source=_with_examples(source, document.source.examples),
        findings=(*document.findings, *unmatched(declared, document)),
        triage=load_triage(triage_path(path)),
    )


def usable(document: Document, path: Path) -> Document:
    """The document, unless nothing in it was recognised: that must never pass for no findings."""
    if any(cell.position for cell in document.cells):
        return document
    unread = [one.summary for one in document.findings if one.check in ("reading.page", UNMATCHED)]
    if count := len(document.unrecognised):
        problem = (
            f"none of its {count} table(s) of figures is of a known kind, so nothing was checked. "
            "Declare them in a profile."
        )
    else:
        problem = (
            "it has no table of figures, so nothing was checked. Check that it is the right file."
        )
    raise InputError(path, " ".join([problem, *unread]))


def _is_publication(path: Path) -> bool:
    return path.is_dir() or path.name == MANIFEST


def folder_of(path: Path) -> Path:
    """The folder that holds a document's copies."""
    return path if path.is_dir() else path.parent


def name_of(path: Path) -> str:
    """A document's name: its folder's, or a bare file's stem."""
    return folder_of(path).resolve().name if _is_publication(path) else path.stem


def triage_path(path: Path) -> Path:
    """Where a document's decisions are kept: in its folder, or beside a bare file."""
    return folder_of(path) / (TRIAGE if _is_publication(path) else f"{path.stem}.{TRIAGE}")


def origin_of(content: Content) -> Origin:
    """What a bare file shows of where it comes from. No file can show that it is a publisher's."""
    if any(isinstance(block, TextLine) and _STAMP in block.text for block in content.blocks):
        return "retypeset"
    if content.from_ocr:
        return "ocr"
    return "unstated" if content.medium == "pdf" else "transcription"


def _recognised(content: Content, copy: Copy, name: str, kinds: Sequence[Kind]) -> Document:
    if content.from_ocr or copy.origin == "ocr":
        content = repair(content)
    return recognise(content, name, copy, kinds)


def _with_examples(source: Source, read_examples: tuple[AnyExample, ...]) -> Source:
    """The manifest's examples, and those read from the copy for any other product."""
    declared = [one.product for one in source.examples if isinstance(one, Specification)]
    more = [
        one
        for one in read_examples
        if isinstance(one, Specification)
        and not any(same_product(one.product, p) for p in declared)
    ]
    return replace(source, examples=(*source.examples, *more))
