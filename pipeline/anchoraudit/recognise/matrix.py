"""The layout with keys along the top, and rows that are either labelled or keyed."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from anchoraudit.model.quantities import QUANTITIES
from anchoraudit.recognise.axes import ALL_BARS, CONE, Axis, Heading, bar_sizes, sizes_heading
from anchoraudit.recognise.sheet import Entry, Sheet
from anchoraudit.recognise.tokens import is_blank, looks_numeric, other_unit, says, span

_CORNER_NOTE = r"[<>≤≥].*[a-z]|[a-z].*[<>≤≥]|[a-z]{3}.*\s.*[a-z]{3}"
_DEPTH_RANGE = ("minimum_depth", "maximum_depth")


@dataclass(frozen=True)
class Matrix:
    columns: Axis
    labelled: Mapping[str, str] = field(default_factory=dict)
    """Quantities by the pattern of their row's label."""
    rows: Axis | None = None
    quantity: str = ""
    """That of the keyed rows; or, with no `rows`, of a table's only row whatever its label."""
    cone: str = ""
    """The quantity in a last column that is for concrete cone failure and not for a size."""
    spread: bool = False
    """A lone value in a row is a merged cell that holds for every size."""

    def read(self, sheet: Sheet) -> None:
        first = next((r for r in range(len(sheet.rows)) if self._holds_values(sheet, r)), None)
        top, columns = self._columns(sheet, first)
        if not columns:
            return
        start = first if first is not None and top < first else top + 1
        cone = self._cone_column(sheet, columns, start)
        for index in range(top + 1, len(sheet.rows)):
            self._read_row(sheet, index, columns, cone)
        self._check_labels(sheet, cone, start)

    def _label(self, text: str) -> str:
        return next((name for label, name in self.labelled.items() if says(label, text)), "")

    def _holds_values(self, sheet: Sheet, index: int) -> bool:
        label, *values = sheet.rows[index]
        return bool(any(values) and (self._label(label) or (self.rows and self.rows(label))))

    def _columns(self, sheet: Sheet, first: int | None) -> tuple[int, dict[int, Heading]]:
        """The row of column keys, and each column's heading."""
        for index, row in enumerate(sheet.rows[:first]):
            found = {c: key for c, text in enumerate(row) if c and (key := self.columns(text))}
            if found and 2 * len(found) >= sum(map(bool, row[1:])):
                sheet.key_positions.update((index, c) for c in found)
                if self.columns is bar_sizes:
                    sheet.known_sizes = list(found.values())
                return index, found
        sizes = sheet.known_sizes
        if first and self.cone and len(sizes) == sheet.grid.width - 2:
            touched = tuple((r, c) for r, c in sheet.figures if 0 < c <= len(sizes))
            sheet.lost_sizes(touched)
            return first - 1, dict(enumerate(sizes, 1))
        return 0, {}

    def _cone_column(self, sheet: Sheet, columns: dict[int, Heading], rows: int) -> int | None:
        last = sheet.grid.width - 1
        named = says(r"cone|where|^x n", " ".join(sheet.header(last, rows)))
        return last if self.cone and last not in columns and named else None

    def _read_row(
        self, sheet: Sheet, index: int, columns: dict[int, Heading], cone: int | None
    ) -> None:
        quantity, heading = self._row_meaning(sheet, index)
        if not quantity:
            return
        row = sheet.rows[index]
        filled = {c: key for c, key in columns.items() if _is_value(sheet, index, c)}
        entries = []
        for c, key in filled.items():
            column = _merged(sheet, index, c, columns, len(filled)) if self.spread else key
            if quantity == _DEPTH_RANGE[0] and span(row[c]):
                entries += [Entry((index, c), q, Heading(q, {}), key) for q in _DEPTH_RANGE]
            else:
                entries.append(Entry((index, c), quantity, heading, column))
        if cone and heading.keys and _is_value(sheet, index, cone):
            entries.append(Entry((index, cone), self.cone, heading, CONE))
        sheet.entries += entries
        if not heading.keys:
            self._check_row_label(sheet, row[0], quantity, entries)

    def _row_meaning(self, sheet: Sheet, index: int) -> tuple[str, Heading]:
        label, *values = sheet.rows[index]
        figures = any(map(looks_numeric, values))
        if self.rows and (key := self.rows(label)):
            sheet.key_positions.add((index, 0))
            return self.quantity, key
        if (quantity := self._label(label)) and any(v[:1].isdigit() for v in values):
            return quantity, Heading(quantity, {})
        below = sheet.rows[index + 1] if index + 1 < len(sheet.rows) else [""]
        # A merged cell can start beside the axis's name, one row above its key.
        if self.spread and self.rows and figures and not any(below[1:]):
            key = self.rows(below[0])
            return (self.quantity, key) if key else ("", ALL_BARS)
        if not self.rows and figures and not sheet.entries:
            return self.quantity, Heading(self.quantity, {})
        return "", ALL_BARS

    def _check_row_label(
        self, sheet: Sheet, label: str, quantity: str, entries: list[Entry]
    ) -> None:
        title = QUANTITIES[quantity].title
        if label and not self._label(label):
            message = f'The row of {title} is labelled "{label}".'
            sheet.remark("label", "label.row", message, entries)
        sheet.check_unit(label, quantity, entries)

    def _check_labels(self, sheet: Sheet, cone: int | None, rows: int) -> None:
        header = " ".join(sheet.header(cone, rows)) if cone else ""
        if says("n ucp", header) and not says("n ucc|cone", header):
            message = "The column for cone failure is headed φNucp, the symbol for pull-out."
            entries = [entry for entry in sheet.entries if entry.column == CONE]
            sheet.remark("label", "label.column", message, entries)
        if self.quantity and (unit := QUANTITIES[self.quantity].unit):
            body = [entry for entry in sheet.entries if entry.quantity == self.quantity]
            titles = [text for row in sheet.rows for text in row[1:] if not looks_numeric(text)]
            wrong = [text for text in (sheet.caption, *titles) if other_unit(text, unit)]
            sheet.check_unit(wrong[0] if wrong else "", self.quantity, body)


def _is_value(sheet: Sheet, row: int, column: int) -> bool:
    """Whether a cell is meant as a value, however damaged, and is not a blank or a note."""
    cell, text = sheet.grid.rows[row][column], sheet.rows[row][column]
    if cell and cell.repair:
        return True
    note = says(_CORNER_NOTE, text) and not any(character.isdigit() for character in text)
    return not is_blank(text) and not note


def _merged(
    sheet: Sheet, row: int, column: int, columns: dict[int, Heading], filled: int
) -> Heading:
    """The sizes that a cell holds for."""
    if filled == 1 and len(columns) > 1:
        return ALL_BARS
    cell = sheet.grid.rows[row][column]
    under = [
        columns[c] for c in range(column, column + cell.column_span if cell else 0) if c in columns
    ]
    sizes = [float(size) for key in under for size in key.text.split("/")]
    return sizes_heading(sizes) if len(under) > 1 else columns[column]
