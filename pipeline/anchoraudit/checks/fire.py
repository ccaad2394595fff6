"""A fire evaluation: its lengths, the mortar's law, and its bond and load tables."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, partial
from statistics import median

from msgspec.structs import replace

from anchoraudit.checks.catalogue import grouped
from anchoraudit.checks.fitting import LEAST_AGREEING, Fit, publish
from anchoraudit.checks.ledger import Ledger
from anchoraudit.checks.rules import Formula, Rule, UnavailableError, View, Working
from anchoraudit.model.cells import Cell
from anchoraudit.standards import cstb
from anchoraudit.standards.thermal import TemperatureFields, ThermalParams

_REPORT = "CSTB MRF 26074021/B"
_MODEL = (
    "The temperatures are solved for the standard fire; docs/fire-model.md has the assumptions."
)
LENGTHS = Rule("cstb.anchorage_length", f"{_REPORT} 4.2; EN 1992-1-1 section 8")
YIELD = Rule("cstb.yield_load", f"{_REPORT} 4.2")
FULL_STRENGTH = Rule("cstb.full_strength_limit", f"{_REPORT} 5.2")
EXCHANGE = Rule("cstb.heat_exchange", "EN 1991-1-2 and EN 1992-1-2", "consistent")
SLAB = Rule("cstb.fire_bond", f"{_REPORT} 6.2", "consistent", assumptions=_MODEL)
LOAD = Rule("cstb.fire_load", f"{_REPORT} 7.2", "consistent", assumptions=_MODEL)
LOST_LENGTH = Rule(
    "cstb.lost_length",
    f"{_REPORT} 7.2",
    "consistent",
    assumptions="Past the heated zone, every diameter loses the same length to the fire.",
)
_STEEL_GAMMAS = (1.5, 1.15)
_CUT_OFF_DOUBT_C = 10.0

Fields = Callable[[], TemperatureFields]
"""Solves or loads the temperatures, and is called only for a document with fire tables."""


def check(ledger: Ledger, model: FireModel) -> None:
    select = ledger.catalogue.select
    gamma = _STEEL_GAMMAS[0]
    for table in ledger.catalogue.tables("yield_load"):
        gamma = max(_STEEL_GAMMAS, key=lambda g: ledger.agreeing(table, _yield_load(g)))
    for quantity in ("required_length", "minimum_length"):
        ledger.check(select(quantity), LENGTHS, _length(gamma))
    ledger.check(select("yield_load"), YIELD, _yield_load(gamma))
    ledger.check(select("full_strength_limit"), FULL_STRENGTH, _full_strength_limit)
    thermal = ThermalParams()
    for quantity, usual in (
        ("convection", thermal.convection_w_m2k),
        ("emissivity", thermal.emissivity),
    ):
        exposed = [cell for cell in select(quantity) if "non" not in cell.row_key.split("-")]
        ledger.check(exposed, EXCHANGE, partial(_exchange, usual))
    ledger.check(select("fire_bond"), SLAB, model.slab_bond)
    for table in ledger.catalogue.tables("fire_load"):
        for column in grouped(table, lambda cell: cell.number("duration_min")).values():
            lost = _lost_length(ledger, model, column, gamma)
            ledger.check(column, LOAD, _load(ledger, model, lost, gamma))


def _fbd(view: View) -> float:
    return view.stated.fbd_mpa or cstb.REFERENCE_FBD_MPA


def _length(gamma: float) -> Formula:
    def formula(view: View) -> Working:
        bar, fbd, fsy = view.bar, _fbd(view), view.fsy
        required = cstb.required_length_mm(bar, fbd, fsy, gamma)
        if view.cell.quantity == "required_length":
            return Working(required, f"{bar:g}/4 × {fsy:g}/({gamma:g} × {fbd:g})")
        least = cstb.minimum_length_mm(bar, fbd, fsy, gamma)
        return Working(least, f"max(0.3 × {required:.0f}, 10 × {bar:g}, 100)")

    return formula


def _yield_load(gamma: float) -> Formula:
    return lambda view: Working(
        cstb.yield_load_n(view.bar, view.fsy, gamma) / 1000,
        f"{view.fsy:g}/{gamma:g} × π × {view.bar:g}²/4",
        rule=YIELD,
    )


def _exchange(usual: float, view: View) -> Working:
    return Working(usual, "the value for concrete in the standard fire")


def mortar_law(view: View) -> cstb.MortarLaw:
    """The law from the product's printed parameters."""
    a = view.product("mortar_a", name="a")
    limit = view.product("mortar_limit", name="theta_max")
    if exponent := view.find("mortar_exponent", name="b"):
        return cstb.MortarLaw("power", a, abs(view.take(exponent, "mortar_exponent")), limit)
    return cstb.MortarLaw("exponential", a, abs(view.product("mortar_b", name="b")), limit)


def _full_strength_limit(view: View) -> Working:
    law = mortar_law(view)
    text = (
        f"ln({law.a:g}/10)/{law.b:g}"
        if law.form == "exponential"
        else f"({law.a:g}/10)^(1/{law.b:g})"
    )
    return Working(cstb.full_strength_limit_c(law), text)


class FireModel:
    """The heat model's answers, each worked out once."""

    def __init__(self, fields: Fields, bond_tolerance_mpa: float) -> None:
        self._fields = cache(fields)
        self._bond_tolerance_mpa = bond_tolerance_mpa
        self.effective_length_mm = cache(self._effective_length_mm)
        self.heated_zone_mm = cache(self._heated_zone_mm)
        self._bar_c = cache(lambda cover, minutes, x: self._fields().bar_c(cover, minutes, x))

    def slab_bond(self, view: View) -> Working:
        law, fbd = mortar_law(view), _fbd(view)
        theta = self._fields().slab_c(view.key("cover_mm"), view.key("duration_min"))
        value = cstb.fire_bond_mpa(law, theta, fbd)
        allowed = [value]
        if abs(theta - law.theta_max_c) < _CUT_OFF_DOUBT_C:
            uncut = replace(law, theta_max_c=theta)
            allowed = [0.0, cstb.fire_bond_mpa(uncut, theta, fbd)]
        reach = max(self._bond_tolerance_mpa, view.cell.step)
        return Working(
            value,
            f"at {theta:.0f} °C, {fbd:g} × 1.5 × {cstb.reduction_factor(law, theta, fbd):.3f}",
            accepts=lambda printed: any(abs(printed - one) <= reach for one in allowed),
        )

    def _effective_length_mm(
        self, law: cstb.MortarLaw, cover: float, minutes: float, length: float, fbd: float
    ) -> float:
        heated = min(length, self.heated_zone_mm(law, cover, minutes, fbd))
        along = partial(self._bar_c, cover, minutes)
        return cstb.effective_length_mm(law, along, heated, fbd) + length - heated

    def _heated_zone_mm(
        self, law: cstb.MortarLaw, cover: float, minutes: float, fbd: float
    ) -> float:
        return cstb.heated_zone_mm(law, partial(self._bar_c, cover, minutes), fbd)


def _is_past_the_heat(model: FireModel, view: View, lost_mm: float) -> bool:
    length = view.key("length_mm")
    try:
        exposure = (view.key("cover_mm"), view.key("duration_min"))
        return length >= model.heated_zone_mm(mortar_law(view), *exposure, _fbd(view))
    except (UnavailableError, ValueError):
        # With no model, a generous guess: the bond is cold well before twice the lost length.
        return length >= 2 * lost_mm + 60


def _lost_length(
    ledger: Ledger, model: FireModel, column: list[Cell], gamma: float
) -> float | None:
    """The one length that a duration costs every bar that reaches past the heated zone."""

    def implied(view: View) -> Working:
        load = (view.cell.value or 0.0) * 1000
        lost = cstb.lost_length_mm(view.bar, view.key("length_mm"), load, _fbd(view))
        yields = load > cstb.yield_load_n(view.bar, view.fsy, gamma) - 1500 * view.cell.step
        if yields or not _is_past_the_heat(model, view, lost):
            raise UnavailableError
        return Working(lost, "", slack=1500 * view.cell.step / cstb.cold_load_n_per_mm(view.bar))

    results = (ledger.evaluate(cell, LOST_LENGTH, implied) for cell in column)
    votes = [one for one in results if not isinstance(one, str)]
    if len(votes) < LEAST_AGREEING:
        return None
    middle = median(one.working.value for one in votes)
    near = [one.working for one in votes if abs(one.working.value - middle) < one.working.slack]
    if len(near) < max(LEAST_AGREEING, len(votes) / 2):
        return None
    lost = sum(w.value / w.slack**2 for w in near) / sum(1 / w.slack**2 for w in near)
    cells = [one.cell for one in votes]
    publish(ledger, cells, Fit(lost, len(near)), "length lost to fire", "mm", cells[0].column_key)
    return lost


def _load(ledger: Ledger, model: FireModel, lost_mm: float | None, gamma: float) -> Formula:
    def formula(view: View) -> Working:
        bond, reach = _bond_load(ledger, model, view, lost_mm)
        limit = _yield_load(gamma)(view)
        if bond.value - reach > limit.value:
            return limit

        def accepts(printed: float) -> bool:
            at_yield = ledger.agrees(view.cell, limit, printed)
            if printed > limit.value and not at_yield:
                return False
            return abs(printed - bond.value) < reach or (at_yield and bond.value > printed)

        return min(bond, limit, key=lambda working: working.value)._replace(accepts=accepts)

    return formula


def _bond_load(
    ledger: Ledger, model: FireModel, view: View, lost_mm: float | None
) -> tuple[Working, float]:
    """What the bond carries, and how far off a printed load may be.

    The model-free value is the sharper, and serves wherever the heat model does not contradict it.
    """
    bar, length, fbd = view.bar, view.key("length_mm"), _fbd(view)
    per_mm = cstb.cold_load_n_per_mm(bar, fbd) / 1000
    bond = f"π × {bar:g} × {cstb.cold_bond_mpa(fbd):.3g}"
    reach_mm = ledger.tolerances.fire_length_mm
    free = None
    if lost_mm is not None and _is_past_the_heat(model, view, lost_mm):
        text = f"{bond} × ({length:g} − {lost_mm:.1f} mm lost to the fire)"
        free = Working(per_mm * (length - lost_mm), text, rule=LOST_LENGTH)
    try:
        exposure = (view.key("cover_mm"), view.key("duration_min"))
        effective = model.effective_length_mm(mortar_law(view), *exposure, length, fbd)
    except (UnavailableError, ValueError):
        if free is None:
            raise
        return free, ledger.allowance(view.cell, free)
    if free and abs(free.value - per_mm * effective) <= per_mm * reach_mm:
        return free, ledger.allowance(view.cell, free)
    modelled = Working(
        per_mm * effective, f"{bond} × {effective:.1f} mm (Σ k·Δx over {length:g} mm)"
    )
    return modelled, max(per_mm * reach_mm, ledger.allowance(view.cell, modelled))
