"""One product's tables, read as the audit leaves them: a doubtful cell at its safer value."""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy

from anchoraudit.dataset import Dataset
from anchoraudit.design.products import Product
from anchoraudit.design.rows import At, around, bracket
from anchoraudit.design.sheet import Doubt, OutOfScopeError, Sheet
from anchoraudit.model.cells import Cell, Condition, Stated
from anchoraudit.model.findings import Finding, Mark
from anchoraudit.model.names import (
    describe,
    figure,
    like,
    listed,
    phrase,
    products_of,
    shares_product,
    slug,
)
from anchoraudit.model.quantities import QUANTITIES
from anchoraudit.model.scope import names_product

_MAY_BE_ZERO = ("fire_", "mortar_")


class Tables:
    """Every reading is written on `sheet`, with its source and any finding on the cell."""

    def __init__(self, dataset: Dataset, product: Product, sheet: Sheet) -> None:
        self.product = product
        self.document = product.document
        self.sheet = sheet
        self._cells = _own_cells(product)
        self._marks: dict[str, list[tuple[Finding, Mark]]] = {}
        for finding in dataset.findings:
            for mark in finding.marks:
                if mark.document == self.document.name:
                    self._marks.setdefault(mark.cell_id, []).append((finding, mark))
        source = self.document.source
        title = ", ".join(filter(None, (source.publisher, source.title, source.edition)))
        sheet.publications.append(f"{self.document.name}: {title or 'untitled'}")
        if product.successor:
            sheet.warn(
                f"{product.label} is only in {self.document.name}, which {product.successor} "
                "supersedes. Ask the manufacturer whether its figures still stand."
            )
        for country in self.conditions("country"):
            sheet.warn(f"{product.label} is available in {country.statement} only.")

    def on_scrap(self) -> Tables:
        """The same tables, for a trial that leaves no trace on the sheet."""
        trial = copy(self)
        trial.sheet = Sheet()
        return trial

    def cells(self, quantity: str, bar_mm: float | None = None, kind: str = "") -> list[Cell]:
        """Those that can be read. A lost factor might have applied, so it is never passed over."""
        found = [
            cell
            for cell in self._cells.get(quantity, ())
            if (bar_mm is None or cell.holds_for(bar_mm)) and kind in ("", cell.kind)
        ]
        for cell in found if quantity.endswith(("_factor", "_multiplier")) else ():
            if cell.value is None:
                self.sheet.warn(f"{describe(cell)} is unreadable, and is left out. Check it.")
        return [cell for cell in found if cell.value is not None]

    def sized(self, cells: Sequence[Cell], bar_mm: float) -> list[Cell]:
        """Those for a size, or a refusal that lists the sizes."""
        if found := [cell for cell in cells if cell.holds_for(bar_mm)]:
            return found
        sizes = [figure(size) for size in sorted({cell.number("bar_mm") or 0 for cell in cells})]
        raise OutOfScopeError(
            f"{self.product.label} has no {bar_mm:g} mm bar in {cells[0].table}. "
            f"Its sizes there are {listed(sizes)}."
        )

    def conditions(self, topic: str) -> list[Condition]:
        return [
            one
            for one in self.document.conditions
            if one.topic == topic
            and (not one.product or shares_product(one.product, self.product.name))
        ]

    def stated(self, cell: Cell) -> Stated:
        return self.document.tables[cell.table_id].stated

    def cite(self, place: str) -> str:
        return ", ".join(filter(None, (self.document.name, place)))

    def safer(self, cell: Cell) -> float:
        """The printed value, unless the audit expects one that is safer."""
        values = [cell.value, cell.expected if cell.verdict == "discrepant" else None]
        values += [
            mark.expected
            for finding, mark in self._marks_on(cell)
            if finding.kind != "limit" and mark.severity == "unconservative"
        ]
        return min((v for v in values if v is not None), key=lambda value: _risk(cell, value))

    def safest(self, cells: Sequence[Cell]) -> Cell:
        return min(cells, key=lambda cell: _risk(cell, self.safer(cell)))

    def use(self, cell: Cell) -> float:
        """A cell's safer value, with any doubt about it put on the sheet."""
        used, marks = self.safer(cell), self._marks_on(cell)
        if used <= 0 and not cell.quantity.startswith(_MAY_BE_ZERO):
            raise OutOfScopeError(
                f"{describe(cell)} is {figure(used)}, from which nothing can be designed. Check "
                f"that cell of {self.document.name}."
            )
        notes = [_ruled(finding, mark.message) for finding, mark in marks]
        if cell.verdict == "discrepant" and cell.expected is not None and not marks:
            notes.append(f"{describe(cell)}: {like(cell, cell.expected)} is expected.")
        if cell.reading != "as_printed" and not any(f.kind == "reading" for f, _ in marks):
            notes.append(f"{describe(cell)} is {cell.reading}: {cell.reading_note}.")
        if notes:
            if used != cell.value or cell.verdict == "discrepant":
                notes.append(f"The safer value, {like(cell, used)}, is used.")
            ids = tuple(finding.finding_id for finding, _ in marks)
            self.sheet.doubts.append(
                Doubt(cell.document, cell.cell_id, cell.printed, used, ids, " ".join(notes))
            )
        return used

    def pick(self, name: str, cells: Sequence[Cell], *places: At) -> Cell:
        """The cell at a place or, between rows, the safest of its neighbours."""
        if not cells:
            raise OutOfScopeError(
                f"{self.document.name} gives no {name} for {self.product.label} in this size and "
                "these conditions, so its procedure cannot be followed."
            )
        return self.safest(around(cells, places))

    def read(self, name: str, cells: Sequence[Cell], *places: At) -> float:
        """Pick a cell, and write it down as a step."""
        cell = self.pick(name, cells, *places)
        value, working = self.use(cell), phrase(cell.keys)
        if missed := [str(at) for at in places if not at.is_at(cell)]:
            working += f": the safe neighbour of {listed(missed)}"
        if value != cell.value:
            working += f", in place of the printed {cell.printed}"
        return self.sheet.step(name, value, cell.unit, working, self.cite(cell.table))

    def interpolate(self, name: str, cells: Sequence[Cell], at: At) -> float:
        """Read linearly between two rows, for a table whose publication permits it."""
        rows = bracket(cells, at)
        if len(rows) == 1:
            return self.read(name, cells, at)
        below, above = map(self.safest, rows)
        (x0, y0), (x1, y1) = ((at.span(cell)[0], self.use(cell)) for cell in (below, above))
        return self.sheet.step(
            name,
            y0 + (y1 - y0) * (at.value - x0) / (x1 - x0),
            below.unit,
            f"{at}, interpolated between {y0:g} at {x0:g} and {y1:g} at {x1:g}",
            self.cite(below.table),
        )

    def _marks_on(self, cell: Cell) -> list[tuple[Finding, Mark]]:
        """Leaving out those on a worked example's own figure, which only borrow the cell."""
        return [
            (finding, mark)
            for finding, mark in self._marks.get(cell.cell_id, ())
            if mark.printed == cell.printed
        ]


def follows(cells: Sequence[Cell], method: str) -> bool:
    """Whether the audit found that most of a table comes from a method's equation."""
    agreeing = [c for c in cells if c.check.startswith(f"{method}.") and c.verdict != "discrepant"]
    return 2 * len(agreeing) > len(cells)


def _risk(cell: Cell, value: float) -> float:
    return value if QUANTITIES[cell.quantity].unsafe == "higher" else -value


def _ruled(finding: Finding, message: str) -> str:
    if not finding.decision:
        return message
    return f"{message} (Ruled {finding.decision.status}: {finding.decision.reason})"


def _own_cells(product: Product) -> dict[str, list[Cell]]:
    """By quantity: those under the product's very name, else under a variant of it or none."""
    named: dict[str, list[Cell]] = {}
    shared: dict[str, list[Cell]] = {}
    for cell in product.document.cells:
        only = str(cell.keys.get("only", ""))
        if only and not names_product(product.document.conditions, only, product.name):
            continue
        if slug(product.name) in map(slug, products_of(cell.product)):
            named.setdefault(cell.quantity, []).append(cell)
        elif not cell.product or shares_product(cell.product, product.name):
            shared.setdefault(cell.quantity, []).append(cell)
    return shared | named
