"""params.yaml: the tolerances and thermal assumptions of a workspace."""

from __future__ import annotations

from pathlib import Path

import msgspec

from anchoraudit.errors import InputError
from anchoraudit.params import DEFAULT_PARAMS, Params
from anchoraudit.tomlfile import plain_problem
from anchoraudit.workspace.layout import PARAMS
from anchoraudit.workspace.yamlfile import load_yaml, yaml_text

_HEADER = """\
# A changed value runs the stages that use it again. A key that is left out has its default.
# anchoraudit's manual explains them, in docs/checks.md and docs/fire-model.md.
"""


def load_params(root: Path) -> Params:
    path = root / PARAMS
    data = load_yaml(path)
    try:
        params = msgspec.convert(data, Params)
    except msgspec.ValidationError as error:
        raise InputError(path, f"{plain_problem(error)}. Correct it and run again.") from error
    for section in Params.__struct_fields__:
        if section not in data:
            raise InputError(
                path, f"missing key `{section}`. For the defaults, add the line `{section}: {{}}`."
            )
    return params


def default_text() -> str:
    return _HEADER + yaml_text(msgspec.json.decode(msgspec.json.encode(DEFAULT_PARAMS)))
