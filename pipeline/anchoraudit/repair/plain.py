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
        rows = _counted_off([aligner.tokens(row) or row[:1] for row in rows])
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
    """Letters in a number, or a lost point where the figures around it have theirs."""
    cell = table[row][column]
    if not cell or cell.repair or not digits(cell.text) or not (spelt := literal(cell.text)):
        return cell
    across = _neighbours(table[row][1:], column - 1)
    down = _neighbours([one[column] for one in table], row)
    # A column of lengths stands beside decimals, and a row of strengths above them.
    lone = sum(bool(one and is_number(one.text)) for one in table[row]) <= 3
    if len(across) == 2 and _are_pointed(across):
        spelt = _pointed(spelt, across)
    elif _are_pointed(down) and (_are_pointed(across) or (len(down) == 2 and lone)):
        spelt = _pointed(spelt, down)
    lettered = any(map(str.isalpha, cell.text)) and len(spelt) in map(len, across + down)
    if not lettered and not (cell.text.isdigit() and spelt != cell.text):
        return cell
    why = f"{account(cell.text, spelt)}; the figures around it have that form"
    return replace(cell, repair=Repair(spelt, why))


def _neighbours(line: Sequence[GridCell | None], index: int) -> list[str]:
    cells = (*line[max(index - 1, 0) : index], *line[index + 1 : index + 2])
    return [cell.text for cell in cells if cell and is_number(cell.text)]


def _are_pointed(numbers: list[str]) -> bool:
    places = set(map(decimals, numbers))
    return len(places) == 1 and 0 not in places


def _pointed(number: str, around: list[str]) -> str:
    """The number with a point, if that brings it from far outside its neighbours to among them."""
    values, text = [float(one) for one in around], literal(number, around[0])
    outside = float(number) > 4 * max(values) or number.startswith("0")
    return text if outside and min(values) / 2.5 <= float(text) <= 2.5 * max(values) else number
