"""The contents of a ``triage.toml``: what reviewers have decided and corrected."""

from __future__ import annotations

from typing import Annotated

from msgspec import Meta

from anchoraudit.model.findings import DecisionStatus
from anchoraudit.model.source import Record

TRIAGE_FORMAT = 1

_Figure = Annotated[float, Meta(ge=-1e9, le=1e9)]


class _Entry(Record, frozen=True, kw_only=True):
    reason: str
    reviewer: str = ""

    def __post_init__(self) -> None:
        if not self.reason.strip():
            raise ValueError("`reason` is empty, and must say why")


class Ruling(_Entry, frozen=True, kw_only=True):
    """A decision on a finding, with the values that it was made on."""

    finding: str
    status: DecisionStatus
    printed: tuple[str | float, ...]
    """What each of the finding's cells printed, in any order."""
    deviation: _Figure | None = None
    """How far off its cells were in sum, which moves when a value that it rests on does."""
    key: str = ""
    """Names the check and the cells, so that the decision outlasts a change of file name."""
    about: str = ""
    """The finding's summary, for whoever reads the file."""


class Correction(_Entry, frozen=True, kw_only=True):
    """The value that the publication prints where the copy was misread."""

    cell: str
    printed: str | float
    value: _Figure


class Triage(Record, frozen=True, kw_only=True):
    """A later entry on a finding or a cell replaces an earlier one."""

    format: int = TRIAGE_FORMAT
    decisions: tuple[Ruling, ...] = ()
    corrections: tuple[Correction, ...] = ()


NO_TRIAGE = Triage()
