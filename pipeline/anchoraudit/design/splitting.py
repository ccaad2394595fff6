"""A catalogue's bond-splitting case, to EOTA TR 069: the least of splitting, cone and steel."""

from __future__ import annotations

from contextlib import suppress
from math import prod

from anchoraudit.design.cases import Case, require_within
from anchoraudit.design.inputs import Rebar
from anchoraudit.design.rows import At
from anchoraudit.design.sheet import OutOfScopeError, settled
from anchoraudit.design.standard import Method, design_capacity_kn
from anchoraudit.design.tables import Tables
from anchoraudit.model.cells import Cell
from anchoraudit.model.names import figure, phrase
from anchoraudit.standards import steel


def follow(case: Case, rebar: Rebar, tables: Tables) -> Method:
    """The capacity at the available depth, else at the one that the stress needs, else the last."""
    column = tables.sized(case.cells, rebar.bar_mm)
    table = column[0].table
    require_within(case, rebar, tables)
    if rebar.hole != "dry":
        raise OutOfScopeError(f"{table} gives no factor for water in the hole.")
    if rebar.drilling != "hammer":
        tables.sheet.warn(f"{table} does not say that it holds for {rebar.drilling} drilling.")
    for basis in tables.conditions("temperature_basis"):
        if basis.table == table:
            tables.sheet.warn(f"{table} is for service temperatures of {basis.statement}.")

    lengths = sorted(cell.number("length_mm") or 0.0 for cell in column)
    tabled: dict[float, float] = {}
    for length in lengths:
        with suppress(OutOfScopeError):
            tabled[length] = _resistance_kn(column, length, rebar, tables.on_scrap())

    def least_length(stress_mpa: float) -> float | None:
        load = settled(steel.tension_n(rebar.bar_mm, stress_mpa, steel.PHI) / 1000)
        return next((length for length, held in tabled.items() if held >= load), None)

    reduced = least_length(rebar.stress_mpa) if rebar.stress_mpa else None
    depth = rebar.depth_mm or reduced or lengths[-1]
    capacity = _resistance_kn(column, depth, rebar, tables)
    if rebar.stress_mpa and not reduced:
        raise OutOfScopeError(
            f"{table} ends at {lengths[-1]:g} mm for size {rebar.bar_mm:g}, and no length in it "
            f"develops {rebar.stress_mpa:g} MPa."
        )
    return Method(
        name=case.name,
        length_mm=least_length(rebar.fsy_mpa),
        reduced_length_mm=reduced,
        depth_mm=depth,
        stress_mpa=settled(capacity / design_capacity_kn(rebar.bar_mm, 1000) * 1000),
        design_capacity_kn=capacity,
    )


def _resistance_kn(column: list[Cell], depth_mm: float, rebar: Rebar, tables: Tables) -> float:
    bar, fc, depth = rebar.bar_mm, At("fc_mpa", rebar.fc_mpa), At("length_mm", depth_mm)
    source = tables.cite(column[0].table)
    cone = tables.cells("cone_capacity", bar, "splitting_cone")
    resistances = []
    for result, symbol, cells, factor, strength, mode in (
        ("φNursp", "φNusp", column, "Xnsp", "splitting_strength_factor", "splitting"),
        ("φNurc", "φNuc", cone, "Xnc", "strength_factor", "cone"),
    ):
        _require_strength(tables.pick(symbol, cells, depth), rebar, tables)
        factors = [cell for cell in tables.cells(strength, bar) if cell.case == mode]
        terms = [tables.read(symbol, cells, depth), tables.read(factor, factors, fc)]
        if rebar.cracked:
            cracked = [cell for cell in tables.cells("cracked_factor", bar) if cell.case == mode]
            terms.append(tables.read("Xncr", cracked, fc))
        working = " × ".join(map(figure, terms)) + ("" if rebar.cracked else ", non-cracked")
        place = tables.cite(cells[0].table)
        resistances.append(tables.sheet.step(result, prod(terms), "kN", working, place))
    yielding = steel.tension_n(bar, rebar.fsy_mpa, steel.PHI) / 1000
    working = f"{steel.PHI:g} × {rebar.fsy_mpa:g} × {steel.area_mm2(bar):g} mm²"
    resistances.append(tables.sheet.step("φNus", yielding, "kN", working, "AS/NZS 4671 area"))
    working = f"min({', '.join(figure(one, 1) for one in resistances)}), at {depth_mm:g} mm"
    return tables.sheet.step("φNur", settled(min(resistances)), "kN", working, source)


def _require_strength(cell: Cell, rebar: Rebar, tables: Tables) -> None:
    for note in tables.conditions("least_strength"):
        marked = note.table == cell.table and cell.printed.endswith(note.subject.split()[-1])
        if marked and rebar.fc_mpa < float(note.statement.split()[0]):
            raise OutOfScopeError(
                f"{cell.table}'s value ({phrase(cell.keys)}) holds only from {note.statement}, "
                f"not in {rebar.fc_mpa:g} MPa concrete."
            )
