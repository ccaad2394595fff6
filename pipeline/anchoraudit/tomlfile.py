"""TOML files that people edit, read into records with errors that name the file and the key."""

from __future__ import annotations

import re
import tomllib
from pathlib import Path
from typing import TypeVar

import msgspec

from anchoraudit.errors import InputError

T = TypeVar("T")
_LARGEST_BYTES = 5_000_000


def load_toml(path: Path, record: type[T], newest_format: int) -> T:
    data = _parse(path)
    version = data.get("format", 1)
    if type(version) is int and not 1 <= version <= newest_format:
        raise InputError(
            path,
            f"key `format` is {version}, and this anchoraudit reads formats up to {newest_format}. "
            "Upgrade anchoraudit, or correct the key.",
        )
    try:
        return msgspec.convert(data, record)
    except msgspec.ValidationError as error:
        raise InputError(path, f"{plain_problem(error)}. Correct it and run again.") from error


def toml_text(path: Path) -> str:
    try:
        if path.stat().st_size > _LARGEST_BYTES:
            raise InputError(path, f"it is over {_LARGEST_BYTES:,} bytes. Check that it is TOML.")
        data = path.read_bytes()
        wide = data.startswith((b"\xff\xfe", b"\xfe\xff"))
        return data.decode("utf-16" if wide else "utf-8-sig")
    except OSError as error:
        raise InputError(path, f"it cannot be read ({error.strerror}). Check the path.") from error
    except UnicodeError as error:
        raise InputError(path, "it is not UTF-8 text. Save it again as UTF-8.") from error


def _parse(path: Path) -> dict[str, object]:
    try:
        return tomllib.loads(toml_text(path))
    except (ValueError, RecursionError) as error:
        raise InputError(path, f"it is not valid TOML: {error}. Correct that place.") from error


def plain_problem(error: msgspec.ValidationError) -> str:
    """The error with its key first, and entries counted from 1."""
    problem, _, where = str(error).partition(" - at `$")
    key = re.sub(r"\[(\d+)\]", lambda index: f"[{int(index[1]) + 1}]", where.strip(".`"))
    problem = problem.replace("Object contains unknown field", "unknown key")
    problem = problem.replace("Object missing required field", "missing key")
    problem = problem[:1].lower() + problem[1:]
    return f"at `{key}`: {problem}" if key else problem
