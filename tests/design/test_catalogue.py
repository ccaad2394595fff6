"""The rebar catalogues' design cases, against their examples and their printed figures."""

import math

import pytest

from anchoraudit.design import OutOfScopeError, Rebar, as_text, length
from anchoraudit.errors import AnchorauditError

N24 = {"bar_mm": 24, "fc_mpa": 40, "cover_mm": 75, "spacing_mm": 251}
FAR = {"cover_mm": 3000, "spacing_mm": 400}


@pytest.fixture
def design(dataset):
    def run(product="Reo 502 Xtrem", case=None, **changes):
        return length(Rebar(**N24 | changes), product, case=case, dataset=dataset)

    return run


@pytest.mark.parametrize("product", ["Reo 502 Xtrem", "801", "G5"])
def test_design_example_1_leads_with_the_standard(design, product):
    answer = design(product)
    assert (answer.catalogue.length_mm, answer.length_mm, answer.specify_mm) == (623, 696, 696)
    assert "Table 2a" in answer.findings[0].message
    assert answer.findings[0].finding_ids
    first_line = as_text(answer).splitlines()[0]
    assert "696" in first_line
    assert "623" not in first_line


def test_design_example_2_leads_with_the_standard(design, step):
    answer = design(spacing_mm=226, depth_mm=540)
    assert step(answer, "σst(nom)") == 386
    assert answer.catalogue.stress_mpa == pytest.approx(386 * 1.12)
    assert answer.stress_mpa == pytest.approx(500 * 540 / 696, abs=0.01)
    # The example's 637 kN/m on bars at 250 mm centres.
    assert answer.design_capacity_kn < 637 * 0.25


@pytest.mark.parametrize(
    ("cover", "spacing", "case", "nominal"),
    [(75, 150, 2, 700), (74, 150, 3, 835), (48, 72, 4, 910)],
)
def test_cover_and_spacing_choose_the_case(design, cover, spacing, case, nominal):
    answer = design(fc_mpa=32, cover_mm=cover, spacing_mm=spacing)
    assert answer.catalogue.name.startswith(f"Case {case}")
    assert answer.catalogue.length_mm == answer.specify_mm == nominal
    assert len(answer.other_cases) == 3


def test_a_strength_between_columns_takes_the_safe_one(design):
    answer = design(fc_mpa=30)
    assert answer.catalogue.length_mm == 700 * 113 / 100
    assert any("safe neighbour of 30 MPa" in one.working for one in answer.steps)


def test_a_restricted_row_binds_only_its_product(design):
    assert design("801", bar_mm=32, **FAR).catalogue.length_mm == 990
    assert design("G5", bar_mm=32, **FAR).catalogue.length_mm == math.ceil(990 * 0.89)


def test_water_multiplies_the_standards_length_too(design):
    answer = design(hole="flooded", depth_mm=540)
    assert answer.catalogue.length_mm == math.ceil(700 * 0.89 * 1.4)
    assert answer.catalogue.stress_mpa == pytest.approx(386 * 1.12 * 0.7)
    assert (answer.length_mm, answer.specify_mm) == (696, math.ceil(696 * 1.4))


def test_stresses_are_interpolated_both_ways(design):
    assert design(fc_mpa=32, depth_mm=560).catalogue.stress_mpa == (386 + 414) / 2
    assert design(fc_mpa=32, stress_mpa=400).catalogue.reduced_length_mm == 560
    assert design(fc_mpa=32, stress_mpa=100).reduced_length_mm == 465
    past_the_table = design(fc_mpa=20, depth_mm=800).catalogue
    assert past_the_table.stress_mpa == pytest.approx(500 * 800 / (700 * 1.26), abs=0.01)


def test_a_misprint_on_the_safe_side_is_kept_and_named(design):
    answer = design(bar_mm=40, fc_mpa=32, depth_mm=875, **FAR)
    assert answer.stress_mpa == 310
    assert [(one.printed, one.used) for one in answer.findings] == [("310", 310)]


def test_a_products_known_bond_strength_is_used(design):
    assert design("801", fc_mpa=20).fbd_mpa == 2.3
    assert design("801", fc_mpa=20, fbd_mpa=3).fbd_mpa == 2.3
    assert design("801", fc_mpa=25).fbd_mpa is None


def test_the_superseded_edition_serves_only_its_own_products(design):
    old = design("C8", fc_mpa=32, drilling="diamond")
    assert old.catalogue.length_mm == 700 * 1.2
    assert "supersedes" in old.warnings[0]
    assert any("inferred" in one.message or "lost" in one.message for one in old.findings)
    assert not any("plus" in one.source for one in design("801").steps)


def test_the_old_editions_large_bars(design):
    # Table 2a prints 1.00 at 20 MPa, where Eq 4 gives 1.26.
    answer = design("502 plus", bar_mm=36, fc_mpa=20, **FAR)
    assert answer.catalogue.length_mm == math.ceil(1160 * 1.26 * 1.4)
    assert design("502 plus", bar_mm=32, fc_mpa=32, **FAR).catalogue.length_mm == 990


def test_a_remote_bar_is_followed_only_on_request_and_never_leads(design):
    assert design("C8", **FAR).other_cases[0].excluded
    answer = design("C8", "1", fc_mpa=32, **FAR)
    assert (answer.catalogue.length_mm, answer.specify_mm) == (335, 696)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"bar_mm": 20, "depth_mm": 330, "cracked": True}, min(109 * 1.04 * 0.76, 91 * 1.11 * 0.7)),
        ({"bar_mm": 10, "depth_mm": 100, "fc_mpa": 25}, min(22 * 0.99, 24 * 0.88)),
        ({"bar_mm": 10, "depth_mm": 118, "fc_mpa": 50}, min(26 * 1.01, 27 * 1.23)),
    ],
)
def test_bond_splitting(design, changes, expected):
    answer = design(case="bond splitting", **FAR | changes)
    assert answer.catalogue.design_capacity_kn == pytest.approx(expected)
    assert answer.design_capacity_kn <= expected + 1e-3


def test_bond_splitting_finds_the_row_for_a_stress(design):
    # 0.8 × 452 × 300 = 108.5 kN; the cone gives 108 kN at 320 mm and 125 kN at 410 mm.
    answer = design(case="1", fc_mpa=32, stress_mpa=300, **FAR)
    assert (answer.catalogue.reduced_length_mm, answer.specify_mm) == (410, 418)


@pytest.mark.parametrize(
    ("changes", "limit"),
    [
        ({"fc_mpa": 55}, "20 to 50 MPa"),
        ({"bar_mm": 14}, "10, 12, 16"),
        ({"cover_mm": 47}, "cover of 48 mm"),
        ({"case": "2", "spacing_mm": 149}, "spacing of 150 mm"),
        ({"depth_mm": 400}, "465 to 700 mm"),
        ({"fsy_mpa": 300}, "grade 500"),
        ({"product": "801", "bar_mm": 10}, "keeps size 10"),
        ({"product": "801", "bar_mm": 36, **FAR}, "keeps size 36"),
        ({"bar_mm": 10, "drilling": "diamond"}, "for hammer drilling"),
        ({"drilling": "compressed-air"}, "hammer or diamond"),
        ({"product": "C8", "case": "1", "depth_mm": 200, **FAR}, "12·db"),
        ({"case": "1", "fc_mpa": 25, "depth_mm": 250, **FAR}, "only from 32 MPa"),
        ({"case": "1", "depth_mm": 600, **FAR}, "240 to 565 mm"),
        ({"case": "1", "thickness_mm": 200, **FAR}, "thickness of 250 mm"),
        ({"case": "1", "stress_mpa": 490, **FAR}, "ends at 565 mm"),
        ({"case": "1", "hole": "wet", **FAR}, "water"),
    ],
)
def test_outside_the_catalogue_is_refused(design, changes, limit):
    with pytest.raises(OutOfScopeError, match=limit):
        design(**changes)


@pytest.mark.parametrize("name", ["reo502xtrem", "Ramset ChemSet™ Reo 502™ XTREM", "cre0502x"])
def test_names_are_forgiving(design, name):
    assert design(name).product == "ChemSet Reo502 Xtrem"


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"product": "reo 502"}, r"(?s)any of these.*PLUS \(superseded edition\).*Xtrem"),
        ({"product": "80"}, r"(?s)No product.*801 Xtrem"),
        ({"product": ""}, "No product"),
        ({"product": "801", "case": "1"}, r"(?s)Case 2.*Case 4"),
        ({"product": None, "case": "2"}, "name the product"),
    ],
)
def test_an_unclear_name_lists_the_choices(design, changes, message):
    with pytest.raises(AnchorauditError, match=message):
        design(**changes)
