"""A product's tables and its sample specification, against the product's own limits."""

from __future__ import annotations

from collections.abc import Iterator

from anchoraudit.checks.catalogue import grouped, sizes_of
from anchoraudit.checks.ledger import Ledger
from anchoraudit.model.cells import Cell
from anchoraudit.model.findings import Finding, Mark, Severity, finding, mark
from anchoraudit.model.names import describe, heading, listed, same_product
from anchoraudit.model.scope import thickness_rules
from anchoraudit.model.source import Specification
from anchoraudit.standards.substrate import parse_rule

_OWN = "The product's own limits"
_LEAST = {
    "edge_factor": ("edge_mm", "minimum_edge"),
    "edge_shear": ("edge_mm", "minimum_edge"),
    "spacing_factor": ("spacing_mm", "minimum_spacing"),
    "end_spacing_factor": ("spacing_mm", "minimum_spacing"),
    "inner_spacing_factor": ("spacing_mm", "minimum_spacing"),
}


def findings(ledger: Ledger) -> Iterator[Finding]:
    catalogue = ledger.catalogue
    for table in catalogue.tables("substrate_thickness"):
        marks = [one for cell in table if (one := _too_thin(ledger, cell))]
        summary = "substrates are thinner than the product's own rule allows"
        yield from _finding("limit.substrate_thickness", marks, summary)
    distances = [cell for quantity in _LEAST for cell in catalogue.select(quantity)]
    for cells in grouped(distances, lambda cell: cell.product).values():
        marks = [one for cell in cells if (one := _too_close(ledger, cell))]
        summary = "values are given below the product's least edge distance or spacing"
        yield from _finding("limit.least_distance", marks, summary)
    for table in catalogue.tables("concrete_tension", "summary"):
        marks = [one for cell in table if (one := _outside_depths(ledger, cell))]
        summary = "capacities are given outside the product's range of depths"
        yield from _finding("limit.depth_range", marks, summary)
    for example in catalogue.document.source.examples:
        if isinstance(example, Specification):
            yield from _specification(ledger, example)


def _finding(check: str, marks: list[Mark], summary: str) -> Iterator[Finding]:
    if marks:
        tables = listed(list(dict.fromkeys(one.table for one in marks)))
        summary = f"{heading(marks[0].product, tables)}: {summary}."
        yield finding("limit", check, marks, summary, clause=_OWN)


def _limit(ledger: Ledger, cell: Cell, bar: float, *quantities: str) -> Cell | None:
    limits = (c for quantity in quantities for c in ledger.catalogue.of_product(cell, quantity))
    return next((limit for limit in limits if limit.holds_for(bar)), None)


def _too_thin(ledger: Ledger, cell: Cell) -> Mark | None:
    """Where a product prints two rules for a size, the more lenient one is applied."""
    bar, depth = cell.number("bar_mm"), cell.number("depth_mm")
    if not bar or not depth:
        return None
    hole_cell = _limit(ledger, cell, bar, "hole_diameter")
    hole = ledger.trusted(hole_cell) if hole_cell else bar
    rules = thickness_rules(ledger.catalogue.document.conditions, cell.product, bar)
    options = [(parse_rule(rule).thickness_mm(depth, bar, hole), rule) for rule in rules]
    if (
        not options
        or (cell.value or 0.0) > min(options)[0] - ledger.tolerances.last_digit_units - 0.5
    ):
        return None
    least, rule = min(options)
    given = f", db = {bar:g}" if "db" in rule else f", dh = {hole:g}" if "dh" in rule else ""
    text = (
        f"{describe(cell)}: {cell.printed} mm is below the {least:.0f} mm of the rule {rule}, "
        f"with h = {depth:g}{given}."
    )
    return mark(cell, text, round(least), "unconservative")


def _too_close(ledger: Ledger, cell: Cell) -> Mark | None:
    key, quantity = _LEAST[cell.quantity]
    distance, sizes = cell.number(key), sizes_of(cell)
    limit = _limit(ledger, cell, sizes[0], quantity, "minimum_edge_and_spacing") if sizes else None
    if not limit or not distance or not 0 < distance < (least := ledger.trusted(limit)):
        return None
    text = f"{describe(cell)}: {distance:g} mm is below the least of {least:g} mm in {limit.table}."
    rounding = least - distance <= ledger.tolerances.last_digit_units
    severity: Severity = "notice" if rounding else "unconservative"
    return mark(cell, text, severity=severity, deviation=1 - distance / least)


def _depth_range(ledger: Ledger, near: Cell, bar: float) -> tuple[Cell, Cell] | None:
    """The first and last cells for a size in the tension table of a cell's product."""
    cells = ledger.catalogue.of_product(near, "bond_capacity")
    cells = cells or ledger.catalogue.of_product(near, "concrete_tension", "concrete_tension")
    column = [c for c in cells if c.table_id == cells[0].table_id and c.holds_for(bar)]
    column.sort(key=lambda cell: cell.number("depth_mm") or 0.0)
    return (column[0], column[-1]) if column else None


def _outside(ends: tuple[Cell, Cell] | None, depth: float) -> tuple[Cell, float, str] | None:
    least, most = (cell.number("depth_mm") or 0.0 for cell in ends) if ends else (depth, depth)
    if not ends or least <= depth <= most:
        return None
    where = (
        f"{'below' if depth < least else 'above'} the {least:g} to {most:g} mm of {ends[0].table}"
    )
    return (ends[0], least, where) if depth < least else (ends[1], most, where)


def _outside_depths(ledger: Ledger, cell: Cell) -> Mark | None:
    bar, depth = cell.number("bar_mm"), cell.number("depth_mm")
    if not bar or not depth or not (found := _outside(_depth_range(ledger, cell, bar), depth)):
        return None
    _, limit, where = found
    text = f"{describe(cell)}: the depth is {where}."
    return mark(cell, text, severity="unconservative", deviation=abs(1 - depth / limit))


def _specification(ledger: Ledger, example: Specification) -> Iterator[Finding]:
    firsts = (cells[0] for cells in ledger.catalogue.by_table.values())
    own = (
        c
        for c in firsts
        if c.product == example.product or same_product(c.product, example.product)
    )
    near = next(own, None)
    ends = _depth_range(ledger, near, example.bar_mm) if near else None
    if found := _outside(ends, example.depth_mm):
        cell, limit, where = found
        text = (
            f"{example.name} ({example.place}): it specifies a {example.bar_mm:g} mm bar at a "
            f"depth of {example.depth_mm:g} mm, {where} for that size."
        )
        marked = mark(cell, text, limit, "unconservative", printed=example.depth_mm)
        yield finding("limit", "limit.specification", [marked], clause=_OWN)
