"""File to grids of text with positions. No engineering."""

from __future__ import annotations

from pathlib import Path

from anchoraudit.model.grid import Content
from anchoraudit.read.text import read_text


def read(path: Path) -> Content:
    """Read any supported file, or raise `InputError`."""
    return read_text(path.read_text("utf-8"))
