"""Turn the tables and lines that a text or spreadsheet reader found into blocks."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence

from anchoraudit.model.grid import Block, Grid, GridCell, Place, Row, TextLine
from anchoraudit.read.decimals import with_decimal_points
from anchoraudit.read.limits import Limits
from anchoraudit.read.rows import Part, Table, check_size


def assemble(parts: Sequence[Part], limits: Limits, page: int | None = None) -> tuple[Block, ...]:
    """Each table is trimmed to its own columns, and its merged cells to the table."""
    return tuple(
        _grid(part, limits, page)
        if isinstance(part, Table)
        else TextLine(part.text, Place(page=page, line=part.place.line))
        for part in with_decimal_points(parts)
    )


def _grid(table: Table, limits: Limits, page: int | None) -> Grid:
    left = min(line.left for line in table.lines)
    width = max(line.right for line in table.lines) + 1 - left
    numbers = [line.number for line in table.lines]
    check_size(width * len(numbers), numbers[0], limits)
    rows: list[Row] = []
    for index, line in enumerate(table.lines):
        place = Place(page=page, line=line.number)
        row: list[GridCell | None] = [None] * width
        for column, field in line.fields.items():
            down = field.row_span
            if not table.spans_count_rows:  # A sheet's empty rows are not in the table.
                down = bisect_left(numbers, line.number + down) - index
            down = max(min(down, len(numbers) - index), 1)
            across = min(field.column_span, left + width - column)
            row[column - left] = GridCell(field.text, place, down, across, field.doubt)
        rows.append(tuple(row))
    return Grid(tuple(rows), Place(page=page, line=numbers[0]))
