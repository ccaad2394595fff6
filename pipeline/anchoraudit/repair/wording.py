"""Headings, captions and footnotes, made recognisable."""

from __future__ import annotations

import re

from anchoraudit.model.grid import Block, GridCell, Repair, TextLine
from anchoraudit.recognise.footnotes import RepairedLine
from anchoraudit.recognise.tokens import says
from anchoraudit.repair.damage import account, literal

_TERMS = """
    adhesive anchor available capacity cartridge chemical clear compressive concrete cover curing
    design developed development diameter diamond effect effective factor factors injection
    installation large length limit limits maximum medium minimum multiplication multiply nominal
    note rebar recommended remote service setting single size spacing splitting state steel
    strength stress substrate table temperature temperatures tensile times water yield hole
"""
_SHAPES = str.maketrans("i1|!f0c5", "lllltoes")
_TRADE_MARK = re.compile(r"(?<=[A-Za-z0-9])[\"”'’](?=[\s,]|$)")
_RAISED_TWO = re.compile(r"(?<=[A-Z]{2})[?>]{1,2}(?=[\s,]|$)")
_MULTIPLIER = re.compile(r"(?i:multiply)\D{0,20}? (?:by|[xX]) (\S{1,5}?)\.?(?= |$)")


def _shape(word: str) -> str:
    return word.lower().replace("rn", "m").translate(_SHAPES)


_BY_SHAPE = {_shape(term): term for term in _TERMS.split()}


def respelt(text: str) -> str:
    """The text with the terms of this field restored where look-alike letters spoilt them."""

    def restore(match: re.Match[str]) -> str:
        word = match[0]
        term = _BY_SHAPE.get(_shape(word), word.lower())
        if term == word.lower():
            return word
        capitals = sum(map(str.isupper, word))
        return term.upper() if 2 * capitals > len(word) else term.title() if capitals else term

    return re.sub(r"[\w|!]{4,}", restore, text)


def with_marks(text: str) -> str:
    """A product's name with its ™ and its raised 2, which OCR reads as quotes and as ? or >."""
    return _RAISED_TWO.sub("²", _TRADE_MARK.sub("™", respelt(text)))


def has_raised_two(line: TextLine) -> bool:
    return bool(_RAISED_TWO.search(line.text))


def with_multiplier(text: str) -> Repair | None:
    """The text with its multiplier mended. No multiplier is 10 or more, or starts with 0."""
    match = _MULTIPLIER.search(text)
    if not match:
        return None
    token = match[1]
    figure = literal(token, f"1.{'0' * max(1, len(token) - 1)}")
    if not figure or figure == token:
        return None
    why = f"{account(token, figure)}; a multiplier is near 1"
    return Repair(text[: match.start(1)] + figure + text[match.end(1) :], why)


def _runs_on(line: TextLine, below: Block | None) -> bool:
    """A note with no full stop ends at an empty line, or at the next page's header in capitals."""
    if not isinstance(below, TextLine) or re.match(r"[A-Z]{4,} [A-Z]{4,}", below.text):
        return False
    return (below.place.line or 0) <= (line.place.line or 0) + 1


def mend_line(line: TextLine, below: Block | None) -> TextLine:
    text = with_marks(line.text)
    if text.endswith("™") and says(r"^\W*note", text) and not _runs_on(line, below):
        text += "."
    match, repair = _MULTIPLIER.search(text), with_multiplier(text)
    if match and repair and repair.text:
        return RepairedLine(repair.text, line.place, GridCell(match[1], line.place, repair=repair))
    return TextLine(text, line.place)
