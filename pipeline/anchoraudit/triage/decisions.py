"""Decisions on findings. One holds only for the values that it was made on."""

from __future__ import annotations

import hashlib
from collections.abc import Sequence
from math import isclose

from msgspec.structs import replace

from anchoraudit.model.findings import Decision, DecisionStatus, Finding, Mark
from anchoraudit.model.names import figure
from anchoraudit.model.results import Document
from anchoraudit.model.triage import Ruling
from anchoraudit.triage.entries import stale_notice, token

# A mark's deviation is rounded to four places, and the heat model's last digits may vary.
_ROUNDING = 1.5e-4
_MOST_SHOWN = 8


def ruling_on(found: Finding, status: DecisionStatus, reason: str, reviewer: str = "") -> Ruling:
    """A decision on a finding as it stands."""
    return Ruling(
        finding=found.finding_id,
        status=status,
        reason=reason,
        reviewer=reviewer,
        printed=tuple(mark.printed for mark in found.marks),
        deviation=_deviation(found),
        key=_key(found),
        about=found.summary,
    )


def decided(findings: Sequence[Finding], document: Document) -> tuple[list[Finding], list[Finding]]:
    """The findings with a document's decisions on them, and a notice for each that is stale."""
    own = [one for one in findings if any(mark.document == document.name for mark in one.marks)]
    entries = {ruling.finding.strip(): ruling for ruling in document.triage.decisions}
    decisions: dict[str, Decision] = {}
    unheld: list[tuple[str, Finding | None]] = []
    for name, ruling in entries.items():
        named = [one for one in own if one.finding_id == name]
        named = named or [one for one in own if _key(one) == ruling.key]
        if holding := next((one for one in named if _holds(ruling, one)), None):
            decisions[holding.finding_id] = Decision(ruling.status, ruling.reason, ruling.reviewer)
        else:
            unheld.append((name, named[0] if named else None))
    return (
        [replace(one, decision=decisions.get(one.finding_id, one.decision)) for one in findings],
        [
            _notice(entries[name], found, document.name)
            for name, found in unheld
            if not (found and found.finding_id in decisions)
        ],
    )


def _key(found: Finding) -> str:
    places = sorted(mark.cell_id or mark.message for mark in found.marks)
    return hashlib.sha256("\n".join([found.check, *places]).encode()).hexdigest()[:12]


def _deviation(found: Finding) -> float:
    return round(sum(mark.deviation for mark in found.marks), 4)


def _same_tokens(ruling: Ruling, found: Finding) -> bool:
    return sorted(map(token, ruling.printed)) == sorted(token(one.printed) for one in found.marks)


def _holds(ruling: Ruling, found: Finding) -> bool:
    return _same_tokens(ruling, found) and (
        ruling.deviation is None
        or isclose(ruling.deviation, _deviation(found), abs_tol=_ROUNDING * len(found.marks))
    )


def _notice(ruling: Ruling, found: Finding | None, document: str) -> Finding:
    status = ruling.status.replace("_", " ")
    lead = f'The decision on {ruling.finding} ({status}: "{ruling.reason}")'
    if found is None:
        was = f" It was about: {ruling.about}" if ruling.about else ""
        message = f"{lead} is stale: there is no such finding now. Remove its entry.{was}"
        return stale_notice(Mark(document=document, message=message), ruling.finding)
    if _same_tokens(ruling, found):
        why = "a value that the finding rests on has changed"
    else:
        now = [mark.printed for mark in found.marks]
        why = f"it was made on {_only(ruling.printed, now)}, where the copy has"
        why += f" {_only(now, ruling.printed)}"
    message = f"{lead} has lapsed: {why}. Decide on {found.finding_id} again."
    where = next(mark for mark in found.marks if mark.document == document)
    notice = replace(where, message=message, severity="notice", expected=None, deviation=0.0)
    return stale_notice(notice, ruling.finding)


def _only(these: Sequence[str | float], others: Sequence[str | float]) -> str:
    """The tokens that one list has and the other lacks or, if there are none, all of them."""
    known = set(map(token, others))
    shown = [one for one in these if token(one) not in known] or list(these)
    more = ", …" if len(shown) > _MOST_SHOWN else ""
    return ", ".join(f'"{figure(one, 8)}"' for one in shown[:_MOST_SHOWN]) + more or "nothing"
