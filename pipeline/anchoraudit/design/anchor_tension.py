"""Steps 2 and 3 of an anchor's check: its concrete and steel capacities in tension."""

from __future__ import annotations

import re
from math import inf, prod
from typing import NamedTuple

from anchoraudit.design.anchor_scope import tension_column
from anchoraudit.design.inputs import Anchor
from anchoraudit.design.rows import At
from anchoraudit.design.sheet import OutOfScopeError, settled
from anchoraudit.design.tables import Tables, follows
from anchoraudit.model.cells import Cell
from anchoraudit.model.names import figure
from anchoraudit.standards import en1992_4


class Mode(NamedTuple):
    """A way for the concrete to fail in tension, and its capacities by depth."""

    name: str
    symbol: str
    column: list[Cell]

    def factors(self, quantity: str, anchor: Anchor, tables: Tables) -> list[Cell]:
        """The mode's column of a factor table, for the concrete's condition."""
        cells = tables.cells(quantity, anchor.bar_mm)
        if self.name == "cone":
            cells = [c for c in tables.cells(quantity) if c.keys.get("mode") == "cone"]
            cells += tables.cells(quantity, kind="cone_strength_factor")
        condition = "cracked" if anchor.cracked else "non-cracked"
        return [cell for cell in cells if cell.case in (condition, "")]


class Tension(NamedTuple):
    capacities_kn: dict[str, float]
    modes: list[Mode]
    concrete_factors: list[float]
    """Xncr × Xnc of each mode."""
    distance_factors: list[float]


def concrete(anchor: Anchor, tables: Tables) -> Tension:
    column = tension_column(anchor, tables)
    modes = [Mode("concrete", "φNuc", column)]
    if column[0].quantity == "bond_capacity":
        cone = tables.cells("cone_capacity", kind=column[0].kind)
        modes = [Mode("pull-out", "φNucp", column), Mode("cone", "φNucc", cone)]
    distances = [*_edge_factors(anchor, tables), *_spacing_factors(anchor, tables)]
    footnotes = [*_hole_multipliers(anchor, tables), *_sustained_multipliers(anchor, tables)]
    fc = At("fc_mpa", anchor.fc_mpa)
    capacities, concrete_factors = {}, []
    for mode in modes:
        base = tables.read(mode.symbol, mode.column, At("depth_mm", anchor.depth_mm))
        factors = [("Xncr", "cracked_factor")] if anchor.cracked else []
        own = [
            tables.read(f"{symbol}, {mode.name}", mode.factors(quantity, anchor, tables), fc)
            for symbol, quantity in [*factors, ("Xnc", "strength_factor")]
        ]
        concrete_factors.append(prod(own))
        heat = mode.factors("temperature_factor", anchor, tables)
        if heat or (mode.name != "cone" and tables.cells("temperature_factor")):
            own.append(tables.read(f"Xns, {mode.name}", heat, temperature(anchor, heat, tables)))
        terms = [base, *own, *distances, *footnotes]
        capacities[mode.name] = multiply(f"φNurc, {mode.name}", terms, "checkpoint 2", tables)
    return Tension(capacities, modes, concrete_factors, distances)


def multiply(name: str, terms: list[float], place: str, tables: Tables) -> float:
    working = " × ".join(figure(term, 3) for term in terms)
    return tables.sheet.step(name, settled(prod(terms)), "kN", working, tables.cite(place))


def steel_kn(name: str, quantity: str, anchor: Anchor, tables: Tables) -> float:
    """From the steel's own table or, if a size is missing there, from the summary."""
    own = tables.cells(quantity, anchor.bar_mm, kind=quantity)
    return tables.read(name, own or tables.cells(quantity, anchor.bar_mm))


def temperature(anchor: Anchor, cells: list[Cell], tables: Tables) -> At:
    if anchor.temperature_c is not None:
        return At("temperature_c", anchor.temperature_c)
    tops = {At("temperature_c", 0).span(cell)[1] for cell in cells}
    if len(tops) > 1:
        tables.sheet.warn(
            f"No service temperature was given: the answer holds up to {min(tops):g} °C."
        )
    return At("temperature_c", min(tops, default=0.0))


def row_share(pair_share: float, anchors: int) -> float:
    """A row's mean share of a lone anchor's resistance. An inner anchor loses on both sides."""
    return (2 * pair_share + (anchors - 2) * (2 * pair_share - 1)) / anchors


def _edge_factors(anchor: Anchor, tables: Tables) -> list[float]:
    cells, depth, factors = tables.cells("edge_factor", anchor.bar_mm), anchor.depth_mm, []
    for name, edge in (("Xne", anchor.edge_mm), ("Xne, side edge", anchor.side_edge_mm)):
        if edge and follows(cells, "en1992_4"):
            value = en1992_4.edge_factor(edge, depth)
            working = f"0.25 + 0.5 × {edge:g}/{depth:g}, at most 1"
            factors.append(tables.sheet.step(name, value, "", working, equation(cells, tables)))
        elif edge:
            factors.append(tables.read(name, cells, At("edge_mm", edge, "above")))
    return factors


def equation(cells: list[Cell], tables: Tables) -> str:
    return tables.cite(f"the equation of {cells[0].table}")


def _spacing_factors(anchor: Anchor, tables: Tables) -> list[float]:
    if not (spacing := anchor.spacing_mm):
        return []
    at, count = At("spacing_mm", spacing, "above"), anchor.count
    cells = tables.cells("spacing_factor", anchor.bar_mm)
    if not cells:
        name, place = ("Xnai", "inner") if count > 2 else ("Xnae", "end")
        return [tables.read(name, tables.cells(f"{place}_spacing_factor", anchor.bar_mm), at)]
    if follows(cells, "en1992_4"):
        pair = en1992_4.spacing_factor(spacing, anchor.depth_mm)
        working = f"0.5 + {spacing:g}/(6 × {anchor.depth_mm:g}), at most 1"
        tables.sheet.step("Xna", pair, "", working, equation(cells, tables))
    else:
        pair = tables.read("Xna", cells, at)
    if count == 2:
        return [pair]
    working = f"(2 Xna + {count - 2} × (2 Xna − 1))/{count}: Xna is for a pair"
    source = "EN 1992-4 7.2.1.4, projected area"
    return [tables.sheet.step("Xna of the row", row_share(pair, count), "", working, source)]


def _footnotes(tables: Tables, prefix: str) -> list[Cell]:
    return [
        cell
        for cell in tables.cells("capacity_multiplier")
        if cell.keys.get("applies_to") == "concrete_tension"
        and str(cell.keys.get("condition")).startswith(prefix)
    ]


def _hole_multipliers(anchor: Anchor, tables: Tables) -> list[float]:
    hole, label = anchor.hole, tables.product.label
    if hole == "dry":
        return []
    if cells := _footnotes(tables, f"{hole}-holes"):
        return [tables.read(f"multiplier for a {hole} hole", cells)]
    for note in tables.conditions("holes"):
        if hole in note.statement:
            working, source = f"the data hold for {note.statement} holes", tables.cite(note.table)
            return [tables.sheet.step(f"multiplier for a {hole} hole", 1.0, "", working, source)]
    if hole == "wet" and _footnotes(tables, "flooded-holes"):
        tables.sheet.warn(
            f"{label} is reduced in flooded holes only: none may hold standing water."
        )
        return []
    raise OutOfScopeError(f"The tables of {label} give no factor for {hole} holes.")


def _sustained_multipliers(anchor: Anchor, tables: Tables) -> list[float]:
    if not (years := anchor.sustained_years):
        return []
    lives: dict[float, list[Cell]] = {}
    for cell in _footnotes(tables, "sustained-load"):
        life = re.search(r"\d+", str(cell.keys["condition"]))
        lives.setdefault(float(life[0]) if life else inf, []).append(cell)
    label = tables.product.label
    if not lives:
        raise OutOfScopeError(f"The tables of {label} give no factor for sustained loads.")
    if years > max(lives):
        raise OutOfScopeError(
            f"{label} has sustained-load factors up to {max(lives):g} years, not {years:g}."
        )
    shortest = min(life for life in lives if life >= years)
    if shortest == inf:
        tables.sheet.warn(
            f"The sustained-load factor names no duration: check that the working life of {label} "
            f"is {years:g} years or more."
        )
    return [tables.read("multiplier for sustained load", lives[shortest])]
