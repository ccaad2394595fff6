"""Constants that no formula gives, judged by the values that are worked out from them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise

from msgspec.structs import replace

from anchoraudit.checks.ledger import Judgement, Ledger, rounded
from anchoraudit.checks.misprints import slips
from anchoraudit.checks.rules import Rule, Working
from anchoraudit.model.cells import Cell
from anchoraudit.model.names import figure, like

BY_DEPENDENTS = Rule("input.by_dependents", "The values that are worked out from it", "consistent")
_SAMPLE = 16
_LEAST_WITNESSES = 2
_NUDGE = 0.03
_MANY_WITNESSES = 12
_REACHES = (1, 3, 30, 200, 1e3, 1e4, 1e5)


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
    """The input whose correction mends the most failures, if it mends at least two."""
    best: tuple[float, Judgement] | None = None
    for cell_id, dependents in _dependents(ledger).items():
        cell = ledger.catalogue.by_id[cell_id]
        failing = [one for one in dependents if not one.holds]
        if len(failing) < _LEAST_WITNESSES:
            continue
        wrong, right = _sample(failing), _sample([one for one in dependents if one.holds])
        printed = like(cell, cell.value or 0.0).split()[0]
        for plausibility, values in ((0.5, slips(printed)), (0.0, _solved(ledger, cell, failing))):
            mended = {value: _mended(ledger, wrong, right, cell, value) for value in values}
            most = max(mended.values(), default=0)
            score = most / len(wrong) * len(failing) + plausibility
            if most >= _LEAST_WITNESSES and (best is None or score > best[0]):
                tied = (value for value, count in mended.items() if count == most)
                value = min(tied, key=lambda v: _misfit(ledger, [*wrong, *right], cell, v))
                best = score, _by_dependents(cell, value, len(dependents))
    return best[1] if best else None


def _by_dependents(cell: Cell, value: float, count: int) -> Judgement:
    text = f"the value implied by the {count} cells that are worked out from it"
    if value != rounded(cell, value):
        # The misprint has lost decimals, and the cell's step with them.
        cell = replace(cell, step=10.0 ** -len(figure(value, 8).partition(".")[2]))
    return Judgement(cell, BY_DEPENDENTS, Working(value, text), holds=value == cell.value)


def _mended(
    ledger: Ledger, wrong: Sequence[Judgement], right: Sequence[Judgement], cell: Cell, value: float
) -> int:
    """How many failures a value mends; none, unless it mends most and makes hardly any.

    Among many, half is enough: the rest may lie under a limit that the misprint hid from its fit.
    """
    allowed = len(wrong) // (2 if len(wrong) >= _MANY_WITNESSES else 4)
    mended = len(wrong)
    for one in wrong:
        mended -= not _holding(ledger, [one], cell, value)
        if len(wrong) - mended > allowed:
            return 0
    return mended if len(right) - _holding(ledger, right, cell, value) <= mended // 8 else 0


def _misfit(ledger: Ledger, sample: Sequence[Judgement], cell: Cell, value: float) -> float:
    retried = [ledger.retry(one, values={cell.cell_id: value}) for one in sample]
    return sum(
        abs(one.working.value - (one.cell.value or 0)) / one.cell.step for one in retried if one
    )


def _solved(ledger: Ledger, cell: Cell, failing: Sequence[Judgement]) -> list[float]:
    """The values of the input at which some of the failures would come out as printed."""
    values = set()
    for one in failing[:: max(1, len(failing) // 3)]:
        root = _root(partial(_miss, ledger, one, cell), abs(cell.value or 0.0) or cell.step)
        if root is None:
            continue
        values |= {rounded(cell, root + n * cell.step) for n in (-1, 0, 1)}
        if root < cell.step:
            # The misprint has too few decimals to write it.
            values |= {float(f"{root:.{digits}g}") for digits in (2, 3)}
    return sorted(value for value in values if value > 0)


def _miss(ledger: Ledger, one: Judgement, cell: Cell, value: float) -> float | None:
    retried = ledger.retry(one, values={cell.cell_id: value})
    return retried.working.value - (one.cell.value or 0.0) if retried else None


def _root(miss: Callable[[float], float | None], start: float) -> float | None:
    """Bisects the nearest change of sign, above or below the start."""
    for inner, outer in pairwise(_REACHES):
        for near, far in ((start * inner, start * outer), (start / inner, start / outer)):
            near_miss, far_miss = miss(near), miss(far)
            if near_miss is None or far_miss is None or near_miss * far_miss > 0:
                continue
            for _ in range(20):
                middle = (near * far) ** 0.5
                same_side = (miss(middle) or 0.0) * near_miss > 0
                near, far = (middle, far) if same_side else (near, middle)
            return near
    return None


def confirm(ledger: Ledger) -> None:
    """An input is consistent if a small misprint, either way, would show in its dependents."""
    for cell_id, dependents in _dependents(ledger).items():
        cell = ledger.catalogue.by_id[cell_id]
        holding = _sample([one for one in dependents if one.holds])
        value = cell.value or 0.0
        nudge = max(_NUDGE * abs(value), 3 * cell.step)
        lost = (len(holding) - _holding(ledger, holding, cell, value + n) for n in (-nudge, nudge))
        if len(holding) >= _LEAST_WITNESSES and min(lost) >= _LEAST_WITNESSES:
            ledger.record(_by_dependents(cell, value, len(dependents)))
