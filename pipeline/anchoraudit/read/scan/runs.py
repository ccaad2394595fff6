"""Gather the ink of a page into runs of type, each within one line and one column.

A learned text detector overlooks a lone "1" and joins neighbouring cells. Here every mark larger
than a speck belongs to a run, and a run ends at a rule or at a gap wider than a space.
"""

from __future__ import annotations

from dataclasses import dataclass
from statistics import median_low
from typing import NamedTuple

import cv2
import numpy as np

from anchoraudit.read.scan.picture import Pixels, Rect, components

_USUAL_HEIGHT = 16
_WIDEST_SPACE = 0.85
"""In heights of a capital letter, as are the other lengths here."""
_SMALLEST_LETTER = 0.55
_TALLEST_LETTER = 6


class Gap(NamedTuple):
    width: int
    x0: int
    x1: int


@dataclass
class Run:
    """Letters set a run's line; points, dashes and other small marks only join it."""

    letters: list[Rect]
    marks: list[Rect]
    box: Rect
    top: int
    baseline: int

    @property
    def height(self) -> int:
        return self.baseline - self.top

    @property
    def gaps(self) -> list[Gap]:
        """Each stretch with no ink, from left to right."""
        gaps, edge = [], self.box.x0
        for glyph in sorted(self.letters + self.marks):
            if glyph.x0 > edge:
                gaps.append(Gap(glyph.x0 - edge, edge, glyph.x0))
            edge = max(edge, glyph.x1)
        return gaps

    def part(self, x0: int, x1: int) -> Run | None:
        """The glyphs that start from `x0` and before `x1`, on the same line."""
        letters, marks = ([g for g in gs if x0 <= g.x0 < x1] for gs in (self.letters, self.marks))
        glyphs = letters + marks
        return Run(letters, marks, around(*glyphs), self.top, self.baseline) if glyphs else None

    def add(self, glyph: Rect, is_letter: bool) -> None:
        (self.letters if is_letter else self.marks).append(glyph)
        self.box = around(self.box, glyph)
        if is_letter:
            recent = self.letters[-25:]
            self.baseline = _baseline(recent)
            self.top = sorted(letter.top for letter in recent)[len(recent) // 8]


def glyphs_of(darkness: Pixels) -> list[Rect]:
    """The box of every patch of ink that is more than the scanner's noise."""
    smooth = cv2.GaussianBlur(darkness, (0, 0), 0.6)
    inked = smooth[smooth > 0.2]
    black = float(np.percentile(inked, 90)) if inked.size else 1.0
    labels, boxes = components(smooth > max(0.3 * black, 0.15))
    mass = np.bincount(labels.ravel(), weights=darkness.ravel())[1:]
    return [box for box, weight in zip(boxes, mass, strict=True) if weight > 1.2 * black]


def type_height(glyphs: list[Rect]) -> int:
    """The height of the page's commonest digits and capitals."""
    heights = [g.height for g in glyphs if 7 <= g.height <= 80 and g.width < 6 * g.height]
    return int(np.percentile(heights, 65)) if heights else _USUAL_HEIGHT


def gather(glyphs: list[Rect], rules: list[Rect], height: int) -> tuple[list[Run], list[Rect]]:
    """The runs, and the shapes too large to be type."""
    drawings = [glyph for glyph in glyphs if glyph.height > _TALLEST_LETTER * height]
    uprights = [rule for rule in rules if rule.height > rule.width]
    small = set(glyphs) - set(drawings)
    runs, loose = _sweep(small, uprights, height)
    # A speck can bridge two columns, so the runs are gathered again without those.
    specks = {speck for run in runs for speck in _specks(run)}
    runs, loose = _sweep(small - specks, uprights, height)
    return runs + _runs_of_marks(loose, height), drawings


def _sweep(glyphs: set[Rect], uprights: list[Rect], height: int) -> tuple[list[Run], list[Rect]]:
    """From left to right. Returns the runs, and the marks that join none of them."""
    runs: list[Run] = []
    reachable: list[Run] = []
    loose: list[Rect] = []
    for glyph in sorted(glyphs):
        is_letter = glyph.height >= _SMALLEST_LETTER * height
        reachable = [run for run in reachable if glyph.x0 - run.box.x1 <= _reach(run, height)]
        hosts = [
            run
            for run in reachable
            if _in_line(run, glyph, is_letter) and not _ruled_off(run.box, glyph, uprights)
        ]
        if hosts:
            min(hosts, key=lambda run: _offset(run, glyph)).add(glyph, is_letter)
        elif is_letter:
            runs.append(Run([glyph], [], glyph, glyph.top, glyph.bottom))
            reachable.append(runs[-1])
        else:
            loose.append(glyph)
    return runs, _attach_leading_marks(runs, loose, uprights)


def _reach(run: Run, height: int) -> float:
    return _WIDEST_SPACE * max(run.height, height)


def _baseline(letters: list[Rect]) -> int:
    """Where most full-size letters stand; descenders are lower and raised marks higher."""
    tallest = sorted(letter.height for letter in letters)[len(letters) * 3 // 4]
    return median_low(letter.bottom for letter in letters if letter.height > 0.62 * tallest)


def _offset(run: Run, glyph: Rect) -> float:
    return abs(glyph.top + glyph.bottom - run.top - run.baseline) / 2


def _in_line(run: Run, glyph: Rect, is_letter: bool) -> bool:
    if not is_letter:
        return _offset(run, glyph) < 0.85 * run.height
    shared = min(run.baseline, glyph.bottom) - max(run.top, glyph.top)
    return shared > 0.3 * min(run.height, glyph.height)


def _ruled_off(left: Rect, right: Rect, uprights: list[Rect]) -> bool:
    middle = (right.top + right.bottom) / 2
    return right.x0 - left.x1 > 2 and any(
        left.x1 <= (rule.x0 + rule.x1) / 2 <= right.x0 and rule.top < middle < rule.bottom
        for rule in uprights
    )


def _attach_leading_marks(runs: list[Run], marks: list[Rect], uprights: list[Rect]) -> list[Rect]:
    """Such as a minus sign or the asterisks of a note. Returns the marks that join nothing."""
    loose = []
    for mark in reversed(marks):
        hosts = (
            run
            for run in runs
            if -run.box.width < run.box.x0 - mark.x1 < 0.6 * run.height
            and _in_line(run, mark, is_letter=False)
            and not _ruled_off(mark, run.box, uprights)
        )
        if host := next(hosts, None):
            host.add(mark, is_letter=False)
        else:
            loose.append(mark)
    return loose


def _specks(run: Run) -> list[Rect]:
    """Dots that stand where no punctuation does: it follows a character closely."""
    specks, edge = [], None
    for glyph in sorted(run.letters + run.marks):
        is_dot = max(glyph.width, glyph.height) < 0.3 * run.height
        is_dash = glyph.width > 1.5 * glyph.height
        over_letter = any(g.x0 < glyph.x1 and glyph.x0 < g.x1 for g in run.letters)
        close = edge is not None and glyph.x0 - edge < 0.42 * run.height
        outside = glyph.top > run.baseline or glyph.bottom < run.top
        if is_dot and (outside or not (is_dash or over_letter or close)):
            specks.append(glyph)
        else:
            edge = max(edge or 0, glyph.x1)
    return specks


def _runs_of_marks(marks: list[Rect], height: int) -> list[Run]:
    """Dashes, signs, small print and broken digits that stand alone. Lone specks are dropped."""
    clusters: list[list[Rect]] = []
    for mark in sorted(marks):
        near = (
            cluster
            for cluster in reversed(clusters[-200:])
            if mark.x0 - cluster[-1].x1 < 0.4 * height
            and max(mark.top - cluster[-1].bottom, cluster[-1].top - mark.bottom) < 0.3 * height
        )
        if (cluster := next(near, None)) is None:
            clusters.append([mark])
        else:
            cluster.append(mark)
    runs = []
    for cluster in clusters:
        box = around(*cluster)
        dash = any(g.width >= max(0.3 * height, 1.5 * g.height) for g in cluster)
        if dash or any(g.height >= 0.3 * height for g in cluster):
            baseline = (box.top + box.bottom) // 2 + round(0.42 * height)
            runs.append(Run([], cluster, box, baseline - height, baseline))
    return runs


def around(*boxes: Rect) -> Rect:
    x0s, tops, x1s, bottoms = zip(*boxes, strict=True)
    return Rect(min(x0s), min(tops), max(x1s), max(bottoms))
