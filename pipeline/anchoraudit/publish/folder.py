"""Replacing a dataset's folder so that it is whole, or absent with the last one beside it."""

from __future__ import annotations

import logging
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock

from anchoraudit.dataset import DESCRIPTOR, read_descriptor, read_resource, set_aside, work_folder
from anchoraudit.errors import InputError
from anchoraudit.files import sync
from anchoraudit.publish.parquet import parquet_rows
from anchoraudit.publish.rows import Row

_LOG = logging.getLogger(__name__)


@contextmanager
def holding(curated: Path) -> Iterator[None]:
    """Sole use of a dataset's folder, with whatever an interrupted run left put right."""
    work = work_folder(curated)
    try:
        work.mkdir(parents=True, exist_ok=True)
        (work / ".gitignore").write_bytes(b"*\n")
        with FileLock(work / "lock"):
            _recover(curated)
            try:
                yield
            finally:
                _recover(curated)
    except OSError as error:
        raise InputError(
            curated,
            f"the dataset cannot be written ({error.strerror or error}). Close any program that "
            "has its files open, and check that there is room and that you may write there.",
        ) from error


def last_coverage(curated: Path) -> list[Row]:
    """The last dataset's coverage. A damaged dataset gives none, so that it can be rebuilt."""
    if not (curated / DESCRIPTOR).exists():
        return []
    try:
        return parquet_rows(read_resource(curated, read_descriptor(curated), "coverage.parquet"))
    except InputError:
        _LOG.warning("%s: the last dataset is damaged, so coverage is not compared.", curated)
        return []


def _staged(curated: Path) -> Path:
    return work_folder(curated) / "partial"


def staging(curated: Path) -> Path:
    """An empty folder for the next dataset. Call it while `holding`."""
    _staged(curated).mkdir()
    return _staged(curated)


def _recover(curated: Path) -> None:
    previous, staged = set_aside(curated), _staged(curated)
    if staged.exists():
        shutil.rmtree(staged)
    if not previous.exists():
        return
    if curated.exists() and any(curated.iterdir()):
        # Renamed first, so that a half-deleted dataset is never taken for the last good one.
        shutil.rmtree(previous.rename(staged))
    else:
        if curated.exists():
            curated.rmdir()
        previous.rename(curated)


def replace_folder(curated: Path) -> None:
    """Put the dataset from `staging` in place of the last one, keeping any other files."""
    staged = _staged(curated)
    present = {path.name for path in curated.iterdir()} if curated.exists() else set()
    ours = set()
    for path in staged.iterdir():
        sync(path)
        ours.add(path.name)
    with suppress(InputError):
        ours |= {resource.path for resource in read_descriptor(curated).resources}
    if any(name[0] != "." for name in present) and not present & {DESCRIPTOR, "cells.parquet"}:
        raise InputError(
            curated, "it holds files and no dataset. Move them, or publish to another folder."
        )
    if present - ours:
        shutil.copytree(
            curated,
            staged,
            symlinks=True,
            dirs_exist_ok=True,
            ignore=lambda folder, _: ours if Path(folder) == curated else (),
        )
    if curated.exists():
        curated.rename(set_aside(curated))
    staged.rename(curated)
