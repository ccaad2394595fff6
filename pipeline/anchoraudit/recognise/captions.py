"""What the lines above a table say of it: its number, its products and its stated figures."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import takewhile
from typing import NamedTuple

from anchoraudit.model.cells import Stated
from anchoraudit.model.grid import TextLine
from anchoraudit.recognise.tokens import UNSIGNED, says, tidy

_NUMBERED = (
    r"^\W*(?:checkpoint \w+\W*)?(table|appendix|annex|tabelle|tableau) "
    r"((?:[a-z]\.?)?\d+(?:\.\d+)*(?:[a-z](?![a-z]))?(?:-\d+)?)(?![\d),]|[a-z][),])"
)
_NOT_A_CAPTION = r"^ (presents|shows|gives|lists|and|is|are|in|for the given|then)\b"
_UNNUMBERED = (
    r"^\W*(setting times|description and part|recommended installation|typical engineering"
    r"|installation and performance|concrete splitting factors|for (single|\d+) anchors? fasten"
    r"|table\W*\s(?-i:[A-Z])[a-z]{3}|reduced characteristic ultimate .*\(kn\)"
    r"|(tensile|shear) performance conversion|development length multiplication)"
)
_CASES = r"(large|medium|minimum) clear (?:anchor )?spacing|single bar (remote) from"
_NOTE = r"^\W*(note\b|for\s.*=|for sustained)"
PRODUCTS_NAMED = r"mpa concrete with\s+(.+)"
_LOOSE_LINES = 3


class Caption(NamedTuple):
    label: str
    """Such as "Table 2a"; empty if the table has no number."""
    lines: tuple[TextLine, ...]
    titled: bool

    @property
    def text(self) -> str:
        return " ".join(tidy(line.text) for line in self.lines)


def number_of(line: TextLine) -> str:
    text = tidy(line.text)
    match = says(_NUMBERED, text)
    if not match or says(_NOT_A_CAPTION, text[match.end() :]):
        return ""
    number = match[2].lower() if match[2][0].isdigit() else match[2].upper()
    return f"{match[1].capitalize()} {number}"


def is_title(line: TextLine) -> bool:
    return bool(number_of(line) or says(_UNNUMBERED, tidy(line.text)))


def caption_in(lead: Sequence[TextLine]) -> Caption:
    """The lines from the last title on; with no title, the last few after any note."""
    titles = [index for index, line in enumerate(lead) if is_title(line)]
    if not titles:
        loose = takewhile(
            lambda line: not says(_NOTE, tidy(line.text)), lead[: -_LOOSE_LINES - 1 : -1]
        )
        return Caption("", tuple(loose)[::-1], titled=False)
    start = titles[-1]
    if len(titles) > 1 and says("anchors? fasten", lead[start].text):
        start = titles[-2] if number_of(lead[titles[-2]]) else start
    return Caption(number_of(lead[start]), tuple(lead[start:]), titled=True)


def design_case(lead: Sequence[TextLine]) -> str:
    """The spacing case named by the last heading that names one."""
    for line in reversed(lead):
        if case := says(_CASES, tidy(line.text)):
            return f"{case[1].lower()}-spacing" if case[1] else "remote"
    return ""


def named_products(caption: Caption) -> str:
    """The words after "in ... concrete with", to the end of that paragraph."""
    text = ""
    for above, line in zip((None, *caption.lines), caption.lines, strict=False):
        if above and says(r"concrete with\s+\S", text) and not _runs_on(above, line):
            break
        text += f" {tidy(line.text)}"
    match = says(PRODUCTS_NAMED, text)
    return match[1] if match else ""


def _runs_on(above: TextLine, line: TextLine) -> bool:
    upper, lower = above.place.bbox, line.place.bbox
    if upper and lower and above.place.page == line.place.page:
        return lower[1] - upper[3] < upper[3] - upper[1] and not says("^\\W*note", line.text)
    return bool(says(r"(,|\bor|\band)$", tidy(above.text)))


def stated(*texts: str) -> Stated:
    """The figures that the texts give; the first text to give one has the say."""

    def first(source: str) -> float | None:
        found = (says(source, text) for text in texts)
        values = (next(filter(None, match.groups())) for match in found if match)
        return next((float(value) for value in values if float(value) > 0), None)

    # Windows code pages save φ as "?" or "f".
    symbol = r"(?:[φ?] [a-z]?|\bf [cs]?(?= = (?:0\.|1 /)))"
    phi = rf"{symbol} = (?:1 / {UNSIGNED} = )?({UNSIGNED})(?![\d/])"
    strength = rf"f '? c = ({UNSIGNED}) mpa|in ({UNSIGNED}) mpa concrete|\bc(\d\d)/\d\d\b"
    return Stated(
        fc_mpa=first(strength),
        fsy_mpa=first(rf"\bgr(?:ade)? (\d{{3}})\b|f s?y = ({UNSIGNED})"),
        phi=first(phi),
        gamma=first(rf"{symbol} = 1 / ({UNSIGNED})"),
        fbd_mpa=first(rf"f bd = ({UNSIGNED}) (?:n / mm|mpa)"),
    )
