"""Findings: one cause each, with a mark on every cell that it touches."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable
from typing import Literal

from msgspec import Struct

from anchoraudit.model.cells import Cell
from anchoraudit.model.grid import Place
from anchoraudit.model.quantities import QUANTITIES

FindingKind = Literal["value", "limit", "conflict", "label", "reading"]
DecisionStatus = Literal["confirmed", "transcription_error", "accepted"]
Severity = Literal["unconservative", "conservative", "notice"]
SEVERITIES: tuple[Severity, ...] = ("unconservative", "conservative", "notice")
"""Worst first."""


class Mark(Struct, frozen=True, omit_defaults=True, kw_only=True):
    """One affected cell. Damage that belongs to no cell has an empty `cell_id`."""

    document: str
    cell_id: str = ""
    product: str = ""
    table: str = ""
    place: Place = Place()
    printed: str = ""
    expected: float | None = None
    severity: Severity = "notice"
    deviation: float = 0.0
    """How far off it is, as a fraction of the expected value."""
    message: str
    provenance: str = ""
    """Which copy it was read from, and what the others show."""


class Decision(Struct, frozen=True):
    """A reviewer's ruling on a finding."""

    status: DecisionStatus
    reason: str
    reviewer: str = ""


class Finding(Struct, frozen=True, omit_defaults=True, kw_only=True):
    finding_id: str
    kind: FindingKind
    check: str
    clause: str = ""
    summary: str
    """The place and the cause, in one sentence."""
    assumptions: str = ""
    marks: tuple[Mark, ...]
    decision: Decision | None = None

    @property
    def worst(self) -> Mark:
        return min(self.marks, key=_rank)

    @property
    def severity(self) -> Severity:
        return self.worst.severity

    def message(self, mark: Mark) -> str:
        """The whole note on one cell."""
        cause = self.summary.removeprefix(self.marks[0].message).strip()
        if mark != self.marks[0] and cause != self.summary:
            cause = ""
        return " ".join(filter(None, (mark.message, cause, self.assumptions, mark.provenance)))


def _rank(mark: Mark) -> tuple[int, float]:
    return SEVERITIES.index(mark.severity), -mark.deviation


def worst_first(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    return tuple(sorted(findings, key=lambda found: (_rank(found.worst), found.finding_id)))


def severity_of(quantity: str, printed: float, expected: float) -> Severity:
    """Whether a printed value errs on the unsafe side of the expected one."""
    unsafe = QUANTITIES[quantity].unsafe
    if unsafe is None or printed == expected:
        return "notice"
    return "unconservative" if (printed > expected) == (unsafe == "higher") else "conservative"


def mark(
    cell: Cell,
    message: str,
    expected: float | None = None,
    severity: Severity | None = None,
    *,
    deviation: float = 0.0,
    printed: float | None = None,
) -> Mark:
    """A mark on a cell. Unless given, the severity follows from the side on which it errs.

    `printed` is for a figure in prose, such as a worked example's, that rests on the cell.
    """
    value = cell.value if printed is None else printed
    if expected is not None and value is not None:
        severity = severity or severity_of(cell.quantity, value, expected)
        deviation = abs(value - expected) / max(abs(expected), cell.step)
    return Mark(
        document=cell.document,
        cell_id=cell.cell_id,
        product=cell.product,
        table=cell.table,
        place=cell.place,
        printed=cell.printed if printed is None else f"{printed:g}",
        expected=None if expected is None else round(expected, 4),
        severity=severity or "notice",
        deviation=round(deviation, 4),
        message=message,
    )


def finding(
    kind: FindingKind,
    check: str,
    marks: Iterable[Mark],
    summary: str = "",
    *,
    clause: str = "",
    assumptions: str = "",
    name: str = "",
) -> Finding:
    """A finding whose identifier depends only on the check, the cells and any `name`."""
    marked = tuple(marks)
    places = sorted(f"{one.document}/{one.cell_id or one.message}" for one in marked)
    digest = hashlib.sha256("\n".join([kind, check, name, *places]).encode()).hexdigest()
    return Finding(
        finding_id=f"F-{digest[:10]}",
        kind=kind,
        check=check,
        clause=clause,
        summary=summary or marked[0].message,
        assumptions=assumptions,
        marks=marked,
    )
