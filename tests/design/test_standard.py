"""AS 3600 and the AEFAC Technical Note, against the note's examples and hand calculations."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from anchoraudit.design import OutOfScopeError, Rebar, length
from anchoraudit.errors import AnchorauditError

N12 = {"bar_mm": 12, "fc_mpa": 32, "cover_mm": 60, "spacing_mm": 100}


def n12(**changes):
    return length(Rebar(**N12 | changes))


@pytest.mark.parametrize(
    ("fc", "fbd", "expected", "governs"),
    [
        (25, 2.7, 350, "formula"),
        (25, 2.5, 378, "formula"),
        (32, 3.2, 348, "minimum"),
        (32, 3.0, 372, "minimum"),
    ],
)
def test_the_notes_examples_of_length(fc, fbd, expected, governs):
    answer = n12(fc_mpa=fc, fbd_mpa=fbd)
    assert (answer.length_mm, answer.specify_mm, answer.governs) == (expected, expected, governs)
    assert not answer.warnings


@pytest.mark.parametrize(("fbd", "depth"), [(3.2, 209), (3.0, 224)])
def test_the_notes_examples_of_reduced_length_both_ways(fbd, depth, step):
    answer = n12(fbd_mpa=fbd, stress_mpa=300)
    assert step(answer, "Formula length") == 310
    assert (answer.reduced_length_mm, round(answer.capacity_kn)) == (depth, 34)
    assert round(n12(fbd_mpa=fbd, depth_mm=depth).capacity_kn) == 34
    assert n12(fbd_mpa=fbd, stress_mpa=300, depth_mm=depth).passes is True
    assert n12(fbd_mpa=fbd, stress_mpa=300, depth_mm=depth - 1).passes is False


def test_half_the_spacing_sets_k3():
    # k3 = 1 − 0.15 × (30 − 20)/20 = 0.925; 0.5 × 0.925 × 500 × 20/(1.12 × 5) = 825.9
    assert length(Rebar(bar_mm=20, fc_mpa=25, cover_mm=90, spacing_mm=60)).length_mm == 826


def test_a_strong_adhesive_never_shortens_and_none_is_assumed():
    assert n12(fbd_mpa=9).length_mm == 348
    answer = n12()
    assert (answer.length_mm, answer.fbd_mpa, answer.required_fbd_mpa) == (348, None, 3.2)
    assert "at least 3.2 MPa" in answer.warnings[0]


def test_concrete_above_65_mpa_earns_nothing():
    tight = {"bar_mm": 40, "cover_mm": 40, "spacing_mm": 80}
    expected = math.ceil(0.5 * 500 * 40 / (0.92 * math.sqrt(65)))
    answer = length(Rebar(fc_mpa=100, **tight))
    assert answer.length_mm == length(Rebar(fc_mpa=65, **tight)).length_mm == expected
    assert all(limit in " ".join(answer.warnings) for limit in ("65 MPa", "50 MPa", "32 mm"))


def test_a_low_stress_still_needs_twelve_diameters():
    assert n12(stress_mpa=50).reduced_length_mm == 144


def test_too_little_cover_and_spacing_are_warnings():
    assert n12(fc_mpa=25).minimum_cover_mm == 51  # the note to Example 1
    assert n12(fc_mpa=25, drilling="compressed-air").minimum_cover_mm == 50 + 0.08 * 350
    answer = n12(cover_mm=30, spacing_mm=40, fbd_mpa=3.2)
    assert (answer.cover_ok, answer.spacing_ok, answer.minimum_spacing_mm) == (False, False, 48)
    assert len(answer.warnings) == 2


@pytest.mark.parametrize(
    ("changes", "limit"),
    [
        ({"bar_mm": 8}, "10 mm or more"),
        ({"bar_mm": 132}, "under 132 mm"),
        ({"fc_mpa": 19.9}, "20 MPa or more"),
        ({"hole": "flooded"}, "not flooded"),
        ({"depth_mm": 143}, "12·db = 144 mm"),
    ],
)
def test_outside_the_scope_is_refused(changes, limit):
    with pytest.raises(OutOfScopeError, match=limit):
        n12(**changes)


@pytest.mark.parametrize("bad", [math.nan, math.inf, 0, -1, 1e300, 1e-300])
@pytest.mark.parametrize("field", [*N12, "fbd_mpa", "fsy_mpa", "stress_mpa", "depth_mm"])
def test_impossible_numbers_are_errors(field, bad):
    with pytest.raises(AnchorauditError, match="must be a number"):
        n12(**{field: bad})


@pytest.mark.parametrize(
    ("changes", "cause"), [({"stress_mpa": 501}, "yield"), ({"hole": "damp"}, "dry, wet")]
)
def test_other_impossible_input_is_an_error(changes, cause):
    with pytest.raises(AnchorauditError, match=cause):
        n12(**changes)


@given(st.floats(10, 50), st.floats(20, 100), st.floats(1, 300), st.floats(1, 6))
def test_no_length_is_short_of_equation_4(bar, fc, cover, fbd):
    k3 = min(1, max(0.7, 1 - 0.15 * (cover - bar) / bar))
    exact = max(250 * k3 * bar / ((132 - bar) / 100 * min(fc, 65) ** 0.5), 29 * bar)
    answer = length(Rebar(bar_mm=bar, fc_mpa=fc, cover_mm=cover, spacing_mm=900, fbd_mpa=fbd))
    assert answer.length_mm >= exact - 1e-6
