"""The labelled rows of a development table: sizes, k factors, cover, spacing and capacity."""

from __future__ import annotations

from collections.abc import Sequence
from math import ceil

from msgspec.structs import replace

from anchoraudit.model.grid import GridCell, Repair, Row
from anchoraudit.recognise.tokens import says
from anchoraudit.repair.align import Aligner, Placed
from anchoraudit.repair.damage import digits, literal
from anchoraudit.repair.series import by_formula, rising, usual_decimals
from anchoraudit.repair.slots import Slot, value_of
from anchoraudit.repair.wording import respelt
from anchoraudit.repair.yield_lengths import Column, whole_number
from anchoraudit.standards import as3600
from anchoraudit.standards.steel import tension_n

_BAR_SIZES_MM = (6, 8, 10, 12, 13, 14, 16, 18, 20, 22, 24, 25, 26, 28, 30, 32, 34, 36, 40, 50)
_ROLES = {
    "size": r"(bar|anchor) (size|dia)",
    "k": r"splitting|factor|^k\W?\w?$",
    "cover": r"cover",
    "spacing": r"spacing",
    "capacity": r"capacity|adhesive|\bbond\b|\(kn\)",
    "nominal": r"nominal|development|tension|length of bar",
}
LABELS = {
    "cover": "Minimum cover (mm)",
    "spacing": "Minimum clear spacing (mm)",
    "capacity": "Adhesive bond capacity (kN)",
    "nominal": "Nominal development length (mm)",
}
Values = Sequence[float | None]


def role_of(row: Row) -> str:
    label = respelt(row[0].text) if row[0] else ""
    return next((role for role, source in _ROLES.items() if says(source, label)), "")


def relabelled(cell: GridCell, label: str) -> GridCell:
    return replace(cell, repair=Repair(label, "the label is known by its words and place"))


class Inputs:
    """Sizes, cover and spacing are read first, as the other rows follow from them."""

    def __init__(self, rows: Sequence[Row], count: int, fsy_mpa: float, aligner: Aligner) -> None:
        self.roles = [role_of(row) or ("" if n else "size") for n, row in enumerate(rows)]
        self._rows, self._count, self._fsy_mpa, self._aligner = rows, count, fsy_mpa, aligner
        self._placed: dict[str, Placed] = {}
        found = {role: row[1:] for role, row in zip(self.roles[::-1], rows[::-1], strict=True)}
        if "size" in found:
            self._placed["size"] = self._sizes(found["size"], found.get("capacity", ()))
        least = 1.5 * min(filter(None, self._values("size")), default=_BAR_SIZES_MM[0])
        for role in ("cover", "spacing"):
            if role in found:
                self._placed[role] = rising(found[role], count, aligner, least, self._distances)

    def lengths_by_eq4(self, fc_mpa: float | None) -> list[float]:
        """Each column's development length from its own inputs; 0 where one is missing."""
        return [
            as3600.development_length_mm(size, fc_mpa, k3, self._fsy_mpa)
            if size and k3 and fc_mpa
            else 0.0
            for size, k3 in zip(self._values("size"), self._factors()["k3"], strict=True)
        ]

    def find_nominal_row(self, columns: Sequence[Column | None]) -> None:
        """A row with no known label that holds the columns' lengths is the row of those."""
        lengths = {column.length_mm for column in columns if column}
        for index, row in enumerate(self._rows):
            found = lengths.intersection(map(whole_number, row[1:]))
            if (
                not self.roles[index]
                and "nominal" not in self.roles
                and 2 * len(found) > self._count
            ):
                self.roles[index] = "nominal"

    def mended(self, columns: Sequence[Column | None]) -> list[Row]:
        factors, placed = self._factors(), dict(self._placed)
        in_order = self.roles.count("k") == len(factors)
        rows = []
        for role, (label, *rest) in zip(self.roles, self._rows, strict=True):
            row, name = tuple(rest), LABELS.get(role)
            if role in placed:
                found = placed.pop(role)
            elif role == "k" and factors:
                options = {k: _factor_slots(row, k, values) for k, values in factors.items()}
                k = self._which_factor(label, row, options, in_order)
                del factors[k]
                found = by_formula(row, options[k], self._aligner)
                label = label and relabelled(label, f"Concrete splitting factor, {k}")
            else:
                found = by_formula(row, self._slots(role, row, columns), self._aligner)
            if name and label:
                label = relabelled(label, f"{name}: {respelt(label.text)}")
            rows.append((label, *found.row))
        return rows

    def _values(self, role: str) -> list[float | None]:
        cells = self._placed[role].cells if role in self._placed else [None] * self._count
        return [value_of(cell) for cell in cells]

    def _sizes(self, row: Row, capacities: Row) -> Placed:
        printed = {digits(literal(cell.text)) for cell in capacities if cell}
        implied = [size for size in _BAR_SIZES_MM if digits(self._capacity(size, 1)) in printed]
        evidence = "the table has that size's capacity"

        def narrow(column: int, sound: Values, between: range) -> tuple[list[int], str]:
            sizes = [size for size in _BAR_SIZES_MM if size in between and size not in sound]
            first = max((n + 1 for n in range(column) if sound[n]), default=0)
            end = next((n for n in range(column, len(sound)) if sound[n]), len(sound))
            known = [size for size in sizes if size in implied]
            if len(known) == end - first:
                return [known[column - first]], evidence
            return sizes, "no other size lies between its neighbours"

        if len(implied) == self._count:
            slots = [Slot(str(size), (str(size),), evidence, marked=True) for size in implied]
            return by_formula(row, slots, self._aligner)
        return rising(row, self._count, self._aligner, _BAR_SIZES_MM[0], narrow, _BAR_SIZES_MM[-1])

    def _distances(self, column: int, sound: Values, between: range) -> tuple[list[int], str]:
        """A multiple of the size, if the columns around it are; else any value that rises."""
        step = 5 if all(value % 5 == 0 for value in sound if value) else 1
        sizes = self._values("size")
        ratios = [value and size and value / size for value, size in zip(sound, sizes, strict=True)]
        before, after = (list(filter(None, part)) for part in (ratios[:column], ratios[column:]))
        around, size = before[-2:] + after[:2], sizes[column]
        if size and before and len(around) >= 3 and len(set(around)) == 1:
            value = round(size * around[0], 6)
            if value in between:
                values = sorted({int(value), step * ceil(value / step)})
                return values, f"the columns around it are {around[0]:g} × their size"
        return [n for n in between if n % step == 0], "no other value lies between its neighbours"

    def _capacity(self, size: float, places: int) -> str:
        return _roundings(tension_n(size, self._fsy_mpa) / 1000, places)[0]

    def _factors(self) -> dict[str, list[float | None]]:
        sizes = [d if d and d <= _BAR_SIZES_MM[-1] else None for d in self._values("size")]
        layouts = zip(sizes, self._values("cover"), self._values("spacing"), strict=True)
        return {
            "k1": [as3600.K1] * self._count,
            "k2": [size and as3600.k2(size) for size in sizes],
            "k3": [
                as3600.k3(size, as3600.splitting_distance_mm(cover, spacing))
                if size and cover and spacing
                else None
                for size, cover, spacing in layouts
            ],
        }

    def _which_factor(
        self, label: GridCell | None, row: Row, options: dict[str, list[Slot]], in_order: bool
    ) -> str:
        """OCR loses the subscripts, so three rows go by their order, and fewer by their values."""
        printed = says(r"\bk ([123])\b", label.text) if label else None
        if printed and f"k{printed[1]}" in options:
            return f"k{printed[1]}"
        if in_order:
            return next(iter(options))
        return min(options, key=lambda name: self._aligner.place(row, options[name]).cost)

    def _slots(self, role: str, row: Row, columns: Sequence[Column | None]) -> list[Slot]:
        evidence, texts = "", [""] * self._count
        if role == "nominal":
            evidence = "by Eq 5, the stresses of its column give that length"
            texts = [str(one.length_mm) if one and not one.rivals else "" for one in columns]
        elif role == "capacity":
            evidence = "the row's other values are the bars' yield capacities"
            places = usual_decimals([row], 1)
            texts = [self._capacity(size, places) if size else "" for size in self._values("size")]
        slots = []
        for column, text in enumerate(texts):
            like = next(filter(None, [*texts[column::-1], *texts]), "")
            slots.append(Slot(like, (text,) if text else (), evidence))
        return slots


def _factor_slots(row: Row, name: str, values: Values) -> list[Slot]:
    places = usual_decimals([row], 1)
    like, evidence = f"{1:.{places}f}", f"AS 3600 gives that {name}"
    return [Slot(like, _roundings(value, places) if value else (), evidence) for value in values]


def _roundings(value: float, places: int) -> tuple[str, ...]:
    return tuple(dict.fromkeys(f"{value + nudge:.{places}f}" for nudge in (1e-9, -1e-9)))
