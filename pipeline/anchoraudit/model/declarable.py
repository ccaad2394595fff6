"""What a declared table may be: its checks, the figures that each needs, and its units."""

from __future__ import annotations

from typing import NamedTuple

from anchoraudit.model.quantities import KEYS, QUANTITIES
from anchoraudit.model.source import Declaration

SKIP = "skip"
"""In `rows`, a column that holds neither a key nor a value."""
UNCHECKED = "none"


class Filed(NamedTuple):
    """A declaration, and the file and key at which it stands."""

    declaration: Declaration
    place: str


class Check(NamedTuple):
    """The kind of table that a declaration becomes, and the keys or given figures that it needs."""

    kind: str
    needs: tuple[str, ...] = ()


CHECKS: dict[str, Check] = {
    "development_length": Check("development", ("bar_mm", "fc_mpa")),
    "developed_stress": Check("development", ("bar_mm", "length_mm")),
    "eta_bond_strength": Check("eta_bond", ("fc_mpa",)),
    "fire_bond": Check("fire_bond", ("cover_mm", "duration_min")),
    "fire_load": Check("fire_load", ("bar_mm", "length_mm", "cover_mm", "duration_min")),
    "bar_area": Check("bar_properties", ("bar_mm",)),
    "steel_tension": Check("steel_tension", ("bar_mm",)),
    "steel_shear": Check("steel_shear", ("bar_mm",)),
    "cone_capacity": Check("tension", ("depth_mm", "fc_mpa", "gamma")),
    "bond_capacity": Check("tension", ("bar_mm", "depth_mm", "gamma")),
    UNCHECKED: Check("declared"),
}
"""By the quantity that each judges."""

_UNITS = {
    "mm": {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4},
    "mm²": {"mm2": 1.0, "mm²": 1.0, "cm2": 100.0, "cm²": 100.0, "in2": 645.16},
    "MPa": {"MPa": 1.0, "N/mm2": 1.0, "N/mm²": 1.0, "psi": 0.00689476, "ksi": 6.89476},
    "kN": {"kN": 1.0, "N": 0.001, "daN": 0.01, "kip": 4.44822, "lbf": 0.00444822},
}
_KEY_UNITS = {"mm": "mm", "mpa": "MPa", "min": "min", "c": "°C", "deg": "°"}


def units_for(name: str) -> dict[str, float]:
    """The units in which a key or a quantity may be printed, each with its size in ours."""
    unit = _KEY_UNITS.get(name.rpartition("_")[2], "") if name in KEYS else QUANTITIES[name].unit
    return _UNITS.get(unit, {unit: 1.0} if unit else {})


def scale_of(declaration: Declaration, name: str) -> float:
    return units_for(name)[declaration.units[name]] if name in declaration.units else 1.0
