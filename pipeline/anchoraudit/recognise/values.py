"""A recognised table's entries as typed cells, with findings on whatever could not be read."""

from __future__ import annotations

from collections import Counter, defaultdict

from anchoraudit.model.cells import Cell, Reading, Table
from anchoraudit.model.findings import Finding, finding, mark
from anchoraudit.model.grid import GridCell
from anchoraudit.model.names import describe, heading, product_slug
from anchoraudit.model.quantities import QUANTITIES
from anchoraudit.recognise.axes import Heading
from anchoraudit.recognise.sheet import Entry, Position, Sheet
from anchoraudit.recognise.tokens import Number, minutes, number, span


class CellNames:
    """Gives each cell an identifier from its meaning; a repeated meaning gets a count."""

    def __init__(self) -> None:
        self._seen: Counter[str] = Counter()

    def name(self, product: str, *parts: str) -> str:
        name = "/".join([product_slug(product), *(p.replace(" ", "") for p in parts if p)])
        self._seen[name] += 1
        return name if self._seen[name] == 1 else f"{name}~{self._seen[name]}"


def cells_of(
    sheet: Sheet, table: Table, document: str, names: CellNames
) -> tuple[list[Cell], list[Finding]]:
    entries = sorted([*sheet.entries, *_unclaimed(sheet)], key=lambda entry: entry.position)
    numbers = [_number(sheet, entry) for entry in entries]
    decimals = _usual_decimals(entries, numbers)
    cells = []
    for entry, found in zip(entries, numbers, strict=True):
        source = sheet.grid.rows[entry.position[0]][entry.position[1]] or GridCell("")
        keys = [key for key in (entry.row.text, entry.column.text) if key != entry.quantity]
        places = max(found.decimals if found else 0, decimals.get(entry.quantity, 0))
        notes = (source.repair.why if source.repair else "", source.doubt, entry.note)
        cells.append(
            Cell(
                cell_id=names.name(table.product, table.kind, table.case, entry.quantity, *keys),
                document=document,
                product=table.product,
                table=table.label,
                table_id=table.table_id,
                kind=table.kind,
                case=table.case,
                quantity=entry.quantity,
                unit=QUANTITIES[entry.quantity].unit,
                keys=sheet.table_keys | entry.keys,
                row_key=entry.row.text,
                column_key=entry.column.text,
                printed=source.text,
                value=round(found.value * entry.scale, 9) if found else None,
                step=round(10.0**-places * entry.scale, 12),
                reading=_reading(source, found),
                reading_note="; ".join(filter(None, notes)),
                place=source.place,
                position=entry.position,
            )
        )
    return cells, [*_remarks(sheet, table, cells), *_damage(sheet, table, cells)]


def _unclaimed(sheet: Sheet) -> list[Entry]:
    """The figures that the layout took neither as a value nor as a key."""
    claimed = sheet.key_positions | {entry.position for entry in sheet.entries}
    return [
        Entry((r, c), "unidentified", Heading(f"row-{r + 1}", {}), Heading(f"column-{c + 1}", {}))
        for r, c in sheet.figures
        if (r, c) not in claimed
    ]


def _number(sheet: Sheet, entry: Entry) -> Number | None:
    row, column = entry.position
    source = sheet.grid.rows[row][column]
    if source and source.repair and source.repair.text is None:
        return None
    text = sheet.rows[row][column] if entry.text is None else entry.text
    unit = QUANTITIES[entry.quantity].unit
    if entry.quantity in ("minimum_depth", "maximum_depth") and (ends := span(text, unit)):
        return ends[entry.quantity == "maximum_depth"]
    return minutes(text) if unit == "min" else number(text, unit)


def _usual_decimals(entries: list[Entry], numbers: list[Number | None]) -> dict[str, int]:
    """The decimals to which each quantity is printed, so that a factor of "1" counts as 1.00."""
    counts: defaultdict[str, Counter[int]] = defaultdict(Counter)
    for entry, found in zip(entries, numbers, strict=True):
        if found:
            counts[entry.quantity][found.decimals] += 1
    usual = {}
    for quantity, count in counts.items():
        share = 0.7 if QUANTITIES[quantity].unit else 0.2
        common = [places for places, n in count.items() if n >= max(2, share * count.total())]
        usual[quantity] = max(common, default=0)
    return usual


def _reading(source: GridCell, found: Number | None) -> Reading:
    if found is None:
        return "unreadable"
    if source.repair:
        return "repaired" if source.text else "inferred"
    return "as_printed"


def _remarks(sheet: Sheet, table: Table, cells: list[Cell]) -> list[Finding]:
    found = []
    for remark in sheet.remarks:
        message = f"{heading(table.product, table.label)}: {remark.message}"
        touched = [mark(cell, message) for cell in cells if cell.position in remark.positions]
        if touched:
            found.append(finding(remark.kind, remark.check, touched))
    return found


def _damage(sheet: Sheet, table: Table, cells: list[Cell]) -> list[Finding]:
    """One finding for each sort of damage in the table."""
    groups: defaultdict[tuple[str, str], list[tuple[Cell, str]]] = defaultdict(list)
    for cell in cells:
        if cell.quantity == "unidentified":
            sort = (
                "unidentified",
                "some figures stand outside the rows and columns that were read",
            )
            groups[sort].append((cell, f'"{cell.printed}" has no known row or column'))
        elif cell.reading == "unreadable":
            sort = ("unreadable", "some cells cannot be read as numbers")
            groups[sort].append((cell, f'"{cell.printed}" cannot be read as a number'))
        elif cell.reading != "as_printed":
            what = f'"{cell.printed}" is read as' if cell.printed else "the lost value is"
            sort = ("repaired", "damage from OCR was repaired")
            groups[sort].append((cell, f"{what} {cell.value:g} ({cell.reading_note})"))
        elif doubt := _doubt(sheet, cell.position or (0, 0)):
            groups["doubt", "the reading of some cells is in doubt"].append((cell, doubt))
    return [
        finding(
            "reading",
            f"reading.{name}",
            [mark(cell, f"{describe(cell)}: {text}.") for cell, text in touched],
            f"{heading(table.product, table.label)}: {summary}.",
        )
        for (name, summary), touched in groups.items()
    ]


def _doubt(sheet: Sheet, position: Position) -> str:
    """The reader's doubt about a cell, or about a key of its row or column."""
    own = sheet.grid.rows[position[0]][position[1]]
    if own and own.doubt:
        return own.doubt
    for row, column in sheet.key_positions:
        key = sheet.grid.rows[row][column]
        heads = row == position[0] or (column == position[1] and row < position[0])
        if key and key.doubt and heads:
            return f'its key "{key.text}" is in doubt: {key.doubt}'
    return ""
