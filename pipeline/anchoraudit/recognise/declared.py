"""The layout of a table that a user has declared. A declaration's texts are compared, never run."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import combinations

from msgspec.structs import asdict

from anchoraudit.model.cells import Keys, Stated
from anchoraudit.model.declarable import CHECKS, SKIP, Filed, scale_of
from anchoraudit.model.names import figure, slug
from anchoraudit.model.quantities import KEYS, QUANTITIES
from anchoraudit.model.source import Declaration
from anchoraudit.recognise import axes
from anchoraudit.recognise.axes import Heading
from anchoraudit.recognise.kind import Declared, Kind
from anchoraudit.recognise.sheet import NO_HEADING, Entry, Sheet
from anchoraudit.recognise.tokens import SIGNED, UNSIGNED, is_blank, looks_numeric, pattern, tidy

_RANGED = {"fc_mpa": axes.strengths, "temperature_c": axes.temperatures, "angle_deg": axes.angles}


def kind_of(filed: Filed) -> Kind:
    declaration = filed.declaration
    kind = CHECKS[declaration.check].kind
    given = {name: value for name, value in declaration.given.items() if name in asdict(Stated())}
    title = declaration.name or QUANTITIES[_quantity(declaration)].title.capitalize()
    case = "-".join(f"{n.partition('_')[0]}-{figure(v)}" for n, v in declaration.given.items())
    declared = Declared(declaration, filed.place, Stated(**given), slug(declaration.name) or case)
    return Kind(kind, title, _Layout(declaration), declared=declared)


def _quantity(declaration: Declaration) -> str:
    return declaration.quantity or declaration.check


def _contains(text: str, wanted: str) -> bool:
    return tidy(wanted).casefold().replace(" ", "") in text.casefold().replace(" ", "")


def is_at(declaration: Declaration, sheet: Sheet) -> bool:
    """Whether a table is the declared one. A page counts in a PDF, and a line in other copies."""
    places = [cell.place for row in sheet.grid.rows for cell in row if cell]
    pages = {place.page for place in places if place.page}
    lines = {place.line for place in places if place.line}
    words = " | ".join(text for row in sheet.rows for text in row)
    tests = [
        _contains(f"{sheet.caption} {words}", declaration.caption) if declaration.caption else None,
        _contains(words, declaration.header) if declaration.header else None,
        declaration.page in pages if declaration.page and pages else None,
        min(lines) <= declaration.line <= max(lines) if declaration.line and lines else None,
    ]
    return True in tests and False not in tests


def read_key(name: str, text: str, scale: float = 1.0) -> Heading | None:
    """A heading as a key: "N16", "8 to 32", "C20/25", "R90", or any text with one number."""
    if not KEYS[name].numeric:
        return axes.names(name)(text)
    if name == "bar_mm" and scale == 1:
        if sizes := axes.bar_sizes(text):
            return sizes
        if ends := pattern(rf"\D*({UNSIGNED})\D*?(?:-|to|bis|à|…)\D*({UNSIGNED})\D*").fullmatch(
            text
        ):
            bars = f"{float(ends[1]):g}-{float(ends[2]):g}"
            return Heading(bars, {"bars": bars})
    if name == "fc_mpa" and (grade := pattern(r"\bc (\d+) / \d+").search(text)):
        return axes.strengths(grade[1])
    if name in _RANGED and scale == 1 and (ranged := _RANGED[name](text)):
        return ranged
    numbers = pattern(f"(?<![\\d.])({SIGNED})").findall(pattern("mm 2").sub("", text))
    if len(numbers) != 1:
        return None
    value = round(float(numbers[0]) * scale, 6)
    return Heading(f"{'R' * (name == 'duration_min')}{figure(value)}", {name: value})


def _joined(headings: list[Heading]) -> Heading:
    keys: Keys = {name: value for one in headings for name, value in one.keys.items()}
    return Heading("/".join(one.text for one in headings), keys)


@dataclass(frozen=True)
class _Layout:
    declaration: Declaration

    def read(self, sheet: Sheet) -> None:
        declared = self.declaration
        left = len(declared.rows) or 1
        if not is_at(declared, sheet) or sheet.grid.width <= left:
            return
        top = declared.header_rows if declared.header_rows is not None else self._top(sheet, left)
        columns = self._columns(sheet, top, left)
        sheet.table_keys.update(self._table_keys())
        sheet.key_positions.update(p for p in sheet.figures if p[0] < top)
        above: dict[int, Heading] = {}
        section = NO_HEADING
        for index, row in list(enumerate(sheet.rows))[top:]:
            filled = [column for column, text in enumerate(row) if text]
            if declared.sections and len(filled) == 1:
                section = self._key(declared.sections, row[filled[0]]) or section
                sheet.key_positions.add((index, filled[0]))
            elif quantity := self._other(" ".join(row[:left])):
                self._read_row(sheet, index, Heading(quantity, section.keys), columns, quantity)
            elif (heading := self._row(sheet, index, above)) is not None:
                parts = [one for one in (section, heading) if one.text]
                self._read_row(sheet, index, _joined(parts), columns, "")

    def _key(self, name: str, text: str) -> Heading | None:
        return read_key(name, text, scale_of(self.declaration, name)) if text else None

    def _other(self, label: str) -> str:
        others = self.declaration.others.items()
        return next((quantity for text, quantity in others if _contains(label, text)), "")

    def _table_keys(self) -> Keys:
        """One concrete strength for a table is a stated figure, unless it is looked up by it."""
        keyed = self.declaration.check == "eta_bond_strength"
        given = self.declaration.given.items()
        return {
            name: value for name, value in given if name in KEYS and (keyed or name != "fc_mpa")
        }

    def _top(self, sheet: Sheet, left: int) -> int:
        """The first row of values, or of the section that they stand in."""
        names = self.declaration.rows

        def holds_values(row: list[str]) -> bool:
            keys = (name == SKIP or self._key(name, row[c]) for c, name in enumerate(names))
            keyed = all(keys) if names else False
            return bool(keyed or self._other(" ".join(row[:left]))) and any(
                map(looks_numeric, row[left:])
            )

        last = len(sheet.rows) - (not names)
        top = next((r for r, row in enumerate(sheet.rows) if holds_values(row)), last)
        titled = top and self.declaration.sections and sum(map(bool, sheet.rows[top - 1])) == 1
        return top - bool(titled)

    def _columns(self, sheet: Sheet, top: int, left: int) -> dict[int, tuple[str, Heading]]:
        """Each column's quantity, if it is not the table's, and its heading."""
        names, span = self.declaration.columns, range(left, sheet.grid.width)
        found = {
            c: (q, Heading(q, {}))
            for c in span
            if (q := self._other(" ".join(sheet.header(c, top))))
        }
        rest = [column for column in span if column not in found]
        if not names:
            return found | dict.fromkeys(rest[-1:], ("", Heading(_quantity(self.declaration), {})))

        def keys_in(name: str, index: int) -> dict[int, Heading]:
            return {c: key for c in rest if (key := self._key(name, sheet.rows[index][c]))}

        levels: list[dict[int, Heading]] = max(
            (
                list(map(keys_in, names, rows))
                for rows in combinations(range(min(top, 12)), len(names))
            ),
            key=lambda levels: (all(levels), sum(map(len, levels))),
            default=[{}],
        )
        for column in levels[-1] if all(levels) else ():
            # An upper heading is merged over the columns that follow it.
            starts = [
                max((c for c in level if c <= column), default=min(level)) for level in levels
            ]
            found[column] = "", _joined([level[c] for level, c in zip(levels, starts, strict=True)])
        return found

    def _row(self, sheet: Sheet, index: int, above: dict[int, Heading]) -> Heading | None:
        """A blank repeats the key above it, except in the last key column."""
        names = {c: name for c, name in enumerate(self.declaration.rows) if name != SKIP}
        for column, name in names.items():
            text = sheet.rows[index][column]
            if key := self._key(name, text):
                above[column] = key
            elif text or column == max(names):
                above.pop(column, None)
        if len(above) < len(names):
            return None
        sheet.key_positions.update((index, c) for c in range(len(self.declaration.rows)))
        return _joined([above[column] for column in names])

    def _read_row(
        self,
        sheet: Sheet,
        index: int,
        row: Heading,
        columns: dict[int, tuple[str, Heading]],
        other: str,
    ) -> None:
        for column, (own, heading) in sorted(columns.items()):
            if not is_blank(sheet.rows[index][column]):
                quantity = other or own or _quantity(self.declaration)
                scale = scale_of(self.declaration, quantity)
                sheet.entries.append(Entry((index, column), quantity, row, heading, scale=scale))
