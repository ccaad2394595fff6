"""Bonded anchors in uncracked concrete, EN 1992-4, with the factors of its simplified method.

Units: mm, MPa, N. Capacities are characteristic: divide by γ.
"""

from math import cos, pi, radians, sin, sqrt

from anchoraudit.standards.guards import require_not_negative, require_positive

CONE_UNCRACKED = 11.0
CONE_CRACKED = 7.7
EDGE_UNCRACKED = 2.4
EDGE_CRACKED = 1.7
PRYOUT_K8 = 2.0
CUBE_STRENGTHS = {12: 15, 16: 20, 20: 25, 25: 30, 30: 37, 32: 40, 35: 45, 40: 50, 45: 55, 50: 60}
"""By cylinder strength: the classes of EN 206, and C32/40."""


def cone_n(depth_mm: float, fc_mpa: float) -> float:
    """Concrete cone resistance of one anchor, N⁰Rk,c (7.2.1.4)."""
    require_positive(depth_mm=depth_mm, fc_mpa=fc_mpa)
    return CONE_UNCRACKED * sqrt(fc_mpa) * depth_mm * sqrt(depth_mm)


def bond_n(bar_mm: float, depth_mm: float, bond_mpa: float) -> float:
    """Combined pull-out and cone resistance of one anchor, N⁰Rk,p (7.2.1.6)."""
    require_positive(bar_mm=bar_mm, depth_mm=depth_mm, bond_mpa=bond_mpa)
    return pi * bar_mm * depth_mm * bond_mpa


def strength_factor(fc_mpa: float, reference_mpa: float) -> float:
    """How a cone's resistance changes from one concrete to another (7.2.1.4)."""
    require_positive(fc_mpa=fc_mpa, reference_mpa=reference_mpa)
    return sqrt(fc_mpa / reference_mpa)


def critical_edge_mm(depth_mm: float) -> float:
    """c_cr,N, beyond which an edge costs nothing (7.2.1.4)."""
    require_positive(depth_mm=depth_mm)
    return 1.5 * depth_mm


def critical_spacing_mm(depth_mm: float) -> float:
    """s_cr,N, beyond which a neighbour costs nothing (7.2.1.4)."""
    return 2 * critical_edge_mm(depth_mm)


def edge_factor(edge_mm: float, depth_mm: float) -> float:
    """X_ne, the straight line that stands for one edge's area and stress effects (7.2.1.4)."""
    require_not_negative(edge_mm=edge_mm)
    return min(1.0, 0.25 + 0.75 * edge_mm / critical_edge_mm(depth_mm))


def spacing_factor(spacing_mm: float, depth_mm: float) -> float:
    """X_na, each anchor's share of the projected area of a pair (7.2.1.4)."""
    require_not_negative(spacing_mm=spacing_mm)
    return min(1.0, 0.5 + 0.5 * spacing_mm / critical_spacing_mm(depth_mm))


def edge_shear_n(bar_mm: float, length_mm: float, edge_mm: float, fc_mpa: float) -> float:
    """Concrete edge resistance of one anchor, V⁰Rk,c, with l_f as given (7.2.2.5)."""
    require_positive(bar_mm=bar_mm, length_mm=length_mm, edge_mm=edge_mm, fc_mpa=fc_mpa)
    alpha = 0.1 * sqrt(length_mm / edge_mm)
    beta = 0.1 * (bar_mm / edge_mm) ** 0.2
    return float(EDGE_UNCRACKED * bar_mm**alpha * length_mm**beta * sqrt(fc_mpa) * edge_mm**1.5)


def cube_strength_factor(fc_mpa: float, reference_mpa: float) -> float:
    """X_vc on cube strengths, as ETAG 001 Annex C has it."""
    for strength in (fc_mpa, reference_mpa):
        if strength not in CUBE_STRENGTHS:
            raise ValueError(f"no concrete class has a cylinder strength of {strength:g} MPa")
    return sqrt(CUBE_STRENGTHS[int(fc_mpa)] / CUBE_STRENGTHS[int(reference_mpa)])


def direction_factor(angle_deg: float) -> float:
    """X_vd for a load at an angle to the normal to the edge (ETAG 001 Annex C)."""
    require_not_negative(angle_deg=angle_deg)
    angle = radians(min(angle_deg, 90.0))
    return 1.0 if angle_deg <= 55 else 1 / (cos(angle) + 0.5 * sin(angle))


def single_edge_factor(edge_ratio: float) -> float:
    """X_ve of one anchor at e/e_m (7.2.2.5)."""
    require_positive(edge_ratio=edge_ratio)
    return edge_ratio * sqrt(edge_ratio)


def pair_edge_factor(edge_ratio: float, spacing_ratio: float) -> float:
    """X_ve of each of two anchors at e/e_m and a/e_m. From a = 3e each acts alone (7.2.2.5)."""
    require_positive(edge_ratio=edge_ratio, spacing_ratio=spacing_ratio)
    return (3 * edge_ratio + min(spacing_ratio, 3 * edge_ratio)) / 6 * sqrt(edge_ratio)


def pryout_n(bond_n: float, cone_n: float) -> float:
    """Pryout resistance, V_Rk,cp (7.2.2.4)."""
    require_positive(bond_n=bond_n, cone_n=cone_n)
    return PRYOUT_K8 * min(bond_n, cone_n)
