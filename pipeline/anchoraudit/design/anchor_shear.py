"""Step 4 of an anchor's check: its concrete capacities in shear."""

from __future__ import annotations

from anchoraudit.design.anchor_scope import hole_mm
from anchoraudit.design.anchor_tension import Tension, equation, multiply, row_share, temperature
from anchoraudit.design.inputs import Anchor
from anchoraudit.design.rows import At
from anchoraudit.design.sheet import OutOfScopeError
from anchoraudit.design.tables import Tables, follows
from anchoraudit.model.cells import Cell
from anchoraudit.model.names import figure
from anchoraudit.standards import en1992_4, ramset


def concrete(anchor: Anchor, tension: Tension, tables: Tables) -> dict[str, float]:
    """The capacities against edge failure and pryout, where each applies."""
    for limit in tables.conditions("shear_depth_limit"):
        least = float(limit.statement.split()[0]) * hole_mm(anchor, tables)
        if anchor.depth_mm < least:
            raise OutOfScopeError(
                f"The shear capacities of {tables.product.label} need a depth of "
                f"{limit.statement} = {least:g} mm (note to {limit.table}), not "
                f"{anchor.depth_mm:g} mm."
            )
    capacities = {}
    if anchor.edge_mm:
        capacities["edge"] = _edge_kn(anchor, anchor.edge_mm, tables)
    if tables.cells("pryout") or len(tension.modes) > 1:
        capacities["pryout"] = _pryout_kn(anchor, tension, tables)
    return capacities


def _edge_kn(anchor: Anchor, edge_mm: float, tables: Tables) -> float:
    column = tables.cells("edge_shear", anchor.bar_mm)
    by_ratio = bool(tables.cells("shear_edge_factor"))
    terms = (_by_ratio if by_ratio else _by_distance)(anchor, edge_mm, column, tables)
    if anchor.cracked:
        terms.append(tables.read("Xvcr", tables.cells("shear_cracked_factor", anchor.bar_mm)))
    for name, quantity, at in (
        ("Xvc", "shear_strength_factor", At("fc_mpa", anchor.fc_mpa)),
        ("Xvd", "direction_factor", At("angle_deg", anchor.angle_deg)),
    ):
        terms.append(tables.read(name, tables.cells(quantity, anchor.bar_mm), at))
    if anchor.side_edge_mm:
        terms.append(_corner_factor(edge_mm, anchor.side_edge_mm, tables))
    if anchor.thickness_mm and anchor.thickness_mm < (deep := en1992_4.critical_edge_mm(edge_mm)):
        tables.sheet.warn(
            f"The member is thinner than 1.5 e = {deep:g} mm, which lowers the edge shear "
            "capacity in EN 1992-4 (7.2.2.5). The catalogue's method has no factor for it."
        )
    return multiply("φVurc, edge", terms, "checkpoint 4", tables)


def _by_ratio(anchor: Anchor, edge_mm: float, column: list[Cell], tables: Tables) -> list[float]:
    """The capacity at the least edge distance, and Xve for the actual edge and spacing."""
    least = min((cell.number("edge_mm") or edge_mm for cell in column), default=edge_mm)
    base = tables.read("φVuc", column, At("edge_mm", min(least, edge_mm)))
    cells = tables.cells("shear_edge_factor")
    last = max(cell.number("edge_ratio") or 0.0 for cell in cells)
    ratio, count = min(edge_mm / least, last), anchor.count
    spacing = (anchor.spacing_mm or 0.0) / least
    if not follows(cells, "en1992_4"):
        own = [cell for cell in cells if ("spacing_ratio" in cell.keys) == (count > 1)]
        places = At("edge_ratio", ratio), At("spacing_ratio", spacing, "above")
        return [base, tables.read("Xve", own if count <= 2 else [], *places)]
    factor, shown = en1992_4.single_edge_factor(ratio), figure(ratio, 3)
    working = f"{shown} × √{shown}"
    if count > 1:
        factor *= row_share(en1992_4.pair_edge_factor(ratio, spacing) / factor, count)
        gap = figure(min(spacing, 3 * ratio), 3)
        working = f"(3 × {shown} + {count - 1} × {gap})/(3 × {count}) × √{shown}, a at most 3e"
    if ratio < edge_mm / least:
        working += f"; e/em = {figure(edge_mm / least, 2)} is held at the table's last column"
    return [base, tables.sheet.step("Xve", factor, "", working, equation(cells, tables))]


def _by_distance(anchor: Anchor, edge_mm: float, column: list[Cell], tables: Tables) -> list[float]:
    """The capacity at the edge distance, and the factors for a row."""
    terms = [tables.read("φVuc", column, At("edge_mm", edge_mm, "above"))]
    if spacing := anchor.spacing_mm:
        # Past the table's end, the whole check is that of an anchor at its last edge distance.
        edge = min(edge_mm, max(cell.number("edge_mm") or 0.0 for cell in column))
        places = At("edge_mm", edge), At("spacing_mm", spacing, "above")
        terms.append(tables.read("Xva", tables.cells("shear_spacing_factor"), *places))
        if anchor.count > 2:
            places = At("anchors", anchor.count), At("spacing_to_edge", spacing / edge, "above")
            terms.append(tables.read("Xvn", tables.cells("shear_group_factor"), *places))
    return terms


def _corner_factor(edge_mm: float, side_mm: float, tables: Tables) -> float:
    """The table's factor reaches 1 as e1 grows, so e1 is the side edge and e2 the loaded one."""
    tables.sheet.warn(
        "At a corner, shear is checked against the first edge, with e1 as the side edge. Check "
        "the other edge too, with the two distances exchanged."
    )
    cells = tables.cells("corner_factor")
    if follows(cells, "ramset") and ramset.corner_factor(side_mm, edge_mm) == 1:
        working = f"e1/e2 = {side_mm:g}/{edge_mm:g} is past the limit of the table's note"
        return tables.sheet.step("Xvs", 1.0, "", working, tables.cite(cells[0].table))
    return tables.read("Xvs", cells, At("side_edge_mm", edge_mm), At("edge_mm", side_mm, "above"))


def _pryout_kn(anchor: Anchor, tension: Tension, tables: Tables) -> float:
    cells = tables.cells("pryout", anchor.bar_mm)
    terms = [tables.read("φVucp", cells, temperature(anchor, cells, tables))]
    nominal = tables.read("depth of φVucp", tables.cells("nominal_depth", anchor.bar_mm))
    if anchor.depth_mm < nominal:
        terms.append(_shallow_factor(anchor, nominal, tension, tables))
    working = "the lower of the failure modes in step 2"
    lowest = min(tension.concrete_factors)
    terms.append(tables.sheet.step("Xncr × Xnc", lowest, "", working, tables.cite("checkpoint 4")))
    return multiply("φVurcp, pryout", [*terms, *tension.distance_factors], "checkpoint 4", tables)


def _shallow_factor(anchor: Anchor, nominal_mm: float, tension: Tension, tables: Tables) -> float:
    """Pryout is tabled at one depth, and falls with the tensile capacity at a lesser one."""

    def capacity(column: list[Cell], depth_mm: float) -> float:
        return tables.use(tables.pick("tensile capacity", column, At("depth_mm", depth_mm)))

    pairs = [
        (capacity(mode.column, anchor.depth_mm), capacity(mode.column, nominal_mm))
        for mode in tension.modes
    ]
    shallow, full = min(pairs, key=lambda pair: pair[0] / pair[1])
    working = f"{shallow:g}/{full:g}, as the tensile capacity falls from {nominal_mm:g} mm"
    return tables.sheet.step("depth factor", shallow / full, "", working, "EN 1992-4 7.2.2.4")
