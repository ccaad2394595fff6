"""Linked cells as changes: one for each two cells, however many sizes and products they serve."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from anchoraudit.editions.blocks import FOOTNOTE, Block
from anchoraudit.editions.cells import Link
from anchoraudit.editions.records import DIRECTIONS, Change, Direction, Edition, Gap
from anchoraudit.editions.safety import moved, reverse, without
from anchoraudit.model.cells import Cell
from anchoraudit.model.findings import Decision
from anchoraudit.model.names import PRODUCT_SEPARATOR, figure, phrase, products_of
from anchoraudit.model.quantities import QUANTITIES

LOST_BY_OCR = "the old edition was read by OCR, which may have lost it"
_PLACES = 8


def joined_products(names: Iterable[str], printed: str) -> str:
    """Some of a table's products, in the order printed."""
    wanted = set(names)
    return PRODUCT_SEPARATOR.join(one for one in products_of(printed) if one in wanted) or printed


def compare_values(old: Edition, new: Edition, links: Sequence[Link]) -> Iterator[Change | Gap]:
    context = _Context(old, new, links)
    old_matched = {link.old.cell_id for link in links if link.old and link.new}
    new_matched = {link.new.cell_id for link in links if link.old and link.new}
    grouped: defaultdict[tuple[str, str], list[Link]] = defaultdict(list)
    strays: dict[tuple[bool, int], list[Link]] = {}
    for link in links:
        a, b = link.old, link.new
        cell, matched = (b, new_matched) if b else (a, old_matched)
        if cell and not all(link.pair) and cell.cell_id in matched:
            strays.setdefault((b is None, cell.table_id), []).append(link)
        elif not (a and b) or a.value is None or a.value != b.value:
            grouped[a.cell_id if a else "", b.cell_id if b else ""].append(link)
    yield from map(context.outcome, grouped.values())
    yield from map(context.membership, strays.values())


class _Context:
    def __init__(self, old: Edition, new: Edition, links: Sequence[Link]) -> None:
        self._old, self._new = old, new
        pairs = {link.pair for link in links}
        self._rewritten = {
            pair for a, b, _, pair in links if a and not b and a.quantity != "unidentified"
        }
        self._kept_old = [a for a, b in pairs if a and b]
        self._kept_new = [b for a, b in pairs if a and b]
        self._doubts = _doubts(old), _doubts(new)
        # A correction settles a finding on the token as read, and excuses no change of value.
        corrected = {cell.cell_id for cell in new.cells if cell.reading == "corrected"}
        self._decisions: dict[str, Decision] = {
            mark.cell_id: found.decision
            for found in new.findings
            for mark in found.marks
            if found.decision and mark.severity == "unconservative" and mark.document == new.name
            if found.decision.status != "transcription_error" or mark.cell_id not in corrected
        }

    def outcome(self, links: Sequence[Link]) -> Change | Gap:
        a, b = links[0].old, links[0].new
        cell = _cell(links[0])
        row, column, description = _named(links)
        product = joined_products((_block(link).product for link in links), cell.product)
        if reason := self._obstacle(links[0]):
            return Gap(
                product=product,
                table=cell.table,
                description=description,
                reason=reason,
                old_cell=a,
                new_cell=b,
            )
        direction = min(map(self._direction, links), key=DIRECTIONS.index)
        return Change(
            change="changed" if a and b else "added" if b else "removed",
            direction=direction,
            subject="footnote" if cell.kind == FOOTNOTE else "value",
            product=product,
            table=cell.table,
            quantity=cell.quantity,
            row_key=row,
            column_key=column,
            old=_figure(a),
            new=_figure(b),
            unit=cell.unit,
            description=description,
            note=_note(a, b, direction),
            old_cell=a,
            new_cell=b,
            decision=self._decisions.get(b.cell_id) if b else None,
        )

    def membership(self, links: Sequence[Link]) -> Change:
        """A product that joins or leaves a table which goes on for other products."""
        cell, added = _cell(links[0]), links[0].new is not None
        product = joined_products((_block(link).product for link in links), cell.product)
        return Change(
            change="added" if added else "removed",
            direction=min(map(self._direction, links), key=DIRECTIONS.index),
            subject="product",
            product=product,
            table=cell.table,
            quantity="product",
            old="" if added else product,
            new=product if added else "",
            description="product that the table is for",
        )

    def _direction(self, link: Link) -> Direction:
        a, b, size, (before, after) = link
        if a and b:
            return moved(QUANTITIES[b.quantity].unsafe, a.value or 0.0, b.value or 0.0)
        own = _block(link)
        kept = self._kept_new if b else self._kept_old
        siblings = [block for block in kept if block.product == own.product]
        direction = without(_cell(link), size, own, before if b else after, siblings)
        return reverse(direction) if b else direction

    def _obstacle(self, link: Link) -> str:
        """Why two cells cannot be compared, if they cannot."""
        sides = zip(("old", "new"), (self._old, self._new), link[:2], self._doubts, strict=True)
        for side, edition, cell, doubts in sides:
            if cell is None or not all(link.pair):
                continue
            if cell.quantity == "unidentified":
                return f'"{cell.printed}" has no known row or column in the {side} edition'
            if cell.value is None:
                return f'"{cell.printed}" cannot be read as a number in the {side} edition'
            if edition.from_ocr and cell.cell_id in doubts and cell.reading != "corrected":
                return f'the reading "{cell.printed}" is in doubt in the {side} edition'
        return LOST_BY_OCR if self._may_be_lost(link) else ""

    def _may_be_lost(self, link: Link) -> bool:
        """Whether a new value is a footnote, or in a table that has otherwise kept its rows."""
        if not self._old.from_ocr or link.old or not link.pair.old:
            return False
        return _cell(link).kind == FOOTNOTE or link.pair not in self._rewritten


def _cell(link: Link) -> Cell:
    cell = link.new or link.old
    assert cell is not None
    return cell


def _block(link: Link) -> Block:
    block = link.pair.new if link.new else link.pair.old
    assert block is not None
    return block


def _doubts(edition: Edition) -> set[str]:
    doubted = (found for found in edition.findings if found.check == "reading.doubt")
    return {mark.cell_id for found in doubted for mark in found.marks}


def _figure(cell: Cell | None) -> str:
    return "" if cell is None or cell.value is None else figure(cell.value, _PLACES)


def _named(links: Sequence[Link]) -> tuple[str, str, str]:
    """The row, column and description, with just the sizes that the change is for."""
    a, cell = links[0].old, _cell(links[0])
    keys, row, column = dict(cell.keys), cell.row_key, cell.column_key
    sizes = sorted({link.size for link in links if link.size is not None})
    same_group = a is not None and a is not cell and a.keys.get("bars") == keys.get("bars")
    if sizes and "bars" in keys and not same_group:
        whole = [str(c.keys["bars"]) for c in (cell, a) if c and _covers(c, sizes)]
        bars = whole[0] if whole else "/".join(map(figure, sizes))
        row, column = (_replaced(key, str(keys["bars"]), bars) for key in (row, column))
        keys["bars"] = bars
    title = QUANTITIES[cell.quantity].title
    return row, column, f"{title} ({phrase(keys)})" if keys else title


def _covers(cell: Cell, sizes: Sequence[float]) -> bool:
    """Whether these sizes reach from one end of a cell's group of sizes to the other."""
    ends = str(cell.keys.get("bars", "")).replace("/", "-").split("-")
    return (ends[0], ends[-1]) == (figure(sizes[0]), figure(sizes[-1]))


def _replaced(key: str, bars: str, narrower: str) -> str:
    return narrower + key.removeprefix(bars) if key.split(" ")[0] == bars else key


def _note(old: Cell | None, new: Cell | None, direction: Direction) -> str:
    notes = [
        f"the {side} value is {cell.reading}"
        + (f' (read as "{cell.printed}")' if cell.printed else "")
        for side, cell in (("old", old), ("new", new))
        if cell and cell.reading != "as_printed"
    ]
    if direction != "neutral" and not (old and new):
        notes.append(f"what it qualifies {'stood' if new else 'now stands'} without it")
    return "; ".join(notes)
