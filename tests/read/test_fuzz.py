"""Inputs on which fuzzing made a reader crash or hang, and a short seeded run of the same."""

from contextlib import suppress

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from anchoraudit.errors import InputError
from read import saving

TABLE = "Rebar size\t10\t12\nStress area (mm²)\t78.5\t113\n"
PIECES = [
    *'"\t,;|\n\r\f\0$\\*²?', "  ", "<table>", "</table>", "<td rowspan=9 colspan=3>", "<![",
    "&#xD800;", "_{", "|---|\n", "sep=;\n", "1,000", "0.5", "1e99", "Table 1", TABLE,
]  # fmt: skip


@pytest.mark.parametrize("note", ["9" * 400, "1 " * 400, "1, " * 400])
def test_a_long_number_in_a_note_does_not_hang(load, cells, note):
    found = cells(load("a.txt", f"{TABLE}\nNote: {note}"))
    assert [cell.value for cell in found.values()] == [78.5, 113]


def test_half_a_surrogate_pair_in_a_workbook_is_dropped(load):
    content = load("a.xlsx", saving.as_xlsx([["_xD800_Size", "A"], ["10", "1"]]))
    assert content.grids[0].texts()[0] == ["Size", "A"]


def test_tags_that_never_close_are_text(load):
    content = load("a.md", "<table><tr><td>10<td>" + "<a " * 30_000)
    assert content.grids[0].texts()[0][1].count("<a") == 30_000


@settings(max_examples=150, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.lists(st.sampled_from(PIECES), max_size=30).map("".join),
    st.sampled_from(["a.txt", "a.csv"]),
    st.sampled_from(["utf-8", "utf-16", "cp1252"]),
)
def test_any_text_is_read_or_refused(load, cells, text, name, encoding):
    with suppress(InputError):
        content = load(name, text.encode(encoding))
        assert all(len(row) == grid.width for grid in content.grids for row in grid.rows)
        assert all(cell.place.line for cell in cells(content).values())
