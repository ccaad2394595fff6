"""Declared tables, from a profile or a manifest, with every mistake named by its file and key."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from difflib import get_close_matches
from pathlib import Path

from msgspec.structs import asdict

from anchoraudit.errors import InputError
from anchoraudit.model.cells import Stated
from anchoraudit.model.declarable import CHECKS, SKIP, UNCHECKED, Filed, units_for
from anchoraudit.model.findings import Finding, Mark, finding
from anchoraudit.model.names import listed
from anchoraudit.model.quantities import KEYS, QUANTITIES
from anchoraudit.model.results import Document
from anchoraudit.model.source import PROFILE_FORMAT, BondStrength, Declaration, Profile
from anchoraudit.tomlfile import load_toml

PROFILE = "profile.toml"
"""A profile of this name beside a ``source.toml`` applies to that publication."""
UNMATCHED = "reading.declaration"
_AXES = [name for name in KEYS if name != "bars"]
_GIVEN = [*asdict(Stated()), *(name for name, key in KEYS.items() if key.numeric)]


def load_profiles(paths: Sequence[Path]) -> tuple[list[Filed], list[BondStrength]]:
    """The tables that profiles declare, and the bond strengths that they give."""
    profiles = [(load_toml(path, Profile, PROFILE_FORMAT), path) for path in paths]
    declared = [one for profile, path in profiles for one in filed(profile.tables, path)]
    return declared, [one for profile, _ in profiles for one in profile.bond_strengths]


def unmatched(declared: Sequence[Filed], document: Document) -> Iterator[Finding]:
    """A finding for each declaration that read no table."""
    used = {table.declared_by for table in document.tables}
    for one, place in declared:
        if place not in used:
            keys = [key for key in ("caption", "header", "page", "line") if getattr(one, key)]
            message = (
                f"{place} read no table, so what it declares was not checked. Compare its "
                f"{listed([f'`{key}`' for key in (*keys, 'rows', 'columns')])} with what "
                "`anchoraudit tables` shows."
            )
            yield finding("reading", UNMATCHED, [Mark(document=document.name, message=message)])


def filed(declarations: Sequence[Declaration], path: Path) -> list[Filed]:
    """The declarations of one file, or an error for the first mistake in them."""
    for number, declaration in enumerate(declarations, 1):
        for key, problem in _mistakes(declaration):
            raise InputError(path, f"at `tables[{number}].{key}`: {problem}.")
    return [Filed(one, f"{path.name}, `tables[{n}]`") for n, one in enumerate(declarations, 1)]


def _unknown(key: str, names: Collection[str], known: Collection[str]) -> Iterator[tuple[str, str]]:
    for name in names:
        if name not in known:
            near = get_close_matches(name, known, 1)
            hint = f'Did you mean "{near[0]}"? ' if near else ""
            yield key, f'"{name}" is not known. {hint}Use one of: {", ".join(known)}'


def _mistakes(one: Declaration) -> Iterator[tuple[str, str]]:
    if not (one.caption.strip() or one.header.strip() or one.page or one.line):
        yield (
            "caption",
            "nothing says where the table is. Give `caption`, `header`, `page` or `line`",
        )
    yield from _unknown("check", [one.check], CHECKS)
    if one.check == UNCHECKED:
        yield from _unknown("quantity", [one.quantity], QUANTITIES)
    elif one.quantity not in ("", one.check):
        yield "quantity", f'the check is for {one.check}. Remove this key, or set check = "none"'
    yield from _unknown("rows", one.rows, [*_AXES, SKIP])
    yield from _unknown("columns", one.columns, _AXES)
    yield from _unknown("sections", [one.sections] if one.sections else [], _AXES)
    yield from _unknown("given", one.given, _GIVEN)
    yield from _unknown("others", one.others.values(), QUANTITIES)
    keys = [
        name
        for name in (*one.rows, *one.columns, one.sections, *one.given)
        if name not in ("", SKIP)
    ]
    if not one.rows and not one.columns:
        yield "rows", "the table has no axis. Give `rows`, `columns` or both"
    for name in (name for name in keys if keys.count(name) > 1):
        yield (
            "rows",
            f"{name} is declared twice. Keep it in one of rows, columns, sections and given",
        )
    yield from _missing(one, keys)
    axes = [name for name in keys if name not in one.given]
    yield from _unknown(
        "units", one.units, [*axes, one.quantity or one.check, *one.others.values()]
    )
    for name, unit in one.units.items():
        yield from _unknown(f"units.{name}", [unit], units_for(name))


def _missing(one: Declaration, keys: list[str]) -> Iterator[tuple[str, str]]:
    have = {*keys, *one.others.values(), *(["gamma"] if "phi" in keys else [])}
    for name in CHECKS[one.check].needs:
        if name not in have:
            yield "check", f"{one.check} needs {name}. Add it to `rows`, `columns` or `given`"
    if one.check == "development_length" and not have & {"cover_mm", "cover", "k3"}:
        yield "given", "Eq 4 needs the cover or k3. Add cover_mm as an axis, or cover_mm or k3 here"
    if one.mortar and not one.check.startswith("fire_"):
        yield "mortar", "only the fire checks use a mortar's law. Remove it"
