"""The published dataset. `publish.rows` stays light, so nothing heavy is imported here."""

from __future__ import annotations

from pathlib import Path

from anchoraudit.model.results import Audit


def publish(audit: Audit, curated: Path) -> None:
    """Gate the audit, then replace the dataset in `curated`.

    A DVC stage must declare `curated` with `persist: true`: the gate compares with what is there.
    """
    import json

    from anchoraudit import dataset, files
    from anchoraudit.publish import records, rows

    data = records.records_json(records.publishable(audit))
    files.write_bytes(curated / dataset.RECORDS, data)
    rows.write_cells(audit, curated / "cells.csv")
    resource = {"name": "records", "path": dataset.RECORDS, "hash": dataset.checksum(data)}
    package = {"format_version": 1, "version": "0.0.0", "resources": [resource]}
    files.write_text(curated / dataset.DESCRIPTOR, json.dumps(package))
