"""Reviewers' decisions and corrections, applied to an audit."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from msgspec.structs import replace

from anchoraudit.model.findings import worst_first
from anchoraudit.model.results import Audit, Document
from anchoraudit.triage.corrections import corrected, with_prompts
from anchoraudit.triage.decisions import decided

__all__ = ["reviewed"]


def reviewed(documents: Sequence[Document], check: Callable[[Sequence[Document]], Audit]) -> Audit:
    """Check the corrected values, and put each decision that still holds on its finding."""
    audit = check(documents)
    findings, stale = list(audit.findings), []
    if any(document.triage.corrections for document in documents):
        results = [corrected(document) for document in documents]
        stale += [notice for _, notices in results for notice in notices]
        audit = check([document for document, _ in results])
        findings = with_prompts(audit, findings)
    for document in documents:
        findings, notices = decided(findings, document)
        stale += notices
    return replace(audit, findings=worst_first([*findings, *stale]))
