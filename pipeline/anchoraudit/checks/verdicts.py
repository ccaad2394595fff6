"""A ledger's judgements as the verdicts on its cells, and its failures as findings."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence

from msgspec.structs import replace

from anchoraudit.checks.ledger import Judgement, Ledger, rounded
from anchoraudit.checks.twins import TWIN
from anchoraudit.model.cells import Cell, Verdict
from anchoraudit.model.findings import Finding, Mark, finding, mark, severity_of
from anchoraudit.model.names import describe, heading, like
from anchoraudit.model.quantities import QUANTITIES


def judged_cells(ledger: Ledger) -> tuple[Cell, ...]:
    unsafe = {one.cell.cell_id: one for one in _unsafe_departures(ledger)}
    return tuple(
        _judged(ledger, cell, unsafe.get(cell.cell_id) or ledger.judgements.get(cell.cell_id))
        for cell in ledger.catalogue.document.cells
    )


def _unsafe_departures(ledger: Ledger) -> Iterator[Judgement]:
    """A value that follows a variant is discrepant only if its caption would give a safer one."""
    for departure in ledger.departures:
        for one in departure.as_titled:
            side = severity_of(one.cell.quantity, one.cell.value or 0.0, one.working.value)
            if side == "unconservative" and not departure.variant.sound:
                yield one


def _judged(ledger: Ledger, cell: Cell, judgement: Judgement | None) -> Cell:
    if judgement is None or (judgement.holds and judgement.rule.basis == "unchecked"):
        reason = ledger.reasons.get(cell.cell_id) or QUANTITIES[cell.quantity].unchecked
        return replace(cell, reason=reason if cell.value is not None else "it could not be read")
    verdict: Verdict = judgement.rule.basis if judgement.holds else "discrepant"
    if verdict == "recomputed" and any(
        c.reading != "as_printed" for c in (cell, *judgement.inputs)
    ):
        verdict = "consistent"
    return replace(
        cell,
        verdict=verdict,
        expected=rounded(judgement.cell, judgement.working.value, 100 if judgement.holds else 1),
        check=judgement.rule.check,
        clause=judgement.rule.clause,
        working=judgement.working.text,
    )


def findings(ledgers: Sequence[Ledger]) -> Iterator[Finding]:
    """One finding for each cause. The same misprint in several tables is one cause."""
    causes: defaultdict[Hashable, list[Judgement]] = defaultdict(list)
    for one in (j for ledger in ledgers for j in ledger.judgements.values() if not j.holds):
        scope = None if one.rule is TWIN else (one.cell.document, one.cell.table_id)
        causes[scope, one.cause if one.cause and not one.alone else one.cell.cell_id].append(one)
    repeats: defaultdict[Hashable, list[list[Judgement]]] = defaultdict(list)
    for group in causes.values():
        group.sort(key=lambda one: (one.cell.document, one.cell.table_id, one.cell.position or ()))
        repeats[group[0].cell.document, tuple(map(_misprint, group))].append(group)
    return map(_finding, repeats.values())


def _misprint(one: Judgement) -> Hashable:
    cell = one.cell
    place = cell.row_key, cell.column_key if one.rule.kind == "conflict" or cell.unit == "" else ""
    return cell.quantity, place, cell.value, rounded(cell, one.working.value)


def _finding(groups: list[list[Judgement]]) -> Finding:
    first = groups[0][0]
    rule = first.rule
    marks = [_mark(one) for group in groups for one in group]
    summary = first.cause
    if not summary or first.alone or (rule is TWIN and len(groups[0]) <= 2):
        summary = marks[0].message
    if others := [heading(group[0].cell.product, group[0].cell.table) for group in groups[1:]]:
        summary += f" The same stands in {'; '.join(dict.fromkeys(others))}."
    return finding(
        rule.kind, rule.check, marks, summary, clause=rule.clause, assumptions=rule.assumptions
    )


def _mark(one: Judgement) -> Mark:
    cell, working = one.cell, one.working
    expected = rounded(cell, working.value)
    read = f"printed {cell.printed}"
    if cell.reading != "as_printed":
        read = f"{cell.reading} as {like(cell, cell.value or 0.0)}"
    verb = "is" if working.text.startswith("the ") else "="
    message = f"{describe(cell)}: {read}, but {working.text} {verb} {like(cell, expected)}."
    return mark(cell, f"{message} {one.cause}" if one.alone else message, expected)
