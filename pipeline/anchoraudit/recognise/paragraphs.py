"""A PDF's lines put back into paragraphs, so that a sentence reads the same however it wraps."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from statistics import median

from msgspec.structs import replace

from anchoraudit.model.grid import Block, Box, TextLine
from anchoraudit.recognise.captions import is_title

_MOST_LINES = 12


def unwrapped(blocks: Sequence[Block], running: frozenset[TextLine]) -> list[Block]:
    """A paragraph stands where its first line did, even if it ends on the next page."""
    body = [b for b in blocks if isinstance(b, TextLine) and b.place.bbox and b not in running]
    if not body:
        return list(blocks)
    setting = _Setting(body)
    joined: list[Block] = []
    last: TextLine | None = None
    start = count = 0
    for block in blocks:
        if not isinstance(block, TextLine) or not block.place.bbox:
            last = None
        elif block not in running:
            wraps = last and count < _MOST_LINES and setting.wraps(last, block)
            last, paragraph = block, joined[start] if wraps else None
            if isinstance(paragraph, TextLine):
                joined[start], count = _with_line(paragraph, block), count + 1
                continue
            start, count = len(joined), 1
        joined.append(block)
    return joined


class _Setting:
    """The document's measure at each left margin, and the space between a paragraph's lines."""

    def __init__(self, lines: list[TextLine]) -> None:
        self.rights: dict[int, float] = {}
        for line in lines:
            x0, _, x1, _ = _box(line)
            self.rights[round(x0)] = max(x1, self.rights.get(round(x0), x1))
        gaps = [
            gap
            for above, line in pairwise(lines)
            if self._is_full(above, line) and line.text[0].islower() and above.text[-1] not in ".:"
            if (gap := _gap(above, line)) is not None and gap < 1
        ]
        self.widest_gap = min(median(gaps), 0.6) + 0.27 if gaps else 0.45

    def wraps(self, above: TextLine, line: TextLine) -> bool:
        """A new sentence is left on its own, as it may be a heading and loses nothing by it."""
        new_sentence = above.text.endswith((".", ":")) and not line.text[0].islower()
        if new_sentence or not self._is_full(above, line) or is_title(line):
            return False
        gap = _gap(above, line)
        return (gap is None or gap < self.widest_gap) and _same_size(above, line)

    def _is_full(self, above: TextLine, line: TextLine) -> bool:
        """Whether the line's first word had no room on the one above."""
        x0, top, x1, bottom = _box(above)
        left, _, right, _ = _box(line)
        word = (right - left) * (len(line.text.partition(" ")[0]) + 2) / len(line.text)
        return x1 - x0 > 15 * (bottom - top) and x1 + 1.2 * word > self.rights[round(x0)]


def _box(line: TextLine) -> Box:
    return line.place.bbox or (0, 0, 0, 0)


def _height(line: TextLine) -> float:
    return max(_box(line)[3] - _box(line)[1], 0.1)


def _same_size(above: TextLine, line: TextLine) -> bool:
    return abs(_height(above) - _height(line)) < 0.08 * _height(above)


def _gap(above: TextLine, line: TextLine) -> float | None:
    """The white space between two lines in ems; none where a page or a column ends."""
    if above.place.page != line.place.page or _box(line)[0] > _box(above)[2]:
        return None
    return abs(_box(line)[1] - _box(above)[3]) / _height(above)


def _with_line(paragraph: TextLine, line: TextLine) -> TextLine:
    place = paragraph.place
    if _gap(paragraph, line) is not None:
        (a, top, b, _), (c, _, d, bottom) = _box(paragraph), _box(line)
        place = replace(place, bbox=(min(a, c), top, max(b, d), bottom))
    broken = paragraph.text[-1] == "-" and paragraph.text[-2:-1].isalnum()
    return TextLine(paragraph.text + " " * (not broken) + line.text, place)
