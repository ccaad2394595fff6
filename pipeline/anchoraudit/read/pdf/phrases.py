"""A phrase: the stretch of a line that belongs to one cell or one sentence."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Protocol, TypeVar

from anchoraudit.model.grid import Box
from anchoraudit.read.pdf.page import Word

NUMBER = re.compile(r"[-−–+±<>≤≥(€$£]{0,2} ?[.,]?\d[\d.,' ]*%?\)?[*#†‡⁰¹²³⁴-⁹⁽⁾ ]*")
_UNIT = r"(?:mm²?|[cm]?m|kN|k?Nm|N|MPa|N/mm²|kg|m?l|min|h|s|°C?)"
_VALUE = re.compile(
    rf"{NUMBER.pattern}({_UNIT}? ?([-–/]|to) ?[-−+]?[\d.,]+)? ?{_UNIT}?[*#]*"
    r"|[-–—]{1,3}|[nN][./][aA]\.?"
)
_RAISED = str.maketrans("0123456789+-−()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁽⁾")
_RAISED_LETTERS = str.maketrans("abcdefghijklmnoprstuvwxyz", "ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ")
_CAPTION = re.compile(
    r"(Checkpoint \w+ )?(Table|Tabelle|Tableau|Tabella|Tabla|Tab\.|Figure|Fig\.|Appendix|Annex)"
    r" ?[A-Z]?[-. ]?[\dIVX](?![\w.-]*\))",
    re.IGNORECASE,
)
_NOTE = re.compile(r"[*#†‡ ]*(Notes?|Sources?)\b ?[:.\d]|[*#†‡]+ ?[A-Za-z]\w* \w+|[⁽¹²³⁴-⁹]+⁾? ?\w")


class Boxed(Protocol):
    x0: float
    top: float
    x1: float
    bottom: float


B = TypeVar("B", bound=Boxed)


class Phrase:
    """`order` is its place in the order of drawing.

    It is `numeric` if it is a number or a range, with or without a unit, or a dash in place of one.
    """

    __slots__ = (
        "bottom",
        "centre",
        "middle",
        "numeric",
        "order",
        "size",
        "text",
        "top",
        "word_count",
        "words",
        "x0",
        "x1",
    )

    def __init__(self, words: list[Word], order: int) -> None:
        self.words, self.order = words, order
        main = words[0] if len(words) == 1 else _main_word(words)
        self.x0, self.x1 = words[0].x0, words[-1].x1
        self.top, self.bottom = main.top, main.bottom
        self.centre, self.middle = (self.x0 + self.x1) / 2, (self.top + self.bottom) / 2
        self.size = main.x1 - main.x0 if main.angle else main.bottom - main.top
        self.text = main.text if len(words) == 1 else _text(words, main)
        self.numeric = _VALUE.fullmatch(self.text) is not None
        self.word_count = self.text.count(" ") + 1

    def __repr__(self) -> str:
        return f"Phrase({self.text!r})"

    @property
    def is_range(self) -> bool:
        return self.numeric and " to " in self.text

    @property
    def is_caption(self) -> bool:
        return not self.numeric and _CAPTION.match(self.text) is not None

    @property
    def is_note(self) -> bool:
        return _NOTE.match(self.text) is not None


def around(items: Iterable[Boxed]) -> Box:
    x0s, tops, x1s, bottoms = zip(*((i.x0, i.top, i.x1, i.bottom) for i in items), strict=True)
    return min(x0s), min(tops), max(x1s), max(bottoms)


def bands(items: Iterable[B]) -> list[list[B]]:
    """Top to bottom, the groups whose heights overlap, each from left to right."""
    found: list[list[B]] = []
    bottom = float("-inf")
    for item in sorted(items, key=lambda item: item.top):
        if item.top > bottom - 1.0:
            found.append([])
        found[-1].append(item)
        bottom = max(bottom, item.bottom)
    return [sorted(band, key=lambda item: item.x0) for band in found]


def lines(phrases: Iterable[Phrase]) -> list[list[Phrase]]:
    """Top to bottom, the groups that share a baseline, each from left to right."""
    found: list[list[Phrase]] = []
    for phrase in sorted(phrases, key=lambda phrase: phrase.top + phrase.bottom):
        first = found[-1][0] if found else None
        if not first or phrase.middle - first.middle > 0.4 * min(phrase.size, first.size):
            found.append([])
        found[-1].append(phrase)
    return [sorted(line, key=lambda phrase: phrase.x0) for line in found]


def ends_label(upper: Phrase, lower: Phrase) -> bool:
    """A label that closes with its unit does not go on with a number, which is another cell."""
    return lower.numeric and upper.text.endswith((")", "]"))


def text_of(phrases: Sequence[Phrase]) -> str:
    """The text of a cell. A line that ends in a hyphen or slash was broken there, with no space."""
    if len(phrases) == 1:
        return phrases[0].text
    text = ""
    for line in lines(phrases):
        glue = "" if not text or re.search(r"\w[-–]$", text) else " "
        text += glue + " ".join(phrase.text for phrase in line)
    return text


def _main_word(words: list[Word]) -> Word:
    """A word in the phrase's own size, on its own baseline."""
    letters = [word for word in words if any(map(str.isalnum, word.text))] or words
    largest = max(word.bottom - word.top for word in letters)
    full = [word for word in letters if word.bottom - word.top > 0.92 * largest]
    return max(full, key=lambda word: len(word.text))


def _text(words: list[Word], main: Word) -> str:
    size = main.bottom - main.top
    baseline = main.bottom - 0.2 * size
    rises = [(baseline - w.bottom + 0.2 * (w.bottom - w.top)) / size for w in words]
    small = words[0].bottom - words[0].top < 0.92 * size
    text = words[0].text.translate(_RAISED) if rises[0] > 0.18 and small else words[0].text
    for (last, word), rise in zip(pairwise(words), rises[1:], strict=True):
        gap = (word.x0 - last.x1) / size
        lowered = rise < -0.015 and word.bottom - word.top < 0.92 * size
        raised = rise > (0.18 if word.bottom - word.top < 0.92 * size else 0.3)
        if (last.spaced or gap > 0.14) and not ((raised or lowered) and gap < 0.45):
            text += " "
        if raised and word.text == "TM":
            text += "™"
        elif raised:
            mark = word.text.translate(_RAISED)
            text += mark.translate(_RAISED_LETTERS) if text[-1].isdigit() else mark
        else:
            text += " " + word.text if lowered and (text[-1] + word.text).isdigit() else word.text
    return text
