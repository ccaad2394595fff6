"""The few lines that end a run."""

from __future__ import annotations

import textwrap
from pathlib import Path

from anchoraudit.model.results import Audit, verdict_counts
from anchoraudit.report import wording

_WORST_SHOWN = 5
_WIDTH = 100


def summary_text(audit: Audit, where: Path) -> str:
    """Values by verdict, the worst findings, and the report's page in the folder `where`."""
    counts = verdict_counts(audit.cells)
    lines = [
        _wrapped(f"{wording.counted(len(audit.documents), 'document')}: {wording.headline(audit)}"),
        "Values: " + ", ".join(f"{count:,} {verdict}" for verdict, count in counts.items()) + ".",
    ]
    unsafe = [found for found in wording.of_severity(audit, "unconservative") if not found.decision]
    if unsafe:
        lines += ["", "Worst findings:"]
    for found in unsafe[:_WORST_SHOWN]:
        named = f" [{found.worst.document}]" if len(audit.documents) > 1 else ""
        lines.append(_wrapped(found.summary + named, f"{wording.off_by(found.worst):>6}  "))
    if len(unsafe) > _WORST_SHOWN:
        lines.append(f"        and {len(unsafe) - _WORST_SHOWN:,} more that are unconservative")
    return wording.printable("\n".join([*lines, "", f"Report: {where / wording.PAGE}"]))


def _wrapped(text: str, lead: str = "") -> str:
    return textwrap.fill(
        text, _WIDTH, initial_indent=lead, subsequent_indent=" " * len(lead), break_on_hyphens=False
    )
