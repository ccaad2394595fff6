"""The cause that a pattern of failures shows, so that they make one finding."""

from __future__ import annotations

from collections.abc import Iterator
from statistics import median

from anchoraudit.checks.catalogue import grouped, lanes_of
from anchoraudit.checks.ledger import Judgement, Ledger, rounded
from anchoraudit.checks.misprints import slips
from anchoraudit.checks.shape import misplaced_keys
from anchoraudit.model.cells import Cell, Keys
from anchoraudit.model.names import figure, heading, listed
from anchoraudit.model.quantities import KEYS

_BAR_SIZES = (6.0, 8.0, 10.0, 12.0, 14.0, 16.0, 20.0, 24.0, 25.0, 28.0, 32.0, 36.0, 40.0, 50.0)
_MANY = 4

Explanation = tuple[str, list[Judgement]]


def explain(ledger: Ledger) -> None:
    for cells in ledger.catalogue.by_table.values():
        if not any(map(ledger.fails, cells)):
            continue
        table = _Table(ledger, cells)
        patterns = (
            table.displaced, table.mostly_wrong, table.shifted, table.copied_rows,
            table.wrong_keys, table.stray_rows, table.together, table.strays,
        )  # fmt: skip
        for pattern in patterns:
            for cause, judgements in pattern():
                for one in judgements:
                    name = heading(one.cell.product, one.cell.table)
                    alone = len(judgements) == 1
                    text = f"{cause[0].upper()}{cause[1:]}." if alone else f"{name}: {cause}."
                    ledger.explain(one, text, alone)


def _at(cell: Cell) -> tuple[int, int]:
    return cell.position or (-1, -1)


class _Table:
    def __init__(self, ledger: Ledger, cells: list[Cell]) -> None:
        self._ledger = ledger
        self._cells = [cell for cell in cells if cell.position]
        self._by_position = {cell.position: cell for cell in self._cells}

    def _open(self, cells: list[Cell] | None = None) -> list[Judgement]:
        """The failures that have no cause yet."""
        failing = filter(self._ledger.fails, self._cells if cells is None else cells)
        judgements = (self._ledger.judgements[cell.cell_id] for cell in failing)
        return [one for one in judgements if not one.cause]

    def _is_value_of(self, one: Judgement, other: Cell | None) -> bool:
        """Whether a failing cell holds what belongs in another."""
        if other is None or other is one.cell or one.cell.value is None:
            return False
        judgement = self._ledger.judgements.get(other.cell_id)
        wanted = {self._ledger.trusted(other)}
        wanted |= {rounded(other, judgement.working.value)} if judgement else set()
        return one.cell.value in wanted

    def _holds_with(self, one: Judgement, keys: Keys) -> bool:
        retried = self._ledger.retry(one, keys=keys)
        return bool(retried and retried.holds)

    def displaced(self) -> Iterator[Explanation]:
        """In a table with merged cells, values that belong to another size or another column."""
        if not self._cells or self._cells[0].kind != "summary":
            return
        sizes = sorted({bar for cell in self._cells if (bar := cell.number("bar_mm"))})

        def belongs_nearby(one: Judgement) -> bool:
            near = [c for c in self._cells if abs(_at(c)[0] - _at(one.cell)[0]) <= 2]
            near = [c for c in near if c.unit == one.cell.unit]
            larger = [size for size in sizes if size > (one.cell.number("bar_mm") or 0)][:1]
            return any(self._is_value_of(one, cell) for cell in near) or any(
                self._holds_with(one, {"bar_mm": size}) for size in larger
            )

        moved = [one for one in self._open() if belongs_nearby(one)]
        if len(moved) >= _MANY and len({_at(one.cell)[0] for one in moved}) > 1:
            yield (
                "its merged cells are displaced, so that values stand beside the wrong size or "
                "in the wrong column",
                moved,
            )

    def mostly_wrong(self) -> Iterator[Explanation]:
        for cells in grouped(self._cells, lambda cell: cell.quantity).values():
            failing = self._open(cells)
            lanes = [len({_at(one.cell)[axis] for one in failing}) for axis in (0, 1)]
            ratio = _common_ratio(failing)
            if len(failing) >= max(_MANY, len(cells) / 2) and (ratio or min(lanes) > 2):
                yield f"{ratio or 'most of its values do not follow the formula'}", failing

    def shifted(self) -> Iterator[Explanation]:
        for axis, word, ways in ((0, "row", "right left"), (1, "column", "down up")):
            for lane in lanes_of(self._cells, axis):
                for step, way in zip((-1, 1), ways.split(), strict=True):
                    failing = self._open(lane)
                    moved = [one for one in failing if self._is_shifted(one, axis, step)]
                    if len(moved) >= max(3, 0.7 * len(failing)):
                        name = lane[0].column_key if axis else lane[0].row_key
                        across = "row" if axis else "column"
                        yield f"{word} {name} is shifted {way} by one {across}", moved
                        break

    def _is_shifted(self, one: Judgement, axis: int, step: int) -> bool:
        row, column = _at(one.cell)
        source = (row + step, column) if axis else (row, column + step)
        if other := self._by_position.get(source):
            return self._is_value_of(one, other) or self._holds_with(one, other.keys)
        # The cell that it came from is now blank: take that lane's key from elsewhere.
        lane = [cell for cell in self._cells if _at(cell)[1 - axis] == source[1 - axis]]
        own = [cell for cell in self._cells if _at(cell)[1 - axis] == _at(one.cell)[1 - axis]]
        keys = {k: v for k, v in _shared_keys(lane).items() if k in _shared_keys(own)}
        return bool(keys) and self._holds_with(one, keys)

    def copied_rows(self) -> Iterator[Explanation]:
        for lane in lanes_of(self._cells, 0):
            for step, which in ((-1, "the row above"), (1, "the next row")):
                failing = self._open(lane)
                copied = [
                    one
                    for one in failing
                    if self._is_value_of(
                        one, self._by_position.get((_at(one.cell)[0] + step, _at(one.cell)[1]))
                    )
                ]
                if len(copied) > 1:
                    columns = listed([one.cell.column_key for one in copied])
                    sizes = (
                        "sizes " if "bar_mm" in lane[0].keys and "/" not in lane[0].row_key else ""
                    )
                    yield f"row {lane[0].row_key} repeats {which} for {sizes}{columns}", copied
                    break

    def wrong_keys(self) -> Iterator[Explanation]:
        """A row or column whose values are right for another key than the printed one."""
        lanes = [("column", lane) for lane in lanes_of(self._cells, 1)]
        lanes += [("row", lane) for lane in lanes_of(self._cells, 0)]
        lanes += [("block", g) for g in grouped(self._cells, lambda c: c.number("bar_mm")).values()]
        for word, lane in lanes:
            failing = self._open(lane)
            judged = [c for c in lane if c.cell_id in self._ledger.judgements]
            if len(failing) < max(2, len(judged) / 2):
                continue
            for name, printed in _shared_keys(judged).items():
                others = () if isinstance(printed, str) else self._other_keys(name, printed)
                right = (x for x in others if all(self._holds_with(j, {name: x}) for j in failing))
                if (key := next(right, None)) is not None:
                    said, meant = (KEYS[name].phrase.format(figure(x)) for x in (printed, key))
                    yield f"the {word} for {said} holds the values for {meant}", failing
                    break

    def _other_keys(self, name: str, printed: float) -> list[float]:
        present = {key for cell in self._cells if (key := cell.number(name))}
        if name == "bar_mm":
            return sorted(present | set(_BAR_SIZES), key=lambda size: abs(size - printed))[1:]
        return [*sorted(present - {printed}), *slips(figure(printed))]

    def strays(self) -> Iterator[Explanation]:
        """A lone value that is exactly a neighbour's, or exactly that of a near size."""
        for one in self._open():
            row, column = _at(one.cell)
            bar = one.cell.number("bar_mm")
            for size in self._other_keys("bar_mm", bar)[:2] if bar and one.cell.unit else ():
                other = self._ledger.retry(one, keys={"bar_mm": size})
                if other and rounded(one.cell, other.working.value) == one.cell.value:
                    yield f"that is the value for size {size:g}", [one]
                    break
            else:
                for step, which in ((-1, "above"), (1, "below")):
                    near = self._by_position.get((row + step, column))
                    if self._is_value_of(one, near) and one.cell.value != 1:
                        yield f"that repeats the value {which} it", [one]
                        break

    def stray_rows(self) -> Iterator[Explanation]:
        misplaced = misplaced_keys(self._cells) if self._open() else []
        wrong = [(problem, self._open(lane)) for problem, lane in misplaced if self._open(lane)]
        if wrong:
            problems = listed([problem for problem, _ in wrong])
            yield f"{problems}, with values that do not belong", [j for _, js in wrong for j in js]

    def together(self) -> Iterator[Explanation]:
        """Failures of one check that run along a row or a column."""
        for axis, word in enumerate(("row", "column")):
            for lane in lanes_of(self._cells, axis):
                for failing in grouped(self._open(lane), lambda one: one.rule.check).values():
                    ratio = _common_ratio(failing)
                    repeated = len(failing) > len({one.cell.value for one in failing})
                    if len(failing) > 2 or ratio or repeated:
                        name = lane[0].column_key if axis else lane[0].row_key
                        what = ratio or f"{len(failing)} values do not follow the formula"
                        yield f"in {word} {name}, {what}", failing


def _shared_keys(cells: list[Cell]) -> Keys:
    keyed = [cell.keys for cell in cells]
    return {k: v for k, v in keyed[0].items() if all(o.get(k) == v for o in keyed)} if keyed else {}


def _common_ratio(failing: list[Judgement]) -> str:
    pairs = [(one.cell, one.working.value) for one in failing if one.working.value]
    if len(pairs) < 2:
        return ""
    ratio = median((cell.value or 0.0) / expected for cell, expected in pairs)
    alike = all(abs((c.value or 0) - ratio * x) < c.step + 0.002 * x * ratio for c, x in pairs)
    times = f"{ratio:.3g}"
    return f"{len(pairs)} values are {times} times the expected" if alike and times != "1" else ""
