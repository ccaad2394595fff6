"""YAML as DVC reads and writes it."""

from __future__ import annotations

import io
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.error import MarkedYAMLError, YAMLError

from anchoraudit.errors import InputError


def load_yaml(path: Path, *, keep_comments: bool = False) -> dict[str, Any]:
    try:
        data = YAML(typ="rt" if keep_comments else "safe").load(path.read_text(encoding="utf-8"))
    except OSError as error:
        raise InputError(
            path, f"it cannot be read ({error.strerror}). Restore it, or run `anchoraudit init`."
        ) from error
    except UnicodeError as error:
        raise InputError(path, "it is not UTF-8 text. Save it again as UTF-8.") from error
    except (YAMLError, ValueError, TypeError, RecursionError) as error:
        raise InputError(path, f"it is not valid YAML: {_place(error)}. Correct it.") from error
    if not isinstance(data, dict | None):
        raise InputError(path, "it does not hold keys with values. Correct or restore it.")
    return data or {}


def yaml_text(data: object) -> str:
    yaml, buffer = YAML(), io.StringIO()
    yaml.default_flow_style = False
    yaml.dump(data, buffer)
    return buffer.getvalue()


def _place(error: Exception) -> str:
    if isinstance(error, MarkedYAMLError) and error.problem_mark:
        return f"line {error.problem_mark.line + 1}: {error.problem}"
    return str(error).partition("\n")[0]
