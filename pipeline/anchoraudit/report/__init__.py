"""An audit as a page that can be mailed, a workbook, and summaries."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from pathlib import Path

from anchoraudit.files import write_bytes, write_chunks, write_text
from anchoraudit.model.results import Audit
from anchoraudit.params import DEFAULT_PARAMS
from anchoraudit.report.console import summary_text
from anchoraudit.report.wording import PAGE, SUMMARY, WORKBOOK
from anchoraudit.standards.thermal import TemperatureFields
from anchoraudit.temperatures import temperature_fields

__all__ = ["PAGE", "SUMMARY", "WORKBOOK", "summary_text", "write_report"]


def _default_fields() -> TemperatureFields:
    return temperature_fields(DEFAULT_PARAMS.thermal)


def write_report(
    audit: Audit,
    out: Path,
    folders: Mapping[str, Path],
    fields: Callable[[], TemperatureFields] = _default_fields,
) -> None:
    """Write ``index.html``, ``report.xlsx`` and ``summary.md`` in the folder `out`.

    `folders` holds each document's copies, for the evidence. `fields` gives the temperatures
    that the audit used, and is called only for fire tables.
    """
    from anchoraudit.report.composition import compose_page
    from anchoraudit.report.lookup import Lookup
    from anchoraudit.report.markdown import markdown_text
    from anchoraudit.report.workbook import workbook_bytes

    lookup = Lookup(audit)
    write_chunks(out / PAGE, map(str.encode, compose_page(audit, lookup, folders, fields)))
    write_text(out / SUMMARY, markdown_text(audit, lookup))
    write_bytes(out / WORKBOOK, workbook_bytes(audit, lookup))
