"""Bounds and trends, for the values that no formula gives; and the order of a table's keys."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import pairwise
from math import log

from anchoraudit.checks.catalogue import grouped, lanes_of
from anchoraudit.checks.ledger import Judgement, Ledger
from anchoraudit.checks.rules import Rule, Working
from anchoraudit.model.cells import Cell
from anchoraudit.model.findings import Finding, finding, mark
from anchoraudit.model.names import figure, heading
from anchoraudit.model.quantities import KEYS, RANGE_ENDS

BOUND = Rule("shape.bound", "What the quantity can be", "unchecked")
TREND = Rule("shape.trend", "The trend of its neighbours", "unchecked")

TEST_DATA = ("cracked_factor", "temperature_factor", "strength_factor")
"""Checked first, because other tables are worked out from them."""
_REDUCTIONS = (
    "cracked_factor", "temperature_factor", "edge_factor", "spacing_factor", "end_spacing_factor",
    "inner_spacing_factor", "shear_spacing_factor", "shear_group_factor", "corner_factor",
    "capacity_multiplier", "emissivity",
)  # fmt: skip
_RISING = {
    "fc_mpa": (
        "strength_factor", "splitting_strength_factor", "shear_strength_factor", "stress_factor",
        "eta_bond_strength", "concrete_tension",
    ),
    "bar_mm": (
        "hole_diameter", "development_length", "minimum_edge", "minimum_spacing", "cover",
        "minimum_edge_and_spacing", "clear_spacing", "slab_thickness", "nominal_depth",
    ),
    "depth_mm": ("bond_capacity", "cone_capacity", "concrete_tension"),
    "length_mm": ("splitting_capacity", "cone_capacity", "developed_stress", "fire_load"),
    "edge_mm": ("edge_factor", "edge_shear", "corner_factor"),
    "spacing_mm": ("spacing_factor", "end_spacing_factor", "inner_spacing_factor"),
    "cover_mm": ("fire_bond",),
    "angle_deg": ("direction_factor",),
}  # fmt: skip
_FALLING = {
    "temperature_c": ("gel_time", "cure_time"),
    "temperature_max_c": ("temperature_factor",),
    "duration_min": ("fire_bond", "fire_load"),
}
_UNORDERED_KINDS = ("summary", "footnote", "parts")


def check(ledger: Ledger, quantities: Iterable[str]) -> None:
    for quantity in quantities:
        for cell in ledger.catalogue.select(quantity):
            _check_bounds(ledger, cell)
        for trends, sign in ((_RISING, 1), (_FALLING, -1)):
            for key in (key for key, members in trends.items() if quantity in members):
                for line in _lines(ledger.catalogue.select(quantity), key):
                    _check_trend(ledger, line, key, sign)


def _fail(ledger: Ledger, cell: Cell, rule: Rule, bound: float, text: str) -> None:
    if not ledger.verified(cell) and not ledger.fails(cell):
        ledger.record(Judgement(cell, rule, Working(bound, text), holds=False))


def _check_bounds(ledger: Ledger, cell: Cell) -> None:
    value, bar = cell.value or 0.0, cell.number("bar_mm")
    if cell.quantity in _REDUCTIONS and value > 1:
        _fail(ledger, cell, BOUND, 1, "the most that a reduction factor can be")
    elif cell.quantity == "length_multiplier" and value < 1:
        _fail(ledger, cell, BOUND, 1, "the least that a multiplier on length can be")
    elif cell.quantity == "hole_diameter" and bar and value < bar:
        _fail(ledger, cell, BOUND, bar, "the least hole, the bar's own diameter")
    elif cell.quantity == "hole_diameter" and bar and value > 2 * bar:
        _fail(ledger, cell, BOUND, 2 * bar, "the widest likely hole, twice the bar")
    elif cell.quantity == "strength_factor" and not 0.4 < value < 1.7:
        _fail(ledger, cell, BOUND, 0.4 if value < 1 else 1.7, "the furthest that concrete moves it")


def _lines(cells: list[Cell], key: str) -> Iterator[list[Cell]]:
    """The cells that differ only in one key, in its order."""

    def others(cell: Cell) -> tuple[object, ...]:
        rest = [item for item in cell.keys.items() if item[0] not in (key, RANGE_ENDS.get(key))]
        return cell.table_id, *rest

    for line in grouped((c for c in cells if c.number(key) is not None), others).values():
        if line[0].kind != "summary" or key != "bar_mm":
            keys = [cell.number(key) or 0.0 for cell in line]
            if keys == sorted(set(keys)) or keys == sorted(set(keys), reverse=True):
                yield sorted(line, key=lambda cell: cell.number(key) or 0.0)


def _check_trend(ledger: Ledger, line: list[Cell], key: str, sign: int) -> None:
    line = [cell for cell in line if not ledger.fails(cell)]
    values = [sign * (cell.value or 0.0) for cell in line]
    for index, (low, high) in enumerate(pairwise(values)):
        if low - high < ledger.allowance(line[index], Working(0, "")) or len(line) < 3:
            continue
        suspects = [i for i in (index, index + 1) if not ledger.verified(line[i])]
        if not suspects or any(map(ledger.fails, line[index : index + 2])):
            continue
        culprit = min(suspects, key=lambda i: _roughness(line[:i] + line[i + 1 :], key, sign))
        neighbour = line[2 * index + 1 - culprit]
        where = KEYS[key].phrase.format(figure(neighbour.number(key) or 0.0))
        way = "rise" if sign > 0 else "fall"
        text = f"the values {way} with {KEYS[key].title.partition(',')[0]}, and the one at {where}"
        _fail(ledger, line[culprit], TREND, neighbour.value or 0.0, text)


def _roughness(line: list[Cell], key: str, sign: int) -> tuple[int, float]:
    """How often a line goes the wrong way, and then how much its rate of change varies."""
    points = [(cell.number(key) or 0.0, log(max(cell.value or 0.0, cell.step))) for cell in line]
    slopes = [sign * (y1 - y0) / (x1 - x0) for (x0, y0), (x1, y1) in pairwise(points)]
    return sum(slope < 0 for slope in slopes), sum(abs(b - a) for a, b in pairwise(slopes))


def misplaced_keys(cells: list[Cell]) -> list[tuple[str, list[Cell]]]:
    """Each row or column whose key is repeated or out of order: what is wrong, and its cells."""
    found = []
    for axis, word in enumerate(("row", "column")):
        lanes = lanes_of(cells, axis)
        for name in sorted({name for cell in cells for name in cell.keys if KEYS[name].numeric}):
            keyed = [lane for lane in lanes if _is_keyed_by(lane, name, axis)]
            for run in _runs(keyed, name, axis):
                found += _out_of_order(run, name, word)
    return sorted(found, key=lambda item: item[1][0].position or (0, 0))


def _is_keyed_by(lane: list[Cell], name: str, axis: int) -> bool:
    first = lane[0].number(name)
    label = lane[0].column_key if axis else lane[0].row_key
    named = first is not None and figure(first) in label.lstrip("R").replace("/", " ").split()
    return named and all(cell.number(name) == first for cell in lane)


def _runs(lanes: list[list[Cell]], name: str, axis: int) -> list[list[list[Cell]]]:
    """Lanes with two keys, such as size and length, make one run for each value of the other."""
    runs: dict[tuple[float | None, ...], list[list[Cell]]] = {}
    for lane in lanes:
        others = (key for key in lane[0].keys if key not in (name, *RANGE_ENDS.values()))
        rest = tuple(lane[0].number(key) for key in others if _is_keyed_by(lane, key, axis))
        label = lane[0].column_key if axis else lane[0].row_key
        runs.setdefault(rest if "/" in label else (), []).append(lane)
    return list(runs.values())


def _out_of_order(lanes: list[list[Cell]], name: str, word: str) -> list[tuple[str, list[Cell]]]:
    upper = RANGE_ENDS.get(name, "")
    keys = [(lane[0].number(name) or 0.0, lane[0].number(upper) or 0.0) for lane in lanes]
    if len(keys) < 3 or len({key[0] for key in keys}) == 1:
        return []
    kept = max(_longest_rise(keys), _longest_rise([(-a, -b) for a, b in keys]), key=len)
    return [
        (
            f"the {word} for {KEYS[name].phrase.format(figure(key[0]))} is "
            f"{'repeated' if keys.count(key) > 1 else 'out of order'}",
            lanes[index],
        )
        for index, key in enumerate(keys)
        if index not in kept
    ]


def _longest_rise(keys: list[tuple[float, float]]) -> list[int]:
    runs: list[list[int]] = []
    for index, key in enumerate(keys):
        before = [run for run in runs if keys[run[-1]] < key]
        runs.append([*max(before, key=len, default=[]), index])
    return max(runs, key=len)


def key_findings(ledger: Ledger) -> Iterator[Finding]:
    """Misplaced keys whose values all hold. Where they do not, the values' finding says so."""
    for cells in ledger.catalogue.by_table.values():
        if cells[0].kind in _UNORDERED_KINDS:
            continue
        for problem, lane in misplaced_keys(cells):
            if not any(map(ledger.fails, lane)):
                message = f"{heading(lane[0].product, lane[0].table)}: {problem}."
                marks = [mark(cell, message) for cell in lane]
                yield finding("label", "shape.key_order", marks, name=problem)
