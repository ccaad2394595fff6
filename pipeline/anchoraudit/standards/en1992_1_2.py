"""Thermal properties of normal-weight concrete (EN 1992-1-2, 3.3), and the fire they go with.

Units are SI, with temperatures in °C. The curves end at 1200 °C and are held level beyond it.
"""

from itertools import pairwise
from math import log10

HOTTEST_C = 1200.0


def standard_fire_c(minutes: float, ambient_c: float = 20.0) -> float:
    """Gas temperature of the ISO 834-1 fire (EN 1991-1-2, section 3)."""
    if minutes < 0:
        raise ValueError(f"minutes must be zero or more, not {minutes}")
    return ambient_c + 345 * log10(8 * minutes + 1)


def specific_heat_j_kgk(theta_c: float, moisture_peak_j_kgk: float) -> float:
    """Specific heat, with the peak that stands for the pore water boiling off (3.3.2)."""
    if theta_c <= 100:
        return 900.0
    # Dry concrete has no peak: its line runs straight from 900 at 100 °C to 1000 at 200 °C.
    dry = _polyline(theta_c, (100, 900), (200, 1000), (400, 1100))
    if theta_c >= 200:
        return dry
    return max(dry, _polyline(theta_c, (115, moisture_peak_j_kgk), (200, 1000)))


def density_kg_m3(theta_c: float, cold_kg_m3: float) -> float:
    """Density, which falls as the concrete loses water (3.3.2)."""
    return cold_kg_m3 * _polyline(theta_c, (115, 1), (200, 0.98), (400, 0.95), (HOTTEST_C, 0.88))


def upper_conductivity_w_mk(theta_c: float) -> float:
    """Upper limit of thermal conductivity (3.3.3)."""
    t = min(theta_c, HOTTEST_C) / 100
    return 2 - 0.2451 * t + 0.0107 * t**2


def lower_conductivity_w_mk(theta_c: float) -> float:
    """Lower limit of thermal conductivity (3.3.3)."""
    t = min(theta_c, HOTTEST_C) / 100
    return 1.36 - 0.136 * t + 0.0057 * t**2


def conductivity_w_mk(theta_c: float, upper_to_c: float, lower_from_c: float) -> float:
    """The upper limit to one temperature, the lower from another, and a line between.

    The standard leaves the curve between its limits to each country (3.3.3).
    """
    if theta_c >= lower_from_c:
        return lower_conductivity_w_mk(theta_c)
    if theta_c <= upper_to_c:
        return upper_conductivity_w_mk(theta_c)
    return _polyline(
        theta_c,
        (upper_to_c, upper_conductivity_w_mk(upper_to_c)),
        (lower_from_c, lower_conductivity_w_mk(lower_from_c)),
    )


def _polyline(x: float, *points: tuple[float, float]) -> float:
    """Straight lines through the points, level before the first and after the last."""
    for (x0, y0), (x1, y1) in pairwise(points):
        if x <= x1:
            return y0 + (y1 - y0) * max(0.0, x - x0) / (x1 - x0)
    return points[-1][1]
