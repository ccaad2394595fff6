"""`anchoraudit diff`."""

from __future__ import annotations

import argparse
from pathlib import Path

from anchoraudit.cli.common import Commands, add_out, add_profile, require_writable
from anchoraudit.progress import page_progress


def register(commands: Commands) -> None:
    about = "compare two editions, and fail on a regression"
    parser = commands.add_parser("diff", help=about, description=f"{about.capitalize()}.")
    what = "a file, a folder with a source.toml, a curated folder or a release archive"
    parser.add_argument("old", type=Path, metavar="OLD", help=what)
    parser.add_argument("new", type=Path, metavar="NEW", help="likewise")
    add_out(parser)
    add_profile(parser)
    parser.add_argument(
        "--succession",
        action="append",
        default=[],
        type=_succession,
        metavar="OLD=NEW",
        help="the product NEW takes the place of OLD; =NEW says that it replaces none (repeatable)",
    )
    parser.add_argument(
        "--document", default="", metavar="NAME", help="of a dataset, just this one"
    )
    parser.add_argument(
        "--fail-on-missing",
        action="store_true",
        help="also fail if a table of the old edition is not in the new one",
    )
    parser.set_defaults(run=run)


def _succession(text: str) -> tuple[str, str]:
    old, _, new = text.partition("=")
    if not new.strip():
        raise argparse.ArgumentTypeError(f'write it as "OLD NAME=NEW NAME", not {text!r}')
    return old.strip(), new.strip()


def run(arguments: argparse.Namespace) -> int:
    from anchoraudit.comparing import compare
    from anchoraudit.model.source import Succession
    from anchoraudit.report.diff import diff_summary, write_diff

    require_writable(arguments.out)
    diffs = compare(
        arguments.old,
        arguments.new,
        successions=[Succession(old=old, new=new) for old, new in arguments.succession],
        document=arguments.document,
        profiles=arguments.profile,
        progress=page_progress,
    )
    write_diff(diffs, arguments.out, arguments.fail_on_missing)
    print(diff_summary(diffs, arguments.out, arguments.fail_on_missing))
    return int(any(diff.failures(arguments.fail_on_missing) for diff in diffs))
