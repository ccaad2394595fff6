"""The CSTB report's fire tables, read without the product's readers, and the model's residuals."""

import re
from functools import partial
from pathlib import Path
from statistics import median
from typing import NamedTuple

from anchoraudit.standards import cstb
from anchoraudit.standards.thermal import TemperatureFields

TABLES = Path(__file__).parent.parent / "raw" / "cstb-fire-report" / "tables.txt"
MINUTES = (30, 60, 90, 120, 180, 240)
# Table 3 of the report.
MORTAR = cstb.MortarLaw("exponential", a=23.755, b=0.011, theta_max_c=281)


class Bond(NamedTuple):
    cover_mm: int
    minutes: int
    bond_mpa: float


class Load(NamedTuple):
    cover_mm: int
    minutes: int
    bar_mm: int
    length_mm: int
    load_n: float


def slab_bonds(rows: list[list[str]]) -> list[Bond]:
    """The filled cells of rows that hold a cover and then a bond strength for each duration."""
    return [
        Bond(int(row[0]), minutes, float(cell))
        for row in rows
        if row[0].isdigit()
        for minutes, cell in zip(MINUTES, row[1:], strict=True)
        if cell
    ]


def printed_bonds() -> list[Bond]:
    """Appendix 1."""
    text = TABLES.read_text(encoding="utf-8").split("Appendix 1:")[1].split("Appendix 2.1:")[0]
    return slab_bonds([line.split("\t") for line in text.splitlines()])


def printed_loads() -> list[Load]:
    """Appendices 2.1 to 2.4, with the transcription's displaced rows put back."""
    loads = []
    text = TABLES.read_text(encoding="utf-8")
    for page in text.split("Concrete Cover = ")[1:]:
        rows = [row.split("\t") for row in re.findall(r"^\d*\t[\d.\t]+$", page, re.MULTILINE)]
        # A "diameter" of 100 mm or more is a length: the row stands one column to the left.
        rows = [["", *row[:7]] if int(row[0] or 0) >= 100 else row for row in rows]
        label, bar_mm, previous_mm = "", 0, 10_000
        for first, length, *cells in rows:
            # A size begins where the lengths start again, even if its label came a row early.
            label = first or label
            if int(length) < previous_mm:
                bar_mm = int(label)
            previous_mm = int(length)
            loads += [
                Load(int(page.split()[0]), minutes, bar_mm, int(length), float(cell) * 1000)
                for minutes, cell in zip(MINUTES, cells, strict=True)
                if cell
            ]
    return loads


def bond_residual_mpa(fields: TemperatureFields, cell: Bond, law: cstb.MortarLaw = MORTAR) -> float:
    """Printed less computed."""
    return cell.bond_mpa - cstb.fire_bond_mpa(law, fields.slab_c(cell.cover_mm, cell.minutes))


def load_residual_mm(fields: TemperatureFields, cell: Load) -> float:
    """Printed less computed, as the length of cold bond that carries the difference."""
    profile = partial(fields.bar_c, cell.cover_mm, cell.minutes)
    computed_n = cstb.fire_load_n(MORTAR, profile, cell.bar_mm, cell.length_mm)
    return (cell.load_n - computed_n) / cstb.cold_load_n_per_mm(cell.bar_mm)


def loads_past_heated_zone(fields: TemperatureFields) -> dict[tuple[int, int], list[Load]]:
    """By cover and duration, the loads below yield of bars that reach mortar at full strength."""
    groups: dict[tuple[int, int], list[Load]] = {}
    for cell in sorted(printed_loads()):
        zone_mm = cstb.heated_zone_mm(MORTAR, partial(fields.bar_c, cell.cover_mm, cell.minutes))
        yields = cell.load_n >= round(cstb.yield_load_n(cell.bar_mm), -2)
        if cell.length_mm >= zone_mm and not yields:
            groups.setdefault((cell.cover_mm, cell.minutes), []).append(cell)
    return groups


def common_lost_length(cells: list[Load]) -> tuple[float, float]:
    """The median lost length in mm, and the largest load in N by which a cell departs from it."""
    lost = [cstb.lost_length_mm(cell.bar_mm, cell.length_mm, cell.load_n) for cell in cells]
    common_mm = median(lost)
    return common_mm, max(
        abs(lost_mm - common_mm) * cstb.cold_load_n_per_mm(cell.bar_mm)
        for cell, lost_mm in zip(cells, lost, strict=True)
    )
