"""PDF user space to the coordinates of a `Page`, and PDFium's functions without their wrappers."""

from __future__ import annotations

import ctypes
from collections.abc import Callable
from typing import Any

import pypdfium2.raw as raw

from anchoraudit.model.grid import Box

Matrix = tuple[float, float, float, float, float, float]


def bare(name: str, result: type = ctypes.c_int) -> Callable[..., Any]:
    """A PDFium function that checks no argument, which halves the cost of a call."""
    address = ctypes.cast(getattr(raw, name), ctypes.c_void_p).value
    function = type(getattr(raw, name))(address)
    function.restype = result
    function.argtypes = None
    return function  # type: ignore[no-any-return]


def upright(box: Box, quarter_turns: int) -> Matrix:
    """From user space to the top left of the page's box, after turning the page clockwise."""
    left, bottom, right, top = box
    return (
        (1.0, 0.0, 0.0, -1.0, -left, top),
        (0.0, 1.0, 1.0, 0.0, -bottom, -left),
        (-1.0, 0.0, 0.0, 1.0, right, -bottom),
        (0.0, -1.0, -1.0, 0.0, top, right),
    )[quarter_turns % 4]


def then(first: Matrix, second: Matrix) -> Matrix:
    a, b, c, d, e, f = first
    g, h, i, j, k, m = second
    return (
        a * g + b * i, a * h + b * j, c * g + d * i, c * h + d * j,
        e * g + f * i + k, e * h + f * j + m,
    )  # fmt: skip


def moved(box: Box, matrix: Matrix) -> Box:
    """The box around a box's image."""
    a, b, c, d, e, f = matrix
    x0, y0, x1, y1 = box
    if b == 0 == c:
        xs, ys = [a * x0 + e, a * x1 + e], [d * y0 + f, d * y1 + f]
    else:
        xs = [a * x + c * y + e for x in (x0, x1) for y in (y0, y1)]
        ys = [b * x + d * y + f for x in (x0, x1) for y in (y0, y1)]
    return min(xs), min(ys), max(xs), max(ys)
