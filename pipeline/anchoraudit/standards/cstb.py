"""Bond of post-installed bars in fire, by the method of CSTB report MRF 26074021/B.

Part numbers are that report's. Temperatures (°C) come from the caller: see `thermal`.
"""

from collections.abc import Callable
from itertools import pairwise
from math import ceil, exp, inf, log, pi
from typing import Literal

import msgspec

from anchoraudit.standards.guards import require_not_negative, require_positive

# Design bond strength in C20/25 concrete, and the mean test strength that earns it (4.2, 5.2).
REFERENCE_FBD_MPA = 2.3
REQUIRED_MEAN_BOND_MPA = 10.0
# Material coefficients at ambient temperature and in fire (6.2).
GAMMA_AMBIENT = 1.5
GAMMA_FIRE = 1.0
# No bond is counted where the steel is hotter than this (4.2 vii).
STEEL_LIMIT_C = 350.0
SEGMENT_MM = 10.0
_DEEPEST_MM = 2000.0
_LONGEST_MM = 20_000.0


class MortarLaw(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """Mean bond strength in MPa, a·exp(−bθ) or a·θ^(−b), tested up to `theta_max_c` (5.1)."""

    form: Literal["exponential", "power"]
    a: float
    b: float
    theta_max_c: float

    def __post_init__(self) -> None:
        if self.form not in ("exponential", "power"):
            raise ValueError(f"form must be 'exponential' or 'power', not {self.form!r}")
        require_positive(a=self.a, b=self.b, theta_max_c=self.theta_max_c)


def required_length_mm(
    bar_mm: float, fbd_mpa: float = 2.3, fy_mpa: float = 500, gamma: float = 1.5
) -> float:
    """Basic anchorage length l_b,rqd of a bar at design yield (4.2 v; EN 1992-1-1, section 8)."""
    require_positive(bar_mm=bar_mm, fbd_mpa=fbd_mpa, fy_mpa=fy_mpa, gamma=gamma)
    return bar_mm / 4 * fy_mpa / (gamma * fbd_mpa)


def minimum_length_mm(
    bar_mm: float, fbd_mpa: float = 2.3, fy_mpa: float = 500, gamma: float = 1.5
) -> float:
    """Minimum anchorage length l_b,min (4.2 v; EN 1992-1-1, section 8)."""
    return max(0.3 * required_length_mm(bar_mm, fbd_mpa, fy_mpa, gamma), 10.0 * bar_mm, 100.0)


def yield_load_n(bar_mm: float, fy_mpa: float = 500, gamma: float = 1.5) -> float:
    """Design yield load of the bar, in N (4.2 v)."""
    require_positive(bar_mm=bar_mm, fy_mpa=fy_mpa, gamma=gamma)
    return fy_mpa / gamma * pi * bar_mm**2 / 4


def mean_bond_mpa(law: MortarLaw, theta_c: float) -> float:
    """Mean bond strength f_bm on the mortar's fitted curve, with no cap or cut-off (5.1)."""
    require_not_negative(theta_c=theta_c)
    if law.form == "exponential":
        return law.a * exp(-law.b * theta_c)
    return law.a * _power(theta_c, -law.b)


def reduction_factor(law: MortarLaw, theta_c: float, fbd_mpa: float = 2.3) -> float:
    """Temperature reduction factor k(θ): 0 to 1, and 0 above θmax or 350 °C (5.2, 4.2 vii).

    The report requires 10 MPa for f_bd = 2.3 MPa. Another f_bd requires a strength in
    proportion, so that stronger concrete never adds to the bond of hot mortar.
    """
    require_positive(fbd_mpa=fbd_mpa)
    require_not_negative(theta_c=theta_c)
    if theta_c > min(law.theta_max_c, STEEL_LIMIT_C):
        return 0.0
    required_mpa = REQUIRED_MEAN_BOND_MPA * fbd_mpa / REFERENCE_FBD_MPA
    return min(1.0, mean_bond_mpa(law, theta_c) / required_mpa)


def full_strength_limit_c(law: MortarLaw) -> float:
    """θ1, where the mortar's curve falls to 10 MPa and k leaves 1 in C20/25 (5.1, Table 3)."""
    ratio = law.a / REQUIRED_MEAN_BOND_MPA
    return log(ratio) / law.b if law.form == "exponential" else _power(ratio, 1 / law.b)


def cold_bond_mpa(fbd_mpa: float = 2.3) -> float:
    """Design bond strength in fire where the mortar is still cold, k = 1 (6.2)."""
    require_positive(fbd_mpa=fbd_mpa)
    return fbd_mpa * GAMMA_AMBIENT / GAMMA_FIRE


def fire_bond_mpa(law: MortarLaw, theta_c: float, fbd_mpa: float = 2.3) -> float:
    """Design bond strength in fire, f_bd,fire (6.2)."""
    return cold_bond_mpa(fbd_mpa) * reduction_factor(law, theta_c, fbd_mpa)


def effective_length_mm(
    law: MortarLaw,
    temperature_at: Callable[[float], float],
    length_mm: float,
    fbd_mpa: float = 2.3,
) -> float:
    """Length of cold bond that carries as much as the heated bar: the sum of k·Δx (7.2).

    `temperature_at` takes a depth in mm. Each 10 mm segment counts at its hotter end, and the
    last may be shorter.
    """
    require_not_negative(length_mm=length_mm)
    if length_mm > _LONGEST_MM:
        raise ValueError(f"length_mm must be at most {_LONGEST_MM:g}, not {length_mm:g}")
    depths = [i * SEGMENT_MM for i in range(ceil(length_mm / SEGMENT_MM))] + [length_mm]
    ends = [(x, reduction_factor(law, temperature_at(x), fbd_mpa)) for x in depths]
    return sum(((x1 - x0) * min(k0, k1) for (x0, k0), (x1, k1) in pairwise(ends)), 0.0)


def fire_load_n(
    law: MortarLaw,
    temperature_at: Callable[[float], float],
    bar_mm: float,
    length_mm: float,
    fbd_mpa: float = 2.3,
    fy_mpa: float = 500,
) -> float:
    """Design load resistance N_Rd,fire in N, at most the bar's design yield load (7.2)."""
    effective_mm = effective_length_mm(law, temperature_at, length_mm, fbd_mpa)
    return min(yield_load_n(bar_mm, fy_mpa), cold_load_n_per_mm(bar_mm, fbd_mpa) * effective_mm)


def cold_load_n_per_mm(bar_mm: float, fbd_mpa: float = 2.3) -> float:
    """Load that each mm of cold bond carries in fire, π·d·f_bd,fire (7.2)."""
    require_positive(bar_mm=bar_mm)
    return pi * bar_mm * cold_bond_mpa(fbd_mpa)


def lost_length_mm(bar_mm: float, length_mm: float, load_n: float, fbd_mpa: float = 2.3) -> float:
    """Bond length that a load shows to be lost to the fire, l − N/(π·d·f_bd,fire) (from 7.2).

    For a bar that reaches past the heated zone and does not yield, it depends on the cover and
    the duration alone. It is negative for a load above what a wholly cold bond carries.
    """
    require_not_negative(length_mm=length_mm, load_n=load_n)
    return length_mm - load_n / cold_load_n_per_mm(bar_mm, fbd_mpa)


def heated_zone_mm(
    law: MortarLaw, temperature_at: Callable[[float], float], fbd_mpa: float = 2.3
) -> float:
    """Depth of the first 10 mm segment with k = 1, for temperatures that fall with depth (7.2).

    Infinite for a mortar that has not regained its full strength 2 m into the wall.
    """
    depths = (i * SEGMENT_MM for i in range(int(_DEEPEST_MM / SEGMENT_MM) + 1))
    return next((x for x in depths if reduction_factor(law, temperature_at(x), fbd_mpa) == 1), inf)


def _power(base: float, exponent: float) -> float:
    """A power that is infinite, not an error, at 0 °C or with a misprinted exponent."""
    try:
        return float(base**exponent)
    except (OverflowError, ZeroDivisionError):
        return inf
