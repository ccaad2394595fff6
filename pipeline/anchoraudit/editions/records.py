"""An edition, and everything that differs between two of them."""

from __future__ import annotations

from collections import Counter
from typing import Literal

from msgspec import Struct

from anchoraudit.model.cells import Cell, Condition, Table
from anchoraudit.model.findings import Decision, Finding
from anchoraudit.model.names import products_of
from anchoraudit.model.source import Source, Specification

Event = Literal["changed", "added", "removed"]
Direction = Literal["less_conservative", "more_conservative", "neutral"]
DIRECTIONS: tuple[Direction, ...] = ("less_conservative", "more_conservative", "neutral")
"""Worst first."""
Subject = Literal["value", "footnote", "condition", "caption", "product"]
Status = Literal["new", "worse", "persisting", "fixed", "not_comparable"]
STATUSES: tuple[Status, ...] = ("new", "worse", "persisting", "fixed", "not_comparable")
Loss = Literal["unreadable", "missing", "withdrawn"]


class Edition(Struct, frozen=True, kw_only=True):
    """One checked publication."""

    name: str
    source: Source
    tables: tuple[Table, ...]
    cells: tuple[Cell, ...]
    conditions: tuple[Condition, ...]
    findings: tuple[Finding, ...]
    companions: tuple[str, ...]
    """The documents that were checked together, this one among them."""

    @property
    def bare(self) -> bool:
        """Whether it comes with nothing but what was read from its copies."""
        source = self.source
        worked = any(not isinstance(one, Specification) for one in source.examples)
        return not (source.title or source.bond_strengths or worked)

    @property
    def products(self) -> list[str]:
        """In the order printed."""
        lists = dict.fromkeys(cell.product for cell in self.cells)
        return list(dict.fromkeys(one for names in lists for one in products_of(names)))

    @property
    def from_ocr(self) -> bool:
        """Whether OCR gave the copy of record, which may then have lost what was printed."""
        origins = {copy.origin for copy in self.source.copies}
        return "ocr" in origins and origins <= {"ocr", "retypeset"}


class Change(Struct, frozen=True, kw_only=True):
    change: Event
    direction: Direction
    subject: Subject
    product: str
    table: str
    quantity: str
    row_key: str = ""
    column_key: str = ""
    old: str = ""
    new: str = ""
    unit: str = ""
    description: str
    """What changed, in words: "developed stress (length 875 mm, size 36)"."""
    note: str = ""
    old_cell: Cell | None = None
    new_cell: Cell | None = None
    decision: Decision | None = None
    """A reviewer's ruling on the unconservative finding that the new value raised."""

    @property
    def fails(self) -> bool:
        return self.direction == "less_conservative" and not self.decision


class Gap(Struct, frozen=True, kw_only=True):
    """Something that could not be compared, which is neither a change nor the lack of one."""

    product: str
    table: str
    description: str
    reason: str
    old_cell: Cell | None = None
    new_cell: Cell | None = None


class LostTable(Struct, frozen=True):
    """A table that was read in the old edition and is not in the new one."""

    table: Table
    loss: Loss
    reason: str


class ProductMatch(Struct, frozen=True):
    old: str
    new: str
    basis: str
    """Why they are taken for one product; empty where the name is the same."""


class TableMatch(Struct, frozen=True):
    """The ids of two tables that hold the same things. None where an edition has no such table."""

    old: int | None
    new: int | None


class FindingChange(Struct, frozen=True):
    status: Status
    finding: Finding
    """As the new edition has it, if it does."""
    note: str = ""
    regression: bool = False

    @property
    def fails(self) -> bool:
        return self.regression and not self.finding.decision


class Diff(Struct, frozen=True, kw_only=True):
    old: Edition
    new: Edition
    changes: tuple[Change, ...]
    """Less conservative first, and otherwise in the order printed."""
    unchanged: int
    """How many of the new edition's values equal the old ones."""
    gaps: tuple[Gap, ...]
    lost: tuple[LostTable, ...]
    findings: tuple[FindingChange, ...]
    products: tuple[ProductMatch, ...]
    tables: tuple[TableMatch, ...]

    def failures(self, fail_on_missing: bool = False) -> Counter[str]:
        """What fails the gate, and how often; empty if it passes."""
        losses = [table.loss for table in self.lost]
        counts = {
            "less conservative change": sum(change.fails for change in self.changes),
            "new unconservative finding": sum(found.fails for found in self.findings),
            "unreadable table": losses.count("unreadable"),
            "missing table": losses.count("missing") if fail_on_missing else 0,
        }
        return +Counter(counts)
