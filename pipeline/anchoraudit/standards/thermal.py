"""The fire model's assumptions and its solved temperatures, as plain records.

`heat.solve` turns the one into the other. Reading a solution needs no NumPy.
"""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from itertools import pairwise
from math import inf

import msgspec

_RANGES = {
    "ambient_c": (0.0, 50.0),
    "convection_w_m2k": (1.0, 100.0),
    "emissivity": (0.0, 1.0),
    "density_kg_m3": (2000.0, 2600.0),
    "moisture_peak_j_kgk": (900.0, 5600.0),
    "upper_conductivity_to_c": (0.0, 1200.0),
    "lower_conductivity_from_c": (0.0, 1200.0),
    "slab_thickness_mm": (100.0, 2000.0),
    "beam_width_mm": (100.0, 2000.0),
    "beam_height_mm": (100.0, 2000.0),
    "beam_length_mm": (100.0, 2000.0),
    "wall_thickness_mm": (100.0, 2000.0),
    "wall_margin_mm": (100.0, 2000.0),
    "slab_cell_mm": (0.5, 20.0),
    "beam_cell_mm": (2.5, 40.0),
}
_LONGEST_FIRE_MIN = 360


class ThermalParams(msgspec.Struct, frozen=True, forbid_unknown_fields=True, kw_only=True):
    """Every assumption of the thermal model. docs/fire-model.md gives the origin of each."""

    durations_min: tuple[int, ...] = (15, 30, 45, 60, 90, 120, 180, 240)
    ambient_c: float = 20.0
    convection_w_m2k: float = 25.0
    emissivity: float = 0.7
    density_kg_m3: float = 2300.0
    # Specific heat from 100 to 115 °C: 900 for dry concrete, 1470 at 1.5% moisture, 2020 at 3%.
    moisture_peak_j_kgk: float = 1470.0
    # Conductivity passes linearly from the upper limit of EN 1992-1-2 to the lower between these.
    upper_conductivity_to_c: float = 140.0
    lower_conductivity_from_c: float = 160.0
    beam_width_mm: float = 400.0
    beam_height_mm: float = 300.0
    # These four stand for "far away". The margin is the wall beside and below the beam.
    slab_thickness_mm: float = 800.0
    beam_length_mm: float = 400.0
    wall_thickness_mm: float = 800.0
    wall_margin_mm: float = 400.0
    # Grid spacing at the heated faces. Halving the beam's takes minutes, not seconds.
    slab_cell_mm: float = 1.0
    beam_cell_mm: float = 5.0

    def __post_init__(self) -> None:
        for name, (least, most) in _RANGES.items():
            value = getattr(self, name)
            if not least <= value <= most:
                raise ValueError(f"{name} must be from {least:g} to {most:g}, not {value}")
        if self.upper_conductivity_to_c > self.lower_conductivity_from_c:
            raise ValueError("upper_conductivity_to_c must not exceed lower_conductivity_from_c")
        times = (0, *self.durations_min, _LONGEST_FIRE_MIN + 1)
        if not self.durations_min or not all(a < b for a, b in pairwise(times)):
            raise ValueError(
                f"durations_min must be rising minutes from 1 to {_LONGEST_FIRE_MIN}, "
                f"not {list(self.durations_min)}"
            )


class TemperatureFields(msgspec.Struct, frozen=True, forbid_unknown_fields=True, kw_only=True):
    """Concrete temperatures (°C) in the standard fire, for a slab and for a beam's corner bar.

    Covers and depths are interpolated linearly. A duration must be one that was solved for.
    """

    durations_min: tuple[int, ...]
    slab_covers_mm: tuple[float, ...]
    # By duration, then cover.
    slab: tuple[tuple[float, ...], ...]
    bar_covers_mm: tuple[float, ...]
    bar_step_mm: float
    # By duration, then cover, then steps into the wall. A profile ends where it stops changing.
    bar: tuple[tuple[tuple[float, ...], ...], ...]

    def covers_bar(self, cover_mm: float, minutes: float) -> bool:
        """Whether `bar_c` can answer for this cover and duration."""
        return self._covers(self.bar_covers_mm, cover_mm, minutes)

    def slab_c(self, cover_mm: float, minutes: float) -> float:
        """Temperature in a slab heated from below, at a depth equal to the cover."""
        self._require("slab", self.slab_covers_mm, cover_mm, minutes)
        profile = self.slab[self.durations_min.index(minutes)]
        return _interpolate(self.slab_covers_mm, cover_mm, profile.__getitem__)

    def bar_c(self, cover_mm: float, minutes: float, depth_mm: float) -> float:
        """Temperature along a beam's lower corner bar, `depth_mm` into the wall."""
        self._require("beam-wall", self.bar_covers_mm, cover_mm, minutes)
        if not 0 <= depth_mm < inf:
            raise ValueError(f"depth_mm must be zero or more, not {depth_mm}")
        profiles = self.bar[self.durations_min.index(minutes)]
        steps = depth_mm / self.bar_step_mm
        return _interpolate(self.bar_covers_mm, cover_mm, lambda i: _along(profiles[i], steps))

    def _covers(self, covers_mm: Sequence[float], cover_mm: float, minutes: float) -> bool:
        return minutes in self.durations_min and covers_mm[0] <= cover_mm <= covers_mm[-1]

    def _require(
        self, member: str, covers_mm: Sequence[float], cover_mm: float, minutes: float
    ) -> None:
        if not self._covers(covers_mm, cover_mm, minutes):
            raise ValueError(
                f"no {member} temperature for a cover of {cover_mm:g} mm at {minutes:g} min: "
                f"the model has covers from {covers_mm[0]:g} to {covers_mm[-1]:g} mm "
                f"at {', '.join(map(str, self.durations_min))} min"
            )


def _interpolate(knots: Sequence[float], x: float, value_at: Callable[[int], float]) -> float:
    upper = min(bisect_right(knots, x), len(knots) - 1)
    share = (x - knots[upper - 1]) / (knots[upper] - knots[upper - 1])
    below = value_at(upper - 1)
    return below + share * (value_at(upper) - below)


def _along(profile: Sequence[float], steps: float) -> float:
    whole = int(steps)
    if whole >= len(profile) - 1:
        return profile[-1]
    return profile[whole] + (steps - whole) * (profile[whole + 1] - profile[whole])
