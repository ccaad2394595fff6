"""The same questions as a fire report's tables answer, put to the heat model."""

from __future__ import annotations

from bisect import bisect_left
from functools import cache, partial

from anchoraudit.design.fire_tables import METHOD, Bar, FireResult, uniform_bond
from anchoraudit.design.inputs import Fire
from anchoraudit.design.sheet import OutOfScopeError, settled
from anchoraudit.design.tables import Tables
from anchoraudit.standards import aefac, cstb
from anchoraudit.standards.thermal import TemperatureFields, ThermalParams
from anchoraudit.temperatures import temperature_fields

_SOURCE = "heat model: ISO 834 fire, EN 1992-1-2 concrete"
_LONGEST_MM = 5000


class Model:
    """One mortar in one fire."""

    def __init__(self, fire: Fire, minutes: float, fbd_mpa: float, tables: Tables) -> None:
        self._fire, self._minutes, self._fbd, self._tables = fire, minutes, fbd_mpa, tables
        self._law = _mortar_law(tables)
        self._fields: TemperatureFields = temperature_fields(ThermalParams())
        covers = self._fields.slab_covers_mm if fire.joint == "slab" else self._fields.bar_covers_mm
        self._cover = min(fire.cover_mm, covers[-1])
        if minutes not in self._fields.durations_min or self._cover < covers[0]:
            raise OutOfScopeError(f"It is not solved for {self._cover:g} mm at {minutes:g} min.")

    def slab(self, bar: Bar | None) -> FireResult:
        sheet = self._tables.sheet
        theta = self._fields.slab_c(self._cover, self._minutes)
        sheet.step("θ", theta, "°C", f"{self._cover:g} mm deep at {self._minutes:g} min", _SOURCE)
        k = cstb.reduction_factor(self._law, theta, self._fbd)
        sheet.step("k(θ)", k, "", "the mortar's law, 0 above θmax", f"{METHOD} 5.2")
        bond = cstb.fire_bond_mpa(self._law, theta, self._fbd)
        working = f"{self._fbd:g} × {cstb.GAMMA_AMBIENT:g} × {k:.3f}"
        sheet.step("fbd,fire", bond, "MPa", working, f"{METHOD} 6.2")
        return uniform_bond(self._fire, bond, bar, self._tables)

    def beam_wall(self, bar: Bar) -> FireResult:
        sheet, source = self._tables.sheet, f"{METHOD} 7.2"
        along = cache(partial(self._fields.bar_c, self._cover, self._minutes))
        working = f"{self._cover:g} mm cover at {self._minutes:g} min"
        sheet.step("θ at the wall's face", along(0.0), "°C", working, _SOURCE)
        per_mm = cstb.cold_load_n_per_mm(bar.diameter_mm, self._fbd) / 1000
        bond = f"π × {bar.diameter_mm:g} × {cstb.cold_bond_mpa(self._fbd):.3g}"
        effective = partial(cstb.effective_length_mm, self._law, along, fbd_mpa=self._fbd)
        resistance = length = None
        if given := self._fire.length_mm:
            cold = effective(min(given, _LONGEST_MM))
            sheet.step("Σk·Δx", cold, "mm", f"over {given:g} mm", source)
            resistance = settled(min(bar.yield_kn, per_mm * cold))
            working = f"{bond} × {cold:.1f}, at most the yield load"
            sheet.step("NRd,fire", resistance, "kN", working, source)
        if load := self._fire.load_kn:
            lengths = range(int(aefac.whole_mm(bar.least_length_mm)), _LONGEST_MM)
            index = bisect_left(lengths, load / per_mm, key=effective)
            if index < len(lengths):
                working = f"the least with Σk·Δx ≥ {load:g} kN/({bond}), at least lb,min"
                length = sheet.step("length", float(lengths[index]), "mm", working, source)
        return FireResult(resistance_kn=resistance, length_mm=length)


def _mortar_law(tables: Tables) -> cstb.MortarLaw:
    exponent = tables.cells("mortar_exponent")
    a = tables.read("mortar constant a", tables.cells("mortar_a"))
    b = abs(tables.read("mortar constant b", exponent or tables.cells("mortar_b")))
    limit = tables.read("θmax", tables.cells("mortar_limit"))
    try:
        return cstb.MortarLaw("power" if exponent else "exponential", a, b, limit)
    except ValueError as error:
        raise OutOfScopeError(f"The mortar's law cannot be used: {error}.") from error
