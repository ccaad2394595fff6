"""A table of concrete-strength factors: a row of strengths over rows of Xnc."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from msgspec.structs import replace

from anchoraudit.model.grid import Grid, GridCell, Repair, Row
from anchoraudit.recognise.tokens import says
from anchoraudit.repair.align import Aligner, Placed, grid_of
from anchoraudit.repair.damage import literal
from anchoraudit.repair.series import by_formula, column_count, rising, usual_decimals
from anchoraudit.repair.slots import Slot, value_of
from anchoraudit.repair.wording import respelt
from anchoraudit.standards.as3600 import length_factor

_GRADES_MPA = (12, 15, 16, 20, 25, 28, 30, 32, 35, 40, 45, 50, 55, 60, 65, 70, 80, 90, 100)
_TOPIC = "effect on (?:(development length)|steel stress)"
Factor = Callable[[float], float]


def is_factors(caption: str) -> bool:
    return bool(says(_TOPIC, caption))


def mend_factors(grid: Grid, caption: str, reference_mpa: float, aligner: Aligner) -> Grid | None:
    topic = says(_TOPIC, caption)
    power = 1 if topic and topic[1] else -1
    full = [_with_label(row, aligner) for row in grid.rows if any(row[2:])]
    if len(full) < 2:
        return None
    header, *rows = full
    count = column_count(full, aligner)
    like = f"{1:.{usual_decimals(rows, 2)}f}"

    def factor(fc_mpa: float) -> float:
        return float(length_factor(fc_mpa, reference_mpa) ** power)

    strengths = _strengths(header[1:], rows[0][1:], count, like, factor, aligner)
    grades = [value_of(cell) for cell in strengths.cells]
    # A row may give no credit above the reference strength, or take no account of strength.
    rules: tuple[Factor, ...] = (factor, lambda fc: factor(min(fc, reference_mpa)), lambda _: 1.0)
    mended = [(header[0], *strengths.row)]
    for label, *rest in rows:
        options = [[_slot(like, fc and rule(fc)) for fc in grades] for rule in rules]
        costs = [aligner.place(tuple(rest), slots).cost for slots in options]
        close = [slots for slots, cost in zip(options, costs, strict=True) if cost < min(costs) + 1]
        slots = [_either(column) for column in zip(*close, strict=True)]
        mended.append((_label(label), *by_formula(tuple(rest), slots, aligner).row))
    return grid_of([*mended, *(row for row in grid.rows if not any(row[2:]))], grid.place)


def _with_label(row: Row, aligner: Aligner) -> Row:
    """A row whose label was lost starts with a figure."""
    first = row[0]
    if aligner.aligned or not first or not literal(first.text):
        return row
    return (GridCell("", first.place), *row)


def _strengths(
    header: Row, first: Row, count: int, like: str, factor: Factor, aligner: Aligner
) -> Placed:
    printed = [value_of(cell) for cell in aligner.place(first, [Slot(like)] * count).cells]

    def narrow(column: int, sound: Sequence[float | None], _: range) -> tuple[list[int], str]:
        value = printed[column]
        low = max(filter(None, sound[:column]), default=0)
        high = min(filter(None, sound[column + 1 :]), default=_GRADES_MPA[-1] + 1)
        grades = [grade for grade in _GRADES_MPA if low < grade < high]
        if fitting := [grade for grade in grades if value and abs(factor(grade) - value) < 0.011]:
            return fitting, "the factor under it is that strength's"
        return grades, "no other strength lies between its neighbours"

    return rising(header, count, aligner, _GRADES_MPA[0], narrow)


def _slot(like: str, value: float | None) -> Slot:
    if not value:
        return Slot(like)
    evidence = "the row's other factors follow the square root of the strength, or are 1"
    return Slot(like, (f"{value:.{len(like) - 2}f}",), evidence)


def _either(slots: Sequence[Slot]) -> Slot:
    texts = dict.fromkeys(text for slot in slots for text in slot.expected)
    return slots[0]._replace(expected=tuple(texts))


def _label(cell: GridCell | None) -> GridCell | None:
    """The symbol Xnc, whose subscript OCR seldom keeps."""
    if not cell:
        return None
    text = respelt(cell.text)
    group = says(r"\bfor\b.*", text)
    label = f"Xnc - {group[0]}" if group else "Xnc"
    if label == cell.text or (not group and len(text) > 6):
        return cell
    return replace(cell, repair=Repair(label, "the caption names the factor"))
