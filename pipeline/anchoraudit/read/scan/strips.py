"""Cut runs of type into the strips that the model reads best, and read them."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

import numpy as np

from anchoraudit.read.scan.model import Character, recognise
from anchoraudit.read.scan.picture import Pixels, Rect
from anchoraudit.read.scan.runs import Run, around

_MARGINS = (0.42, 0.25, 0.6)
"""Above and below the capitals, in their height. The first is used for every run."""
_SIDE_MARGIN = 0.5
_LONGEST_PIECE = 16
_SURE_OF_A_WORD = 0.9
_SPACE = 0.4
_LONG_WORD = re.compile(r"[A-Za-z]{11}")

Text = list[Character]


def first_reading(runs: Sequence[Run], darkness: Pixels) -> list[Text]:
    """The model drops letters from a long strip and beside a ™, so a line is read in pieces."""
    cuts = [list(_pieces(run, signs)) for run, signs in _with_trade_marks(runs, darkness)]
    texts = iter(_read([one for cut in cuts for one in cut if isinstance(one, Run)], darkness))
    return [
        [c for one in cut for c in (next(texts) if isinstance(one, Run) else [Character(one, 1.0)])]
        for cut in cuts
    ]


def read_again(runs: Sequence[Run], darkness: Pixels) -> list[tuple[Text, ...]]:
    """Each run at the other sizes."""
    sizes = [recognise([_strip(run, darkness, margin) for run in runs]) for margin in _MARGINS[1:]]
    return list(zip(*sizes, strict=True))


def least_confidence(text: Text) -> float:
    return min((c.confidence for c in text if c.text != " "), default=0.0)


def _spelling(text: Text) -> str:
    return "".join(c.text for c in text if c.text != " ")


def _read(runs: Sequence[Run], darkness: Pixels) -> list[Text]:
    """Words with an uncertain letter are put to the vote. Numbers are judged by the caller."""
    texts = recognise([_strip(run, darkness, _MARGINS[0]) for run in runs])
    unsure = [
        n
        for n, text in enumerate(texts)
        if sum(map(str.isalpha, _spelling(text))) > 3 and least_confidence(text) < _SURE_OF_A_WORD
    ]
    for n, others in zip(unsure, read_again([runs[n] for n in unsure], darkness), strict=True):
        if _spelling(others[0]) == _spelling(others[1]):
            texts[n] = others[0]
    return [_spaced(run, text, darkness) for run, text in zip(runs, texts, strict=True)]


def _spaced(run: Run, text: Text, darkness: Pixels) -> Text:
    """Words that the model ran together are read one by one, if that spells them the same."""
    spelt = "".join(character.text for character in text).strip()
    gaps = [gap for gap in run.gaps if gap.width >= _SPACE * run.height]
    if len(gaps) <= spelt.count(" ") or not _LONG_WORD.search(spelt):
        return text
    edges = [run.box.x0, *(gap.x1 for gap in gaps), run.box.x1]
    words = filter(None, (run.part(start, end) for start, end in pairwise(edges)))
    read = recognise([_strip(word, darkness, _MARGINS[0]) for word in words])
    again = [character for word in read for character in (Character(" ", 1.0), *word)][1:]
    return again if _spelling(again) == _spelling(text) else text


def _with_trade_marks(runs: Sequence[Run], darkness: Pixels) -> list[tuple[Run, list[Rect]]]:
    """Each run, with those of its raised groups that read as "TM" when they are enlarged."""
    found: list[tuple[Run, list[Rect]]] = [(run, []) for run in runs]
    groups = [(group, signs) for run, signs in found for group in _raised_groups(run)]
    texts = recognise([_strip(group, darkness, _MARGINS[0]) for group, _ in groups])
    for (group, signs), text in zip(groups, texts, strict=True):
        if _spelling(text).upper().strip(".") in ("TM", "™", "IM"):
            signs.append(group.box)
    return found


def _raised_groups(run: Run) -> Iterator[Run]:
    def is_raised(glyph: Rect) -> bool:
        return glyph.bottom < run.baseline - 0.3 * run.height

    sizeable = (glyph for glyph in run.letters + run.marks if glyph.height > 0.3 * run.height)
    for raised, group in groupby(sorted(sizeable), key=is_raised):
        glyphs = list(group)
        glyphs = [g for g in glyphs if g.x0 < glyphs[0].x0 + 1.2 * run.height]
        box = around(*glyphs)
        # A character that is left alone after the sign would be misread for want of context.
        strands_one = sum(letter.x0 >= box.x1 for letter in run.letters) == 1
        if raised and box.x0 > run.box.x0 and box.width > 1.5 * box.height and not strands_one:
            yield Run(glyphs, [], box, box.top, box.bottom)


def _pieces(run: Run, trade_marks: list[Rect]) -> Iterator[Run | str]:
    """What is to be read, and the characters that stand between the pieces."""
    start = run.box.x0
    for sign in trade_marks:
        yield from _short_pieces(run.part(start, sign.x0))
        yield "™"
        start = sign.x1
    rest = run.part(start, run.box.x1)
    yield from "." if trade_marks and rest and _is_full_stop(rest) else _short_pieces(rest)


def _is_full_stop(run: Run) -> bool:
    small = max(run.box.width, run.box.height) < 0.3 * run.height
    return small and abs(run.box.bottom - run.baseline) < 0.12 * run.height


def _short_pieces(run: Run | None) -> Iterator[Run | str]:
    if run is None:
        return
    margin = 3 * run.height
    inner = [gap for gap in run.gaps if run.box.x0 + margin < gap.x0 < run.box.x1 - margin]
    widest = max(inner, default=None)
    if (
        run.box.width < _LONGEST_PIECE * run.height
        or not widest
        or widest.width < _SPACE * run.height
    ):
        yield run
    else:
        yield from _short_pieces(run.part(run.box.x0, widest.x1))
        yield " "
        yield from _short_pieces(run.part(widest.x1, run.box.x1))


def _strip(run: Run, darkness: Pixels, margin: float) -> Pixels:
    """The run's own ink at full contrast, with white around it in place of its neighbours."""
    box, pad = run.box, round(margin * run.height)
    top, bottom = min(run.top - pad, box.top - 1), max(run.baseline + pad, box.bottom + 1)
    side = round(_SIDE_MARGIN * run.height) + 2
    strip = np.zeros((bottom - top, box.width + 2 * side), np.float32)
    lifts = _subscript_lifts(run)
    for glyph in run.letters + run.marks:
        x0, y0 = max(glyph.x0 - 2, 0), max(glyph.top - 2, top, 0)
        ink = darkness[y0 : min(glyph.bottom + 2, bottom), x0 : glyph.x1 + 2]
        x, y = x0 - box.x0 + side, max(y0 - top - lifts.get(glyph, 0), 0)
        area = strip[y : y + ink.shape[0], x : x + ink.shape[1]]
        np.maximum(area, ink, out=area)
    return strip / max(float(strip.max()), 0.3)


def _subscript_lifts(run: Run) -> dict[Rect, int]:
    """How far to raise each subscript to the baseline. Left low, a "b" is read as a "p"."""

    def is_low(glyph: Rect) -> bool:
        sunk = glyph.bottom > run.baseline + 0.12 * run.height
        below_descenders = glyph.top > run.top + 0.38 * run.height
        return sunk and below_descenders and glyph.height > 0.5 * run.height

    lifts: dict[Rect, int] = {}
    for low, group in groupby(sorted(run.letters + run.marks), key=is_low):
        glyphs = list(group)
        if low and not all(g.height > 0.93 * run.height for g in glyphs):
            lifts |= dict.fromkeys(glyphs, min(g.bottom for g in glyphs) - run.baseline)
    return lifts
