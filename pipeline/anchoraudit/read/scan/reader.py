"""A picture of a page as the words, rules and fills that the PDF layout takes."""

from __future__ import annotations

from statistics import fmean, median
from typing import NamedTuple

import numpy as np
from PIL import Image

from anchoraudit.model.grid import Box
from anchoraudit.read.pdf.page import Fill, Page, Rule, Word
from anchoraudit.read.scan.picture import DPI, Pixels, Rect, ink_and_fills, straightened
from anchoraudit.read.scan.rules import take_rules
from anchoraudit.read.scan.runs import Run, gather, glyphs_of, type_height
from anchoraudit.read.scan.strips import first_reading
from anchoraudit.read.scan.words import Reading, read_runs

_MOST_PIXELS = 40_000_000
_MOST_GLYPHS = 40_000
_CAPITAL_HEIGHT = 0.72
"""As a share of the font size."""
_PLAINLY_UPRIGHT = 0.93
_MOST_LINES_IN_A_ROW = 11
"""Centred cells of up to six lines stand on so many baselines."""


class _Ink(NamedTuple):
    turn: int
    darkness: Pixels
    runs: list[Run]
    rules: list[Rect]
    fills: list[tuple[Rect, int]]
    drawings: list[Rect]


def read_picture(image: Image.Image, number: int, width_pt: float, height_pt: float) -> Page:
    scale = min(DPI / 72, (_MOST_PIXELS / (width_pt * height_pt)) ** 0.5)
    size = max(round(width_pt * scale), 16), max(round(height_pt * scale), 16)
    grey = image.convert("L")
    if abs(grey.width - size[0]) > 2:
        grey = grey.resize(size, Image.Resampling.LANCZOS)
    ink = _upright_ink(straightened(np.asarray(grey)))
    pixel = width_pt / grey.width
    width, height = (height_pt, width_pt) if ink.turn % 2 else (width_pt, height_pt)
    return Page(
        number,
        width,
        height,
        words=_words(read_runs(ink.runs, ink.darkness), pixel),
        rules=[Rule(*_centre_line(_in_points(rule, pixel))) for rule in ink.rules],
        fills=[Fill(*_in_points(box, pixel), _colour(level)) for box, level in ink.fills],
        drawings=[_in_points(box, pixel) for box in ink.drawings],
        turn=ink.turn,
    )


def _upright_ink(grey: Pixels) -> _Ink:
    """The way up in which the page's longest lines read best."""
    tried = []
    for turn in (0, 1, 3, 2):
        ink = _ink(np.ascontiguousarray(np.rot90(grey, -turn)), turn)
        confidence, characters = _legibility(ink)
        if not ink.runs or (confidence > _PLAINLY_UPRIGHT and characters > 60):
            return ink
        tried.append((confidence**4 * characters * (1 if turn else 1.5), ink))
    return max(tried, key=lambda attempt: attempt[0])[1]


def _ink(grey: Pixels, turn: int) -> _Ink:
    darkness, fills = ink_and_fills(grey)
    rules = take_rules(darkness, type_height(glyphs_of(darkness)))
    glyphs = glyphs_of(darkness)
    if len(glyphs) > _MOST_GLYPHS:  # The dots of a printed photograph or tint, among any type.
        glyphs = sorted(glyphs, key=lambda glyph: -glyph.width * glyph.height)[:_MOST_GLYPHS]
    runs, drawings = gather(glyphs, rules, type_height(glyphs))
    return _Ink(turn, darkness, runs, rules, fills, drawings)


def _legibility(ink: _Ink) -> tuple[float, int]:
    """The mean confidence and the number of characters in a sample of runs."""
    short_enough = [run for run in ink.runs if run.box.width < 30 * run.height]
    sample = sorted(short_enough, key=lambda run: -len(run.letters))[:12]
    scores = [c.confidence for found in first_reading(sample, ink.darkness) for c in found]
    return fmean(scores) if scores else 0.0, len(scores)


def _words(readings: list[Reading], pixel: float) -> list[Word]:
    """Row by row. Type of nearly the usual size gets that size, as it has in a PDF."""
    usual = median(reading.run.height for reading in readings) if readings else 0
    lines: list[list[Reading]] = []
    for reading in sorted(readings, key=lambda reading: reading.run.baseline):
        if not lines or reading.run.baseline - lines[-1][0].run.baseline > 0.3 * usual:
            lines.append([])
        lines[-1].append(reading)
    placed = []
    for line in lines:
        words = []
        baseline = median(reading.run.baseline for reading in line) * pixel
        for reading in sorted(line, key=lambda reading: reading.x0):
            height = reading.run.height
            size = (usual if 0.65 < height / usual < 1.25 else height) * pixel / _CAPITAL_HEIGHT
            top, bottom = baseline - 0.8 * size, baseline + 0.2 * size
            x0, x1 = reading.x0 * pixel, reading.x1 * pixel
            words.append(Word(reading.text, x0, top, x1, bottom, reading.doubt))
        placed.append(words)
    return [word for row in _rows(placed) for word in _cell_by_cell(row)]


def _rows(lines: list[list[Word]]) -> list[list[list[Word]]]:
    """Lines that overlap in height are one row, in which some cells wrap and others are centred."""
    rows: list[list[list[Word]]] = []
    for line in lines:
        first = line[0]
        if not rows or rows[-1][-1][0].bottom - first.top < 0.2 * (first.bottom - first.top):
            rows.append([])
        rows[-1].append(line)
    return rows


def _cell_by_cell(row: list[list[Word]]) -> list[Word]:
    """In the order in which a PDF would draw them, from which the layout tells what wraps."""
    words = [word for line in row for word in line]
    if len(row) > _MOST_LINES_IN_A_ROW:
        return words
    cells: list[list[Word]] = []
    for word in sorted(words, key=lambda word: word.x0):
        if not cells or word.x0 > max(other.x1 for other in cells[-1]):
            cells.append([])
        cells[-1].append(word)
    return [word for cell in cells for word in sorted(cell, key=words.index)]


def _in_points(box: Rect, pixel: float) -> Box:
    return box.x0 * pixel, box.top * pixel, box.x1 * pixel, box.bottom * pixel


def _centre_line(box: Box) -> Box:
    x0, top, x1, bottom = box
    x, y = (x0 + x1) / 2, (top + bottom) / 2
    return (x0, y, x1, y) if x1 - x0 > bottom - top else (x, top, x, bottom)


def _colour(level: int) -> int:
    """Coarse, so that bands of one tint have one colour."""
    return level // 48 * 48 * 0x010101
