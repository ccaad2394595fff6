"""The words that a diff's page, its Markdown and its console summary have in common."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from anchoraudit.editions.records import Change, Diff, Direction, Edition, FindingChange, Status
from anchoraudit.editions.tables import unread
from anchoraudit.editions.values import LOST_BY_OCR
from anchoraudit.model.cells import Cell, Table
from anchoraudit.model.names import heading, like, listed
from anchoraudit.report.wording import counted, ruling, table_name

CHANGES = "changes.csv"
DIRECTION_TITLES: dict[Direction, str] = {
    "less_conservative": "Less conservative",
    "more_conservative": "More conservative",
    "neutral": "Other changes",
}
STATUS_TITLES: dict[Status, str] = {
    "new": "New findings",
    "worse": "Findings that have spread",
    "persisting": "Findings still there",
    "fixed": "Findings fixed",
    "not_comparable": "Findings that cannot be compared",
}


class Line(NamedTuple):
    """One change, or all the values that come or go with a table."""

    where: str
    what: str
    old: str
    new: str
    note: str
    change: Change


def title(diff: Diff) -> str:
    if not (diff.old.name and diff.new.name):
        return f"{diff.new.name} is added" if diff.new.name else f"{diff.old.name} is removed"
    old, new = _name(diff.old), _name(diff.new)
    return f"{old} → {new}" if old != new else new


def _name(edition: Edition) -> str:
    if edition.bare and len(edition.source.copies) == 1:
        return edition.source.copies[0].file
    return f"{edition.name} ({edition.source.edition})" if edition.source.edition else edition.name


def failures(diffs: Sequence[Diff], fail_on_missing: bool) -> Counter[str]:
    return sum((diff.failures(fail_on_missing) for diff in diffs), Counter())


def verdict(diffs: Sequence[Diff], fail_on_missing: bool) -> str:
    """The gate's outcome. It never says "no regression" of what was not compared."""
    if failed := failures(diffs, fail_on_missing):
        return f"Regression: {listed([counted(count, what) for what, count in failed.items()])}."
    kinds = (
        (sum(len(diff.lost) for diff in diffs), "missing table"),
        (sum(len(diff.gaps) for diff in diffs), "item"),
        (sum(len(unread(diff.new)) for diff in diffs), "unread part"),
    )
    if left := [counted(count, noun) for count, noun in kinds if count]:
        return f"No regression in what was compared; {listed(left)} could not be."
    return "No regression."


def tally(diff: Diff) -> str:
    events = Counter(change.change for change in diff.changes)
    counts = [f"{events[one]:,} {one}" for one in ("changed", "added", "removed")]
    counts += [f"{len(diff.gaps):,} not comparable"] if diff.gaps else []
    statuses = Counter(found.status for found in diff.findings)
    spread = f", {statuses['worse']} spread" if statuses["worse"] else ""
    return (
        f"{counted(diff.unchanged, 'value')} unchanged; {listed(counts)}. Findings: "
        f"{statuses['new']} new{spread}, {statuses['fixed']} fixed, "
        f"{statuses['persisting']} still there."
    )


def warnings(diff: Diff) -> list[str]:
    """The old edition's tables that are lost, and what was not read in the new one."""
    lost = [
        f"{one.loss.capitalize()}: {table_title(one.table)}. {one.reason}".strip()
        for one in diff.lost
    ]
    skipped = [text for _, text in unread(diff.new) if not any(text in one for one in lost)]
    return lost + [f"Not read in the new edition: {text}" for text in skipped]


def place(product: str, table: str) -> str:
    return heading(product, table) if table else product


def table_title(table: Table) -> str:
    """With what it holds, since the other edition may give its number to another table."""
    numbered = any(character.isdigit() for character in table.label)
    about = ", ".join(filter(None, (table.kind.replace("_", " ") if numbered else "", table.case)))
    return f"{table_name(table)} ({about})" if about else table_name(table)


def renamings(diff: Diff) -> list[str]:
    """What became of products and table numbers. None of it is a change of value."""
    olds, news = {one.old for one in diff.products}, {one.new for one in diff.products}
    numbers = [
        (diff.old.tables[match.old], diff.new.tables[match.new])
        for match in diff.tables
        if match.old is not None and match.new is not None
    ]
    return [
        *(f"{one.old} → {one.new}: {one.basis}." for one in diff.products if one.basis),
        *(
            f"{one} is new, and succeeds no product."
            for one in diff.new.products
            if one not in news
        ),
        *(f"{one} has no successor." for one in diff.old.products if one not in olds),
        *(f"{table_name(a)} is now {b.label}." for a, b in numbers if a.label != b.label),
    ]


def lines(diff: Diff, direction: Direction) -> list[Line]:
    added = {match.new for match in diff.tables if match.old is None}
    removed = {match.old for match in diff.tables if match.new is None}
    groups: dict[object, list[Change]] = {}
    for index, change in enumerate(diff.changes):
        cell = change.new_cell or change.old_cell
        whole = cell and cell.table_id in (added if change.new_cell else removed)
        if change.direction == direction:
            bulk = cell and whole and direction == "neutral" and change.change != "changed"
            key = (change.change, cell.table_id, change.table) if cell and bulk else index
            groups.setdefault(key, []).append(change)
    return [_line(group, diff.old.from_ocr) for group in groups.values()]


def _line(group: Sequence[Change], after_ocr: bool) -> Line:
    change = group[0]
    where = place(change.product, change.table)
    if len(group) > 1:
        values = counted(len(group), "value")
        old, new = ("—", values) if change.change == "added" else (values, "—")
        note = LOST_BY_OCR if after_ocr and change.change == "added" else ""
        return Line(where, f"the whole table is {change.change}", old, new, note, change)
    cell = change.new_cell or change.old_cell
    some = (
        change.table
        and change.product not in where
        and (not cell or cell.product != change.product)
    )
    notes = (
        f"for {change.product}" if some and change.subject == "condition" else "",
        f"for {change.product} only" if some and cell else "",
        change.note,
        ruling(change.decision) if change.decision else "",
    )
    old = _shown(change.old, change.old_cell, change.unit)
    new = _shown(change.new, change.new_cell, change.unit)
    return Line(where, change.description, old, new, "; ".join(filter(None, notes)), change)


def _shown(text: str, cell: Cell | None, unit: str) -> str:
    if cell and cell.value is not None and float(like(cell, cell.value).split()[0]) == cell.value:
        return like(cell, cell.value)
    return f"{text} {unit}".strip() if text else "—"


def findings(diff: Diff, status: Status) -> list[FindingChange]:
    return [found for found in diff.findings if found.status == status]


def finding_note(found: FindingChange) -> str:
    decision = found.finding.decision
    return "; ".join(filter(None, (found.note, ruling(decision) if decision else "")))
