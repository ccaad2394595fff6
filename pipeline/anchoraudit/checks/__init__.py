"""Cells and standards to verdicts and findings. No I/O."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from msgspec.structs import replace

from anchoraudit.checks import (
    bars,
    bond_scaling,
    captions,
    causes,
    derived,
    development,
    distances,
    examples,
    fire,
    inputs,
    product_limits,
    shape,
    shear,
    splitting,
    tension,
    twins,
    usage,
    verdicts,
)
from anchoraudit.checks.catalogue import Catalogue
from anchoraudit.checks.ledger import Judgement, Ledger
from anchoraudit.checks.provenance import with_provenance
from anchoraudit.model.bond import bond_strengths
from anchoraudit.model.findings import worst_first
from anchoraudit.model.quantities import QUANTITIES
from anchoraudit.model.results import Audit, Document, ExampleStep, LengthValidity
from anchoraudit.model.source import BondStrength
from anchoraudit.params import Tolerances
from anchoraudit.triage import reviewed

__all__ = ["crosscheck"]

_MOST_WRONG_INPUTS = 12


def crosscheck(documents: Sequence[Document], tolerances: Tolerances, fields: fire.Fields) -> Audit:
    """Give every cell its verdict, and list every finding, worst first, with any decision."""
    return reviewed(documents, lambda these: _crosscheck(these, tolerances, fields))


def _crosscheck(
    documents: Sequence[Document], tolerances: Tolerances, fields: fire.Fields
) -> Audit:
    model = fire.FireModel(fields, tolerances.fire_bond_mpa)
    known_bond = bond_strengths(documents)
    run = partial(_run_checks, model=model, known_bond=known_bond)
    ledgers = [_judge(Catalogue(document), tolerances, run) for document in documents]
    twins.check_product_facts(ledgers)
    found = [one for document in documents for one in document.findings]
    validity: list[LengthValidity] = []
    steps: list[ExampleStep] = []
    for ledger in ledgers:
        shape.check(ledger, QUANTITIES)
        causes.explain(ledger)
        for module in (captions, usage, product_limits):
            found += module.findings(ledger)
        found += shape.key_findings(ledger)
        rows, scaling = bond_scaling.check(ledger, known_bond)
        replayed, misstated = examples.replay(ledger)
        validity += rows
        steps += replayed
        found += [*scaling, *misstated]
    found += verdicts.findings(ledgers)
    judged = [replace(one.catalogue.document, cells=verdicts.judged_cells(one)) for one in ledgers]
    return Audit(
        tuple(judged),
        worst_first(with_provenance(found, judged)),
        tuple(constant for ledger in ledgers for constant in ledger.fitted),
        tuple(validity),
        tuple(steps),
    )


def _judge(catalogue: Catalogue, tolerances: Tolerances, run: Callable[[Ledger], None]) -> Ledger:
    """Runs the checks, and again for each misprinted constant that their failures point to."""
    wrong_inputs: list[Judgement] = []
    while True:
        ledger = Ledger(catalogue, tolerances)
        for judgement in wrong_inputs:
            ledger.record(judgement)
        run(ledger)
        blamed = inputs.blame(ledger) if len(wrong_inputs) < _MOST_WRONG_INPUTS else None
        if blamed is None:
            inputs.confirm(ledger)
            return ledger
        wrong_inputs.append(blamed)


def _run_checks(ledger: Ledger, model: fire.FireModel, known_bond: Sequence[BondStrength]) -> None:
    """A value is judged before any that is worked out from it."""
    shape.check(ledger, shape.TEST_DATA)
    splitting.check_layout(ledger)
    distances.check_ranges(ledger)
    twins.check_inputs(ledger)
    bars.check(ledger)
    development.check(ledger, known_bond)
    splitting.check(ledger)
    tension.check(ledger)
    twins.check_fitted(ledger)
    distances.check(ledger)
    shear.check(ledger)
    derived.check(ledger)
    fire.check(ledger, model)
