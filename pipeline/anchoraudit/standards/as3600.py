"""Development length of a straight deformed bar in tension, AS 3600 13.1.2. Units: mm, MPa."""

from math import sqrt

from anchoraudit.standards.guards import require_not_negative, require_positive

K1 = 1.0
"""For a bar post-installed in cured concrete (AEFAC Technical Note, 5.1, note 2)."""
K1_TOP_BAR = 1.3
"""For a horizontal bar with more than 300 mm of concrete cast below it."""
FSY_MPA = 500.0
GREATEST_FC_MPA = 65.0
"""Eq 4 gives no credit for stronger concrete."""


def k2(bar_mm: float) -> float:
    """Bar size factor (13.1.2.2)."""
    require_positive(bar_mm=bar_mm, k2=132 - bar_mm)
    return (132 - bar_mm) / 100


def splitting_distance_mm(cover_mm: float, spacing_mm: float) -> float:
    """c_d: the lesser of the clear cover and half the clear spacing (13.1.2.2)."""
    require_not_negative(cover_mm=cover_mm, spacing_mm=spacing_mm)
    return min(cover_mm, spacing_mm / 2)


def k3(bar_mm: float, cd_mm: float) -> float:
    """Confinement factor, from 0.7 to 1 (13.1.2.2)."""
    require_positive(bar_mm=bar_mm)
    require_not_negative(cd_mm=cd_mm)
    return min(1.0, max(0.7, 1 - 0.15 * (cd_mm - bar_mm) / bar_mm))


def formula_length_mm(
    bar_mm: float, fc_mpa: float, k3: float, fsy_mpa: float = FSY_MPA, k1: float = K1
) -> float:
    """The bond term of Eq 4, without its minimum (13.1.2.2)."""
    require_positive(fc_mpa=fc_mpa, k3=k3, fsy_mpa=fsy_mpa, k1=k1)
    return 0.5 * k1 * k3 * fsy_mpa * bar_mm / (k2(bar_mm) * sqrt(min(fc_mpa, GREATEST_FC_MPA)))


def minimum_length_mm(bar_mm: float, fsy_mpa: float = FSY_MPA, k1: float = K1) -> float:
    """The minimum of Eq 4, which no concrete strength reduces (13.1.2.2)."""
    require_positive(bar_mm=bar_mm, fsy_mpa=fsy_mpa, k1=k1)
    return 0.058 * fsy_mpa * k1 * bar_mm


def development_length_mm(
    bar_mm: float, fc_mpa: float, k3: float, fsy_mpa: float = FSY_MPA, k1: float = K1
) -> float:
    """L_sy,t, the length that develops the yield strength: Eq 4 (13.1.2.2)."""
    return max(
        formula_length_mm(bar_mm, fc_mpa, k3, fsy_mpa, k1), minimum_length_mm(bar_mm, fsy_mpa, k1)
    )


def developed_stress_mpa(
    length_mm: float, yield_length_mm: float, fsy_mpa: float = FSY_MPA
) -> float:
    """The stress that a shorter length develops, at most yield: Eq 5 (13.1.2.4)."""
    require_not_negative(length_mm=length_mm)
    require_positive(yield_length_mm=yield_length_mm, fsy_mpa=fsy_mpa)
    return fsy_mpa * min(1.0, length_mm / yield_length_mm)


def least_length_mm(bar_mm: float) -> float:
    """The minimum of Eq 5, however low the stress (13.1.2.4)."""
    require_positive(bar_mm=bar_mm)
    return 12 * bar_mm


def length_for_stress_mm(
    bar_mm: float, stress_mpa: float, yield_length_mm: float, fsy_mpa: float = FSY_MPA
) -> float:
    """L_st, the length that develops a stress below yield: Eq 5 with its minimum (13.1.2.4)."""
    require_not_negative(stress_mpa=stress_mpa, yield_margin=fsy_mpa - stress_mpa)
    require_positive(yield_length_mm=yield_length_mm, fsy_mpa=fsy_mpa)
    return max(yield_length_mm * stress_mpa / fsy_mpa, least_length_mm(bar_mm))


def length_factor(fc_mpa: float, reference_mpa: float) -> float:
    """How the bond term of Eq 4 changes from one concrete to another. Stress goes inversely."""
    require_positive(fc_mpa=fc_mpa, reference_mpa=reference_mpa)
    return sqrt(min(reference_mpa, GREATEST_FC_MPA) / min(fc_mpa, GREATEST_FC_MPA))
