"""Constants that are not printed, fitted so that no wrong cell can move them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from anchoraudit.checks.ledger import Ledger
from anchoraudit.checks.rules import TRIAL, Formula, Rule
from anchoraudit.model.cells import Cell
from anchoraudit.model.results import FittedConstant

LEAST_AGREEING = 3
TOO_FEW = "too few of its table's values agree on a constant that is not printed"
_PROBE = 1e-4


class Fit(NamedTuple):
    value: float
    agreeing: int


class _Vote(NamedTuple):
    """The constant that one cell implies, and how far from it the cell would still agree."""

    value: float
    reach: float


def fit(
    ledger: Ledger,
    cells: Sequence[Cell],
    formula_for: Callable[[float], Formula],
    prior: float | None = None,
    least: int = LEAST_AGREEING,
) -> Fit | None:
    """The constant on which most cells agree, if at least three and at least half do.

    The formula must be linear in small values of the constant. A `prior` that a rule of thumb
    gives is taken as it is if half the cells agree with it, however few they are.
    """
    votes = [vote for cell in cells if (vote := _vote(ledger, cell, formula_for))]
    if not votes:
        return None

    def agreeing(value: float) -> list[_Vote]:
        return [vote for vote in votes if abs(vote.value - value) < vote.reach]

    precise_first = sorted(votes, key=lambda vote: vote.reach)
    best = max((agreeing(vote.value) for vote in precise_first), key=len)
    mean = sum(v.value / v.reach**2 for v in best) / sum(1 / v.reach**2 for v in best)
    low, high = max(v.value - v.reach for v in best), min(v.value + v.reach for v in best)
    value = mean if low < mean < high else (low + high) / 2
    if len(best) >= max(least, len(votes) / 2) and value > 0:
        return Fit(value, len(best))
    if prior and 2 * len(agreeing(prior)) >= len(votes):
        return Fit(prior, len(agreeing(prior)))
    return None


def _vote(ledger: Ledger, cell: Cell, formula_for: Callable[[float], Formula]) -> _Vote | None:
    one, two = (ledger.evaluate(cell, TRIAL, formula_for(n * _PROBE)) for n in (1, 2))
    if isinstance(one, str) or isinstance(two, str):
        ledger.leave([cell], one if isinstance(one, str) else str(two))
        return None
    slope = (two.working.value - one.working.value) / _PROBE
    if not slope:
        return None
    implied = _PROBE + ((cell.value or 0.0) - one.working.value) / slope
    return _Vote(implied, ledger.allowance(cell, one.working) / abs(slope))


def publish(
    ledger: Ledger, cells: Sequence[Cell], found: Fit, name: str, unit: str, scope: str
) -> None:
    """Add a constant to the list that the report gives."""
    first = cells[0]
    one_table = all(cell.table_id == first.table_id for cell in cells)
    product, table = (first.product, first.table) if one_table else ("", "Several tables")
    value = float(f"{found.value:.5g}")
    ledger.fitted.append(
        FittedConstant(
            first.document, product, table, name, scope, value, unit, found.agreeing, len(cells)
        )
    )


def check_fitted(
    ledger: Ledger,
    cells: Sequence[Cell],
    rule: Rule,
    formula_for: Callable[[float], Formula],
    found: Fit | None,
    label: tuple[str, str, str],
) -> None:
    """Judge cells by a fitted constant, published under a name, a unit and a scope."""
    if found is None:
        ledger.leave([cell for cell in cells if cell.cell_id not in ledger.reasons], TOO_FEW)
        return
    publish(ledger, cells, found, *label)
    ledger.check(cells, rule, formula_for(found.value))
