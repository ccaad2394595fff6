"""Dust that OCR read as a point or a minus sign, which only the table around it gives away."""

from __future__ import annotations

import re
from collections.abc import Sequence

from msgspec.structs import replace

from anchoraudit.model.grid import Grid, GridCell, Row

SPECK = "OCR may have taken a speck for a point or a sign"
_LEAST_NEIGHBOURS = 3
_ODD_ANYWHERE = re.compile(r"^\.\d|^\+?\d[^-]* to ?- ?\d")
_DECIMAL = re.compile(r"\d+[.,]\d+")


def with_specks_doubted(grid: Grid) -> Grid:
    columns = list(zip(*grid.rows, strict=True))

    def judged(cell: GridCell | None, row: Row, column: Row) -> GridCell | None:
        if cell and not cell.doubt and _is_odd(cell.text, (row, column)):
            return replace(cell, doubt=SPECK)
        return cell

    rows = (
        tuple(judged(cell, row, column) for cell, column in zip(row, columns, strict=True))
        for row in grid.rows
    )
    return replace(grid, rows=tuple(rows))


def _is_odd(text: str, lines: Sequence[Row]) -> bool:
    """It is the one decimal among whole numbers, and without its point would be of their size."""
    if _ODD_ANYWHERE.search(text):
        return True
    for line in lines if _DECIMAL.fullmatch(text) else ():
        texts = [cell.text for cell in line if cell]
        lengths = [len(one) for one in texts if one.isdecimal()]
        alone = sum(map(bool, map(_DECIMAL.fullmatch, texts))) == 1
        if alone and len(lengths) >= _LEAST_NEIGHBOURS and len(text) - 1 in lengths:
            whole_part = re.split("[.,]", text)[0]
            if len(whole_part) + 1 < min(lengths):
                return True
    return False
