"""A run of a workspace's pipeline."""

from __future__ import annotations

from pathlib import Path

from msgspec import Struct

from anchoraudit.errors import InputError
from anchoraudit.extract.manifest import MANIFEST, load_source
from anchoraudit.model.results import Audit
from anchoraudit.workspace import definition, engine, layout
from anchoraudit.workspace.creating import configure
from anchoraudit.workspace.locks import locked
from anchoraudit.workspace.settings import load_params
from anchoraudit.workspace.stages import GATE_FAILED
from anchoraudit.workspace.stages.interim import load_audit


class Outcome(Struct, frozen=True):
    audit: Audit
    published: bool
    """False if the dataset failed its gate, and curated/ is still the last good one."""
    notes: tuple[str, ...]


def run(root: Path, *, force: bool = False) -> Outcome:
    """Bring the results up to date. A stage that fails prints why, and `StageError` is raised."""
    with locked(root):
        load_params(root)
        notes = _inspect(root)
        configure(root)
        definition.update(root)
        _sweep(root)
        published = True
        try:
            engine.reproduce(root, force=force)
        except engine.StageError as error:
            if error.status != GATE_FAILED:
                raise
            published = False
            engine.reproduce(root, ["diff", "report"], force=force)
        audit = load_audit(root)
    return Outcome(audit, published, tuple(notes))


def _inspect(root: Path) -> list[str]:
    """Refuses at once what a stage would refuse later, and returns a note on each unread file."""
    folders = layout.publications(root).values()
    loose = [path for path in layout.entries(root / layout.RAW) if not path.is_dir()]
    notes = [
        f"{path.relative_to(root)} is not read. Make it a document with `anchoraudit add`."
        for path in loose
        if path.stem.lower() != "readme"
    ]
    if not folders:
        raise InputError(
            root / layout.RAW, "there are no documents yet. Add one with `anchoraudit add FILE`."
        )
    for folder in folders:
        if found := layout.UNPORTABLE.search(folder.name):
            raise InputError(folder, f"a document's name cannot hold {found[0]!r}. Rename it.")
        engine.require_pulled(folder)
        listed = {folder / copy.file for copy in load_source(folder).copies}
        notes += [
            f"{path.relative_to(root)} is not read, as {MANIFEST} does not list it. "
            f'Attach it with `anchoraudit add FILE --to "{folder.name}"`.'
            for path in layout.entries(folder)
            if path.suffix.lower() == ".pdf" and path not in listed
        ]
    return notes


def _sweep(root: Path) -> None:
    """Delete the extractions of documents that have gone, and what a kill left half-written."""
    wanted = {root / layout.extracted(key) for key in layout.publications(root)}
    strays = {*(root / layout.EXTRACTED).glob("*.json")} - wanted
    strays.update(root.glob(layout.PARTIAL))
    for folder in (layout.INTERIM, layout.REPORTS):
        strays.update((root / folder).rglob(layout.PARTIAL))
    for path in strays:
        if path.is_file():
            path.unlink()
