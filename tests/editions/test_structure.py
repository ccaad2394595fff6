"""Products and tables that are renamed, moved, withdrawn or lost."""

import re

import pytest

from anchoraudit.editions import diff
from anchoraudit.errors import AnchorauditError
from anchoraudit.model.source import Succession

ALL = -1


def renamed(result):
    return {match.old: match.new for match in result.products if match.basis}


def settled(result):
    return {found.status for found in result.findings} == {"persisting"}


def chapters(book):
    """The anchorage book's text, a product at a time."""
    _, *parts = re.split(r"(?m)^(?=(?:ChemSet|EPCON)™[^\t\n]*$)", book.text)
    assert len(parts) == 5
    return parts


def test_reordered_and_renumbered_tables_are_no_change(xtrem):
    second = xtrem.between("### Design Case **2**", "### Design Case **3**")
    third = xtrem.between("### Design Case **3**", "### Design Case **4**")
    swapped = third.replace("Table 3", "Table 2") + second.replace("Table 2", "Table 3")
    result = xtrem.diff((second + third, swapped), ("Table 4", "Table 17", ALL))
    assert not result.changes and not result.lost and settled(result)


def test_reordered_products_are_no_change(anchorage):
    text = "\n".join(reversed(chapters(anchorage)))
    result = diff(anchorage.original, anchorage.edition(text))
    assert not result.changes and not result.lost and settled(result)


def test_renamed_products_keep_their_values_conditions_and_findings(xtrem):
    result = xtrem.diff(
        ("502™", "777™", ALL), ("502 X", "777 X", ALL), ("G5", "H9", ALL), ("CEH9", "CEG5")
    )
    assert renamed(result) == {
        "ChemSet Reo502 Xtrem": "ChemSet Reo777 Xtrem",
        "Chemset EPCON G5 Xtrem": "Chemset EPCON H9 Xtrem",
    }
    assert not result.changes and settled(result)


def test_a_change_in_a_renamed_product_is_found(anchorage):
    result = anchorage.diff(("C8 X", "Z3 X", ALL), ("\t20 min", "\t28 min"))
    assert renamed(result) == {"EPCON C8 Xtrem": "EPCON Z3 Xtrem"}
    assert [(c.product, c.old, c.new) for c in result.changes] == [("EPCON Z3 Xtrem", "20", "28")]


def test_products_that_both_remain_are_never_crossed(xtrem):
    """Two products exchange their setting times, which must not pass for an exchange of names."""
    first, second = "# ChemSet™ Reo502™ Xtrem™\n", "# ChemSet™ 801 Xtrem™ XC<sup>2</sup>\n"
    result = xtrem.diff((first, "@@"), (second, first), ("@@", second))
    assert not renamed(result)
    gel = {(c.old, c.new) for c in result.changes if (c.quantity, c.row_key) == ("gel_time", "5")}
    assert gel == {("75", "60"), ("60", "75")}


def test_a_declared_succession_overrides_the_inferred_one(xtrem):
    rename = ("G5", "H9", ALL)
    result = xtrem.diff(rename, successions=[Succession(old="", new="chemset epcon h9 xtrem")])
    assert not renamed(result)
    assert {(c.change, c.product) for c in result.changes if c.subject == "product"} == {
        ("added", "Chemset EPCON H9 Xtrem"),
        ("removed", "Chemset EPCON G5 Xtrem"),
    }
    assert "declare" in result.lost[0].reason and result.failures(fail_on_missing=True)


def test_a_succession_of_an_unknown_product_lists_the_known_ones(xtrem):
    with pytest.raises(AnchorauditError, match=r'"Nonesuch".*ChemSet 801 Xtrem XC2'):
        diff(xtrem.original, xtrem.original, [Succession(old="Nonesuch", new="801 Xtrem")])


def test_a_withdrawn_product_is_reported_and_passes(anchorage):
    text = "\n".join(chapters(anchorage)[:-1])
    result = diff(anchorage.original, anchorage.edition(text))
    assert {(c.change, c.direction, c.product) for c in result.changes} == {
        ("removed", "neutral", "ChemSet 101 PLUS")
    }
    assert {table.loss for table in result.lost} == {"withdrawn"}
    assert not result.failures()


def test_a_missing_table_fails_on_request(xtrem):
    result = xtrem.diff((xtrem.between("### Design Case **3**", "### Design Case **4**"), ""))
    assert [(one.table.label, one.loss) for one in result.lost] == [
        (label, "missing") for label in ("Table 3", "Table 3a", "Table 3b")
    ]
    assert result.failures(fail_on_missing=True) == {"missing table": 3}
    assert not result.failures()


def test_a_table_of_factors_that_goes_takes_its_reductions_with_it(xtrem):
    result = xtrem.diff((xtrem.between("Table 2b", "Note: Effect"), ""))
    lifted = {c.old for c in result.changes if c.direction == "less_conservative"}
    assert lifted == {"0.79", "0.88"}


def test_a_table_that_is_no_longer_recognised_always_fails(xtrem):
    table = xtrem.between("**Table 1a-3", "**Table 1b**")
    result = xtrem.diff((table, "Table 1a-3 Werte\n\nA\tB\tC\n1\t2\t3\n4\t5\t6\n7\t8\t9\n\n"))
    assert [(one.table.label, one.loss) for one in result.lost] == [("Table 1a-3", "unreadable")]
    assert result.failures()["unreadable table"] == 1


def test_a_table_saved_without_its_headings_is_matched(xtrem):
    table = xtrem.between("Rebar size\t10*", "**500**")
    whole = diff(
        xtrem.edition(f"Table 2\n\n{table}".replace("\t471", "\t461"), "part"), xtrem.original
    )
    changed = [(c.table, c.old, c.new) for c in whole.changes if c.change != "added"]
    assert changed == [("Table 2", "461", "471")]
