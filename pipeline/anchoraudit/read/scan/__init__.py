"""Pages with no text layer, read by OCR. Only `scan_page` needs the `ocr` extra."""

from __future__ import annotations

from importlib.util import find_spec
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from PIL.Image import Image

    from anchoraudit.read.pdf.page import Page


def available() -> bool:
    """Whether the `ocr` extra is installed."""
    return all(find_spec(name) for name in ("rapidocr", "onnxruntime", "cv2"))


def scan_page(image: Image, number: int, width_pt: float, height_pt: float) -> Page:
    """The words, rules and fills of a picture of a page, upright and with its skew taken out."""
    from anchoraudit.read.scan.reader import read_picture

    return read_picture(image, number, width_pt, height_pt)
