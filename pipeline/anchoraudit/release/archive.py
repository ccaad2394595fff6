"""A release as a file: its name, its bytes, and the proof that it is whole."""

from __future__ import annotations

import io
import os
import re
import zipfile
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from anchoraudit.dataset import (
    DESCRIPTOR,
    checksum,
    locate,
    read_descriptor,
    read_file,
    read_resource,
)
from anchoraudit.errors import InputError
from anchoraudit.files import sync

SUMS = "SHA256SUMS"
_NAME = re.compile(r"dataset-(\d+)\.(\d+)\.(\d+)\.zip")
_PARTIAL = ".release.partial"
_WAY_OUT = "The release is damaged or was altered. Fetch another copy."

Version = tuple[int, int, int]


class Release(NamedTuple):
    path: Path
    version: str
    files: int


def version_text(version: Version) -> str:
    return ".".join(map(str, version))


def latest(releases: Path) -> tuple[Version, Path] | None:
    named = ((_NAME.fullmatch(path.name), path) for path in releases.glob("dataset-*.zip"))
    versions = [((int(m[1]), int(m[2]), int(m[3])), path) for m, path in named if m]
    return max(versions, default=None)


def verify(path: str | PathLike[str] | None = None) -> Release:
    """Raise `InputError` unless every file of a release or a curated folder is as published."""
    place = locate(path)
    files = verified_files(place)
    return Release(place, read_descriptor(place).version, len(files))


def verified_files(place: Path) -> dict[str, bytes]:
    descriptor = read_descriptor(place)
    files = {one.path: read_resource(place, descriptor, one.path) for one in descriptor.resources}
    files[DESCRIPTOR] = read_file(place, DESCRIPTOR)
    if place.is_dir() and not (place / SUMS).exists():
        return files
    listed = {}
    for line in read_file(place, SUMS).decode(errors="replace").splitlines():
        digest, _, name = line.partition("  ")
        listed[name] = digest
    files |= {name: read_file(place, name) for name in listed if name not in files}
    if altered := [name for name, data in files.items() if listed.get(name) != _digest(data)]:
        raise InputError(place, f"{altered[0]} does not match its line in {SUMS}. {_WAY_OUT}")
    if place.is_file():
        _require_nothing_else(place, files, descriptor.version)
    return files


def _require_nothing_else(place: Path, files: Mapping[str, bytes], version: str) -> None:
    with zipfile.ZipFile(place) as archive:
        if sorted(archive.namelist()) != sorted([*files, SUMS]):
            raise InputError(place, f"it holds a file that {SUMS} does not list. {_WAY_OUT}")
    if (named := _NAME.fullmatch(place.name)) and ".".join(named.groups()) != version:
        raise InputError(place, f"it holds version {version}. Give it back its own name.")


def _digest(data: bytes) -> str:
    return checksum(data).removeprefix("sha256:")


def write_archive(releases: Path, version: Version, files: Mapping[str, bytes]) -> Path:
    """A new archive, which appears whole or not at all, and never in place of another."""
    path = releases / f"dataset-{version_text(version)}.zip"
    partial = releases / _PARTIAL
    try:
        releases.mkdir(parents=True, exist_ok=True)
        # What a kill left may be a second name of a release, so it is removed and not written to.
        partial.unlink(missing_ok=True)
        try:
            partial.write_bytes(_zipped(files))
            sync(partial)
            _give_name(partial, path)
        finally:
            partial.unlink(missing_ok=True)
        path.chmod(0o444)
    except OSError as error:
        raise InputError(
            path,
            f"it cannot be written ({error.strerror}), and no release is ever overwritten. "
            "Check that there is room and that you may write there.",
        ) from error
    return path


def _give_name(partial: Path, path: Path) -> None:
    """A hard link fails if the name is taken. Some file systems have none."""
    try:
        os.link(partial, path)
    except OSError:
        if os.path.lexists(path):
            raise
        partial.rename(path)


def _zipped(files: Mapping[str, bytes]) -> bytes:
    sums = "".join(f"{_digest(files[name])}  {name}\n" for name in sorted(files))
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in sorted({**files, SUMS: sums.encode()}.items()):
            # A fixed date and system, where zipfile would record the writer's.
            entry = zipfile.ZipInfo(name)
            entry.create_system, entry.external_attr = 3, 0o100644 << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()
