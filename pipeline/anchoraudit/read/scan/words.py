"""Read runs of type as words, and hold each number against the ink that it was read from."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from anchoraudit.read.markup import raised
from anchoraudit.read.scan.model import Character, recognise
from anchoraudit.read.scan.picture import Pixels, Rect
from anchoraudit.read.scan.runs import Run

UNREAD = "\ufffd"
_SURE = 0.98
_LEAST_FOR_A_DIGIT = 0.8
_LEAST_FOR_WORDS = 0.8
_MARGINS = (0.42, 0.25, 0.6)
"""Above and below the capitals, in their height. The first is used for every run."""
_SIDE_MARGIN = 0.5
_NUMBER = re.compile(r"[-+]?\d[\d.,]*[*#]*")
_DIGIT_LIKE = re.compile(r"[-+]?[\d.,:'·OoIl|SB ]+[*#]*")


class Reading(NamedTuple):
    """The text of a run, or of the part of it from `x0` to `x1`."""

    run: Run
    text: str
    x0: int
    x1: int
    confidence: float
    doubt: str = ""


def first_reading(runs: Sequence[Run], darkness: Pixels) -> list[list[Character]]:
    return recognise([_strip(run, darkness, _MARGINS[0]) for run in runs])


def read_runs(runs: Sequence[Run], darkness: Pixels) -> list[Reading]:
    """A number or short token that is not beyond doubt is read twice more, at other sizes."""
    readings = [[characters] for characters in first_reading(runs, darkness)]
    unsure = [n for n, run in enumerate(runs) if _needs_rereading(run, readings[n][0])]
    for margin in _MARGINS[1:]:
        again = recognise([_strip(runs[n], darkness, margin) for n in unsure])
        for n, characters in zip(unsure, again, strict=True):
            readings[n].append(characters)
    settled = (_settled(run, found) for run, found in zip(runs, readings, strict=True))
    return [part for reading in settled if reading for part in _split_numbers(reading)]


def _strip(run: Run, darkness: Pixels, margin: float) -> Pixels:
    """The run's own ink at full contrast, with white around it in place of its neighbours."""
    box, pad = run.box, round(margin * run.height)
    top, bottom = min(run.top - pad, box.top - 1), max(run.baseline + pad, box.bottom + 1)
    side = round(_SIDE_MARGIN * run.height) + 2
    strip = np.zeros((bottom - top, box.width + 2 * side), np.float32)
    for glyph in run.letters + run.marks:
        x0, y0 = max(glyph.x0 - 2, 0), max(glyph.top - 2, top, 0)
        ink = darkness[y0 : min(glyph.bottom + 2, bottom), x0 : glyph.x1 + 2]
        x, y = x0 - box.x0 + side, y0 - top
        strip[y : y + ink.shape[0], x : x + ink.shape[1]] = ink
    return strip / max(float(strip.max()), 0.3)


def _text(characters: list[Character]) -> str:
    text = "".join(character.text for character in characters).replace("−", "-")
    return " ".join(re.sub("°?℃C?", "°C", text).split())


def _least(characters: list[Character]) -> float:
    return min((c.confidence for c in characters if c.text != " "), default=0.0)


def _needs_rereading(run: Run, characters: list[Character]) -> bool:
    text = _text(characters)
    short = len(text) <= 3 or _DIGIT_LIKE.fullmatch(text) is not None
    return short and (_least(characters) < _SURE or bool(_against_ink(run, text)))


def _settled(run: Run, readings: list[list[Character]]) -> Reading | None:
    """The reading that fits the ink and that most agree on. Unread letters are kept, in doubt."""
    texts = [_text(characters) for characters in readings]
    best = max(
        readings,
        key=lambda found: (
            bool(found) and not _against_ink(run, _text(found)),
            texts.count(_text(found)),
            _least(found),
        ),
    )
    text = "-" if _is_dash(run) else _text(best)
    if not run.letters and text != "-" and (_least(best) < 0.5 or not text.strip(".,'·:")):
        return None
    doubt = "" if _is_dash(run) else _against_ink(run, text) or _unsure(best, texts)
    text, marked = _with_raised_digits(run, text)
    if marked and not doubt:
        doubt = "OCR took the last of its characters for a raised mark"
    return Reading(run, text or UNREAD, run.box.x0, run.box.x1, _least(best), doubt)


def _is_dash(run: Run) -> bool:
    flat = run.box.height < 0.35 * run.height and run.box.width > 1.4 * run.box.height
    return not run.letters and flat and run.box.width < 2 * run.height


def _unsure(best: list[Character], texts: list[str]) -> str:
    text = _text(best)
    if not text:
        return "OCR could not read the ink here"
    rivals = sorted({other for other in texts if _digits(other) != _digits(text) and other})
    if rivals:
        return f'OCR also read it as "{rivals[0]}"'
    digits = [character for character in best if character.text.isdigit()]
    if digits and _least(digits) < _LEAST_FOR_A_DIGIT:
        return f"OCR is only {_least(digits):.0%} sure of a digit"
    mean = sum(character.confidence for character in best) / len(best)
    return f"OCR is only {mean:.0%} sure of the text" if mean < _LEAST_FOR_WORDS else ""


def _digits(text: str) -> str:
    return re.sub(r"[^\d.,]", "", text)


def _against_ink(run: Run, text: str) -> str:
    """Why a number does not fit its ink: the model can drop a digit or a point and be sure."""
    if not any(map(str.isdigit, text)) or not _DIGIT_LIKE.fullmatch(text):
        return ""
    if not all(_NUMBER.fullmatch(token) for token in text.split()):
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
    if " " not in text and any(gap > 0.7 * run.height for gap, _, _ in _gaps(run)):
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


def _gaps(run: Run) -> list[tuple[int, int, int]]:
    """The width, start and end of each stretch with no ink."""
    gaps, edge = [], run.box.x0
    for glyph in sorted(run.letters + run.marks):
        if glyph.x0 > edge:
            gaps.append((glyph.x0 - edge, edge, glyph.x0))
        edge = max(edge, glyph.x1)
    return gaps


def _with_raised_digits(run: Run, text: str) -> tuple[str, bool]:
    """A raised footnote mark must not join the number before it."""
    if not (match := re.fullmatch(r"([-+]?[\d.,]*\d) ?(\d\)?)", text)) or not run.letters:
        return text, False
    last = max(run.letters + run.marks, key=lambda glyph: glyph.x1)
    lifted = last.bottom < max(glyph.bottom for glyph in run.letters[:1]) - 0.25 * run.height
    if lifted and last.height > 0.4 * run.height:
        return match[1] + raised(match[2]), True
    return text, False


def _split_numbers(reading: Reading) -> list[Reading]:
    """Numbers with only a space between them may stand in neighbouring columns."""
    tokens = reading.text.split()
    gaps = sorted(_gaps(reading.run), reverse=True)[: len(tokens) - 1]
    if len(tokens) < 2 or len(gaps) < len(tokens) - 1 or not all(map(_NUMBER.fullmatch, tokens)):
        return [reading]
    if gaps[-1][0] < 0.4 * reading.run.height:
        return [reading._replace(doubt=reading.doubt or "OCR read a space inside a number")]
    edges = [reading.x0, *sorted(x for _, start, end in gaps for x in (start, end)), reading.x1]
    return [
        reading._replace(text=token, x0=x0, x1=x1)
        for token, x0, x1 in zip(tokens, edges[::2], edges[1::2], strict=True)
    ]
