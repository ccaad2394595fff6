"""`anchoraudit tables`."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

from anchoraudit.cli.common import Commands, add_out, require_writable
from anchoraudit.errors import AnchorauditError
from anchoraudit.files import distinct_names
from anchoraudit.progress import page_progress


def register(commands: Commands) -> None:
    about = "extract every table of any document, recognised or not"
    parser = commands.add_parser("tables", help=about, description=f"{about.capitalize()}.")
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
    add_out(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from anchoraudit.read import read
    from anchoraudit.tables import write_tables

    require_writable(arguments.out)
    status = 0
    for stem, path in distinct_names(arguments.files, lambda path: path.stem).items():
        try:
            content = read(path, progress=page_progress(path))
            written = write_tables(content, stem, arguments.out)
        except AnchorauditError as error:
            print(error, file=sys.stderr)
            status = 2
            continue
        for problem in content.problems:
            print(f"{path}: {problem.message}", file=sys.stderr)
        print(f"{path}: {len(content.grids)} table(s) in {written[0]}")
    return status
