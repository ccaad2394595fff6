"""The published dataset. `publish.rows` stays light, so nothing heavy is imported here."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from pathlib import Path

from anchoraudit.model.results import Audit, Document
from anchoraudit.publish.gating import GateError, accept_fall, forget, settle
from anchoraudit.publish.rows import finding_rows

__all__ = ["GateError", "accept_fall", "publish", "publish_from"]


def publish(audit: Audit, curated: Path) -> None:
    """Gate an audit, then replace the dataset in `curated` as a whole.

    A failed gate raises `GateError` and leaves the last dataset, with which the gate compares.
    A DVC stage must therefore declare the folder as one output with `persist: true`, or DVC
    deletes it first. The work is done in `.curated.work` beside it, which git ignores.
    """
    publish_from(audit, lambda: sorted(audit.documents, key=lambda one: one.name), curated)


def publish_from(audit: Audit, documents: Callable[[], Iterable[Document]], curated: Path) -> None:
    """`publish`, with the audit's documents given one by one, in the order of their names."""
    from anchoraudit.publish import folder, records, tables
    from anchoraudit.publish.gate import Gate
    from anchoraudit.publish.package import Package

    curated = curated.resolve()
    audit, gate = records.publishable(audit), Gate()
    with folder.holding(curated), Package(folder.staging(curated)) as package:
        findings = finding_rows(audit)
        package.add({"findings": findings})
        for batch in tables.batches(audit, documents()):
            rows = tables.tables_of(batch)
            gate.check(batch, rows)
            package.add(rows, batch.documents)
        summary = settle(gate.outcomes(audit, findings, folder.last_coverage(curated)), curated)
        package.finish(records.records_json(audit, documents()), summary)
        folder.replace_folder(curated)
        forget(curated)
