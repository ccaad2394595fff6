"""Files of patterns, such as .gitignore, which may hold a user's own lines."""

from __future__ import annotations

import re
from collections.abc import Iterable
from pathlib import Path

from anchoraudit.files import write_bytes


def append_lines(path: Path, lines: Iterable[str]) -> None:
    """Add the lines that the file lacks."""
    data = path.read_bytes() if path.is_file() else b""
    missing = [line for line in map(str.encode, lines) if line not in data.splitlines()]
    if missing:
        ending = b"\n" if data and not data.endswith(b"\n") else b""
        write_bytes(path, data + ending + b"\n".join(missing) + b"\n")


def git_pattern(name: str) -> str:
    """The pattern for exactly this file, beside the .gitignore."""
    return "/" + re.sub(r"[\[\]*?!#\\]", r"\\\g<0>", name)
