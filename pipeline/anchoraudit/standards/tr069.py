"""Post-installed bars with improved bond-splitting behaviour, EOTA TR 069. Units: mm, MPa, N."""

from typing import NamedTuple

from anchoraudit.standards.en1992_4 import cone_n
from anchoraudit.standards.guards import require_positive


class SplittingConstants(NamedTuple):
    """An adhesive's assessed constants. sp4 has no effect where c_max = c_d."""

    ak: float
    sp1: float
    sp2: float
    sp3: float
    lb1: float


def splitting_bond_mpa(
    constants: SplittingConstants, bar_mm: float, length_mm: float, cd_mm: float, fc_mpa: float
) -> float:
    """τ_Rk,sp with c_max = c_d and no transverse steel or pressure, before the pull-out cap."""
    require_positive(bar_mm=bar_mm, length_mm=length_mm, cd_mm=cd_mm, fc_mpa=fc_mpa)
    return float(
        constants.ak
        * (fc_mpa / 25) ** constants.sp1
        * (25 / max(bar_mm, 12)) ** constants.sp2
        * (cd_mm / bar_mm) ** constants.sp3
        * (7 * bar_mm / length_mm) ** constants.lb1
    )


def strength_factor(fc_mpa: float, reference_mpa: float, sp1: float) -> float:
    """X_nsp, how splitting resistance changes from one concrete to another."""
    require_positive(fc_mpa=fc_mpa, reference_mpa=reference_mpa)
    return float((fc_mpa / reference_mpa) ** sp1)


def row_cone_n(
    bar_mm: float, length_mm: float, spacing_mm: float, lever_mm: float, fc_mpa: float
) -> float:
    """Cone resistance of one bar in a long row, with ψ_M for a moment (EN 1992-4, 7.2.1.4)."""
    require_positive(bar_mm=bar_mm, spacing_mm=spacing_mm, lever_mm=lever_mm)
    cone = cone_n(length_mm, fc_mpa)
    share = min(1.0, (spacing_mm + bar_mm) / (3 * length_mm))
    return cone * share * max(1.0, 2 - lever_mm / (1.5 * length_mm))
