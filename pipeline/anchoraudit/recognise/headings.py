"""Which product a page is about."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence

from anchoraudit.model.grid import Block, TextLine
from anchoraudit.model.names import PRODUCT_SEPARATOR, name_words, same_product, slug
from anchoraudit.recognise.captions import PRODUCTS_NAMED, is_title
from anchoraudit.recognise.tokens import pattern, says, tidy

_SUBTITLE = r"chemical injection - (?:non|un|cracked).*|strength limit state design"
_NOT_A_NAME = (
    rf"^\W*(chemical anchoring|note|table|step|check|available|for|use|see|page \d)\b"
    r"|(?<!\S)(if|not|to|the|is|are|of|then)\s"
    rf"|[.:,;]$|=|^\W*\d+\W*$|{_SUBTITLE}"
)
_STAMP = r"\d[/.-]\d+[/.-]\d|\d:\d\d|://|www\.|©|\bpage\s\d|\b(edition|rev(ision)?|issue)\b"
"""A date, an address or the like, as in the margin of a page."""
_DETAILS = r"^installation and performance details ?: (.+?) and reinf"
_LONGEST_NAME = 130


class Headings:
    """Follows the product headings through a document, line by line."""

    def __init__(self, running: frozenset[TextLine], blocks: Sequence[Block]) -> None:
        self.product = ""
        self._named = _named_in_captions(blocks)
        self._running = running
        self._spellings: dict[str, str] = {}
        self._above: list[TextLine] = []

    def see(self, line: TextLine) -> None:
        text = tidy(line.text)
        if name := self._announced(line, text):
            self.product = self.name(name)
        elif details := says(_DETAILS, text):
            if not same_product(self.product, details[1]):
                self.product = self.name(details[1])
        elif slug(text) in self._spellings and len(text) < _LONGEST_NAME:
            self.product = self._spellings[slug(text)]
        elif len(text) < _LONGEST_NAME and name_words(text) in self._named:
            self.product = self.name(text)
        elif pattern("(reinforcing bar )?engineering properties").fullmatch(text):
            self.product = ""
        if not says(_STAMP, text):
            self._above = [*self._above[-5:], line]

    def name(self, text: str) -> str:
        """Products in their first spelling: "A, B or C" becomes "A; B; C"."""
        names = [self._spellings.setdefault(slug(part), part) for part in _parts(text)]
        return PRODUCT_SEPARATOR.join(dict.fromkeys(names))

    def _announced(self, line: TextLine, text: str) -> str:
        """The name before a page's subtitle, on the same line or the one above."""
        match = pattern(f"(.*?) ({_SUBTITLE})").fullmatch(text.strip("* "))
        if not match or (match[1] and not match[2].isupper()):
            return ""
        name = match[1] or self._line_above(line)
        plausible = len(name) < _LONGEST_NAME and not says(_NOT_A_NAME, name)
        return name if plausible else ""

    def _line_above(self, line: TextLine) -> str:
        """The previous line, past any running header and footer if a page break comes between."""
        if not self._above:
            return ""
        above = self._above[-1]
        body = [one for one in self._above if one not in self._running]
        if body and line not in self._running and not _heads(above, line):
            above = body[-1]
        return "" if is_title(above) else tidy(above.text)


def _parts(names: str) -> list[str]:
    parts = re.split(r"[,;]|\s/|\s(?i:or|and)\s", tidy(names))
    return [part.strip(" *\"'") for part in parts if slug(part)]


def _named_in_captions(blocks: Sequence[Block]) -> set[frozenset[str]]:
    """The products that any caption names. A line that holds only one of them is its heading."""
    titles = (tidy(b.text) for b in blocks if isinstance(b, TextLine) and is_title(b))
    found = (says(_DETAILS, text) or says(PRODUCTS_NAMED, text) for text in titles)
    return {
        name_words(part) for match in found if match for part in _parts(match[1]) if " " in part
    }


def _heads(above: TextLine, line: TextLine) -> bool:
    """Whether a line is set as the title over a subtitle: close above, branded or as large."""
    upper, lower = above.place.bbox, line.place.bbox
    if not upper or not lower or above.place.page != line.place.page:
        return False
    size = lower[3] - lower[1]
    gap = lower[1] - upper[3]
    if any(mark in above.text for mark in "™®"):
        return gap < 2.5 * size
    return upper[3] - upper[1] > 0.95 * size and gap < 1.2 * size


def _opening(name: str) -> list[str]:
    return tidy(name).split()[:2]


def subject_of_report(lines: Sequence[TextLine]) -> str:
    """The product of a report on one product: its commonest branded heading, capitals first."""
    texts = [line.text.strip("* ") for line in lines]
    found: Counter[str] = Counter()
    for above, text in zip(["", *texts], texts, strict=False):
        # OCR can lose the slash between two names, which then still open alike.
        paired = above.endswith("/") or ("™" in above and _opening(above) == _opening(text))
        branded = {"™", "®"} & set(text if paired else text[-1:])
        if branded and len(text.split()) <= 8:
            paired = paired and len(above.split()) <= 8
            found[tidy(f"{above.rstrip('/ ')} / {text}" if paired else text)] += 1
    if found:
        return max(found, key=lambda name: (name.isupper(), found[name], "/" in name))
    named = says(
        r"\b(?:for|of) the\s((?:(?!\bthe\b)[^.]){3,90}?)\sinjection system,", tidy(" ".join(texts))
    )
    return named[1] if named else ""
