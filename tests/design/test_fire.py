"""The fire report's tables and the heat model, against the report's printed figures."""

import math

import pytest
from pytest import approx

from anchoraudit.design import Fire, OutOfScopeError, fire
from anchoraudit.errors import AnchorauditError

BEAM = {"joint": "beam-wall", "duration_min": 90, "cover_mm": 30, "bar_mm": 16}


@pytest.fixture
def design(dataset):
    return lambda product=None, **given: fire(Fire(**given), product, dataset=dataset)


def test_every_printed_slab_bond_comes_back_with_the_model_beside_it(design, dataset):
    cells = [cell for cell in dataset.cells if cell.quantity == "fire_bond"]
    assert len(cells) == 50
    for cell in cells:
        answer = design(**cell.keys)
        assert answer.table.bond_mpa == cell.value
        assert answer.model.bond_mpa == approx(cell.value, abs=0.1)
        assert answer.bond_mpa == min(cell.value, answer.model.bond_mpa)


@pytest.mark.parametrize(
    ("minutes", "cover", "bond"), [(90, 99, 2.0), (100, 90, 1.3), (10, 40, 1.6), (30, 500, 3.5)]
)
def test_a_slab_takes_the_safe_row_and_column(design, minutes, cover, bond):
    assert design(duration_min=minutes, cover_mm=cover).table.bond_mpa == bond


def test_a_bar_in_a_slab(design):
    answer = design(duration_min=90, cover_mm=90, bar_mm=12, length_mm=300, load_kn=30)
    assert answer.table.resistance_kn == approx(math.pi * 12 * 300 * 2.0 / 1000, abs=1e-3)
    assert answer.table.length_mm == math.ceil(30_000 / (math.pi * 12 * 2.0))
    assert answer.passes is False


@pytest.mark.parametrize(
    ("changes", "load"),
    [
        ({"length_mm": 300}, 38.9),
        ({"length_mm": 330}, (38.9 + 49.3) / 2),
        ({"length_mm": 300, "cover_mm": 39}, 38.9),
        ({"length_mm": 300, "cover_mm": 200}, 39.7),
        ({"length_mm": 900}, 67.0),
    ],
)
def test_a_bar_in_a_wall(design, changes, load):
    answer = design("800", **BEAM | changes)
    assert answer.table.resistance_kn == approx(load)
    assert answer.resistance_kn == min(answer.table.resistance_kn, answer.model.resistance_kn)


@pytest.mark.parametrize(("load", "length"), [(44.1, 330), (5, 180), (67, 470)])
def test_the_length_for_a_load_carries_it(design, load, length):
    answer = design(load_kn=load, **BEAM)
    assert answer.table.length_mm == length
    assert answer.model.length_mm == approx(length, abs=12)
    assert design(load_kn=load, length_mm=answer.length_mm, **BEAM).passes


def test_a_realigned_row_is_named(design):
    answer = design(joint="beam-wall", duration_min=240, cover_mm=10, bar_mm=10, length_mm=390)
    assert answer.table.resistance_kn == 26.2
    assert "390" in answer.findings[0].message


@pytest.mark.parametrize(
    ("given", "limit"),
    [
        ({"duration_min": 241, "cover_mm": 200}, "30 to 240"),
        ({"duration_min": 120, "cover_mm": 60}, "70 to 150 mm"),
        (BEAM | {"length_mm": 300, "cover_mm": 9}, "10 to 40 mm"),
        (BEAM | {"length_mm": 300, "cover_mm": 15}, "8 and 10"),
        (BEAM | {"length_mm": 300, "bar_mm": 24}, "20, 25"),
        (BEAM | {"length_mm": 170}, "174 mm"),
        (BEAM | {"length_mm": 175}, "180 to 470 mm"),
        (BEAM | {"load_kn": 68}, "yields at 67 kN"),
        (BEAM | {"duration_min": 240, "cover_mm": 40, "bar_mm": 8, "length_mm": 330}, "to 310 mm"),
        (BEAM | {"duration_min": 240, "cover_mm": 40, "bar_mm": 8, "load_kn": 16}, "15.2 kN"),
    ],
)
def test_outside_the_report_is_refused(design, given, limit):
    with pytest.raises(OutOfScopeError, match=limit):
        design(**given)


@pytest.mark.parametrize(
    "given",
    [
        BEAM,
        BEAM | {"load_kn": 0},
        {"duration_min": math.nan, "cover_mm": 40},
        {"duration_min": 60, "cover_mm": 60, "load_kn": 5},
    ],
)
def test_impossible_input_is_an_error(given):
    with pytest.raises(AnchorauditError):
        Fire(**given)
