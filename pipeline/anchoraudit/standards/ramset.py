"""The factors of Ramset's own anchor method, which no standard gives. Units: mm, MPa, N.

The catalogue prints their values and not the formulas, which were found by fitting its tables.
A value that agrees with one of these is therefore consistent, and never recomputed.
"""

from math import cos, radians, sin, sqrt

from anchoraudit.standards.guards import require_not_negative, require_positive


def critical_edge_mm(bar_mm: float) -> float:
    """e_c, beyond which an edge costs nothing in tension."""
    require_positive(bar_mm=bar_mm)
    return 4 * bar_mm


def critical_spacing_mm(bar_mm: float) -> float:
    """a_c, beyond which a neighbour costs nothing in tension."""
    require_positive(bar_mm=bar_mm)
    return 6 * bar_mm


def edge_factor(edge_mm: float, bar_mm: float) -> float:
    """X_ne."""
    require_not_negative(edge_mm=edge_mm)
    return min(1.0, 0.3 + 0.7 * edge_mm / critical_edge_mm(bar_mm))


def inner_spacing_factor(spacing_mm: float, bar_mm: float) -> float:
    """X_nai, for an anchor with a neighbour on both sides."""
    require_not_negative(spacing_mm=spacing_mm)
    return min(1.0, spacing_mm / critical_spacing_mm(bar_mm))


def end_spacing_factor(spacing_mm: float, bar_mm: float) -> float:
    """X_nae, for the anchor at the end of a row."""
    return 0.5 + 0.5 * inner_spacing_factor(spacing_mm, bar_mm)


def edge_shear_n(hole_mm: float, edge_mm: float, fc_mpa: float, coefficient: float) -> float:
    """Characteristic edge shear resistance, V_uc."""
    require_positive(hole_mm=hole_mm, edge_mm=edge_mm, fc_mpa=fc_mpa, coefficient=coefficient)
    return coefficient * sqrt(hole_mm * fc_mpa * edge_mm) * edge_mm


def direction_factor(angle_deg: float) -> float:
    """X_vd."""
    require_not_negative(angle_deg=angle_deg)
    angle = radians(min(angle_deg, 90.0))
    return sqrt(cos(angle) ** 2 + 4 * sin(angle) ** 2)


def shear_spacing_factor(spacing_to_edge: float) -> float:
    """X_va at a/e."""
    require_positive(spacing_to_edge=spacing_to_edge)
    return min(1.0, 0.5 + spacing_to_edge / 5)


def shear_group_factor(anchors: float, spacing_to_edge: float) -> float:
    """X_vn: a row's mean share, over that of the two anchors at its ends."""
    require_positive(anchors=anchors - 1)
    end = shear_spacing_factor(spacing_to_edge)
    inner = min(1.0, spacing_to_edge / 2.5)
    return (2 * end + (anchors - 2) * inner) / (anchors * end)


def corner_factor(edge_mm: float, side_edge_mm: float) -> float:
    """X_vs at a corner, with e1 and e2 as the catalogue's table names them."""
    require_positive(edge_mm=edge_mm, side_edge_mm=side_edge_mm)
    return min(1.0, 0.30 + 0.56 * edge_mm / side_edge_mm)
