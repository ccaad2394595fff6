"""One page as the layout engine takes it: words, rules and fills, from a PDF or from OCR.

Lengths are points from the top left of the page, turned so that most of its text is upright.
"""

from __future__ import annotations

from msgspec import Struct

from anchoraudit.model.grid import Box


class Word(Struct, array_like=True, gc=False):
    """Text without a break, in one size and on one baseline.

    The box is that of the type, not of the ink: it is one font size high, with the baseline a
    fifth of the way up. A subscript or superscript is a word of its own. OCR may give a whole
    phrase as one word, if it lies in one cell.
    """

    text: str
    x0: float
    top: float
    x1: float
    bottom: float
    doubt: str = ""
    """Why the text is uncertain. It is passed on to the word's cell."""
    spaced: bool = False
    """The file has a space character after the word, so the next word may continue its phrase."""
    angle: int = 0
    """Degrees anticlockwise. Text that is not upright comes as whole phrases."""


class Rule(Struct, array_like=True, gc=False):
    """A horizontal or vertical line, or a piece of one."""

    x0: float
    top: float
    x1: float
    bottom: float
    white: bool = False
    """A white line shows only against a fill."""


class Fill(Struct, array_like=True, gc=False):
    """A shaded rectangle."""

    x0: float
    top: float
    x1: float
    bottom: float
    colour: int = 0


class Page(Struct):
    """Words come in the order in which the file draws them, or else line by line."""

    number: int
    width: float
    height: float
    words: list[Word]
    rules: list[Rule] = []
    fills: list[Fill] = []
    drawings: list[Box] = []
    """Curves and slanted lines, which tell a chart from a table."""
    image_share: float = 0.0
    """The share of the page that images cover."""
    ocr_layer: bool = False
    """The words are the invisible text that an OCR program laid over a scan."""
    turn: int = 0
    """Quarter turns clockwise that took the displayed page to these coordinates."""
    repeats: list[bool] = []
    """Whether its first line and its last recur on pages close by, where that is known."""

    def displayed(self, box: Box) -> Box:
        """A box of this record, on the page as a viewer displays it."""
        x0, top, x1, bottom = box
        width, height = self.width, self.height
        for _ in range(self.turn):
            x0, top, x1, bottom = top, width - x1, bottom, width - x0
            width, height = height, width
        return round(x0, 1), round(top, 1), round(x1, 1), round(bottom, 1)
