"""Any other table: only its layout and its own format are evidence."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from msgspec.structs import replace

from anchoraudit.model.grid import Grid, GridCell, Repair, Row
from anchoraudit.repair.align import Aligner, grid_of
from anchoraudit.repair.damage import account, decimals, digits, is_number, literal
from anchoraudit.repair.slots import unreadable

_NO_COLUMN = "the row has gaps, and OCR text does not show which columns its values are in"


def mend_plain(grid: Grid, aligner: Aligner) -> Grid:
    rows = list(grid.rows)
    if not aligner.aligned:
        rows = _counted_off([(row[0], *aligner.tokens(row[1:])) for row in rows])
    table = grid_of(rows, grid.place).rows
    mended = [
        tuple(_mended(table, r, c) if c and cell else cell for c, cell in enumerate(row))
        for r, row in enumerate(table)
    ]
    return grid_of(mended, grid.place)


def _counted_off(rows: list[Row]) -> list[Row]:
    """Only a row as long as the table is wide can be trusted to stand under its columns."""
    counts = Counter(len(row) for row in rows if len(row) > 1)
    width = max((n for n in counts if counts[n] > 1 or n == len(rows[0])), default=0)
    if len(rows[0]) > 2:
        width = len(rows[0])
    return [
        row
        if len(row) == width
        else (row[0], *(cell and unreadable(cell, _NO_COLUMN) for cell in row[1:]))
        for row in rows
    ]


def _mended(table: Sequence[Row], row: int, column: int) -> GridCell | None:
    """Letters in a number, or a lost point where the figures on both sides have theirs."""
    cell = table[row][column]
    if not cell or cell.repair or not digits(cell.text) or not (spelt := literal(cell.text)):
        return cell
    across = table[row][max(column - 2, 1) : column + 3]
    beside = [one.text for one in across if one and one is not cell and is_number(one.text)]
    pointed = [text for text in beside if "." in text]
    if 2 * len(pointed) > len(beside) and len(set(map(decimals, pointed))) == 1:
        values = [float(text) for text in pointed]
        text = literal(cell.text, pointed[0])
        outside = float(spelt) > 4 * max(values) or spelt.startswith("0")
        if outside and min(values) / 2.5 <= float(text) <= 2.5 * max(values):
            spelt = text
    lettered = any(map(str.isalpha, cell.text))
    if not beside or not (lettered or (cell.text.isdigit() and spelt != cell.text)):
        return cell
    if lettered and len(spelt) not in map(len, beside):
        return cell
    why = f"{account(cell.text, spelt)}; the figures beside it have that form"
    return replace(cell, repair=Repair(spelt, why))
