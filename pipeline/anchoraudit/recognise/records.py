"""The layout with a named field in each column and a record in each row."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import TypeVar

from anchoraudit.recognise.axes import Axis, Heading, sizes_heading
from anchoraudit.recognise.sheet import NO_HEADING, Entry, Sheet
from anchoraudit.recognise.tokens import is_blank, looks_numeric, pattern, says

T = TypeVar("T")


@dataclass(frozen=True)
class Field:
    """A column of one quantity."""

    quantity: str
    heading: Heading = NO_HEADING
    figure: str = ""
    """Where the cell is a phrase, the pattern whose first group is the figure."""
    sized: bool = False
    """Its header names the bar sizes that it is for."""


def _with_sizes(one: Field, header: list[str]) -> Field:
    sizes = pattern(r"\b(\d\d?) (?=mm|,|&|and)").findall(" ".join(header)) if one.sized else []
    if not sizes:
        return one
    keys = one.heading.keys | sizes_heading([float(size) for size in sizes]).keys
    return replace(one, heading=Heading(one.heading.text, keys))


@dataclass
class Line:
    """A row of text, with the column in which each piece stands in the grid."""

    index: int
    texts: list[str]
    shift: int = 0
    note: str = ""
    damage: str = ""


@dataclass(frozen=True)
class Records:
    keys: Mapping[str, Axis]
    """The key columns by the pattern of their header. A blank repeats the key above it,
    except in the last key column."""
    fields: Mapping[str, Field] = field(default_factory=dict)
    series: tuple[Axis, str] | None = None
    """An axis that heads the last columns, and their quantity."""
    ignore: str = "^$x"
    """Columns that hold no value, such as a serial number."""
    prepare: Callable[[Sheet, list[Line]], None] | None = None
    """Reads what the header says of the whole table, and realigns displaced rows."""

    def read(self, sheet: Sheet) -> None:
        top = self._header_rows(sheet)
        columns = self._series(sheet, top)
        keys = self._match(sheet, top, self.keys, set(columns))
        if len(keys) < len(self.keys):
            return
        columns |= self._match(sheet, top, self.fields, {*columns, *keys}, repeat=True)
        columns = {c: _with_sizes(one, sheet.header(c, top)) for c, one in columns.items()}
        skipped = self._match(sheet, top, {self.ignore: True}, {*columns, *keys})
        sheet.key_positions.update(p for p in sheet.figures if p[0] < top or p[1] in skipped)
        lines = [Line(r, list(row)) for r, row in enumerate(sheet.rows) if r >= top]
        if self.prepare:
            self.prepare(sheet, lines)
        above: dict[int, Heading | None] = {}
        for line in lines:
            if heading := self._heading(sheet, line, keys, above):
                self._read_line(sheet, line, heading, dict(sorted(columns.items())))
        for column, one in columns.items():
            entries = [entry for entry in sheet.entries if entry.position[1] == column]
            label = "".join(sheet.header(column, top)[-1:])
            sheet.check_unit(label, one.quantity, entries)

    def _header_rows(self, sheet: Sheet) -> int:
        figures = [one.figure for one in self.fields.values() if one.figure]

        def is_data(row: list[str]) -> bool:
            found = [t for t in row if looks_numeric(t) or any(says(f, t) for f in figures)]
            headings = self.series and all(self.series[0](t) and not t[-1].isdigit() for t in found)
            return bool(found) and not headings

        return next((r for r, row in enumerate(sheet.rows) if is_data(row)), len(sheet.rows))

    def _series(self, sheet: Sheet, top: int) -> dict[int, Field]:
        if not self.series:
            return {}
        axis, quantity = self.series
        for row in reversed(sheet.rows[:top]):
            found = {c: Field(quantity, key) for c, text in enumerate(row) if (key := axis(text))}
            # A header row under merged cells is often transcribed from the first column.
            if 0 in found and len(found) == sum(map(bool, row)):
                return dict(enumerate(found.values(), len(row) - len(found)))
            if found:
                return found
        return {}

    @staticmethod
    def _match(
        sheet: Sheet, top: int, wanted: Mapping[str, T], taken: set[int], repeat: bool = False
    ) -> dict[int, T]:
        """The columns whose header fits a pattern. The lowest header cell speaks first."""
        found: dict[int, T] = {}
        left = dict(wanted)
        for column in sorted(set(range(sheet.grid.width)) - taken):
            header = sheet.header(column, top)
            texts = [*reversed(header), " ".join(header)]
            label = next((one for text in texts for one in left if says(one, text)), None)
            if label is not None:
                found[column] = left[label] if repeat else left.pop(label)
        return found

    def _heading(
        self, sheet: Sheet, line: Line, keys: dict[int, Axis], above: dict[int, Heading | None]
    ) -> Heading | None:
        for column, axis in keys.items():
            if line.texts[column] or column == max(keys):
                above[column] = axis(line.texts[column])
                if above[column]:
                    sheet.key_positions.add((line.index, column - line.shift))
        parts = [part for column in keys if (part := above.get(column))]
        if len(parts) < len(keys):
            return None
        merged = {name: value for part in parts for name, value in part.keys.items()}
        return Heading("/".join(part.text for part in parts), merged)

    def _read_line(self, sheet: Sheet, line: Line, row: Heading, columns: dict[int, Field]) -> None:
        entries = []
        for column, one in columns.items():
            text = line.texts[column]
            position = (line.index, column - line.shift)
            if one.figure:
                phrase = pattern(one.figure).search(text)
                if not phrase and not any(character.isdigit() for character in text):
                    continue
                if not phrase and says("refer to", text):
                    continue
                text = phrase[1] if phrase else text
            cell = sheet.grid.rows[position[0]][position[1]]
            if not is_blank(text) or (cell and cell.repair):
                heading = Heading(one.heading.text or one.quantity, one.heading.keys)
                entries.append(Entry(position, one.quantity, row, heading, text, line.note))
        sheet.entries += entries
        if line.damage:
            sheet.remark("reading", "reading.displaced_row", line.damage, entries)
