"""What a column should hold, and how well a token fits it."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from msgspec.structs import replace

from anchoraudit.model.grid import GridCell, Repair
from anchoraudit.recognise.tokens import is_blank, tidy
from anchoraudit.repair.damage import (
    Confusions,
    account,
    decimals,
    digits,
    explains,
    is_number,
    literal,
    second_reading,
)

# What each account of a token costs. The cheapest account of a whole row is taken.
ROUNDED = 0.3
SPELT = 0.5
DAMAGED = 1.0
LOST = 2.8
MISPRINTED = 3.0
UNREADABLE = 3.5


class Slot(NamedTuple):
    like: str = ""
    """A sound figure of about the right size, with the right decimals."""
    expected: tuple[str, ...] = ()
    """What the rest of the table allows here; nothing if it does not say."""
    evidence: str = ""
    empty_cost: float = LOST
    """That of leaving it empty after the row's last token."""
    gap_cost: float = LOST
    """That of leaving it empty before a token."""
    filled_cost: float = 0.0
    marked: bool = False
    """It may bear a footnote mark, which OCR reads as % or as a digit."""
    suspect: bool = False
    """Even with nothing expected, a figure shorter than `like` cannot be right."""


class Fit(NamedTuple):
    cost: float
    repair: Repair | None = None


def figure_of(cell: GridCell) -> str:
    """A cell's best text without its footnote mark; empty if it is unreadable."""
    return "" if cell.repair and cell.repair.text is None else unmarked(cell.best_text)


def value_of(cell: GridCell | None) -> float | None:
    return float(text) if cell and is_number(text := figure_of(cell)) else None


def unmarked(token: str) -> str:
    return re.sub(r"(?<=.)[*#†‡⁽⁾⁰¹²³⁴⁵⁶⁷⁸⁹]+$", "", token).strip()


def unreadable(cell: GridCell, why: str) -> GridCell:
    return replace(cell, repair=Repair(None, why))


def mended(cell: GridCell, slot: Slot, habits: Confusions) -> GridCell:
    repair = fit(cell.text, slot, habits).repair
    return replace(cell, repair=repair) if repair else cell


@lru_cache(maxsize=65536)
def fit(printed: str, slot: Slot, habits: Confusions) -> Fit:
    """A whole, well-formed number stays as it is unless a habit of the engine explains it."""
    token = unmarked(printed)
    if token in slot.expected or (is_blank(tidy(token)) and not slot.expected):
        return Fit(0.0)
    spelt = _spelt(token, slot)
    as_spelt = None if spelt == token else Repair(spelt, account(token, spelt))
    if spelt and any(float(spelt) == float(text) for text in slot.expected):
        return Fit(SPELT, as_spelt)
    width = len(digits(slot.expected[0] if slot.expected else slot.like))
    whole = bool(spelt) and len(digits(spelt)) >= width
    # Letters that spell a whole number are read as that number, whatever was expected.
    found = [text for text in slot.expected if explains(text, spelt if whole else token, habits)]
    if whole and _misfit(spelt, slot) == ROUNDED:  # One unit off may be the publisher's rounding.
        found = []
    if slot.marked and not spelt:
        found = found or [text for text in slot.expected if explains(text, token[:-1], habits)]
    if len(found) == 1:
        cost = DAMAGED + (0 if digits(token) else SPELT)
        return Fit(cost, Repair(found[0], f"{account(token, found[0])}; {slot.evidence}"))
    overlong = as_spelt and slot.expected and len(digits(spelt)) > width
    if spelt and not found and not overlong and (whole or _is_plausible(spelt, slot)):
        return Fit(_misfit(spelt, slot) + (SPELT if as_spelt else 0), as_spelt)
    if is_blank(tidy(token)):
        return Fit(MISPRINTED)
    if found:
        return Fit(DAMAGED, Repair(None, f"it may be {found[0]} or {found[1]}"))
    return Fit(UNREADABLE, Repair(None, "no known damage from OCR gives it"))


def _spelt(token: str, slot: Slot) -> str:
    """The number that a token spells. With no digit in it, that must be an expected one."""
    stem = token[:-1]
    if slot.marked and stem in slot.expected and token[-1] != "0" and len(stem) > 1:
        return stem
    first, second = literal(token, slot.like), second_reading(token, slot.like)
    if first not in slot.expected and second in slot.expected:
        return second
    return first if digits(token) or first in slot.expected else ""


def _is_plausible(number: str, slot: Slot) -> bool:
    """Whether a number with fewer digits than usual may still be what was printed."""
    if "." in number or not (slot.expected or slot.suspect):
        return True
    return 0.6 < float(number) / max(float(slot.like), 1e-9) < 1.7


def _misfit(number: str, slot: Slot) -> float:
    if not slot.expected:
        return UNREADABLE + DAMAGED if slot.like and len(number) > len(slot.like) + 1 else 0.0
    step = 10.0 ** -decimals(slot.expected[0])
    near = any(abs(float(number) - float(text)) < 1.5 * step for text in slot.expected)
    return ROUNDED if near else MISPRINTED
