"""A catalogue's design cases: which it has, and whether a connection is within one."""

from __future__ import annotations

import re
from typing import NamedTuple

from anchoraudit.design.inputs import Rebar
from anchoraudit.design.sheet import OutOfScopeError
from anchoraudit.design.tables import Tables
from anchoraudit.model.cells import Cell
from anchoraudit.model.names import slug
from anchoraudit.standards import as3600

QUANTITIES = ("development_length", "splitting_capacity")
_SINGLE_BAR = "remote"


class Case(NamedTuple):
    """The nominal lengths, or the bond-splitting capacities, of one table."""

    cells: list[Cell]

    @property
    def is_splitting(self) -> bool:
        return self.cells[0].quantity == "splitting_capacity"

    @property
    def is_single_bar(self) -> bool:
        return self.cells[0].case == _SINGLE_BAR

    @property
    def number(self) -> str:
        """A case is numbered as its table is."""
        found = re.search(r"\d+", self.cells[0].table)
        return found[0] if found else ""

    @property
    def subject(self) -> str:
        return "bond splitting" if self.is_splitting else self.cells[0].case.replace("-", " ")

    @property
    def name(self) -> str:
        title = f"Case {self.number}" if self.number else self.cells[0].table
        return ", ".join(filter(None, (title, self.subject)))

    def answers_to(self, query: str) -> bool:
        return slug(query) in filter(None, map(slug, (self.number, self.subject, self.name)))

    def beside(self, tables: Tables, quantity: str, bar_mm: float) -> list[Cell]:
        """A size's cells in the case's own table."""
        table_id = self.cells[0].table_id
        return [cell for cell in tables.cells(quantity, bar_mm) if cell.table_id == table_id]


def cases_of(tables: Tables) -> list[Case]:
    by_table: dict[int, list[Cell]] = {}
    for quantity in QUANTITIES:
        for cell in tables.cells(quantity):
            by_table.setdefault(cell.table_id, []).append(cell)
    return [Case(cells) for _, cells in sorted(by_table.items())]


def require_within(case: Case, rebar: Rebar, tables: Tables) -> None:
    """Refuse another grade of steel, or less cover, spacing or slab than the table is for."""
    table = case.cells[0].table
    grade = tables.stated(case.cells[0]).fsy_mpa or as3600.FSY_MPA
    if rebar.fsy_mpa != grade:
        raise OutOfScopeError(f"{table} is for grade {grade:g} bars, not {rebar.fsy_mpa:g}.")
    for quantity, name, given in (
        ("cover", "cover", rebar.cover_mm),
        ("clear_spacing", "clear spacing", rebar.spacing_mm),
        ("slab_thickness", "slab thickness", rebar.thickness_mm),
    ):
        if not (cells := case.beside(tables, quantity, rebar.bar_mm)):
            continue
        cell = tables.safest(cells)
        # A limit finding here is the drilling minimum, which is checked on the actual cover.
        doubtful = cell.verdict == "discrepant" or cell.reading != "as_printed"
        least = tables.use(cell) if doubtful else tables.safer(cell)
        needs = f"{table} needs a {name} of {least:g} mm or more"
        if given is None:
            tables.sheet.warn(f"{needs}. None was given, so check it.")
        elif given < least:
            raise OutOfScopeError(f"{needs}, not {given:g} mm.")
        else:
            tables.sheet.step(f"Least {name}", least, "mm", f"met by {given:g}", tables.cite(table))
