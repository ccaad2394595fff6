"""A table of development lengths: sizes, rows of inputs, then the staircase of stresses."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from msgspec.structs import replace

from anchoraudit.model.cells import Stated
from anchoraudit.model.grid import Grid, GridCell, Repair, Row
from anchoraudit.recognise.tokens import UNSIGNED, says
from anchoraudit.repair.align import Aligner, Placed, grid_of
from anchoraudit.repair.damage import digits
from anchoraudit.repair.series import by_formula, column_count, rising, usual_decimals
from anchoraudit.repair.slots import Slot, value_of
from anchoraudit.repair.staircase import Staircase
from anchoraudit.repair.wording import respelt
from anchoraudit.repair.yield_lengths import Column, find_columns
from anchoraudit.standards import as3600
from anchoraudit.standards.steel import area_mm2

_BAR_SIZES_MM = (6, 8, 10, 12, 13, 14, 16, 18, 20, 22, 24, 25, 26, 28, 30, 32, 34, 36, 40, 50)
_ROLES = {
    "size": r"(bar|anchor) (size|dia)",
    "k": r"splitting|factor|^k\W?\w?$",
    "cover": r"cover",
    "spacing": r"spacing",
    "capacity": r"capacity|adhesive|\(kn\)",
    "nominal": r"nominal|development length|in tension",
}
_LABELS = {
    "cover": "Minimum cover (mm)",
    "spacing": "Minimum clear spacing (mm)",
    "nominal": "Nominal development length (mm)",
}
_SUBHEADER = "Effective length (mm), stress developed in steel (MPa)"
Values = Sequence[float | None]


def is_development(grid: Grid, caption: str) -> bool:
    labels = respelt(" ".join(cell.text for row in grid.rows for cell in row if cell))
    return bool(says("stress developed", labels) or says("yield development length", caption))


def mend_development(grid: Grid, stated: Stated, aligner: Aligner) -> Grid | None:
    """None if the table has no sizes, or its stresses do not follow Eq 5."""
    last = max((n for n, row in enumerate(grid.rows) if _role(row) and any(row[2:])), default=-1)
    head = list(grid.rows[: last + 1])
    labelled = [row for row in head if any(row[2:])]
    if not labelled:
        return None
    below = grid.rows[last + 1 :]
    words = [row for row in below if _is_words(row)]
    body = [one for row in below if not _is_words(row) and (one := aligner.tokens(row))]
    count = column_count(labelled, aligner)
    fsy = stated.fsy_mpa or as3600.FSY_MPA
    law, columns = find_columns(body, count, fsy, aligner.aligned)
    inputs = _Inputs(aligner, count, fsy, stated.fc_mpa)
    roles = [_role(row) or ("size" if row is labelled[0] else "") for row in labelled]
    inputs.read(list(zip(roles, labelled, strict=True)))
    if len(columns) < count:
        columns = inputs.under_sizes(list(filter(None, columns)))
    if not any(columns):
        return None
    rows = inputs.rows(list(zip(roles, labelled, strict=True)), columns)
    if aligner.aligned:
        rows += [row for row in head if not any(row[2:])] + words
    else:
        rows = _with_wrapped_labels(rows, [row for row in head if not any(row[1:])] + words)
    if "nominal" not in roles:
        rows.append(_nominal_row(columns, grid))
    return grid_of([*rows, *Staircase(body, law, columns, aligner).mended()], grid.place)


def _role(row: Row) -> str:
    label = respelt(row[0].text) if row[0] else ""
    return next((role for role, source in _ROLES.items() if says(source, label)), "")


def _is_words(row: Row) -> bool:
    """Whether a row is a wrapped label or a sub-header."""
    texts = [cell.text for cell in row if cell]
    return any(says(r"[a-z]{4}|[(=]", text) for text in texts[:2]) and not (
        texts[0].isdigit() or sum(text.isdigit() for text in texts) > 2
    )


def _relabelled(cell: GridCell | None, label: str) -> GridCell | None:
    return cell and replace(cell, repair=Repair(label, "the label is known by its words and place"))


def _with_wrapped_labels(rows: list[Row], words: list[Row]) -> list[Row]:
    """The loose lines as one sub-header, which keeps the φ that the capacity's label states."""
    cells = [cell for row in words for cell in row if cell]
    text = " ".join(cell.text for cell in cells)
    phi = says(rf"\(kn\)\W{{0,3}}\S{{1,3}} = ({UNSIGNED})", text)
    stated = (
        f"; φ = {float(phi[1] if '.' in phi[1] else '.' + phi[1].lstrip('0')):g}" if phi else ""
    )
    label = GridCell(text, cells[-1].place) if cells else GridCell("")
    return [*rows, (_relabelled(label, _SUBHEADER + stated),)]


def _nominal_row(columns: Sequence[Column | None], grid: Grid) -> Row:
    def cell(column: Column | None) -> GridCell:
        if not column or not column.exact:
            why = "the row was lost, and the column's stresses do not fix it"
            return GridCell("", grid.place, repair=Repair(None, why))
        why = f"the row was lost; by Eq 5, {len(column.stresses)} stresses of its column give it"
        return GridCell("", grid.place, repair=Repair(str(column.length_mm), why))

    return (_relabelled(GridCell("", grid.place), _LABELS["nominal"]), *map(cell, columns))


@dataclass
class _Inputs:
    """The labelled rows. Sizes, cover and spacing come first, as the others follow from them."""

    aligner: Aligner
    count: int
    fsy_mpa: float
    fc_mpa: float | None
    placed: dict[str, Placed] = field(default_factory=dict)

    def read(self, rows: list[tuple[str, Row]]) -> None:
        found = {role: row[1:] for role, row in reversed(rows)}
        capacities = self.aligner.tokens(found.get("capacity", ()))
        if "size" in found:
            self.placed["size"] = self._sizes(found["size"], capacities)
        least = min(filter(None, self.values("size")), default=_BAR_SIZES_MM[0])
        for role in ("cover", "spacing"):
            if role in found:
                self.placed[role] = rising(
                    found[role], self.count, self.aligner, 1.5 * least, self._distances
                )

    def values(self, role: str) -> list[float | None]:
        cells = self.placed[role].cells if role in self.placed else [None] * self.count
        return [value_of(cell) for cell in cells]

    def _sizes(self, row: Row, capacities: Row) -> Placed:
        by_capacity = {digits(self._capacity(size, 1)): size for size in _BAR_SIZES_MM}
        implied = [by_capacity.get(digits(cell.text)) if cell else None for cell in capacities]
        evidence = "the column's capacity is that size's"

        def narrow(column: int, sound: Values, between: range) -> tuple[list[int], str]:
            if len(implied) == self.count and (size := implied[column]):
                return [size], evidence
            sizes = [size for size in _BAR_SIZES_MM if size in between and size not in sound]
            return sizes, "no other size lies between its neighbours"

        if len(self.aligner.tokens(row)) != self.count == len(implied):
            slots = [Slot("20", (str(size),) if size else (), evidence) for size in implied]
            return by_formula(row, slots, self.aligner)
        return rising(row, self.count, self.aligner, _BAR_SIZES_MM[0], narrow)

    def _distances(self, column: int, sound: Values, between: range) -> tuple[list[int], str]:
        """A multiple of the size or of the cover, if the nearest columns are; else any."""
        for role, name in (("size", "size"), ("cover", "cover")):
            bases = self.values(role)
            pairs = sorted(
                enumerate(zip(sound, bases, strict=True)), key=lambda p: abs(p[0] - column)
            )
            ratios = Counter([value / base for _, (value, base) in pairs if value and base][:4])
            for ratio, times in ratios.most_common(1):
                base = bases[column]
                if base and times >= 3 and (ratio * base).is_integer() and ratio * base in between:
                    return [int(ratio * base)], f"the nearest columns are {ratio:g} × their {name}"
        step = 5 if all(value % 5 == 0 for value in sound if value) else 1
        return [n for n in between if n % step == 0], "no other value lies between its neighbours"

    def _capacity(self, size: float, places: int) -> str:
        return f"{area_mm2(size) * self.fsy_mpa / 1000 + 1e-9:.{places}f}"

    def _factors(self) -> dict[str, list[float | None]]:
        sizes = [
            size if size and size <= _BAR_SIZES_MM[-1] else None for size in self.values("size")
        ]
        layouts = zip(sizes, self.values("cover"), self.values("spacing"), strict=True)
        return {
            "k1": [as3600.K1] * self.count,
            "k2": [size and as3600.k2(size) for size in sizes],
            "k3": [
                as3600.k3(size, as3600.splitting_distance_mm(cover, spacing))
                if size and cover and spacing
                else None
                for size, cover, spacing in layouts
            ],
        }

    def under_sizes(self, columns: list[Column]) -> list[Column | None]:
        """Too few columns were found to count them off, so Eq 4 must say which is which."""
        placed: list[Column | None] = []
        for size, k3 in zip(self.values("size"), self._factors()["k3"], strict=True):
            length = 0.0
            if size and k3 and self.fc_mpa:
                length = as3600.development_length_mm(size, self.fc_mpa, k3, self.fsy_mpa)
            near = [c for c in columns if -1 <= c.length_mm - length <= 10 and c not in placed]
            placed.append(near[0] if near else None)
        return placed if 2 * sum(map(bool, placed)) > self.count else []

    def rows(self, rows: list[tuple[str, Row]], columns: Sequence[Column | None]) -> list[Row]:
        factors = self._factors()
        in_order = [role for role, _ in rows].count("k") == len(factors)
        placed, mended = dict(self.placed), []
        for role, (label, *rest) in rows:
            row = tuple(rest)
            name = _LABELS.get(role) if not self.aligner.aligned else None
            if role in placed:
                found = placed.pop(role)
            elif role == "k" and factors:
                trials = {k: self._factor_row(row, k, values) for k, values in factors.items()}
                k = _which_factor(label, trials, in_order)
                del factors[k]
                found, name = trials[k], f"Concrete splitting factor, {k}"
            else:
                found = by_formula(row, self._slots(role, row, columns), self.aligner)
                name = "Adhesive bond capacity (kN)" if role == "capacity" else name
            if name and label:
                label = _relabelled(
                    label, f"{respelt(label.text)}: {name}" if role != "k" else name
                )
            mended.append((label, *found.row))
        return mended

    def _factor_row(self, row: Row, name: str, values: Values) -> Placed:
        places = usual_decimals([row], 1)
        like = f"{1:.{places}f}"
        evidence = f"AS 3600 gives that {name}"
        slots = [
            Slot(like, _roundings(value, places), evidence) if value else Slot(like)
            for value in values
        ]
        found = by_formula(row, slots, self.aligner)
        return found._replace(cost=self.aligner.place(row, slots).cost)

    def _slots(self, role: str, row: Row, columns: Sequence[Column | None]) -> list[Slot]:
        if role == "nominal":
            evidence = "by Eq 5, the stresses of its column give that length"
            texts = [str(column.length_mm) if column and column.exact else "" for column in columns]
        elif role == "capacity":
            evidence = "the row's other values are the bars' yield capacities"
            places = usual_decimals([row], 1)
            texts = [self._capacity(size, places) if size else "" for size in self.values("size")]
        else:
            evidence, texts = "", [""] * self.count
        return [Slot(text, (text,), evidence) if text else Slot() for text in texts]


def _roundings(value: float, places: int) -> tuple[str, ...]:
    return tuple(dict.fromkeys(f"{value + nudge:.{places}f}" for nudge in (1e-9, -1e-9)))


def _which_factor(label: GridCell | None, trials: dict[str, Placed], in_order: bool) -> str:
    """OCR loses the subscripts, so three rows go by their order, and fewer by their values."""
    printed = says(r"\bk [123]\b", label.text) if label else None
    if printed and (name := printed[0].replace(" ", "").lower()) in trials:
        return name
    return next(iter(trials)) if in_order else min(trials, key=lambda name: trials[name].cost)
