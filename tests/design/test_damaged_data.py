"""A dataset with cells lost, zeroed or in conflict gives a warning or a refusal, never a guess."""

import pytest
from msgspec.structs import replace

from anchoraudit.dataset import Dataset
from anchoraudit.design import Anchor, Fire, OutOfScopeError, Rebar, anchor, fire, length
from anchoraudit.errors import AnchorauditError

N36 = Rebar(bar_mm=36, fc_mpa=32, cover_mm=200, spacing_mm=400)
N16 = Anchor(bar_mm=16, fc_mpa=20, depth_mm=125)


@pytest.fixture
def changed(shipped):
    def dataset(chosen, **changes):
        documents = tuple(
            replace(one, cells=tuple(replace(c, **changes) if chosen(c) else c for c in one.cells))
            for one in shipped.documents
        )
        return Dataset("changed", replace(shipped, documents=documents))

    return dataset


def test_an_unreadable_multiplier_is_named(changed):
    data = changed(lambda cell: cell.keys.get("condition") == "large-bars", value=None)
    assert any("unreadable" in one for one in length(N36, "502 plus", dataset=data).warnings)


def test_a_factor_of_zero_is_refused(changed):
    data = changed(lambda cell: cell.quantity == "length_factor", value=0.0)
    with pytest.raises(OutOfScopeError, match="Xnc on length"):
        length(N36, "g5", dataset=data)


def test_the_cone_never_borrows_the_factor_for_pull_out(changed):
    data = changed(
        lambda cell: cell.quantity == "strength_factor" and "mode" in cell.keys, value=None
    )
    with pytest.raises(OutOfScopeError, match="Xnc, cone"):
        anchor(N16, "502", dataset=data)


def test_tables_that_follow_no_known_equation_are_read_as_printed(changed, step):
    data = changed(lambda cell: cell.quantity.endswith("_factor"), check="", verdict="unchecked")
    answer = anchor(replace(N16, edge_mm=90, spacing_mm=110), "502", dataset=data)
    assert [step(answer, name) for name in ("Xne", "Xna", "Xve")] == [0.57, 0.63, 2.25]


def test_without_the_mortars_law_the_fire_tables_stand_alone(changed):
    data = changed(lambda cell: cell.quantity == "mortar_a", value=None)
    answer = fire(Fire(duration_min=60, cover_mm=70), dataset=data)
    assert (answer.bond_mpa, answer.model) == (2.0, None)
    assert "tables stand alone" in answer.warnings[-1]


def test_a_product_in_two_current_editions_is_told_apart_by_document(shipped):
    documents = tuple(
        replace(one, source=replace(one.source, supersedes="")) for one in shipped.documents
    )
    data, bar = Dataset("both", replace(shipped, documents=documents)), replace(N36, bar_mm=24)
    with pytest.raises(AnchorauditError, match=r"(?s)rebar-plus-ocr.*rebar-xtrem"):
        length(bar, "801", dataset=data)
    assert length(bar, "801 ocr", dataset=data).publications[0].startswith("ramset-rebar-plus")
