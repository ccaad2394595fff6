"""Rows of a ruled table that its lines do not enclose: a bare header, or a row with no sides."""

from __future__ import annotations

from statistics import median

from anchoraudit.read.pdf.edges import JOIN, Edge, Edges, Lattice, between, connected, merged
from anchoraudit.read.pdf.phrases import Phrase, around, bands
from anchoraudit.read.pdf.ruled import Mesh

_MOST_ROWS = 3


def find_meshes(edges: Edges, phrases: list[Phrase]) -> list[Mesh]:
    """The page's grids, each with the open rows next to it."""
    lattices = edges.lattices()
    meshes = [Mesh(lattice, phrases) for lattice in lattices]
    for _ in range(_MOST_ROWS):
        outside = [phrase for phrase in phrases if not any(mesh.holds(phrase) for mesh in meshes)]
        sides = [
            side
            for lattice, mesh in zip(lattices, meshes, strict=True)
            for above in (True, False)
            for side in _sides(lattice, mesh, above, phrases, outside, edges)
        ]
        if not sides:
            break
        upright = merged([edge for lattice in lattices for edge in lattice.upright] + sides)
        lattices = connected(
            sorted(edge for lattice in lattices for edge in lattice.level), upright, edges.budget
        )
        meshes = [Mesh(lattice, phrases) for lattice in lattices]
    return meshes


def _sides(
    lattice: Lattice,
    mesh: Mesh,
    above: bool,
    phrases: list[Phrase],
    outside: list[Phrase],
    edges: Edges,
) -> list[Edge]:
    """The uprights that would close the row next to the grid, if it is one of the table's."""
    edges.budget.check_time()
    x0, x1 = mesh.xs[0], mesh.xs[-1]
    y, sign = (mesh.ys[0], -1) if above else (mesh.ys[-1], 1)
    near = [
        p for p in outside if 0 < sign * (p.middle - y) < 6 * p.size and p.x1 > x0 and p.x0 < x1
    ]
    if mesh.width < 2 or not near:
        return []
    row = bands(near)[-1 if above else 0]
    left, top, right, bottom = around(row)
    if left < x0 - 1 or right > x1 + 1 or row[0].is_caption or row[0].is_note:
        return []
    inside = [phrase for phrase in phrases if mesh.holds(phrase)]
    pad = y - bottom if above else top - y
    if not inside or pad > row[0].size:
        return []
    sideless = not any(
        edge.at < x0 + JOIN and edge.end - edge.start > (mesh.ys[-1] - mesh.ys[0]) - JOIN
        for edge in lattice.upright
    )
    far = top - pad if above else bottom + pad
    slack = max(JOIN, 0.6 * row[0].size * sideless)
    beyond = [
        edge.at
        for edge in between(edges.horizontal, far - slack, far + slack)
        if abs(edge.start - x0) < JOIN and abs(edge.end - x1) < JOIN
    ]
    if pad > _padding(mesh, inside) + (slack if sideless and beyond else 1.5):
        return []
    start, end = sorted((y, beyond[0] if beyond else far))
    if (
        _is_header(row, mesh)
        and (above or beyond)
        and not any(p.top < 0.045 * edges.height for p in row)
    ):
        crossed = [x for x in mesh.xs if any(p.x0 + 1 < x < p.x1 - 1 for p in row)]
        return [Edge(x, start, end) for x in mesh.xs if x not in crossed]
    is_open = mesh.ys[0] < lattice.level[0].at - JOIN or mesh.ys[-1] > lattice.level[-1].at + JOIN
    ends_in_rule = any(abs(edge.at - y) < JOIN for edge in lattice.level)
    if sideless and ends_in_rule and (beyond or is_open) and left > x0 + 1:
        return [Edge(x0, start, end), Edge(x1, start, end)]
    return []


def _padding(mesh: Mesh, inside: list[Phrase]) -> float:
    """The usual space between a line of text and the nearer of its row's rules."""
    return median(
        min(min(abs(y - phrase.top), abs(y - phrase.bottom)) for y in mesh.ys)
        for phrase in inside[:40]
    )


def _is_header(row: list[Phrase], mesh: Mesh) -> bool:
    """Several phrases, each over a column of its own."""
    columns = [mesh.columns_under(phrase) for phrase in row]
    single = {first for first, last in columns if first == last}
    return len(single) >= max(2, mesh.width / 2)
