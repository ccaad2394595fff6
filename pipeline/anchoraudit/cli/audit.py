"""`anchoraudit audit`."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Iterator
from itertools import count
from pathlib import Path

from anchoraudit.cli.common import (
    Commands,
    add_fail_on,
    add_out,
    add_profile,
    gate_status,
    require_writable,
)
from anchoraudit.errors import AnchorauditError, InputError, NothingAuditedError
from anchoraudit.files import write_text
from anchoraudit.progress import page_progress

_CELLS, _FINDINGS = "cells.csv", "findings.csv"
_DRAFT = "suggested-profile.toml"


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
    add_profile(parser)
    add_fail_on(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from anchoraudit.auditing import audit, folders_of
    from anchoraudit.publish.rows import write_cells, write_findings
    from anchoraudit.report import PAGE, SUMMARY, WORKBOOK, summary_text, write_report

    require_writable(arguments.out)
    written = [arguments.out / name for name in (_CELLS, _FINDINGS, PAGE, SUMMARY, WORKBOOK)]
    for path in arguments.paths:
        if path.resolve() in map(Path.resolve, written):
            raise InputError(path, "the results would replace it. Give --out another folder.")
    try:
        result = audit(*arguments.paths, profiles=arguments.profile, progress=page_progress)
    except NothingAuditedError as error:
        raise AnchorauditError(
            f"{error} {_suggest(error.suggested_profile, arguments)}".strip()
        ) from error
    write_cells(result, arguments.out / _CELLS)
    write_findings(result, arguments.out / _FINDINGS)
    write_report(result, arguments.out, folders_of(arguments.paths))
    print(summary_text(result, arguments.out))
    if hint := _suggest(result.suggested_profile, arguments):
        print(hint)
    for failure in result.failures:
        print(failure, file=sys.stderr)
    if result.failures:
        return 2
    return gate_status(result, arguments.fail_on)


def _suggest(draft: str, arguments: argparse.Namespace) -> str:
    """Writes the draft, never over one that the user may have edited, and says where it is."""
    if not draft:
        return ""
    names = (_DRAFT.replace(".", f"-{n}.") if n > 1 else _DRAFT for n in count(1))
    paths: Iterator[Path] = (arguments.out / name for name in names)
    path = next(
        p for p in paths if not p.exists() or (p.is_file() and p.read_bytes() == draft.encode())
    )
    write_text(path, draft)
    return (
        f"The tables that were not checked are drafted in {path}: complete it and pass --profile."
    )
