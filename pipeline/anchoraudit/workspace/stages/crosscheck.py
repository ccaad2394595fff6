"""Verdicts and findings, and the metrics that count them."""

import json
from collections import Counter
from functools import cache
from pathlib import Path

from anchoraudit.auditing import check
from anchoraudit.files import write_text
from anchoraudit.model.findings import SEVERITIES
from anchoraudit.model.results import Audit, coverage, verdict_counts
from anchoraudit.workspace.layout import METRICS, VALIDATED
from anchoraudit.workspace.settings import load_params
from anchoraudit.workspace.stages.interim import decode_document, load_temperatures, save_audit


def run() -> None:
    with Path(VALIDATED).open("rb") as lines:
        documents = list(map(decode_document, lines))
    audit = check(documents, load_params(Path()), cache(load_temperatures))
    save_audit(audit)
    write_text(Path(METRICS), json.dumps(_metrics(audit), indent=2) + "\n")


def _metrics(audit: Audit) -> dict[str, object]:
    cells, severities = audit.cells, Counter(one.severity for one in audit.findings)
    return {
        "coverage": round(coverage(cells), 4),
        "documents": len(audit.documents),
        "unrecognised_tables": sum(len(one.unrecognised) for one in audit.documents),
        "values": verdict_counts(cells),
        "findings": {severity: severities[severity] for severity in SEVERITIES},
    }
