"""Transient heat conduction in concrete under the standard fire.

Finite volumes around the nodes of a graded rectangular grid, stepped explicitly. The state is
enthalpy, so no step can skip the moisture peak. Heat flows down the conductivity's integral over
temperature (Kirchhoff's potential), so no conductivity is averaged between nodes.
Grids are in mm; everything else is SI, with temperatures in °C.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from math import ceil, log1p, prod

import numpy as np
from numpy.typing import NDArray

from anchoraudit.standards import en1992_1_2
from anchoraudit.standards.thermal import TemperatureFields, ThermalParams

Floats = NDArray[np.float64]

STEFAN_BOLTZMANN = 5.67e-8
KELVIN = 273.15
LEAST_COVER_MM = 10.0
SLAB_STEP_MM = 2.0
BAR_STEP_MM = 5.0

# Properties are tabulated from ambient to past the hottest gas, in steps of 0.1 °C.
_TABLE_SPAN_C = 1300
_TABLE_STEPS = 13_000
# The gas heats fastest at first. Short steps follow it even where stability would allow long ones.
_LONGEST_STEP_S = 5.0


@dataclass(frozen=True)
class Body:
    """A grid of one or more dimensions whose cells are concrete or, where not `solid`, fire.

    Faces between the two are heated. No heat crosses the grid's outer bounds.
    """

    axes_mm: tuple[Floats, ...]
    solid: NDArray[np.bool_]


@dataclass(frozen=True)
class Material:
    """Properties as functions of temperature."""

    conductivity_w_mk: Callable[[float], float]
    capacity_j_m3k: Callable[[float], float]


@dataclass(frozen=True)
class Fire:
    """A gas that never cools, as a function of minutes, and how it heats a face."""

    gas_c: Callable[[float], float]
    ambient_c: float
    convection_w_m2k: float
    emissivity: float

    def flux_w_m2(self, minutes: float, surface_c: Floats) -> Floats:
        """Convection plus radiation into the surface (EN 1991-1-2, section 3)."""
        gas_c = self.gas_c(minutes)
        radiation = (gas_c + KELVIN) ** 4 - np.square(np.square(surface_c + KELVIN))
        convection = self.convection_w_m2k * (gas_c - surface_c)
        return np.asarray(convection + self.emissivity * STEFAN_BOLTZMANN * radiation)


def solve(params: ThermalParams) -> TemperatureFields:
    """Temperatures in a slab and along a beam's corner bar, at each of the fire's durations."""
    material, fire = concrete(params), standard_fire(params)
    slab, joint = slab_body(params), beam_wall_body(params)
    slab_covers = _every(SLAB_STEP_MM, LEAST_COVER_MM, params.slab_thickness_mm / 2)
    deepest_cover_mm = min(params.beam_width_mm, params.beam_height_mm) / 2
    bar_covers = _every(BAR_STEP_MM, LEAST_COVER_MM, deepest_cover_mm)
    depths = _every(BAR_STEP_MM, 0.0, params.wall_thickness_mm)
    return TemperatureFields(
        durations_min=tuple(params.durations_min),
        slab_covers_mm=_rounded(slab_covers),
        slab=tuple(
            _rounded(np.interp(slab_covers, slab.axes_mm[0], field))
            for field in conduct(slab, material, fire, params.durations_min)
        ),
        bar_covers_mm=_rounded(bar_covers),
        bar_step_mm=BAR_STEP_MM,
        bar=tuple(
            tuple(_corner_bar(joint, field, cover, depths) for cover in bar_covers)
            for field in conduct(joint, material, fire, params.durations_min)
        ),
    )


def concrete(params: ThermalParams) -> Material:
    """Concrete to EN 1992-1-2, 3.3."""
    return Material(
        conductivity_w_mk=lambda theta: en1992_1_2.conductivity_w_mk(
            theta, params.upper_conductivity_to_c, params.lower_conductivity_from_c
        ),
        capacity_j_m3k=lambda theta: (
            en1992_1_2.density_kg_m3(theta, params.density_kg_m3)
            * en1992_1_2.specific_heat_j_kgk(theta, params.moisture_peak_j_kgk)
        ),
    )


def standard_fire(params: ThermalParams) -> Fire:
    """The ISO 834-1 fire."""
    return Fire(
        gas_c=lambda minutes: en1992_1_2.standard_fire_c(minutes, params.ambient_c),
        ambient_c=params.ambient_c,
        convection_w_m2k=params.convection_w_m2k,
        emissivity=params.emissivity,
    )


def slab_body(params: ThermalParams) -> Body:
    """A slab, by depth from its heated face. The one cell before that face is the fire."""
    depths = graded_mm(params.slab_thickness_mm, params.slab_cell_mm, doubling_mm=150)
    axis = np.concatenate([[-1.0], depths])
    return Body((axis,), axis[:-1] >= 0)


def beam_wall_body(params: ThermalParams) -> Body:
    """Half a beam, framing into a wall. The origin is the beam's lower corner on the wall's face.

    The axes run into the wall, in from the beam's side and up from its soffit.
    """

    def axis(outside_mm: float, inside_mm: float, doubling_mm: float) -> Floats:
        outside = graded_mm(outside_mm, params.beam_cell_mm, doubling_mm=20)
        inside = graded_mm(inside_mm, params.beam_cell_mm, doubling_mm)
        return np.concatenate([-outside[:0:-1], inside])

    axes = (
        axis(params.beam_length_mm, params.wall_thickness_mm, doubling_mm=130),
        axis(params.wall_margin_mm, params.beam_width_mm / 2, doubling_mm=60),
        axis(params.wall_margin_mm, params.beam_height_mm, doubling_mm=60),
    )
    in_wall, within_side, above_soffit = np.meshgrid(*(a[:-1] >= 0 for a in axes), indexing="ij")
    return Body(axes, in_wall | (within_side & above_soffit))


def graded_mm(length_mm: float, finest_mm: float, doubling_mm: float) -> Floats:
    """Nodes from 0 to the length, `finest_mm` apart at first and twice that at `doubling_mm`."""
    stretch = log1p(length_mm / doubling_mm)
    cells = max(1, round(stretch * doubling_mm / finest_mm))
    return np.asarray(doubling_mm * np.expm1(np.linspace(0, stretch, cells + 1)))


def conduct(
    body: Body, material: Material, fire: Fire, durations_min: Sequence[float]
) -> Iterator[Floats]:
    """Yield the temperature at every node after each duration. Nodes in the fire stay ambient."""
    mesh, curves = _Mesh(body), _Curves(material, fire.ambient_c)
    longest_s = min(_LONGEST_STEP_S, _stable_step_s(mesh, curves, fire, durations_min[-1]))
    # Every step reuses these: fresh arrays of this size cost as much in page faults as in sums.
    enthalpy, potential, watts, spare = np.zeros((4, prod(mesh.shape)))
    rows = np.zeros(len(enthalpy), dtype=np.intp)
    now_min = 0.0
    for end_min in durations_min:
        steps = ceil((end_min - now_min) * 60 / longest_s)
        step_min = (end_min - now_min) / steps
        rise_per_watt = step_min * 60 * mesh.per_volume
        for step in range(steps):
            curves.fill_potential(potential, enthalpy, rows, spare)
            mesh.fill_conducted(watts, potential, spare)
            surface_c = curves.temperature_c(enthalpy[mesh.heated])
            flux = fire.flux_w_m2(now_min + (step + 0.5) * step_min, surface_c)
            watts[mesh.heated] += mesh.heated_m2 * flux
            watts *= rise_per_watt
            enthalpy += watts
        now_min = end_min
        yield curves.temperature_c(enthalpy).reshape(mesh.shape)


class _Mesh:
    """A body's control volumes, flattened so that each axis's neighbours are one stride apart."""

    def __init__(self, body: Body) -> None:
        self.shape = tuple(len(axis) for axis in body.axes_mm)
        dimensions = range(len(self.shape))
        widths_m = np.meshgrid(*(np.diff(axis) / 1000 for axis in body.axes_mm), indexing="ij")
        cell_m3 = reduce(np.multiply, widths_m)
        volume = _share(cell_m3 * body.solid, dimensions).ravel()
        self.per_volume = np.divide(1, volume, out=np.zeros_like(volume), where=volume > 0)
        # For each axis: the stride, and area over distance from each node to the next.
        self.links: list[tuple[int, Floats]] = []
        area = np.zeros(self.shape)
        for axis in dimensions:
            others = [other for other in dimensions if other != axis]
            face_m2 = cell_m3 / widths_m[axis]
            link_m = _pad(_share(face_m2 * body.solid / widths_m[axis], others), axis, 0, 1)
            stride = prod(self.shape[axis + 1 :])
            self.links.append((stride, link_m.ravel()[:-stride]))
            exposed_m2 = np.abs(np.diff(face_m2 * body.solid, axis=axis))
            exposed_m2 *= np.diff(body.solid, axis=axis)
            area += _pad(_share(exposed_m2, others), axis, 1, 1)
        self.heated = np.flatnonzero(area)
        self.heated_m2 = area.ravel()[self.heated]

    def fill_conducted(self, watts: Floats, potential: Floats, spare: Floats) -> None:
        """Set `watts` to the net heat flow into each node from its neighbours."""
        watts.fill(0)
        for stride, link_m in self.links:
            flow = np.subtract(potential[stride:], potential[:-stride], out=spare[stride:])
            flow *= link_m
            watts[:-stride] += flow
            watts[stride:] -= flow


class _Curves:
    """A material's temperature and Kirchhoff potential against its enthalpy above ambient."""

    def __init__(self, material: Material, ambient_c: float) -> None:
        self._theta_c = ambient_c + np.linspace(0, _TABLE_SPAN_C, _TABLE_STEPS + 1)
        self.middles_c = (self._theta_c[1:] + self._theta_c[:-1]) / 2
        self.conductivity = np.array([material.conductivity_w_mk(t) for t in self.middles_c])
        self.capacity = np.array([material.capacity_j_m3k(t) for t in self.middles_c])
        self._enthalpy = self._integral(self.capacity)
        # Even steps of enthalpy make the look-up at every node an index rather than a search.
        even = np.linspace(0, self._enthalpy[-1], _TABLE_STEPS + 1)
        potential = np.interp(even, self._enthalpy, self._integral(self.conductivity))
        self._rows_per_joule = _TABLE_STEPS / even[-1]
        self._slope = np.diff(potential) / np.diff(even)
        self._intercept = potential[:-1] - self._slope * even[:-1]

    def _integral(self, values: Floats) -> Floats:
        return np.concatenate([[0.0], np.cumsum(values * np.diff(self._theta_c))])

    def temperature_c(self, enthalpy: Floats) -> Floats:
        return np.asarray(np.interp(enthalpy, self._enthalpy, self._theta_c))

    def fill_potential(
        self, potential: Floats, enthalpy: Floats, rows: NDArray[np.intp], spare: Floats
    ) -> None:
        """Set `potential`, in W/m, from the enthalpy. `rows` and `spare` are working space."""
        rows[:] = np.multiply(enthalpy, self._rows_per_joule, out=spare)
        self._slope.take(rows, out=potential, mode="clip")
        potential *= enthalpy
        potential += self._intercept.take(rows, out=spare, mode="clip")


def _stable_step_s(mesh: _Mesh, curves: _Curves, fire: Fire, last_min: float) -> float:
    """The longest step at which no node can overshoot, at any temperature that the fire reaches."""
    links_m = np.zeros_like(mesh.per_volume)
    for stride, link_m in mesh.links:
        links_m[:-stride] += link_m
        links_m[stride:] += link_m
    inner_rate = np.max(links_m * mesh.per_volume) * np.max(curves.conductivity / curves.capacity)
    sample = np.flatnonzero(curves.middles_c <= fire.gas_c(last_min))[::100, np.newaxis]
    radiation = 4 * fire.emissivity * STEFAN_BOLTZMANN * (curves.middles_c[sample] + KELVIN) ** 3
    loss_w_k = curves.conductivity[sample] * links_m[mesh.heated]
    loss_w_k += (fire.convection_w_m2k + radiation) * mesh.heated_m2
    surface_rate = np.max(loss_w_k * mesh.per_volume[mesh.heated] / curves.capacity[sample])
    return 0.95 / float(max(inner_rate, surface_rate))


def _pad(values: Floats, axis: int, before: int, after: int) -> Floats:
    return np.pad(values, [(before, after) if a == axis else (0, 0) for a in range(values.ndim)])


def _share(values: Floats, axes: Sequence[int]) -> Floats:
    """Give half of each cell's value to the node on either side of it, along each axis."""
    for axis in axes:
        values = (_pad(values, axis, 1, 0) + _pad(values, axis, 0, 1)) / 2
    return values


def _corner_bar(
    joint: Body, field: Floats, cover_mm: float, depths_mm: Floats
) -> tuple[float, ...]:
    """Temperatures one cover from the beam's side and soffit, as far as they go on changing."""
    into_wall, across, up = joint.axes_mm
    line = (field * np.outer(_weights(across, cover_mm), _weights(up, cover_mm))).sum(axis=(1, 2))
    profile = list(_rounded(np.interp(depths_mm, into_wall, line)))
    while len(profile) > 1 and profile[-2] == profile[-1]:
        profile.pop()
    return tuple(profile)


def _weights(axis_mm: Floats, at_mm: float) -> Floats:
    """Each node's weight in linear interpolation at a point."""
    nodes = np.arange(len(axis_mm))
    return np.asarray(np.maximum(0, 1 - np.abs(nodes - np.interp(at_mm, axis_mm, nodes))))


def _every(step_mm: float, first_mm: float, last_mm: float) -> Floats:
    return first_mm + step_mm * np.arange((last_mm - first_mm) // step_mm + 1, dtype=np.float64)


def _rounded(values: Floats) -> tuple[float, ...]:
    return tuple(round(value, 1) for value in values.tolist())
