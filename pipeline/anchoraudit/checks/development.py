"""Development lengths, developed stresses and their factors, against AS 3600."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from math import ceil, floor

from anchoraudit.checks.captions import other_strengths, reference_fc
from anchoraudit.checks.catalogue import grouped
from anchoraudit.checks.ledger import Ledger
from anchoraudit.checks.rules import Formula, Rule, UnavailableError, View, Working, habit
from anchoraudit.model.bond import product_bond_mpa
from anchoraudit.model.cells import Cell
from anchoraudit.model.names import listed, products_of, same_product
from anchoraudit.model.quantities import QUANTITIES
from anchoraudit.model.source import BondStrength
from anchoraudit.standards import aefac, as3600

_EQ_4 = "AS 3600 13.1.2.2 (Eq 4)"
K = Rule("as3600.k", _EQ_4)
LENGTH = Rule("as3600.development_length", _EQ_4)
STRESS = Rule("as3600.developed_stress", "AS 3600 13.1.2.4 (Eq 5)")
FACTOR = Rule("as3600.strength_factor", _EQ_4)
REFERENCE_BOND = Rule("aefac.reference_bond", "AEFAC Technical Note, Table 1; EN 1992-1-1 8.4.2")
ASSESSED_BOND = Rule("ead330087.bond_strength", "EAD 330087; EN 1992-1-1 8.4.2", "consistent")
REDUCED_BOND = Rule(ASSESSED_BOND.check, ASSESSED_BOND.clause, "unchecked")
LAYOUT = habit("habit.layout", "The table's other sizes")

REMOTE = "remote"
"""The case of a single bar far from any edge, whose lengths come from the adhesive's bond."""
_ROUNDING_MM = 1.5
Rounding = Callable[[float], float]


def check(ledger: Ledger, bonds: Sequence[BondStrength]) -> None:
    select = ledger.catalogue.select
    ledger.check_best(select("cover", "development"), [(LAYOUT, _sizes(n)) for n in (2, 3, 4, 5)])
    spacings = select("clear_spacing", "development")
    ledger.check_best(spacings, [(LAYOUT, _sizes(n)) for n in (3, 4, 5, 6, 8)])
    ledger.check_best(select("k1"), [(K, _k1(k1)) for k1 in (as3600.K1, as3600.K1_TOP_BAR)])
    ledger.check(select("k2"), K, _k2)
    ledger.check(select("k3"), K, _k3)
    for table in ledger.catalogue.tables("development_length"):
        _check_lengths(ledger, table, bonds)
    ledger.check(select("developed_stress"), STRESS, _stress)
    for quantity in ("length_factor", "stress_factor"):
        for row in grouped(select(quantity), lambda cell: (cell.table_id, cell.row_key)).values():
            restricted = "only" in row[0].keys
            rule = replace(FACTOR, assumptions=_qualification(ledger, row[0]))
            methods = [(rule, _factor(ledger, capped)) for capped in (restricted, not restricted)]
            ledger.check_best(row, methods)
    ledger.check(select("reference_bond_strength"), REFERENCE_BOND, _reference_bond)
    ledger.check(select("eta_bond_strength"), ASSESSED_BOND, _assessed_bond)


def _qualification(ledger: Ledger, factor: Cell) -> str:
    """What else the publication applies to every size of a factor's row."""
    lengths = ledger.catalogue.nearest(factor, "development_length")
    sizes = {bar for cell in lengths if (bar := cell.number("bar_mm")) and factor.holds_for(bar)}
    multipliers = [ledger.catalogue.size_multipliers(factor, size) for size in sorted(sizes)]
    if not multipliers or not all(multipliers):
        return ""
    first = multipliers[0][0]
    names = [
        one for one in products_of(first.product) if same_product(one, str(first.keys["name"]))
    ]
    return (
        f"For {listed(names) or first.keys['name']}, the publication also multiplies the lengths "
        f"of these sizes by {first.value:g}, which may make up for it and is not counted here."
    )


def _sizes(count: int) -> Formula:
    """A distance of so many bar diameters, which a table may hold at a floor for small bars."""

    def formula(view: View) -> Working:
        exact, value = count * view.bar, view.cell.value or 0.0
        row = view.catalogue.in_table(view.cell.table_id, view.cell.quantity)
        smaller = [c.value for c in row if (c.number("bar_mm") or 0) < view.bar]
        larger = [c.value or 0.0 for c in row if (c.number("bar_mm") or 0) > view.bar]
        if exact + 5 <= value <= min(larger, default=0) and set(smaller) <= {value}:
            raise UnavailableError(QUANTITIES[view.cell.quantity].unchecked)
        return Working(exact, f"{count} × {view.bar:g}", accepts=lambda x: near_five(x, exact))

    return formula


def near_five(printed: float, exact: float) -> bool:
    """Whether a distance is the exact one, or that rounded either way to 5 mm."""
    return abs(printed - exact) < _ROUNDING_MM or (printed % 5 == 0 and abs(printed - exact) < 5)


def _k1(k1: float) -> Formula:
    return lambda view: Working(k1, f"the value for a {'post-installed' if k1 == 1 else 'top'} bar")


def _k2(view: View) -> Working:
    return Working(as3600.k2(view.bar), f"(132 − {view.bar:g})/100")


def _distance(view: View, quantity: str, key: str) -> float | None:
    """A cover or spacing, from the cell's keys or from its own row of the table."""
    if key in view.keys:
        return view.key(key)
    cell = view.catalogue.beside(view.cell, quantity, view.bar)
    return view.take(cell, quantity) if cell else None


def _k3(view: View) -> Working:
    if view.stated.k3:
        return Working(view.stated.k3, "the k3 that is declared")
    cover = _distance(view, "cover", "cover_mm")
    spacing = _distance(view, "clear_spacing", "spacing_mm")
    if cover is None:
        raise UnavailableError("no cover is printed for it")
    cd = cover if spacing is None else as3600.splitting_distance_mm(cover, spacing)
    text = f"min(1, max(0.7, 1 − 0.15 × ({cd:g} − {view.bar:g})/{view.bar:g}))"
    return Working(as3600.k3(view.bar, cd), text)


def required_length(view: View, fc_mpa: float) -> Working:
    """Eq 4 for the size, cover and spacing of a column. Any slack is that of a rounded k3."""
    printed_k1 = view.catalogue.beside(view.cell, "k1", view.bar)
    k1 = view.take(printed_k1, "k1") if printed_k1 else view.stated.k1 or as3600.K1
    k1 = min(as3600.K1, as3600.K1_TOP_BAR, key=lambda usual: abs(usual - k1))
    try:
        k3, doubt = _k3(view).value, 0.0
    except UnavailableError:
        printed_k3 = view.catalogue.beside(view.cell, "k3", view.bar)
        if printed_k3 is None:
            raise
        k3, doubt = view.take(printed_k3, "k3"), printed_k3.step / 2
    bar, fsy = view.bar, view.fsy
    length = as3600.development_length_mm(bar, fc_mpa, k3, fsy, k1)
    top = f"{k1:g} × " if k1 != 1 else ""
    if length > as3600.minimum_length_mm(bar, fsy, k1):
        fc = min(fc_mpa, as3600.GREATEST_FC_MPA)
        text = f"0.5 × {top}{k3:.3f} × {fsy:g} × {bar:g}/({as3600.k2(bar):.2f} × √{fc:g})"
    else:
        text = f"0.058 × {top}{fsy:g} × {bar:g}"
    return Working(length, text, slack=length * doubt / k3)


def _length(rounding: Rounding, phrase: str, bonds: Sequence[BondStrength]) -> Formula:
    """With `bonds`, a length that allows for the product's own bond strength where it is known."""

    def formula(view: View) -> Working:
        exact = required_length(view, view.fc)
        fbd = product_bond_mpa(bonds, view.cell.product, view.bar, view.fc) if bonds else None
        if fbd and (scaling := aefac.bond_scaling(view.fc, fbd)) > 1:
            text = f"{exact.text} × {aefac.reference_bond_mpa(view.fc):.3g}/{fbd:.3g}"
            exact = Working(exact.value * scaling, text, slack=exact.slack + scaling)
        tabled = rounding(exact.value)
        low, high = min(tabled, exact.value), max(tabled, rounding(ceil(exact.value)))
        reach = _ROUNDING_MM + exact.slack
        text = (
            exact.text
            if tabled == round(exact.value)
            else f"{exact.text} = {exact.value:.0f}, {phrase}"
        )
        return Working(tabled, text, accepts=lambda printed: low - reach < printed < high + reach)

    return formula


def _check_lengths(ledger: Ledger, table: list[Cell], bonds: Sequence[BondStrength]) -> None:
    if table[0].case == REMOTE:
        ledger.leave(table, "it comes from a bond stress that is not printed")
        return
    grid = next(
        (n for n in (10, 5) if sum((c.value or 0) % n == 0 for c in table) >= 0.8 * len(table)), 1
    )
    roundings: dict[str, Rounding] = {
        f"up to {grid} mm": lambda x: ceil(round(x) / grid) * grid,
        f"to the nearest {grid} mm": lambda x: floor(x / grid + 0.5) * grid,
    }
    formulas = [
        _length(rounding, phrase, known)
        for known in ((), bonds)
        for phrase, rounding in roundings.items()
    ]

    def misses(formula: Formula) -> tuple[int, int]:
        trial = [one for one in ledger.trial(table, LENGTH, formula) if not isinstance(one, str)]
        inexact = sum(one.working.value != one.cell.value for one in trial)
        return -sum(one.holds for one in trial), inexact

    variants = other_strengths(ledger.stated(table[0].table_id))
    ledger.check_as_titled(table, LENGTH, min(formulas, key=misses), variants)


def _stress(view: View) -> Working:
    length = view.key("length_mm")
    if view.catalogue.in_table(view.cell.table_id, "development_length"):
        nominal, unprinted_mm = view.beside("development_length"), 0.0
    else:
        # The length behind the table is not printed, and may have been rounded to 5 mm.
        nominal, unprinted_mm = round(required_length(view, view.fc).value), 5.0
    stress = as3600.developed_stress_mpa(length, nominal, view.fsy)
    text = f"{view.fsy:g} × {length:g}/{nominal:g}"
    text = text if length <= nominal else f"min({view.fsy:g}, {text})"
    return Working(stress, text, slack=stress * unprinted_mm / nominal)


def _factor(ledger: Ledger, capped: bool) -> Formula:
    """A row may give no credit for concrete stronger than the table's."""

    def formula(view: View) -> Working:
        reference = reference_fc(ledger, view.cell, "development", case=view.cell.case)
        fc = min(view.fc, reference if capped else as3600.GREATEST_FC_MPA)
        factor = as3600.length_factor(fc, reference)
        if view.cell.quantity == "length_factor":
            return Working(factor, f"√({reference:g}/{fc:g})")
        return Working(1 / factor, f"√({fc:g}/{reference:g})")

    return formula


def _reference_bond(view: View) -> Working:
    text = f"2.25 × 0.7 × 0.3 × {view.fc:g}^(2/3)/1.5"
    return Working(aefac.eurocode_bond_mpa(view.fc), text)


def _assessed_bond(view: View) -> Working:
    """An assessment may reduce a cast-in bar's bond strength, and never raises it."""
    cast_in = _reference_bond(view)
    if (view.cell.value or 0.0) < cast_in.value - view.cell.step:
        return cast_in._replace(accepts=lambda printed: True, rule=REDUCED_BOND)
    return cast_in
