"""An edition's cells in blocks, a product's tables of one kind and case, and the blocks in pairs.

Neither a table's number nor its page plays a part, so a table may move, split or be renumbered.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from anchoraudit.editions.records import Edition, ProductMatch
from anchoraudit.model.cells import Cell
from anchoraudit.model.names import products_of

FOOTNOTE = "footnote"
_ALIKE = 0.6

Fact = tuple[Hashable, ...]


@dataclass(frozen=True, eq=False)
class Block:
    product: str
    """One product, or none."""
    kind: str
    case: str
    cells: tuple[Cell, ...]
    """With the figures of its footnotes."""

    @cached_property
    def facts(self) -> frozenset[Fact]:
        return facts_of(self.cells)

    @cached_property
    def labels(self) -> frozenset[str]:
        return frozenset(cell.table for cell in self.cells)


class Pair(NamedTuple):
    old: Block | None
    new: Block | None


def facts_of(cells: Iterable[Cell]) -> frozenset[Fact]:
    """Each value with its meaning, whatever product it is for."""
    return frozenset((c.quantity, *sorted(c.keys.items()), c.value) for c in cells)


def likeness(one: frozenset[Fact], other: frozenset[Fact]) -> float:
    return 2 * len(one & other) / (len(one) + len(other) or 1)


def blocks_of(edition: Edition) -> list[Block]:
    kinds = {(c.table_id, c.table): c.kind for c in edition.cells if c.kind != FOOTNOTE}
    grouped: defaultdict[tuple[str, str, str], list[Cell]] = defaultdict(list)
    for cell in edition.cells:
        kind = kinds.get((cell.table_id, cell.table), cell.kind)
        for product in products_of(cell.product) or [""]:
            grouped[product, kind, cell.case].append(cell)
    return [Block(*key, tuple(cells)) for key, cells in grouped.items()]


def pair_blocks(
    old: Sequence[Block], new: Sequence[Block], products: Sequence[ProductMatch]
) -> list[Pair]:
    """Every block with its counterpart or with None, in the new edition's order."""
    related = {("", ""), *((match.old, match.new) for match in products)}
    candidates = [(a, b) for b in new for a in old if a.kind == b.kind]
    pairs = [
        (a, b) for a, b in candidates if (a.product, b.product) in related and a.case == b.case
    ]
    partners = dict(pairs) | {b: a for a, b in pairs}
    exact = set(partners)

    def free(block: Block, other: Block) -> bool:
        """A table under no product's name pairs with each product of one shared table."""
        taken = partners.get(block)
        return taken is None or (not block.product and taken.cells == other.cells)

    loose = [
        (a, b)
        for a, b in candidates
        if a not in exact and b not in exact and _may_pair(a, b, (a.product, b.product) in related)
    ]
    for a, b in sorted(loose, key=lambda two: -likeness(two[0].facts, two[1].facts)):
        if free(a, b) and free(b, a):
            pairs.append((a, b))
            partners |= {a: b, b: a}
    order = {block: index for index, block in enumerate(new)}
    kept = [*pairs, *((None, b) for b in new if b not in partners)]
    return [
        *(Pair(a, b) for a, b in sorted(kept, key=lambda two: order[two[1]])),
        *(Pair(a, None) for a in old if a not in partners),
    ]


def _may_pair(old: Block, new: Block, related: bool) -> bool:
    """Whether two blocks can be one table whose case or product an edition does not name."""
    if not related and old.product and new.product:
        return False
    unnamed = old.case == new.case or not (old.case and new.case)
    return unnamed or likeness(old.facts, new.facts) >= _ALIKE
