"""Development length by AS 3600 and the AEFAC Technical Note, which needs no product's data."""

from __future__ import annotations

from typing import Literal, NamedTuple

from msgspec import Struct

from anchoraudit.design.inputs import Rebar
from anchoraudit.design.sheet import OutOfScopeError, Sheet, settled
from anchoraudit.model.names import figure
from anchoraudit.standards import aefac, as3600, steel

NAME = "AS 3600 and AEFAC"
_NOTE = "AEFAC Technical Note"
_EQ_4 = f"AS 3600 13.1.2.2 (Eq 4); {_NOTE} 5.1"
_EQ_5 = f"AS 3600 13.1.2.4 (Eq 5); {_NOTE} 5.2"


class Method(Struct, frozen=True, kw_only=True):
    """What one way of designing gives. It leaves out what was not asked or cannot be had."""

    name: str
    length_mm: float | None = None
    """To develop yield."""
    reduced_length_mm: float | None = None
    """To develop the stress that was asked for."""
    depth_mm: float | None = None
    stress_mpa: float | None = None
    """Developed at `depth_mm`."""
    design_capacity_kn: float | None = None
    excluded: str = ""
    """Why it does not apply."""


class YieldLength(NamedTuple):
    length_mm: float
    governs: Literal["formula", "minimum"]
    scaling: float
    required_fbd_mpa: float


class Limits(NamedTuple):
    cover_mm: float
    spacing_mm: float


def require_scope(rebar: Rebar) -> None:
    if rebar.bar_mm < aefac.LEAST_BAR_MM:
        raise OutOfScopeError(
            f"The {_NOTE} covers bars of {aefac.LEAST_BAR_MM:g} mm or more (section 1), "
            f"not {rebar.bar_mm:g} mm."
        )
    if rebar.fc_mpa < aefac.LEAST_FC_MPA:
        raise OutOfScopeError(
            f"The {_NOTE} covers concrete of {aefac.LEAST_FC_MPA:g} MPa or more (section 1), "
            f"not {rebar.fc_mpa:g} MPa."
        )
    try:
        as3600.k2(rebar.bar_mm)
    except ValueError as error:
        raise OutOfScopeError(
            f"AS 3600's k2 = (132 − db)/100 holds for bars under 132 mm, not {rebar.bar_mm:g} mm."
        ) from error


def yield_length(rebar: Rebar, fbd_mpa: float | None, sheet: Sheet) -> YieldLength:
    bar, fsy, fc = rebar.bar_mm, rebar.fsy_mpa, min(rebar.fc_mpa, as3600.GREATEST_FC_MPA)
    if fc < rebar.fc_mpa:
        sheet.warn(f"Concrete above {fc:g} MPa earns no more credit: Eq 4 is worked at {fc:g} MPa.")
    if rebar.cracked:
        sheet.warn(f"Eq 4 holds in cracked concrete unless the ETA asks for more ({_NOTE} 5.1).")
    k1 = sheet.step("k1", as3600.K1, "", "post-installed in cured concrete", f"{_NOTE} 5.1, note 2")
    k2 = sheet.step("k2", as3600.k2(bar), "", f"(132 − {bar:g})/100", _EQ_4)
    cd = as3600.splitting_distance_mm(rebar.cover_mm, rebar.spacing_mm)
    sheet.step("cd", cd, "mm", f"min({rebar.cover_mm:g}, {rebar.spacing_mm:g}/2)", _EQ_4)
    k3 = as3600.k3(bar, cd)
    sheet.step("k3", k3, "", f"1 − 0.15 × ({cd:g} − {bar:g})/{bar:g}, from 0.7 to 1", _EQ_4)
    formula = aefac.whole_mm(as3600.formula_length_mm(bar, fc, k3, fsy))
    working = f"0.5 × {k1:g} × {figure(k3)} × {fsy:g} × {bar:g}/({k2:g} × √{fc:g}), rounded up"
    sheet.step("Formula length", formula, "mm", working, _EQ_4)
    minimum = aefac.whole_mm(as3600.minimum_length_mm(bar, fsy))
    sheet.step("Minimum length", minimum, "mm", f"0.058 × {fsy:g} × {k1:g} × {bar:g}", _EQ_4)

    required = _required_bond(rebar, sheet)
    scaling, working = 1.0, f"max({formula:g}, {minimum:g})"
    if fbd_mpa is None:
        sheet.warn(
            f"No bond strength was given, and none is assumed. The length holds only if the "
            f"adhesive's ETA gives fbd of at least {figure(required, 2)} MPa in this concrete "
            f"({_NOTE}, Table 1)."
        )
    else:
        scaling = aefac.bond_scaling(rebar.fc_mpa, fbd_mpa)
        ratio = f"{figure(required)}/{fbd_mpa:g}, at least 1"
        sheet.step("Bond scaling", scaling, "", ratio, f"{_NOTE} 5")
        working += f" × {figure(scaling)}, rounded up"
    length = aefac.whole_mm(max(formula, minimum) * scaling)
    sheet.step("Lsy,t", length, "mm", working, _EQ_4)
    return YieldLength(length, "formula" if formula > minimum else "minimum", scaling, required)


def _required_bond(rebar: Rebar, sheet: Sheet) -> float:
    strengths = [fc for fc, _ in aefac.TABLE_1]
    working = f"in {rebar.fc_mpa:g} MPa concrete"
    if rebar.fc_mpa > strengths[-1]:
        sheet.warn(
            f"Table 1 of the {_NOTE} ends at {strengths[-1]:g} MPa, and that row is used. Check "
            f"that the adhesive's ETA covers concrete of {rebar.fc_mpa:g} MPa."
        )
    elif rebar.fc_mpa not in strengths:
        working += ", linear between the rows on either side"
    if rebar.bar_mm > aefac.TABLE_1_LARGEST_BAR_MM:
        sheet.warn(
            f"Table 1 of the {_NOTE} is for bars up to {aefac.TABLE_1_LARGEST_BAR_MM:g} mm. Its "
            f"value is required of this {rebar.bar_mm:g} mm bar too; check that the adhesive's "
            "ETA covers the size."
        )
    bond = aefac.reference_bond_mpa(rebar.fc_mpa)
    return sheet.step("Required fbd", bond, "MPa", working, f"{_NOTE} 5, Table 1")


def develop(rebar: Rebar, name: str, length_mm: float, sheet: Sheet) -> Method:
    """Eq 5 on a yield length: the length for the stress, and the stress at the depth."""
    bar, fsy, depth = rebar.bar_mm, rebar.fsy_mpa, rebar.depth_mm
    reduced = stress = None
    if rebar.stress_mpa:
        reduced = aefac.whole_mm(as3600.length_for_stress_mm(bar, rebar.stress_mpa, length_mm, fsy))
        working = f"max({length_mm:g} × {rebar.stress_mpa:g}/{fsy:g}, 12 × {bar:g}), rounded up"
        sheet.step("Lst", reduced, "mm", working, _EQ_5)
    if depth and depth >= as3600.least_length_mm(bar):
        stress = settled(as3600.developed_stress_mpa(depth, length_mm, fsy))
        working = f"{fsy:g} × {depth:g}/{length_mm:g}, at most {fsy:g}"
        sheet.step("σst", stress, "MPa", working, _EQ_5)
    return Method(
        name=name,
        length_mm=length_mm,
        reduced_length_mm=reduced,
        depth_mm=depth,
        stress_mpa=stress,
        design_capacity_kn=None if stress is None else design_capacity_kn(bar, stress),
    )


def too_shallow(rebar: Rebar) -> str:
    least = as3600.least_length_mm(rebar.bar_mm)
    return (
        f"AS 3600 13.1.2.4 (Eq 5) allows no length below 12·db = {least:g} mm, "
        f"so it gives no capacity at {rebar.depth_mm:g} mm."
    )


def design_capacity_kn(bar_mm: float, stress_mpa: float) -> float:
    return settled(steel.PHI * aefac.capacity_n(bar_mm, stress_mpa) / 1000)


def capacities_kn(rebar: Rebar, stress_mpa: float, sheet: Sheet) -> tuple[float, float]:
    """The nominal capacity at a stress, and the design capacity."""
    nominal = settled(aefac.capacity_n(rebar.bar_mm, stress_mpa) / 1000)
    working = f"π × {rebar.bar_mm:g}²/4 × {figure(stress_mpa, 1)}"
    sheet.step("Nst", nominal, "kN", working, f"{_NOTE} 5.2")
    design = design_capacity_kn(rebar.bar_mm, stress_mpa)
    sheet.step(
        "φNst", design, "kN", f"{steel.PHI:g} × {nominal:.1f}", "φ as in the catalogues' examples"
    )
    return nominal, design


def limits(rebar: Rebar, embedment_mm: float, sheet: Sheet) -> Limits:
    """The least cover and spacing at which the hole can be drilled, with a warning if unmet."""
    bar, source = rebar.bar_mm, f"{_NOTE} 5.3"
    fixed, slope = aefac.cover_terms(bar, rebar.drilling)
    cover = aefac.whole_mm(aefac.minimum_cover_mm(bar, embedment_mm, rebar.drilling))
    working = f"max({fixed:g} + {slope:g} × {embedment_mm:g}, 2 × {bar:g}), {rebar.drilling} drill"
    sheet.step("Least cover", cover, "mm", working, source)
    spacing = aefac.minimum_spacing_mm(bar)
    sheet.step("Least spacing", spacing, "mm", f"max(40, 4 × {bar:g})", source)
    for name, given, least in (
        ("cover", rebar.cover_mm, cover),
        ("spacing", rebar.spacing_mm, spacing),
    ):
        if given < least:
            sheet.warn(
                f"The clear {name} of {given:g} mm is below the minimum of {least:g} mm "
                f"({source}). Increase it, or use a drilling aid as the adhesive's ETA allows."
            )
    return Limits(cover, spacing)
