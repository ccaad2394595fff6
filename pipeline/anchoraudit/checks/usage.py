"""Development tables as an engineer uses them: with their factors, covers and spacings."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from anchoraudit.checks.development import LENGTH, REMOTE, STRESS, required_length
from anchoraudit.checks.ledger import Ledger, rounded
from anchoraudit.checks.rules import View, Working
from anchoraudit.model.cells import Cell
from anchoraudit.model.findings import Finding, Mark, Severity, finding, mark
from anchoraudit.model.names import describe, heading, listed
from anchoraudit.standards import aefac, as3600

_ROUNDING_MM = 1.5
_DRILLING_AID = (
    "It takes hammer or diamond drilling with no drilling aid; the note allows less with an aid, "
    "as the product's ETA gives it."
)


class Use(NamedTuple):
    """A nominal length in one concrete."""

    nominal: Cell
    factor: Cell | None
    bar_mm: float
    fc_mpa: float
    nominal_mm: float
    """The printed length, or the expected one if that is misprinted; likewise the factor."""
    multiplier: float
    required: Working

    @property
    def length_mm(self) -> float:
        """For a factor on stress, the length at which the table would reach yield."""
        on_stress = self.factor and self.factor.quantity == "stress_factor"
        return self.nominal_mm / self.multiplier if on_stress else self.nominal_mm * self.multiplier

    @property
    def rounding_mm(self) -> float:
        doubt = self.factor.step * self.nominal_mm if self.factor and self.multiplier != 1 else 0.0
        return _ROUNDING_MM + doubt + self.required.slack

    @property
    def is_short(self) -> bool:
        return self.length_mm < self.required.value - self.rounding_mm


def uses(ledger: Ledger, quantity: str = "length_factor") -> Iterator[Use]:
    """Every nominal length with every factor that applies to it."""
    catalogue = ledger.catalogue
    for nominal in catalogue.select("development_length"):
        bar = nominal.number("bar_mm")
        own_fc = nominal.number("fc_mpa") or ledger.stated(nominal.table_id).fc_mpa
        factors = [
            cell
            for cell in catalogue.nearest(nominal, quantity)
            if bar and cell.holds_for(bar) and "fc_mpa" not in nominal.keys
        ]
        applied: list[Cell | None] = [*factors] or [None]
        for factor in applied:
            fc = factor.number("fc_mpa") if factor else own_fc
            multiplier = ledger.trusted(factor) if factor else 1.0
            if bar and fc and multiplier > 0 and (required := required_at(ledger, nominal, fc)):
                yield Use(nominal, factor, bar, fc, ledger.trusted(nominal), multiplier, required)


def required_at(ledger: Ledger, nominal: Cell, fc_mpa: float) -> Working | None:
    def formula(view: View) -> Working:
        return required_length(view, fc_mpa)

    result = ledger.evaluate(nominal, LENGTH, formula)
    return None if isinstance(result, str) else result.working


def findings(ledger: Ledger) -> Iterator[Finding]:
    yield from _factored_lengths(ledger)
    yield from _factored_stresses(ledger)
    yield from _remote_lengths(ledger)
    for table in ledger.catalogue.tables("developed_stress"):
        yield from _least_lengths(table)
    for table in ledger.catalogue.tables("development_length"):
        yield from _covers(ledger, table)
        yield from _spacings(ledger, table)


def _short_by_factor(ledger: Ledger, quantity: str) -> dict[str, list[Use]]:
    short: dict[str, list[Use]] = {}
    for use in uses(ledger, quantity):
        if use.factor and use.multiplier != 1 and use.is_short and use.nominal.case != REMOTE:
            short.setdefault(use.factor.cell_id, []).append(use)
    return short


def _factored_lengths(ledger: Ledger) -> Iterator[Finding]:
    marks = []
    for cell_id, short in _short_by_factor(ledger, "length_factor").items():
        factor = ledger.catalogue.by_id[cell_id]
        sums = [
            f"N{use.bar_mm:g}: {use.nominal_mm:g} × {use.multiplier:.2f} = {use.length_mm:.0f} mm, "
            f"below {use.required.text} = {use.required.value:.0f} mm"
            for use in short
        ]
        least = max(use.required.value / use.nominal_mm for use in short)
        message = f"{describe(factor)}: {'; '.join(sums)}."
        marks.append(mark(factor, message, rounded(factor, least), "unconservative"))
    if marks:
        summary = (
            f"{_tables(marks)}: a nominal length times its concrete factor falls below Eq 4, "
            "whose minimum of 0.058·fsy·k1·db does not shrink in stronger concrete."
        )
        yield finding("limit", "as3600.factored_length", marks, summary, clause=LENGTH.clause)


def _factored_stresses(ledger: Ledger) -> Iterator[Finding]:
    marks = []
    for cell_id, short in _short_by_factor(ledger, "stress_factor").items():
        factor = ledger.catalogue.by_id[cell_id]
        worst = min(short, key=lambda use: use.length_mm / use.required.value)
        allowed = worst.nominal_mm / worst.required.value
        sizes = listed([f"{use.bar_mm:g}" for use in short])
        message = (
            f"{describe(factor)}: N{worst.bar_mm:g} needs {worst.required.text} = "
            f"{worst.required.value:.0f} mm to yield, so Eq 5 allows {worst.nominal_mm:g}/"
            f"{worst.required.value:.0f} = {allowed:.2f} times the tabled stress, not "
            f"{worst.multiplier:.2f}. Sizes affected: {sizes}."
        )
        marks.append(mark(factor, message, rounded(factor, allowed), "unconservative"))
    if marks:
        summary = (
            f"{_tables(marks)}: a tabled stress times its concrete factor exceeds Eq 5, because "
            "the minimum development length does not shrink in stronger concrete."
        )
        yield finding("limit", "as3600.factored_stress", marks, summary, clause=STRESS.clause)


def _tables(marks: list[Mark]) -> str:
    return listed(list(dict.fromkeys(one.table for one in marks)))


def _remote_lengths(ledger: Ledger) -> Iterator[Finding]:
    for table in ledger.catalogue.tables("development_length"):
        fc = ledger.stated(table[0].table_id).fc_mpa
        marks = []
        for cell in table if table[0].case == REMOTE and fc else []:
            required = required_at(ledger, cell, fc or 0.0)
            if required and ledger.trusted(cell) < required.value - _ROUNDING_MM - required.slack:
                text = (
                    f"{describe(cell)}: {ledger.trusted(cell):g} mm is below {required.text} = "
                    f"{required.value:.0f} mm."
                )
                marks.append(mark(cell, text, round(required.value), "unconservative"))
        if marks:
            yield finding(
                "limit",
                "as3600.remote_length",
                marks,
                f"{_name(table[0])}: the lengths for a single remote bar are below Eq 4.",
                clause=f"{LENGTH.clause}; AEFAC Technical Note 5.1",
                assumptions="The publication bases them on the adhesive's bond and not on Eq 4.",
            )


def _name(cell: Cell) -> str:
    return heading(cell.product, cell.table)


def _least_lengths(table: list[Cell]) -> Iterator[Finding]:
    marks = []
    for cell in table:
        bar, length = cell.number("bar_mm"), cell.number("length_mm")
        if bar and length and length < as3600.least_length_mm(bar) - _ROUNDING_MM:
            least = as3600.least_length_mm(bar)
            text = f"{describe(cell)}: the length is below 12 × {bar:g} = {least:g} mm."
            marks.append(_short_of(cell, text, length, least))
    if marks:
        summary = f"{_name(table[0])}: it gives stresses at lengths below the 12·db minimum."
        yield finding("limit", "as3600.least_length", marks, summary, clause=STRESS.clause)


def _short_of(cell: Cell, text: str, length: float, least: float) -> Mark:
    return mark(cell, text, severity="unconservative", deviation=1 - length / least)


def _distances(
    ledger: Ledger, table: list[Cell], quantity: str, key: str
) -> Iterator[tuple[Cell, float, float, float]]:
    """For each length: the cell that shows a distance, that distance, the size and the length."""
    for nominal in table:
        bar, length = nominal.number("bar_mm"), ledger.trusted(nominal)
        if bar and length > 0:
            if cell := ledger.catalogue.beside(nominal, quantity, bar):
                yield cell, ledger.trusted(cell), bar, length
            elif distance := nominal.number(key):
                yield nominal, distance, bar, length


def _too_small(cell: Cell, name: str, distance: float, rule: str, least: float) -> Iterator[Mark]:
    if distance < least - _ROUNDING_MM:
        text = f"{describe(cell)}: a {name} of {distance:g} mm is below {rule} = {least:.0f} mm."
        # A remote bar's distances are those of bond, and are not offered as a detail.
        severity: Severity = "notice" if cell.case == REMOTE else "unconservative"
        expected = None if cell.quantity == "development_length" else round(least)
        yield mark(cell, text, expected, severity, deviation=1 - distance / least)


def _covers(ledger: Ledger, table: list[Cell]) -> Iterator[Finding]:
    marks: dict[str, Mark] = {}
    for cell, cover, bar, length in _distances(ledger, table, "cover", "cover_mm"):
        fixed, slope = aefac.cover_terms(bar)
        rule = f"max({fixed:g} + {slope:g} × {length:g}, 2 × {bar:g})"
        for one in _too_small(cell, "cover", cover, rule, aefac.minimum_cover_mm(bar, length)):
            marks.setdefault(cell.cell_id, one)
    if marks:
        summary = f"{_name(table[0])}: covers are too small to drill the nominal length unaided."
        yield _drilling_finding("aefac.minimum_cover", list(marks.values()), summary)


def _spacings(ledger: Ledger, table: list[Cell]) -> Iterator[Finding]:
    marks = {
        cell.cell_id: one
        for cell, spacing, bar, _ in _distances(ledger, table, "clear_spacing", "spacing_mm")
        for one in _too_small(
            cell, "spacing", spacing, f"max(40, 4 × {bar:g})", aefac.minimum_spacing_mm(bar)
        )
    }
    if marks:
        summary = f"{_name(table[0])}: spacings are too small for holes drilled unaided."
        yield _drilling_finding("aefac.minimum_spacing", list(marks.values()), summary)


def _drilling_finding(check: str, marks: list[Mark], summary: str) -> Finding:
    clause = "AEFAC Technical Note 5.3"
    return finding("limit", check, marks, summary, clause=clause, assumptions=_DRILLING_AID)
