"""Changes in what is printed in words: scopes, restrictions and part numbers."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from msgspec.structs import replace

from anchoraudit.editions.blocks import Block, Pair
from anchoraudit.editions.cells import named_sizes
from anchoraudit.editions.records import DIRECTIONS, Change, Direction, Edition, Gap
from anchoraudit.editions.safety import moved, reverse
from anchoraudit.editions.values import LOST_BY_OCR
from anchoraudit.model.cells import Condition
from anchoraudit.model.names import PRODUCT_SEPARATOR, figure, products_of, shares_product, slug
from anchoraudit.model.quantities import Side


class _Topic(NamedTuple):
    title: str
    removal: Direction = "neutral"
    unsafe: tuple[Side, ...] = ()
    """For each figure of the statement; the last goes for any more."""


_TOPICS = {
    "country": _Topic("country where it is sold"),
    "eta": _Topic("assessment"),
    "part_number": _Topic("part number"),
    "drilling_basis": _Topic("drilling that the data are based on"),
    "drilling": _Topic("drilling allowed", "more_conservative"),
    "holes": _Topic("holes that the values hold for", "more_conservative"),
    "diamond_drilling_life": _Topic("life with diamond drilling", "less_conservative", ("higher",)),
    "least_strength": _Topic("least concrete strength", "less_conservative", ("lower",)),
    "temperature_basis": _Topic("service temperatures", "less_conservative", ("lower", "higher")),
    "flooded_depth_limit": _Topic("greatest flooded depth", "less_conservative", ("higher",)),
    "shear_depth_limit": _Topic("least depth for shear", "less_conservative", ("lower",)),
    "cartridge_temperature": _Topic("cartridge temperature", "less_conservative", ("lower",)),
    "substrate_thickness": _Topic("substrate thickness", "less_conservative", ("lower",)),
    "largest_bar": _Topic("largest bar", "less_conservative", ("higher",)),
}
_SIZES = "sizes_only_for"
_NOT_OFFERED = "not for this product"
_FIGURE = re.compile(r"(?<![\w.])-?\d+(?:\.\d+)?|\bd[bh]\b")
# Only their order matters: a hole is wider than its bar.
_DIAMETERS = {"db": 0.0, "dh": 1.0}


def compare_conditions(old: Edition, new: Edition, pairs: Sequence[Pair]) -> list[Change | Gap]:
    """What changes for each product, with the products that share a change named together."""
    kept = [(a, b) for a, b in pairs if a and b]
    related = dict.fromkeys((a.product, b.product) for a, b in kept)
    found: list[Change] = []
    for names in related:
        blocks = [(a, b) for a, b in kept if (a.product, b.product) == names]
        before = _standing(old, names, [(a, b.case) for a, b in blocks], names[0])
        after = _standing(new, names, [(b, b.case) for _, b in blocks], names[1])
        for topic, case in dict.fromkeys((one.topic, one.case) for one in (*after, *before)):
            was, now = (
                [c for c in cs if (c.topic, c.case) == (topic, case)] for cs in (before, after)
            )
            if topic == _SIZES:
                found += _restrictions(was, now, names, blocks)
            else:
                found += _statements(was, now, names)
    return [_or_gap(change, old) for change in _merged(found)]


def _standing(
    edition: Edition, names: tuple[str, str], hosts: Sequence[tuple[Block, str]], product: str
) -> list[Condition]:
    """A product's conditions, but for those of tables that only one edition has."""
    standing = []
    for one in edition.conditions:
        if product not in (products_of(one.product) or [""]):
            continue
        cases = [
            case for block, case in hosts if one.table in block.labels and one.case == block.case
        ]
        if one.table and not cases:
            continue
        subject = one.subject
        if one.topic == "drilling_basis":
            if not _names_either(re.sub(r",? and |, ", PRODUCT_SEPARATOR, subject), names):
                continue
            subject = ""
        standing.append(replace(one, subject=subject, case=cases[0] if cases else ""))
    return standing


def _names_either(products: str, names: tuple[str, str]) -> bool:
    return any(shares_product(products, name) for name in names)


def _statements(
    old: Sequence[Condition], new: Sequence[Condition], names: tuple[str, str]
) -> Iterator[Change]:
    product_words = {word for name in names for word in slug(name).split("-")}

    def gist(one: Condition) -> tuple[str, str]:
        if one.topic != "part_number":
            return one.subject, one.statement.casefold()
        words = (word for word in slug(one.statement).split("-") if word not in product_words)
        return one.subject, " ".join(words)

    was, now = {gist(one): one for one in old}, {gist(one): one for one in new}
    gone = [one for key, one in was.items() if key not in now]
    come = [one for key, one in now.items() if key not in was]
    for b in come:
        a = next((one for one in gone if one.subject == b.subject), None)
        if a is None and len(gone) == len(come) == 1:
            a = gone[0]
        if a:
            gone.remove(a)
        yield _change(a, b, b, names[1])
    yield from (_change(a, None, a, names[0]) for a in gone)


def _change(old: Condition | None, new: Condition | None, one: Condition, product: str) -> Change:
    topic = _TOPICS.get(one.topic) or _Topic(one.topic.replace("_", " "))
    if old and new:
        direction = _moved(topic, old.statement, new.statement)
    else:
        direction = topic.removal if old else reverse(topic.removal)
    before, after = (
        ": ".join(filter(None, (c.subject, c.statement))) if c else "" for c in (old, new)
    )
    return Change(
        change="changed" if old and new else "added" if new else "removed",
        direction=direction,
        subject="condition",
        product=product,
        table=one.table,
        quantity=one.topic,
        row_key=one.subject,
        old=before,
        new=after,
        description=topic.title,
    )


def _moved(topic: _Topic, old: str, new: str) -> Direction:
    """By the figures of two statements, where one is worded as the other is or begins."""
    before, after = _FIGURE.sub("#", old), _FIGURE.sub("#", new)
    if not topic.unsafe or not (before.startswith(after) or after.startswith(before)):
        return "neutral"
    was, now = (
        [_DIAMETERS[text] if text in _DIAMETERS else float(text) for text in _FIGURE.findall(one)]
        for one in (old, new)
    )
    sides = [*topic.unsafe, *[topic.unsafe[-1]] * len(was)]
    moves = [moved(side, a, b) for side, a, b in zip(sides, was, now, strict=False)]
    return min([*moves, moved("lower", len(was), len(now))], key=DIRECTIONS.index)


def _restrictions(
    old: Sequence[Condition],
    new: Sequence[Condition],
    names: tuple[str, str],
    blocks: Sequence[tuple[Block, Block]],
) -> Iterator[Change]:
    """The sizes whose restriction to some products, or to one way of drilling, has changed."""
    note = (new or old)[0]
    hosts = [(a, b) for a, b in blocks if b.case == note.case]
    had, has = (
        {size for two in hosts for cell in two[side].cells for size in named_sizes(cell)}
        for side in (0, 1)
    )
    sizes: dict[tuple[str, str], list[str]] = {}
    for size in map(figure, sorted(had & has)):
        was, now = _restriction(old, size, names), _restriction(new, size, names)
        if was != now:
            sizes.setdefault((was, now), []).append(size)
    for (was, now), group in sizes.items():
        strictness = [bool(text) + (text == _NOT_OFFERED) for text in (was, now)]
        yield Change(
            change="changed" if was and now else "added" if now else "removed",
            direction=moved("lower", *strictness),
            subject="condition",
            product=names[1],
            table=note.table,
            quantity=_SIZES,
            row_key="/".join(group),
            old=was,
            new=now,
            description=f"restriction on size {'/'.join(group)}",
        )


def _restriction(notes: Sequence[Condition], size: str, names: tuple[str, str]) -> str:
    for note in notes:
        if size in note.subject.split("/"):
            products, _, drilling = note.statement.partition(" (")
            if not _names_either(products, names):
                return _NOT_OFFERED
            return f"{drilling.rstrip(')')} only" if drilling else ""
    return ""


def _merged(changes: Sequence[Change]) -> list[Change]:
    products: dict[Change, list[str]] = {}
    for change in changes:
        products.setdefault(replace(change, product=""), []).append(change.product)
    return [
        replace(change, product=PRODUCT_SEPARATOR.join(dict.fromkeys(names)))
        for change, names in products.items()
    ]


def _or_gap(change: Change, old: Edition) -> Change | Gap:
    """A sentence that OCR garbled is not recognised, so its absence shows nothing."""
    stated = change.quantity == _SIZES and any(one.topic == _SIZES for one in old.conditions)
    if change.change != "added" or not old.from_ocr or stated:
        return change
    description = f"{change.description}: {change.new}"
    return Gap(
        product=change.product, table=change.table, description=description, reason=LOST_BY_OCR
    )
