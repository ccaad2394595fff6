"""What a check is made of: a rule, a formula, and the formula's view of a cell."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from anchoraudit.checks.catalogue import Catalogue, sizes_of
from anchoraudit.model.cells import Cell, Keys, Stated
from anchoraudit.model.findings import FindingKind
from anchoraudit.model.quantities import KEYS, QUANTITIES
from anchoraudit.standards.as3600 import FSY_MPA

_USUAL_GAMMAS = (1.5, 1.8, 2.1)


@dataclass(frozen=True)
class Rule:
    check: str
    clause: str
    basis: Literal["recomputed", "consistent", "unchecked"] = "recomputed"
    """The verdict on a value that agrees. A bound that holds proves nothing."""
    kind: FindingKind = "value"
    assumptions: str = ""
    quorum: float = 0.0
    """For a rule that no publication states: the share of a table that must follow it."""
    habit: bool = False


TRIAL = Rule("", "")
"""For trying a formula, with no judgement to record."""


def habit(check: str, clause: str) -> Rule:
    """A pattern that catalogues often keep. It counts only in a table that all but keeps it."""
    return Rule(check, clause, "consistent", "conflict", habit=True)


class Working(NamedTuple):
    """An expected value, and the formula with the numbers put in."""

    value: float
    text: str
    slack: float = 0.0
    """Allowed on top of the rounding of the printed value."""
    unrounded: float | None = None
    """What the formula gives if an input that it rounds is left unrounded, which is as right."""
    accepts: Callable[[float], bool] | None = None
    """Takes the place of rounding and slack."""
    rule: Rule | None = None
    """Where another rule than the table's governs this cell."""


class UnavailableError(Exception):
    """A formula lacks an input. The message is the reason why the cell stays unchecked."""


@dataclass
class View:
    """A cell as a formula sees it. It notes which other cells the formula takes as inputs."""

    cell: Cell
    keys: Keys
    stated: Stated
    catalogue: Catalogue
    value_of: Callable[[Cell], float]
    inputs: list[Cell] = field(default_factory=list)

    def key(self, name: str) -> float:
        value = self.keys.get(name)
        if value is None or isinstance(value, str):
            raise UnavailableError(f"its table gives no {KEYS[name].title}")
        return value

    @property
    def bar(self) -> float:
        """The bar size; the first, in a column for several."""
        if "bar_mm" not in self.keys and (sizes := sizes_of(self.cell)):
            return sizes[0]
        return self.key("bar_mm")

    @property
    def fc(self) -> float:
        if "fc_mpa" in self.keys:
            return self.key("fc_mpa")
        if self.stated.fc_mpa is None:
            raise UnavailableError("its table states no concrete strength")
        return self.stated.fc_mpa

    @property
    def fsy(self) -> float:
        return self.stated.fsy_mpa or FSY_MPA

    @property
    def gamma(self) -> float:
        return gamma_of(self.stated)

    def take(self, cell: Cell | None, quantity: str) -> float:
        """Another cell's value as an input."""
        if cell is None:
            raise UnavailableError(f"no {QUANTITIES[quantity].title} is printed for it")
        self.inputs.append(cell)
        return self.value_of(cell)

    def beside(self, quantity: str) -> float:
        """The value for the same size in another row of the same table."""
        return self.take(self.catalogue.beside(self.cell, quantity, self.bar), quantity)

    def find(self, quantity: str, *kinds: str, **keys: float | str) -> Cell | None:
        """The product's cell for the same size, or for a mode, with these keys."""
        bar = None if "mode" in keys or "name" in keys else self.bar
        for cell in self.catalogue.of_product(self.cell, quantity, *kinds):
            if keys.items() <= cell.keys.items() and (bar is None or cell.holds_for(bar)):
                return cell
        return None

    def product(self, quantity: str, *kinds: str, **keys: float | str) -> float:
        return self.take(self.find(quantity, *kinds, **keys), quantity)


Formula = Callable[[View], Working]


class Variant(NamedTuple):
    """A way in which a table may have been worked out, other than the way that it says."""

    description: str
    stated: Stated | None = None
    formula: Formula | None = None
    sound: bool = False
    """The variant is what the standard prescribes, so that only the caption is wrong."""


def gamma_of(stated: Stated) -> float:
    """The partial factor. A φ of 0.56 or 0.67 is 1/1.8 or 1/1.5, rounded."""
    if stated.gamma:
        return stated.gamma
    if not stated.phi:
        raise UnavailableError("its table states no capacity factor")
    return next((g for g in _USUAL_GAMMAS if round(1 / g, 2) == stated.phi), 1 / stated.phi)
