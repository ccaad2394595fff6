"""The calculation sheet that every procedure fills in: steps, warnings and doubtful cells."""

from __future__ import annotations

from collections.abc import Collection
from typing import TypeVar

from msgspec import Struct
from msgspec.structs import replace

from anchoraudit.errors import AnchorauditError

_SMALLEST, _LARGEST = 1e-3, 1e6
_PLACES = 4


class OutOfScopeError(AnchorauditError):
    """A sound question that the publication does not answer. The message names the limit."""


class Step(Struct, frozen=True):
    stage: str
    name: str
    value: float
    unit: str
    working: str
    """The formula with the numbers put in, or the row and column that were read."""
    source: str


class Doubt(Struct, frozen=True):
    """A cell that the answer rests on, and that has a finding or a discrepant verdict."""

    document: str
    cell_id: str
    printed: str
    used: float
    finding_ids: tuple[str, ...]
    message: str


class Answer(Struct, frozen=True, kw_only=True):
    """What every answer carries besides its results."""

    warnings: tuple[str, ...] = ()
    findings: tuple[Doubt, ...] = ()
    steps: tuple[Step, ...] = ()
    publications: tuple[str, ...] = ()
    """The full title behind each document that a step names."""


AnyAnswer = TypeVar("AnyAnswer", bound=Answer)


class Sheet:
    def __init__(self) -> None:
        self.stage = ""
        self.steps: list[Step] = []
        self.warnings: list[str] = []
        self.doubts: list[Doubt] = []
        self.publications: list[str] = []

    def step(self, name: str, value: float, unit: str, working: str, source: str) -> float:
        self.steps.append(Step(self.stage, name, settled(value), unit, working, source))
        return value

    def warn(self, message: str) -> None:
        self.warnings.append(message)

    def close(self, answer: AnyAnswer) -> AnyAnswer:
        return replace(
            answer,
            warnings=tuple(dict.fromkeys(self.warnings)),
            findings=tuple(dict.fromkeys(self.doubts)),
            steps=tuple(self.steps),
            publications=tuple(dict.fromkeys(self.publications)),
        )


def settled(value: float) -> float:
    """A result without the noise of floating point, so that equal values compare equal."""
    return round(value, _PLACES)


def require_size(name: str, value: float | None, unit: str, least: float = _SMALLEST) -> None:
    """Refuse NaN, infinity, and what no structure has: zero, negative or astronomical sizes."""
    if value is not None and not least <= value <= _LARGEST:
        raise AnchorauditError(
            f"The {name} must be a number from {least:g} to {_LARGEST:,.0f} {unit}, not {value}."
        )


def require_choice(name: str, value: str, choices: Collection[str]) -> None:
    if value not in choices:
        raise AnchorauditError(f'The {name} must be one of {", ".join(choices)}, not "{value}".')
