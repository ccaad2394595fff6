"""Bond splitting and the cone of a row of bars, against EOTA TR 069."""

from __future__ import annotations

from math import inf, pi

from anchoraudit.checks.captions import other_gammas, other_strengths, reference_fc
from anchoraudit.checks.catalogue import grouped
from anchoraudit.checks.fitting import Fit, check_fitted, fit, publish
from anchoraudit.checks.ledger import Ledger
from anchoraudit.checks.rules import Formula, Rule, UnavailableError, View, Working, habit
from anchoraudit.model.cells import Cell
from anchoraudit.standards import tr069

_ASSUMED = "It takes cd as half the clear spacing and cmax/cd as 1."
SPLITTING = Rule("tr069.splitting", "EOTA TR 069, bond-splitting resistance", assumptions=_ASSUMED)
PULL_OUT = Rule("tr069.pull_out_cap", "EOTA TR 069, with a fitted pull-out limit", "consistent")
CONE = Rule(
    "tr069.cone",
    "EOTA TR 069 and EN 1992-4 7.2.1.4, with a fitted lever arm",
    "consistent",
    assumptions="It takes one bar of a long row, under a moment.",
)
FACTOR = Rule("tr069.strength_factor", "EOTA TR 069, bond-splitting resistance")
FACTOR_BOUNDS = Rule(FACTOR.check, FACTOR.clause, "unchecked")
EMBEDMENT = habit("habit.nominal_embedment", "The table's other sizes")
COVER = habit("habit.cover", "The table's other sizes")
_CAP_CANDIDATES = 8
_KINDS = ("bond_splitting", "splitting_cone")


def check_layout(ledger: Ledger) -> None:
    ledger.check(ledger.catalogue.select("nominal_embedment"), EMBEDMENT, _last_row)
    ledger.check(ledger.catalogue.select("cover", *_KINDS), COVER, _cover)


def check(ledger: Ledger) -> None:
    caps = {}
    for table in ledger.catalogue.tables("splitting_capacity"):
        caps[table[0].product] = cap = _pull_out_cap(ledger, table)
        stated = ledger.stated(table[0].table_id)
        variants = [*other_strengths(stated), *other_gammas(stated)]
        ledger.check_as_titled(table, SPLITTING, _capacity(cap), variants)
    for table in ledger.catalogue.tables("splitting_strength_factor"):
        ledger.check(table, FACTOR, _factor(ledger, caps.get(table[0].product, inf)))
    cones = ledger.catalogue.select("cone_capacity", "splitting_cone")
    for column in grouped(cones, lambda cell: (cell.table_id, cell.column_key)).values():
        found = fit(ledger, column, _cone, _usual_lever_arm(ledger, column[0]))
        label = ("lever arm z", "mm", f"size {column[0].column_key}")
        check_fitted(ledger, column, CONE, _cone, found, label)


def _last_row(view: View) -> Working:
    cells = view.catalogue.by_table[view.cell.table_id]
    lengths = [n for c in cells if c.holds_for(view.bar) and (n := c.number("length_mm"))]
    if not lengths:
        raise UnavailableError("its column has no values")
    return Working(lengths[-1], "the length at which its column ends")


def _cover(view: View) -> Working:
    embedment = view.beside("nominal_embedment")
    exact = 1.5 * embedment
    return Working(exact, f"1.5 × the nominal embedment of {embedment:g}", slack=2.5)


def _bond_mpa(view: View, cell: Cell, length: float, fc: float) -> tuple[float, str]:
    """τ for a size of the bond-splitting table that holds `cell`."""
    names = ("Ak", "sp1", "sp2", "sp3", "lb1")
    k = tr069.SplittingConstants(*(view.product("splitting_constant", name=n) for n in names))
    bar = view.bar
    cd = view.take(view.catalogue.beside(cell, "clear_spacing", bar), "clear_spacing") / 2
    if cover := view.catalogue.beside(cell, "cover", bar):
        cd = min(cd, view.take(cover, "cover"))
    text = (
        f"{k.ak:g} × ({fc:g}/25)^{k.sp1:g} × (25/{max(bar, 12):g})^{k.sp2:g} × "
        f"({cd:g}/{bar:g})^{k.sp3:g} × ({7 * bar:g}/{length:g})^{k.lb1:g}"
    )
    return tr069.splitting_bond_mpa(k, bar, length, cd, fc), text


def _capacity(cap_mpa: float) -> Formula:
    def formula(view: View) -> Working:
        length = view.key("length_mm")
        bond, text = _bond_mpa(view, view.cell, length, view.fc)
        area = f"π × {view.bar:g} × {length:g}"
        value = pi * view.bar * length * min(bond, cap_mpa) / view.gamma / 1000
        if bond > cap_mpa:
            return Working(value, f"{area} × {cap_mpa:.2f}/{view.gamma:g}", rule=PULL_OUT)
        return Working(value, f"{area} × {text}/{view.gamma:g}")

    return formula


def _pull_out_cap(ledger: Ledger, table: list[Cell]) -> float:
    """The bond stress at which the short lengths level off, if a cap makes more cells agree."""
    uncapped = [j for j in ledger.trial(table, SPLITTING, _capacity(inf)) if not isinstance(j, str)]
    short = [j.cell for j in uncapped if not j.holds and (j.cell.value or 0) < j.working.value]
    fits = (fit(ledger, [cell], _capacity, least=1) for cell in short[:_CAP_CANDIDATES])
    candidates = filter(None, [fit(ledger, short, _capacity), *fits])
    scores = {one.value: ledger.agreeing(table, _capacity(one.value)) for one in candidates}
    cap = max(scores, key=scores.__getitem__, default=inf)
    gain = scores.get(cap, 0) - sum(one.holds for one in uncapped)
    # A cap that leaves much of the table wrong is standing in for a misprinted constant.
    if gain < 2 or scores[cap] < 0.8 * len(uncapped):
        return inf
    publish(ledger, short, Fit(cap, gain), "pull-out limit τ", "MPa", "short lengths")
    return cap


def _factor(ledger: Ledger, cap_mpa: float) -> Formula:
    def formula(view: View) -> Working:
        reference = reference_fc(ledger, view.cell, "bond_splitting")
        sp1 = view.product("splitting_constant", name="sp1")
        factor = tr069.strength_factor(view.fc, reference, sp1)
        working = Working(factor, f"({view.fc:g}/{reference:g})^{sp1:g}")
        shortest = view.find("splitting_capacity")
        if ledger.agrees(view.cell, working) or factor == 1:
            return working
        length = shortest.number("length_mm") or 0.0 if shortest else 0.0
        if shortest and _bond_mpa(view, shortest, length, max(view.fc, reference))[0] < cap_mpa:
            return working
        # Where the cap governs some lengths, the factor lies between 1 and the formula's.
        reach = ledger.allowance(view.cell, working)
        low, high = min(1, factor) - reach, max(1, factor) + reach
        return working._replace(accepts=lambda printed: low < printed < high, rule=FACTOR_BOUNDS)

    return formula


def _cone(lever_mm: float) -> Formula:
    def formula(view: View) -> Working:
        bar, length, spacing = view.bar, view.key("length_mm"), view.beside("clear_spacing")
        value = tr069.row_cone_n(bar, length, spacing, lever_mm, view.fc) / view.gamma / 1000
        text = (
            f"11 × √{view.fc:g} × {length:g}^1.5/{view.gamma:g} × {spacing + bar:g}/"
            f"(3 × {length:g}) × (2 − {lever_mm:.0f}/(1.5 × {length:g}))"
        )
        return Working(value, text)

    return formula


def _usual_lever_arm(ledger: Ledger, cell: Cell) -> float | None:
    """Half the slab less one diameter, for a column too short to fit."""
    bar = cell.number("bar_mm") or 0.0
    slab = ledger.catalogue.beside(cell, "slab_thickness", bar)
    return max(0.0, ledger.trusted(slab) / 2 - bar) if slab else None
