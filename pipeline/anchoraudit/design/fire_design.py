"""`design fire`: a fire report's tables and the heat model, and the safer of the two."""

from __future__ import annotations

from collections.abc import Callable

from anchoraudit.dataset import Dataset, load_dataset
from anchoraudit.design import fire_tables
from anchoraudit.design.fire_model import Model
from anchoraudit.design.fire_tables import FireResult
from anchoraudit.design.inputs import Fire
from anchoraudit.design.products import choose
from anchoraudit.design.sheet import Answer, OutOfScopeError, Sheet
from anchoraudit.design.tables import Tables
from anchoraudit.standards import cstb
from anchoraudit.standards.thermal import ThermalParams

_QUANTITIES = ("fire_bond", "fire_load")


class FireAnswer(Answer, frozen=True):
    """The first three results are the safer of `table` and `model`."""

    bond_mpa: float | None
    resistance_kn: float | None
    length_mm: float | None
    passes: bool | None
    """Whether the length carries the load, where both are given."""
    duration_min: float
    """The tabled duration that was used."""
    product: str
    table: FireResult
    model: FireResult | None
    given: Fire


def fire(
    connection: Fire, product: str | None = None, *, dataset: Dataset | None = None
) -> FireAnswer:
    """The bond in a slab, the resistance of a length, or the length for a load."""
    dataset, sheet = dataset or load_dataset(), Sheet()
    tables = Tables(dataset, choose(dataset, product, _QUANTITIES, "fire"), sheet)
    minutes, cells = fire_tables.duration_column(connection, tables)
    fbd = tables.stated(cells[0]).fbd_mpa or cstb.REFERENCE_FBD_MPA
    _state_scope(connection, fbd, sheet)

    sheet.stage = "Tables"
    size = connection.bar_mm
    bar = fire_tables.bar_limits(connection, size, tables) if size else None
    in_wall = bar if connection.joint == "beam-wall" else None
    if in_wall:
        table = fire_tables.beam_wall(connection, cells, in_wall, tables)
    else:
        table = fire_tables.slab(connection, cells, bar, tables)

    sheet.stage = "Heat model"
    modelled = None
    try:
        model = Model(connection, minutes, fbd, tables)
        modelled = model.beam_wall(in_wall) if in_wall else model.slab(bar)
    except OutOfScopeError as error:
        sheet.warn(f"The heat model has no answer, so the tables stand alone. {error}")
    if modelled and connection.load_kn and modelled.length_mm is None:
        raise OutOfScopeError(
            f"By the heat model, no length carries {connection.load_kn:g} kN: the mortar is too "
            f"hot at a cover of {connection.cover_mm:g} mm. Increase the cover."
        )

    both = [table, modelled or table]
    resistance, load = _safer(min, [one.resistance_kn for one in both]), connection.load_kn
    answer = FireAnswer(
        bond_mpa=_safer(min, [one.bond_mpa for one in both]),
        resistance_kn=resistance,
        length_mm=_safer(max, [one.length_mm for one in both]),
        passes=resistance >= load if load and resistance is not None else None,
        duration_min=minutes,
        product=tables.product.label,
        table=table,
        model=modelled,
        given=connection,
    )
    return sheet.close(answer)


def _safer(pick: Callable[[list[float]], float], values: list[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return pick(known) if known else None


def _state_scope(connection: Fire, fbd_mpa: float, sheet: Sheet) -> None:
    sheet.warn(
        f"Design the bar at ambient temperature first. The fire values take fbd = {fbd_mpa:g} MPa "
        "when cold, with no credit for stronger concrete."
    )
    if connection.joint == "beam-wall":
        width = ThermalParams().beam_width_mm
        sheet.warn(f"Beam-wall values are for beams at least {width:g} mm wide, and for slabs.")
    else:
        sheet.warn("A slab's values must not be used for a beam.")
        if connection.bar_mm:
            sheet.warn("The lap factors of EN 1992-1-1, section 8, are still to be applied.")
