"""Read runs of type as words, and say why any of them is in doubt."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

from anchoraudit.model.markup import raised
from anchoraudit.read.scan.digits import DIGIT_LIKE, NUMBER, against_ink
from anchoraudit.read.scan.model import Character
from anchoraudit.read.scan.picture import Pixels
from anchoraudit.read.scan.runs import Run
from anchoraudit.read.scan.strips import first_reading, least_confidence, read_again

UNREAD = "\ufffd"
_SURE = 0.98
_LEAST_FOR_A_DIGIT = 0.8
_LEAST_FOR_WORDS = 0.8
_LOOK_ALIKES = str.maketrans("−º", "-°")
_ACCENT = re.compile("[\u0300-\u0307\u0309-\u0331]")
"""The model makes one of any speck of dust. An umlaut takes two, and is kept."""
_SLIPS = [
    (re.compile(slip), meant)
    for slip, meant in (
        ("°?℃C?", "°C"),
        (r"\.?™[Mm]?|(?<=[^\W_]{3})(?:T[Mm]|(?<=[A-Z])tm)\b", "™"),
        (r"™(?=[\w/(-])|[²³](?=[a-z]{2})", r"\g<0> "),
        (r"(?<=[A-Za-z]{3})/$", " /"),
        (r"(?<=[A-Za-z][a-z])0(?= ?\d\d)", "o"),
        # Specks at either end of a number, after a heading, or between two words.
        (r"^\s*\.(\d+\.\d+)\s*$", r"\1"),
        (r"^\s*([A-Z]?\d[\d.-]*\d)[.:'·]\s*$", r"\1"),
        (r"^\s*([-+]?\d[\d.]*(?:[*#]+|°C))[.,:'·]\s*$", r"\1"),
        (r"(?<=\d)[.·](?=°)", ""),
        (r"^(.{0,40}[A-Z]{3})\.\s*$", r"\1"),
        (r"^(.{0,20}[a-z]{6})\.( .{0,20}|)$", r"\1\2"),
        (r"^(\d+)\. (?=[a-z])", r"\1 "),
        (r"(?<=[a-z\d]{2})(?<!www)[.·](?!com\b)(?=[A-Za-z][a-z])", " "),
        (r"(?<=[A-Za-z]{2})['’`](?=[A-Za-z]{2})|(?<=[a-z]{3}):(?=[a-z]{3})", " "),
        (r"(?<=[a-rt-z]{2})['`·] (?=[a-z])|(?<=[a-z]) ['`·.](?=[a-z]{2})", " "),
        (r"(?<=[a-z]{2})[.·](?=\d\d)|(?<=\d\d),(?=[a-z]{3})|(?<=[a-z]{5})\. (?=[a-z]{2})", " "),
    )
]


class Reading(NamedTuple):
    """The text of a run, or of the part of it from `x0` to `x1`."""

    run: Run
    text: str
    x0: int
    x1: int
    confidence: float
    doubt: str = ""


def read_runs(runs: Sequence[Run], darkness: Pixels) -> list[Reading]:
    """A number or short token that is not beyond doubt is read twice more, at other sizes."""
    readings = [[characters] for characters in first_reading(runs, darkness)]
    unsure = [n for n, run in enumerate(runs) if _needs_rereading(run, darkness, readings[n][0])]
    for n, others in zip(unsure, read_again([runs[n] for n in unsure], darkness), strict=True):
        readings[n] += others
    settled = (_settled(run, darkness, found) for run, found in zip(runs, readings, strict=True))
    return [part for reading in settled if reading for part in _split_numbers(reading)]


def _text(characters: list[Character]) -> str:
    text = "".join(character.text for character in characters).translate(_LOOK_ALIKES)
    text = unicodedata.normalize("NFC", _ACCENT.sub("", unicodedata.normalize("NFD", text)))
    for slip, meant in _SLIPS:
        text = slip.sub(meant, text)
    return " ".join(text.split())


def _needs_rereading(run: Run, darkness: Pixels, characters: list[Character]) -> bool:
    text = _text(characters)
    short = len(text) <= 3 or DIGIT_LIKE.fullmatch(text) is not None
    return short and (
        least_confidence(characters) < _SURE or bool(against_ink(run, darkness, text))
    )


def _settled(run: Run, darkness: Pixels, readings: list[list[Character]]) -> Reading | None:
    """The reading that fits the ink and that most agree on. Unread letters are kept, in doubt."""
    texts = [_text(characters) for characters in readings]
    best = max(
        readings,
        key=lambda found: (
            bool(found) and not against_ink(run, darkness, _text(found)),
            texts.count(_text(found)),
            least_confidence(found),
        ),
    )
    text = "-" if _is_dash(run) else _text(best)
    if (
        not run.letters
        and text != "-"
        and (least_confidence(best) < 0.5 or not text.strip(".,'·:"))
    ):
        return None
    doubt = "" if _is_dash(run) else against_ink(run, darkness, text) or _unsure(best, texts)
    text, marked = _with_raised_digits(run, text)
    if marked and not doubt:
        doubt = "OCR took the last of its characters for a raised mark"
    return Reading(run, text or UNREAD, run.box.x0, run.box.x1, least_confidence(best), doubt)


def _is_dash(run: Run) -> bool:
    flat = run.box.height < 0.35 * run.height and run.box.width > 1.4 * run.box.height
    return not run.letters and len(run.marks) == 1 and flat and run.box.width < 2 * run.height


def _unsure(best: list[Character], texts: list[str]) -> str:
    text = _text(best)
    if not text:
        return "OCR could not read the ink here"
    rivals = sorted({other for other in texts if _digits(other) != _digits(text) and other})
    if rivals:
        return f'OCR also read it as "{rivals[0]}"'
    digits = [character for character in best if character.text.isdigit()]
    if digits and least_confidence(digits) < _LEAST_FOR_A_DIGIT:
        return f"OCR is only {least_confidence(digits):.0%} sure of a digit"
    # The model spreads its belief over the several ways to spell °C.
    mean = fmean([c.confidence for c in best if c.text not in " °º℃C"] or [1.0])
    return f"OCR is only {mean:.0%} sure of the text" if mean < _LEAST_FOR_WORDS else ""


def _digits(text: str) -> str:
    return re.sub(r"[^\d.,]", "", text)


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
    gaps = sorted(reading.run.gaps, reverse=True)[: len(tokens) - 1]
    if len(tokens) < 2 or len(gaps) < len(tokens) - 1 or not all(map(NUMBER.fullmatch, tokens)):
        return [reading]
    if tokens[1].startswith("-") and gaps[-1].width < 0.6 * reading.run.height:
        return [reading._replace(text=reading.text.replace(" -", "-"))]
    if gaps[-1].width < 0.4 * reading.run.height:
        return [reading._replace(doubt=reading.doubt or "OCR read a space inside a number")]
    edges = [reading.x0, *sorted(x for _, start, end in gaps for x in (start, end)), reading.x1]
    return [
        reading._replace(text=token, x0=x0, x1=x1)
        for token, x0, x1 in zip(tokens, edges[::2], edges[1::2], strict=True)
    ]
