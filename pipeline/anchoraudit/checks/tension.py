"""Anchors in tension: cone and pull-out capacities, and their factors."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise
from statistics import median

from anchoraudit.checks.captions import other_gammas, other_strengths, reference_fc
from anchoraudit.checks.catalogue import grouped
from anchoraudit.checks.fitting import TOO_FEW, Fit, check_fitted, fit, publish
from anchoraudit.checks.ledger import Ledger
from anchoraudit.checks.rules import Formula, Rule, View, Working
from anchoraudit.model.cells import Cell
from anchoraudit.model.names import heading
from anchoraudit.standards import en1992_4

CONE = Rule("en1992_4.cone", "EN 1992-4 7.2.1.4")
BOND = Rule("en1992_4.pull_out", "EN 1992-4 7.2.1.6, with a fitted bond strength", "consistent")
STRENGTH = Rule("en1992_4.strength_factor", "EN 1992-4 7.2.1.4")
CRACKED = Rule("en1992_4.cracked_factor", "EN 1992-4 7.2.1.4")
UNITY = Rule("factor.reference", "A factor is 1 in the conditions of its table", "consistent")
_CAPACITY_KINDS = ("tension", "concrete_tension", "splitting_cone")
_ONE_BOND_STRENGTH = 0.9


def check(ledger: Ledger) -> None:
    catalogue = ledger.catalogue
    for table in catalogue.tables("cone_capacity", "tension"):
        stated = ledger.stated(table[0].table_id)
        variants = [*other_gammas(stated), *other_strengths(stated)]
        ledger.check_as_titled(table, CONE, _cone, variants)
    for table in catalogue.tables("bond_capacity") + catalogue.tables(*["concrete_tension"] * 2):
        _check_bond(ledger, table)
    strength_factors = catalogue.select("strength_factor")
    ledger.check([c for c in strength_factors if _is_for_cone(c)], STRENGTH, _strength(ledger))
    for cell in strength_factors:
        result = ledger.evaluate(cell, UNITY, _strength(ledger))
        if not _is_for_cone(cell) and not isinstance(result, str) and result.working.value == 1:
            ledger.check(
                [cell], UNITY, lambda view: Working(1, "the factor for the table's own concrete")
            )
    ledger.check(
        [c for c in catalogue.select("cracked_factor") if _is_for_cone(c)], CRACKED, _cracked
    )
    for table in catalogue.tables("temperature_factor"):
        coolest = min(cell.number("temperature_max_c") or 0 for cell in table)
        base = [c for c in table if _is_for_cone(c) or c.number("temperature_max_c") == coolest]
        ledger.check(base, replace(UNITY, quorum=0.5), _unaffected_by_heat)


def _is_for_cone(cell: Cell) -> bool:
    return "cone" in (cell.keys.get("mode"), cell.case) or cell.kind == "cone_strength_factor"


def _cone(view: View) -> Working:
    depth = view.key("depth_mm")
    value = en1992_4.cone_n(depth, view.fc) / view.gamma / 1000
    return Working(value, f"11 × √{view.fc:g} × {depth:g}^1.5/{view.gamma:.3g}")


def _bond(bond_mpa: float) -> Formula:
    def formula(view: View) -> Working:
        depth = view.key("depth_mm")
        value = en1992_4.bond_n(view.bar, depth, bond_mpa) / view.gamma / 1000
        return Working(value, f"π × {view.bar:g} × {depth:g} × {bond_mpa:.4g}/{view.gamma:.3g}")

    return formula


def _check_bond(ledger: Ledger, table: list[Cell]) -> None:
    """One bond strength for each size; one with too few depths takes the table's, if it has one."""
    columns = list(grouped(table, lambda cell: cell.column_key).values())
    fits = [fit(ledger, column, _bond) for column in columns]
    whole = fit(ledger, table, _bond)
    if whole and whole.agreeing < _ONE_BOND_STRENGTH * len(table):
        whole = None
    if whole and all(
        ledger.agreeing(c, _bond(whole.value)) >= f.agreeing
        for c, f in zip(columns, fits, strict=True)
        if f
    ):
        check_fitted(ledger, table, BOND, _bond, whole, ("bond strength τ", "MPa", "all sizes"))
        return
    copies = _copied_columns(columns, fits)
    for index, (column, found) in enumerate(zip(columns, fits, strict=True)):
        found = found or whole
        if index in copies:
            _check_copy(ledger, column, *copies[index])
        elif found:
            publish(ledger, column, found, "bond strength τ", "MPa", f"size {column[0].column_key}")
            ledger.check(column, BOND, _bond(found.value))
        else:
            ledger.leave([cell for cell in column if cell.cell_id not in ledger.reasons], TOO_FEW)


def _copied_columns(
    columns: list[list[Cell]], fits: list[Fit | None]
) -> dict[int, tuple[str, Fit]]:
    """The columns that repeat a neighbour's figures, which a fit for each size would hide."""
    strengths = [found.value for found in fits if found]
    copies = {}
    for left, right in pairwise(range(len(columns))):
        one, two = fits[left], fits[right]
        theirs = {cell.row_key: cell.value for cell in columns[right]}
        same = [
            cell.value == theirs[cell.row_key] for cell in columns[left] if cell.row_key in theirs
        ]
        if one and two and len(same) >= 3 and all(same) and len(strengths) > 2:
            usual = median(strengths)
            odd, sound = (
                (left, two) if abs(one.value - usual) > abs(two.value - usual) else (right, one)
            )
            copies[odd] = columns[left + right - odd][0].column_key, sound
    return copies


def _check_copy(ledger: Ledger, column: list[Cell], size: str, found: Fit) -> None:
    ledger.check(column, BOND, _bond(found.value))
    first = column[0]
    cause = (
        f"{heading(first.product, first.table)}: the column for size {first.column_key} holds the "
        f"values of size {size}, whose bond strength is used here."
    )
    for cell in filter(ledger.fails, column):
        ledger.explain(ledger.judgements[cell.cell_id], cause)


def _strength(ledger: Ledger) -> Formula:
    def formula(view: View) -> Working:
        reference = reference_fc(ledger, view.cell, *_CAPACITY_KINDS)
        return Working(
            en1992_4.strength_factor(view.fc, reference), f"√({view.fc:g}/{reference:g})"
        )

    return formula


def _cracked(view: View) -> Working:
    cracked, uncracked = en1992_4.CONE_CRACKED, en1992_4.CONE_UNCRACKED
    return Working(cracked / uncracked, f"{cracked:g}/{uncracked:g}")


def _unaffected_by_heat(view: View) -> Working:
    cone = _is_for_cone(view.cell)
    return Working(1, f"the factor for {'a concrete cone' if cone else 'the coolest range'}")
