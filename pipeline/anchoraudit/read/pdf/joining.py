"""Words joined into phrases."""

from __future__ import annotations

import re
from itertools import pairwise
from statistics import median

from anchoraudit.read.pdf.edges import Edges
from anchoraudit.read.pdf.page import Word
from anchoraudit.read.pdf.phrases import NUMBER, Phrase, bands

_BULLET = re.compile(r"[•·▪■●○◦‣►➢□\ufffd]")


class _Spacing:
    """How the page parts its words, in ems. Any wider gap parts cells."""

    def __init__(self, words: list[Word]) -> None:
        gaps = [
            gap
            for a, b in pairwise(words)
            if b.text[0].islower() and a.bottom == b.bottom
            if 0.15 < (gap := (b.x0 - a.x1) / (b.bottom - b.top)) < 0.7
        ]
        self.space = median(gaps) if gaps else 0.28
        self.marked = 20 * sum(word.spaced for word in words) > len(words)
        """The file has space characters, so a gap without one is suspect."""
        even = len(gaps) > 3 and sum(abs(gap - self.space) < 0.03 for gap in gaps) > 0.7 * len(gaps)
        self.exact = self.marked or even
        self.widest = max(0.37, self.space + 0.07) if self.exact else 0.65


def build_phrases(words: list[Word], edges: Edges) -> list[Phrase]:
    """Join upright words in the order of drawing, then the pieces that were drawn apart."""
    spacing = _Spacing(words)
    groups: list[list[Word]] = []
    main = None
    for word in words:
        if main and _joins(groups[-1], main, word, spacing, edges):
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


def _joins(group: list[Word], main: Word, word: Word, spacing: _Spacing, edges: Edges) -> bool:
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
    y = (word.top + word.bottom) / 2
    if len(group) == 1 and _BULLET.fullmatch(last.text) and word.text[0].isalpha():
        return not edges.upright_between(last.x1, word.x0, y)
    if len(group) == 1 and last.text in ("$", "€", "£") and NUMBER.fullmatch(word.text):
        return not edges.upright_between(last.x1, word.x0, y)
    if gap > 0.9:
        return False
    numbers = not scripted and bool(NUMBER.fullmatch(last.text) and NUMBER.fullmatch(word.text))
    if gap > _widest_gap(group, word, numbers, spacing):
        return False
    is_space = spacing.exact and abs(gap - spacing.space) < 0.02 and word.text[0].islower()
    if (last.spaced or is_space) and gap < 0.4 and not numbers:
        return True
    suspect = spacing.exact and not last.spaced and gap > spacing.space + 0.04
    if suspect and edges.joint_between(last.x1, word.x0, y, size):
        return False
    return not edges.upright_between(last.x1 - 0.5, word.x0 + 0.5, y)


def _widest_gap(group: list[Word], word: Word, numbers: bool, spacing: _Spacing) -> float:
    last = group[-1]
    if numbers and len(group) == 1 and not last.text.endswith(","):
        grouped = not spacing.marked and _is_thousands(last, word)
        return min(spacing.space + 0.08, 0.45) if last.spaced or grouped else 0.1
    if last.spaced:
        return 0.5 if numbers else 0.9
    return min(spacing.widest, 0.42) if numbers else spacing.widest


def _is_thousands(left: Word, right: Word) -> bool:
    return bool(re.fullmatch(r"-?\d{1,2} \d{3}([.,]\d+)?", f"{left.text} {right.text}"))


def _mend(phrases: list[Phrase], edges: Edges) -> list[Phrase]:
    """Join neighbours that touch but were drawn out of turn, as subscripts and symbols are."""
    mended = []
    drawn_with = {id(phrase.words[-1]): phrase.order for phrase in phrases}
    for band in bands(phrases):
        kept: list[Phrase] = []
        for phrase in band:
            for index in range(len(kept) - 1, max(len(kept) - 6, -1), -1):
                in_turn = drawn_with.get(id(kept[index].words[-1])) == phrase.order - 1
                if _touches(kept[index], phrase, in_turn, edges):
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


def _touches(left: Phrase, right: Phrase, in_turn: bool, edges: Edges) -> bool:
    size = max(left.size, right.size)
    gap = (right.x0 - left.x1) / size
    if in_turn and gap > 0.1:
        return False
    if gap > 0.36 or left.words[0].angle or right.words[0].angle:
        return False
    small = min(left, right, key=lambda phrase: phrase.size)
    scripted = small.size < 0.9 * size and len(small.text) <= 10
    reach = 0.15 if not scripted else 0.7 if abs(gap) < 0.1 else 0.55
    if abs(left.middle - right.middle) > reach * size:
        return False
    if gap < -0.2:  # a piece that fills a hole in the other
        return len(right.text) <= 10 and all(
            min(word.x1, right.x1) - max(word.x0, right.x0) < 0.15 * size for word in left.words
        )
    if left.numeric and right.numeric and not scripted:
        return False
    return not edges.upright_between(left.x1 - 0.5, right.x0 + 0.5, right.middle)
