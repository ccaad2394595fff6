"""The lines that a reader of the page sees: rules, and the borders of shading.

pdfplumber snaps and joins the pieces, and finds where they cross.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from itertools import pairwise
from statistics import median
from typing import Any, NamedTuple

from pdfplumber.table import edges_to_intersections, merge_edges

from anchoraudit.read.pdf.budget import Budget
from anchoraudit.read.pdf.page import Fill, Page, Rule

SNAP = 2.0
JOIN = 2.5
DOUBLE_RULE = 3.6
"""An upright rule may break off for this far where it crosses a double rule."""
_WHITE = 0xFFFFFF
_DOT = 0.3
"""A rule about as wide as it is high is a dot of a line that may run either way."""


class Edge(NamedTuple):
    """A line at `at`, which runs from `start` to `end` on the other axis."""

    at: float
    start: float
    end: float


_Key = tuple[str, Edge]


class Lattice(NamedTuple):
    """Lines that are connected by their crossings."""

    level: list[Edge]
    upright: list[Edge]


class Edges:
    """`level` and `upright` are ruled lines. `shaded` are the tops and bottoms of fills."""

    def __init__(self, page: Page, budget: Budget) -> None:
        self.height, self.budget = page.height, budget
        self.fills = _visible_fills(page)
        self.pieces: list[Edge] = []
        upright = []
        for rule in page.rules + _tile_borders(self.fills):
            width, height = rule.x1 - rule.x0, rule.bottom - rule.top
            if rule.white and not self._shows(rule):
                continue
            if width > height - _DOT:
                self.pieces.append(Edge(rule.top + height / 2, rule.x0, rule.x1))
            if height > width - _DOT:
                upright.append(Edge(rule.x0 + width / 2, rule.top, rule.bottom))
        self.level, self.upright = merged(self.pieces), merged(upright, DOUBLE_RULE)
        self.pieces = sorted(piece for piece in self.pieces if piece.end - piece.start > 4)
        self.shaded = merged(Edge(y, f.x0, f.x1) for f in self.fills for y in (f.top, f.bottom))
        self.horizontal = merged(self.level + self.shaded) if self.shaded else self.level

    def _shows(self, white: Rule) -> bool:
        self.budget.check_time()
        return any(_meets(white, fill) for fill in reversed(self.fills))

    def upright_between(self, x0: float, x1: float, y: float) -> bool:
        return any(edge.start < y < edge.end for edge in between(self.upright, x0, x1))

    def joint_between(self, x0: float, x1: float, y: float, size: float) -> bool:
        """Whether one cell's shading or rule ends here and the next one's begins."""
        starts = [piece.start for piece in between(self.pieces, y - size, y + size)]
        starts += [fill.x0 for fill in self.fills if fill.top < y < fill.bottom]
        return any(x0 + 0.4 < x < x1 - 0.4 for x in starts)

    def level_between(self, top: float, bottom: float, x: float) -> list[Edge]:
        """The rules and borders of shading that a walk down from `top` to `bottom` crosses."""
        return [edge for edge in between(self.horizontal, top, bottom) if edge.start < x < edge.end]

    def joints(self, top: float, bottom: float) -> list[float]:
        """Where rules and fills that were drawn cell by cell begin or end, between two heights."""
        xs = {x for p in between(self.pieces, top, bottom) for x in (p.start, p.end)}
        xs |= {x for f in self.fills if top < (f.top + f.bottom) / 2 < bottom for x in (f.x0, f.x1)}
        xs |= {e.at for e in self.upright if min(e.end, bottom) - max(e.start, top) > 8}
        groups: list[list[float]] = []
        for x in sorted(xs):
            if not groups or x - groups[-1][-1] > SNAP:
                groups.append([])
            groups[-1].append(x)
        return [(group[0] + group[-1]) / 2 for group in groups]

    def lattices(self) -> list[Lattice]:
        """The groups of lines that cross. Shading that borders on a grid is part of it."""
        fills = [fill for fill in self.fills if self._borders_on_grid(fill)]
        level, upright = self.level, self.upright
        if fills:
            level = merged(level + [Edge(y, f.x0, f.x1) for f in fills for y in (f.top, f.bottom)])
            sides = [Edge(x, f.top, f.bottom) for f in fills for x in (f.x0, f.x1)]
            upright = merged(upright + [side for side in sides if self._extends_rule(side)])
        return connected(level, upright, self.budget) if level and upright else []

    def _borders_on_grid(self, fill: Fill) -> bool:
        sides = (Edge(x, fill.top, fill.bottom) for x in (fill.x0, fill.x1))
        return any(self._extends_rule(side) for side in sides)

    def _extends_rule(self, side: Edge) -> bool:
        return any(
            edge.start - JOIN < side.end and side.start < edge.end + JOIN
            for edge in between(self.upright, side.at - SNAP, side.at + SNAP)
        )


def between(edges: list[Edge], low: float, high: float) -> list[Edge]:
    """Of sorted edges, those that lie from `low` to `high`."""
    return edges[bisect_left(edges, (low,)) : bisect_right(edges, (high, float("inf")))]


def merged(pieces: Iterable[Edge], join: float = JOIN) -> list[Edge]:
    """Whole lines, sorted. Exactly collinear pieces are chained first, which is much cheaper."""
    chained: list[Edge] = []
    for at, start, end in sorted((round(at, 1), start, end) for at, start, end in pieces):
        if chained and chained[-1].at == at and start <= chained[-1].end + JOIN:
            if end > chained[-1].end:
                chained[-1] = Edge(at, chained[-1].start, end)
        else:
            chained.append(Edge(at, start, end))
    whole = (
        edge
        for group in _abreast([edge for edge in chained if edge.end - edge.start > 3], join)
        for edge in merge_edges([_as_object(one, "h") for one in group], SNAP, SNAP, join, join)
    )
    return sorted(Edge(edge["top"], edge["x0"], edge["x1"]) for edge in whole)


def _abreast(edges: list[Edge], join: float) -> list[list[Edge]]:
    """The groups that run side by side. Snapping would drag a line towards another table's."""
    groups: list[list[Edge]] = []
    reach = float("-inf")
    for edge in sorted(edges, key=lambda edge: edge.start):
        if edge.start > reach + join:
            groups.append([])
        groups[-1].append(edge)
        reach = max(reach, edge.end)
    return groups


def _as_object(edge: Edge, orientation: str) -> dict[str, Any]:
    at, start, end = edge
    x0, top, x1, bottom = (start, at, end, at) if orientation == "h" else (at, start, at, end)
    return {
        "x0": x0, "top": top, "x1": x1, "bottom": bottom, "width": x1 - x0,
        "height": bottom - top, "orientation": orientation, "key": (orientation, edge),
    }  # fmt: skip


def _crossings(
    level: list[Edge], upright: list[Edge], budget: Budget
) -> Iterator[tuple[_Key, _Key]]:
    """Uprights of one height go together, each batch with the rules within that height."""
    objects = {edge: _as_object(edge, "h") for edge in level}
    batches: dict[tuple[int, int], list[Edge]] = {}
    for edge in upright:
        batches.setdefault((int(edge.start), int(edge.end) + 1), []).append(edge)
    for (top, bottom), batch in batches.items():
        budget.check_time()
        near = [objects[edge] for edge in between(level, top - JOIN, bottom + JOIN)]
        both = near + [_as_object(edge, "v") for edge in batch]
        for crossing in edges_to_intersections(both, JOIN, JOIN).values():
            yield crossing["h"][0]["key"], crossing["v"][0]["key"]


def connected(level: list[Edge], upright: list[Edge], budget: Budget) -> list[Lattice]:
    keys = [("h", edge) for edge in level] + [("v", edge) for edge in upright]
    groups = {key: [key] for key in keys}
    for level_key, upright_key in _crossings(level, upright, budget):
        one, other = groups[level_key], groups[upright_key]
        if one is not other:
            one, other = sorted((one, other), key=len, reverse=True)
            one += other
            groups.update(dict.fromkeys(other, one))
    lattices = [
        Lattice(*(sorted(edge for kind, edge in group if kind == side) for side in "hv"))
        for group in {id(group): group for group in groups.values()}.values()
        if len(group) > 1
    ]
    free = [edge for edge in upright if len(groups["v", edge]) == 1 and edge.end - edge.start > 8]
    return [_with_free_uprights(lattice, free) for lattice in lattices]


def _with_free_uprights(lattice: Lattice, free: list[Edge]) -> Lattice:
    """With the uprights inside it that touch no rule, as between two rows of merged cells."""
    left, right = lattice.upright[0].at, lattice.upright[-1].at
    top = min(edge.start for edge in lattice.upright) - JOIN
    bottom = max(edge.end for edge in lattice.upright) + JOIN
    inside = [e for e in between(free, left, right) if top < e.start and e.end < bottom]
    return Lattice(lattice.level, sorted(lattice.upright + inside))


def _visible_fills(page: Page) -> list[Fill]:
    """Without white, the page's background, and the shading of single lines inside a cell."""
    kept: list[Fill] = []
    for fill in page.fills:
        area = (fill.x1 - fill.x0) * (fill.bottom - fill.top)
        if fill.colour == _WHITE or area > 0.7 * page.width * page.height:
            continue
        if not any(other.colour == fill.colour and _holds(other, fill) for other in kept[-4:]):
            kept.append(fill)
    return kept


def _tile_borders(fills: list[Fill]) -> list[Rule]:
    """The narrow gaps between cells that are shaded one by one show as lines."""
    pairs = [
        (a, b, gap)
        for a, b in pairwise(fills)
        if 0.5 < (gap := b.x0 - a.x1 if abs(a.top - b.top) < 1 else b.top - a.bottom) < 4.6
    ]
    if sum(a.top == b.top for a, b, _ in pairs) < 3:
        return []
    half = median(gap for _, _, gap in pairs) / 2
    borders = []
    for tile in {id(fill): fill for a, b, _ in pairs for fill in (a, b)}.values():
        x0, top, x1, bottom = tile.x0 - half, tile.top - half, tile.x1 + half, tile.bottom + half
        borders += [Rule(x, top, x, bottom) for x in (x0, x1)]
        borders += [Rule(x0, y, x1, y) for y in (top, bottom)]
    return borders


def _holds(outer: Fill, inner: Fill) -> bool:
    return (
        outer.x0 - 0.5 < inner.x0
        and inner.x1 < outer.x1 + 0.5
        and outer.top - 0.5 < inner.top
        and inner.bottom < outer.bottom + 0.5
    )


def _meets(rule: Rule, fill: Fill) -> bool:
    return (
        rule.x0 < fill.x1 + 1
        and rule.x1 > fill.x0 - 1
        and rule.top < fill.bottom + 1
        and rule.bottom > fill.top - 1
    )
