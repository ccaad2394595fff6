"""The files of a dataset, and the Frictionless descriptor that lists them."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from pathlib import Path

from anchoraudit.dataset import DATASET_FORMAT, DESCRIPTOR, DICTIONARY, GATE, RECORDS, checksum
from anchoraudit.files import csv_text, sha256
from anchoraudit.model.results import Document
from anchoraudit.publish.dictionary import data_dictionary
from anchoraudit.publish.parquet import ParquetFile
from anchoraudit.publish.rows import csv_body
from anchoraudit.publish.tables import SCHEMAS, Schema, Tables
from anchoraudit.validate.columns import Column

Json = dict[str, object]

_MEDIA = {
    "csv": "text/csv",
    "parquet": "application/vnd.apache.parquet",
    "json": "application/json",
    "md": "text/markdown",
}
_OTHERS = {
    RECORDS: "The audit as the records that `load_dataset` returns.",
    GATE: "The expectations that the dataset met before it was published.",
    DICTIONARY: "Every table and column.",
}


class Package(ExitStack):
    """Writes a dataset into an empty folder, some rows at a time."""

    def __init__(self, folder: Path) -> None:
        super().__init__()
        self._folder = folder
        self._parquet: dict[str, ParquetFile] = {}
        self._rows: Counter[str] = Counter()
        self._sources: list[Json] = []

    def add(self, tables: Tables, documents: Sequence[Document] = ()) -> None:
        self._sources += map(_source, documents)
        for schema in (one for one in SCHEMAS if one.name in tables):
            name, rows = schema.name, tables[schema.name]
            header = [column.name for column in schema.columns]
            if name not in self._parquet:
                self._parquet[name] = ParquetFile(self._folder / f"{name}.parquet", schema.columns)
                self.callback(self._parquet[name].close)
                self._append(f"{name}.csv", csv_text([header]).encode())
            if rows:
                self._parquet[name].add(rows)
                self._append(f"{name}.csv", csv_body(header, rows).encode())
                self._rows[name] += len(rows)

    def finish(self, records: Iterable[bytes], gate_summary: bytes) -> None:
        """Close the tables, and write the other files and the descriptor."""
        self.close()
        for chunk in records:
            self._append(RECORDS, chunk)
        self._append(GATE, gate_summary)
        self._append(DICTIONARY, data_dictionary().encode())
        resources = [one for schema in SCHEMAS for one in self._table_resources(schema)]
        resources += [_resource(self._folder / name, words) for name, words in _OTHERS.items()]
        self._append(DESCRIPTOR, json_bytes(_descriptor(self._sources, resources)))

    def _append(self, name: str, data: bytes) -> None:
        with (self._folder / name).open("ab") as file:
            file.write(data)

    def _table_resources(self, schema: Schema) -> list[Json]:
        path = self._folder / f"{schema.name}.csv"
        table: Json = {
            "type": "table",
            "encoding": "utf-8",
            "dialect": {
                "csv": {"delimiter": ",", "lineTerminator": "\n", "skipInitialSpace": False}
            },
            "rows": self._rows[schema.name],
            "schema": _table_schema(schema),
        }
        return [
            _resource(path, schema.description) | table,
            _resource(path.with_suffix(".parquet"), f"The rows of {path.name}, typed."),
        ]


def _descriptor(sources: list[Json], resources: list[Json]) -> Json:
    return {
        "name": "anchoraudit-dataset",
        "title": "Audited design tables for post-installed reinforcing bars",
        "description": (
            "Figures of manufacturers' design tables, each with its place and whether it holds. "
            "The figures are their publishers'. Each source says which copies they were read from."
        ),
        "format_version": DATASET_FORMAT,
        # A release replaces this, which only tells one content from another.
        "version": f"0.0.0+{checksum(json.dumps(resources).encode())[-12:]}",
        "sources": sources,
        "resources": resources,
    }


def json_bytes(value: object) -> bytes:
    return (json.dumps(value, indent=1, ensure_ascii=False) + "\n").encode()


def _resource(file: Path, description: str) -> Json:
    form = file.suffix.lstrip(".")
    return {
        "name": f"{file.stem}-parquet" if form == "parquet" else file.stem,
        "type": "file",
        "path": file.name,
        "description": description,
        "format": form,
        "mediatype": _MEDIA[form],
        "bytes": file.stat().st_size,
        "hash": f"sha256:{sha256(file)}",
    }


def _table_schema(schema: Schema) -> Json:
    described: Json = {"fields": [_field(column) for column in schema.columns]}
    if schema.primary_key:
        described["primaryKey"] = schema.primary_key
    return described


def _field(column: Column) -> Json:
    constraints = _given({"required": column.required, "enum": column.choices})
    optional: Json = {"unit": column.unit, "constraints": constraints}
    return {"name": column.name, "type": column.type, "description": column.description} | _given(
        optional
    )


def _source(document: Document) -> Json:
    source = document.source
    copies = [
        _given({"file": one.file, "origin": one.origin, "sha256": one.sha256, "note": one.note})
        for one in source.copies
    ]
    return _given(
        {
            "document": document.name,
            "title": source.title or document.name,
            "publisher": source.publisher,
            "edition": source.edition,
            "supersedes": source.supersedes,
            "copies": copies,
        }
    )


def _given(members: Json) -> Json:
    return {name: value for name, value in members.items() if value}
