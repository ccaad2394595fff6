"""The published dataset. `publish.rows` stays light, so nothing heavy is imported here."""

from __future__ import annotations

from pathlib import Path

from anchoraudit.model.results import Audit
from anchoraudit.publish.gating import GateError, accept_fall, forget, settle

__all__ = ["GateError", "accept_fall", "publish"]


def publish(audit: Audit, curated: Path) -> None:
    """Gate an audit, then replace the dataset in `curated` as a whole.

    A failed gate raises `GateError` and leaves the last dataset, with which the gate compares.
    A DVC stage must therefore declare the folder as one output with `persist: true`, or DVC
    deletes it first. The work is done in `.curated.work` beside it, which git ignores.
    """
    from anchoraudit.publish import folder, gate, package, records, tables

    curated = curated.resolve()
    audit = records.publishable(audit)
    rows = tables.tables_of(audit)
    with folder.holding(curated):
        summary = settle(gate.run_gate(audit, rows, folder.last_coverage(curated)), curated)
        folder.replace_folder(curated, package.dataset_files(audit, rows, summary))
        forget(curated)
