"""For which adhesives each printed length holds, by the AEFAC scaling for bond strength."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import ceil

from anchoraudit.checks.ledger import Ledger
from anchoraudit.checks.usage import Use, uses
from anchoraudit.model.bond import product_bond_mpa
from anchoraudit.model.findings import Finding, Mark, finding, mark
from anchoraudit.model.names import describe, products_of, same_product
from anchoraudit.model.results import LengthValidity
from anchoraudit.model.scope import names_product, offers
from anchoraudit.model.source import BondStrength
from anchoraudit.standards import aefac

_BOND_ROUNDING_MPA = 0.05
_ASSUMED = (
    "Bond strengths are taken as linear between printed concrete strengths, and Table 1 as "
    "unreduced for bars over 32 mm."
)


def check(
    ledger: Ledger, known: Sequence[BondStrength]
) -> tuple[list[LengthValidity], list[Finding]]:
    rows = []
    short: dict[int, dict[str, list[tuple[Use, LengthValidity]]]] = {}
    for use in uses(ledger):
        for product in _products(ledger, use) if use.fc_mpa >= aefac.LEAST_FC_MPA else ():
            fbd = product_bond_mpa(known, product, use.bar_mm, use.fc_mpa)
            row = _validity(use, product, fbd, _size_multiplier(ledger, use, product))
            rows.append(row)
            if row.status == "short for this product":
                table = short.setdefault(use.nominal.table_id, {})
                table.setdefault(use.nominal.cell_id, []).append((use, row))
    found = [
        finding(
            "limit",
            "aefac.bond_scaling",
            [_mark(cases) for cases in cells.values()],
            f"{ledger.catalogue.document.tables[table_id].label}: the lengths are too short for an "
            "adhesive whose assessed bond strength is below AEFAC's Table 1.",
            clause="AEFAC Technical Note 5",
            assumptions=_ASSUMED,
        )
        for table_id, cells in short.items()
    ]
    return rows, found


def _products(ledger: Ledger, use: Use) -> Iterator[str]:
    """The products for which this size is printed, and this row of factors is the one to use."""
    catalogue, nominal = ledger.catalogue, use.nominal
    rows = catalogue.nearest(nominal, "length_factor")
    restricted = {str(c.keys["only"]) for c in rows if "only" in c.keys and c.holds_for(use.bar_mm)}
    conditions = catalogue.document.conditions
    own = str(use.factor.keys.get("only", "")) if use.factor else ""
    for product in products_of(nominal.product) or [""]:
        named = {code for code in restricted if names_product(conditions, code, product)}
        if (own in named if own else not named) and offers(conditions, nominal, product):
            yield product


def _size_multiplier(ledger: Ledger, use: Use, product: str) -> float:
    cells = ledger.catalogue.size_multipliers(use.nominal, use.bar_mm)
    own = (cell.value or 1.0 for cell in cells if same_product(str(cell.keys.get("name")), product))
    return next(own, 1.0)


def _validity(use: Use, product: str, fbd: float | None, multiplier: float) -> LengthValidity:
    factor = (use.factor.value or 0.0) if use.factor else 1.0
    printed = (use.nominal.value or 0.0) * factor * multiplier
    required = use.required.value
    within_rounding = required - use.rounding_mm <= printed < required
    length = required if within_rounding else printed
    least = aefac.least_bond_mpa(use.fc_mpa, required, length) if length > 0 else None
    scaled = aefac.whole_mm(required * aefac.bond_scaling(use.fc_mpa, fbd)) if fbd else None
    if least is None:
        status = "short of AS 3600"
    elif fbd is None:
        status = "product f_bd not known"
    else:
        lenient = required * aefac.bond_scaling(use.fc_mpa, fbd + _BOND_ROUNDING_MPA)
        status = "valid" if printed >= lenient - use.rounding_mm else "short for this product"
    return LengthValidity(
        use.nominal.document,
        product,
        use.nominal.table,
        use.nominal.cell_id,
        use.bar_mm,
        use.fc_mpa,
        round(printed, 1),
        round(required, 1),
        ceil(round(least * 100, 6)) / 100 if least else None,
        round(fbd, 2) if fbd else None,
        scaled,
        status,
    )


def _mark(cases: list[tuple[Use, LengthValidity]]) -> Mark:
    sums = [
        f"for {row.product or 'the product'} in {row.fc_mpa:g} MPa concrete, "
        f"{row.length_mm:.0f} mm is below {row.required_mm:.0f} × "
        f"{aefac.reference_bond_mpa(row.fc_mpa):.2f}/{row.product_fbd_mpa:g} = {row.scaled_mm:g} mm"
        for _, row in cases
    ]
    nominal = cases[0][0].nominal
    needed = max((row.scaled_mm or 0.0) / use.multiplier for use, row in cases)
    text = f"{describe(nominal)}: {'; '.join(sums)}."
    return mark(nominal, text, aefac.whole_mm(needed), "unconservative")
