"""`anchoraudit init`, `add` and `run`."""

from __future__ import annotations

import argparse
from pathlib import Path

from anchoraudit.cli.common import Commands, add_fail_on, add_workspace, gate_status
from anchoraudit.progress import page_progress


def register(commands: Commands) -> None:
    about = "make a workspace: a pipeline for your own documents"
    parser = commands.add_parser("init", help=about, description=f"{about.capitalize()}.")
    add_workspace(parser)
    parser.set_defaults(run=_init)

    about = "copy a document into the workspace"
    parser = commands.add_parser("add", help=about, description=f"{about.capitalize()}.")
    parser.add_argument("file", type=Path, metavar="FILE", help="a PDF, text, CSV or xlsx file")
    place = parser.add_mutually_exclusive_group()
    place.add_argument("--name", default="", help="the document's name; default: the file's stem")
    place.add_argument(
        "--to",
        default="",
        metavar="NAME",
        help="attach it to this document as another copy, such as the publisher's PDF",
    )
    parser.add_argument(
        "--origin",
        choices=("publisher", "unstated", "transcription", "ocr", "retypeset"),
        help="default: what the file shows, and `publisher` for a PDF given with --to",
    )
    parser.add_argument("--supersedes", default="", metavar="NAME", help="the edition it replaces")
    for key in ("title", "publisher", "edition"):
        parser.add_argument(f"--{key}", default="", metavar="TEXT", help=f"the {key}, for reports")
    parser.add_argument(
        "--profile", type=Path, metavar="FILE", help="a profile that declares its tables"
    )
    parser.add_argument(
        "--force", action="store_true", help="add it even if none of its tables is recognised yet"
    )
    parser.set_defaults(run=_add)

    about = "bring the workspace's dataset and reports up to date"
    parser = commands.add_parser("run", help=about, description=f"{about.capitalize()}.")
    add_workspace(parser)
    parser.add_argument("--force", action="store_true", help="run every stage, changed or not")
    add_fail_on(parser)
    parser.set_defaults(run=_run)


def _shown(path: Path) -> Path:
    return path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path


def _init(arguments: argparse.Namespace) -> int:
    from anchoraudit.workspace.creating import init

    if init(arguments.root):
        print(f"Made a workspace in {arguments.root.resolve()}.")
        print("From there, use `anchoraudit add FILE` and then `anchoraudit run`.")
    else:
        print(f"{arguments.root.resolve()} is a workspace already. Nothing in it was replaced.")
    return 0


def _add(arguments: argparse.Namespace) -> int:
    from anchoraudit.workspace import find_root
    from anchoraudit.workspace.adding import Details, add

    added = add(
        find_root(),
        arguments.file,
        name=arguments.name,
        to=arguments.to,
        origin=arguments.origin,
        details=Details(**{key: getattr(arguments, key) for key in Details.__struct_fields__}),
        profile=arguments.profile,
        force=arguments.force,
        progress=page_progress(arguments.file),
    )
    where = _shown(added.folder / added.copy.file)
    print(
        f"{'Added' if added.new else 'Already had'} {where}, with the origin "
        f"`{added.copy.origin}`. Next: `anchoraudit run`."
    )
    return 0


def _run(arguments: argparse.Namespace) -> int:
    from anchoraudit.report import summary_text
    from anchoraudit.workspace import REPORTS, find_root
    from anchoraudit.workspace.engine import StageError
    from anchoraudit.workspace.running import run
    from anchoraudit.workspace.stages import UNUSABLE

    root = find_root(arguments.root)
    try:
        outcome = run(root, force=arguments.force)
    except StageError as error:
        if error.status != UNUSABLE:
            raise
        return UNUSABLE  # The stage has said why.
    summary = summary_text(outcome.audit, _shown(root / REPORTS))
    print("", *outcome.notes, summary, sep="\n")
    if not outcome.published:
        print("The dataset failed its gate, so curated/ was not replaced.")
    return gate_status(outcome.audit, arguments.fail_on) or int(not outcome.published)
