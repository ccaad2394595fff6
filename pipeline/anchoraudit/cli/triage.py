"""`anchoraudit triage`."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

from anchoraudit.cli.common import Commands
from anchoraudit.errors import AnchorauditError
from anchoraudit.progress import page_progress


def register(commands: Commands) -> None:
    about = "list findings, record a decision on one, or correct a misread cell"
    parser = commands.add_parser("triage", help=about, description=f"{about.capitalize()}.")
    parser.add_argument(
        "paths",
        nargs="*",
        type=Path,
        metavar="PATH",
        help="what was audited: files, publications' folders or, by default, this workspace",
    )
    parser.add_argument("--finding", default="", metavar="ID", help="as in the report: F-…")
    action = parser.add_mutually_exclusive_group()
    action.add_argument(
        "--status",
        choices=("confirmed", "transcription_error", "accepted"),
        type=lambda text: text.lower().replace("-", "_").replace(" ", "_"),
        help="the decision on the finding",
    )
    action.add_argument(
        "--value",
        type=float,
        metavar="NUMBER",
        help="what the publication prints in a misread cell",
    )
    parser.add_argument(
        "--cell", default="", metavar="CELL_ID", help="the cell, unless the finding has just one"
    )
    parser.add_argument("--reason", default="", metavar="TEXT", help="why; required")
    parser.add_argument("--reviewer", default="", metavar="NAME", help="who decided")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from anchoraudit.report.wording import printable
    from anchoraudit.reviewing import Review

    recording = bool(arguments.status) or arguments.value is not None
    if recording and not arguments.reason.strip():
        raise AnchorauditError('Nothing is recorded without a reason. Add --reason "...".')
    if not recording and (arguments.reason or arguments.reviewer or arguments.cell):
        raise AnchorauditError("Add --status to record a decision, or --value to correct a cell.")
    if arguments.status and (arguments.cell or not arguments.finding):
        raise AnchorauditError("A decision is on a whole finding. Name it with --finding alone.")
    review = Review(arguments.paths, page_progress)
    for failure in review.audit.failures:
        print(failure, file=sys.stderr)
    why = arguments.reason, arguments.reviewer
    if arguments.status:
        path = review.decide(arguments.finding, arguments.status, *why)
    elif recording:
        path = review.correct(arguments.finding, arguments.cell, arguments.value, *why)
    if recording:
        print(f"Recorded in {path}. The next audit, run or diff applies it.")
    else:
        print(printable(review.listing(arguments.finding)))
    return 2 if review.audit.failures else 0
