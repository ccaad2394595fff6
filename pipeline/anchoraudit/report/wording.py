"""The words and figures that the page, the workbook and the summaries have in common."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from pathlib import PurePath
from typing import NamedTuple

from anchoraudit.model.cells import Cell, Table, Verdict
from anchoraudit.model.findings import SEVERITIES, Decision, Finding, FindingKind, Mark, Severity
from anchoraudit.model.grid import Place
from anchoraudit.model.names import figure, heading, like, listed
from anchoraudit.model.results import Audit, Document, verdict_counts
from anchoraudit.model.source import ORIGIN_NAMES, ORIGINS, Copy

PAGE = "index.html"
WORKBOOK = "report.xlsx"
SUMMARY = "summary.md"

VERDICT_MEANINGS: dict[Verdict, str] = {
    "recomputed": "follows from printed inputs and a formula",
    "consistent": "agrees with other values or a fitted constant",
    "discrepant": "differs by more than rounding",
    "unchecked": "no check applies; the cell says why",
}
VERDICT_SIGNS: dict[Verdict, str] = {
    "recomputed": "✓",
    "consistent": "≈",
    "discrepant": "✗",
    "unchecked": "?",
}
LIMIT_SIGN = "▲"
SEVERITY_TITLES: dict[Severity, str] = {
    "unconservative": "Unconservative",
    "conservative": "Conservative",
    "notice": "Notices",
}
SEVERITY_MEANINGS: dict[Severity, str] = {
    "unconservative": "What is printed errs on the unsafe side.",
    "conservative": "What is printed errs on the safe side.",
    "notice": "Labels, disagreements and damage in the copy that have no safe or unsafe side.",
}
KIND_TITLES: dict[FindingKind, str] = {
    "value": "Value against its formula",
    "limit": "Outside a limit",
    "conflict": "Conflict between two places",
    "label": "Label or caption",
    "reading": "Reading of the copy",
}
DECISION_TITLES = {
    "confirmed": "Confirmed",
    "transcription_error": "Ruled a transcription error",
    "accepted": "Accepted",
}
_NOT_EVIDENCE = "not independent evidence"

_UNPRINTABLE = re.compile(
    "[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)


def printable(text: str) -> str:
    """Text with a visible stand-in for each character that steers a terminal or breaks XML."""
    return _UNPRINTABLE.sub("\ufffd", text)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def share(part: int, whole: int) -> str:
    """A percentage that never rounds to all or to none."""
    if part in (0, whole):
        return "100%" if part else "0%"
    return f"{min(max(100 * part / whole, 0.1), 99.9):.1f}%"


def checked_share(cells: Sequence[Cell]) -> str:
    return share(len(cells) - verdict_counts(cells)["unchecked"], len(cells))


def off_by(mark: Mark) -> str:
    """How far off a mark is; empty if it has no measure."""
    percent = 100 * mark.deviation
    if not 0 < percent < math.inf:
        return ""
    return f"{percent:,.0f}%" if percent >= 9.95 else f"{max(percent, 0.1):.1f}%"


def printed_text(mark: Mark, cell: Cell | None) -> str:
    """What a mark's cell prints or, where the copy is damaged, what it is read as."""
    if cell is None or cell.printed != mark.printed or cell.value is None:
        return mark.printed
    if cell.reading != "as_printed" and mark.expected is not None:
        return f"{like(cell, cell.value)} ({cell.reading})"
    return with_unit(cell)


def with_unit(cell: Cell) -> str:
    """A cell's printed token, and its unit if the token is a bare number."""
    bare = re.fullmatch(r"[-+−]?[\d.,]+", cell.printed)
    return f"{cell.printed} {cell.unit}".strip() if bare else cell.printed


def expected_text(mark: Mark, cell: Cell | None) -> str:
    """A figure in prose only rests on its cell, and does not share its unit."""
    if mark.expected is None:
        return ""
    own = cell is not None and cell.printed == mark.printed
    return like(cell, mark.expected) if cell and own else figure(mark.expected)


def where(place: Place) -> str:
    if place.page and place.line:
        return f"sheet {place.page}, row {place.line}"
    if place.page:
        return f"page {place.page}"
    return f"line {place.line}" if place.line else ""


def title_of(document: Document) -> str:
    """A publication's title or, for a bare file, the file's name."""
    copies = document.source.copies
    is_bare = len(copies) == 1 and PurePath(copies[0].file).stem == document.name
    return document.source.title or (copies[0].file if is_bare else document.name)


def imprint(document: Document) -> str:
    return ", ".join(filter(None, (document.source.publisher, document.source.edition)))


def table_name(table: Table) -> str:
    return heading(table.product, table.label) or "Table with no label"


def copy_name(copy: Copy) -> str:
    caveat = f"; {_NOT_EVIDENCE}" if copy.origin == "retypeset" else ""
    return f"{ORIGIN_NAMES[copy.origin]} ({copy.file}{caveat})"


def best_first(document: Document) -> list[Copy]:
    """A document's copies, starting with the copy of record."""
    return sorted(document.source.copies, key=lambda copy: ORIGINS.index(copy.origin))


def _compared(document: Document) -> list[Copy]:
    return [copy for copy in best_first(document)[1:] if copy.origin in document.corroborated]


def copies_read(document: Document) -> str:
    compared = listed([copy_name(copy) for copy in _compared(document)])
    also = f", and compared with {compared}" if compared else ""
    return f"Read from {copy_name(best_first(document)[0])}{also}."


def copies_in_short(document: Document) -> str:
    record, others = best_first(document)[0], _compared(document)
    origins = [ORIGIN_NAMES[copy.origin] for copy in (record, *others)]
    return f"from {listed(origins) if others else copy_name(record)}"


def standing(audit: Audit) -> str:
    """How far the copies that were read can be trusted."""
    origins = {copy.origin for document in audit.documents for copy in document.source.copies}
    records = {table.copy.origin for document in audit.documents for table in document.tables}
    sentences = []
    if records - {"publisher"}:
        sentences.append(
            "Unless a finding was read from the publisher's own copy, check it there before "
            "acting: the fault may lie in the copy that was read."
        )
    if "retypeset" in origins:
        sentences.append(f"A re-typeset copy is {_NOT_EVIDENCE}.")
    return " ".join(sentences) or "Every table was read from the publisher's copy."


def ruling(decision: Decision) -> str:
    by = f" by {decision.reviewer}" if decision.reviewer else ""
    return f"{DECISION_TITLES[decision.status]}{by}: {decision.reason}"


def of_severity(audit: Audit, severity: Severity) -> list[Finding]:
    return [found for found in audit.findings if found.severity == severity]


def _reading_problems(audit: Audit) -> list[Finding]:
    """The findings of damage outside any cell, such as a page that could not be read."""
    return [found for found in audit.findings if found.check == "reading.page"]


class Gap(NamedTuple):
    """One thing that was not checked, with its table or its finding if it has one."""

    text: str
    document: str = ""
    table_id: int = 0
    finding_id: str = ""


def not_checked(audit: Audit) -> list[Gap]:
    items = [Gap(f"Not used: {failure}") for failure in audit.failures]
    for one in _reading_problems(audit):
        items.append(
            Gap(
                f"Problem in reading: {one.worst.document}: {one.summary}",
                finding_id=one.finding_id,
            )
        )
    for document in audit.documents:
        for table in document.unrecognised:
            place = ", ".join(filter(None, (document.name, where(table.grid.place))))
            text = f"Not recognised: {place}: {caption(table) or table_name(table)}"
            items.append(Gap(text, document.name, table.table_id))
    return items


def outcome(audit: Audit) -> str:
    """What was checked and found. It never says "no findings" of what was not checked."""
    cells = audit.cells
    checked = len(cells) - verdict_counts(cells)["unchecked"]
    extent = f"{checked:,} of {counted(len(cells), 'value')} checked ({checked_share(cells)})."
    if not audit.findings:
        return f"{extent} {'They raise no finding.' if checked else 'Nothing was verified.'}"
    counts = [
        f"{len(of_severity(audit, 'unconservative')):,} unconservative",
        f"{len(of_severity(audit, 'conservative')):,} conservative",
        counted(len(of_severity(audit, "notice")), "notice"),
    ]
    decided = sum(found.decision is not None for found in audit.findings)
    reviewed = f" A reviewer has ruled on {decided:,}." if decided else ""
    return f"{extent} {counted(len(audit.findings), 'finding')}: {listed(counts)}.{reviewed}"


def incompleteness(audit: Audit) -> str:
    """A sentence on what the audit does not cover; empty if it covers everything."""
    unrecognised = sum(len(document.unrecognised) for document in audit.documents)
    kinds = (
        (len(audit.failures), "input", "could not be used"),
        (unrecognised, "table", "could not be recognised"),
        (len(_reading_problems(audit)), "problem", "arose in reading"),
    )
    gaps = [f"{counted(count, noun)} {fate}" for count, noun, fate in kinds if count]
    verb = "is" if audit.failures or unrecognised else "may be"
    return f"The audit {verb} incomplete: {listed(gaps)}." if gaps else ""


def headline(audit: Audit) -> str:
    return f"{outcome(audit)} {incompleteness(audit)}".strip()


def worst_marks_first(found: Finding) -> list[Mark]:
    return sorted(found.marks, key=lambda one: (SEVERITIES.index(one.severity), -one.deviation))


def statements(found: Finding) -> list[list[Mark]]:
    """A finding's marks, worst first, with those that say the same thing together."""
    alike: dict[tuple[str, str, float | None], list[Mark]] = {}
    for mark in worst_marks_first(found):
        alike.setdefault((mark.document, mark.message, mark.expected), []).append(mark)
    return list(alike.values())


def working(found: Finding, mark: Mark) -> str:
    """A mark's message, without the table's name where the finding has several in that table."""
    name = heading(mark.product, mark.table)
    in_one = len(found.marks) > 1 and len({(one.product, one.table) for one in found.marks}) == 1
    return (
        mark.message.removeprefix(f"{name}, ") if in_one and name in found.summary else mark.message
    )


def caption(table: Table) -> str:
    """A table's caption, without the asterisks that make it bold in Markdown."""
    return re.sub(r"^\*\*(.+)\*\*$", r"\1", table.caption)
