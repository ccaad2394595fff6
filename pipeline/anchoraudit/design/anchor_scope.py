"""Step 1 of an anchor's check: whether the product's tables cover it at all."""

from __future__ import annotations

from anchoraudit.design.inputs import Anchor
from anchoraudit.design.rows import At, around
from anchoraudit.design.sheet import OutOfScopeError
from anchoraudit.design.tables import Tables
from anchoraudit.model.cells import Cell
from anchoraudit.model.names import figure
from anchoraudit.model.scope import thickness_rules
from anchoraudit.standards.substrate import parse_rule

QUANTITIES = ("bond_capacity", "concrete_tension")


def tension_column(anchor: Anchor, tables: Tables) -> list[Cell]:
    """A size's pull-out capacities by depth, or its concrete capacities if there is one table."""
    cells = tables.cells("bond_capacity") or tables.cells("concrete_tension", kind=QUANTITIES[1])
    if not cells:
        raise OutOfScopeError(
            f"{tables.document.name} has only a summary for {tables.product.label}, and no table "
            "of tensile capacity by depth."
        )
    return tables.sized(cells, anchor.bar_mm)


def hole_mm(anchor: Anchor, tables: Tables) -> float:
    cells = tables.cells("hole_diameter", anchor.bar_mm)
    return tables.use(tables.pick("hole diameter", cells))


def require_scope(anchor: Anchor, tables: Tables) -> None:
    column = tension_column(anchor, tables)
    around(column, [At("depth_mm", anchor.depth_mm)])
    if anchor.cracked and not tables.cells("cracked_factor"):
        raise OutOfScopeError(f"{tables.product.label} has data for non-cracked concrete only.")
    _require_distances(anchor, tables)
    _require_temperature(anchor, tables)
    for limit in tables.conditions("flooded_depth_limit") if anchor.hole == "flooded" else ():
        deepest = float(limit.statement.split()[0]) * anchor.bar_mm
        if anchor.depth_mm > deepest:
            raise OutOfScopeError(
                f"In a flooded hole, {tables.product.label} may be at most {limit.statement} = "
                f"{deepest:g} mm deep (note to {limit.table}), not {anchor.depth_mm:g} mm."
            )


def _require_distances(anchor: Anchor, tables: Tables) -> None:
    edge = min(filter(None, (anchor.edge_mm, anchor.side_edge_mm)), default=None)
    for name, quantity, given in (
        ("edge distance", "minimum_edge", edge),
        ("spacing", "minimum_spacing", anchor.spacing_mm),
    ):
        cells = tables.cells(quantity, anchor.bar_mm)
        cells += tables.cells("minimum_edge_and_spacing", anchor.bar_mm)
        if given and given < (least := tables.read(f"least {name}", cells)):
            raise OutOfScopeError(
                f"{tables.product.label}, {cells[0].table}: the least {name} for size "
                f"{anchor.bar_mm:g} is {least:g} mm, not {given:g} mm."
            )


def _require_temperature(anchor: Anchor, tables: Tables) -> None:
    given = anchor.temperature_c
    for quantity, side, sign in (
        ("minimum_temperature", "down", -1),
        ("maximum_temperature", "up", 1),
    ):
        for cell in tables.cells(quantity):
            in_service = given is not None and cell.keys.get("name") == "service"
            if in_service and sign * ((given or 0.0) - tables.safer(cell)) > 0:
                raise OutOfScopeError(
                    f"{tables.product.label} is for service temperatures {side} to "
                    f"{tables.safer(cell):g} °C, not {given:g} °C."
                )


def least_thickness_mm(anchor: Anchor, tables: Tables) -> float | None:
    """The substrate that the product's rule asks for. Of two rules, the stricter holds."""
    product = tension_column(anchor, tables)[0].product
    rules = thickness_rules(tables.document.conditions, product, anchor.bar_mm)
    if not rules:
        tables.sheet.warn("The tables give no rule for the substrate's thickness, so check it.")
        return None
    hole = hole_mm(anchor, tables) if any("dh" in rule for rule in rules) else anchor.bar_mm
    least, rule = max(
        (parse_rule(rule).thickness_mm(anchor.depth_mm, anchor.bar_mm, hole), rule)
        for rule in rules
    )
    working = f"{rule}, with h = {anchor.depth_mm:g}" + (f", dh = {hole:g}" if "dh" in rule else "")
    tables.sheet.step("least substrate thickness", least, "mm", working, tables.cite("step 1"))
    if anchor.thickness_mm and anchor.thickness_mm < least:
        raise OutOfScopeError(
            f"{tables.product.label} needs a substrate of {figure(least)} mm or more ({working}), "
            f"not {anchor.thickness_mm:g} mm."
        )
    return least
