"""Tables that are worked out from a product's other tables: its summary and its pryout."""

from __future__ import annotations

from dataclasses import replace
from itertools import product as combinations
from typing import NamedTuple

from anchoraudit.checks.catalogue import grouped
from anchoraudit.checks.ledger import Ledger
from anchoraudit.checks.rules import (
    Formula,
    Rule,
    UnavailableError,
    Variant,
    View,
    Working,
    gamma_of,
)
from anchoraudit.model.cells import Cell
from anchoraudit.standards import en1992_4

SUMMARY = Rule("summary.concrete_tension", "The product's detailed tables")
SUMMARY_BETWEEN_ROWS = replace(SUMMARY, basis="consistent")
PRYOUT = Rule(
    "en1992_4.pryout",
    "EN 1992-4 7.2.2.4, from the product's own tension table",
    "consistent",
    assumptions="It takes k8 as 2.",
)


class _Build(NamedTuple):
    """How a pryout table may have been worked out. A default is as its caption has it."""

    tension_gamma_on_bond: bool = False
    tension_gamma_on_cone: bool = False
    with_cone: bool = True
    weakest_concrete: bool = False


def check(ledger: Ledger) -> None:
    ledger.check(ledger.catalogue.select("concrete_tension", "summary"), SUMMARY, _summary(ledger))
    builds = sorted(combinations((False, True), repeat=4), key=lambda b: b[0] + b[1] - b[2] + b[3])
    variants = [
        Variant(_description(build), formula=_pryout(ledger, build))
        for build in map(_Build._make, builds)
        if build != _Build() and (build.with_cone or not build.tension_gamma_on_cone)
    ]
    rows = grouped(ledger.catalogue.select("pryout"), lambda cell: (cell.table_id, cell.row_key))
    for row in rows.values():
        ledger.check_as_titled(row, PRYOUT, _pryout(ledger, _Build()), variants)


def _capacity(ledger: Ledger, view: View, quantity: str, depth: float) -> tuple[float, Cell, bool]:
    """A detailed table's value at a depth, its cell, and whether the table has that very row."""
    mode = {"mode": "cone"} if quantity == "cone_capacity" else {}
    kinds = ("tension", "concrete_tension")
    if cell := view.find(quantity, *kinds, depth_mm=depth, **mode):
        return view.take(cell, quantity), cell, True
    near = view.find(quantity, *kinds, **mode)
    judgement = ledger.judgements.get(near.cell_id) if near else None
    moved = ledger.retry(judgement, keys={"depth_mm": depth}) if judgement else None
    if not near or not moved:
        raise UnavailableError("the product's tension table has no value for its size and depth")
    return moved.working.value, near, False


def _strength_factor(view: View, cone: bool, fc: float) -> Cell | None:
    """The factor for uncracked concrete, for the cone or for this size's bond."""
    for cell in view.catalogue.of_product(view.cell, "strength_factor"):
        for_cone = cell.keys.get("mode") == "cone" or cell.kind == "cone_strength_factor"
        fits = for_cone if cone else not for_cone and cell.holds_for(view.bar)
        if fits and cell.case != "cracked" and cell.spans("fc_mpa", "fc_max_mpa", fc):
            return cell
    return None


def _summary(ledger: Ledger) -> Formula:
    def formula(view: View) -> Working:
        depth = view.key("depth_mm")
        modes = [("concrete_tension", True)]
        if view.catalogue.of_product(view.cell, "bond_capacity"):
            modes = [("bond_capacity", False), ("cone_capacity", True)]
        terms, printed = [], True
        for quantity, cone in modes:
            capacity, cell, on_a_row = _capacity(ledger, view, quantity, depth)
            factor = 1.0
            if view.fc != ledger.stated(cell.table_id).fc_mpa:
                factor = view.take(_strength_factor(view, cone, view.fc), "strength_factor")
            terms.append((capacity, factor))
            printed &= on_a_row
        value = min(capacity * factor for capacity, factor in terms)
        factored = any(factor != 1 for _, factor in terms)
        fraction = ledger.tolerances.summary_fraction if factored else 0.0
        text = ", ".join(f"{capacity:.1f} × {factor:.2f}" for capacity, factor in terms)
        return Working(
            value,
            f"min({text})" if len(terms) > 1 else text,
            slack=max(0.0, fraction * value - view.cell.step / 2),
            rule=None if printed else SUMMARY_BETWEEN_ROWS,
        )

    return formula


def _pryout(ledger: Ledger, build: _Build) -> Formula:
    def formula(view: View) -> Working:
        depth = view.beside("nominal_depth")
        bond, cell, _ = _capacity(ledger, view, "bond_capacity", depth)
        cone, cone_cell, _ = _capacity(ledger, view, "cone_capacity", depth)
        tension_gamma = gamma_of(ledger.stated(cell.table_id))
        bond, cone = _unrounded(ledger, cell, bond), _unrounded(ledger, cone_cell, cone)
        factors = _bond_factors(view, build)
        for factor in factors:
            bond *= view.take(factor, factor.quantity)
        bond *= 1 if build.tension_gamma_on_bond else tension_gamma / view.gamma
        cone *= 1 if build.tension_gamma_on_cone else tension_gamma / view.gamma
        value = en1992_4.pryout_n(bond, cone if build.with_cone else bond)
        text = f"2 × min({bond:.2f}, {cone:.2f})" if build.with_cone else f"2 × {bond:.2f}"
        # Twice the rounding of the capacity, and one unit of each factor that is not 1.
        doubt = sum(c.step / (c.value or 1) for c in factors if c.value != 1)
        return Working(value, text, slack=cell.step + value * doubt)

    return formula


def _unrounded(ledger: Ledger, cell: Cell, value: float) -> float:
    judgement = ledger.judgements.get(cell.cell_id)
    close = judgement and abs(judgement.working.value - value) < 1.5 * cell.step
    return judgement.working.value if judgement and close else value


def _bond_factors(view: View, build: _Build) -> list[Cell]:
    factors = []
    if "temperature_max_c" in view.keys:
        heat = view.find("temperature_factor", temperature_max_c=view.key("temperature_max_c"))
        row = view.catalogue.in_table(view.cell.table_id, "pryout")
        coolest = min(cell.number("temperature_max_c") or 0 for cell in row)
        if heat is None and view.key("temperature_max_c") > coolest:
            raise UnavailableError("no Xns is printed for its temperature range")
        factors += [heat] if heat else []
    if build.weakest_concrete:
        strengths = view.catalogue.of_product(view.cell, "strength_factor")
        weakest = min((cell.number("fc_mpa") or 0 for cell in strengths), default=0)
        if not (factor := _strength_factor(view, False, weakest)):
            raise UnavailableError("no Xnc is printed for it")
        factors.append(factor)
    return factors


def _description(build: _Build) -> str:
    on = [n for n, used in zip(("pull-out", "cone"), build[:2], strict=True) if used]
    parts = [
        f"the tension table's φ on {' and '.join(on)}" if on else "",
        "the pull-out capacity in the weakest concrete" if build.weakest_concrete else "",
        "" if build.with_cone else "no limit from the concrete cone",
    ]
    return f"a row is worked out with {', '.join(filter(None, parts))}, and not as captioned"
