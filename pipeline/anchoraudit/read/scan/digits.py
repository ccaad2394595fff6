"""Hold a number that OCR read against the ink that it was read from."""

from __future__ import annotations

import re
from itertools import groupby, pairwise

from anchoraudit.read.scan.picture import Pixels, Rect
from anchoraudit.read.scan.runs import Run

NUMBER = re.compile(r"[-+]?\d+(?:[.,]\d+)*[*#]*")
DIGIT_LIKE = re.compile(r"[-+]?[\d.,:'·OoIl|SB ]+[*#]*")


def against_ink(run: Run, darkness: Pixels, text: str) -> str:
    """Why a number does not fit its ink: the model can drop a digit or a point and be sure."""
    if not any(map(str.isdigit, text)) or not DIGIT_LIKE.fullmatch(text):
        return ""
    if re.fullmatch(r"\d\.", text):  # An item of a list.
        return ""
    if not all(NUMBER.fullmatch(token) for token in text.split()):
        return "OCR read a number with a stray character in it"
    standing = _standing(run)
    if not standing:
        return "the ink is too small or broken for OCR to be sure of"
    digits = sum(map(str.isdigit, text))
    room = [(glyph.width - 2) / run.height for glyph in standing]
    fewest, most = len(standing), sum(max(round(width / 0.55), 1) for width in room)
    if not fewest <= digits <= most + 1 or (digits > most and max(room) < 0.8):
        return "the digits that OCR read do not match the shapes in the ink"
    if _points(run, standing) > len(re.findall("[.,]", text)):
        return "the ink has a point that OCR did not read"
    if re.search(r"\d[.,]\d", text) and _widest_opening(run, standing, darkness) < 0.3:
        return "the ink has no room for the point that OCR read"
    if " " not in text and any(gap.width > 0.7 * run.height for gap in run.gaps):
        return "the ink has a gap that may part two numbers"
    return ""


def _standing(run: Run) -> list[Rect]:
    """The full-height shapes on the baseline: digits, or digits that touch."""
    return [
        glyph
        for glyph in run.letters
        if glyph.height > 0.75 * run.height and abs(glyph.bottom - run.baseline) < 0.3 * run.height
    ]


def _points(run: Run, standing: list[Rect]) -> int:
    """Dots on the baseline between two digits."""
    return sum(
        any(
            left.x1 - 1 <= mark.x0 and mark.x1 <= right.x0 + 1 for left, right in pairwise(standing)
        )
        for mark in run.marks
        if abs(mark.bottom - run.baseline) <= 0.15 * run.height
    )


def _widest_opening(run: Run, standing: list[Rect], darkness: Pixels) -> float:
    """Between digits, above where a point stands, in heights. A speck parts no digits."""
    x0, x1 = min(glyph.x0 for glyph in standing), max(glyph.x1 for glyph in standing)
    upper = darkness[run.top : run.baseline - round(0.35 * run.height), x0:x1].max(axis=0)
    clear = (upper < 0.5 * upper.max())[2:-2]
    widths = (len(list(group)) for is_clear, group in groupby(clear) if is_clear)
    return max(widths, default=0) / run.height
