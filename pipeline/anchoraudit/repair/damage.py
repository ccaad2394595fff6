"""The damage that OCR does to a figure, and whether it accounts for a given token."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from math import log

from anchoraudit.model.grid import GridCell

Confusions = frozenset[tuple[str, str]]
"""Pairs of the digit that was printed and the digit that was read."""

LOOKALIKE_DIGITS: Confusions = frozenset(
    pair
    for one, other in ("71", "38", "56", "68", "08", "09", "10", "41", "27", "35")
    for pair in ((one, other), (other, one))
)
_LETTERS = str.maketrans("OoQDIli!|SsBZz,:·", "00001111155822...")
_SECOND_LOOK = str.maketrans("SsBZz", "88377")
_SPECKS = "'\"‘’“”`_~—-=«»[]{}()/\\;.,:"
_NUMBER = re.compile(r"\d{1,9}(?:\.\d{1,9})?")
_LONGEST_TOKEN = 12


def is_number(text: str) -> bool:
    return bool(_NUMBER.fullmatch(text))


def digits(text: str) -> str:
    return re.sub(r"\D", "", text)


def decimals(text: str) -> int:
    return len(text.partition(".")[2])


def without_specks(token: str) -> str:
    point = "." if re.fullmatch(r"\.\d+", token) else ""
    return point + token.strip(_SPECKS)


def literal(token: str, like: str = "") -> str:
    """The number that a token spells, with no regard to what a formula gives; empty if none.

    Letters become the digits that they look like. `like` is a sound figure of the same sort,
    which shows whether a decimal point was lost.
    """
    text = without_specks(token).translate(_LETTERS)
    if not is_number(text):
        return ""
    places = decimals(like)
    if "." in text or not 0 < places < len(text) or not float(text) or not float(like):
        return text
    pointed = f"{text[:-places]}.{text[-places:]}"
    nearer = abs(log(float(pointed) / float(like))) < abs(log(float(text) / float(like)))
    return pointed if nearer or text.startswith("0") else text


def second_reading(token: str, like: str) -> str:
    """The other number that a token may spell: an S is a 5, or else an 8."""
    return literal(token.translate(_SECOND_LOOK), like)


@lru_cache(maxsize=65536)
def explains(printed: str, token: str, habits: Confusions) -> bool:
    """Whether known damage turns a printed figure into the token.

    The point may be lost. Besides that, either a digit is lost (and further 1s, which are thin),
    or characters are misread: a digit as the engine habitually reads it, and a letter for one
    digit or for two that ran together.
    """
    token = without_specks(token)
    if not 0 < len(token) <= _LONGEST_TOKEN:
        return False
    if "." not in token:
        printed = printed.replace(".", "")
    if re.fullmatch(r"0\d", token) and len(printed) > 2 and not printed.startswith("0"):
        token = f"O{token[1]}"
    if re.fullmatch("".join(_source(character, habits) for character in token), printed):
        return True
    spelt = token.translate(_LETTERS)
    return is_number(spelt.lstrip(".")) and _thinned(printed, spelt, spare=1)


def _source(character: str, habits: Confusions) -> str:
    """The pattern of what may have been printed where a character was read."""
    if character.isdigit():
        return f"[{character}{''.join(true for true, read in habits if read == character)}]"
    return r"\." if character == "." else r"\d\d?"


def _thinned(printed: str, token: str, spare: int) -> bool:
    if not printed:
        return not token
    head, rest = printed[0], printed[1:]
    if token.startswith(head) and _thinned(rest, token[1:], spare):
        return True
    left = spare - (head != "1")
    return head != "." and left >= 0 and _thinned(rest, token, left)


def account(token: str, text: str) -> str:
    """The damage that turned a text into a token, in words."""
    token = token.rstrip("*#")
    spelt = without_specks(token)
    if not token:
        return "the cell was lost"
    found = []
    if " " in token:
        found.append("the figure was split")
    if "." in text and not re.search("[.,:·]", spelt):
        found.append("the decimal point was lost")
    if re.search(r"[^\d. ]", spelt):
        found.append("other characters stand for digits or the point")
    elif len(digits(spelt)) > len(digits(text)):
        found.append("a footnote mark was read as a digit")
    elif len(digits(spelt)) < len(digits(text)):
        found.append("a digit was lost")
    else:
        found += [f"{true} was read as {read}" for true, read in _swaps(spelt, text)]
    return " and ".join(dict.fromkeys(found)) or "a speck was read as a mark"


def _swaps(token: str, text: str) -> list[tuple[str, str]]:
    true, read = digits(text), digits(token)
    if len(true) != len(read) or not is_number(token):
        return []
    return [pair for pair in zip(true, read, strict=True) if pair[0] != pair[1]]


def habits_of(cells: Iterable[GridCell]) -> Confusions:
    """The confusions that recur in a copy. An engine repeats itself; a misprint does not.

    Reading 7 as 1 is so common that twice is enough.
    """
    counts = Counter(
        pair for cell in cells if cell.repair for pair in set(_swaps(cell.text, cell.best_text))
    )
    return frozenset(
        pair for pair in LOOKALIKE_DIGITS if counts[pair] >= (2 if pair == ("7", "1") else 3)
    )
