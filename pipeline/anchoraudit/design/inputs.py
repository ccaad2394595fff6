"""The questions that the procedures answer. Each refuses impossible input when it is made."""

from __future__ import annotations

from typing import Literal, get_args

from msgspec import Struct

from anchoraudit.design.sheet import require_choice, require_size
from anchoraudit.errors import AnchorauditError
from anchoraudit.standards import as3600
from anchoraudit.standards.aefac import Drilling

Hole = Literal["dry", "wet", "flooded"]
Joint = Literal["slab", "beam-wall"]
_ABSOLUTE_ZERO_C = -273.0
_STRAIGHT_AWAY_DEG = 180.0


class Rebar(Struct, frozen=True, kw_only=True):
    """A post-installed bar in tension. Cover and spacing are clear distances."""

    bar_mm: float
    fc_mpa: float
    cover_mm: float
    spacing_mm: float
    fbd_mpa: float | None = None
    """The adhesive's design bond strength in this concrete, from its ETA."""
    fsy_mpa: float = as3600.FSY_MPA
    stress_mpa: float | None = None
    """The stress to develop, if less than yield is enough."""
    depth_mm: float | None = None
    """The embedment that is available."""
    drilling: Drilling = "hammer"
    hole: Hole = "dry"
    cracked: bool = False
    thickness_mm: float | None = None
    """Of the slab. Like `cracked`, it matters only to bond splitting."""

    def __post_init__(self) -> None:
        require_size("bar diameter", self.bar_mm, "mm")
        require_size("concrete strength", self.fc_mpa, "MPa")
        require_size("cover", self.cover_mm, "mm")
        require_size("spacing", self.spacing_mm, "mm")
        require_size("bond strength", self.fbd_mpa, "MPa")
        require_size("yield strength", self.fsy_mpa, "MPa")
        require_size("stress", self.stress_mpa, "MPa")
        require_size("depth", self.depth_mm, "mm")
        require_size("thickness", self.thickness_mm, "mm")
        require_choice("drilling", self.drilling, get_args(Drilling))
        require_choice("hole", self.hole, get_args(Hole))
        if self.stress_mpa and self.stress_mpa > self.fsy_mpa:
            raise AnchorauditError(
                f"A stress of {self.stress_mpa:g} MPa is above the bar's yield strength of "
                f"{self.fsy_mpa:g} MPa. Use more bars, or larger ones."
            )


class Anchor(Struct, frozen=True, kw_only=True):
    """One bar, or one row of bars along an edge, used as anchors. Loads are for each anchor.

    Distances run to the bars' centres. One that is left out is taken to be remote.
    """

    bar_mm: float
    fc_mpa: float
    depth_mm: float
    edge_mm: float | None = None
    side_edge_mm: float | None = None
    """To the second edge of a corner."""
    spacing_mm: float | None = None
    anchors: int | None = None
    """How many stand in the row: two if only a spacing is given."""
    thickness_mm: float | None = None
    tension_kn: float = 0.0
    shear_kn: float = 0.0
    angle_deg: float = 0.0
    """Of the shear: 0 is straight at the edge, 90 along it and 180 away from it."""
    cracked: bool = False
    temperature_c: float | None = None
    """The highest in service. If left out, the product's coolest range is used."""
    hole: Hole = "dry"
    sustained_years: float | None = None

    def __post_init__(self) -> None:
        require_size("bar diameter", self.bar_mm, "mm")
        require_size("concrete strength", self.fc_mpa, "MPa")
        require_size("depth", self.depth_mm, "mm")
        require_size("edge distance", self.edge_mm, "mm")
        require_size("side edge distance", self.side_edge_mm, "mm")
        require_size("spacing", self.spacing_mm, "mm")
        require_size("number of anchors", self.anchors, "anchors", least=1)
        require_size("thickness", self.thickness_mm, "mm")
        require_size("tension", self.tension_kn, "kN", least=0)
        require_size("shear", self.shear_kn, "kN", least=0)
        require_size("temperature", self.temperature_c, "°C", least=_ABSOLUTE_ZERO_C)
        require_size("duration of the sustained load", self.sustained_years, "years")
        require_choice("hole", self.hole, get_args(Hole))
        if not 0 <= self.angle_deg <= _STRAIGHT_AWAY_DEG:
            raise AnchorauditError(f"The angle must be from 0 to 180°, not {self.angle_deg:g}.")
        if self.side_edge_mm and not self.edge_mm:
            raise AnchorauditError("A side edge makes a corner: give the edge distance too.")
        if (self.count > 1) != bool(self.spacing_mm):
            raise AnchorauditError("A row needs a spacing and two or more anchors: give both.")

    @property
    def count(self) -> int:
        return self.anchors or (2 if self.spacing_mm else 1)


class Fire(Struct, frozen=True, kw_only=True):
    """A connection in the standard fire."""

    duration_min: float
    cover_mm: float
    joint: Joint = "slab"
    bar_mm: float | None = None
    length_mm: float | None = None
    load_kn: float | None = None
    """On one bar."""

    def __post_init__(self) -> None:
        require_size("fire duration", self.duration_min, "min")
        require_size("cover", self.cover_mm, "mm")
        require_size("bar diameter", self.bar_mm, "mm")
        require_size("length", self.length_mm, "mm")
        require_size("load", self.load_kn, "kN")
        require_choice("joint", self.joint, get_args(Joint))
        asked = bool(self.length_mm or self.load_kn)
        if asked != bool(self.bar_mm) or (self.joint == "beam-wall" and not asked):
            raise AnchorauditError(
                "Give a bar diameter together with a length (for its resistance) or a load (for "
                "the length that it needs). Only a slab's bond strength needs none of them."
            )
