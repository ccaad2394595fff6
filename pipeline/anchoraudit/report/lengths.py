"""Development lengths over concrete strength: against Eq 4, and the bond that each one needs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from markupsafe import Markup

from anchoraudit.checks.catalogue import Catalogue
from anchoraudit.checks.development import REMOTE
from anchoraudit.model.cells import Table
from anchoraudit.model.results import Audit, LengthValidity
from anchoraudit.report.svg import Chart, axis
from anchoraudit.standards import as3600

_CURVE_STEPS = 24
_ROUNDING_MM = 0.1


class BondTable(NamedTuple):
    """One product's lengths, by concrete strength and then by bar size."""

    product: str
    bars: list[float]
    rows: dict[float, dict[float, list[LengthValidity]]]


class LengthTable(NamedTuple):
    document: str
    table: Table
    charts: list[Markup]
    short: int
    points: int
    bond: list[BondTable]
    is_leading: bool
    """Whether it is the one table of its document that the page shows unfolded."""


def length_tables(audit: Audit) -> Iterator[LengthTable]:
    for document in audit.documents:
        rows = [row for row in audit.validity if row.document == document.name]
        if not rows:
            continue
        catalogue = Catalogue(document)
        by_table: dict[int, list[LengthValidity]] = {}
        for row in rows:
            by_table.setdefault(catalogue.by_id[row.cell_id].table_id, []).append(row)
        leading = min(by_table, key=lambda table_id: document.tables[table_id].case == REMOTE)
        for table_id, own in by_table.items():
            table = document.tables[table_id]
            bars = sorted({row.bar_mm for row in own})
            charts = [_chart([r for r in own if r.bar_mm == bar], catalogue, table) for bar in bars]
            points = {(r.bar_mm, r.fc_mpa, r.length_mm): r.least_fbd_mpa is None for r in own}
            bond, short = list(_bond_tables(own)), sum(points.values())
            yield LengthTable(
                document.name, table, charts, short, len(points), bond, table_id == leading
            )


def _bond_tables(rows: Sequence[LengthValidity]) -> Iterator[BondTable]:
    for product in dict.fromkeys(row.product for row in rows):
        own = sorted((row for row in rows if row.product == product), key=lambda row: row.fc_mpa)
        table = BondTable(product, sorted({row.bar_mm for row in own}), {})
        for row in own:
            table.rows.setdefault(row.fc_mpa, {}).setdefault(row.bar_mm, []).append(row)
        yield table


def _minimum_mm(row: LengthValidity, catalogue: Catalogue, table: Table) -> float:
    printed = catalogue.beside(catalogue.by_id[row.cell_id], "k1", row.bar_mm)
    k1 = (printed.expected if printed else table.stated.k1) or as3600.K1
    fsy = table.stated.fsy_mpa or as3600.FSY_MPA
    return as3600.minimum_length_mm(row.bar_mm, fsy, k1)


def _chart(rows: Sequence[LengthValidity], catalogue: Catalogue, table: Table) -> Markup:
    """Eq 4 is drawn through the length that the check required in the weakest concrete."""
    weakest = min(rows, key=lambda row: row.fc_mpa)
    low, high = weakest.fc_mpa, max(row.fc_mpa for row in rows)
    minimum = _minimum_mm(weakest, catalogue, table)
    strengths = [low + (high - low) * step / _CURVE_STEPS for step in range(_CURVE_STEPS + 1)]
    bond_mm = weakest.required_mm if weakest.required_mm > minimum + _ROUNDING_MM else 0.0
    curve = [(fc, max(minimum, bond_mm * as3600.length_factor(fc, low))) for fc in strengths]
    lengths = [0.9 * minimum, 1.1 * minimum, weakest.required_mm, *(r.length_mm for r in rows)]
    x, y = axis("f′c (MPa)", (low, high)), axis("Length (mm)", lengths)
    chart = Chart(f"N{weakest.bar_mm:g}: minimum {minimum:.0f} mm", x, y, 230, 170)
    chart.line([(x.ticks[0], minimum), (x.ticks[-1], minimum)], "minimum")
    chart.line(curve, "required")
    if low == high:
        chart.dots(curve[:1], "required dot")
    chart.dots([(r.fc_mpa, r.length_mm) for r in rows if r.least_fbd_mpa is not None], "dot")
    chart.crosses((r.fc_mpa, r.length_mm) for r in rows if r.least_fbd_mpa is None)
    return chart.markup()
