"""Recognised tables, and the values and conditions printed in them."""

from __future__ import annotations

from typing import Literal

from msgspec import Struct

from anchoraudit.model.grid import Grid, Place
from anchoraudit.model.source import Copy

Keys = dict[str, float | str]
Reading = Literal["as_printed", "repaired", "inferred", "unreadable", "corrected"]
Verdict = Literal["recomputed", "consistent", "discrepant", "unchecked"]
VERDICTS: tuple[Verdict, ...] = ("recomputed", "consistent", "discrepant", "unchecked")


class Stated(Struct, frozen=True, omit_defaults=True):
    """The figures that a table's caption, header or notes give for the whole table."""

    fc_mpa: float | None = None
    fsy_mpa: float | None = None
    phi: float | None = None
    gamma: float | None = None
    """The partial factor, where φ is printed as 1/γ."""
    fbd_mpa: float | None = None
    k1: float | None = None
    k3: float | None = None


class Table(Struct, frozen=True, omit_defaults=True):
    """A table joined over its pages. One with no `kind` was not recognised."""

    table_id: int
    """Its index in the document's tables."""
    kind: str
    label: str
    """As the publication numbers it ("Table 2a"), or its kind's title if it has no number."""
    product: str
    caption: str
    grid: Grid
    copy: Copy
    stated: Stated = Stated()
    case: str = ""
    """Which of a product's tables of one kind this is, such as "large-spacing" or "cracked"."""
    declared_by: str = ""
    """The file and key of the user's declaration by which it was read."""


class Cell(Struct, frozen=True, omit_defaults=True, kw_only=True):
    """One printed value: what it means, where it stands and, once checked, whether it holds."""

    cell_id: str
    document: str
    product: str
    table: str
    table_id: int
    kind: str
    case: str = ""
    quantity: str
    unit: str
    keys: Keys
    row_key: str
    column_key: str
    printed: str
    value: float | None
    step: float = 1.0
    """One unit of the last digit to which the table prints this quantity."""
    reading: Reading = "as_printed"
    reading_note: str = ""
    """The record of a repair, a realignment or a doubt."""
    place: Place = Place()
    position: tuple[int, int] | None = None
    """Row and column in the table's grid; None for a figure in a footnote."""
    verdict: Verdict = "unchecked"
    expected: float | None = None
    check: str = ""
    clause: str = ""
    working: str = ""
    """The formula with the numbers put in."""
    reason: str = ""

    def number(self, key: str) -> float | None:
        """A key's value, if the cell has that key and it is a number."""
        value = self.keys.get(key)
        return None if isinstance(value, str) else value

    def holds_for(self, bar_mm: float) -> bool:
        """Whether the value is for this bar size, alone or among others."""
        if "bar_mm" in self.keys:
            return self.keys["bar_mm"] == bar_mm
        bars = str(self.keys.get("bars", "all"))
        if bars == "all":
            return self.keys.get("mode") != "cone"
        least, dash, greatest = bars.partition("-")
        if dash:
            return float(least) <= bar_mm <= float(greatest)
        return bar_mm in map(float, bars.split("/"))

    def spans(self, key: str, upper_key: str, value: float) -> bool:
        """Whether a key equals a value or, where it is a range, includes it."""
        low, high = self.number(key), self.number(upper_key)
        return low is not None and low <= value <= (low if high is None else high)


class Condition(Struct, frozen=True, omit_defaults=True):
    """A printed statement that is not a figure: a scope, a country, a part number, a rule."""

    document: str
    product: str
    table: str
    topic: str
    subject: str
    statement: str
    """Normalised, so that it is the same from every copy."""
    case: str = ""
    place: Place = Place()
