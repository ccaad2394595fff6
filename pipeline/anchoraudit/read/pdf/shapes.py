"""A page's paths and images, as rules, fills and drawings."""

from __future__ import annotations

import ctypes
from ctypes import byref, c_float, c_int, c_uint, c_void_p
from itertools import pairwise

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from anchoraudit.model.grid import Box
from anchoraudit.read.pdf.frame import Matrix, bare, moved, then
from anchoraudit.read.pdf.page import Fill, Page, Rule

THICKEST_RULE = 3.2
WHITE = 0xFFFFFF
_DEEPEST_FORM = 20

_page_object = bare("FPDFPage_GetObject", c_void_p)
_form_count = bare("FPDFFormObj_CountObjects")
_form_object = bare("FPDFFormObj_GetObject", c_void_p)
_type = bare("FPDFPageObj_GetType")
_bounds = bare("FPDFPageObj_GetBounds")
_matrix = bare("FPDFPageObj_GetMatrix")
_fill_colour = bare("FPDFPageObj_GetFillColor")
_stroke_colour = bare("FPDFPageObj_GetStrokeColor")
_draw_mode = bare("FPDFPath_GetDrawMode")
_segment_count = bare("FPDFPath_CountSegments")
_segment = bare("FPDFPath_GetPathSegment", c_void_p)
_segment_point = bare("FPDFPathSegment_GetPoint")
_segment_type = bare("FPDFPathSegment_GetType")

Point = tuple[float, float, bool]
"""x, y, and whether a curve leads there."""


def add_shapes(page: Page, sheet: pdfium.PdfPage, matrix: Matrix) -> None:
    """Fill in the page's rules, fills, drawings and image share."""
    handle = ctypes.cast(sheet.raw, c_void_p)
    reader = _Shapes(page)
    for index in range(raw.FPDFPage_CountObjects(sheet.raw)):
        reader.add(c_void_p(_page_object(handle, index)), matrix, 0)


class _Shapes:
    def __init__(self, page: Page) -> None:
        self.page = page
        self.floats = [c_float() for _ in range(4)]
        self.float_refs = [byref(value) for value in self.floats]
        self.channels = [c_uint() for _ in range(4)]
        self.channel_refs = [byref(value) for value in self.channels]
        self.filled, self.stroked = c_int(), c_int()
        self.mode_refs = byref(self.filled), byref(self.stroked)

    def add(self, item: c_void_p, matrix: Matrix, depth: int) -> None:
        kind = _type(item)
        if kind == raw.FPDF_PAGEOBJ_PATH:
            self._path(item, matrix)
        elif kind == raw.FPDF_PAGEOBJ_IMAGE:
            self._image(self._box(item, matrix))
        elif kind == raw.FPDF_PAGEOBJ_FORM and depth < _DEEPEST_FORM:
            inner = then(self._matrix(item), matrix)
            for index in range(_form_count(item)):
                self.add(c_void_p(_form_object(item, ctypes.c_ulong(index))), inner, depth + 1)

    def _image(self, box: Box) -> None:
        width, height = box[2] - box[0], box[3] - box[1]
        if min(width, height) <= 1.6:  # some printer drivers draw rules as images
            self.page.rules.append(Rule(*box))
        self.page.image_share += width * height / (self.page.width * self.page.height or 1)

    def _path(self, item: c_void_p, matrix: Matrix) -> None:
        _draw_mode(item, *self.mode_refs)
        fill = self._colour(item, stroke=False) if self.filled.value else None
        stroke = self._colour(item, stroke=True) if self.stroked.value else None
        if stroke is None and fill is not None and _segment_count(item) <= 5:
            box = self._box(item, matrix)
            if min(box[2] - box[0], box[3] - box[1]) <= THICKEST_RULE:
                self.page.rules.append(Rule(*box, fill == WHITE))
                return
        if stroke is not None or fill is not None:
            for points in self._outlines(item, then(self._matrix(item), matrix)):
                self._outline(points, fill, stroke)

    def _outline(self, points: list[Point], fill: int | None, stroke: int | None) -> None:
        xs, ys = [point[0] for point in points], [point[1] for point in points]
        box = min(xs), min(ys), max(xs), max(ys)
        if min(box[2] - box[0], box[3] - box[1]) <= THICKEST_RULE:
            self.page.rules.append(Rule(*box, fill in (None, WHITE) and stroke in (None, WHITE)))
            return
        sides = [
            Rule(min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1), stroke == WHITE)
            for (x0, y0, _), (x1, y1, curved) in pairwise(points)
            if not curved and min(abs(x1 - x0), abs(y1 - y0)) < 0.7
        ]
        straight = sum(side.x1 - side.x0 + side.bottom - side.top for side in sides)
        if straight < 0.6 * (box[2] - box[0] + box[3] - box[1]) * (1 if fill is None else 2):
            self.page.drawings.append(box)
            return
        if stroke is not None:
            self.page.rules += sides
        if fill is not None:
            self.page.fills.append(Fill(*box, fill))

    def _outlines(self, item: c_void_p, matrix: Matrix) -> list[list[Point]]:
        a, b, c, d, e, f = matrix
        x, y = self.floats[:2]
        x_ref, y_ref = self.float_refs[:2]
        outlines: list[list[Point]] = []
        for index in range(_segment_count(item)):
            segment = c_void_p(_segment(item, index))
            _segment_point(segment, x_ref, y_ref)
            kind = _segment_type(segment)
            if kind == raw.FPDF_SEGMENT_MOVETO or not outlines:
                outlines.append([])
            u, v = x.value, y.value
            curved = kind == raw.FPDF_SEGMENT_BEZIERTO
            outlines[-1].append((a * u + c * v + e, b * u + d * v + f, curved))
        return [points for points in outlines if len(points) > 1]

    def _colour(self, item: c_void_p, stroke: bool) -> int | None:
        """0xRRGGBB, or nothing where the paint is transparent."""
        if not (_stroke_colour if stroke else _fill_colour)(item, *self.channel_refs):
            return 0
        red, green, blue, alpha = self.channels
        colour = red.value << 16 | green.value << 8 | blue.value
        if not alpha.value:
            return None
        return WHITE if colour & 0xFCFCFC == 0xFCFCFC else colour

    def _box(self, item: c_void_p, matrix: Matrix) -> Box:
        _bounds(item, *self.float_refs)
        x0, y0, x1, y1 = self.floats
        return moved((x0.value, y0.value, x1.value, y1.value), matrix)

    def _matrix(self, item: c_void_p) -> Matrix:
        values = (c_float * 6)()
        _matrix(item, values)
        a, b, c, d, e, f = values
        return a, b, c, d, e, f
