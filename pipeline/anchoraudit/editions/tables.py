"""What became of each table: its counterpart, its caption's figures, or its loss."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from anchoraudit.editions.blocks import FOOTNOTE, Pair
from anchoraudit.editions.cells import Link
from anchoraudit.editions.records import Change, Edition, LostTable, ProductMatch, TableMatch
from anchoraudit.editions.safety import moved
from anchoraudit.model.names import figure, products_of
from anchoraudit.model.quantities import Side

# The same values, claimed for weaker concrete or a weaker adhesive, are less conservative.
_STATED: dict[str, tuple[str, str, Side]] = {
    "fc_mpa": ("f'c", "MPa", "lower"),
    "fsy_mpa": ("fsy", "MPa", "lower"),
    "phi": ("φ", "", "higher"),
    "gamma": ("γ", "", "lower"),
    "fbd_mpa": ("fbd", "MPa", "lower"),
    "k1": ("k1", "", "higher"),
    "k3": ("k3", "", "higher"),
}


def match_tables(pairs: Sequence[Pair], links: Sequence[Link]) -> list[TableMatch]:
    """In the new edition's order, and then the tables that only the old one has."""
    matched = {
        (a.table_id, b.table_id)
        for a, b, *_ in links
        if a and b and FOOTNOTE not in (a.kind, b.kind)
    }
    olds: set[int] = set()
    news: set[int] = set()
    for pair in pairs:
        was, now = (
            {cell.table_id for cell in block.cells if cell.kind != FOOTNOTE} if block else set()
            for block in pair
        )
        if len(was) == len(now) == 1:
            matched.add((min(was), min(now)))
        olds |= was
        news |= now
    kept = [*matched, *((None, b) for b in news - {b for _, b in matched})]
    return [
        *(TableMatch(a, b) for a, b in sorted(kept, key=lambda two: (two[1], two[0] or 0))),
        *(TableMatch(a, None) for a in sorted(olds - {a for a, _ in matched})),
    ]


def compare_captions(old: Edition, new: Edition, tables: Sequence[TableMatch]) -> Iterator[Change]:
    """Only what both state: a copy may give the same figure in prose, or abridge its caption."""
    for match in tables:
        if match.old is None or match.new is None:
            continue
        a, b = old.tables[match.old], new.tables[match.new]
        for key, (symbol, unit, unsafe) in _STATED.items():
            was, now = getattr(a.stated, key), getattr(b.stated, key)
            if was is None or now is None or was == now:
                continue
            # The same length, claimed to develop a stronger bar, is less conservative.
            side = "higher" if (key, b.kind) == ("fsy_mpa", "development") else unsafe
            yield Change(
                change="changed",
                direction=moved(side, was, now),
                subject="caption",
                product=b.product,
                table=b.label,
                quantity=f"stated_{key}",
                old=figure(was),
                new=figure(now),
                unit=unit,
                description=f"stated {symbol}",
            )


def lost_tables(
    old: Edition,
    new: Edition,
    tables: Sequence[TableMatch],
    links: Sequence[Link],
    products: Sequence[ProductMatch],
) -> Iterator[LostTable]:
    continued = {match.old for match in products}
    arrivals = set(new.products) - {match.new for match in products}
    damage = _new_damage(old, new)
    read = Counter(a.table_id for a, b, *_ in links if a and b and a.value is not None)
    spoilt = Counter(
        a.table_id for a, b, *_ in links if a and b and a.value is not None and b.value is None
    )
    kept = {match.old for match in tables if match.new is not None}
    for table_id in sorted({match.old for match in tables if match.old is not None}):
        table = old.tables[table_id]
        owners = products_of(table.product)
        if table_id in kept:
            if 2 * spoilt[table_id] > read[table_id]:
                reason = "Most of its values cannot be read in the new edition."
                yield LostTable(table, "unreadable", reason)
        elif table.label in damage:
            yield LostTable(table, "unreadable", damage[table.label])
        elif owners and not (continued.intersection(owners) or arrivals or damage):
            reason = "Its product is not in the new edition."
            yield LostTable(table, "withdrawn", reason)
        else:
            reason = ""
            if arrivals and not continued.intersection(owners):
                reason += " If a new product succeeds this one, declare that."
            if damage:
                reason += f" It may be among what was not read: {next(iter(damage.values()))}"
            yield LostTable(table, "missing", reason.strip())


def unread(edition: Edition) -> list[tuple[str, str]]:
    """The number, if any, and the message of each table or page that was not read."""
    return [
        (mark.table, mark.message)
        for found in edition.findings
        if found.check in ("reading.unrecognised", "reading.page")
        for mark in found.marks
    ]


def _new_damage(old: Edition, new: Edition) -> dict[str, str]:
    """What was not read in the new edition, by table number, beyond what the old one had too."""
    known = Counter(label for label, _ in unread(old))
    counts = Counter(label for label, _ in unread(new))
    return {label: message for label, message in unread(new) if counts[label] > known[label]}
