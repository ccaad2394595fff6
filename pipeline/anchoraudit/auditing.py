"""An audit from end to end: read, check, and keep the results of the files that could be read."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from os import PathLike
from pathlib import Path

from msgspec.structs import replace

from anchoraudit.checks import crosscheck
from anchoraudit.errors import AnchorauditError, NothingAuditedError
from anchoraudit.extract import extract, folder_of, name_of, usable
from anchoraudit.extract.profiles import load_profiles
from anchoraudit.files import distinct_names
from anchoraudit.model.results import Audit, Document
from anchoraudit.params import DEFAULT_PARAMS, Params
from anchoraudit.read.limits import DEFAULT_LIMITS, Limits, Progress
from anchoraudit.recognise.suggest import suggestions
from anchoraudit.standards.thermal import TemperatureFields
from anchoraudit.temperatures import temperature_fields


def audit(
    *paths: str | PathLike[str],
    profiles: Sequence[str | PathLike[str]] = (),
    params: Params = DEFAULT_PARAMS,
    limits: Limits = DEFAULT_LIMITS,
    progress: Callable[[Path], Progress | None] = lambda path: None,
) -> Audit:
    """Audit bare files or publications' folders together.

    An input that cannot be used is listed in `failures`. If none can be, that is an error.
    """
    profile_paths = [Path(profile) for profile in profiles]
    load_profiles(profile_paths)
    read, documents, failures = [], [], []
    for name, path in distinct_names(map(Path, paths), name_of).items():
        try:
            read.append(extract(path, limits, progress(path), name, profile_paths))
            documents.append(usable(read[-1], path))
        except AnchorauditError as error:
            failures.append(str(error))
    suggested = suggestions(read)
    if not documents:
        raise NothingAuditedError("\n".join(failures) or "Name a file to audit.", suggested)
    return replace(check(documents, params), failures=tuple(failures), suggested_profile=suggested)


def check(
    documents: Sequence[Document],
    params: Params = DEFAULT_PARAMS,
    fields: Callable[[], TemperatureFields] | None = None,
) -> Audit:
    """Check documents that have been extracted. `fields` gives temperatures solved beforehand."""
    fields = fields or partial(temperature_fields, params.thermal)
    return crosscheck(documents, params.tolerances, fields)


def folders_of(paths: Iterable[Path]) -> dict[str, Path]:
    """The folder that holds each document's copies, by the name that `audit` gives it."""
    return {name: folder_of(path) for name, path in distinct_names(paths, name_of).items()}
