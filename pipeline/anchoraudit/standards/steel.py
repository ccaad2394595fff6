"""The bar itself: AS/NZS 4671 areas, and capacities in tension and shear. Units: mm, MPa, N."""

from math import pi

from anchoraudit.standards.guards import require_positive

PHI = 0.8
SHEAR_RATIO = 0.62
"""Shear strength over tensile strength (AS 4100)."""


def area_mm2(bar_mm: float) -> float:
    """Nominal area, to the three significant figures that AS/NZS 4671 tabulates."""
    require_positive(bar_mm=bar_mm)
    return float(f"{pi * bar_mm**2 / 4:.3g}")


def tension_n(bar_mm: float, fsy_mpa: float, phi: float = 1.0) -> float:
    """Yield capacity N_sy, or with a capacity factor the design capacity φN_us."""
    require_positive(fsy_mpa=fsy_mpa, phi=phi)
    return phi * fsy_mpa * area_mm2(bar_mm)


def shear_n(bar_mm: float, ultimate_mpa: float, phi: float = PHI) -> float:
    """Design shear capacity φV_us."""
    require_positive(ultimate_mpa=ultimate_mpa, phi=phi)
    return phi * SHEAR_RATIO * ultimate_mpa * area_mm2(bar_mm)
