import csv
from functools import partial
from itertools import pairwise
from math import erfc, exp, sqrt

import msgspec
import numpy as np
import pytest

import fire_tables as tables
from anchoraudit.standards import cstb, heat
from anchoraudit.standards.thermal import TemperatureFields, ThermalParams

# A constant material in a gas held at 1020 °C, with convection alone, has an exact solution.
CONDUCTIVITY, CAPACITY, CONVECTION = 1.5, 2.0e6, 60.0
PLAIN = heat.Material(lambda theta: CONDUCTIVITY, lambda theta: CAPACITY)
OVEN = heat.Fire(lambda minutes: 1020.0, ambient_c=20, convection_w_m2k=CONVECTION, emissivity=0)


@pytest.fixture(scope="session")
def fields():
    return heat.solve(ThermalParams())


def unheated_share(depth_mm, minutes):
    """(gas − θ)/(gas − ambient) in a half-space with a convective face."""
    reach = sqrt(CONDUCTIVITY / CAPACITY * minutes * 60)
    u, biot = depth_mm / 1000 / (2 * reach), CONVECTION * reach / CONDUCTIVITY
    return 1 - erfc(u) + exp(2 * u * biot + biot**2) * erfc(u + biot)


def corner_error_c(cells_mm, minutes=30):
    """Worst error in a corner heated on one face per axis, where the half-space shares multiply."""
    depths = [heat.graded_mm(300, cell_mm, doubling_mm=60) for cell_mm in cells_mm]
    axes = tuple(np.concatenate([[-7.0], axis]) for axis in depths)
    solid = np.all(np.meshgrid(*(axis[:-1] >= 0 for axis in axes), indexing="ij"), axis=0)
    (field,) = heat.conduct(heat.Body(axes, solid), PLAIN, OVEN, [minutes])
    shares = ([unheated_share(depth, minutes) for depth in axis] for axis in depths)
    exact = 1020 - 1000 * np.prod(np.meshgrid(*shares, indexing="ij"), axis=0)
    return np.abs(field[(slice(1, None),) * len(axes)] - exact).max()


def test_half_space_matches_the_exact_solution():
    assert corner_error_c([1]) < 0.1


def test_corner_of_three_faces_matches_the_exact_solution():
    assert corner_error_c([3, 4, 5]) < 1


@pytest.mark.parametrize("dimensions", [1, 3])
def test_error_falls_with_the_square_of_the_cell(dimensions):
    coarse, fine = (corner_error_c([cell_mm] * dimensions) for cell_mm in (12, 6))
    assert 3.3 < coarse / fine < 4.7


def test_varying_properties_match_the_exact_solution():
    # With conductivity and capacity in proportion, the Kirchhoff potential diffuses linearly.
    def scale(theta):
        return 1 - (theta - 20) / 2000

    material = heat.Material(lambda t: CONDUCTIVITY * scale(t), lambda t: CAPACITY * scale(t))

    class PotentialOven(heat.Fire):
        def flux_w_m2(self, minutes, surface_c):
            rise = surface_c - 20
            return CONVECTION * (750 - (rise - rise**2 / 4000))

    body = heat.slab_body(ThermalParams())
    fire = PotentialOven(OVEN.gas_c, 20, CONVECTION, 0)
    (field,) = heat.conduct(body, material, fire, [30])
    potential = np.array([750 * (1 - unheated_share(x, 30)) for x in body.axes_mm[0][1:]])
    assert field[1:] == pytest.approx(20 + 2000 * (1 - np.sqrt(1 - potential / 1000)), abs=0.1)


def test_wall_far_from_the_beam_and_beam_far_from_the_wall_heat_as_slabs(fields):
    params = ThermalParams(beam_cell_mm=7)
    joint = heat.beam_wall_body(params)
    (field,) = heat.conduct(joint, heat.concrete(params), heat.standard_fire(params), [30])
    into_wall, across, up = joint.axes_mm
    lines = [(into_wall, field[:, 0, 0]), (across, field[0, :, -1]), (up, field[0, -1, :])]
    for axis, line in lines:
        near = (axis >= 10) & (axis <= 150)
        assert line[near] == pytest.approx([fields.slab_c(x, 30) for x in axis[near]], abs=4)


def test_real_fields_converge_as_the_grid_is_refined(fields):
    def samples(solved):
        slab = [solved.slab_c(cover, 60) for cover in range(10, 200, 10)]
        bar = [solved.bar_c(cover, 60, x) for cover in (10, 40) for x in range(0, 200, 10)]
        return np.array(slab), np.array(bar)

    coarse, medium = (
        samples(heat.solve(ThermalParams(durations_min=(60,), beam_cell_mm=c, slab_cell_mm=c / 5)))
        for c in (20, 10)
    )
    for on_coarse, on_medium, on_fine in zip(coarse, medium, samples(fields), strict=True):
        assert np.abs(on_fine - on_medium).mean() < np.abs(on_medium - on_coarse).mean() / 2


def test_temperature_falls_with_cover_and_depth_and_rises_with_time(fields):
    slab = np.array(fields.slab)
    bar = np.array(
        [
            [[fields.bar_c(c, m, x) for x in range(0, 900, 10)] for c in fields.bar_covers_mm]
            for m in fields.durations_min
        ]
    )
    for field in (slab, bar):
        assert (np.diff(field, axis=0) >= 0).all()
        assert all((np.diff(field, axis=axis) <= 0).all() for axis in range(1, field.ndim))
    assert (bar[:, :, -1] == 20).all()


def test_the_harshest_params_stay_stable():
    params = ThermalParams(
        durations_min=(1, 360),
        ambient_c=50,
        convection_w_m2k=100,
        emissivity=1,
        density_kg_m3=2000,
        moisture_peak_j_kgk=900,
        slab_thickness_mm=100,
        beam_width_mm=100,
        beam_height_mm=100,
        wall_thickness_mm=100,
        beam_cell_mm=10,
    )
    solved = heat.solve(params)
    gas_c = heat.standard_fire(params).gas_c(360)
    for profile in (*solved.slab, *solved.bar[0], *solved.bar[1]):
        assert all(gas_c > hotter >= cooler >= 50 for hotter, cooler in pairwise(profile))


def test_fields_span_the_stated_range_and_survive_json(fields):
    for minutes in (15, 30, 45, 60, 90, 120, 180, 240):
        assert fields.slab_c(10, minutes) > fields.slab_c(400, minutes) > 19
        assert all(fields.covers_bar(cover, minutes) for cover in (10, 150))
    encoded = msgspec.json.encode(fields)
    assert len(encoded) < 300_000
    assert msgspec.json.decode(encoded, type=TemperatureFields) == fields


def test_every_slab_cell_of_the_report(fields):
    cells = tables.printed_bonds()
    assert len(cells) == 50
    assert [cell for cell in cells if abs(tables.bond_residual_mpa(fields, cell)) > 0.1] == []


def test_every_load_of_the_report(fields):
    cells = tables.printed_loads()
    assert len({cell[:4] for cell in cells}) == len(cells) == 1195
    assert [cell for cell in cells if abs(tables.load_residual_mm(fields, cell)) > 3] == []


def test_the_report_leaves_blank_the_slab_cells_hotter_than_theta_max(fields):
    for minutes in tables.MINUTES:
        first_mm = min(c.cover_mm for c in tables.printed_bonds() if c.minutes == minutes)
        if first_mm > 40:
            assert fields.slab_c(first_mm - 10, minutes) > tables.MORTAR.theta_max_c


def test_loads_past_the_heated_zone_share_one_lost_length(fields):
    groups = tables.loads_past_heated_zone(fields)
    assert len(groups) == 24
    for (cover_mm, minutes), cells in groups.items():
        lost_mm, departure_n = tables.common_lost_length(cells)
        assert len({cell.bar_mm for cell in cells}) >= 2
        assert departure_n <= 100
        profile = partial(fields.bar_c, cover_mm, minutes)
        modelled_mm = 500 - cstb.effective_length_mm(tables.MORTAR, profile, 500)
        assert lost_mm == pytest.approx(modelled_mm, abs=3)


def test_another_makers_slab_table_with_the_model_unchanged(fields, shared):
    law = cstb.MortarLaw("power", a=1178.2, b=1.255, theta_max_c=152)
    text = (shared / "outside" / "hilti-re500v3-fire-slab.csv").read_text(encoding="utf-8")
    cells = tables.slab_bonds(list(csv.reader(text.splitlines())))
    assert len(cells) == 60
    assert [cell for cell in cells if abs(tables.bond_residual_mpa(fields, cell, law)) > 0.1] == []
