"""The summary that a git host shows."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

from anchoraudit.model.cells import VERDICTS
from anchoraudit.model.findings import SEVERITIES, Finding, Severity
from anchoraudit.model.results import Audit, verdict_counts
from anchoraudit.report import wording
from anchoraudit.report.lookup import Lookup

_SPECIAL = re.compile(r"[\\`*_\[\]|~$#@!]|(?<=www)\.|:(?=//|\w+:)")
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;"})


def escaped(text: str) -> str:
    """Text on one line, which no git host reads as markup, a link, a mention or mathematics."""
    plain = " ".join(wording.printable(text).split()).translate(_ENTITIES)
    return _SPECIAL.sub(r"\\\g<0>", plain)


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """A table of text that is already escaped. A heading ending in a colon is set to the right."""
    rule = ["--:" if name.endswith(":") else "---" for name in header]
    lines = [[name.removesuffix(":") for name in header], rule, *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def markdown_text(audit: Audit, lookup: Lookup) -> str:
    parts = [
        "# Audit of design tables",
        wording.headline(audit),
        f"[{wording.PAGE}]({wording.PAGE}) has the working, the evidence and every table; download "
        f"it and open it in a browser. [{wording.WORKBOOK}]({wording.WORKBOOK}) is the workbook.",
        *_gaps(audit),
        *_documents(audit),
    ]
    for severity in SEVERITIES:
        parts += _findings(audit, lookup, severity)
    return "\n\n".join(parts) + "\n"


def _gaps(audit: Audit) -> Iterator[str]:
    if items := wording.not_checked(audit):
        yield "## Not checked"
        yield "\n".join(f"- {escaped(item.text)}" for item in items)


def _documents(audit: Audit) -> Iterator[str]:
    rows = []
    for document in audit.documents:
        counts = verdict_counts(document.cells).values()
        about = [document.source.title, wording.imprint(document), wording.copies_read(document)]
        rows.append(
            [
                "<br>".join([f"**{escaped(document.name)}**", *map(escaped, filter(None, about))]),
                *(f"{count:,}" for count in counts),
                wording.checked_share(document.cells),
            ]
        )
    yield "## What was audited"
    yield table(["Document", *(f"{one.capitalize()}:" for one in VERDICTS), "Checked:"], rows)
    yield wording.standing(audit)


def _findings(audit: Audit, lookup: Lookup, severity: Severity) -> Iterator[str]:
    findings = wording.of_severity(audit, severity)
    if not findings:
        return
    yield f"## {wording.SEVERITY_TITLES[severity]} ({len(findings):,})"
    yield wording.SEVERITY_MEANINGS[severity]
    rows = [_row(found, lookup) for found in findings]
    yield table(["Off by:", "Finding", "Printed:", "Expected:", "Cells:"], rows)


def _row(found: Finding, lookup: Lookup) -> list[str]:
    worst = found.worst
    cell = lookup.cell(worst)
    lines = [escaped(found.summary)]
    if not found.summary.startswith(worst.message):
        lines.append(escaped(worst.message))
    if found.decision:
        lines.append(f"**{escaped(wording.ruling(found.decision))}**")
    source = filter(None, (worst.document, wording.where(worst.place), found.clause))
    lines.append(f"<sub>{escaped(' · '.join(source))} · {found.finding_id}</sub>")
    return [
        wording.off_by(worst),
        "<br>".join(lines),
        "" if worst.expected is None else escaped(wording.printed_text(worst, cell)),
        escaped(wording.expected_text(worst, cell)),
        str(len(found.marks)),
    ]
