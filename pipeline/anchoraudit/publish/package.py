"""The files of a dataset, and the Frictionless descriptor that lists them."""

from __future__ import annotations

import json
from pathlib import PurePosixPath

from anchoraudit.dataset import DATASET_FORMAT, DESCRIPTOR, DICTIONARY, GATE, RECORDS, checksum
from anchoraudit.model.results import Audit, Document
from anchoraudit.publish.dictionary import data_dictionary
from anchoraudit.publish.parquet import parquet_bytes
from anchoraudit.publish.records import records_json
from anchoraudit.publish.rows import as_csv
from anchoraudit.publish.tables import SCHEMAS, Schema, Tables
from anchoraudit.validate.columns import Column

Json = dict[str, object]

_MEDIA = {
    "csv": "text/csv",
    "parquet": "application/vnd.apache.parquet",
    "json": "application/json",
    "md": "text/markdown",
}


def dataset_files(audit: Audit, tables: Tables, gate_summary: bytes) -> dict[str, bytes]:
    """Each file's bytes by its name."""
    files: dict[str, bytes] = {}
    resources = []

    def add(path: str, data: bytes, description: str, **more: object) -> None:
        files[path] = data
        resources.append(_resource(path, data, description) | more)

    for schema in SCHEMAS:
        rows = tables[schema.name]
        add(
            f"{schema.name}.csv",
            as_csv([column.name for column in schema.columns], rows).encode(),
            schema.description,
            type="table",
            encoding="utf-8",
            dialect={"csv": {"delimiter": ",", "lineTerminator": "\n", "skipInitialSpace": False}},
            rows=len(rows),
            schema=_table_schema(schema),
        )
        twin = f"The rows of {schema.name}.csv, typed."
        add(f"{schema.name}.parquet", parquet_bytes(schema.columns, rows), twin)
    add(RECORDS, records_json(audit), "The audit as the records that `load_dataset` returns.")
    add(GATE, gate_summary, "The expectations that the dataset met before it was published.")
    add(DICTIONARY, data_dictionary().encode(), "Every table and column.")
    descriptor = {
        "name": "anchoraudit-dataset",
        "title": "Audited design tables for post-installed reinforcing bars",
        "description": (
            "Figures of manufacturers' design tables, each with its place and whether it holds. "
            "The figures are their publishers'. Each source says which copies they were read from."
        ),
        "format_version": DATASET_FORMAT,
        # A release replaces this, which only tells one content from another.
        "version": f"0.0.0+{checksum(json.dumps(resources).encode())[-12:]}",
        "sources": [_source(document) for document in audit.documents],
        "resources": resources,
    }
    return files | {DESCRIPTOR: json_bytes(descriptor)}


def json_bytes(value: object) -> bytes:
    return (json.dumps(value, indent=1, ensure_ascii=False) + "\n").encode()


def _resource(path: str, data: bytes, description: str) -> Json:
    file = PurePosixPath(path)
    form = file.suffix.lstrip(".")
    return {
        "name": f"{file.stem}-parquet" if form == "parquet" else file.stem,
        "type": "file",
        "path": path,
        "description": description,
        "format": form,
        "mediatype": _MEDIA[form],
        "bytes": len(data),
        "hash": checksum(data),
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
