"""A document's cells, indexed the way that checks ask for them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import lru_cache
from typing import TypeVar

from anchoraudit.model.cells import Cell, Condition, Table
from anchoraudit.model.results import Document

T = TypeVar("T")
K = TypeVar("K", bound=Hashable)


def grouped(items: Iterable[T], key: Callable[[T], K]) -> dict[K, list[T]]:
    groups: defaultdict[K, list[T]] = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return dict(groups)


def lanes_of(cells: Iterable[Cell], axis: int) -> list[list[Cell]]:
    """A table's cells by row (axis 0) or by column (axis 1), in the printed order."""
    lanes = grouped((c for c in cells if c.position), lambda c: (c.position or (0, 0))[axis])
    return [lanes[index] for index in sorted(lanes)]


def sizes_of(cell: Cell) -> list[float]:
    """The sizes that a cell names one by one: none for a range or for all."""
    if (bar := cell.number("bar_mm")) is not None:
        return [bar]
    bars = str(cell.keys.get("bars", ""))
    return [float(size) for size in bars.split("/")] if "/" in bars else []


class Catalogue:
    """Holds only the cells that could be read as numbers."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self.cells = [cell for cell in document.cells if cell.value is not None]
        self.by_id = {cell.cell_id: cell for cell in self.cells}
        self.by_table = grouped(self.cells, lambda cell: cell.table_id)
        self._by_quantity = grouped(self.cells, lambda cell: cell.quantity)
        self._by_product = grouped(self.cells, lambda cell: (cell.product, cell.quantity))
        self._in_table = grouped(self.cells, lambda cell: (cell.table_id, cell.quantity))
        self._tables = grouped(document.tables, lambda table: (table.product, table.kind))
        self._conditions = grouped(document.conditions, lambda one: (one.product, one.topic))
        sized = filter(sizes_of, self.select("length_multiplier"))
        self._multipliers = grouped(sized, lambda cell: (cell.product, cell.case))
        self._nearest_first = lru_cache(maxsize=64)(self._sorted)

    def select(self, quantity: str, *kinds: str) -> list[Cell]:
        """The cells of a quantity, in tables of these kinds if any are given."""
        return [c for c in self._by_quantity.get(quantity, []) if not kinds or c.kind in kinds]

    def tables(self, quantity: str, *kinds: str) -> list[list[Cell]]:
        """The same cells, table by table."""
        return list(grouped(self.select(quantity, *kinds), lambda cell: cell.table_id).values())

    def in_table(self, table_id: int, quantity: str) -> list[Cell]:
        return self._in_table.get((table_id, quantity), [])

    def of_product(self, near: Cell, quantity: str, *kinds: str) -> Sequence[Cell]:
        """A product's cells of a quantity, those in the nearest table first."""
        return self._nearest_first(near.product, quantity, kinds, near.table_id)

    def nearest(self, near: Cell, quantity: str) -> list[Cell]:
        """The cells of a quantity in the nearest table of a cell's product and case."""
        cells = (cell for cell in self.of_product(near, quantity) if cell.case == near.case)
        first = next(cells, None)
        return self.in_table(first.table_id, quantity) if first else []

    def _sorted(self, product: str, quantity: str, kinds: tuple[str, ...], near: int) -> list[Cell]:
        cells = self._by_product.get((product, quantity), [])
        wanted = (cell for cell in cells if not kinds or cell.kind in kinds)
        return sorted(wanted, key=lambda cell: abs(cell.table_id - near))

    def beside(self, cell: Cell, quantity: str, bar_mm: float) -> Cell | None:
        """The cell of another quantity in the same table, for a size and the same other keys."""
        for other in self.in_table(cell.table_id, quantity):
            shared = (other.keys.keys() & cell.keys.keys()) - {"bar_mm", "bars"}
            if other.holds_for(bar_mm) and all(other.keys[k] == cell.keys[k] for k in shared):
                return other
        return None

    def table_of(self, near: Cell, *kinds: str, case: str | None = None) -> Table | None:
        """The product's nearest table of one of these kinds."""
        tables = (table for kind in kinds for table in self._tables.get((near.product, kind), []))
        found = (table for table in tables if case in (None, table.case))
        return min(found, key=lambda table: abs(table.table_id - near.table_id), default=None)

    def size_multipliers(self, cell: Cell, bar_mm: float) -> list[Cell]:
        """The multipliers on a table's lengths that go with a size, each for one product."""
        return [
            one
            for one in self._multipliers.get((cell.product, cell.case), [])
            if bar_mm in sizes_of(one)
        ]

    def conditions(self, product: str, topic: str) -> list[Condition]:
        return self._conditions.get((product, topic), [])

    def assessment(self, product: str) -> str:
        """What a product's test data belong to: its ETA if one is printed, else itself."""
        numbers = {condition.statement for condition in self.conditions(product, "eta")}
        return numbers.pop() if len(numbers) == 1 else product
