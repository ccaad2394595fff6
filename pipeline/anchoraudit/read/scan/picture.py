"""A scan made straight and even: dark ink on no background, whatever the paper and shading."""

from __future__ import annotations

from typing import Any, NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

Pixels = NDArray[Any]
"""At `DPI`. Grey levels are bytes; darkness runs from 0 for the background to 1 for black."""

DPI = 200
_MOST_SKEW_DEGREES = 6.0
_WIDEST_STROKE = 13
_SMALLEST_FILL = (40, 18)


class Rect(NamedTuple):
    """Pixels, without the right and bottom edges."""

    x0: int
    top: int
    x1: int
    bottom: int

    @property
    def width(self) -> int:
        return self.x1 - self.x0

    @property
    def height(self) -> int:
        return self.bottom - self.top

    @property
    def area(self) -> tuple[slice, slice]:
        return slice(self.top, self.bottom), slice(self.x0, self.x1)


def components(mask: Pixels) -> tuple[Pixels, list[Rect]]:
    """The box of each connected region, and a map in which its pixels hold its index plus 1."""
    _, labels, stats, _ = cv2.connectedComponentsWithStats(mask.astype(np.uint8))
    return labels, [Rect(x, y, x + w, y + h) for x, y, w, h, _ in stats[1:].tolist()]


def opened(pixels: Pixels, width: int, height: int) -> Pixels:
    """Without the bright features that a box of this size does not fit into."""
    return cv2.morphologyEx(pixels, cv2.MORPH_OPEN, np.ones((height | 1, width | 1), np.uint8))


def closed(pixels: Pixels, width: int, height: int) -> Pixels:
    """Without the dark features that a box of this size does not fit into."""
    return cv2.morphologyEx(pixels, cv2.MORPH_CLOSE, np.ones((height | 1, width | 1), np.uint8))


def straightened(grey: Pixels) -> Pixels:
    """Turned about its centre to the angle at which ink lines up best in rows and columns."""
    ys, xs = np.nonzero(darkness_of(grey) > 0.3)
    step = 1 + len(xs) // 150_000
    xs, ys = xs[::step], ys[::step]
    if len(xs) < 50:
        return grey

    def sharpness(degrees: float) -> float:
        cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
        return _peakedness(ys * cos - xs * sin) + _peakedness(xs * cos + ys * sin)

    angle = 0.0
    for reach, steps in ((_MOST_SKEW_DEGREES, 49), (0.25, 21), (0.025, 11)):
        angle = float(max(np.linspace(angle - reach, angle + reach, steps), key=sharpness))
    if abs(angle) < 0.02:
        return grey
    height, width = grey.shape
    turn = cv2.getRotationMatrix2D((width / 2, height / 2), angle, 1)
    paper = float(np.median(grey))
    return cv2.warpAffine(grey, turn, (width, height), flags=cv2.INTER_CUBIC, borderValue=paper)


def _peakedness(positions: Pixels) -> float:
    """Finer bins than pixels, then smoothed, so that the pixel grid does not favour no turn."""
    counts = np.bincount(((positions - positions.min()) * 4).astype(np.int64))
    return float(np.square(np.convolve(counts, np.hanning(11))).sum())


def darkness_of(grey: Pixels) -> Pixels:
    background = _background(grey).astype(np.float32)
    darkness: Pixels = np.clip(1 - grey / np.maximum(background, 60), 0, 1)
    darkness[background < 60] = 0
    return darkness


def _background(grey: Pixels) -> Pixels:
    return closed(cv2.blur(grey, (3, 3)), _WIDEST_STROKE, _WIDEST_STROKE)


def ink_and_fills(grey: Pixels) -> tuple[Pixels, list[tuple[Rect, int]]]:
    """The darkness of the ink, light lettering on a dark band included, and each shade's level."""
    darkness = darkness_of(grey)
    paper = float(np.percentile(grey[::4, ::4], 80))
    dark = (cv2.medianBlur(grey, 5) < 0.68 * paper).astype(np.uint8)
    solid = opened(closed(dark, 9, 9), *_SMALLEST_FILL)
    fills = []
    background = cv2.medianBlur(_background(grey), 5)
    labels, boxes = components(solid)
    for index, box in enumerate(boxes, 1):
        inside = labels[box.area] == index
        as_small_as_a_word = box.height < 40 and box.width < 6 * box.height
        if opened(dark[box.area], 5, 5)[inside].mean() < (0.65 if as_small_as_a_word else 0.4):
            continue  # Heavy type, not a band.
        inside = closed(inside.astype(np.uint8), 41, 41) > 0
        low, level, high = np.percentile(grey[box.area][inside], (1, 50, 99))
        background[box.area][inside] = paper
        if inside.mean() > 0.9:
            fills.append((box, int(level)))
        if high - level > level - low:
            core = cv2.erode(np.pad(inside, 1).astype(np.uint8), np.ones((5, 5), np.uint8))
            lightness = np.clip((grey[box.area] - level) / max(paper - level, 60), 0, 1)
            darkness[box.area][inside] = (lightness * core[1:-1, 1:-1])[inside]
    return darkness, fills + _shades(background)


def _shades(background: Pixels) -> list[tuple[Rect, int]]:
    """Rectangles a little darker than the paper near them."""
    small = cv2.resize(background, None, fx=1 / 8, fy=1 / 8, interpolation=cv2.INTER_AREA)
    paper = cv2.resize(closed(small, 61, 61), background.shape[::-1])
    shaded = opened((background < 0.955 * paper).astype(np.uint8), *_SMALLEST_FILL)
    return [
        (box, int(np.median(background[box.area])))
        for box in components(shaded)[1]
        if shaded[box.area].mean() > 0.9
    ]
