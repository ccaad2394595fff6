"""Rows of fields, which every text and spreadsheet format is reduced to before it becomes grids."""

from __future__ import annotations

from collections.abc import Iterable

from msgspec import Struct

from anchoraudit.errors import AnchorauditError
from anchoraudit.model.grid import TextLine
from anchoraudit.model.markup import plain
from anchoraudit.read.limits import Limits


class UnreadableError(AnchorauditError):
    """The place, cause and way out, from a reader that does not know the file's name."""


class Field(Struct):
    """The text of one filled cell."""

    text: str
    row_span: int = 1
    column_span: int = 1
    doubt: str = ""
    stored_number: bool = False
    """True for a workbook's number, whose decimal point is certain."""


class Line(Struct):
    """One row of a file: its filled fields by column, from left to right."""

    number: int
    fields: dict[int, Field]
    in_table: bool | None = None
    """Whether the file itself marks the line as a table's row; None where it cannot tell."""
    starts_table: bool = False

    @property
    def left(self) -> int:
        return next(iter(self.fields))

    @property
    def right(self) -> int:
        return next(reversed(self.fields))

    @property
    def texts(self) -> list[str]:
        return [field.text for field in self.fields.values()]

    @property
    def text(self) -> str:
        return " ".join(self.texts)


class Table(Struct):
    """The rows of one table. None of them is empty."""

    lines: list[Line]
    spans_count_rows: bool = False
    """True where rows may share a line or take several, as in HTML."""


Part = Table | TextLine


def fields_of(texts: Iterable[str]) -> dict[int, Field]:
    """The texts that are not empty once their markup is gone, by column."""
    cleaned = ((column, plain(text)) for column, text in enumerate(texts) if text)
    return {column: Field(text) for column, text in cleaned if text}


class RunningSize:
    """Counts the filled cells of neighbouring rows while a file is still being read."""

    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._first = self._cells = 0

    def add_row(self, line: int, filled: int) -> None:
        """A row with one field or none may be a caption or a gap, so the count starts again."""
        self._first = self._first if self._cells else line
        self._cells = self._cells + filled if filled > 1 else 0
        check_size(self._cells, self._first, self._limits)


def check_size(cells: int, line: int, limits: Limits) -> None:
    """Refuse a table that has grown past the limit."""
    if cells > limits.cells_per_table:
        raise UnreadableError(
            f"line {line}: the table has more than {limits.cells_per_table:,} cells, the limit "
            "for one table. Split it, or clear stray cells far from it."
        )
