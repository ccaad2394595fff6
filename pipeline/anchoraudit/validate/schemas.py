"""A pandera schema for each table kind.

A schema guards the extraction, and does not judge the publication: a number that the page really
prints is for the checks, however absurd it is.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import cache, partial
from math import isfinite

import pandas as pd
import pandera.pandas as pa

from anchoraudit.model.cells import Cell
from anchoraudit.model.quantities import KEYS, QUANTITIES
from anchoraudit.model.results import Document
from anchoraudit.validate.columns import COLUMNS, KEY_COLUMNS, UNITS, Column
from anchoraudit.validate.kinds import needed_keys, quantities_of

_MISPRINT = 1000
"""How far a misplaced or lost decimal point may take a value beyond its range."""
_LEAST_FOR_A_PATTERN = 4
_DECLARED = "declared"
_FIELDS = ("cell_id", "document", "table_id", "quantity", "unit", "value", "step", "reading")
_DTYPES = {"string": "string", "number": "Float64", "integer": "Int64", "boolean": "boolean"}

Rule = Callable[[pd.DataFrame], "pd.Series[bool]"]


def frame(document: Document) -> pd.DataFrame:
    """A document's cells, with a column for each key. A row's index is its cell's."""
    marked = {mark.cell_id for found in document.findings for mark in found.marks}
    kinds = {(table.table_id, table.kind) for table in document.tables}
    declared = {table.table_id for table in document.tables if table.declared_by}
    return pd.DataFrame(
        [
            {
                **cell.keys,
                **{name: getattr(cell, name) for name in _FIELDS},
                # A user may lay out a table in any way, whatever check it gets.
                "kind": _DECLARED if cell.table_id in declared else cell.kind,
                "cell": cell,
                "marked": cell.cell_id in marked,
                "placed": cell.document == document.name
                and (cell.kind == "footnote" or (cell.table_id, cell.kind) in kinds),
            }
            for cell in document.cells
        ]
    )


def document_schema() -> pa.DataFrameSchema:
    """What must hold between tables."""
    unique = _check(
        "its identifier must be unique", lambda cells: ~cells["cell_id"].duplicated(keep=False)
    )
    placed = _check("it must belong to a table of its document", lambda cells: cells["placed"])
    return pa.DataFrameSchema(checks=[unique, placed])


@cache
def schema_of(kind: str) -> pa.DataFrameSchema:
    fields = {name: COLUMNS[name] for name in _FIELDS}
    fields["quantity"] = fields["quantity"]._replace(choices=tuple(quantities_of(kind)))
    return pa.DataFrameSchema(
        {name: _column(one) for name, one in (fields | KEY_COLUMNS).items()},
        checks=[
            _each("its unit must be its quantity's", _has_its_unit),
            _each("it must have a finite value, or none and be unreadable", _has_a_value),
            _each("its precision must be above 0", lambda cell: cell.step > 0),
            _each("its keys must be known, and each a finite number or a text", _has_sound_keys),
            *(
                _each(f"it must have the key {' or '.join(group)}", partial(_has_a_key, group))
                for group in needed_keys(kind)
            ),
            _each(
                "a value outside the physical range must be the printed one",
                partial(_is_possible, kind == _DECLARED),
            ),
            *(
                _check(
                    f"the table's every {name} is outside the physical range, so a column or a "
                    "unit is misread",
                    partial(_has_a_plausible_scale, name),
                )
                for name in ("value", *(key for key in KEYS if KEY_COLUMNS[key].unit))
            ),
        ],
        name=kind,
    )


def _column(column: Column) -> pa.Column:
    checks = []
    if column.choices:
        checks.append(pa.Check.isin(column.choices, error="must be one that this kind can have"))
    if column.required and column.type == "string":
        checks.append(pa.Check.ne("", error="must not be empty"))
    return pa.Column(
        _DTYPES[column.type],
        checks,
        nullable=not column.required,
        coerce=True,
        required=column.name in _FIELDS,
    )


def _check(demand: str, rule: Rule) -> pa.Check:
    # pandera would otherwise excuse any row that has an empty key.
    return pa.Check(rule, error=demand, ignore_na=False)


def _each(demand: str, holds: Callable[[Cell], bool]) -> pa.Check:
    return _check(demand, lambda cells: cells["cell"].map(holds).astype(bool))


def _has_its_unit(cell: Cell) -> bool:
    return cell.quantity not in QUANTITIES or cell.unit == QUANTITIES[cell.quantity].unit


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and isfinite(value)


def _has_a_value(cell: Cell) -> bool:
    return cell.value is None if cell.reading == "unreadable" else _is_number(cell.value)


def _has_sound_keys(cell: Cell) -> bool:
    return all(
        name in KEYS and (_is_number(value) if KEYS[name].numeric else isinstance(value, str))
        for name, value in cell.keys.items()
    )


def _has_a_key(names: Sequence[str], cell: Cell) -> bool:
    return cell.quantity == "unidentified" or any(name in cell.keys for name in names)


def _is_possible(converted: bool, cell: Cell) -> bool:
    """A value that may be converted from another unit keeps only its printed sign."""
    unit, value = UNITS.get(cell.unit), cell.value
    if unit is None or value is None or not _is_number(value):
        return True
    if min(unit.least, 0) * _MISPRINT <= value <= unit.greatest * _MISPRINT:
        return True
    signed = value >= 0 or re.search("[-‐-—−]", cell.printed)
    digits = re.sub(r"\D", "", f"{value:.15g}").strip("0")
    return bool(signed) and (converted or digits in re.sub(r"\D", "", cell.printed))


def _has_a_plausible_scale(name: str, cells: pd.DataFrame) -> pd.Series[bool]:
    """One stray figure is a misprint. All of them astray, with no finding, is a misreading."""
    sound = pd.Series(True, cells.index)
    series: dict[tuple[int, str], dict[int, float]] = {}
    for index, cell in zip(cells.index, cells["cell"], strict=True) if name in cells else ():
        figure = cell.value if name == "value" else cell.keys.get(name)
        if cell.quantity != "unidentified" and _is_number(figure):
            series.setdefault((cell.table_id, cell.quantity), {})[index] = figure
    for figures in series.values():
        first = cells["cell"][next(iter(figures))]
        unit = UNITS.get(first.unit if name == "value" else KEY_COLUMNS[name].unit)
        distinct = set(figures.values())
        if unit and len(distinct) >= _LEAST_FOR_A_PATTERN:
            astray = not any(unit.least <= one <= unit.greatest for one in distinct)
            if astray and not cells["marked"][list(figures)].any():
                sound[list(figures)] = False
    return sound
