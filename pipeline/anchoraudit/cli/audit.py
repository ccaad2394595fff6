"""`anchoraudit audit`."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

from anchoraudit.cli.common import Commands, add_fail_on, add_out, gate_status, require_writable
from anchoraudit.progress import page_progress


def register(commands: Commands) -> None:
    about = "check the tables of files, or of publications' folders"
    parser = commands.add_parser("audit", help=about, description=f"{about.capitalize()}.")
    parser.add_argument(
        "paths",
        nargs="+",
        type=Path,
        metavar="PATH",
        help="a PDF, text, CSV or xlsx file, or a folder with a source.toml",
    )
    add_out(parser)
    add_fail_on(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from anchoraudit.auditing import audit, folders_of
    from anchoraudit.publish.rows import write_cells, write_findings
    from anchoraudit.report import summary_text, write_report

    require_writable(arguments.out)
    result = audit(*arguments.paths, progress=page_progress)
    write_cells(result, arguments.out / "cells.csv")
    write_findings(result, arguments.out / "findings.csv")
    write_report(result, arguments.out, folders_of(arguments.paths))
    print(summary_text(result, arguments.out))
    for failure in result.failures:
        print(failure, file=sys.stderr)
    if result.failures:
        return 2
    return gate_status(result, arguments.fail_on)
