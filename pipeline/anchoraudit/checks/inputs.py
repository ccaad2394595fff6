"""Constants that no formula gives, judged by the values that are worked out from them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from anchoraudit.checks.ledger import Judgement, Ledger, rounded
from anchoraudit.checks.misprints import slips
from anchoraudit.checks.rules import Rule, Working
from anchoraudit.model.cells import Cell
from anchoraudit.model.names import like

BY_DEPENDENTS = Rule("input.by_dependents", "The values that are worked out from it", "consistent")
_SAMPLE = 16
_LEAST_WITNESSES = 2
_NUDGE = 0.03


def _dependents(ledger: Ledger) -> dict[str, list[Judgement]]:
    """For each input that no formula has judged, the judgements that took it."""
    found: defaultdict[str, list[Judgement]] = defaultdict(list)
    for judgement in ledger.judgements.values():
        for cell in {cell.cell_id: cell for cell in judgement.inputs}.values():
            if not ledger.verified(cell) and not ledger.fails(cell):
                found[cell.cell_id].append(judgement)
    return found


def _sample(judgements: Sequence[Judgement]) -> Sequence[Judgement]:
    return judgements[:: max(1, len(judgements) // _SAMPLE)]


def _holding(ledger: Ledger, judgements: Sequence[Judgement], cell: Cell, value: float) -> int:
    retried = (ledger.retry(one, values={cell.cell_id: value}) for one in judgements)
    return sum(bool(one and one.holds) for one in retried)


def blame(ledger: Ledger) -> Judgement | None:
    """The input whose correction mends the most failures, and at least two, and makes none."""
    best: tuple[float, Judgement] | None = None
    for cell_id, dependents in _dependents(ledger).items():
        cell = ledger.catalogue.by_id[cell_id]
        failing = [one for one in dependents if not one.holds]
        if len(failing) < _LEAST_WITNESSES:
            continue
        sample = [*_sample(failing), *_sample([one for one in dependents if one.holds])]
        printed = like(cell, cell.value or 0.0).split()[0]
        for plausibility, values in ((0.5, slips(printed)), (0.0, _solved(ledger, cell, failing))):
            mending = [v for v in values if _mends(ledger, sample, cell, v)]
            if mending and (best is None or len(failing) + plausibility > best[0]):
                value = min(mending, key=lambda v: _misfit(ledger, sample, cell, v))
                text = f"the value that the {len(dependents)} cells worked out from it imply"
                judgement = Judgement(cell, BY_DEPENDENTS, Working(value, text), holds=False)
                best = len(failing) + plausibility, judgement
    return best[1] if best else None


def _mends(ledger: Ledger, sample: Sequence[Judgement], cell: Cell, value: float) -> bool:
    """All but one in ten may hold, since another misprint can stand among them."""
    spare = len(sample) // 10
    for one in sample:
        spare -= not _holding(ledger, [one], cell, value)
        if spare < 0:
            return False
    failing = [one for one in sample if not one.holds]
    return _holding(ledger, failing, cell, value) >= _LEAST_WITNESSES


def _misfit(ledger: Ledger, sample: Sequence[Judgement], cell: Cell, value: float) -> float:
    retried = [ledger.retry(one, values={cell.cell_id: value}) for one in sample]
    return sum(
        abs(one.working.value - (one.cell.value or 0)) / one.cell.step for one in retried if one
    )


def _solved(ledger: Ledger, cell: Cell, failing: Sequence[Judgement]) -> list[float]:
    """The values of the input at which some of the failures would come out as printed."""
    values = set()
    for one in failing[:: max(1, len(failing) // 3)]:

        def miss(value: float, one: Judgement = one) -> float | None:
            retried = ledger.retry(one, values={cell.cell_id: value})
            return retried.working.value - (one.cell.value or 0.0) if retried else None

        start = abs(cell.value or 0.0) or cell.step
        for far in (start * 3, start / 3, start * 200, start / 200):
            near, near_miss, far_miss = start, miss(start), miss(far)
            if near_miss is None or far_miss is None or near_miss * far_miss > 0:
                continue
            for _ in range(20):
                middle = (near * far) ** 0.5
                same_side = (miss(middle) or 0.0) * near_miss > 0
                near, far = (middle, far) if same_side else (near, middle)
            values |= {rounded(cell, near + n * cell.step) for n in (-1, 0, 1)}
            break
    return sorted(value for value in values if value > 0)


def confirm(ledger: Ledger) -> None:
    """An input is consistent if a small misprint, either way, would show in its dependents."""
    for cell_id, dependents in _dependents(ledger).items():
        cell = ledger.catalogue.by_id[cell_id]
        holding = _sample([one for one in dependents if one.holds])
        value = cell.value or 0.0
        nudge = max(_NUDGE * abs(value), 3 * cell.step)
        lost = (len(holding) - _holding(ledger, holding, cell, value + n) for n in (-nudge, nudge))
        if len(holding) >= _LEAST_WITNESSES and min(lost) >= _LEAST_WITNESSES:
            text = f"the value that the {len(dependents)} cells worked out from it imply"
            ledger.record(Judgement(cell, BY_DEPENDENTS, Working(value, text), holds=True))
