"""Strips of PDF pages as small pictures. Each page is drawn once, however many findings it has."""

from __future__ import annotations

import base64
import io
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from anchoraudit.errors import InputError
from anchoraudit.model.grid import Box

if TYPE_CHECKING:
    from PIL.Image import Image

MOST_PAGES = 60
MOST_BYTES = 2_000_000
_SCALE = 2.0
_MOST_PIXELS_A_SIDE = 2000
_GREYS = 16
_TO_PALETTE = [round(level * (_GREYS - 1) / 255) for level in range(256)]
_PALETTE = [index * 255 // (_GREYS - 1) for index in range(_GREYS) for _ in "rgb"]


class Strip(NamedTuple):
    path: Path
    page: int
    box: Box


class Picture(NamedTuple):
    """A strip as drawn. Its place and size are in the page's points."""

    element_id: str
    x: float
    y: float
    width: float
    height: float
    png_base64: str


def union(boxes: Iterable[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)


def draw_strips(strips: Iterable[Strip]) -> dict[Strip, Picture]:
    """Pictures of the strips, first pages first, until the report would be too large to mail."""
    pages: defaultdict[tuple[Path, int], list[Strip]] = defaultdict(list)
    for strip in dict.fromkeys(strips):
        pages[strip.path, strip.page].append(strip)
    pictures: dict[Strip, Picture] = {}
    for on_page in list(pages.values())[:MOST_PAGES]:
        if sum(len(one.png_base64) for one in pictures.values()) >= MOST_BYTES:
            break
        with suppress(InputError):
            pictures |= _draw_page(on_page, len(pictures))
    return pictures


def _draw_page(strips: list[Strip], first_number: int) -> dict[Strip, Picture]:
    from pypdfium2 import PdfiumError

    from anchoraudit.read.pdf.render import render_region

    left, top, right, bottom = region = union(strip.box for strip in strips)
    scale = min(_SCALE, _MOST_PIXELS_A_SIDE / max(right - left, bottom - top))
    try:
        page = render_region(strips[0].path, strips[0].page, region, scale).convert("L")
    except PdfiumError:
        return {}
    pictures: dict[Strip, Picture] = {}
    for strip in strips:
        x0, x1 = (min(round((x - left) * scale), page.width) for x in strip.box[::2])
        y0, y1 = (min(round((y - top) * scale), page.height) for y in strip.box[1::2])
        if x0 < x1 and y0 < y1:
            place = (left + x0 / scale, top + y0 / scale, (x1 - x0) / scale, (y1 - y0) / scale)
            x, y, width, height = (round(length, 1) for length in place)
            name, png = f"crop-{first_number + len(pictures)}", _png(page.crop((x0, y0, x1, y1)))
            pictures[strip] = Picture(name, x, y, width, height, png)
    return pictures


def _png(grey: Image) -> str:
    image = grey.point(_TO_PALETTE)
    image.putpalette(_PALETTE)
    buffer = io.BytesIO()
    image.save(buffer, "PNG", bits=4, compress_level=4)
    return base64.b64encode(buffer.getvalue()).decode()
