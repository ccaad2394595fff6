"""A small chart as inline SVG. Colours and strokes are in the style sheet, by class."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from html import escape
from typing import NamedTuple

from markupsafe import Markup

from anchoraudit.model.names import figure

Point = tuple[float, float]
_LEFT, _RIGHT, _TOP, _BOTTOM = 46, 12, 22, 34
_TICKS = 6


class Axis(NamedTuple):
    title: str
    ticks: Sequence[float]

    def share(self, value: float) -> float:
        return (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])


def axis(title: str, values: Iterable[float]) -> Axis:
    """An axis of round steps that holds every value."""
    numbers = list(values)
    low, high = min(numbers), max(numbers)
    rough = (high - low or abs(high) or 1.0) / _TICKS
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * size for size in (1, 2, 5, 10) if power * size >= rough * 0.999)
    first, last = math.floor(low / step), math.ceil(high / step)
    return Axis(title, [n * step for n in range(first, max(last, first + 1) + 1)])


class Chart:
    def __init__(self, title: str, x: Axis, y: Axis, width: int, height: int) -> None:
        self._title, self._x, self._y = title, x, y
        self._width, self._height = width, height
        self._parts: list[str] = []
        self._draw_axes()

    def line(self, points: Iterable[Point], style: str) -> None:
        self._path("M" + " ".join(map(self._at, points)), style)

    def dots(self, points: Iterable[Point], style: str) -> None:
        self._marks(points, "h0", style)

    def crosses(self, points: Iterable[Point]) -> None:
        self._marks(points, "m-3.5-3.5l7 7m0-7l-7 7", "cross")

    def label(self, point: Point, text: str, style: str = "") -> None:
        """Text that ends just above a point."""
        x, y = self._pixels(point)
        self._text(x - 2, y - 4, text, f"end {style}".strip())

    def markup(self) -> Markup:
        size = f"0 0 {self._width} {self._height}"
        opening = (
            f'<svg class="chart" viewBox="{size}" role="img" aria-label="{escape(self._title)}">'
        )
        return Markup(f"{opening}{''.join(self._parts)}</svg>")

    def _draw_axes(self) -> None:
        left, right, bottom = self._x.ticks[0], self._x.ticks[-1], self._y.ticks[0]
        rules = (f"M{self._at((left, y))} {self._at((right, y))}" for y in self._y.ticks)
        self._path("".join(rules), "rule")
        for tick in self._y.ticks:
            self._text(_LEFT - 6, self._pixels((left, tick))[1] + 3.5, figure(tick), "end")
        for tick in self._x.ticks:
            self._text(self._pixels((tick, bottom))[0], self._height - _BOTTOM + 15, figure(tick))
        self._text((_LEFT + self._width - _RIGHT) / 2, self._height - 4, self._x.title)
        middle = (_TOP + self._height - _BOTTOM) // 2
        turned = f'transform="translate(10 {middle}) rotate(-90)"'
        self._parts.append(f"<text {turned}>{escape(self._y.title)}</text>")
        self._text(_LEFT, 12, self._title, "title")

    def _pixels(self, point: Point) -> Point:
        x = _LEFT + self._x.share(point[0]) * (self._width - _LEFT - _RIGHT)
        y = self._height - _BOTTOM - self._y.share(point[1]) * (self._height - _TOP - _BOTTOM)
        return x, y

    def _at(self, point: Point) -> str:
        return ",".join(figure(length, 1) for length in self._pixels(point))

    def _marks(self, points: Iterable[Point], shape: str, style: str) -> None:
        self._path("".join(f"M{at}{shape}" for at in dict.fromkeys(map(self._at, points))), style)

    def _path(self, outline: str, style: str) -> None:
        if outline:
            self._parts.append(f'<path class="{style}" d="{outline}"/>')

    def _text(self, x: float, y: float, text: str, style: str = "") -> None:
        styled = f' class="{style}"' if style else ""
        self._parts.append(f'<text x="{x:.0f}" y="{y:.0f}"{styled}>{escape(text)}</text>')
