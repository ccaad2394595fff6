"""The cells of two blocks, matched by what they mean: size by size, and for one product."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import NamedTuple

from anchoraudit.editions.blocks import FOOTNOTE, Block, Pair
from anchoraudit.editions.records import Edition
from anchoraudit.model.cells import Cell
from anchoraudit.model.names import products_of, same_product
from anchoraudit.model.scope import names_product

SIZE_KEYS = ("bar_mm", "bars")
_RANGES = {
    "fc_mpa": "fc_max_mpa",
    "angle_deg": "angle_max_deg",
    "temperature_c": "temperature_max_c",
}

Meaning = tuple[Hashable, ...]


class Link(NamedTuple):
    """Two cells that mean the same for one product and size, or one with no counterpart."""

    old: Cell | None
    new: Cell | None
    size: float | None
    pair: Pair


class _Entry(NamedTuple):
    cell: Cell
    restricted: bool
    """Its row is for this product alone, and so overrides a row that is for all."""


def named_sizes(cell: Cell) -> list[float]:
    """The sizes in a cell's key; of a range, its ends."""
    bar = cell.number("bar_mm")
    bars = re.findall(r"\d+(?:\.\d+)?", str(cell.keys.get("bars", "")))
    return [bar] if bar is not None else list(map(float, bars))


def link_cells(old: Edition, new: Edition, pairs: Sequence[Pair]) -> list[Link]:
    old_sizes = _sizes(pair.old for pair in pairs)
    new_sizes = _sizes(pair.new for pair in pairs)
    links: list[Link] = []
    for pair in pairs:
        names = [block.product for block in pair if block]
        before = _entries(old, pair.old, names, _renamed_parts(pair))
        after = _entries(new, pair.new, names, {})
        had = old_sizes[pair.old.product] if pair.old else set()
        has = new_sizes[pair.new.product] if pair.new else set()
        own = [
            link
            for meaning in after | before
            for link in _by_size(before.get(meaning, []), after.get(meaning, []), had, has, pair)
        ]
        links += _across_ranges(own) if all(pair) else own
    return _with_moved_footnotes(links)


def _sizes(blocks: Iterable[Block | None]) -> defaultdict[str, set[float]]:
    """The sizes that each product's tables name."""
    sizes: defaultdict[str, set[float]] = defaultdict(set)
    for block in filter(None, blocks):
        sizes[block.product].update(size for cell in block.cells for size in named_sizes(cell))
    return sizes


def _renamed_parts(pair: Pair) -> dict[float | str, float | str]:
    """The new number of a product's part, where just one number has given way to another."""
    if not (pair.old and pair.new and pair.old.kind == "parts"):
        return {}
    old, new = ({c.keys.get("name", "") for c in block.cells} for block in (pair.old, pair.new))
    gone, come = old - new, new - old
    return {gone.pop(): come.pop()} if len(gone) == len(come) == 1 else {}


def _entries(
    edition: Edition,
    block: Block | None,
    names: Sequence[str],
    parts: dict[float | str, float | str],
) -> dict[Meaning, list[_Entry]]:
    """The cells that apply to a block's product, under what they mean apart from their size."""
    entries: defaultdict[Meaning, list[_Entry]] = defaultdict(list)
    for cell in block.cells if block else ():
        keys = {key: value for key, value in cell.keys.items() if key not in SIZE_KEYS}
        key, owners = _owners(edition, cell, names)
        if owners and not set(owners) & set(names):
            continue
        if owners:
            del keys[key]
        elif "name" in keys:
            keys["name"] = parts.get(keys["name"], keys["name"])
        # A time for "dry and wet" holes stands for one of each.
        for condition in str(keys.pop("condition", "")).split("-and-"):
            meaning = (cell.quantity, condition, *sorted(keys.items()))
            entries[meaning].append(_Entry(cell, bool(owners)))
    return entries


def _owners(edition: Edition, cell: Cell, names: Sequence[str]) -> tuple[str, list[str]]:
    """The key that restricts a row to some of its table's products, and those products."""
    products = [*products_of(cell.product), *names]
    if code := str(cell.keys.get("only", "")):
        return "only", [one for one in products if names_product(edition.conditions, code, one)]
    name = str(cell.keys.get("name", "")) if cell.quantity.endswith("_multiplier") else ""
    return "name", [one for one in products if name and same_product(name, one)]


def _by_size(
    old: Sequence[_Entry], new: Sequence[_Entry], had: set[float], has: set[float], pair: Pair
) -> Iterator[Link]:
    cells = [entry.cell for entry in (*old, *new)]
    named = {size for cell in cells for size in named_sizes(cell)}
    if not named:
        yield from (Link(a, b, None, pair) for a, b in _zipped(_at(old, None), _at(new, None)))
        return
    for size in sorted(named if all("bar_mm" in cell.keys for cell in cells) else had | has):
        for a, b in _zipped(_at(old, size), _at(new, size)):
            # A range does not stand for a size that its own edition does not have.
            if (a and b) or size in (had if a else has):
                yield Link(a, b, size, pair)


def _at(entries: Sequence[_Entry], size: float | None) -> list[Cell]:
    held = [entry for entry in entries if size is None or entry.cell.holds_for(size)]
    return [entry.cell for entry in held if entry.restricted] or [entry.cell for entry in held]


def _zipped(old: list[Cell], new: list[Cell]) -> Iterator[tuple[Cell | None, Cell | None]]:
    """Cells of one meaning in pairs. Where a key is repeated, equal values pair first."""
    tests: tuple[Callable[[Cell, Cell], bool], ...] = (
        lambda a, b: a.value == b.value,
        lambda a, b: a.quantity != "unidentified",
    )
    for test in tests:
        for b in list(new):
            if a := next((a for a in old if test(a, b)), None):
                old.remove(a)
                new.remove(b)
                yield a, b
    yield from ((a, None) for a in old)
    yield from ((None, b) for b in new)


def _across_ranges(links: list[Link]) -> list[Link]:
    """Joins a row for a range, such as 10 to 19 °C, to each differing row for a point in it."""
    gone = [(link, link.old) for link in links if link.old and not link.new]
    come = [(link, link.new) for link in links if link.new and not link.old]
    joined = [
        (one, other)
        for one, a in gone
        for other, b in come
        if one.size == other.size and a.value != b.value and (_within(a, b) or _within(b, a))
    ]
    used = {id(link) for two in joined for link in two}
    kept = [link for link in links if id(link) not in used]
    return kept + [one._replace(new=other.new) for one, other in joined]


def _within(point: Cell, span: Cell) -> bool:
    for key, upper in _RANGES.items():
        at = point.number(key)
        if upper in span.keys and upper not in point.keys and at is not None:
            others = {*point.keys, *span.keys} - {key, upper, *SIZE_KEYS}
            alike = all(point.keys.get(one) == span.keys.get(one) for one in others)
            return alike and point.quantity == span.quantity and span.spans(key, upper, at)
    return False


def _with_moved_footnotes(links: list[Link]) -> list[Link]:
    """Joins a footnote to the same one under another of the product's tables of that case."""
    related = {(a.product, b.product) for a, b in {link.pair for link in links} if a and b}
    notes = [
        i for i, link in enumerate(links) if (c := link.old or link.new) and c.kind == FOOTNOTE
    ]
    gone = {i: (a, links[i].pair.old) for i in notes if (a := links[i].old) and not links[i].new}
    joined: dict[int, Link | None] = {}
    for index in notes:
        _, b, _, (_, after) = link = links[index]
        if link.old or not (b and after):
            continue
        for other, (a, before) in gone.items():
            same = (a.quantity, a.keys) == (b.quantity, b.keys)
            in_case = a.case == b.case or not (a.case and b.case)
            if same and in_case and before and (before.product, after.product) in related:
                joined |= {index: link._replace(old=a, pair=Pair(before, after)), other: None}
                del gone[other]
                break
    return [kept for index, link in enumerate(links) if (kept := joined.get(index, link))]
