"""Findings that are new, fixed or still there, matched by their check and what their cells mean."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

from anchoraudit.editions.cells import Link
from anchoraudit.editions.records import STATUSES, Edition, FindingChange
from anchoraudit.model.findings import Finding, Mark


def compare_findings(old: Edition, new: Edition, links: Sequence[Link]) -> list[FindingChange]:
    earlier: defaultdict[str, set[str]] = defaultdict(set)
    for a, b, *_ in links:
        if a and b:
            earlier[b.cell_id].add(a.cell_id)
    equal = [(a.cell_id, b.cell_id) for a, b, *_ in links if a and b and a.value == b.value]
    steady_old, steady_new = {a for a, _ in equal}, {b for _, b in equal}
    before = list(_about_the_publication(old))
    marked: defaultdict[tuple[str, str], list[tuple[Finding, Mark]]] = defaultdict(list)
    for found, marks in before:
        for mark in marks:
            marked[found.check, mark.cell_id].append((found, mark))

    def forerunners(found: Finding, mark: Mark) -> list[str]:
        cells = sorted(earlier[mark.cell_id]) if mark.cell_id else [""]
        return [
            past.finding_id
            for cell_id in cells
            for past, other in marked[found.check, cell_id]
            if _unsafe(other) or not _unsafe(mark)
            if not _misread(past) or found.decision or other.printed == mark.printed
        ]

    changes, continued = [], set()
    for found, marks in _about_the_publication(new):
        history = [forerunners(found, mark) for mark in marks]
        continued |= {finding_id for past in history for finding_id in past}
        fresh = sum(_unsafe(mark) and not past for mark, past in zip(marks, history, strict=True))
        change = FindingChange("persisting", found)
        if not any(history):
            change = FindingChange("new", found, regression=bool(fresh))
        elif fresh:
            note = f"it has spread to {fresh} more value(s)"
            change = FindingChange("worse", found, note, regression=True)
        steady = all(mark.cell_id in steady_new for mark in marks)
        changes.append(_if_comparable(change, new, old, steady))
    readable = {a.cell_id for a, b, *_ in links if a and b and b.value is not None}
    for found, marks in before:
        if found.finding_id not in continued:
            gone = all(mark.cell_id and mark.cell_id not in readable for mark in marks)
            note = "its values are gone from the new edition, or unreadable there" if gone else ""
            steady = all(mark.cell_id in steady_old for mark in marks)
            changes.append(_if_comparable(FindingChange("fixed", found, note), old, new, steady))
    return sorted(changes, key=lambda change: STATUSES.index(change.status))


def _about_the_publication(edition: Edition) -> Iterator[tuple[Finding, list[Mark]]]:
    """Damage in a copy says nothing of how the publication changed."""
    for found in edition.findings:
        if found.kind != "reading" and not found.check.startswith("copies."):
            yield found, [mark for mark in found.marks if mark.document == edition.name]


def _misread(found: Finding) -> bool:
    """Whether a finding was the copy's fault, so that the publication did not have it."""
    return found.decision is not None and found.decision.status == "transcription_error"


def _unsafe(mark: Mark) -> bool:
    return mark.severity == "unconservative"


def _if_comparable(
    change: FindingChange, own: Edition, other: Edition, steady: bool
) -> FindingChange:
    """A finding of one edition is no change if the other was checked without what it rests on.

    `steady` says that the finding's own values are the same in both.
    """
    found = change.finding
    if change.status == "persisting":
        return change
    # Of values that disagree, the majority among all the documents checked decides which is wrong.
    outvoted = found.check.startswith("twin.") and len(own.companions) != len(other.companions)
    foreign = any(mark.document not in (own.name, *other.companions) for mark in found.marks)
    if steady and (outvoted or foreign):
        reason = "it rests on another publication, with which only one edition was checked"
    elif _lacks_facts(found.check, own, other):
        reason = "it rests on facts outside the tables, which only one edition comes with"
    else:
        return change
    return FindingChange("not_comparable", found, reason)


def _lacks_facts(check: str, own: Edition, other: Edition) -> bool:
    """Worked examples and bond strengths come from source.toml, specifications also from prose."""
    if check == "limit.specification":
        return other.bare and not other.source.examples
    if check == "aefac.bond_scaling" and len(own.companions) > len(other.companions) == 1:
        return True
    return check.startswith(("example.", "aefac.bond_scaling")) and other.bare and not own.bare
