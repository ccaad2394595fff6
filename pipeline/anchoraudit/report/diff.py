"""What `anchoraudit diff` writes: the changes as CSV, as a page and as Markdown."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from anchoraudit.editions.records import Change, Diff
from anchoraudit.files import csv_text, write_text
from anchoraudit.report.diff_page import diff_page
from anchoraudit.report.diff_text import diff_markdown, diff_summary
from anchoraudit.report.diff_wording import CHANGES
from anchoraudit.report.wording import PAGE, SUMMARY

__all__ = ["changes_csv", "diff_markdown", "diff_summary", "write_diff"]

_FIELDS = (
    *("change", "direction", "product", "table", "quantity", "row_key", "column_key"),
    *("old", "new", "unit", "subject", "description", "note"),
)
_COLUMNS = (*_FIELDS, "decision", "old_document", "new_document", "old_cell_id", "new_cell_id")


def write_diff(diffs: Sequence[Diff], out: Path, fail_on_missing: bool = False) -> None:
    """Write ``changes.csv``, ``index.html`` and ``summary.md`` in the folder `out`."""
    write_text(out / CHANGES, changes_csv(diffs))
    write_text(out / PAGE, diff_page(diffs, fail_on_missing))
    write_text(out / SUMMARY, diff_markdown(diffs, fail_on_missing))


def changes_csv(diffs: Sequence[Diff]) -> str:
    return csv_text([_COLUMNS, *(_row(diff, change) for diff in diffs for change in diff.changes)])


def _row(diff: Diff, change: Change) -> list[object]:
    return [
        *(getattr(change, field) for field in _FIELDS),
        change.decision and change.decision.status,
        diff.old.name,
        diff.new.name,
        *(cell and cell.cell_id for cell in (change.old_cell, change.new_cell)),
    ]
