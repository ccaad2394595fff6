"""Pictures of a page or a part of it, for OCR and for the evidence in a report."""

from __future__ import annotations

import math
from pathlib import Path
from typing import TYPE_CHECKING

from anchoraudit.errors import InputError
from anchoraudit.model.grid import Box
from anchoraudit.read.pdf.document import open_pdf

if TYPE_CHECKING:
    from PIL.Image import Image

MAX_PIXELS = 40_000_000


def render_region(path: Path, page: int, bbox: Box | None = None, scale: float = 2.0) -> Image:
    """The part of a page inside `bbox`, or all of it, at `scale` pixels to the point.

    The page counts from 1 and the box is that of a `Place`, clipped to the page. The scale is
    lowered where the picture would pass `MAX_PIXELS`.
    """
    with open_pdf(path) as document:
        if not 1 <= page <= len(document):
            raise InputError(path, f"has no page {page}; its pages are 1–{len(document)}.")
        sheet = document[page - 1]
        width, height = sheet.get_size()
        x0, top, x1, bottom = bbox or (0, 0, width, height)
        x0, top, x1, bottom = max(x0, 0), max(top, 0), min(x1, width), min(bottom, height)
        if min(x1 - x0, bottom - top) * scale < 3:
            raise InputError(path, f"the box {bbox} covers nothing of page {page}.")
        scale = min(scale, math.sqrt(MAX_PIXELS / ((x1 - x0) * (bottom - top))))
        bitmap = sheet.render(scale=scale, crop=(x0, height - bottom, width - x1, top))
        image: Image = bitmap.to_pil().convert("RGB")
        return image
