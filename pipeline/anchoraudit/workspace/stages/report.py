"""The findings as CSV, a page, a workbook and a summary."""

from functools import cache
from pathlib import Path

from anchoraudit.publish.rows import write_findings
from anchoraudit.report import write_report
from anchoraudit.workspace.layout import REPORTS, publications
from anchoraudit.workspace.stages.interim import load_audit, load_temperatures


def run() -> None:
    audit = load_audit()
    folders = {folder.name: folder for folder in publications(Path()).values()}
    write_findings(audit, Path(REPORTS, "findings.csv"))
    write_report(audit, Path(REPORTS), folders, cache(load_temperatures))
