"""Typeset raw/<document>/tables.txt as tables.pdf, exactly as it stands.

Usage: python scripts/typeset.py [FOLDER...]

Without folders, every tables.pdf under raw/ is made again. The type is Helvetica and Symbol, which
every PDF viewer has, and the same text gives the same bytes.
"""

from __future__ import annotations

import re
import sys
import unicodedata
from collections.abc import Iterable
from pathlib import Path
from xml.sax.saxutils import escape

from reportlab.lib import colors
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import CondPageBreak, Flowable, Paragraph, SimpleDocTemplate, Spacer, Table

from anchoraudit.model.grid import Block, Grid
from anchoraudit.read.text import read_text

STAMP = "Re-typeset by anchoraudit from a transcription. Not the publisher's document."
MARGIN = 42
MEASURE = A4[0] - 2 * MARGIN - 12
PADDING = 3
RAISED = re.compile("[⁰⁴-⁹⁺⁻⁽⁾]+")
"""The superscripts that the fonts lack."""
TEXT = ParagraphStyle("text", fontName="Helvetica", fontSize=8, leading=10.5, spaceAfter=3)
CELL = ParagraphStyle("cell", fontName="Helvetica", fontSize=7, leading=8.5, alignment=1)


def typeset(blocks: Iterable[Block], target: Path, title: str = "") -> None:
    story: list[Flowable] = []
    for block in blocks:
        if isinstance(block, Grid):
            has_caption = bool(story) and isinstance(story[-1], Paragraph)
            story.insert(len(story) - has_caption, CondPageBreak(90))
            story += [Spacer(0, 2), _table(block), Spacer(0, 10)]
        else:
            story.append(_paragraph(block.text, TEXT))
    document = SimpleDocTemplate(
        str(target), pagesize=A4, leftMargin=MARGIN, rightMargin=MARGIN, topMargin=50,
        bottomMargin=50, title=title, subject=STAMP, author="anchoraudit", invariant=True,
        pageCompression=0,  # zlib's output differs between builds
    )  # fmt: skip
    document.build(story, onFirstPage=_stamp, onLaterPages=_stamp)


def _paragraph(text: str, style: ParagraphStyle) -> Paragraph:
    def raised(match: re.Match[str]) -> str:
        return f"<super>{unicodedata.normalize('NFKC', match[0])}</super>"

    return Paragraph(RAISED.sub(raised, escape(text)), style)


def _stamp(canvas: Canvas, _: object) -> None:
    canvas.setFont("Helvetica", 8)
    canvas.setFillColor(colors.darkred)
    canvas.drawCentredString(A4[0] / 2, 24, STAMP)


def _table(grid: Grid) -> Table:
    texts = [[text or "" for text in row] for row in grid.texts()]
    widths = _widths(texts)
    cells = [
        [
            _paragraph(text, CELL) if _width(text) > width or RAISED.search(text) else text
            for text, width in zip(row, widths, strict=True)
        ]
        for row in texts
    ]
    style = [
        ("GRID", (0, 0), (-1, -1), 0.4, colors.grey),
        ("FONT", (0, 0), (-1, -1), CELL.fontName, CELL.fontSize, CELL.leading),
        ("ALIGN", (0, 0), (-1, -1), "CENTER"),
        ("VALIGN", (0, 0), (-1, -1), "MIDDLE"),
        ("LEFTPADDING", (0, 0), (-1, -1), PADDING),
        ("RIGHTPADDING", (0, 0), (-1, -1), PADDING),
        ("TOPPADDING", (0, 0), (-1, -1), 2),
        ("BOTTOMPADDING", (0, 0), (-1, -1), 2),
    ]
    return Table(cells, colWidths=widths, style=style, hAlign="LEFT")


def _width(text: str) -> float:
    return stringWidth(text, CELL.fontName, CELL.fontSize) + 2 * PADDING + 1


def _widths(rows: list[list[str]]) -> list[float]:
    """Room for each column's longest word, and what is left shared among the longer texts."""
    columns = list(zip(*rows, strict=True))
    least = [max(26, *(_width(word) for word in [*" ".join(c).split(), ""])) for c in columns]
    wanted = [min(max(map(_width, c)), 170) for c in columns]
    extra = [max(want - low, 0) for want, low in zip(wanted, least, strict=True)]
    share = max(min((MEASURE - sum(least)) / (sum(extra) or 1), 1), 0)
    return [low + share * more for low, more in zip(least, extra, strict=True)]


def main(arguments: list[str]) -> None:
    raw = Path(__file__).resolve().parent.parent / "raw"
    folders = [Path(a) for a in arguments] or [p.parent for p in sorted(raw.glob("*/tables.pdf"))]
    for folder in folders:
        content = read_text((folder / "tables.txt").read_text("utf-8"))
        typeset(content.blocks, folder / "tables.pdf", f"Tables of {folder.name}")
        print(folder / "tables.pdf")


if __name__ == "__main__":
    main(sys.argv[1:])
