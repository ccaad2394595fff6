"""Properties of number parsing, from a cell's text to its value."""

import math
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from anchoraudit.recognise import tokens

PLACES = st.integers(0, 3)
FIGURES = st.builds(lambda n, p: Decimal(n).scaleb(-p), st.integers(-99_999, 99_999), PLACES)
MARKS = st.sampled_from(["", "*", "**", " #", "†", "¹", "²⁾", " 1)", " (a)"])
NEAR_NUMBERS = st.text("0123456789.,-+ eE*#/%'²½٣１hminto°C", max_size=12) | st.text(max_size=12)


def parsed(text, unit="", decimal_comma=False):
    return tokens.number(tokens.with_decimal_point(tokens.bare(text), decimal_comma), unit)


@given(FIGURES, MARKS, st.sampled_from("-−–"))
def test_a_figure_keeps_its_value_and_precision_under_any_mark(figure, mark, minus):
    text = f"{figure:f}".replace("-", minus) + mark
    assert parsed(text) == (float(figure), -figure.as_tuple().exponent)


@given(FIGURES)
def test_a_decimal_comma_reads_as_a_point(figure):
    assert parsed(f"{figure:f}".replace(".", ","), decimal_comma=True).value == float(figure)


@given(st.integers(1000, 99_999), st.sampled_from(", '\u00a0\u2009"))
def test_thousands_separators(whole, separator):
    assert parsed(f"{whole:,}".replace(",", separator)).value == whole


@given(FIGURES, st.sampled_from(["mm", "kN", "MPa", "°C"]), st.sampled_from(["mm", "kN", "MPa"]))
def test_only_the_expected_unit_is_dropped(figure, printed, expected):
    found = parsed(f"{figure:f} {printed}", expected)
    assert (found and found.value) == (float(figure) if printed == expected else None)


@given(FIGURES, FIGURES, st.sampled_from(["-", " - ", "–", " to "]))
def test_a_range_is_its_two_ends_and_never_one_number(low, high, between):
    text = tokens.bare(f"{low:f}{between}{high:f}")
    assert [end.value for end in tokens.span(text)] == [float(low), float(high)]
    assert parsed(text) is None


@given(st.integers(0, 200), st.integers(0, 59), st.sampled_from(["h", " h ", " hours ", " hr. "]))
def test_times(hours, minutes, word):
    assert tokens.minutes(f"{hours}{word}{minutes} min").value == 60 * hours + minutes


@given(NEAR_NUMBERS)
def test_any_text_is_a_finite_number_or_none(text):
    tidy = tokens.bare(text)
    found = [parsed(text), tokens.minutes(tidy), *(tokens.span(tidy) or ())]
    assert all(math.isfinite(one.value) for one in found if one)


@pytest.mark.parametrize(
    "text", ["nan", "inf", "1e5", "1_000", "1.2.3", "1½", "1 2", "1²5", "²5", "1①", "9" * 400]
)
def test_near_misses_are_not_numbers(text):
    assert parsed(text) is None
