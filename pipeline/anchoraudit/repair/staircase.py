"""The rows of developed stress: each a length, then a run of stresses that starts at yield."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from msgspec.structs import replace

from anchoraudit.model.grid import GridCell, Repair, Row
from anchoraudit.repair.align import Aligner, Placed, agreed, lost
from anchoraudit.repair.damage import LOOKALIKE_DIGITS, account, digits, explains, is_number
from anchoraudit.repair.slots import (
    DAMAGED,
    LOST,
    MISPRINTED,
    Slot,
    unreadable,
    value_of,
)
from anchoraudit.repair.yield_lengths import Column, Law, whole_number

_KEY_EVIDENCE = "the row's stresses and its neighbours give that length"
_MOST_KEYS = 300
_CLOSE_CALL = 0.6


@dataclass(frozen=True)
class Staircase:
    rows: Sequence[Row]
    law: Law
    columns: Sequence[Column | None]
    aligner: Aligner

    def mended(self) -> list[Row]:
        sound = self._sound_keys()
        rows = [self._row(number, sound) for number in range(len(self.rows))]
        return [self._with_lost_cells(rows, number) for number in range(len(rows))]

    def _sound_keys(self) -> dict[int, int]:
        """The lengths that half of their row's stresses bear out, by row."""
        backed = [one.row for column in self.columns if column for one in column.stresses]
        return {
            number: whole_number(row[0])
            for number, row in enumerate(self.rows)
            if 2 * backed.count(number) >= max(1, sum(map(bool, row[1:])))
        }

    def _slots(self, number: int, length: int) -> list[Slot]:
        key = Slot(str(length), (str(length),), _KEY_EVIDENCE, gap_cost=MISPRINTED + DAMAGED)
        return [key, *(self._slot(number, length, column) for column in self.columns)]

    def _slot(self, number: int, length: int, column: Column | None) -> Slot:
        if not column:
            return Slot(empty_cost=0.0, gap_cost=0.0, filled_cost=DAMAGED)
        lengths = (column.length_mm, *column.rivals)
        expected = tuple(
            sorted({text for one in lengths for text in self.law.printed(length, one)})
        )
        evidence = (
            f"the column's other stresses give {self.law.fsy_mpa:g} × {length}/{column.length_mm}"
        )
        if length > max(lengths):
            return Slot(expected[0], expected, "the bar has yielded", 0.0, 0.0, 2 * DAMAGED)
        rows = [one.row for one in column.stresses]
        begun = min(rows, default=number) < number or length == column.length_mm
        filled_cost = 0.0 if begun or number + 1 in rows else DAMAGED
        return Slot(expected[0], expected, evidence, LOST if begun else 0.0, LOST, filled_cost)

    def _row(self, number: int, sound: dict[int, int]) -> Placed:
        """The row under the length that accounts for it best, which is usually the printed one."""
        row = self.rows[number]
        printed = whole_number(row[0])
        low = max((length for n, length in sound.items() if n < number), default=0)
        longest = max(column.length_mm for column in self.columns if column)
        high = min((length for n, length in sound.items() if n > number), default=longest + 1)
        trials = []
        if printed:
            placed = self.aligner.place(row, self._slots(number, printed))
            if low < printed < high and placed.cost < LOST:
                return placed
            trials.append(placed.then(0.0 if low < printed < high else 2 * DAMAGED))
        step = 5 if all(length % 5 == 0 for length in sound.values()) else 1
        lengths = [n for n in range(low + 1, high) if n % step == 0 and n != printed]
        trials += [self._under(number, length) for length in self._likeliest(row, lengths)]
        if not trials:
            return self.aligner.place(row, [Slot()] * (len(self.columns) + 1))
        best, *others = sorted(trials, key=lambda placed: placed.cost)
        for other in others:
            if other.cost < best.cost + _CLOSE_CALL:
                best = agreed(best, other, "the row's length is in doubt")
        return _doubting_smudges(best)

    def _likeliest(self, row: Row, lengths: list[int]) -> list[int]:
        """The lengths that would give one of the row's stresses, or its key by some damage."""
        tokens = {cell.text for cell in row if cell}
        tokens |= {str(whole_number(cell)) for cell in row}
        key = row[0].text if row[0] else ""
        return [
            length
            for length in lengths[:_MOST_KEYS]
            if explains(str(length), key, LOOKALIKE_DIGITS)
            or key.startswith(str(length))
            or str(length).startswith(key)
            or any(
                tokens.intersection(self.law.printed(length, column.length_mm))
                for column in self.columns
                if column and length <= column.length_mm
            )
        ]

    def _under(self, number: int, length: int) -> Placed:
        """The row as it would be if its length were not the printed one."""
        slots = self._slots(number, length)
        placed = self.aligner.place(self.rows[number], slots)
        key, *values = placed.cells
        cells = list(filter(None, values))
        if key is None:
            found = lost(slots[0], cells[0].place) if cells else None
            return placed._replace(cells=(found, *values))
        if key.repair:
            return placed
        smudged = len(cells) > 1 and all(map(_is_mended_smudge, cells))
        if smudged and explains(str(length), key.text, LOOKALIKE_DIGITS):
            why = f"{account(key.text, str(length))} in a smudged line; {_KEY_EVIDENCE}"
            key = replace(key, repair=Repair(str(length), why))
            return Placed((key, *values), placed.strays, placed.cost - MISPRINTED + DAMAGED)
        # Between a misprinted key and a misprinted value, the key has the benefit of the doubt.
        return placed._replace(cost=placed.cost + 0.1 + MISPRINTED * _is_near(key, length))

    def _with_lost_cells(self, rows: list[Placed], number: int) -> Row:
        """A column runs unbroken down to yield, so a gap in it is a cell that OCR lost."""
        cells = list(rows[number].cells)
        key, length = cells[0], value_of(cells[0])
        trusted = number and length and self._follows_key(rows, number, length)
        for index, column in enumerate(self.columns, 1):
            if not (trusted and key and length and column) or cells[index]:
                continue
            below = any(row.cells[index] for row in rows[number + 1 : number + 3])
            above = any(row.cells[index] for row in rows[max(number - 2, 0) : number])
            if above and (length == column.length_mm or (below and length < column.length_mm)):
                cells[index] = lost(self._slot(number, int(length), column), key.place)
        if not length:
            cells[1:] = [cell and _without_key(cell) for cell in cells[1:]]
        return (*cells, *rows[number].strays)

    def _follows_key(self, rows: list[Placed], number: int, length: float) -> bool:
        """Whether a length is above the last and is borne out by all that is left of its row."""
        stresses = [
            f"{value:g}" in self.law.printed(length, column.length_mm)
            for column, cell in zip(self.columns, rows[number].cells[1:], strict=True)
            if column and (value := value_of(cell))
        ]
        return (
            bool(stresses) and all(stresses) and (value_of(rows[number - 1].cells[0]) or 0) < length
        )


def _is_near(key: GridCell, length: int) -> bool:
    """A key is not rounded, so one unit off is as wrong as any other number."""
    return abs(whole_number(key) - length) == 1


def _is_smudge(cell: GridCell) -> bool:
    """Whether a token could not be a printed stress, whatever its row."""
    return not is_number(cell.text) or len(digits(cell.text)) < len(digits(cell.best_text))


def _is_mended_smudge(cell: GridCell) -> bool:
    return bool(cell.repair and cell.repair.text) and _is_smudge(cell)


def _doubting_smudges(placed: Placed) -> Placed:
    """A number that is the only one left in a garbled line stays as printed, with a warning."""
    key, *values = placed.cells
    cells = list(filter(None, values))
    whole = [cell for cell in cells if not _is_smudge(cell)]
    if len(whole) != 1 or len(cells) < 3 or whole[0].repair:
        return placed
    doubted = replace(whole[0], doubt="OCR garbled every other value in its line")
    return placed._replace(cells=(key, *(doubted if c is whole[0] else c for c in values)))


def _without_key(cell: GridCell) -> GridCell:
    return unreadable(cell, "its row's length is unreadable") if cell.repair else cell
