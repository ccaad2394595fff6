"""What the commands share: argument types, the output folder, and progress."""

from __future__ import annotations

import argparse
import sys
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from anchoraudit.errors import InputError

if TYPE_CHECKING:
    from anchoraudit.read.limits import Progress

Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"
_QUIET_SECONDS = 2.0


def add_out(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--out", type=Path, required=True, metavar="DIR", help="the folder for the results"
    )


def require_writable(folder: Path) -> None:
    """Fail before the work, and not after it."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise InputError(
            folder,
            f"the results cannot be written there ({error.strerror}). "
            "Give --out a folder that you can write to.",
        ) from error


def page_progress(path: Path) -> Progress:
    """A bar on standard error, which appears only if the file takes a while."""
    from tqdm import tqdm

    interval = 0.2 if sys.stderr.isatty() else 5.0
    bar = tqdm(desc=path.name, unit="page", delay=_QUIET_SECONDS, mininterval=interval, leave=False)

    def advance(done: int, pages: int) -> None:
        bar.total = pages
        bar.update(done - bar.n)
        if done == pages:
            bar.clear()

    return advance
