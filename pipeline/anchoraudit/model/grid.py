"""What a reader sees in one file: lines of text and grids of text, each with its place.

Text is plain Unicode in every medium. A subscript is joined to its symbol (``Lsy,t``). A raised
digit is a Unicode superscript (``mm²``, ``12.5¹⁾``), so that it never joins a number.
"""

from __future__ import annotations

from typing import Literal

from msgspec import Struct

Box = tuple[float, float, float, float]
Medium = Literal["pdf", "text", "spreadsheet"]


class Place(Struct, frozen=True, omit_defaults=True):
    """A page and a box in a PDF, or a line of a text file or sheet. Both count from 1.

    The box is (x0, top, x1, bottom) in points from the top left of the page as it is displayed.
    """

    page: int | None = None
    bbox: Box | None = None
    line: int | None = None


class Repair(Struct, frozen=True):
    """What a token damaged by OCR stands for, and the evidence. No `text` means unreadable."""

    text: str | None
    why: str


class GridCell(Struct, frozen=True, omit_defaults=True):
    """One cell's text as read. A cell that OCR lost has no text and a repair."""

    text: str
    place: Place = Place()
    row_span: int = 1
    column_span: int = 1
    doubt: str = ""
    """Why the reader is unsure of the text or of its column; empty when it is sure."""
    repair: Repair | None = None

    @property
    def best_text(self) -> str:
        """The repaired text where there is one, else the text as read."""
        return self.repair.text if self.repair and self.repair.text is not None else self.text


Row = tuple[GridCell | None, ...]


class Grid(Struct, frozen=True, omit_defaults=True, tag="grid"):
    """A table on one page. Rows are equally long; a merged cell stands at its top left."""

    rows: tuple[Row, ...]
    place: Place = Place()
    aligned: bool = True
    """False where the copy gives no column positions, so that each row is packed to the left."""

    @property
    def width(self) -> int:
        return len(self.rows[0]) if self.rows else 0

    def texts(self) -> list[list[str | None]]:
        return [[cell.text if cell else None for cell in row] for row in self.rows]


class TextLine(Struct, frozen=True, omit_defaults=True, tag="text"):
    """One line outside any table: a heading, or a line of a caption, footnote or paragraph."""

    text: str
    place: Place = Place()


Block = Grid | TextLine


class Problem(Struct, frozen=True):
    """Damage that a reader met outside any one cell, such as a page that it could not read."""

    message: str
    place: Place = Place()


class Content(Struct, frozen=True):
    """Everything read from one file, in reading order."""

    medium: Medium
    blocks: tuple[Block, ...]
    from_ocr: bool = False
    problems: tuple[Problem, ...] = ()

    @property
    def grids(self) -> list[Grid]:
        return [block for block in self.blocks if isinstance(block, Grid)]
