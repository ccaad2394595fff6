"""What extraction and the checks return."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from msgspec import Struct

from anchoraudit.model.cells import VERDICTS, Cell, Condition, Table, Verdict
from anchoraudit.model.findings import SEVERITIES, Finding, Severity
from anchoraudit.model.source import Source
from anchoraudit.model.triage import NO_TRIAGE, Triage


class Document(Struct, frozen=True, omit_defaults=True):
    """One publication as read. Its findings are about the reading, and not yet the values."""

    name: str
    source: Source
    tables: tuple[Table, ...]
    cells: tuple[Cell, ...]
    conditions: tuple[Condition, ...] = ()
    findings: tuple[Finding, ...] = ()
    corroborated: tuple[str, ...] = ()
    """Origins of the other copies that were read and compared with the copy of record."""
    triage: Triage = NO_TRIAGE

    @property
    def unrecognised(self) -> list[Table]:
        """The tables that hold numbers and are of no known kind."""
        return [table for table in self.tables if not table.kind]


class FittedConstant(Struct, frozen=True):
    """A constant that is not printed, and was fitted to the cells that it then judges."""

    document: str
    product: str
    table: str
    name: str
    scope: str
    value: float
    unit: str
    agreeing: int
    cells: int


class LengthValidity(Struct, frozen=True):
    """For which adhesives a printed development length holds, by the AEFAC bond scaling."""

    document: str
    product: str
    table: str
    cell_id: str
    bar_mm: float
    fc_mpa: float
    length_mm: float
    """The nominal length times its factor for this concrete, and any for its size and product."""
    required_mm: float
    least_fbd_mpa: float | None
    """None where the length is short of AS 3600 whatever the adhesive."""
    product_fbd_mpa: float | None
    scaled_mm: float | None
    status: str


class ExampleStep(Struct, frozen=True):
    """One printed result of a worked example, replayed."""

    document: str
    example: str
    step: str
    unit: str
    printed: float
    expected: float
    holds: bool
    working: str


class Audit(Struct, frozen=True, omit_defaults=True):
    """Documents whose cells have their verdicts, and every finding, worst first."""

    documents: tuple[Document, ...]
    findings: tuple[Finding, ...]
    fitted: tuple[FittedConstant, ...] = ()
    validity: tuple[LengthValidity, ...] = ()
    examples: tuple[ExampleStep, ...] = ()
    failures: tuple[str, ...] = ()
    """One message for each input that could not be used."""
    suggested_profile: str = ""
    """A draft declaration of each table that could not be checked without one."""

    @property
    def cells(self) -> list[Cell]:
        return [cell for document in self.documents for cell in document.cells]

    def failing(self, severity: Severity) -> list[Finding]:
        """The findings at or above a severity that no reviewer has ruled on."""
        worst = SEVERITIES[: SEVERITIES.index(severity) + 1]
        return [one for one in self.findings if one.severity in worst and not one.decision]


def verdict_counts(cells: Iterable[Cell]) -> dict[Verdict, int]:
    counts = Counter(cell.verdict for cell in cells)
    return {verdict: counts[verdict] for verdict in VERDICTS}


def coverage(cells: Iterable[Cell]) -> float:
    """The share of values that have a verdict other than unchecked."""
    counts = verdict_counts(cells)
    total = sum(counts.values())
    return 1 - counts["unchecked"] / total if total else 0.0
