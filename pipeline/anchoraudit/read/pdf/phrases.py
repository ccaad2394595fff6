"""Words joined into phrases: the stretches of a line that belong to one cell or one sentence."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Protocol, TypeVar

from anchoraudit.model.grid import Box
from anchoraudit.read.pdf.edges import Edges
from anchoraudit.read.pdf.page import Word

_NUMBER = re.compile(r"[-−–+±<>≤≥(€$£]{0,2} ?[.,]?\d[\d.,' ]*%?\)?[*#†‡⁰¹²³⁴-⁹⁽⁾ ]*")
_VALUE = re.compile(
    rf"{_NUMBER.pattern}([-–/] ?[\d.,]+)? ?(?:mm²?|[cm]?m|kN|k?Nm|N|MPa|N/mm²|kg|m?l|min|h|s|°C?)?[*#]*"
    r"|[-–—]{1,3}|[nN][./][aA]\.?"
)
_RAISED = str.maketrans("0123456789+-−()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁽⁾")
_RAISED_LETTERS = str.maketrans("abcdefghijklmnoprstuvwxyz", "ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ")
_BULLET = re.compile(r"[•·▪■●○◦‣►➢□\ufffd]")
_CAPTION = re.compile(
    r"(Checkpoint \w+ )?(Table|Tabelle|Tableau|Tabella|Tabla|Tab\.|Figure|Fig\.|Appendix|Annex)"
    r" ?[A-Z]?[-. ]?[\dIVX]",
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

    __slots__ = ("bottom", "numeric", "order", "size", "text", "top", "words", "x0", "x1")

    def __init__(self, words: list[Word], order: int) -> None:
        self.words, self.order = words, order
        main = words[0] if len(words) == 1 else _main_word(words)
        self.x0, self.x1 = words[0].x0, words[-1].x1
        self.top, self.bottom = main.top, main.bottom
        self.size = main.x1 - main.x0 if main.angle else main.bottom - main.top
        self.text = main.text if len(words) == 1 else _text(words, main)
        self.numeric = _VALUE.fullmatch(self.text) is not None

    def __repr__(self) -> str:
        return f"<{self.text}>"

    @property
    def centre(self) -> float:
        return (self.x0 + self.x1) / 2

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2

    @property
    def word_count(self) -> int:
        return self.text.count(" ") + 1

    @property
    def is_caption(self) -> bool:
        return _CAPTION.match(self.text) is not None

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


def text_of(phrases: Sequence[Phrase]) -> str:
    """The text of a cell. A line that ends in a hyphen or slash was broken there, with no space."""
    if len(phrases) == 1:
        return phrases[0].text
    text = ""
    for line in lines(phrases):
        glue = "" if not text or re.search(r"\w[-–]$", text) else " "
        text += glue + " ".join(phrase.text for phrase in line)
    return text


def build_phrases(words: list[Word], edges: Edges) -> list[Phrase]:
    """Join upright words in the order of drawing, then the pieces that were drawn apart."""
    has_spaces = 20 * sum(word.spaced for word in words) > len(words)
    groups: list[list[Word]] = []
    main = None
    for word in words:
        if main and _joins(groups[-1], main, word, has_spaces, edges):
            groups[-1].append(word)
            main = word if word.bottom - word.top > 0.95 * (main.bottom - main.top) else main
        else:
            groups.append([word])
            main = word
    phrases = _mend([Phrase(group, order) for order, group in enumerate(groups)], edges)
    phrases = _join_justified(phrases, edges)
    for order, phrase in enumerate(phrases):
        phrase.order = order
    return phrases


def _joins(group: list[Word], main: Word, word: Word, has_spaces: bool, edges: Edges) -> bool:
    last = group[-1]
    sizes = main.bottom - main.top, word.bottom - word.top
    size = max(sizes)
    gap = (word.x0 - last.x1) / size
    if gap > 4 or word.angle or last.angle:
        return False
    scripted = min(sizes) < 0.9 * size
    shift = abs(word.top + word.bottom - main.top - main.bottom) / 2 / size
    if shift > (0.7 if scripted else 0.5 if gap < 0.15 else 0.25):
        return False
    if gap < -0.35 and not (scripted and word.x0 > last.x0 - 0.2 * size):
        return False
    if len(group) == 1 and _BULLET.fullmatch(last.text) and word.text[0].isalpha():
        return not edges.upright_between(last.x1, word.x0, (word.top + word.bottom) / 2)
    if gap > 1.2:
        return False
    numbers = not scripted and bool(_NUMBER.fullmatch(last.text) and _NUMBER.fullmatch(word.text))
    if numbers and len(group) == 1:
        widest = 0.45 if last.spaced or (not has_spaces and _is_thousands(last, word)) else 0.1
    elif last.spaced:
        widest = 0.5 if numbers else 0.9
    else:
        widest = 0.37 if has_spaces else 0.42 if numbers else 0.65
    if gap > widest:
        return False
    if last.spaced and gap < 0.4 and not numbers:
        return True
    y = (word.top + word.bottom) / 2
    if (
        has_spaces
        and not last.spaced
        and gap > 0.15
        and edges.joint_between(last.x1, word.x0, y, size)
    ):
        return False
    return not edges.upright_between(last.x1 - 0.5, word.x0 + 0.5, y)


def _is_thousands(left: Word, right: Word) -> bool:
    return bool(re.fullmatch(r"-?\d{1,2} \d{3}([.,]\d+)?", f"{left.text} {right.text}"))


def _mend(phrases: list[Phrase], edges: Edges) -> list[Phrase]:
    """Join neighbours that touch but were drawn out of turn, as subscripts and symbols often are."""
    mended = []
    for band in bands(phrases):
        kept: list[Phrase] = []
        for phrase in band:
            for index in range(len(kept) - 1, max(len(kept) - 6, -1), -1):
                if _touches(kept[index], phrase, edges):
                    words = sorted(kept[index].words + phrase.words, key=lambda word: word.x0)
                    kept[index] = Phrase(words, min(kept[index].order, phrase.order))
                    break
            else:
                kept.append(phrase)
        mended += kept
    return sorted(mended, key=lambda phrase: phrase.order)


def _join_justified(phrases: list[Phrase], edges: Edges) -> list[Phrase]:
    """Join the words of a line that was spaced out to the margins of its paragraph."""
    runs: list[list[Phrase]] = []
    for phrase in phrases:
        last = runs[-1][-1] if runs else None
        level = last and abs(phrase.bottom - last.bottom) < 0.5
        if last and level and 0 < phrase.x0 - last.x1 < 4 * last.size:
            runs[-1].append(phrase)
        else:
            runs.append([phrase])
    joined = []
    for index, run in enumerate(runs):
        if len(run) > 1 and _is_justified(run, runs[max(index - 3, 0) : index + 4], edges):
            run = [Phrase([word for phrase in run for word in phrase.words], run[0].order)]
        joined += run
    return joined


def _is_justified(run: list[Phrase], near: list[list[Phrase]], edges: Edges) -> bool:
    first, last = run[0], run[-1]
    words = [word.text for phrase in run for word in phrase.words]
    if 2 * sum(text[0].islower() for text in words) < len(words):
        return False
    return not edges.upright_between(first.x1, last.x0, first.middle) and any(
        len(other) == 1
        and other[0].word_count >= 4
        and abs(other[0].x1 - last.x1) < 1
        and abs(other[0].x0 - first.x0) < 2 * first.size
        and abs(other[0].top - first.top) < 5 * first.size
        for other in near
    )


def _touches(left: Phrase, right: Phrase, edges: Edges) -> bool:
    size = max(left.size, right.size)
    gap = (right.x0 - left.x1) / size
    if right.order == left.order + 1 and gap > 0.1:
        return False
    if gap > 0.36 or left.words[0].angle or right.words[0].angle:
        return False
    small = min(left, right, key=lambda phrase: phrase.size)
    scripted = small.size < 0.9 * size and len(small.text) <= 10
    if abs(left.middle - right.middle) > (0.55 if scripted else 0.15) * size:
        return False
    if gap < -0.2:  # a piece that fills a hole in the other
        return len(right.text) <= 10 and all(
            min(word.x1, right.x1) - max(word.x0, right.x0) < 0.15 * size for word in left.words
        )
    if left.numeric and right.numeric and not scripted:
        return False
    return not edges.upright_between(left.x1 - 0.5, right.x0 + 0.5, right.middle)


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
