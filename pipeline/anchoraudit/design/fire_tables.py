"""A fire report's own tables: the bond in a slab, and the load on a bar anchored in a wall."""

from __future__ import annotations

from bisect import bisect_left
from math import pi
from typing import NamedTuple

from msgspec import Struct

from anchoraudit.design.inputs import Fire
from anchoraudit.design.rows import At, bracket
from anchoraudit.design.sheet import OutOfScopeError, settled
from anchoraudit.design.tables import Tables
from anchoraudit.model.cells import Cell
from anchoraudit.model.names import figure
from anchoraudit.standards import aefac, cstb

METHOD = "CSTB MRF 26074021/B"


class FireResult(Struct, frozen=True, kw_only=True):
    """What the tables, or the heat model, give. It leaves out what was not asked."""

    bond_mpa: float | None = None
    """In a slab."""
    resistance_kn: float | None = None
    """At the length that was given."""
    length_mm: float | None = None
    """For the load that was given."""


class Bar(NamedTuple):
    """A bar's limits, which hold for the tables and the heat model alike."""

    diameter_mm: float
    least_length_mm: float
    yield_kn: float


def bar_limits(fire: Fire, bar_mm: float, tables: Tables) -> Bar:
    limits = []
    for name, quantity, unit, formula in (
        ("lb,min", "minimum_length", "mm", aefac.whole_mm(cstb.minimum_length_mm(bar_mm))),
        ("yield load", "yield_load", "kN", settled(cstb.yield_load_n(bar_mm) / 1000)),
    ):
        if cells := tables.cells(quantity):
            limits.append(tables.read(name, tables.sized(cells, bar_mm)))
        else:
            limits.append(tables.sheet.step(name, formula, unit, "in C20/25", f"{METHOD} 4.2"))
    bar = Bar(bar_mm, *limits)
    if fire.length_mm and fire.length_mm < bar.least_length_mm:
        raise OutOfScopeError(
            f"The minimum anchorage length of a size {bar_mm:g} bar is {bar.least_length_mm:g} mm, "
            f"not {fire.length_mm:g} mm."
        )
    if fire.load_kn and fire.load_kn > bar.yield_kn:
        raise OutOfScopeError(
            f"A size {bar_mm:g} bar yields at {figure(bar.yield_kn, 1)} kN, so no length carries "
            f"{fire.load_kn:g} kN. Use more bars, or larger ones."
        )
    return bar


def duration_column(fire: Fire, tables: Tables) -> tuple[float, list[Cell]]:
    """The first tabled duration that is no shorter than the fire, and its cells."""
    cells = tables.cells("fire_bond" if fire.joint == "slab" else "fire_load")
    if not cells:
        raise OutOfScopeError(f"{tables.document.name} has no table for a {fire.joint} joint.")
    column = bracket(cells, At("duration_min", fire.duration_min, "below"))[-1]
    minutes = column[0].number("duration_min") or fire.duration_min
    if minutes != fire.duration_min:
        tables.sheet.warn(
            f"{fire.duration_min:g} min is not tabled: the next longer, R{minutes:g}, is used."
        )
    return minutes, column


def slab(fire: Fire, column: list[Cell], bar: Bar | None, tables: Tables) -> FireResult:
    bond = tables.read("fbd,fire", column, At("cover_mm", fire.cover_mm, "above"))
    if bar and not bond:
        raise OutOfScopeError(f"{column[0].table} leaves no bond at this cover. Increase it.")
    return uniform_bond(fire, bond, bar, tables)


def uniform_bond(fire: Fire, bond_mpa: float, bar: Bar | None, tables: Tables) -> FireResult:
    """A bar whose whole length is at one temperature."""
    resistance = length = None
    if bar:
        per_mm, source = pi * bar.diameter_mm * bond_mpa / 1000, f"{METHOD} 7.2, at one temperature"
        shown = f"π × {bar.diameter_mm:g} × {figure(bond_mpa, 2)}"
        if fire.length_mm:
            resistance = settled(min(bar.yield_kn, per_mm * fire.length_mm))
            working = f"{shown} × {fire.length_mm:g}, at most the yield load"
            tables.sheet.step("NRd,fire", resistance, "kN", working, source)
        if fire.load_kn and per_mm:
            length = max(bar.least_length_mm, aefac.whole_mm(fire.load_kn / per_mm))
            working = f"{fire.load_kn:g} kN/({shown}), at least lb,min"
            tables.sheet.step("length", length, "mm", working, source)
    return FireResult(bond_mpa=settled(bond_mpa), resistance_kn=resistance, length_mm=length)


def beam_wall(fire: Fire, cells: list[Cell], bar: Bar, tables: Tables) -> FireResult:
    """From the table for the greatest cover that is provided, linearly between its lengths."""
    table = bracket(cells, At("cover_mm", fire.cover_mm, "above"))[0]
    column = tables.sized(table, bar.diameter_mm)
    source = tables.cite(column[0].table)
    if cover := column[0].number("cover_mm"):
        working = f"the greatest that is tabled, up to the {fire.cover_mm:g} mm provided"
        tables.sheet.step("cover", cover, "mm", working, source)
    column.sort(key=lambda cell: cell.number("length_mm") or 0.0)
    first, last = (cell.number("length_mm") or 0.0 for cell in (column[0], column[-1]))
    most = tables.safer(column[-1])
    # A column stops where the steel yields. One that stops sooner says nothing of longer bars.
    yields = most > bar.yield_kn - column[-1].step

    def load_at(length_mm: float, reader: Tables) -> float:
        at = At("length_mm", length_mm, "above" if yields else None)
        return settled(reader.interpolate("NRd,fire", column, at))

    resistance = load_at(fire.length_mm, tables) if fire.length_mm else None
    length = None
    if fire.load_kn:
        if fire.load_kn > most:
            raise OutOfScopeError(
                f"{column[0].table} ends at {most:g} kN ({last:g} mm) for this bar and duration, "
                f"and is not extrapolated to {fire.load_kn:g} kN."
            )
        lengths, scrap = range(int(aefac.whole_mm(first)), int(last) + 1), tables.on_scrap()
        index = bisect_left(lengths, fire.load_kn, key=lambda one: load_at(one, scrap))
        length = float(lengths[index]) if index < len(lengths) else last
        load_at(length, tables)
        working = f"the least tabled length that carries {fire.load_kn:g} kN"
        tables.sheet.step("length", length, "mm", working, source)
    return FireResult(resistance_kn=resistance, length_mm=length)
