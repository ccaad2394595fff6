"""Parquet whose bytes follow from the rows alone, and not from the libraries that are installed."""

from __future__ import annotations

import io
from collections.abc import Sequence
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from anchoraudit.publish.rows import Row, Value
from anchoraudit.validate.columns import Column

_TYPES = {
    "string": pa.string(),
    "number": pa.float64(),
    "integer": pa.int64(),
    "boolean": pa.bool_(),
}
_WRITER = b"anchoraudit version 1.0.0 (build dataset)"
_WHOLE = 2**30


class ParquetFile:
    """Uncompressed, since a codec's output changes between its versions; git and zip compress."""

    def __init__(self, path: Path, columns: Sequence[Column]) -> None:
        self._path = path
        self._schema = pa.schema([(column.name, _TYPES[column.type]) for column in columns])
        self._writer = pq.ParquetWriter(
            path,
            self._schema,
            version="2.6",
            data_page_version="1.0",
            compression="none",
            write_statistics=False,
            store_schema=False,
            data_page_size=_WHOLE,
            dictionary_pagesize_limit=_WHOLE,
        )

    def add(self, rows: Sequence[Row]) -> None:
        """Write one row group."""
        columns = {name: [_as_in_csv(row.get(name)) for row in rows] for name in self._schema.names}
        self._writer.write_table(pa.table(columns, self._schema), row_group_size=_WHOLE)

    def close(self) -> None:
        if self._writer.is_open:
            self._writer.close()
            _drop_writer_version(self._path)


def parquet_rows(data: bytes) -> list[Row]:
    return list(pq.ParquetFile(io.BytesIO(data)).read(use_threads=False).to_pylist())


def _as_in_csv(value: Value) -> Value:
    if isinstance(value, float):
        return float(f"{value:.10g}")
    return None if value == "" else value


def _drop_writer_version(path: Path) -> None:
    """Give the file a fixed `created_by`, which pyarrow sets to its own version.

    A file ends with its footer, the footer's length in four bytes, and `PAR1`. A short string in
    the footer has its length in the byte before it, and no offset points past it.
    """
    with path.open("r+b") as file:
        writer = pq.read_metadata(file).created_by.encode()
        old, new = (bytes([len(name)]) + name for name in (writer, _WRITER))
        end = file.seek(-8, io.SEEK_END)
        start = file.seek(end - int.from_bytes(file.read(4), "little"))
        footer = file.read(end - start).replace(old, new)
        file.seek(start)
        file.write(footer + len(footer).to_bytes(4, "little") + b"PAR1")
        file.truncate()
