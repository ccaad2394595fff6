"""The anchorage book's six steps. Every expected value is worked here from its printed figures."""

import math
from contextlib import suppress

import pytest
from pytest import approx

from anchoraudit.design import Anchor, OutOfScopeError, anchor, as_text
from anchoraudit.errors import AnchorauditError
from anchoraudit.model.source import Specification

N16 = {"bar_mm": 16, "fc_mpa": 32, "depth_mm": 125}


@pytest.fixture
def check(dataset):
    return lambda product, **changes: anchor(Anchor(**N16 | changes), product, dataset=dataset)


def test_reo_502_a_cracked_pair_under_sustained_load(check):
    answer = check(
        "502", fc_mpa=40, edge_mm=80, spacing_mm=200, cracked=True, sustained_years=50, angle_deg=70
    )
    near = (0.25 + 0.5 * 80 / 125) * (0.5 + 200 / 750)
    assert answer.tension.modes_kn == approx(
        {
            "pull-out": 43.6 * 0.83 * 1.03 * near * 0.72,
            "cone": 48.3 * 0.70 * 1.12 * near * 0.72,
            "steel": 80.4,
        },
        abs=1e-3,
    )
    # Table 4d gives 2.59 at e/em = 2 and a/em = 5.
    assert answer.shear.modes_kn == approx(
        {"edge": 5.5 * 0.7 * 1.11 * 1.2 * 2.59, "pryout": 83.8 * 0.7 * 1.12 * near, "steel": 54.8},
        rel=2e-3,
    )
    assert answer.minimum_thickness_mm == 125 + 2 * 20


def test_c8_hot_flooded_and_cracked(check):
    answer = check(
        "c8", bar_mm=20, depth_mm=170, fc_mpa=25, temperature_c=60, hole="flooded", cracked=True
    )
    assert answer.tension.capacity_kn == approx(85.6 * 0.60 * 0.52 * 0.96 * 0.65, abs=1e-3)
    # Table 4e prints 118.6, above the 106.9 that the audit expects.
    assert answer.shear.modes_kn == approx({"pryout": 106.9 * 0.60 * 0.96, "steel": 85.7})


def test_c6_size_25_whose_steel_column_is_mislabelled(check):
    answer = check("c6", bar_mm=25, depth_mm=500, fc_mpa=50, hole="flooded")
    assert answer.tension.modes_kn == approx(
        {"pull-out": 272.3 * 1.05, "cone": 386.5 * 1.25, "steel": 196.4}
    )
    assert (answer.tension.governs, answer.shear.capacity_kn) == ("steel", 133.9)
    assert "New Zealand" in answer.warnings[0]


def test_801_uses_the_safer_pryout_and_says_so(check):
    answer = check("801")
    assert answer.shear.modes_kn["pryout"] == 113.3
    assert [(one.printed, one.used) for one in answer.findings] == [("158.6", 113.3)]
    assert "in place of the printed 158.6" in as_text(answer)
    assert check("801", temperature_c=80).shear.modes_kn["pryout"] == 104.6
    assert check("801", fc_mpa=20).tension.capacity_kn == approx(58.0 * 0.79)


def test_101_by_its_own_method(check):
    row = {"bar_mm": 20, "depth_mm": 160, "fc_mpa": 25, "edge_mm": 75, "spacing_mm": 75}
    answer = check("101", anchors=4, angle_deg=35, side_edge_mm=75, **row)
    assert answer.tension.modes_kn["concrete"] == approx(32.9 * 0.88 * 0.87**2 * 0.63, abs=1e-3)
    assert answer.shear.modes_kn == approx(
        {"edge": 13.4 * 0.88 * 1.32 * 0.70 * 0.79 * 0.86, "steel": 85.7}, abs=1e-3
    )
    assert answer.minimum_thickness_mm == 160 + 2 * 25
    assert check("101", **row).tension.capacity_kn == approx(32.9 * 0.88 * 0.87 * 0.81, abs=1e-3)


def test_a_row_of_four_shares_less_than_a_pair(check):
    answer = check("502", edge_mm=80, spacing_mm=100, anchors=4)
    area = (3 * 125 + 3 * 100) / (4 * 3 * 125)
    assert answer.tension.capacity_kn == approx(43.6 * 0.57 * area, abs=1e-3)
    xve = (3 * 80 + 3 * 100) / (3 * 4 * 40) * math.sqrt(80 / 40)
    assert answer.shear.modes_kn["edge"] == approx(5.5 * xve, abs=1e-3)


def test_a_nearer_side_edge_costs_more(check, step):
    factors = [step(check("502", edge_mm=125, side_edge_mm=e), "Xvs") for e in (50, 100, 160)]
    assert factors == [0.52, 0.64, 1]


def test_tables_are_neither_interpolated_nor_extrapolated(check, step):
    assert check("502", depth_mm=139, fc_mpa=39).tension.capacity_kn == 43.6
    assert step(check("502", edge_mm=900), "Xve") == approx(5.72, abs=0.005)
    assert step(check("101", edge_mm=900), "φVuc") == 272.2


def test_pryout_falls_below_its_tabled_depth_and_gains_nothing_beyond(check):
    shallow, deep = (check("502", bar_mm=20, depth_mm=h).shear.modes_kn for h in (150, 300))
    assert shallow["pryout"] == approx(142.4 * 63.5 / 76.6, abs=1e-3)
    assert deep["pryout"] == 142.4


@pytest.mark.parametrize(
    ("tension", "shear", "passes"),
    [(0.6, 0.6, True), (0.6, 0.61, False), (1, 0.2, True), (1.01, 0, False), (0, 1.01, False)],
)
def test_each_load_may_reach_1_and_the_two_1_2(check, tension, shear, passes):
    answer = check("502", tension_kn=43.6 * tension, shear_kn=54.8 * shear)
    assert (answer.passes, answer.combined) == (passes, approx(tension + shear))


@pytest.mark.parametrize(
    ("product", "condition"), [("c8", {"temperature_c": 80}), ("801", {"cracked": True})]
)
def test_where_the_book_checks_only_pull_out_the_cone_never_governs(check, product, condition):
    governing = set()
    for bar in (10, 12, 16, 20, 24, 25, 28, 32):
        for depth in (70, 90, 120, 150, 180, 210, 240):
            with suppress(OutOfScopeError):
                answer = check(product, bar_mm=bar, depth_mm=depth, fc_mpa=20, **condition)
                governing.add(answer.tension.governs)
    assert governing <= {"pull-out", "steel"}
    assert governing


def test_the_sample_specifications(check, dataset):
    examples = [e for s in dataset.sources.values() for e in s.examples]
    outcomes = []
    for one in (example for example in examples if isinstance(example, Specification)):
        try:
            answer = check(one.product, bar_mm=one.bar_mm, depth_mm=one.depth_mm)
            outcomes.append(answer.tension.capacity_kn)
        except OutOfScopeError as error:
            outcomes.append("150 to 400 mm" in str(error))
    assert outcomes == [43.6, 48.3, 43.6, True, 32.9]


def test_tension_is_answered_where_shear_cannot_be(check):
    crowd = {"edge_mm": 100, "spacing_mm": 100, "anchors": 21}
    answer = check("101", tension_kn=5, **crowd)
    assert (answer.passes, answer.shear) == (True, None)
    with pytest.raises(OutOfScopeError, match="2 to 20 anchors"):
        check("101", shear_kn=1, **crowd)


@pytest.mark.parametrize(
    ("product", "changes", "limit"),
    [
        ("502", {"bar_mm": 25}, "10, 12, 16, 20, 24 and 32"),
        ("502", {"depth_mm": 119}, "120 to 320 mm"),
        ("502", {"depth_mm": 321}, "120 to 320 mm"),
        ("502", {"fc_mpa": 19}, "20 to 50 MPa"),
        ("502", {"fc_mpa": 51}, "20 to 50 MPa"),
        ("502", {"temperature_c": 71}, "up to 70 °C"),
        ("101", {"temperature_c": -41}, "down to -40 °C"),
        ("502", {"sustained_years": 101}, "up to 100 years"),
        ("502", {"thickness_mm": 164}, "165 mm or more"),
        ("801", {"edge_mm": 49}, "is 50 mm"),
        ("801", {"edge_mm": 90, "side_edge_mm": 49}, "is 50 mm"),
        ("801", {"spacing_mm": 79}, "is 80 mm"),
        ("801", {"depth_mm": 200, "hole": "flooded"}, "192 mm"),
        ("101", {"cracked": True}, "non-cracked concrete only"),
        ("101", {"sustained_years": 1}, "sustained"),
        ("101", {"hole": "flooded"}, "flooded"),
        ("101", {"edge_mm": 48}, "50 to 65 mm"),
    ],
)
def test_outside_a_products_scope_is_refused(check, product, changes, limit):
    with pytest.raises(OutOfScopeError, match=limit):
        check(product, **changes)


@pytest.mark.parametrize(
    "changes",
    [
        {"depth_mm": 0},
        {"edge_mm": math.inf},
        {"tension_kn": -1},
        {"shear_kn": math.nan},
        {"angle_deg": 181},
        {"temperature_c": math.nan},
        {"anchors": 0},
        {"anchors": 3},
        {"anchors": 1, "spacing_mm": 100},
        {"side_edge_mm": 100},
    ],
)
def test_impossible_input_is_an_error(changes):
    with pytest.raises(AnchorauditError):
        Anchor(**N16 | changes)
