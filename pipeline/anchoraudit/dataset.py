"""Published datasets, read back as the model's records. Only `load_table` imports pandas."""

from __future__ import annotations

import hashlib
import io
import zipfile
import zlib
from functools import cached_property
from os import PathLike
from pathlib import Path, PurePosixPath, PureWindowsPath
from typing import TYPE_CHECKING, TypeVar

import msgspec
from msgspec import Struct

from anchoraudit.errors import InputError
from anchoraudit.model.cells import Cell, Condition, Table
from anchoraudit.model.findings import Finding
from anchoraudit.model.results import Audit, Document
from anchoraudit.model.source import Source

if TYPE_CHECKING:
    import pandas as pd

T = TypeVar("T")

DATASET_FORMAT = 1
DESCRIPTOR = "datapackage.json"
RECORDS = "records.json"
GATE = "gate.json"
DICTIONARY = "data-dictionary.md"
_LARGEST_BYTES = 2_000_000_000
_WAY_OUT = "Publish it again with `anchoraudit run`, or fetch another copy."


class Dataset(Struct, frozen=True, dict=True):
    """A published audit. Its tables' grids keep figures and labels, and no prose."""

    version: str
    audit: Audit

    @property
    def documents(self) -> tuple[Document, ...]:
        return self.audit.documents

    @property
    def findings(self) -> tuple[Finding, ...]:
        return self.audit.findings

    @cached_property
    def cells(self) -> list[Cell]:
        return self.audit.cells

    @cached_property
    def conditions(self) -> list[Condition]:
        return [one for document in self.documents for one in document.conditions]

    @cached_property
    def sources(self) -> dict[str, Source]:
        return {document.name: document.source for document in self.documents}

    @cached_property
    def tables(self) -> dict[str, tuple[Table, ...]]:
        """Each document's tables. A cell's is `tables[cell.document][cell.table_id]`."""
        return {document.name: document.tables for document in self.documents}


class Resource(Struct, frozen=True):
    """A file of a dataset, as its descriptor lists it."""

    name: str
    path: str
    hash: str


class Descriptor(Struct, frozen=True):
    """The part of datapackage.json that a reader needs."""

    version: str
    resources: tuple[Resource, ...]


class _Format(Struct):
    format_version: int


def load_dataset(path: str | PathLike[str] | None = None) -> Dataset:
    """The shipped dataset, or that of a curated folder, a workspace or a release archive."""
    place = locate(path)
    descriptor = read_descriptor(place)
    records = read_resource(place, descriptor, RECORDS)
    return Dataset(descriptor.version, decode(place, RECORDS, records, Audit))


def load_table(name: str, path: str | PathLike[str] | None = None) -> pd.DataFrame:
    """One table of a dataset, such as "development_lengths", once its checksum is verified."""
    import pandas as pd

    place = locate(path)
    descriptor = read_descriptor(place)
    files = {
        PurePosixPath(one.path).stem: one.path
        for one in descriptor.resources
        if one.path.endswith(".parquet")
    }
    if name not in files:
        raise InputError(place, f"it has no table `{name}`. Choose from {', '.join(files)}.")
    return pd.read_parquet(io.BytesIO(read_resource(place, descriptor, files[name])))


def is_dataset(path: Path) -> bool:
    """Whether a path is a dataset, sound or damaged, and not a document."""
    return path.suffix.lower() == ".zip" or (locate(path) / DESCRIPTOR).is_file()


def locate(path: str | PathLike[str] | None) -> Path:
    """The folder or archive that holds a dataset's files."""
    if path is None:
        packaged = Path(__file__).with_name("curated")
        return packaged if packaged.is_dir() else locate(Path(__file__).parents[2] / "curated")
    place = Path(path)
    if place.name == DESCRIPTOR:
        return place.parent
    inner = place / "curated"
    candidates = (place, inner, set_aside(place), set_aside(inner))
    return next((one for one in candidates if (one / DESCRIPTOR).is_file()), place)


def work_folder(curated: Path) -> Path:
    return curated.parent / f".{curated.name}.work"


def set_aside(curated: Path) -> Path:
    """Where the last good dataset stands for the instant in which a new one takes its place."""
    return work_folder(curated) / "previous"


def read_descriptor(place: Path) -> Descriptor:
    data = read_file(place, DESCRIPTOR)
    if (found := decode(place, DESCRIPTOR, data, _Format).format_version) > DATASET_FORMAT:
        raise InputError(
            place,
            f"it is a dataset of format {found}, and this anchoraudit reads formats up to "
            f"{DATASET_FORMAT}. Upgrade anchoraudit.",
        )
    return decode(place, DESCRIPTOR, data, Descriptor)


def read_resource(place: Path, descriptor: Descriptor, name: str) -> bytes:
    """A file of a dataset, if it is the one that was published."""
    data = read_file(place, name)
    if not any((one.path, one.hash) == (name, checksum(data)) for one in descriptor.resources):
        raise InputError(place, f"{name} does not match its checksum in {DESCRIPTOR}. {_WAY_OUT}")
    return data


def checksum(data: bytes) -> str:
    return f"sha256:{hashlib.sha256(data).hexdigest()}"


def read_file(place: Path, name: str) -> bytes:
    if PureWindowsPath(name).name != name:
        raise InputError(place, f"it lists `{name}`, which is outside it. {_WAY_OUT}")
    try:
        if place.is_dir():
            return (place / name).read_bytes()
        with zipfile.ZipFile(place) as archive:
            if archive.getinfo(name).file_size > _LARGEST_BYTES:
                raise InputError(place, f"{name} is over {_LARGEST_BYTES:,} bytes. {_WAY_OUT}")
            return archive.read(name)
    except (KeyError, FileNotFoundError) as error:
        problem = f"it has no {name}" if place.exists() else "it does not exist"
        raise InputError(
            place,
            f"{problem}. Name a release archive or a curated folder; `anchoraudit run` makes one.",
        ) from error
    except OSError as error:
        raise InputError(place, f"it cannot be read ({error.strerror}). Check the path.") from error
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError) as error:
        raise InputError(
            place, f"it is not a sound release archive ({error}). {_WAY_OUT}"
        ) from error


def decode(place: Path, name: str, data: bytes, record: type[T]) -> T:
    try:
        return msgspec.json.decode(data, type=record)
    except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
        raise InputError(
            place, f"{name} is not as anchoraudit writes it ({error}). {_WAY_OUT}"
        ) from error
