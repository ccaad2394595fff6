"""The solved fire temperatures, kept in the user's cache so that each model is solved once."""

from __future__ import annotations

import hashlib
import os
from contextlib import suppress
from functools import cache
from pathlib import Path

import msgspec
from platformdirs import user_cache_path

from anchoraudit import standards
from anchoraudit.errors import InputError
from anchoraudit.files import write_bytes
from anchoraudit.standards.thermal import TemperatureFields, ThermalParams

_SOLVER_FILES = ("heat.py", "thermal.py", "en1992_1_2.py")


@cache
def temperature_fields(thermal: ThermalParams) -> TemperatureFields:
    """The fields for these assumptions. A cache that is damaged or unwritable only costs time."""
    path = _cache_path(thermal)
    with suppress(OSError, msgspec.DecodeError):
        return msgspec.json.decode(path.read_bytes(), type=TemperatureFields)
    from anchoraudit.standards.heat import solve

    fields = solve(thermal)
    with suppress(InputError):
        write_bytes(path, msgspec.json.encode(fields))
    return fields


def _cache_path(thermal: ThermalParams) -> Path:
    digest = hashlib.sha256(msgspec.json.encode(thermal))
    for name in _SOLVER_FILES:
        digest.update(Path(standards.__file__).with_name(name).read_bytes())
    folder = os.environ.get("ANCHORAUDIT_CACHE") or user_cache_path("anchoraudit")
    return Path(folder) / f"temperatures-{digest.hexdigest()[:16]}.json"
