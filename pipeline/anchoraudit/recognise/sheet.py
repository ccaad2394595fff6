"""A table being read: its tidy text, and what a layout has made of each position."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Protocol

from anchoraudit.model.cells import Keys
from anchoraudit.model.findings import FindingKind
from anchoraudit.model.grid import Grid
from anchoraudit.model.quantities import QUANTITIES
from anchoraudit.recognise.axes import Heading
from anchoraudit.recognise.tokens import (
    bare,
    has_decimal_comma,
    looks_numeric,
    other_unit,
    with_decimal_point,
)

Position = tuple[int, int]
NO_HEADING = Heading("", {})


@dataclass(frozen=True)
class Entry:
    """A value's position and meaning. `text` is set where only part of the cell is the value."""

    position: Position
    quantity: str
    row: Heading
    column: Heading
    text: str | None = None
    note: str = ""
    scale: float = 1.0
    """The printed unit, in the quantity's own."""

    @property
    def keys(self) -> Keys:
        return self.row.keys | self.column.keys


@dataclass(frozen=True)
class Remark:
    """Something wrong with how a table is printed or copied, and the entries that it touches."""

    kind: FindingKind
    check: str
    message: str
    positions: tuple[Position, ...]


@dataclass
class Sheet:
    grid: Grid
    caption: str = ""
    known_sizes: list[Heading] = field(default_factory=list)
    """The bar sizes of the product's previous table, for one that has lost its own."""
    entries: list[Entry] = field(default_factory=list)
    key_positions: set[Position] = field(default_factory=set)
    remarks: list[Remark] = field(default_factory=list)
    statements: list[tuple[str, str, str, Position]] = field(default_factory=list)
    """Conditions printed in the table: topic, subject, statement and position."""
    table_keys: Keys = field(default_factory=dict)
    rows: list[list[str]] = field(init=False)

    def __post_init__(self) -> None:
        texts = [[bare(cell.best_text) if cell else "" for cell in row] for row in self.grid.rows]
        comma = any(has_decimal_comma(text) for row in texts for text in row)
        self.rows = [[with_decimal_point(text, comma) for text in row] for row in texts]

    @property
    def labels(self) -> str:
        """The text of every cell that is not a figure."""
        return " | ".join(t for row in self.rows for t in row if t and not looks_numeric(t))

    @property
    def figures(self) -> list[Position]:
        return [
            (r, c)
            for r, row in enumerate(self.rows)
            for c, text in enumerate(row)
            if looks_numeric(text)
        ]

    def header(self, column: int, rows: int) -> list[str]:
        """A column's text in the first rows, top to bottom."""
        return [row[column] for row in self.rows[:rows] if row[column]]

    def remark(self, kind: FindingKind, check: str, message: str, entries: list[Entry]) -> None:
        if entries:
            self.remarks.append(Remark(kind, check, message, tuple(e.position for e in entries)))

    def check_unit(self, label: str, quantity: str, entries: list[Entry]) -> None:
        title, unit = QUANTITIES[quantity][:2]
        if printed := other_unit(label, unit):
            message = f"The {title} is labelled in {printed}; it is read and checked in {unit}."
            self.remark("label", "label.unit", message, entries)

    def lost_sizes(self, positions: tuple[Position, ...]) -> None:
        sizes = ", ".join(size.text for size in self.known_sizes)
        message = f"It has no row of bar sizes; those of the previous table are used ({sizes})."
        self.remarks.append(Remark("reading", "reading.lost_header", message, positions))


class Layout(Protocol):
    def read(self, sheet: Sheet) -> None:
        """Add the table's entries to the sheet; add none if it is not laid out this way."""
