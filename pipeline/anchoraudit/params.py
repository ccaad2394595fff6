"""The tolerances and thermal assumptions that a run may set."""

from __future__ import annotations

from typing import Annotated

from msgspec import Meta, Struct, field

from anchoraudit.standards.thermal import ThermalParams

_Allowance = Annotated[float, Meta(ge=0, le=100)]


class Tolerances(Struct, frozen=True, forbid_unknown_fields=True, kw_only=True):
    last_digit_units: _Allowance = 1.0
    """Between a printed value and the expected one rounded alike, since some tables truncate."""
    summary_fraction: _Allowance = 0.006
    """For a summary value, which its publisher works out from unrounded factors."""
    fire_bond_mpa: _Allowance = 0.1
    fire_length_mm: _Allowance = 3.0
    """A fire load may differ from the heat model's by what this much cold bond carries."""


class Params(Struct, frozen=True, forbid_unknown_fields=True, kw_only=True):
    tolerances: Tolerances = field(default_factory=Tolerances)
    thermal: ThermalParams = field(default_factory=ThermalParams)


DEFAULT_PARAMS = Params()
