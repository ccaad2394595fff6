"""Running headers and footers: lines that stand in the same place at the edge of many pages."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from itertools import takewhile

from anchoraudit.model.grid import Block, Box, TextLine
from anchoraudit.recognise.captions import is_title
from anchoraudit.recognise.tokens import tidy

_DRIFT = 6.0
"""Points by which a line's place may vary, as it does on scans."""
_NEAR_PAGES = 4


def running_form(line: TextLine) -> str:
    """A line without its page number."""
    return re.sub(
        r"^\d+\b|\b\d+$|(?i:page) \d+|\b\d+ ?(?=/ ?\d+$|of \d+)", "", tidy(line.text).strip("* ")
    )


def running_lines(blocks: Sequence[Block]) -> frozenset[TextLine]:
    """The recurring lines with nothing else between them and the top, the foot or a side."""
    pages: defaultdict[int, list[tuple[Block, Box]]] = defaultdict(list)
    places: defaultdict[str, list[tuple[int, float]]] = defaultdict(list)
    for block in blocks:
        if block.place.page and block.place.bbox:
            pages[block.place.page].append((block, block.place.bbox))
            if isinstance(block, TextLine):
                places[running_form(block)].append((block.place.page, block.place.bbox[1]))

    @cache
    def pages_with(form: str, y: int) -> set[int]:
        return {page for page, top in places[form] if abs(top - y) < _DRIFT}

    def recurs(item: tuple[Block, Box]) -> bool:
        line, box = item
        if not isinstance(line, TextLine) or is_title(line):
            return False
        same = pages_with(running_form(line), round(box[1]))
        near = sum((line.place.page or 0) + n in same for n in range(-_NEAR_PAGES, _NEAR_PAGES + 1))
        return near > 2 or len(same) > max(1, 0.4 * len(pages))

    found: list[tuple[Block, Box]] = []
    for items in pages.values():
        level = [item for item in items if not _is_turned(*item)]
        found += takewhile(recurs, sorted(level, key=lambda item: item[1][1]))
        found += takewhile(recurs, sorted(level, key=lambda item: -item[1][3]))
        found += filter(recurs, (item for item in items if _is_turned(*item)))
    return frozenset(line for line, _ in found if isinstance(line, TextLine))


def _is_turned(block: Block, box: Box) -> bool:
    return isinstance(block, TextLine) and box[3] - box[1] > 3 * (box[2] - box[0])
