"""Immutable, versioned archives of a workspace's dataset."""

from __future__ import annotations

from collections.abc import Sequence
from os import PathLike
from pathlib import Path

from anchoraudit.release.archive import Release, verify

__all__ = ["Release", "release", "verify"]


def release(root: str | PathLike[str] = ".", authors: Sequence[str] = ()) -> Release:
    """Archive a workspace's dataset in its `releases` folder, if its pipeline is up to date.

    With no `authors`, the citation names those of the previous release.
    """
    from anchoraudit import workspace
    from anchoraudit.release.making import make_release

    folder = workspace.find_root(Path(root))
    releases = folder / "releases"
    with workspace.locked(folder):
        workspace.require_fresh(folder)
        workspace.require_pulled(releases)
        try:
            return make_release(folder / workspace.CURATED, releases, authors)
        finally:
            # Also after a refusal, for an archive whose own command was killed before this.
            for archive in sorted(releases.glob("dataset-*.zip")):
                workspace.track(folder, archive)
