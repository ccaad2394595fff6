from math import inf, nan, pi

import pytest
from hypothesis import given
from hypothesis import strategies as st

from anchoraudit.standards import cstb
from fire_tables import MORTAR

# Hilti HIT-RE 500 V3, from Hilti's Technisches Handbuch 2020.
POWER = cstb.MortarLaw("power", a=1178.2, b=1.255, theta_max_c=152)


def cold(depth_mm):
    return 20.0


def hot_to_30_mm(depth_mm):
    return 400.0 if depth_mm <= 30 else 20.0


def test_table_1_of_the_report(raw):
    text = (raw / "cstb-fire-report" / "tables.txt").read_text(encoding="utf-8")
    lines = text[text.index("Rebar diameter") :].splitlines()[:4]
    bars, required, minimum, loads = ([float(c) for c in line.split("\t")[1:]] for line in lines)
    assert len(bars) == 9
    assert [round(cstb.required_length_mm(bar)) for bar in bars] == required
    assert [round(cstb.minimum_length_mm(bar)) for bar in bars] == minimum
    assert [round(cstb.yield_load_n(bar) / 1000, 1) for bar in bars] == loads


def test_ten_diameters_govern_the_minimum_in_strong_concrete():
    assert cstb.minimum_length_mm(20, fbd_mpa=4.3) == 200


def test_theta_1_is_as_printed_in_table_3():
    assert round(cstb.full_strength_limit_c(MORTAR)) == 79


@pytest.mark.parametrize("law", [MORTAR, POWER])
def test_k_leaves_1_at_theta_1_and_drops_to_0_past_theta_max(law):
    limit_c = cstb.full_strength_limit_c(law)
    assert cstb.reduction_factor(law, 0) == cstb.reduction_factor(law, limit_c - 0.01) == 1
    assert 0.999 < cstb.reduction_factor(law, limit_c + 0.01) < 1
    assert cstb.reduction_factor(law, law.theta_max_c) > 0
    assert cstb.reduction_factor(law, law.theta_max_c + 0.01) == 0


def test_k_between_the_limits():
    # 23.755 / e^2.2 = 23.755 / 9.02501, and 1178.2 / 10^2.51 = 1178.2 / 323.594.
    assert cstb.reduction_factor(MORTAR, 200) == pytest.approx(0.263213, abs=1e-6)
    assert cstb.reduction_factor(POWER, 100) == pytest.approx(0.364098, abs=1e-6)


def test_no_bond_counts_above_350_c_whatever_the_mortar():
    law = cstb.MortarLaw("exponential", a=20, b=0.002, theta_max_c=500)
    assert cstb.reduction_factor(law, 350) > 0.9
    assert cstb.reduction_factor(law, 351) == 0


def test_stronger_concrete_raises_cold_bond_but_not_hot():
    assert cstb.fire_bond_mpa(MORTAR, 20) == pytest.approx(3.45)
    assert cstb.fire_bond_mpa(MORTAR, 20, fbd_mpa=3.0) == pytest.approx(4.5)
    assert cstb.fire_bond_mpa(MORTAR, 200, fbd_mpa=3.0) == pytest.approx(3.45 * 0.263213, abs=1e-5)


def test_a_misprinted_exponent_gives_a_number_and_not_an_overflow():
    assert cstb.full_strength_limit_c(cstb.MortarLaw("power", 1178.2, 0.001, 152)) == inf


@pytest.mark.parametrize(
    ("length_mm", "expected_mm"), [(0, 0), (35, 0), (40, 0), (44.5, 4.5), (100, 60)]
)
def test_each_segment_counts_at_its_hotter_end(length_mm, expected_mm):
    assert cstb.effective_length_mm(MORTAR, hot_to_30_mm, length_mm) == pytest.approx(expected_mm)


def test_the_hotter_end_may_be_the_deeper_one():
    assert cstb.effective_length_mm(MORTAR, lambda x: 20 if x < 50 else 400, 100) == 40


def test_load_is_bond_until_the_bar_yields():
    assert cstb.fire_load_n(MORTAR, cold, 10, 100) == pytest.approx(pi * 10 * 3.45 * 100)
    assert cstb.fire_load_n(MORTAR, cold, 10, 1000) == pytest.approx(26_180, abs=1)


def test_load_uses_the_bond_strength_given_for_k_too():
    load_n = cstb.fire_load_n(MORTAR, lambda x: 200, 10, 100, fbd_mpa=3.0)
    assert load_n == pytest.approx(pi * 10 * 3.45 * 0.263213 * 100, rel=1e-5)


@given(bar_mm=st.floats(8, 40), length_mm=st.floats(40, 200))
def test_lost_length_is_the_same_for_every_bar_past_the_heated_zone(bar_mm, length_mm):
    load_n = cstb.fire_load_n(MORTAR, hot_to_30_mm, bar_mm, length_mm)
    assert cstb.lost_length_mm(bar_mm, length_mm, load_n) == pytest.approx(40)


def test_heated_zone_ends_at_the_first_cold_segment():
    assert cstb.heated_zone_mm(MORTAR, cold) == 0
    assert cstb.heated_zone_mm(MORTAR, hot_to_30_mm) == 40
    assert cstb.heated_zone_mm(MORTAR, lambda x: 100) == inf


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda: cstb.required_length_mm(-8), "bar_mm"),
        (lambda: cstb.minimum_length_mm(8, fbd_mpa=0), "fbd_mpa"),
        (lambda: cstb.yield_load_n(-8), "bar_mm"),
        (lambda: cstb.yield_load_n(8, gamma=nan), "gamma"),
        (lambda: cstb.MortarLaw("power", 1178.2, -1.255, 152), "b"),
        (lambda: cstb.MortarLaw("linear", 1, 1, 1), "form"),
        (lambda: cstb.reduction_factor(MORTAR, -1), "theta_c"),
        (lambda: cstb.reduction_factor(MORTAR, nan), "theta_c"),
        (lambda: cstb.fire_bond_mpa(MORTAR, 20, fbd_mpa=-2.3), "fbd_mpa"),
        (lambda: cstb.effective_length_mm(MORTAR, cold, -1), "length_mm"),
        (lambda: cstb.fire_load_n(MORTAR, cold, 8, 100, fy_mpa=-500), "fy_mpa"),
        (lambda: cstb.lost_length_mm(8, 100, -1), "load_n"),
    ],
)
def test_wrong_input_is_refused_by_name(call, name):
    with pytest.raises(ValueError, match=f"^{name} must"):
        call()
