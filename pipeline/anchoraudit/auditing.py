"""An audit from end to end: read, check, and keep the results of the files that could be read."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from os import PathLike
from pathlib import Path

from msgspec.structs import replace

from anchoraudit.checks import crosscheck
from anchoraudit.errors import AnchorauditError
from anchoraudit.extract import extract, folder_of, name_of, usable
from anchoraudit.files import distinct_names
from anchoraudit.model.results import Audit, Document
from anchoraudit.params import DEFAULT_PARAMS, Params
from anchoraudit.read.limits import DEFAULT_LIMITS, Limits, Progress
from anchoraudit.standards.thermal import TemperatureFields
from anchoraudit.temperatures import temperature_fields


def audit(
    *paths: str | PathLike[str],
    params: Params = DEFAULT_PARAMS,
    limits: Limits = DEFAULT_LIMITS,
    progress: Callable[[Path], Progress | None] = lambda path: None,
) -> Audit:
    """Audit bare files or publications' folders together.

    An input that cannot be used is listed in `failures`. If none can be, that is an error.
    """
    documents, failures = [], []
    for name, path in distinct_names(map(Path, paths), name_of).items():
        try:
            documents.append(usable(extract(path, limits, progress(path), name), path))
        except AnchorauditError as error:
            failures.append(str(error))
    if not documents:
        raise AnchorauditError("\n".join(failures) or "Name a file or a folder to audit.")
    return replace(check(documents, params), failures=tuple(failures))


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
