"""A page's glyphs, joined into words. This loop is the reader's hot path."""

from __future__ import annotations

import ctypes
import math
from collections import Counter
from ctypes import byref, c_double, c_float, c_void_p
from typing import NamedTuple

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from anchoraudit.model.grid import Box
from anchoraudit.read.pdf.characters import UNMAPPED, character, whole
from anchoraudit.read.pdf.frame import Matrix, bare, moved
from anchoraudit.read.pdf.page import Word

WORD_GAP_EM = 0.15
NO_MAPPING = "a glyph has no Unicode mapping"

_unicode = bare("FPDFText_GetUnicode", ctypes.c_uint)
_generated = bare("FPDFText_IsGenerated")
_unmapped = bare("FPDFText_HasUnicodeMapError")
_box = bare("FPDFText_GetLooseCharBox")
_origin = bare("FPDFText_GetCharOrigin")
_matrix = bare("FPDFText_GetMatrix")
_object = bare("FPDFText_GetTextObject", c_void_p)
_font_size = bare("FPDFText_GetFontSize", c_double)
_font = bare("FPDFTextObj_GetFont", c_void_p)
_font_name = bare("FPDFFont_GetBaseFontName")
_render_mode = bare("FPDFTextObj_GetTextRenderMode")


class Style(NamedTuple):
    font: str
    size: float
    angle: int
    level: float
    """Where the baseline lies, measured across the direction of writing."""
    hidden: bool


class Run:
    """Glyphs that touch. `start` and `end` are measured along the direction of writing."""

    __slots__ = ("end", "spaced", "start", "style", "text")

    def __init__(self, text: str, start: float, end: float, style: Style) -> None:
        self.text, self.start, self.end, self.style = text, start, end, style
        self.spaced = False

    def box(self) -> Box:
        """In user space."""
        _, size, angle, level, _ = self.style
        own = (self.start, level - 0.2 * size, self.end, level + 0.8 * size)
        return moved(own, _rotation(angle)) if angle else own


def _rotation(degrees: int) -> Matrix:
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return cos, sin, -sin, cos, 0.0, 0.0


class _Styles:
    """Looks up a glyph's style, and keeps what each font's codes stand for."""

    def __init__(self, handle: c_void_p) -> None:
        self.handle = handle
        self.names: dict[int | None, str] = {}
        self.matrix = (c_float * 6)()
        self.x, self.y = c_double(), c_double()

    def of(self, index: int, owner: int | None, height: float) -> Style:
        _matrix(self.handle, index, self.matrix)
        _origin(self.handle, index, byref(self.x), byref(self.y))
        a, b, c, d = self.matrix[:4]
        nominal = _font_size(self.handle, index)
        size = abs(nominal * (a * d - b * c)) / (math.hypot(a, b) or 1.0)
        angle = round(math.degrees(math.atan2(b * nominal, a * nominal))) % 360
        level = self.y.value
        if angle:
            cos, sin = _rotation(angle)[:2]
            level = level * cos - self.x.value * sin
        elif size < height / 4 or size > 40 * height > 0:  # a Type 3 font with a scale of its own
            size = height
        pointer = c_void_p(owner)
        hidden = _render_mode(pointer) == raw.FPDF_TEXTRENDERMODE_INVISIBLE
        return Style(self._name(_font(pointer)), size, angle, level, hidden)

    def _name(self, font: int | None) -> str:
        if font not in self.names:
            buffer = ctypes.create_string_buffer(256)
            _font_name(c_void_p(font), buffer, ctypes.c_size_t(256))
            self.names[font] = buffer.value.decode("latin-1").lower()
        return self.names[font]


def read_runs(textpage: pdfium.PdfTextPage) -> list[Run]:
    """The page's glyphs in the order of drawing, joined wherever they touch."""
    handle = ctypes.cast(textpage.raw, c_void_p)
    styles, rect = _Styles(handle), (c_float * 4)()
    texts: dict[tuple[int, str, int], str] = {}
    runs: list[Run] = []
    style = Style("", 0.0, 0, 0.0, False)
    run, last_owner = None, -1
    for index in range(textpage.count_chars()):
        code = _unicode(handle, index)
        if code in (32, 13, 10) and _generated(handle, index):
            continue
        _box(handle, index, rect)
        start, top, end, bottom = rect[:]
        owner = _object(handle, index)
        if owner != last_owner:
            style, last_owner = styles.of(index, owner, top - bottom), owner
        key = (code, style.font, _unmapped(handle, index) if code != 32 else 0)
        text = texts.get(key)
        if text is None:
            text = texts[key] = character(code, style.font, mapped=not key[2])
        if text == " ":
            if run:
                run.spaced = True
            continue
        if style.angle:
            start, _, end, _ = moved((start, bottom, end, top), _rotation(-style.angle))
        if run and not run.spaced and _continues(run, style, start, end):
            if not _is_overstrike(run, style, text, start, end):
                run.text += text
            run.end = max(run.end, end)
        elif text:
            run = Run(text, start, end, style)
            runs.append(run)
    return runs


def _continues(run: Run, style: Style, start: float, end: float) -> bool:
    own = run.style
    if own is not style and (
        own.angle != style.angle
        or abs(own.level - style.level) > 0.08 * own.size
        or abs(own.size - style.size) > 0.08 * own.size
    ):
        return False
    slanted = own.angle % 90 != 0
    gap = start - run.end
    return gap < WORD_GAP_EM * own.size and (slanted or end > run.end - 0.2 * own.size)


def _is_overstrike(run: Run, style: Style, text: str, start: float, end: float) -> bool:
    """Bold made by printing each glyph twice. The letters of a ligature share one style."""
    return (
        end - run.end < 0.3 * (end - start)
        and run.text[-1] == text
        and (style is not run.style or not text.isalpha())
    )


def main_direction(runs: list[Run]) -> int | None:
    """The quarter turns anticlockwise of most of the text."""
    counts: Counter[int] = Counter()
    for run in runs:
        if run.style.angle % 90 == 0:
            counts[run.style.angle // 90] += len(run.text)
    return counts.most_common(1)[0][0] if counts else None


def to_words(runs: list[Run], matrix: Matrix, turns: int, size: tuple[float, float]) -> list[Word]:
    """The runs that lie on the page, each once, in the page's coordinates."""
    words = []
    for run in _join_turned(_without_doubles(runs), turns * 90):
        x0, top, x1, bottom = moved(run.box(), matrix)
        if x1 < 0 or bottom < 0 or x0 > size[0] or top > size[1] or run.style.size < 0.5:
            continue
        text = run.text if run.text.isascii() else whole(run.text)
        angle = (run.style.angle - turns * 90) % 360
        doubt = NO_MAPPING if UNMAPPED in text else ""
        angle = 0 if angle < 4 or angle > 356 else angle
        words.append(Word(text, x0, top, x1, bottom, doubt, run.spaced, angle))
    return words


def _without_doubles(runs: list[Run]) -> list[Run]:
    """Bold or a shadow made by printing a word twice."""
    seen: dict[tuple[str, int], list[Run]] = {}
    kept = []
    for run in runs:
        size, level = run.style.size, run.style.level
        reach = min(0.2 * size, 0.6 * (run.end - run.start))
        row = int(level // 4)
        if not any(
            abs(other.start - run.start) < reach and abs(other.style.level - level) < 0.2 * size
            for near in (row - 1, row, row + 1)
            for other in seen.get((run.text, near), ())
        ):
            seen.setdefault((run.text, row), []).append(run)
            kept.append(run)
    return kept


def _join_turned(runs: list[Run], main_angle: int) -> list[Run]:
    """Text at an angle to the rest, as whole phrases."""
    joined: list[Run] = []
    for run in runs:
        last = joined[-1] if joined else None
        if (
            last
            and run.style.angle == last.style.angle
            and 4 <= (run.style.angle - main_angle) % 360 <= 356
            and abs(run.style.level - last.style.level) < 0.5 * last.style.size
            and -1 < (gap := (run.start - last.end) / (last.style.size or 1)) < 0.7
        ):
            last.text += (" " if last.spaced or gap > WORD_GAP_EM else "") + run.text
            last.end, last.spaced = run.end, run.spaced
        else:
            joined.append(run)
    return joined
