"""Whether a workspace's results follow from what is in it now."""

from __future__ import annotations

from pathlib import Path

from anchoraudit.errors import InputError
from anchoraudit.workspace.definition import outdated
from anchoraudit.workspace.engine import stale_stages


def require_fresh(root: Path) -> None:
    """Refuse results that a run would change. Hold `locked` for as long as that must stay true."""
    if outdated(root):
        cause = "the documents or anchoraudit itself have changed since the last run"
    elif stages := stale_stages(root):
        cause = f"out of date: {', '.join(stages)}"
    else:
        return
    raise InputError(root, f"the pipeline is stale ({cause}). Run `anchoraudit run` first.")
