"""The PLUS edition, read by OCR, against the Xtrem edition."""

import pytest

from anchoraudit.auditing import audit
from anchoraudit.comparing import compare
from anchoraudit.editions import diff, editions_of

NAMES = ("ramset-rebar-plus-ocr", "ramset-rebar-xtrem")


@pytest.fixture(scope="module", params=["raw folders", "full texts"])
def result(request, raw):
    if request.param == "raw folders":
        return compare(*(raw / name for name in NAMES))[0]
    texts = request.getfixturevalue("shared") / "documents"
    return compare(*(texts / f"{name}.txt" for name in NAMES))[0]


def test_just_two_cells_of_tables_2_to_4_differ(result):
    found = [
        (c.change, c.table, c.row_key, c.column_key, c.old, c.new)
        for c in result.changes
        if c.table in ("Table 2", "Table 3", "Table 4") and c.subject != "condition"
    ]
    assert found == [
        ("changed", "Table 2", "875", "36", "377", "360"),
        ("changed", "Table 2", "875", "40", "325", "310"),
    ]


def test_the_strength_factors_differ_for_the_large_bars(result):
    found = {
        (c.row_key, c.column_key): (c.old, c.new, c.direction)
        for c in result.changes
        if (c.table, c.change) == ("Table 3a", "changed")
    }
    assert found == {
        ("28-32", "40"): ("1", "0.89", "less_conservative"),
        ("28-32", "50"): ("1", "0.8", "less_conservative"),
        ("36-40", "20"): ("1", "1.26", "more_conservative"),
        ("36-40", "25"): ("1", "1.13", "more_conservative"),
        ("36-40", "40"): ("1", "0.89", "less_conservative"),
        ("36-40", "50"): ("1", "0.8", "less_conservative"),
    }


def test_design_case_1_is_another_table(result):
    events = {(c.table, c.change) for c in result.changes if c.table.startswith("Table 1")}
    assert {("Table 1", "removed"), ("Table 1a", "added")} <= events
    assert all(change != "changed" for _, change in events)


def test_the_products_succeed_each_other(result):
    assert {match.old: match.new for match in result.products} == {
        "ChemSet Reo 502 PLUS": "ChemSet Reo502 Xtrem",
        "ChemSet 801 Xtrem XC2": "ChemSet 801 Xtrem XC2",
        "EPCON C8 Xtrem": "Chemset EPCON G5 Xtrem",
    }


def test_the_product_that_did_not_change_shows_no_change(result):
    own = [c for c in result.changes if c.product == "ChemSet 801 Xtrem XC2"]
    assert [c for c in own if c.table != "Part numbers"] == []


def test_findings_outlast_the_new_product_names(result):
    covers = [f.status for f in result.findings if f.finding.check == "aefac.minimum_cover"]
    assert covers and set(covers) == {"persisting"}


def test_no_publication_differs_from_itself(shipped):
    for edition in editions_of(shipped).values():
        same = diff(edition, edition)
        assert not same.changes and not same.lost and not same.failures()
        assert same.unchanged + len(same.gaps) == len(edition.cells)


def test_being_audited_with_other_publications_is_no_regression(shipped, raw):
    among_others = editions_of(shipped)[NAMES[0]]
    (alone,) = editions_of(audit(raw / NAMES[0])).values()
    for same in (diff(among_others, alone), diff(alone, among_others)):
        assert {found.status for found in same.findings} <= {"persisting", "not_comparable"}
