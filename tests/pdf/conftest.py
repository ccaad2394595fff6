import io
import sys

import pytest
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas

from anchoraudit.model.grid import Grid
from anchoraudit.read.pdf import read_pdf

WIDTH, HEIGHT = 595, 842


class Sheet:
    """Draws a PDF in points from the top left, and reads it back."""

    def __init__(self, path, **options):
        self.path = path
        self.buffer = io.BytesIO()
        self.canvas = Canvas(self.buffer, pagesize=(WIDTH, HEIGHT), invariant=True, **options)

    def text(self, x, y, text, size=9, font="Helvetica", align=0.0):
        """Returns where the text ends. `align` is 0 for left, 0.5 for centred and 1 for right."""
        width = stringWidth(text, font, size)
        self.canvas.setFont(font, size)
        self.canvas.drawString(x - align * width, HEIGHT - y, text)
        return x + (1 - align) * width

    def line(self, x0, y0, x1, y1):
        self.canvas.line(x0, HEIGHT - y0, x1, HEIGHT - y1)

    def table(self, rows, x=60, y=100, pitch=50, first=90, rules="", align=0.5, by_column=False):
        """`rules` holds h for horizontal rules and v for upright ones. Rows are 14 points high."""
        xs = [x] + [x + first + pitch * n for n in range(len(rows[0]))]
        cells = [(r, c, text) for r, row in enumerate(rows) for c, text in enumerate(row) if text]
        for r, c, text in sorted(cells, key=lambda cell: cell[1] if by_column else 0):
            at = xs[c] + 4 + align * (xs[c + 1] - xs[c] - 8)
            self.text(at, y + 14 * r + 10, text, align=align)
        for r in range(len(rows) + 1) if "h" in rules else ():
            self.line(xs[0], y + 14 * r, xs[-1], y + 14 * r)
        for at in xs if "v" in rules else ():
            self.line(at, y, at, y + 14 * len(rows))

    def save(self):
        self.path.write_bytes(self.canvas.getpdfdata())
        return self.path

    def read(self):
        self.content = read_pdf(self.save())
        return [b.texts() if isinstance(b, Grid) else b.text for b in self.content.blocks]


@pytest.fixture
def sheet(tmp_path, monkeypatch):
    """Its pages are loaded in this process, which is quicker for small files."""
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    return Sheet(tmp_path / "fiche à lire.pdf")


@pytest.fixture(scope="session")
def new_sheet():
    return Sheet


@pytest.fixture(scope="session")
def staircase():
    return [
        ["Rebar size", "10", "12", "16", "20", "24"],
        ["140", "241", "200", "150", None, None],
        ["180", "310", "257", "194", "155", None],
        ["290", "500", "414", "312", "250", "207"],
        ["350", None, "500", "376", "302", "250"],
        ["465", None, None, "500", "401", "332"],
        ["580", None, None, None, "500", "414"],
        ["650", None, None, None, None, "464"],
        ["700", None, None, None, None, "500"],
    ]
