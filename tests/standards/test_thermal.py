import subprocess
import sys
from math import nan

import msgspec
import pytest

from anchoraudit.standards import en1992_1_2
from anchoraudit.standards.thermal import TemperatureFields, ThermalParams

FIELDS = TemperatureFields(
    durations_min=(30,),
    slab_covers_mm=(10.0, 20.0, 40.0),
    slab=((500.0, 300.0, 100.0),),
    bar_covers_mm=(10.0, 20.0),
    bar_step_mm=5.0,
    bar=(((400.0, 200.0, 20.0), (200.0, 20.0)),),
)


def test_slab_is_interpolated_to_both_ends():
    assert [FIELDS.slab_c(cover, 30) for cover in (10, 15, 35, 40)] == [500, 400, 150, 100]


def test_bar_is_interpolated_in_cover_and_depth():
    assert FIELDS.bar_c(10, 30, 2.5) == 300
    assert FIELDS.bar_c(15, 30.0, 2.5) == (300 + 110) / 2
    assert FIELDS.bar_c(20, 30, 7.5) == FIELDS.bar_c(10, 30, 5000) == 20


@pytest.mark.parametrize(("cover_mm", "minutes"), [(9.9, 30), (40.1, 30), (nan, 30), (15, 45)])
def test_nothing_is_extrapolated(cover_mm, minutes):
    assert not FIELDS.covers_bar(cover_mm, minutes)
    with pytest.raises(ValueError, match="covers from 10 to 40 mm at 30 min"):
        FIELDS.slab_c(cover_mm, minutes)
    with pytest.raises(ValueError, match="covers from 10 to 20 mm at 30 min"):
        FIELDS.bar_c(cover_mm, minutes, 0)


def test_a_depth_outside_the_wall_is_refused():
    with pytest.raises(ValueError, match="depth_mm"):
        FIELDS.bar_c(10, 30, -1)


@pytest.mark.parametrize(
    "wrong",
    [
        {"density_kg_m3": 2.3},
        {"emissivity": 1.1},
        {"emissivity": nan},
        {"beam_cell_mm": 0},
        {"upper_conductivity_to_c": 170},
        {"durations_min": []},
        {"durations_min": [60, 30]},
        {"durations_min": [0]},
        {"durations_min": [361]},
        {"densty": 2300},
    ],
)
def test_wrong_params_are_refused_by_name(wrong):
    with pytest.raises(msgspec.ValidationError, match=next(iter(wrong))):
        msgspec.convert(wrong, ThermalParams)


def test_reading_temperatures_does_not_load_numpy():
    code = "import sys; from anchoraudit.standards import cstb, thermal; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "msgspec" in loaded
    assert "numpy" not in loaded


@pytest.mark.parametrize(("minutes", "gas_c"), [(0, 20), (30, 842), (60, 945), (240, 1153)])
def test_standard_fire(minutes, gas_c):
    assert round(en1992_1_2.standard_fire_c(minutes)) == gas_c


@pytest.mark.parametrize(
    ("theta_c", "peak", "expected"),
    [
        (100, 1470, 900),
        (110, 1470, 1470),
        (157.5, 1470, 1235),
        (300, 1470, 1050),
        (1250, 1470, 1100),
        (150, 900, 950),
    ],
)
def test_specific_heat(theta_c, peak, expected):
    assert en1992_1_2.specific_heat_j_kgk(theta_c, peak) == pytest.approx(expected)


@pytest.mark.parametrize(("theta_c", "expected"), [(20, 2000), (300, 1930), (1250, 1760)])
def test_density(theta_c, expected):
    assert en1992_1_2.density_kg_m3(theta_c, 2000) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("theta_c", "expected"), [(100, 1.7656), (150, (1.677832 + 1.156992) / 2), (1000, 0.57)]
)
def test_conductivity_passes_from_the_upper_limit_to_the_lower(theta_c, expected):
    assert en1992_1_2.conductivity_w_mk(theta_c, 140, 160) == pytest.approx(expected)
