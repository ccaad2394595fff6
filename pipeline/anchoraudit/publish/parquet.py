"""Parquet whose bytes follow from the rows alone, and not from the libraries that are installed."""

from __future__ import annotations

import io
from collections.abc import Sequence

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


def parquet_bytes(columns: Sequence[Column], rows: Sequence[Row]) -> bytes:
    """Uncompressed, since a codec's output changes between its versions; git and zip compress."""
    table = pa.table(
        {
            column.name: pa.array(
                [_as_in_csv(row.get(column.name)) for row in rows], _TYPES[column.type]
            )
            for column in columns
        }
    )
    buffer = io.BytesIO()
    pq.write_table(
        table,
        buffer,
        version="2.6",
        data_page_version="1.0",
        compression="none",
        write_statistics=False,
        store_schema=False,
        row_group_size=_WHOLE,
        data_page_size=_WHOLE,
        dictionary_pagesize_limit=_WHOLE,
    )
    return _without_writer_version(buffer.getvalue())


def parquet_rows(data: bytes) -> list[Row]:
    return list(pq.ParquetFile(io.BytesIO(data)).read(use_threads=False).to_pylist())


def _as_in_csv(value: Value) -> Value:
    if isinstance(value, float):
        return float(f"{value:.10g}")
    return None if value == "" else value


def _without_writer_version(data: bytes) -> bytes:
    """The file with a fixed `created_by`, which pyarrow sets to its own version.

    A file ends with its footer, the footer's length in four bytes, and `PAR1`. A short string in
    the footer has its length in the byte before it, and no offset points past it.
    """
    writer = pq.read_metadata(io.BytesIO(data)).created_by.encode()
    start = len(data) - 8 - int.from_bytes(data[-8:-4], "little")
    old, new = (bytes([len(name)]) + name for name in (writer, _WRITER))
    footer = data[start:-8].replace(old, new)
    return data[:start] + footer + len(footer).to_bytes(4, "little") + data[-4:]
