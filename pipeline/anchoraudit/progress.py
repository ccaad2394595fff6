"""Showing how far a long document has been read."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from anchoraudit.read.limits import Progress

_QUIET_SECONDS = 2.0


def page_progress(path: Path) -> Progress:
    """A bar on standard error, which appears only if the file takes a while."""
    from tqdm import tqdm

    interval = 0.2 if sys.stderr.isatty() else 5.0
    bar = tqdm(desc=path.name, unit="page", delay=_QUIET_SECONDS, mininterval=interval, leave=False)

    def advance(done: int, pages: int) -> None:
        bar.total = pages
        bar.update(done - bar.n)
        if done == pages and bar.format_dict["elapsed"] >= _QUIET_SECONDS:
            bar.clear()

    return advance
