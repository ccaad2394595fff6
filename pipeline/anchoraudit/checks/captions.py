"""What a table says of itself: other figures that it may have been worked out with."""

from __future__ import annotations

from collections.abc import Iterator

from msgspec.structs import replace

from anchoraudit.checks.ledger import Departure, Ledger
from anchoraudit.checks.rules import UnavailableError, Variant, gamma_of
from anchoraudit.model.cells import Cell, Stated, Table
from anchoraudit.model.findings import Finding, finding, mark
from anchoraudit.model.names import describe, heading, like

_STRENGTHS_MPA = (20.0, 25.0, 30.0, 32.0, 40.0, 50.0, 65.0)
_GAMMAS = (1.0, 1.5, 1.8, 2.1)
_PHIS = (0.6, 0.65, 0.67, 0.7, 0.75, 0.8, 0.85, 0.9, 1.0)


def other_strengths(stated: Stated) -> list[Variant]:
    return [
        Variant(
            f"it states f'c = {stated.fc_mpa:g} MPa, but its values are those for {fc:g} MPa",
            replace(stated, fc_mpa=fc),
        )
        for fc in _STRENGTHS_MPA
        if stated.fc_mpa and fc != stated.fc_mpa
    ]


def other_gammas(stated: Stated) -> list[Variant]:
    return [
        Variant(
            f"it states φ = {stated.phi:g}, but its values are those for φ = 1/{gamma:g}",
            replace(stated, gamma=gamma, phi=round(1 / gamma, 2)),
        )
        for gamma in _GAMMAS
        if stated.phi and gamma != gamma_of(stated)
    ]


def other_phis(stated: Stated, usual: float) -> list[Variant]:
    return [
        Variant(
            f"it states φ = {stated.phi or usual:g}, but its values are those for φ = {phi:g}",
            replace(stated, phi=phi),
            sound=phi == usual,
        )
        for phi in _PHIS
        if phi != (stated.phi or usual)
    ]


def reference_fc(ledger: Ledger, factor: Cell, *kinds: str, case: str | None = None) -> float:
    """The concrete for which a factor is 1: that of the table that it multiplies."""
    table = ledger.catalogue.table_of(factor, *kinds, case=case)
    if table and (fc := ledger.stated(table.table_id).fc_mpa):
        return fc
    cells = ledger.catalogue.in_table(factor.table_id, factor.quantity)
    unity = [fc for cell in cells if cell.value == 1 and (fc := cell.number("fc_mpa"))]
    if not unity:
        raise UnavailableError("the concrete strength that it is relative to is not printed")
    return min(unity, key=lambda fc: (-unity.count(fc), fc))


def findings(ledger: Ledger) -> Iterator[Finding]:
    yield from (_departure(one) for one in ledger.departures if one.as_titled)
    for table in ledger.catalogue.document.tables:
        if problem := _contradiction(ledger, table):
            message = f"{heading(table.product, table.label)}: {problem}."
            cells = ledger.catalogue.by_table.get(table.table_id, [])
            touched = [mark(cell, message) for cell in cells if cell.unit == "kN"][:1]
            if touched:
                yield finding("label", "label.capacity_factor", touched)


def _departure(departure: Departure) -> Finding:
    first = departure.as_titled[0]
    marks = [
        mark(
            one.cell,
            f"{describe(one.cell)}: printed {one.cell.printed}; as captioned, {one.working.text} "
            f"= {like(one.cell, one.working.value)}.",
            float(like(one.cell, one.working.value).split()[0]),
            "notice" if departure.variant.sound else None,
        )
        for one in departure.as_titled
    ]
    summary = f"{heading(first.cell.product, first.cell.table)}: {departure.variant.description}."
    return finding("label", "label.caption", marks, summary, clause=first.rule.clause)


def _contradiction(ledger: Ledger, table: Table) -> str:
    stated = table.stated
    if stated.phi and stated.gamma and abs(stated.phi - 1 / stated.gamma) > 0.011:
        return (
            f"it states φ = 1/{stated.gamma:g} = {stated.phi:g}, but that is {1 / stated.gamma:.2f}"
        )
    cells = ledger.catalogue.by_table.get(table.table_id)
    if table.kind != "summary" or not stated.phi or not cells:
        return ""
    detail = ledger.catalogue.table_of(cells[0], "tension", "concrete_tension")
    if not detail or not (built := ledger.stated(detail.table_id)).phi:
        return ""
    phi = 1 / gamma_of(built)
    if abs(phi - stated.phi) > 0.011:
        return f"its note states φ = {stated.phi:g}, but {detail.label} has φ = {phi:.2f}"
    return ""
