"""One page of an open PDF as a `Page`."""

from __future__ import annotations

from contextlib import closing

import pypdfium2 as pdfium

from anchoraudit.read.pdf.frame import upright
from anchoraudit.read.pdf.glyphs import main_direction, read_runs, to_words
from anchoraudit.read.pdf.page import Page
from anchoraudit.read.pdf.shapes import add_shapes


def load_page(document: pdfium.PdfDocument, number: int) -> Page:
    with closing(document[number - 1]) as sheet, closing(sheet.get_textpage()) as textpage:
        runs = read_runs(textpage)
        shown = sheet.get_rotation() // 90
        direction = main_direction(runs)
        turns = shown if direction is None else direction
        left, bottom, right, top = box = sheet.get_bbox()
        size = (top - bottom, right - left) if turns % 2 else (right - left, top - bottom)
        matrix = upright(box, turns)
        page = Page(number, *size, to_words(runs, matrix, turns, size), turn=(turns - shown) % 4)
        add_shapes(page, sheet, matrix)
        hidden = sum(run.style.hidden for run in runs)
        page.ocr_layer = page.image_share > 0.5 and 2 * hidden > len(runs)
        return page
