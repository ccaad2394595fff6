"""Answers as text: the result first, then what qualifies it, then the steps."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby
from textwrap import fill

from anchoraudit.design.anchorage import AnchorAnswer
from anchoraudit.design.development import LengthAnswer
from anchoraudit.design.fire_design import FireAnswer
from anchoraudit.design.sheet import Answer, Step
from anchoraudit.model.names import figure

_WIDTH = 100
_PLACES = {"kN": 1, "mm": 1, "°C": 1, "MPa": 3, "": 3}
_GOVERNS = {"formula": "the formula of Eq 4", "minimum": "the 0.058·fsy·k1·db minimum of Eq 4"}


def as_text(answer: LengthAnswer | AnchorAnswer | FireAnswer) -> str:
    if isinstance(answer, LengthAnswer):
        head = _length(answer)
    elif isinstance(answer, AnchorAnswer):
        head = _anchor(answer)
    else:
        head = _fire(answer)
    return "\n".join([*head, *_qualifications(answer), *_steps(answer)])


def _amount(value: float | None, unit: str) -> str:
    if value is None:
        return ""
    return f"{figure(value, 1 if value >= 100 else _PLACES.get(unit, 4))} {unit}".strip()


def _verdict(passes: bool | None) -> str:
    return "" if passes is None else "PASSES. " if passes else "FAILS. "


def _columns(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    """A table without the columns that are empty below its header."""
    kept = [column for column in zip(*rows, strict=True) if any(column[1:])]
    widths = [max(map(len, column)) for column in kept]
    yield ""
    for row in zip(*kept, strict=True):
        yield "  " + "   ".join(map(str.ljust, row, widths)).rstrip()


def _item(text: str) -> str:
    return fill(text, _WIDTH, initial_indent="  - ", subsequent_indent="    ")


def _length(answer: LengthAnswer) -> Iterator[str]:
    given = answer.given
    needs = f"{answer.specify_mm:g} mm develops {given.stress_mpa or given.fsy_mpa:g} MPa"
    capacity = (
        f"Nst = {_amount(answer.capacity_kn, 'kN')}, "
        f"φNst = {_amount(answer.design_capacity_kn, 'kN')}"
    )
    if given.depth_mm:
        develops = f"{given.depth_mm:g} mm develops {answer.stress_mpa:.0f} MPa"
        yield f"{_verdict(answer.passes)}{develops} ({capacity}); {needs}."
    else:
        yield f"A length of {needs} ({capacity})."
    product = f", with {answer.product}" if answer.product else ""
    yield f"Size {given.bar_mm:g} in {given.fc_mpa:g} MPa concrete, {given.hole} hole{product}."
    scaled = f", times {answer.bond_scaling:.3f} for bond" if answer.bond_scaling > 1 else ""
    yield f"Lsy,t = {answer.length_mm:g} mm, governed by {_GOVERNS[answer.governs]}{scaled}."
    for name, provided, least, met in (
        ("cover", given.cover_mm, answer.minimum_cover_mm, answer.cover_ok),
        ("spacing", given.spacing_mm, answer.minimum_spacing_mm, answer.spacing_ok),
    ):
        relation = "meets" if met else "is BELOW"
        yield f"Clear {name} of {provided:g} mm {relation} the minimum of {least:g} mm."
    if answer.catalogue:
        yield from _methods(answer)


def _methods(answer: LengthAnswer) -> Iterator[str]:
    rows = [["", "To yield", "For the stress", "At a depth of", "Stress", "φN"]]
    for method in filter(None, (answer.standard, answer.catalogue, *answer.other_cases)):
        if not method.excluded:
            lengths = (method.length_mm, method.reduced_length_mm, method.depth_mm)
            stress = None if method.stress_mpa is None else round(method.stress_mpa)
            rows.append(
                [
                    method.name + (" (followed)" if method is answer.catalogue else ""),
                    *(_amount(length, "mm") for length in lengths),
                    _amount(stress, "MPa"),
                    _amount(method.design_capacity_kn, "kN"),
                ]
            )
    yield from _columns(rows)
    for method in answer.other_cases:
        if method.excluded:
            yield _item(f"Not {method.name}: {method.excluded}")


def _anchor(answer: AnchorAnswer) -> Iterator[str]:
    given = answer.given
    yield (
        f"{_verdict(answer.passes)}{answer.product}, size {given.bar_mm:g}, {given.depth_mm:g} mm "
        f"deep in {given.fc_mpa:g} MPa {'cracked' if given.cracked else 'non-cracked'} concrete."
    )
    layout = [
        f"{given.count} anchors at {given.spacing_mm:g} mm" if given.spacing_mm else "One anchor",
        f"{given.edge_mm:g} mm from an edge" if given.edge_mm else "far from any edge",
        f"{given.hole} hole",
        "sustained load" if given.sustained_years else "short-term load",
    ]
    yield f"{', '.join(layout)}."
    if answer.minimum_thickness_mm:
        yield f"The substrate must be at least {_amount(answer.minimum_thickness_mm, 'mm')} thick."
    rows = [["Each anchor", "Capacity", "Governed by", "Load", "Utilisation"]]
    for name, resistance, load in (
        ("Tension", answer.tension, given.tension_kn),
        ("Shear", answer.shear, given.shear_kn),
    ):
        if resistance:
            used = [_amount(load, "kN"), f"{resistance.utilisation:.3f} of 1"] if load else ["", ""]
            rows.append([name, _amount(resistance.capacity_kn, "kN"), resistance.governs, *used])
    if given.tension_kn and given.shear_kn:
        rows.append(["Combined", "", "", "", f"{answer.combined:.3f} of {answer.combined_limit:g}"])
    yield from _columns(rows)


def _fire(answer: FireAnswer) -> Iterator[str]:
    given, results = answer.given, []
    if answer.resistance_kn is not None:
        results.append(f"{given.length_mm:g} mm carries {_amount(answer.resistance_kn, 'kN')}")
    if answer.length_mm is not None:
        results.append(f"{given.load_kn:g} kN needs {answer.length_mm:g} mm")
    if answer.bond_mpa is not None:
        results.append(f"fbd,fire = {_amount(answer.bond_mpa, 'MPa')}")
    yield f"{_verdict(answer.passes)}{'; '.join(results)}."
    size = f", size {given.bar_mm:g}" if given.bar_mm else ""
    yield (
        f"{answer.product}, {given.joint} joint{size}, {given.cover_mm:g} mm cover, "
        f"R{answer.duration_min:g}."
    )
    rows = [["", "Bond", "Resistance", "Length"]]
    for name, one in (("Tables", answer.table), ("Heat model", answer.model)):
        if one:
            amounts = ((one.bond_mpa, "MPa"), (one.resistance_kn, "kN"), (one.length_mm, "mm"))
            rows.append([name, *(_amount(*amount) for amount in amounts)])
    yield from _columns(rows)


def _qualifications(answer: Answer) -> Iterator[str]:
    doubts = [f"{one.message} {' '.join(one.finding_ids)}".strip() for one in answer.findings]
    for title, items in (("Warnings", answer.warnings), ("Findings on the cells used", doubts)):
        if items:
            yield f"\n{title}"
            yield from map(_item, items)


def _steps(answer: Answer) -> Iterator[str]:
    for stage, steps in groupby(answer.steps, key=lambda step: step.stage):
        yield f"\n{stage}"
        yield from map(_step, steps)
    if answer.publications:
        yield "\nPublications"
        yield from map(_item, answer.publications)


def _step(step: Step) -> str:
    working = f": {step.working}" if step.working else ""
    line = f"{step.name} = {_amount(step.value, step.unit)}{working}"
    source = f"[{step.source}]"
    if len(line) + len(source) + 4 <= _WIDTH:
        return f"  {line}  {source}"
    return fill(line, _WIDTH, initial_indent="  ", subsequent_indent="      ") + f"\n      {source}"
