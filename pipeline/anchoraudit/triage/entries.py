"""What decisions and corrections share: the comparison of tokens, and the notice of a stale one."""

from __future__ import annotations

from anchoraudit.model.findings import Finding, Mark, finding
from anchoraudit.model.names import figure

STALE = "triage.stale"


def token(printed: str | float) -> str:
    """A printed token as it is compared, since a spreadsheet makes 1 of "1.00" and marks text."""
    text = " ".join(str(printed).removeprefix("'").split())
    try:
        return figure(float(text), 8)
    except ValueError:
        return text


def stale_notice(where: Mark, entry: str) -> Finding:
    return finding("conflict", STALE, [where], name=entry)
