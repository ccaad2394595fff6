"""`design length`: the standard's answer and a catalogue's, and the safer of the two."""

from __future__ import annotations

from typing import Literal, NamedTuple

from anchoraudit.dataset import Dataset, load_dataset
from anchoraudit.design import cases, catalogue, splitting, standard
from anchoraudit.design.cases import Case
from anchoraudit.design.inputs import Rebar
from anchoraudit.design.products import choose
from anchoraudit.design.sheet import Answer, OutOfScopeError, Sheet, settled
from anchoraudit.design.standard import Method
from anchoraudit.design.tables import Tables
from anchoraudit.errors import AnchorauditError
from anchoraudit.model.bond import bond_strengths, product_bond_mpa
from anchoraudit.model.names import figure
from anchoraudit.standards import aefac


class LengthAnswer(Answer, frozen=True):
    length_mm: float
    """To develop yield: AS 3600 Eq 4 with its minimum, times the AEFAC bond scaling."""
    governs: Literal["formula", "minimum"]
    bond_scaling: float
    fbd_mpa: float | None
    required_fbd_mpa: float
    specify_mm: float
    """The safer length for the stress that was asked for, or else for yield."""
    reduced_length_mm: float | None
    stress_mpa: float
    """Developed at the available depth, or else at `specify_mm`."""
    capacity_kn: float
    design_capacity_kn: float
    passes: bool | None
    """Whether the available depth develops the stress, where both are given."""
    minimum_cover_mm: float
    minimum_spacing_mm: float
    cover_ok: bool
    spacing_ok: bool
    product: str | None
    standard: Method
    catalogue: Method | None
    other_cases: tuple[Method, ...]
    given: Rebar


class _Followed(NamedTuple):
    case: Case
    method: Method
    multiplier: float = 1.0


def length(
    rebar: Rebar,
    product: str | None = None,
    *,
    case: str | None = None,
    dataset: Dataset | None = None,
) -> LengthAnswer:
    """A bar's development length and, with a product, its catalogue's beside it.

    `case` is a design case's number or name. Without it, the case is the shortest of those for
    several bars whose cover and spacing are met.
    """
    standard.require_scope(rebar)
    sheet = Sheet()
    sheet.stage = standard.NAME
    tables, fbd = None, rebar.fbd_mpa
    if product is not None:
        dataset = dataset or load_dataset()
        tables = Tables(
            dataset, choose(dataset, product, cases.QUANTITIES, "development-length"), sheet
        )
        fbd = _bond_strength(rebar, dataset, tables)
    elif case is not None:
        raise AnchorauditError("A design case belongs to a catalogue: name the product too.")
    if rebar.hole == "flooded":
        _flooded(tables)
    basic = standard.yield_length(rebar, fbd, sheet)

    chosen, others = _choose_case(rebar, tables, case) if tables else (None, ())
    multiplier = chosen.multiplier if chosen else 1.0
    name, yield_mm = standard.NAME, aefac.whole_mm(basic.length_mm * multiplier)
    if tables and multiplier != 1:
        name += f" × {figure(multiplier)}"
        working = f"{basic.length_mm:g} × {figure(multiplier)}, the catalogue's multipliers"
        sheet.step("Lsy,t as installed", yield_mm, "mm", working, tables.cite("footnotes"))
    own = standard.develop(rebar, name, yield_mm, sheet)
    if rebar.depth_mm and own.stress_mpa is None:
        if not (chosen and chosen.case.is_splitting):
            raise OutOfScopeError(standard.too_shallow(rebar))
        sheet.warn(f"{standard.too_shallow(rebar)} The answer rests on bond splitting alone.")
    methods = [own]
    if tables and chosen:
        sheet.stage = chosen.case.name
        methods.append(_follow(chosen.case, rebar, tables).method)

    sheet.stage = "Capacity and limits"
    specify, stress = _safer(rebar, methods, sheet)
    capacity, design_capacity = standard.capacities_kn(rebar, stress, sheet)
    limits = standard.limits(rebar, rebar.depth_mm or specify, sheet)
    answer = LengthAnswer(
        length_mm=basic.length_mm,
        governs=basic.governs,
        bond_scaling=settled(basic.scaling),
        fbd_mpa=fbd,
        required_fbd_mpa=settled(basic.required_fbd_mpa),
        specify_mm=specify,
        reduced_length_mm=specify if rebar.stress_mpa else None,
        stress_mpa=stress,
        capacity_kn=capacity,
        design_capacity_kn=design_capacity,
        passes=stress >= rebar.stress_mpa if rebar.stress_mpa and rebar.depth_mm else None,
        minimum_cover_mm=limits.cover_mm,
        minimum_spacing_mm=limits.spacing_mm,
        cover_ok=rebar.cover_mm >= limits.cover_mm,
        spacing_ok=rebar.spacing_mm >= limits.spacing_mm,
        product=tables.product.label if tables else None,
        standard=own,
        catalogue=chosen.method if chosen else None,
        other_cases=others,
        given=rebar,
    )
    return sheet.close(answer)


def _flooded(tables: Tables | None) -> None:
    limit = (
        "The AEFAC Technical Note covers dry and wet concrete, and not flooded holes (section 1)"
    )
    if not tables:
        raise OutOfScopeError(f"{limit}. Name a product whose catalogue has a factor for them.")
    tables.sheet.warn(f"{limit}. The answer rests on the catalogue's factor for water.")


def _bond_strength(rebar: Rebar, dataset: Dataset, tables: Tables) -> float | None:
    """The one given, unless the dataset knows of a lower one for this product and concrete."""
    known = bond_strengths(dataset.documents)
    fbd = product_bond_mpa(known, tables.product.name, rebar.bar_mm, rebar.fc_mpa)
    if fbd is None or (rebar.fbd_mpa and rebar.fbd_mpa <= fbd):
        return rebar.fbd_mpa
    if rebar.fbd_mpa:
        tables.sheet.warn(
            f"The dataset gives {tables.product.label} an fbd of {figure(fbd)} MPa in this "
            f"concrete, which is used in place of the higher {rebar.fbd_mpa:g} MPa."
        )
    working = f"{tables.product.label} in {rebar.fc_mpa:g} MPa concrete"
    return tables.sheet.step("fbd", settled(fbd), "MPa", working, "the dataset's bond strengths")


def _follow(case: Case, rebar: Rebar, tables: Tables) -> _Followed:
    if case.is_splitting:
        return _Followed(case, splitting.follow(case, rebar, tables))
    return _Followed(case, *catalogue.follow(case, rebar, tables))


def _choose_case(
    rebar: Rebar, tables: Tables, query: str | None
) -> tuple[_Followed, tuple[Method, ...]]:
    """The case to follow, and what each of the others gives or why it does not apply."""
    every = cases.cases_of(tables)
    if query is None:
        wanted = [one for one in every if not one.is_splitting and not one.is_single_bar]
    else:
        wanted = [one for one in every if one.answers_to(query)]
    if not wanted:
        names = "".join(f"\n  {one.name}" for one in every)
        raise AnchorauditError(f"Choose one of the cases of {tables.product.label}:{names}")
    trials = [_trial(one, one in wanted, rebar, tables) for one in every]
    usable = [one for one in trials if one.case in wanted and not one.method.excluded]
    if not usable:
        reasons = "".join(
            f"\n  {one.method.name}: {one.method.excluded}" for one in trials if one.case in wanted
        )
        raise OutOfScopeError(f"This is outside the catalogue for {tables.product.label}:{reasons}")
    chosen = min(usable, key=lambda one: one.method.length_mm or 0.0)
    return chosen, tuple(one.method for one in trials if one is not chosen)


def _trial(case: Case, wanted: bool, rebar: Rebar, tables: Tables) -> _Followed:
    reason = "It is for one bar far from any edge, and is followed only when asked for."
    try:
        if wanted or not case.is_single_bar:
            return _follow(case, rebar, tables.on_scrap())
    except OutOfScopeError as error:
        reason = str(error)
    return _Followed(case, Method(name=case.name, excluded=reason))


def _safer(rebar: Rebar, methods: list[Method], sheet: Sheet) -> tuple[float, float]:
    """The longest of the lengths and the lowest of the stresses, with a word on any shortfall."""
    lengths = [one.reduced_length_mm if rebar.stress_mpa else one.length_mm for one in methods]
    specify = max(filter(None, lengths))
    if lengths[-1] is None:
        sheet.warn(f"{methods[-1].name} has no length for this, so the standard's is given.")
    elif lengths[-1] < specify:
        sheet.warn(
            f"The catalogue's {lengths[-1]:g} mm is short of the {specify:g} mm that "
            f"{standard.NAME} require."
        )
    if not rebar.depth_mm:
        return specify, rebar.stress_mpa or rebar.fsy_mpa
    stresses = [one.stress_mpa for one in methods if one.stress_mpa is not None]
    if round(stresses[-1]) > round(min(stresses)):
        sheet.warn(
            f"The catalogue's {stresses[-1]:.0f} MPa is above the {min(stresses):.0f} MPa that "
            f"{standard.NAME} allow."
        )
    return specify, min(stresses)
