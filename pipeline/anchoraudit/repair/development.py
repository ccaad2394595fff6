"""A table of development lengths: sizes, rows of inputs, then the staircase of stresses."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from math import inf

from anchoraudit.model.cells import Stated
from anchoraudit.model.grid import Grid, GridCell, Repair, Row
from anchoraudit.recognise.tokens import UNSIGNED, says
from anchoraudit.repair.align import Aligner, grid_of
from anchoraudit.repair.damage import literal
from anchoraudit.repair.inputs import LABELS, Inputs, relabelled, role_of
from anchoraudit.repair.series import column_count
from anchoraudit.repair.staircase import Staircase
from anchoraudit.repair.wording import respelt
from anchoraudit.repair.yield_lengths import (
    Column,
    find_columns,
    in_printed_order,
    is_rounded_up,
    whole_number,
)
from anchoraudit.standards.as3600 import FSY_MPA

_SUBHEADER = "Effective length (mm), stress developed in steel (MPa)"
_WELL_ATTESTED = 3


def is_development(grid: Grid, caption: str) -> bool:
    labels = respelt(" ".join(cell.text for row in grid.rows for cell in row if cell))
    return bool(says("stress developed", labels) or says("yield development length", caption))


def mend_development(grid: Grid, stated: Stated, aligner: Aligner) -> Grid | None:
    """None if the table has no labelled rows, or its stresses do not show its columns."""
    end = max((n + 1 for n, row in enumerate(grid.rows) if _is_labelled(row)), default=0)
    labelled = [row for row in grid.rows[:end] if any(row[2:])]
    if not labelled:
        return None
    words = [row for row in grid.rows[:end] if not any(row[2:])]
    words += filter(_is_words, grid.rows[end:])
    body = [one for row in grid.rows[end:] if not _is_words(row) and (one := aligner.tokens(row))]
    if body and not aligner.aligned and _rises(body[0]):
        labelled.append((GridCell("", grid.place), *body.pop(0)))
    fsy_mpa = stated.fsy_mpa or FSY_MPA
    width = grid.width - 1 if aligner.aligned else None
    attested = sum(
        len(column.stresses) >= _WELL_ATTESTED
        for column in filter(None, find_columns(body, fsy_mpa, (), width)[1])
    )
    count = column_count(labelled, aligner, attested)
    inputs = Inputs(labelled, count, fsy_mpa, aligner)
    by_eq4 = inputs.lengths_by_eq4(stated.fc_mpa)
    law, columns = find_columns(body, fsy_mpa, list(filter(None, by_eq4)), width)
    if not aligner.aligned:
        columns = _under_sizes(list(filter(None, columns)), by_eq4)
        words = [_subheader(words)] if words else []
    if not any(columns):
        return None
    inputs.find_nominal_row(columns)
    rows = [*inputs.mended(columns), *words]
    # A page that only continues a table repeats its sizes, and has lost nothing.
    if "nominal" not in inputs.roles and len(labelled) > 1:
        rows.append(_nominal_row(columns, grid))
    return grid_of([*rows, *Staircase(body, law, columns, aligner).mended()], grid.place)


def _is_labelled(row: Row) -> bool:
    worded = row[0] and says(r"[a-z]{4}.*\s", row[0].text) and sum(map(bool, row)) > 3
    return any(row[2:]) and bool(worded or role_of(row))


def _rises(row: Row) -> bool:
    """Stresses fall along a row, so a row that rises is one whose label was lost."""
    steps = [a < b for a, b in pairwise(n for n in map(whole_number, row) if n >= 100)]
    return len(steps) >= 3 and sum(steps) >= 0.75 * len(steps)


def _is_words(row: Row) -> bool:
    """Whether a row is a wrapped label or a sub-header."""
    texts = [cell.text for cell in row if cell]
    keyed = not texts or texts[0].isdigit() or sum(text.isdigit() for text in texts) > 2
    return not keyed and any(says(r"[a-z]{4}|[(=]", text) for text in texts[:2])


def _under_sizes(found: list[Column], by_eq4: list[float]) -> list[Column | None]:
    """The columns are counted off from the left, unless Eq 4 shows that they do not match."""
    counted: list[Column | None] = [*in_printed_order(found[: len(by_eq4)])]
    matched: list[Column | None] = []
    for given in by_eq4:
        near = (one for one in found if is_rounded_up(one.length_mm, given) and one not in matched)
        matched.append(next(near, None))
    agreed = sum(bool(one and one == other) for one, other in zip(matched, counted, strict=False))
    if len(counted) == len(by_eq4) and sum(map(bool, matched)) <= agreed + 1:
        return counted
    if 2 * sum(map(bool, matched)) <= len(by_eq4):
        return counted if len(counted) == len(by_eq4) else []
    for index in (n for n, one in enumerate(matched) if not one):
        low = max((one.length_mm for one in matched[:index] if one), default=0)
        after = [(n, one.length_mm) for n, one in enumerate(matched) if one and n > index]
        end, high = after[0] if after else (len(matched), inf)
        inside = in_printed_order(
            [one for one in found if low < one.length_mm < high][: end - index]
        )
        matched[index] = inside[0] if len(inside) == end - index else _unattested(by_eq4[index])
    return matched


def _unattested(by_eq4: float) -> Column | None:
    """A column none of whose stresses is sound. Eq 4 places it, but does not fix its length."""
    length = round(by_eq4)
    return Column(length, (), tuple(range(length + 1, length + 5))) if length else None


def _subheader(words: list[Row]) -> Row:
    """The loose lines as one label, which keeps the φ that the capacity's label states."""
    cells = [cell for row in words for cell in row if cell]
    text = " ".join(cell.text for cell in cells)
    phi = says(rf"\(kn\)\W{{0,3}}\S{{1,3}} = ({UNSIGNED})", text)
    stated = f"; φ = {literal(phi[1], '0.6')}" if phi else ""
    return (relabelled(GridCell(text, cells[-1].place), _SUBHEADER + stated),)


def _nominal_row(columns: Sequence[Column | None], grid: Grid) -> Row:
    def cell(column: Column | None) -> GridCell:
        if not column or column.rivals:
            why = "the row was lost, and the column's stresses do not fix it"
            return GridCell("", grid.place, repair=Repair(None, why))
        why = f"the row was lost; by Eq 5, {len(column.stresses)} stresses of its column give it"
        return GridCell("", grid.place, repair=Repair(str(column.length_mm), why))

    return (relabelled(GridCell("", grid.place), LABELS["nominal"]), *map(cell, columns))
