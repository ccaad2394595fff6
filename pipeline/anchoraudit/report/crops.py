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

_MOST_PAGES = 60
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


class Frame(NamedTuple):
    """A rectangle as SVG gives it, in the page's points."""

    x: float
    y: float
    width: float
    height: float


class Picture(NamedTuple):
    element_id: str
    frame: Frame
    png_base64: str

    def view(self, box: Box) -> Frame:
        """The part of a box that the picture covers, as a strip may run off its page."""
        x, y, width, height = self.frame
        right, bottom = min(box[2], x + width), min(box[3], y + height)
        return frame(box[0], box[1], max(right - box[0], 1), max(bottom - box[1], 1))


def frame(*lengths: float) -> Frame:
    return Frame(*(round(length, 1) for length in lengths))


def union(boxes: Iterable[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)


def draw_strips(strips: Iterable[Strip]) -> dict[Strip, Picture]:
    """Pictures of the strips, first pages first, until the report would be too large to mail."""
    pages: defaultdict[tuple[Path, int], list[Strip]] = defaultdict(list)
    for strip in dict.fromkeys(strips):
        pages[strip.path, strip.page].append(strip)
    pictures: dict[Strip, Picture] = {}
    for number, on_page in enumerate(list(pages.values())[:_MOST_PAGES]):
        if sum(len(one.png_base64) for one in set(pictures.values())) >= MOST_BYTES:
            break
        with suppress(InputError):
            pictures |= _draw_page(on_page, f"crop-{number}")
    return pictures


def _draw_page(strips: list[Strip], name: str) -> dict[Strip, Picture]:
    from pypdfium2 import PdfiumError

    from anchoraudit.read.pdf.render import render_region

    left, top, right, bottom = region = union(strip.box for strip in strips)
    scale = min(_SCALE, _MOST_PIXELS_A_SIDE / max(right - left, bottom - top))
    try:
        page = render_region(strips[0].path, strips[0].page, region, scale).convert("L")
    except PdfiumError:
        return {}
    pictures: dict[Strip, Picture] = {}
    for number, together in enumerate(_overlapping(strips)):
        box = union(strip.box for strip in together)
        x0, x1 = (min(round((x - left) * scale), page.width) for x in box[::2])
        y0, y1 = (min(round((y - top) * scale), page.height) for y in box[1::2])
        if x0 < x1 and y0 < y1:
            place = (left + x0 / scale, top + y0 / scale, (x1 - x0) / scale, (y1 - y0) / scale)
            png = _png(page.crop((x0, y0, x1, y1)))
            pictures |= dict.fromkeys(together, Picture(f"{name}-{number}", frame(*place), png))
    return pictures


def _overlapping(strips: list[Strip]) -> list[list[Strip]]:
    """Strips that share some height, and so can share a picture."""
    groups: list[list[Strip]] = []
    reach = -1.0
    for strip in sorted(strips, key=lambda strip: strip.box[1]):
        if strip.box[1] > reach:
            groups.append([])
        groups[-1].append(strip)
        reach = max(reach, strip.box[3])
    return groups


def _png(grey: Image) -> str:
    image = grey.point(_TO_PALETTE)
    image.putpalette(_PALETTE)
    buffer = io.BytesIO()
    image.save(buffer, "PNG", bits=4, compress_level=4)
    return base64.b64encode(buffer.getvalue()).decode()
