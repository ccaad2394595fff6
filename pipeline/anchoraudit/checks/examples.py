"""A publication's worked examples, replayed step by step."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from anchoraudit.checks.ledger import Ledger
from anchoraudit.checks.usage import required_at
from anchoraudit.model.cells import Cell
from anchoraudit.model.findings import Finding, FindingKind, Severity, finding, mark
from anchoraudit.model.names import figure
from anchoraudit.model.quantities import Side
from anchoraudit.model.results import ExampleStep
from anchoraudit.model.source import AefacExample, CatalogueExample
from anchoraudit.standards import aefac, as3600, steel

_EQ_4, _EQ_5 = "AS 3600 13.1.2.2 (Eq 4)", "AS 3600 13.1.2.4 (Eq 5)"
_AEFAC = "AEFAC Technical Note 5"
_ARITHMETIC = "The example's own arithmetic"
_ROUNDED_IN_PROSE = 0.006
"""An example rounds as it goes: 432 MPa to 430, and 1,644 mm² by way of a 450 mm² bar."""


class Step(NamedTuple):
    name: str
    unit: str
    printed: float | None
    expected: float
    working: str
    unsafe: Side
    clause: str
    cell: Cell | None = None
    kind: FindingKind = "value"
    """A `limit` holds for any value on its safe side."""
    fraction: float = 0.0

    @property
    def severity(self) -> Severity:
        higher = (self.printed or 0.0) > self.expected
        return "unconservative" if higher == (self.unsafe == "higher") else "conservative"

    @property
    def holds(self) -> bool:
        step = 0.01 if not self.unit else 1.0
        reach = max(1.5 * step, self.fraction * self.expected)
        near = abs((self.printed or 0.0) - self.expected) < reach
        return near or (self.kind == "limit" and self.severity == "conservative")


def replay(ledger: Ledger) -> tuple[list[ExampleStep], list[Finding]]:
    document = ledger.catalogue.document
    rows, found = [], []
    for example in document.source.examples:
        try:
            if isinstance(example, AefacExample):
                steps = list(_aefac(ledger, example))
            elif isinstance(example, CatalogueExample):
                steps = list(_catalogue(ledger, example))
            else:
                continue
        except ValueError as error:
            text = f"{example.name} could not be replayed: {error}. Check it in source.toml."
            anchor = ledger.catalogue.cells[:1]
            found += [finding("reading", "example.inputs", [mark(cell, text)]) for cell in anchor]
            continue
        for step in (step for step in steps if step.printed is not None):
            printed, expected = step.printed or 0.0, round(step.expected, 0 if step.unit else 2)
            rows.append(
                ExampleStep(
                    document.name, example.name, step.name, step.unit, printed, expected,
                    step.holds, step.working,
                )
            )  # fmt: skip
            cell = step.cell or next(iter(ledger.catalogue.cells), None)
            if not step.holds and cell:
                text = (
                    f"{example.name}, N{example.bar_mm:g} in {example.fc_mpa:g} MPa concrete, "
                    f"{step.name}: it gives {figure(printed)} {step.unit}, but {step.working} = "
                    f"{figure(expected)} {step.unit}."
                )
                marked = mark(
                    cell,
                    text.replace(" ,", ",").replace(" .", "."),
                    expected,
                    step.severity,
                    printed=printed,
                )
                check = f"example.{step.name.replace(' ', '_').lower()}"
                found.append(
                    finding(step.kind, check, [marked], clause=step.clause, name=example.name)
                )
    return rows, found


def _aefac(ledger: Ledger, example: AefacExample) -> Iterator[Step]:
    bar, fc, fsy, k3 = example.bar_mm, example.fc_mpa, example.fsy_mpa, example.k3
    table = ledger.catalogue.select("reference_bond_strength")
    cell = next((one for one in table if one.number("fc_mpa") == fc), None)

    def length(name: str, printed: float | None, exact: float, working: str, clause: str) -> Step:
        return Step(name, "mm", printed, aefac.whole_mm(exact), working, "lower", clause, cell)

    text = f"0.5 × {k3:g} × {fsy:g} × {bar:g}/({as3600.k2(bar):g} × √{fc:g})"
    formula = length(
        "bond term",
        example.formula_length_mm,
        as3600.formula_length_mm(bar, fc, k3, fsy),
        text,
        _EQ_4,
    )
    text = f"0.058 × {fsy:g} × {bar:g}"
    least = length(
        "minimum", example.minimum_length_mm, as3600.minimum_length_mm(bar, fsy), text, _EQ_4
    )
    basic = max(formula.expected, least.expected)
    text = f"{basic:g} × max(1, {aefac.reference_bond_mpa(fc):g}/{example.fbd_mpa:g})"
    scaled = basic * aefac.bond_scaling(fc, example.fbd_mpa)
    full = length("development length", example.length_mm, scaled, text, _AEFAC)
    yield from (formula, least, full)
    if stress := example.stress_mpa:
        reduced = as3600.length_for_stress_mm(bar, stress, full.expected, fsy)
        text = f"{full.expected:g} × {stress:g}/{fsy:g}"
        yield length("reduced length", example.reduced_length_mm, reduced, text, _EQ_5)
        capacity, text = aefac.capacity_n(bar, stress) / 1000, f"π × {bar:g}²/4 × {stress:g}"
        yield Step("capacity", "kN", example.capacity_kn, capacity, text, "higher", _AEFAC, cell)


def _catalogue(ledger: Ledger, example: CatalogueExample) -> Iterator[Step]:
    catalogue, bar = ledger.catalogue, example.bar_mm
    lengths = catalogue.select("development_length")
    nominal = next((c for c in lengths if c.table == example.table and c.holds_for(bar)), None)
    required = required_at(ledger, nominal, example.fc_mpa) if nominal else None
    if nominal is None or required is None:
        raise ValueError(f"{example.table} has no development length for size {bar:g}")
    partial = example.nominal_stress_mpa is not None
    for cell in catalogue.nearest(nominal, "stress_factor" if partial else "length_factor"):
        general = cell.holds_for(bar) and "only" not in cell.keys
        if general and cell.number("fc_mpa") == example.fc_mpa:
            yield _read_from(cell, "factor", example.factor, "higher" if partial else "lower")
    fsy = ledger.stated(nominal.table_id).fsy_mpa or as3600.FSY_MPA
    working = f"Eq 4 requires {required.text}"
    if partial:
        yield from _stress_steps(ledger, example, nominal, required.value, fsy)
    else:
        yield _read_from(nominal, "nominal length", example.nominal_length_mm, "lower")
        base = example.nominal_length_mm or nominal.value or 0.0
        product, text = base * example.factor, f"{base:g} × {example.factor:g}"
        yield Step(
            "factored length", "mm", example.length_mm, product, text, "lower", _ARITHMETIC, nominal
        )
        yield Step(
            "specified length",
            "mm",
            example.length_mm,
            required.value,
            working,
            "lower",
            _EQ_4,
            nominal,
            "limit",
        )
    yield from _area_steps(example, nominal, example.stress_mpa or fsy)


def _read_from(cell: Cell, name: str, printed: float | None, unsafe: Side) -> Step:
    text = f"the value in {cell.table}"
    return Step(name, cell.unit, printed, cell.value or 0.0, text, unsafe, _ARITHMETIC, cell)


def _stress_steps(
    ledger: Ledger, example: CatalogueExample, nominal: Cell, required_mm: float, fsy: float
) -> Iterator[Step]:
    stresses = ledger.catalogue.in_table(nominal.table_id, "developed_stress")
    column = [cell for cell in stresses if cell.holds_for(example.bar_mm)]
    cell = next((c for c in column if c.number("length_mm") == example.length_mm), None)
    if cell:
        yield _read_from(cell, "nominal stress", example.nominal_stress_mpa, "higher")
    tabled = example.nominal_stress_mpa or 0.0
    step = Step(
        "factored stress",
        "MPa",
        example.stress_mpa,
        tabled * example.factor,
        f"{tabled:g} × {example.factor:g}",
        "higher",
        _ARITHMETIC,
        cell or nominal,
        fraction=_ROUNDED_IN_PROSE,
    )
    yield step
    yield step._replace(
        name="design stress",
        expected=as3600.developed_stress_mpa(example.length_mm, required_mm, fsy),
        working=f"Eq 5 allows {fsy:g} × {example.length_mm:g}/{required_mm:.0f}",
        clause=_EQ_5,
        kind="limit",
    )


def _area_steps(example: CatalogueExample, cell: Cell, stress: float) -> Iterator[Step]:
    load, area = example.load_kn_per_m * 1000, steel.area_mm2(example.bar_mm)
    needed = Step(
        "steel required", "mm²/m", example.required_area_mm2_per_m, load / (example.phi * stress),
        f"{load:g}/({example.phi:g} × {stress:g})", "lower", _ARITHMETIC, cell,
        fraction=_ROUNDED_IN_PROSE,
    )  # fmt: skip
    yield needed
    yield needed._replace(
        name="steel provided",
        printed=example.provided_area_mm2_per_m,
        expected=area * 1000 / example.centres_mm,
        working=f"{area:g} × 1000/{example.centres_mm:g}",
        unsafe="higher",
    )
