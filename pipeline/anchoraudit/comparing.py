"""A diff from end to end: audit or load each side, pair their documents, and compare them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from os import PathLike
from pathlib import Path

from anchoraudit.auditing import audit
from anchoraudit.dataset import is_dataset, load_dataset
from anchoraudit.editions import Diff, Edition, diff, editions_of, pair_editions
from anchoraudit.editions.products import successions_by_pair
from anchoraudit.errors import AnchorauditError, InputError
from anchoraudit.model.names import listed
from anchoraudit.model.source import Succession
from anchoraudit.read.limits import Progress


def compare(
    old: str | PathLike[str],
    new: str | PathLike[str],
    *,
    successions: Sequence[Succession] = (),
    document: str = "",
    profiles: Sequence[str | PathLike[str]] = (),
    progress: Callable[[Path], Progress | None] = lambda path: None,
) -> list[Diff]:
    """Compare two files, publications' folders or datasets: a diff for each pair of documents.

    `document` narrows a dataset to one of its documents.
    """
    paths = Path(old), Path(new)
    datasets = [is_dataset(path) for path in paths]
    if document and not any(datasets):
        raise AnchorauditError("--document chooses from a dataset, and neither side is one.")

    def editions(path: Path) -> list[Edition]:
        if not is_dataset(path):
            return list(editions_of(audit(path, profiles=profiles, progress=progress)).values())
        found = editions_of(load_dataset(path).audit)
        # Of two datasets the old one stays whole, since it may hold the edition superseded.
        if not document or (all(datasets) and path is paths[0]):
            return list(found.values())
        if document not in found:
            raise InputError(
                path, f"it has no document `{document}`. It has {listed(list(found))}."
            )
        return [found[document]]

    pairs = pair_editions(
        editions(paths[0]), editions(paths[1]), whole=all(datasets) and not document
    )
    declared = successions_by_pair(pairs, successions)
    return [diff(*pair, own) for pair, own in zip(pairs, declared, strict=True)]
