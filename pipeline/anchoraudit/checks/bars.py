"""The bar itself: its area, and its capacities in tension and shear."""

from __future__ import annotations

from math import pi

from anchoraudit.checks.captions import other_phis
from anchoraudit.checks.catalogue import grouped
from anchoraudit.checks.fitting import TOO_FEW, fit, publish
from anchoraudit.checks.ledger import Ledger
from anchoraudit.checks.rules import Formula, Rule, UnavailableError, View, Working
from anchoraudit.standards import steel

AREA = Rule("steel.area", "AS/NZS 4671")
GRADE = Rule("steel.grade", "AS/NZS 4671", "consistent")
TENSION = Rule("steel.tension", "AS 3600, with AS/NZS 4671 areas")
SHEAR = Rule("steel.shear", "AS 4100, with a fitted tensile strength", "consistent")
ADHESIVE = Rule("steel.bond_at_yield", "Bond capacity at L_sy,t is N_sy", "consistent", quorum=0.5)
_PLAUSIBLE_ULTIMATE_RATIO = (0.99, 1.2)


def check(ledger: Ledger) -> None:
    select = ledger.catalogue.select
    ledger.check(select("bar_area"), AREA, _area)
    ledger.check(select("yield_stress"), GRADE, _grade)
    ledger.check(select("yield_capacity"), TENSION, _yield_capacity)
    ledger.check(select("adhesive_capacity"), ADHESIVE, _yield_capacity)
    for table in ledger.catalogue.tables("steel_tension"):
        variants = other_phis(ledger.stated(table[0].table_id), steel.PHI)
        ledger.check_as_titled(table, TENSION, _tension, variants * (table[0].kind != "summary"))
    _check_shear(ledger)


def _on_area(view: View, per_mm2: float, text: str) -> Working:
    """A value in proportion to the area, whether that was rounded to three figures or not."""
    area = steel.area_mm2(view.bar)
    return Working(per_mm2 * area, text, unrounded=per_mm2 * pi * view.bar**2 / 4)


def _area(view: View) -> Working:
    return _on_area(view, 1.0, f"π × {view.bar:g}²/4")


def _grade(view: View) -> Working:
    if view.stated.fsy_mpa is None:
        raise UnavailableError("no grade is stated")
    return Working(view.fsy, "the grade in its caption")


def _fsy(view: View) -> float:
    printed = None if view.stated.fsy_mpa else view.find("yield_stress")
    return view.take(printed, "yield_stress") if printed else view.fsy


def _phi(view: View) -> float:
    """A summary's stated φ is the concrete's."""
    return steel.PHI if view.cell.kind == "summary" else view.stated.phi or steel.PHI


def _yield_capacity(view: View) -> Working:
    fsy = _fsy(view)
    return _on_area(view, fsy / 1000, f"{fsy:g} × {steel.area_mm2(view.bar):g} mm²")


def _tension(view: View) -> Working:
    phi, fsy, area = _phi(view), _fsy(view), steel.area_mm2(view.bar)
    per_mm2 = steel.tension_n(view.bar, fsy, phi) / area / 1000
    return _on_area(view, per_mm2, f"{phi:g} × {fsy:g} × {area:g} mm²")


def _shear(ultimate_mpa: float, phi: float | None = None) -> Formula:
    def formula(view: View) -> Working:
        factor, area = phi or _phi(view), steel.area_mm2(view.bar)
        per_mm2 = steel.shear_n(view.bar, ultimate_mpa, factor) / area / 1000
        text = f"{factor:g} × {steel.SHEAR_RATIO} × {ultimate_mpa:.0f} × {area:g} mm²"
        return _on_area(view, per_mm2, text)

    return formula


def _check_shear(ledger: Ledger) -> None:
    """Fits the tensile strength with the usual φ first, so that a wrong φ cannot hide in it."""
    least, most = _PLAUSIBLE_ULTIMATE_RATIO
    for product, cells in grouped(
        ledger.catalogue.select("steel_shear"), lambda c: c.product
    ).items():
        fsy = ledger.stated(cells[0].table_id).fsy_mpa or 500
        found = fit(ledger, cells, lambda ultimate: _shear(ultimate, steel.PHI))
        if not found or not least <= found.value / fsy <= most:
            found = fit(ledger, cells, _shear)
        if not found:
            ledger.leave(cells, TOO_FEW)
            continue
        publish(ledger, cells, found, "tensile strength fu", "MPa", product or "all sizes")
        for table in grouped(cells, lambda cell: cell.table_id).values():
            variants = other_phis(ledger.stated(table[0].table_id), steel.PHI)
            variants *= table[0].kind != "summary"
            ledger.check_as_titled(table, SHEAR, _shear(found.value), variants)
