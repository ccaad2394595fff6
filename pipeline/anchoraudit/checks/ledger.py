"""The judgement on each cell of one document, as the checks make it.

A formula takes the expected value of an input that was found wrong, or its printed value where
the table follows that. Either way a wrong input raises no finding in the cells derived from it.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import floor, isfinite

from anchoraudit.checks.catalogue import Catalogue, grouped
from anchoraudit.checks.rules import TRIAL, Formula, Rule, UnavailableError, Variant, View, Working
from anchoraudit.model.cells import Cell, Keys, Stated
from anchoraudit.model.results import FittedConstant
from anchoraudit.params import Tolerances

_LEAST_FOR_A_QUORUM = 4
_LEAST_GAIN = 2
_EPSILON = 1e-9


@dataclass(frozen=True)
class Judgement:
    cell: Cell
    rule: Rule
    working: Working
    holds: bool
    formula: Formula | None = None
    inputs: tuple[Cell, ...] = ()
    cause: str = ""
    """Judgements that fail for one known cause share this sentence, and make one finding."""
    alone: bool = False
    """The cause is this cell's only."""


@dataclass(frozen=True)
class Departure:
    """A table that follows a variant, with the cells that then differ from what it says."""

    variant: Variant
    as_titled: list[Judgement]


@dataclass
class Ledger:
    catalogue: Catalogue
    tolerances: Tolerances
    judgements: dict[str, Judgement] = field(default_factory=dict)
    reasons: dict[str, str] = field(default_factory=dict)
    departures: list[Departure] = field(default_factory=list)
    fitted: list[FittedConstant] = field(default_factory=list)
    _as_built: dict[int, Stated] = field(default_factory=dict)

    def stated(self, table_id: int) -> Stated:
        """A table's stated figures or, where its values show others, those."""
        return self._as_built.get(table_id) or self.catalogue.document.tables[table_id].stated

    def fails(self, cell: Cell) -> bool:
        judgement = self.judgements.get(cell.cell_id)
        return judgement is not None and not judgement.holds

    def verified(self, cell: Cell) -> bool:
        judgement = self.judgements.get(cell.cell_id)
        return judgement is not None and judgement.holds and judgement.rule.basis != "unchecked"

    def trusted(self, cell: Cell) -> float:
        """The printed value, or the expected one if the printed one is wrong."""
        if self.fails(cell):
            judgement = self.judgements[cell.cell_id]
            return rounded(judgement.cell, judgement.working.value)
        return cell.value or 0.0

    def allowance(self, cell: Cell, working: Working) -> float:
        return (self.tolerances.last_digit_units + 0.5) * cell.step + working.slack

    def agrees(self, cell: Cell, working: Working, value: float | None = None) -> bool:
        """Whether a cell's value, or another in its place, is the expected one."""
        value = (cell.value or 0.0) if value is None else value
        if working.accepts:
            return working.accepts(value)
        right = (working.value, working.unrounded or working.value)
        return min(abs(value - one) for one in right) < self.allowance(cell, working) - _EPSILON

    def evaluate(
        self,
        cell: Cell,
        rule: Rule,
        formula: Formula,
        *,
        keys: Keys | None = None,
        values: Mapping[str, float] | None = None,
        stated: Stated | None = None,
    ) -> Judgement | str:
        """A judgement that is not recorded, or the reason why there can be none."""
        given = values or {}
        view = View(
            cell,
            cell.keys | keys if keys else cell.keys,
            stated or self.stated(cell.table_id),
            self.catalogue,
            lambda other: given[other.cell_id] if other.cell_id in given else self.trusted(other),
        )
        try:
            working = formula(view)
        except UnavailableError as missing:
            return str(missing)
        except (ValueError, ArithmeticError) as error:
            return f"its inputs are outside the formula's range: {error}"
        if not isfinite(working.value):
            return "its inputs are outside the formula's range"
        holds = self.agrees(cell, working)
        return Judgement(cell, working.rule or rule, working, holds, formula, tuple(view.inputs))

    def retry(
        self, old: Judgement, keys: Keys | None = None, values: Mapping[str, float] | None = None
    ) -> Judgement | None:
        """A judgement made again with other keys or inputs."""
        if old.formula is None:
            return None
        new = self.evaluate(old.cell, old.rule, old.formula, keys=keys, values=values)
        return None if isinstance(new, str) else new

    def record(self, judgement: Judgement) -> None:
        self.judgements[judgement.cell.cell_id] = judgement

    def leave(self, cells: Sequence[Cell], reason: str) -> None:
        self.reasons.update((cell.cell_id, reason) for cell in cells)

    def check(self, cells: Sequence[Cell], rule: Rule, formula: Formula) -> None:
        """Judge cells, table by table, unless an earlier check has."""
        self.check_best(cells, [(rule, formula)])

    def check_best(self, cells: Sequence[Cell], methods: Sequence[tuple[Rule, Formula]]) -> None:
        """Judge each table by whichever sound method it follows; the first, in a tie."""
        for table in grouped(cells, lambda cell: cell.table_id).values():
            trials = [(rule, self.trial(table, rule, formula)) for rule, formula in methods]
            self._settle(table, *max(trials, key=lambda pair: _score(pair[1])))

    def check_as_titled(
        self, table: Sequence[Cell], rule: Rule, formula: Formula, variants: Sequence[Variant]
    ) -> None:
        """Judge one table by what it says of itself or, if it plainly follows one, by a variant."""
        titled = self.trial(table, rule, formula)
        best, chosen = titled, None
        least = max(_score(titled) + _LEAST_GAIN, 2 * len(table) / 3)
        for variant in variants if least <= len(table) else ():
            trial = self.trial(table, rule, variant.formula or formula, variant.stated)
            if _score(trial) >= least and _score(trial) > _score(best):
                best, chosen = trial, variant
        if chosen:
            if chosen.stated:
                self._as_built[table[0].table_id] = chosen.stated
            differing = [
                old
                for old, new in zip(titled, best, strict=True)
                if not isinstance(old, str) and not old.holds and _score([new])
            ]
            self.departures.append(Departure(chosen, differing))
        self._settle(table, rule, best)

    def trial(
        self, cells: Sequence[Cell], rule: Rule, formula: Formula, stated: Stated | None = None
    ) -> list[Judgement | str]:
        results = [self.evaluate(cell, rule, formula, stated=stated) for cell in cells]
        return self._following_wrong_inputs(results, stated)

    def agreeing(self, cells: Sequence[Cell], formula: Formula) -> int:
        """How many of the cells a formula would bear out."""
        return _score(self.trial(cells, TRIAL, formula))

    def _following_wrong_inputs(
        self, results: list[Judgement | str], stated: Stated | None
    ) -> list[Judgement | str]:
        """Lets a cell agree with the printed value of a wrong input."""
        others: dict[int, tuple[Judgement, Judgement, tuple[str, ...]]] = {}
        followers: Counter[tuple[str, ...]] = Counter()
        for index, old in enumerate(results):
            if isinstance(old, str) or old.formula is None:
                continue
            if wrong := {c.cell_id: c.value or 0.0 for c in old.inputs if self.fails(c)}:
                new = self.evaluate(old.cell, old.rule, old.formula, values=wrong, stated=stated)
                if not isinstance(new, str):
                    others[index] = old, new, tuple(wrong)
                    followers[tuple(wrong)] += new.holds - old.holds
        for index, (old, new, wrong_ids) in others.items():
            if new.holds > old.holds or (new.holds == old.holds and followers[wrong_ids] > 0):
                results[index] = new
        return results

    def _settle(self, cells: Sequence[Cell], rule: Rule, trial: list[Judgement | str]) -> None:
        judged = sum(not isinstance(one, str) for one in trial)
        few = judged < _LEAST_FOR_A_QUORUM
        if rule.habit and (few or judged - _score(trial) > max(1, judged // 8)):
            return
        if not few and _score(trial) < rule.quorum * judged:
            self.leave(cells, "its table follows no formula that is known for it")
            return
        for cell, result in zip(cells, trial, strict=True):
            if isinstance(result, str):
                self.reasons.setdefault(cell.cell_id, result)
            elif self._is_open(cell, result):
                self.record(result)

    def _is_open(self, cell: Cell, result: Judgement) -> bool:
        earlier = self.judgements.get(cell.cell_id)
        if earlier is None:
            return True
        return earlier.rule.basis == "unchecked" and result.rule.basis != "unchecked"

    def explain(self, judgement: Judgement, cause: str, alone: bool = False) -> None:
        self.record(replace(judgement, cause=cause, alone=alone))


def _score(trial: Sequence[Judgement | str]) -> int:
    return sum(not isinstance(one, str) and one.holds for one in trial)


def rounded(cell: Cell, value: float, finer: int = 1) -> float:
    """A value to a cell's last digit, or to a fraction of it, with halves rounded up."""
    step = cell.step / finer
    return round(floor(value / step + 0.5 + _EPSILON) * step, 9)
