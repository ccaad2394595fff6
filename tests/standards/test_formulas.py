"""The closed formulas, against printed values and against their own limits."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from anchoraudit.standards import aefac, as3600, en1992_4, ramset, steel, tr069
from anchoraudit.standards.substrate import parse_rule

bars = st.floats(6, 50)
strengths = st.floats(20, 100)
distances = st.floats(1, 3000)


@pytest.mark.parametrize(
    ("fc", "fbd", "length", "at_300_mpa"),
    [(25, 2.7, 350, 210), (25, 2.5, 378, 227), (32, 3.2, 348, 209), (32, 3.0, 372, 224)],
)
def test_aefac_examples(fc, fbd, length, at_300_mpa):
    basic = aefac.whole_mm(as3600.development_length_mm(12, fc, 0.7))
    assert aefac.whole_mm(basic * aefac.bond_scaling(fc, fbd)) == length
    assert aefac.whole_mm(as3600.length_for_stress_mm(12, 300, length)) == at_300_mpa


def test_aefac_capacity_and_cover_as_printed():
    assert round(aefac.capacity_n(12, 300), -3) == 34000
    assert aefac.minimum_cover_mm(12, 350) == pytest.approx(51)
    assert aefac.minimum_cover_mm(25, 1000, "compressed-air") == pytest.approx(140)
    assert [aefac.minimum_spacing_mm(bar) for bar in (8, 20)] == [40, 80]


@pytest.mark.parametrize(("fc", "fbd"), aefac.TABLE_1)
def test_table_1_is_the_eurocode_bond_strength(fc, fbd):
    assert round(aefac.eurocode_bond_mpa(fc), 1) == fbd


def test_table_1_between_and_beyond_its_rows():
    assert aefac.reference_bond_mpa(36) == pytest.approx(3.45)
    assert aefac.reference_bond_mpa(65) == 4.3
    with pytest.raises(ValueError, match="starts at 20"):
        aefac.reference_bond_mpa(15)


@pytest.mark.parametrize(
    ("value", "printed"),
    [
        (steel.tension_n(36, 500, 0.8), 408.0),
        (steel.shear_n(20, 550), 85.7),
        (en1992_4.cone_n(640, 32) / 1.8, 559.7),
        (en1992_4.edge_shear_n(32, 240, 160, 32) / 1.5, 41.7),
        (ramset.edge_shear_n(50, 600, 32, 1.22) * 0.6, 430.3),
    ],
)
def test_capacities_as_ramset_prints_them(value, printed):
    assert value / 1000 == pytest.approx(printed, abs=0.1)


@pytest.mark.parametrize(
    ("value", "printed"),
    [
        (en1992_4.edge_factor(100, 125), 0.65),
        (en1992_4.spacing_factor(200, 170), 0.70),
        (en1992_4.pair_edge_factor(2.4, 3.5), 2.76),
        (en1992_4.direction_factor(90), 2.0),
        (ramset.direction_factor(40), 1.50),
        (ramset.shear_group_factor(6, 0.8), 0.66),
        (ramset.corner_factor(75, 200), 0.51),
        (ramset.end_spacing_factor(75, 20), 0.81),
        (tr069.strength_factor(50, 32, 0.19), 1.09),
    ],
)
def test_factors_as_ramset_prints_them(value, printed):
    assert round(value, 2) == printed


def test_tr069_as_ramset_prints_it():
    constants = tr069.SplittingConstants(4.48, 0.19, 0.44, 0.60, 0.55)
    bond = tr069.splitting_bond_mpa(constants, 32, 700, 135, 32)
    assert en1992_4.bond_n(32, 700, bond) / 1500 == pytest.approx(250, abs=1)
    assert tr069.row_cone_n(32, 700, 270, 118, 32) / 1500 == pytest.approx(209, abs=1)


@pytest.mark.parametrize(
    ("rule", "thickness"), [("h + 30 ≥ 100", 100), ("h + 2 db", 92), ("h + 2 dh ≥ 1.25 h", 100)]
)
def test_substrate_rules(rule, thickness):
    assert parse_rule(rule).thickness_mm(60, 16, 20) == thickness


@given(bars, strengths, strengths, distances, distances)
def test_better_concrete_and_cover_never_lengthen(bar, fc, other_fc, cd, other_cd):
    worse = as3600.development_length_mm(bar, min(fc, other_fc), as3600.k3(bar, min(cd, other_cd)))
    better = as3600.development_length_mm(bar, max(fc, other_fc), as3600.k3(bar, max(cd, other_cd)))
    assert worse >= better >= 29 * bar - 1e-9


@given(bars, st.floats(0, 500), st.floats(200, 2000))
def test_a_reduced_length_develops_its_stress(bar, stress, yield_length):
    length = as3600.length_for_stress_mm(bar, stress, yield_length)
    assert length >= 12 * bar
    assert stress - 1e-9 <= as3600.developed_stress_mpa(length, yield_length) <= 500


@given(strengths, st.floats(0.5, 10))
def test_bond_scaling_never_shortens_and_is_inverted_by_the_least_bond(fc, fbd):
    scaling = aefac.bond_scaling(fc, fbd)
    assert scaling >= 1
    least = aefac.least_bond_mpa(fc, 400, 400 * scaling)
    assert least == pytest.approx(min(fbd, aefac.reference_bond_mpa(fc)))


@given(distances, distances, st.floats(40, 800))
def test_distance_factors_rise_to_one(one, other, size):
    near, far = sorted((one, other))
    for factor in (
        en1992_4.edge_factor,
        en1992_4.spacing_factor,
        ramset.edge_factor,
        ramset.end_spacing_factor,
        ramset.corner_factor,
    ):
        assert 0 < factor(near, size) <= factor(far, size) <= 1


@pytest.mark.parametrize("bad", [0, -12, float("nan"), float("inf")])
def test_a_wrong_signed_input_is_named(bad):
    with pytest.raises(ValueError, match="bar_mm"):
        as3600.development_length_mm(bad, 32, 0.7)
