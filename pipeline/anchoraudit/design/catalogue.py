"""A catalogue's development lengths: a nominal length or stress, times its factors."""

from __future__ import annotations

from bisect import bisect_left
from math import prod
from typing import NamedTuple

from anchoraudit.design.cases import Case, require_within
from anchoraudit.design.inputs import Rebar
from anchoraudit.design.rows import At
from anchoraudit.design.sheet import OutOfScopeError, settled
from anchoraudit.design.standard import Method, design_capacity_kn
from anchoraudit.design.tables import Tables
from anchoraudit.model.cells import Cell, Condition
from anchoraudit.model.names import figure, listed, same_product, slug
from anchoraudit.model.scope import offers
from anchoraudit.standards import aefac, as3600

_WATER = "water-in-hole"
_DIAMOND = "diamond-core"


class Multipliers(NamedTuple):
    """The footnotes' factors on length."""

    water: float
    others: float


def follow(case: Case, rebar: Rebar, tables: Tables) -> tuple[Method, float]:
    """The case's answer, and the product of its footnotes' multipliers on length."""
    nominals = tables.sized(case.cells, rebar.bar_mm)
    _require_offered(nominals[0], tables)
    require_within(case, rebar, tables)
    nominal = tables.read("Lsy,t(nom)", nominals, At("fc_mpa", rebar.fc_mpa))
    factor = _strength_factor("length", case, rebar, tables)
    multipliers = _multipliers(case, rebar, tables)
    terms = [nominal, factor, *(one for one in multipliers if one != 1)]
    length = aefac.whole_mm(prod(terms))
    source = tables.cite(nominals[0].table)
    tables.sheet.step("Lsy,t", length, "mm", " × ".join(map(figure, terms)), source)
    reduced = stress = None
    if rebar.stress_mpa or rebar.depth_mm:
        reduced, stress = _partly_developed(case, rebar, tables, length, multipliers)
    method = Method(
        name=case.name,
        length_mm=length,
        reduced_length_mm=reduced,
        depth_mm=rebar.depth_mm,
        stress_mpa=stress,
        design_capacity_kn=None if stress is None else design_capacity_kn(rebar.bar_mm, stress),
    )
    return method, prod(multipliers)


def _require_offered(nominal: Cell, tables: Tables) -> None:
    if not offers(tables.document.conditions, nominal, tables.product.name):
        raise OutOfScopeError(
            f"A note to {nominal.table} keeps size {figure(nominal.keys['bar_mm'])} for products "
            f"other than {tables.product.label}."
        )


def _of_case(case: Case, cells: list[Cell]) -> list[Cell]:
    return [cell for cell in cells if cell.case in (case.cells[0].case, "")]


def _strength_factor(on: str, case: Case, rebar: Rebar, tables: Tables) -> float:
    first = case.cells[0]
    if "fc_mpa" in first.keys:
        return 1.0
    factors = _of_case(case, tables.cells(f"{on}_factor", rebar.bar_mm))
    basis = tables.stated(first).fc_mpa
    if not factors and basis and rebar.fc_mpa >= basis:
        working = f"none is given, so there is no credit above {basis:g} MPa"
        return tables.sheet.step(f"Xnc on {on}", 1.0, "", working, tables.cite(first.table))
    return tables.read(f"Xnc on {on}", factors, At("fc_mpa", rebar.fc_mpa))


def _footnote(case: Case, tables: Tables, quantity: str, condition: str) -> list[Cell]:
    return [
        cell
        for cell in _of_case(case, tables.cells(quantity))
        if cell.keys.get("condition") == condition
        and ("name" not in cell.keys or same_product(str(cell.keys["name"]), tables.product.name))
    ]


def _multipliers(case: Case, rebar: Rebar, tables: Tables) -> Multipliers:
    water = others = 1.0
    if rebar.hole != "dry":
        wet = _footnote(case, tables, "length_multiplier", _WATER)
        if wet or rebar.hole == "flooded":
            water = tables.read("multiplier for water in the hole", wet)
    cored = _footnote(case, tables, "length_multiplier", _DIAMOND)
    if cored and rebar.drilling == "diamond":
        others *= tables.read("multiplier for a cored hole", cored)
    else:
        _require_drilling(case, rebar, tables)
    # The column's heading names its sizes, which the dataset may lack: they are those for which
    # an adhesive's bond is no longer the standard one.
    large = [
        cell
        for cell in _footnote(case, tables, "length_multiplier", "large-bars")
        if cell.holds_for(rebar.bar_mm)
        and ("bars" in cell.keys or rebar.bar_mm > aefac.TABLE_1_LARGEST_BAR_MM)
    ]
    if large:
        others *= tables.read("multiplier for a large bar", large)
    return Multipliers(water, others)


def _require_drilling(case: Case, rebar: Rebar, tables: Tables) -> None:
    """Hammer drilling is the basis of every table, or better than it. Other ways need a word."""
    table = case.cells[0].table

    def notes(topic: str) -> list[Condition]:
        return [one for one in tables.conditions(topic) if one.table == table]

    ways = [
        one.statement.partition(" (")[2].removesuffix(" drilling)")
        for one in notes("sizes_only_for")
        if " (" in one.statement and figure(rebar.bar_mm) in one.subject.split("/")
    ]
    ways = ways or [one.statement for one in notes("drilling")]
    ways += [
        one.statement
        for one in notes("drilling_basis")
        if slug(tables.product.name) in slug(one.subject)
    ]
    if rebar.drilling == "hammer":
        return
    if not ways:
        tables.sheet.warn(f"{table} does not say that it holds for {rebar.drilling} drilling.")
    elif not any(slug(rebar.drilling) in slug(way) for way in ways):
        raise OutOfScopeError(
            f"{table} is for {listed(ways)} drilling in size {rebar.bar_mm:g}, "
            f"not {rebar.drilling} drilling."
        )
    for life in tables.conditions("diamond_drilling_life") if rebar.drilling == "diamond" else ():
        tables.sheet.warn(f"Diamond core drilling holds for a working life of {life.statement}.")


def _partly_developed(
    case: Case, rebar: Rebar, tables: Tables, length_mm: float, multipliers: Multipliers
) -> tuple[float | None, float | None]:
    """The length for the stress that is asked for, and the stress at the available depth."""
    fsy, source = rebar.fsy_mpa, tables.cite(case.cells[0].table)
    column = case.beside(tables, "developed_stress", rebar.bar_mm)
    if not column:
        tables.sheet.warn(f"{case.cells[0].table} gives no stresses for shorter lengths.")
        return None, None
    factors = [_strength_factor("stress", case, rebar, tables)]
    if multipliers.water != 1:
        wet = _footnote(case, tables, "capacity_multiplier", _WATER)
        name = "multiplier on stress for water in the hole"
        factors.append(tables.read(name, wet) if wet else 1 / multipliers.water)
    if multipliers.others != 1:
        factors.append(1 / multipliers.others)

    tabled = sorted(cell.number("length_mm") or 0.0 for cell in column)

    def stress_at(depth_mm: float, reader: Tables) -> float:
        if depth_mm >= length_mm or depth_mm > tabled[-1]:
            stress = settled(as3600.developed_stress_mpa(depth_mm, length_mm, fsy))
            working = f"{fsy:g} × {depth_mm:g}/{length_mm:g}, at most {fsy:g}"
            return reader.sheet.step("σst", stress, "MPa", working, "AS 3600 13.1.2.4 (Eq 5)")
        terms = [reader.interpolate("σst(nom)", column, At("length_mm", depth_mm)), *factors]
        working = f"{' × '.join(figure(term, 3) for term in terms)}, at most {fsy:g}"
        return reader.sheet.step("σst", settled(min(fsy, prod(terms))), "MPa", working, source)

    reduced = None
    if wanted := rebar.stress_mpa:
        first = aefac.whole_mm(min(length_mm, tabled[0]))
        depths, scrap = range(int(first), int(length_mm) + 1), tables.on_scrap()
        reduced = float(depths[bisect_left(depths, wanted, key=lambda d: stress_at(d, scrap))])
        stress_at(reduced, tables)
        working = f"the least that develops {wanted:g} MPa, from the table's first row on"
        tables.sheet.step("Lst", reduced, "mm", working, source)
    return reduced, stress_at(rebar.depth_mm, tables) if rebar.depth_mm else None
