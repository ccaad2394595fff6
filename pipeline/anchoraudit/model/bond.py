"""What is known of each product's assessed bond strength."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import pairwise

from anchoraudit.model.cells import Cell
from anchoraudit.model.names import shares_product
from anchoraudit.model.results import Document
from anchoraudit.model.source import BondStrength


def bond_strengths(documents: Iterable[Document]) -> list[BondStrength]:
    """Those given in the manifests, and those printed in tables."""
    known: list[BondStrength] = []
    for document in documents:
        known += document.source.bond_strengths
        printed = (cell for cell in document.cells if cell.quantity == "eta_bond_strength")
        known += [one for cell in printed for one in _printed(cell)]
    return known


def _printed(cell: Cell) -> Iterable[BondStrength]:
    fc, bars = cell.number("fc_mpa"), str(cell.keys.get("bar_mm") or cell.keys.get("bars", "all"))
    for sizes in bars.split("/") if fc and cell.value else ():
        ends = [None] if sizes == "all" else [float(size) for size in sizes.split("-")]
        yield BondStrength(
            product=cell.product,
            fc_mpa=fc or 0.0,
            fbd_mpa=cell.value or 0.0,
            place=f"{cell.document}, {cell.table}",
            min_bar_mm=ends[0],
            max_bar_mm=ends[-1],
        )


def product_bond_mpa(
    known: Sequence[BondStrength], product: str, bar_mm: float, fc_mpa: float
) -> float | None:
    """A product's f_bd, linear between two strengths for which it is known and never beyond."""
    lowest: dict[float, float] = {}
    for one in known:
        sized = (one.min_bar_mm or 0) <= bar_mm <= (one.max_bar_mm or bar_mm)
        if sized and (one.product == product or shares_product(one.product, product)):
            lowest[one.fc_mpa] = min(one.fbd_mpa, lowest.get(one.fc_mpa, one.fbd_mpa))
    if fc_mpa in lowest:
        return lowest[fc_mpa]
    for (low, weak), (high, strong) in pairwise(sorted(lowest.items())):
        if low < fc_mpa < high:
            return weak + (strong - weak) * (fc_mpa - low) / (high - low)
    return None
