"""Running heads and feet, which are set aside so that they join no table."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator
from itertools import chain, pairwise
from typing import NamedTuple

from anchoraudit.read.pdf.edges import Edges
from anchoraudit.read.pdf.page import Page
from anchoraudit.read.pdf.phrases import Phrase, around, bands
from anchoraudit.read.pdf.plausible import is_furniture, is_numbered

_NEIGHBOURS = 2
_DEEPEST_MARGIN = 0.09


class _Outer(NamedTuple):
    """The first or last line of a page, without its figures."""

    letters: str
    y: float


def with_repeats(pages: Iterable[Page]) -> Iterator[Page]:
    """The pages, each told whether its first and last lines recur on a page close by."""
    window: deque[tuple[Page, list[_Outer]] | None] = deque(
        [None] * _NEIGHBOURS, maxlen=2 * _NEIGHBOURS + 1
    )
    for item in chain(((page, _outer_lines(page)) for page in pages), [None] * _NEIGHBOURS):
        window.append(item)
        if len(window) == window.maxlen and (middle := window[_NEIGHBOURS]):
            page, own = middle
            others = [other[1] for other in window if other and other is not middle and other[1]]
            page.repeats = [
                any(o[side].letters == letters and abs(o[side].y - y) < 5 for o in others)
                for side, (letters, y) in enumerate(own)
            ]
            yield page


def _outer_lines(page: Page) -> list[_Outer]:
    tops = [word.top for word in page.words if not word.angle]
    found = []
    for y in (min(tops), max(tops)) if tops else ():
        line = "".join(word.text for word in page.words if abs(word.top - y) < 3)
        found.append(_Outer("".join(sorted(filter(str.isalpha, line))), y))
    return found


def head_and_foot(
    phrases: list[Phrase], page: Page, edges: Edges
) -> tuple[list[Phrase], list[Phrase]]:
    rows = bands(phrase for phrase in phrases if not phrase.words[0].angle)
    repeats = page.repeats or [False, False]
    foot = rows.pop() if _is_running(rows[::-1], page, edges, repeats[1]) else []
    return rows[0] if _is_running(rows, page, edges, repeats[0]) else [], foot


def _is_running(rows: list[list[Phrase]], page: Page, edges: Edges, repeats: bool) -> bool:
    """Whether the first of the rows is set apart in the margin."""
    if not rows or sum(phrase.numeric for phrase in rows[0]) > 1:
        return False
    boxes = [around(row) for row in rows[:3]]
    x0, top, x1, bottom = boxes[0]
    outermost = min(bottom, page.height - top) < _DEEPEST_MARGIN * page.height
    if not (is_furniture(rows[0], page) or (repeats and outermost and len(rows[0]) <= 3)):
        return False
    if repeats and is_numbered(rows[0]):
        return True
    is_words = len(rows[0]) > 1 and not any(phrase.numeric for phrase in rows[0])
    if is_words and edges.upright_between(x0, x1, (top + bottom) / 2):
        return False
    gaps = [max(b[1] - a[3], a[1] - b[3]) for a, b in pairwise(boxes)]
    spread = repeats and all(b.x0 - a.x1 > 0.2 * page.width for a, b in pairwise(rows[0]))
    usual = 0 if spread and len(rows[0]) > 1 else min(gaps[1:], default=0)
    return not gaps or gaps[0] > max(rows[0][0].size, 1.3 * usual)
