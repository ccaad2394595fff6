"""Raw OCR text, in which a table's row is a line of figures with no column positions."""

from __future__ import annotations

import re
from collections.abc import Sequence

from anchoraudit.model.grid import Block, Content, Grid, GridCell, Place, TextLine
from anchoraudit.read.decode import unix_lines
from anchoraudit.read.limits import DEFAULT_LIMITS, Limits
from anchoraudit.read.rows import check_size

_PACKED = re.compile(r"(?<!\S)\d[\d.]{0,7}\*? \d[\d.]{0,7}\*? (?:\| )?\d[\d.]{0,7}\*?(?!\S)")
_POSITIONED = re.compile(r"\d\S{0,3}(?:\t| {2,}|;)\d|^\|.*\d.*\|\s*$|--\s?\|\s?:?--")
_UNIT = r"(?:min(?:utes)?|hours?|h|ml)\b"
_DEGREES = r"[-+]?\d{1,3}°C"
_TOKEN = re.compile(
    r"(?:[^\W\d]\S{0,5} ?)?[<>≤≥] ?[^\W\d]\S{0,5}"  # A note in an empty corner: σst < fsy.
    rf"|{_DEGREES} ?(?:-|to) ?{_DEGREES}|\d{{1,4}} ?{_UNIT}(?: \d\d ?min\b)?|\||[^\s|]+"
)
_FIGURE = re.compile(r"(?!.*[a-z]{3}).{0,2}\d.{0,12}|[OoIlSB.]{3,5}|N/?[AR]|\d{1,4} \w+.*")
_WORD = re.compile(r"[^\W\d]{3}|[()=]|^(?:to|or|of|by|x)$")
_HEADING = re.compile(r"\W*(?:tab[l1I]e|note|figure|checkpoint|step|design case)\b", re.IGNORECASE)
_LONGEST_ROW = 400
_LONGEST_LABEL = 100
_LOOSE_LINES = 4


def is_ocr_text(text: str) -> bool:
    """Whether most rows of figures are parted by single spaces, and not by tabs or columns."""
    lines = text.split("\n")
    packed = sum(len(line) < _LONGEST_ROW and bool(_PACKED.search(line)) for line in lines)
    return packed >= 2 and packed > 2 * sum(bool(_POSITIONED.search(line)) for line in lines)


def read_ocr_text(text: str, limits: Limits = DEFAULT_LIMITS) -> Content:
    """Each run of rows as a grid packed to the left, and every other line as text."""
    blocks: list[Block] = []
    rows: list[list[GridCell]] = []
    waiting: list[TextLine] = []
    for number, printed in enumerate(unix_lines(text).split("\n"), 1):
        line = TextLine(" ".join(printed.split()), Place(line=number))
        cells = [GridCell(text, line.place) for text in _cells(line.text)]
        if not cells:
            waiting += [line] if line.text else []
            continue
        if not (rows and _continues(rows[-1], waiting, cells)):
            blocks += [*_table(rows, limits), *waiting]
            rows, waiting = [], []
        rows += [*([GridCell(label.text, label.place)] for label in waiting), cells]
        waiting = []
    return Content("text", (*blocks, *_table(rows, limits), *waiting), from_ocr=True)


def _cells(line: str) -> list[str]:
    """A row's label or key and then its tokens; nothing if the line is not a row."""
    if len(line) > _LONGEST_ROW or _HEADING.match(line):
        return []
    tokens = _TOKEN.findall(line)
    if _mostly_figures(tokens) and len(list(filter(_is_word, tokens))) < 2:
        first = next(token for token in tokens if any(map(str.isalnum, token)))
        if not _is_word(first) and not any(mark in line for mark in "(="):
            return tokens if len(tokens) > 1 or re.fullmatch(r"\d{5,7}", line) else []
    start = _label_length(tokens)
    # A label may end in a symbol or a figure of its own: "Factor, k1" or "φ = 0.6".
    if 0 < start < len(tokens) and re.search(
        r", [^\W\d]\S*$|= \S+$", " ".join(tokens[start - 1 : start + 1])
    ):
        start += 1
    values = tokens[start:]
    if start and len(values) > 1 and _mostly_figures(values) and sum(map(_is_figure, values)) > 1:
        return [" ".join(tokens[:start]), *values]
    return []


def _label_length(tokens: Sequence[str]) -> int:
    """Up to the last word, except for a short one after a run of figures: that is one of them."""
    length = 0
    for index, token in enumerate(tokens):
        garbled = len(token) < 5 and sum(map(_is_figure, tokens[length:index])) > 2
        if _is_word(token) and not garbled:
            length = index + 1
    return length


def _is_figure(token: str) -> bool:
    return bool(_FIGURE.fullmatch(token)) and not any(mark in token for mark in "(=")


def _is_note(token: str) -> bool:
    return any(mark in token for mark in "<>≤≥")


def _is_word(token: str) -> bool:
    return bool(_WORD.search(token)) and not _is_figure(token) and not _is_note(token)


def _mostly_figures(tokens: Sequence[str]) -> bool:
    texts = [token for token in tokens if any(map(str.isalnum, token)) and not _is_note(token)]
    return bool(texts) and 2 * sum(map(_is_figure, texts)) >= len(texts)


def _continues(above: list[GridCell], between: list[TextLine], row: list[GridCell]) -> bool:
    """Whether the lines between two rows are wrapped labels, a sub-header or specks."""
    if any(_HEADING.match(line.text) or len(line.text) > _LONGEST_LABEL for line in between):
        return False
    if _is_word(row[0].text) and not _is_word(above[0].text):
        return not between
    if _is_word(above[0].text):
        return len(between) <= (_LOOSE_LINES if len(above) > 2 else 0)
    # Keys that go on rising carry a table over a page's footer and the next one's header.
    last, key = above[0].text, row[0].text
    rises = last.isdecimal() and key.isdecimal() and int(last) < int(key) < 2 * int(last)
    starts_body = len(above) > len(row) + 2
    return len(between) <= (_LOOSE_LINES if rises or starts_body else 2)


def _table(rows: list[list[GridCell]], limits: Limits) -> list[Block]:
    if len(rows) < 2:
        return [TextLine(" ".join(cell.text for cell in row), row[0].place) for row in rows]
    width, place = max(map(len, rows)), rows[0][0].place
    check_size(width * len(rows), place.line or 1, limits)
    padded = tuple((*row, *[None] * (width - len(row))) for row in rows)
    return [Grid(padded, place, aligned=False)]
