"""Characters that serve as lines: dot leaders, and rules typed as dashes."""

from __future__ import annotations

import re
from itertools import groupby

from msgspec.structs import replace

from anchoraudit.read.pdf.page import Page, Rule, Word

_RULE = re.compile(r"[-_=─━═+]{8,}")
_LEADER = re.compile(r"[.·]{6,}|…{2,}")
_DOT_EM = 0.28


def without_typed_lines(page: Page) -> Page:
    """Leaders would join a label to its first number, and a typed rule would pass for a cell."""
    words, rules = [], list(page.rules)
    for is_dots, group in groupby(page.words, key=lambda word: not word.text.strip(".·…")):
        run = list(group)
        if is_dots and _is_leader(run):
            continue
        for word in run:
            if len(word.text) < 4 or word.angle:
                words.append(word)
            elif _RULE.fullmatch(word.text):
                y = word.bottom - (0.1 if word.text[0] == "_" else 0.5) * (word.bottom - word.top)
                rules.append(Rule(word.x0, y, word.x1, y))
            else:
                words += _without_leader(word)
    return replace(page, words=words, rules=rules)


def _is_leader(dots: list[Word]) -> bool:
    """One long word of dots, or many single ones. A column of "..." stands for missing values."""
    spaced_out = len(dots) > 3 and all(len(word.text) == 1 for word in dots)
    close = spaced_out and dots[1].x0 - dots[0].x1 < dots[0].bottom - dots[0].top
    return close or any(_LEADER.fullmatch(word.text) for word in dots)


def _without_leader(word: Word) -> list[Word]:
    match = _LEADER.search(word.text)
    if not match:
        return [word]
    before, after = word.text[: match.start()], word.text[match.end() :]
    dots = len(match[0]) * (3 if match[0][0] == "…" else 1)
    letter = (word.x1 - word.x0) / (len(before) + len(after) + dots * _DOT_EM / 0.52)
    parts = [
        replace(word, text=before, x1=word.x0 + letter * len(before), spaced=False),
        replace(word, text=after, x0=word.x1 - letter * len(after)),
    ]
    return [part for part in parts if part.text]
