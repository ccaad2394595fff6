"""A beam-wall fire table in three charts: temperature, k(θ), and printed against recomputed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from markupsafe import Markup

from anchoraudit.checks.catalogue import Catalogue
from anchoraudit.checks.fire import Fields, mortar_law
from anchoraudit.checks.rules import UnavailableError, View
from anchoraudit.model.cells import Cell, Table
from anchoraudit.model.results import Audit
from anchoraudit.report.svg import Chart, Point, axis
from anchoraudit.standards import cstb

_SIZE = (370, 250)
_STEP_MM = 5
_LEAST_DEPTH_MM, _GREATEST_DEPTH_MM = 100.0, 600.0
_STYLES = 6


class FireTable(NamedTuple):
    document: str
    table: Table
    charts: list[Markup]
    durations: dict[float, str]
    """The style of each duration's line."""
    compared: int
    greatest_gap_kn: float


def fire_tables(audit: Audit, fields: Fields) -> Iterator[FireTable]:
    for document in audit.documents:
        if not any(cell.quantity == "fire_load" for cell in document.cells):
            continue
        catalogue = Catalogue(document)
        for cells in catalogue.tables("fire_load"):
            table = document.tables[cells[0].table_id]
            minutes = sorted({m for cell in cells if (m := cell.number("duration_min"))})
            styles = {one: f"series s{n % _STYLES}" for n, one in enumerate(minutes)}
            charts = list(_along_the_bar(cells, table, catalogue, fields, styles))
            styles = styles if charts else {}
            gaps = [abs(y - x) for x, y in _pairs(cells)]
            charts += [_loads(cells)] if gaps else []
            if charts:
                yield FireTable(
                    document.name, table, charts, styles, len(gaps), max(gaps, default=0)
                )


def _trusted(cell: Cell) -> float:
    return (cell.expected if cell.verdict == "discrepant" else cell.value) or 0.0


def _along_the_bar(
    cells: Sequence[Cell],
    table: Table,
    catalogue: Catalogue,
    fields: Fields,
    styles: dict[float, str],
) -> Iterator[Markup]:
    """Two charts for each cover, unless the mortar's law is not printed."""
    try:
        law = mortar_law(View(cells[0], cells[0].keys, table.stated, catalogue, _trusted))
    except (UnavailableError, ValueError):
        return
    fbd = table.stated.fbd_mpa or cstb.REFERENCE_FBD_MPA
    for cover in sorted({cover for cell in cells if (cover := cell.number("cover_mm"))}):
        solved = fields()
        depths = range(0, int(_GREATEST_DEPTH_MM) + 1, _STEP_MM)
        heat = {
            style: [(float(x), solved.bar_c(cover, minutes, x)) for x in depths]
            for minutes, style in styles.items()
            if solved.covers_bar(cover, minutes)
        }
        if heat:
            yield from _profiles(heat, law, fbd, cover)


def _profiles(
    heat: dict[str, list[Point]], law: cstb.MortarLaw, fbd: float, cover: float
) -> Iterator[Markup]:
    def k(theta: float) -> float:
        return cstb.reduction_factor(law, theta, fbd)

    points = [point for profile in heat.values() for point in profile]
    weakened = [x for x, theta in points if k(theta) < 1]
    x = axis("Depth into the wall (mm)", [0, _LEAST_DEPTH_MM, *weakened])
    y = axis("θ (°C)", [0, law.theta_max_c, *(theta for _, theta in points)])
    temperature = Chart(f"Temperature along the bar, cover {cover:g} mm", x, y, *_SIZE)
    factor = Chart("Bond reduction factor along the bar", x, axis("k(θ)", (0, 1)), *_SIZE)
    limit = [(0.0, law.theta_max_c), (x.ticks[-1], law.theta_max_c)]
    temperature.line(limit, "minimum")
    temperature.label(limit[1], f"θmax = {law.theta_max_c:g} °C")
    for style, profile in heat.items():
        shown = [point for point in profile if point[0] <= x.ticks[-1]]
        temperature.line(shown, style)
        factor.line([(depth, k(theta)) for depth, theta in shown], style)
    yield temperature.markup()
    yield factor.markup()


def _pairs(cells: Sequence[Cell]) -> list[Point]:
    return [(c.expected, c.value) for c in cells if c.expected is not None and c.value is not None]


def _loads(cells: Sequence[Cell]) -> Markup:
    loads = [0, *(load for pair in _pairs(cells) for load in pair)]
    x, y = axis("Recomputed (kN)", loads), axis("Printed (kN)", loads)
    chart = Chart("Printed against recomputed load", x, y, *_SIZE)
    chart.line([(x.ticks[0], y.ticks[0]), (x.ticks[-1], y.ticks[-1])], "equal")
    chart.dots(_pairs([cell for cell in cells if cell.verdict != "discrepant"]), "dot fine")
    chart.crosses(_pairs([cell for cell in cells if cell.verdict == "discrepant"]))
    return chart.markup()
