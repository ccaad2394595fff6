"""Edits of a real transcription, each of which must come out as just that change."""

import pytest

from anchoraudit.editions import diff

LESS, MORE = "less_conservative", "more_conservative"
ROW_330 = "330\t\t471\t355\t\t\t\t\t\t\t\n"
GROUP = "$X_{nc}$ - for 10-40 bar diam.\t1.26\t1.13\t1.00\t0.89\t0.80\n"
RESTRICTED = "$X_{nc}$ - for 32 bar diam. C801X600 only\t1.26\t1.13\t1.00\t1.00\t1.00\n"
WATER = "Note: Effect of water in hole, multiply  $L_{sy,t}$  by 1.4."


def rows(result):
    return [
        (c.change, c.direction, c.table, c.row_key, c.column_key, c.old, c.new)
        for c in result.changes
    ]


def statuses(result):
    return [(f.status, f.finding.check) for f in result.findings if f.status != "persisting"]


def test_a_higher_stress_is_a_regression_and_a_new_finding(xtrem):
    result = xtrem.diff(("330\t\t471", "330\t\t491"))
    assert rows(result) == [("changed", LESS, "Table 2", "330", "12", "471", "491")]
    assert statuses(result) == [("new", "as3600.developed_stress")]
    assert result.failures() == {"less conservative change": 1, "new unconservative finding": 1}


def test_a_lower_stress_passes(xtrem):
    result = xtrem.diff(("330\t\t471", "330\t\t451"))
    assert rows(result) == [("changed", MORE, "Table 2", "330", "12", "471", "451")]
    assert not result.failures()


def test_a_shorter_length_is_a_regression(xtrem):
    result = xtrem.diff(("\t290\t350\t465", "\t290\t320\t465"))
    assert rows(result) == [("changed", LESS, "Table 2", "development_length", "12", "350", "320")]


def test_a_corrected_misprint_is_a_fixed_finding(xtrem):
    result = xtrem.diff(("442\t360\t310", "442\t377\t325"))
    assert [(c.old, c.new) for c in result.changes] == [("360", "377"), ("310", "325")]
    assert statuses(result) == [("fixed", "as3600.developed_stress")]


def test_a_row_comes_and_goes_without_moving_safety(xtrem):
    shorter = xtrem.edition(xtrem.edited((ROW_330, "")))
    removed, added = diff(xtrem.original, shorter), diff(shorter, xtrem.original)
    assert rows(removed) == [
        ("removed", "neutral", "Table 2", "330", "12", "471", ""),
        ("removed", "neutral", "Table 2", "330", "16", "355", ""),
    ]
    assert [(c.change, c.new) for c in added.changes] == [("added", "471"), ("added", "355")]
    assert not removed.failures() and not added.failures()


def test_a_finding_that_spreads_to_another_value_is_a_regression(xtrem):
    small = xtrem.diff(
        ("(mm)\t40\t40\t45\t60\t75\t75\t95\t110\t130", "(mm)\t40\t40\t45\t60\t75\t75\t95\t110\t90")
    )
    assert ("worse", "aefac.minimum_cover") in statuses(small)
    assert all(found.fails for found in small.findings if found.status == "worse")


def test_regrouped_sizes_are_compared_size_by_size(xtrem):
    split = GROUP.replace("10-40", "10-25") + GROUP.replace("10-40", "28-40")
    assert rows(xtrem.diff((GROUP, split))) == []
    lower = GROUP.replace("10-40", "10-25") + GROUP.replace("10-40", "28-40").replace(
        "1.13", "1.05"
    )
    assert rows(xtrem.diff((GROUP, lower))) == [
        ("changed", LESS, "Table 2a", "28-40", "25", "1.13", "1.05")
    ]


def test_a_range_that_becomes_points_is_compared_point_by_point(xtrem):
    row = "20 to 50\t0.78\t0.78\t0.77\t0.76\t0.80\t0.83\t0.95\t0.92\n"
    points = row.replace("20 to 50", "20") + row.replace("20 to 50", "50").replace("0.76", "0.86")
    changed = [one for one in rows(xtrem.diff((row, points))) if one[0] == "changed"]
    assert changed == [("changed", LESS, "Table 1a-3", "50", "20", "0.76", "0.86")]


def test_sizes_that_a_group_loses_are_removed(xtrem):
    result = xtrem.diff((GROUP, GROUP.replace("10-40", "10-32")))
    assert {(c.change, c.row_key) for c in result.changes} == {("removed", "36/40")}


def test_a_restricted_row_that_goes_leaves_its_product_with_the_general_one(xtrem):
    result = xtrem.diff((RESTRICTED, ""))
    assert rows(result) == [
        ("changed", LESS, "Table 2a", "32", "40", "1", "0.89"),
        ("changed", LESS, "Table 2a", "32", "50", "1", "0.8"),
    ]
    assert {change.product for change in result.changes} == {"ChemSet 801 Xtrem XC2"}


@pytest.mark.parametrize(
    ("note", "expected"),
    [
        (WATER.replace("1.4", "1.2"), ("changed", LESS, "1.4", "1.2")),
        (WATER.replace("1.4", "1.5"), ("changed", MORE, "1.4", "1.5")),
        ("", ("removed", LESS, "1.4", "")),
    ],
)
def test_a_footnote_factor(xtrem, note, expected):
    (change,) = xtrem.diff((WATER, note)).changes
    assert (change.change, change.direction, change.old, change.new) == expected
    assert (change.subject, change.table) == ("footnote", "Table 2a")


def test_a_footnote_that_moves_to_the_next_table_is_no_change(xtrem):
    other = "Note: Effect of water in hole, multiply  $\\sigma_{st}$  by 0.7."
    assert rows(xtrem.diff((WATER, ""), (other, f"{other}\n\n{WATER}"))) == []


def test_a_limit_that_goes_while_its_values_stay_is_a_regression(xtrem):
    result = xtrem.diff((xtrem.between("Min. Clear Spacing, a (mm)\t80", "Adhesive"), ""))
    assert {(c.change, c.direction, c.quantity) for c in result.changes} == {
        ("removed", LESS, "clear_spacing")
    }


def test_a_lifted_restriction_names_the_product_that_gains_sizes(xtrem):
    (change,) = xtrem.diff((xtrem.between("#Note: 36mm", "Table 2a"), "")).changes
    assert (change.change, change.direction, change.row_key) == ("removed", LESS, "36/40")
    assert change.product == "ChemSet 801 Xtrem XC2"


@pytest.mark.parametrize(("years", "direction"), [("100", LESS), ("25", MORE)])
def test_a_figure_in_a_condition(xtrem, years, direction):
    (change,) = xtrem.diff(("50 years", f"{years} years")).changes
    assert (change.quantity, change.direction) == ("diamond_drilling_life", direction)


@pytest.mark.parametrize(("strength", "direction"), [("25", LESS), ("40", MORE)])
def test_the_same_values_stated_for_other_concrete(xtrem, strength, direction):
    edit = ("post-installed in 32 MPa", f"post-installed in {strength} MPa")
    (change,) = xtrem.diff(edit).changes
    assert (change.quantity, change.old, change.new) == ("stated_fc_mpa", "32", strength)
    assert change.direction == direction


def test_an_unreadable_cell_is_neither_a_change_nor_unchanged(xtrem):
    result = xtrem.diff(("330\t\t471", "330\t\t4#1"))
    assert rows(result) == []
    assert [gap.new_cell.printed for gap in result.gaps] == ["4#1"]
    assert result.unchanged == len(xtrem.original.cells) - 1
