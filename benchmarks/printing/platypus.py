"""Printing through ReportLab, in styles unlike that of scripts/typeset.py."""

from __future__ import annotations

import html
import re
from functools import partial
from pathlib import Path
from typing import Any

from reportlab import platypus
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase.pdfmetrics import registerFont, stringWidth
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from printing.manuscript import Table, Text
from printing.style import FONTS, FOOT, HEAD, PAGES, Style

_ALL = (0, 0), (-1, -1)
_GUTTER = 24
_ALIGNMENTS: dict[str, Any] = {"left": 0, "center": 1, "right": 2}


def print_pdf(parts: list[Text | Table], style: Style, target: Path) -> None:
    regular, bold = FONTS[style.font]
    for name in (regular, bold):
        registerFont(TTFont(name, f"{name}.ttf"))
    width, height = PAGES[style.page]
    measure = (width - 2 * style.margin + _GUTTER) / style.columns - _GUTTER
    bottom = style.margin + 8
    frames = [
        platypus.Frame(
            style.margin + n * (measure + _GUTTER), bottom, measure, height - 2 * bottom, 0, 0, 0, 0
        )
        for n in range(style.columns)
    ]
    story: list[platypus.Flowable] = []
    for part in parts:
        if isinstance(part, Table):
            story.append(_table(part, style, measure))
        else:
            size = style.size * (1.2 if part.heading else 1)
            face = _face(bold if part.heading else regular, size, style, "left")
            face.spaceBefore = face.spaceAfter = 0.45 * size
            story.append(_paragraph(part.markup, face))
    page = platypus.PageTemplate(frames=frames, onPage=partial(_running, style))
    document = platypus.BaseDocTemplate(str(target), pagesize=(width, height), invariant=True)
    document.addPageTemplates(page)
    document.build(story)


def _paragraph(markup: str, face: ParagraphStyle) -> platypus.Paragraph:
    """ReportLab falls back on no other font, and some lack this form of phi."""
    return platypus.Paragraph(markup.replace("ϕ", "φ"), face)


def _face(font: str, size: float, style: Style, align: str) -> ParagraphStyle:
    return ParagraphStyle(
        "", fontName=font, fontSize=size, leading=size * style.leading, alignment=_ALIGNMENTS[align]
    )


def _running(style: Style, canvas: Canvas, _: object) -> None:
    width, height = PAGES[style.page]
    if style.running:
        canvas.setFont(FONTS[style.font][0], 8)
        top, bottom = height - style.margin + 6, style.margin - 12
        canvas.drawString(style.margin, top, HEAD[0])
        canvas.drawRightString(width - style.margin, top, HEAD[1])
        canvas.line(style.margin, top - 4, width - style.margin, top - 4)
        canvas.drawString(style.margin, bottom, FOOT)
        canvas.drawCentredString(width / 2, bottom, f"Page {canvas.getPageNumber()}")


def _table(table: Table, style: Style, measure: float) -> platypus.Table:
    widths, size = _widths(table, style, measure)
    rows: list[list[Any]] = [[""] * table.width for _ in range(table.height)]
    commands: list[Any] = [
        ("VALIGN", *_ALL, style.valign.upper()),
        ("FONT", *_ALL, FONTS[style.font][0], size, size * style.leading),
        *[(f"{side}PADDING", *_ALL, style.padding[0]) for side in ("TOP", "BOTTOM")],
        *[(f"{side}PADDING", *_ALL, style.padding[1]) for side in ("LEFT", "RIGHT")],
        *_ruling(table, style),
    ]
    for cell in table.cells:
        header = cell.row < table.header_rows
        align = "left" if style.labels_left and not cell.column else style.align
        face = _face(FONTS[style.font][header], size, style, align)
        face.textColor = "white" if header and style.reversed_header else "black"
        rows[cell.row][cell.column] = cell.markup and _paragraph(cell.markup, face)
        if cell.down * cell.across > 1:
            end = cell.column + cell.across - 1, cell.row + cell.down - 1
            commands.append(("SPAN", (cell.column, cell.row), end))
    return platypus.Table(
        rows, widths, style=commands, repeatRows=table.header_rows * style.repeated_header,
        hAlign="LEFT" if style.labels_left else "CENTER", spaceBefore=style.gap,
        spaceAfter=style.gap,
    )  # fmt: skip


def _ruling(table: Table, style: Style) -> list[Any]:
    header = (0, 0), (-1, table.header_rows - 1)
    under_header = ("LINEBELOW", *header, 0.5, "black")
    shaded = ("BACKGROUND", *_ALL, "#e8eef4")
    rulings: dict[str, list[Any]] = {
        "grid": [("GRID", *_ALL, 0.75, "black")],
        "open": [("INNERGRID", *_ALL, 0.25, "grey")],
        "uprights": [("BOX", *_ALL, 0.5, "black"), ("LINEAFTER", *_ALL, 0.5, "grey"), under_header],
        "white": [shaded, ("GRID", *_ALL, 1, "white")],
        "tiles": [shaded, ("LINEBELOW", *_ALL, 1.5, "white")],
        "rows": [("LINEBELOW", *_ALL, 0.25, "grey")],
        "book": [
            ("LINEABOVE", (0, 0), (-1, 0), 1, "black"),
            ("LINEBELOW", (0, -1), (-1, -1), 1, "black"),
            under_header,
        ],
        "bands": [("ROWBACKGROUNDS", *_ALL, ["white", "#e4e9f0"])],
        "none": [],
    }
    return rulings[style.ruling] + [("BACKGROUND", *header, "#1b365d")] * style.reversed_header


def _widths(table: Table, style: Style, measure: float) -> tuple[list[float], float]:
    """Room for every word, in smaller type if need be, and the rest shared among longer texts."""
    words, lines = [1.0] * table.width, [1.0] * table.width
    for cell in table.cells:
        text = html.unescape(re.sub("<.*?>", "", cell.markup))
        ems = partial(stringWidth, fontName=FONTS[style.font][1], fontSize=1.02 / cell.across)
        for column in range(cell.column, cell.column + cell.across):
            words[column] = max([words[column], *map(ems, text.split())])
            lines[column] = max(lines[column], ems(text))
    if style.width == "labels":
        lines[0] = max(words[0], min(lines[0], 9))
    padding = 2 * style.padding[1]
    room = measure - padding * table.width
    size = min(style.size, room / sum(words))
    share = min((room / size - sum(words)) / (sum(lines) - sum(words) or 1), 1)
    widths = [size * (w + share * (n - w)) + padding for w, n in zip(words, lines, strict=True)]
    spare = (measure - sum(widths)) / table.width if style.width == "full" else 0
    return [width + spare for width in widths], size
