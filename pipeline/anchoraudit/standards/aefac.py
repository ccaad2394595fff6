"""The AEFAC Technical Note "Post-Installed Rebar Connections", v1.1. Units: mm, MPa, N."""

from itertools import pairwise
from math import ceil, pi
from typing import Literal

from anchoraudit.standards.guards import require_not_negative, require_positive

Drilling = Literal["hammer", "diamond", "compressed-air"]

LEAST_BAR_MM = 10.0
LEAST_FC_MPA = 20.0
TABLE_1 = ((20.0, 2.3), (25.0, 2.7), (32.0, 3.2), (40.0, 3.7), (45.0, 4.0), (50.0, 4.3))
"""Concrete strength and the design bond strength that AS 3600 lengths presume (5, Table 1)."""
TABLE_1_LARGEST_BAR_MM = 32.0


def eurocode_bond_mpa(fc_mpa: float) -> float:
    """f_bd of a cast-in bar in good bond, from which Table 1 comes (EN 1992-1-1, 8.4.2)."""
    require_positive(fc_mpa=fc_mpa)
    return float(2.25 * 0.7 * 0.3 * fc_mpa ** (2 / 3) / 1.5)


def reference_bond_mpa(fc_mpa: float) -> float:
    """Table 1, linear between its rows and held at its last row above 50 MPa (5).

    The note gives no value for bars over 32 mm. EN 1992-1-1 would lower it, so the table's own
    value, which asks more of the adhesive, serves for them too.
    """
    if not fc_mpa >= LEAST_FC_MPA:
        raise ValueError(f"Table 1 starts at {LEAST_FC_MPA:g} MPa, above {fc_mpa:g} MPa")
    for (low, weak), (high, strong) in pairwise(TABLE_1):
        if fc_mpa < high:
            return weak + (strong - weak) * (fc_mpa - low) / (high - low)
    return TABLE_1[-1][1]


def bond_scaling(fc_mpa: float, fbd_mpa: float) -> float:
    """The factor on Eq 4 for an adhesive weaker than Table 1. It never shortens (5)."""
    require_positive(fbd_mpa=fbd_mpa)
    return max(1.0, reference_bond_mpa(fc_mpa) / fbd_mpa)


def least_bond_mpa(fc_mpa: float, required_mm: float, length_mm: float) -> float | None:
    """The least assessed f_bd for which a length is enough; None if it is short of Eq 4 (5)."""
    require_positive(required_mm=required_mm, length_mm=length_mm)
    if length_mm < required_mm:
        return None
    return reference_bond_mpa(fc_mpa) * required_mm / length_mm


def whole_mm(length_mm: float) -> float:
    """A length rounded up, as the note's examples do at each step."""
    return float(ceil(round(length_mm, 6)))


def capacity_n(bar_mm: float, stress_mpa: float) -> float:
    """Nominal capacity N_st of a bar at a stress (5.2, Eq 3 and 5)."""
    require_positive(bar_mm=bar_mm)
    require_not_negative(stress_mpa=stress_mpa)
    return pi * bar_mm**2 / 4 * stress_mpa


def cover_terms(bar_mm: float, drilling: Drilling = "hammer") -> tuple[float, float]:
    """The fixed part of c_min, and its growth with each mm drilled (5.3)."""
    require_positive(bar_mm=bar_mm)
    fixed_mm, slope = (50.0, 0.08) if drilling == "compressed-air" else (30.0, 0.06)
    return fixed_mm + (10.0 if bar_mm >= 25 else 0.0), slope


def minimum_cover_mm(bar_mm: float, length_mm: float, drilling: Drilling = "hammer") -> float:
    """Least clear cover to a bar drilled without an aid (5.3)."""
    require_not_negative(length_mm=length_mm)
    fixed_mm, slope = cover_terms(bar_mm, drilling)
    return max(fixed_mm + slope * length_mm, 2 * bar_mm)


def minimum_spacing_mm(bar_mm: float) -> float:
    """Least clear spacing between bars drilled without an aid (5.3)."""
    require_positive(bar_mm=bar_mm)
    return max(40.0, 4 * bar_mm)
