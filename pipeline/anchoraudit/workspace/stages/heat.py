"""The concrete's temperatures in the standard fire."""

from pathlib import Path

import msgspec

from anchoraudit.files import write_bytes
from anchoraudit.temperatures import temperature_fields
from anchoraudit.workspace.layout import TEMPERATURES
from anchoraudit.workspace.settings import load_params


def run() -> None:
    fields = temperature_fields(load_params(Path()).thermal)
    write_bytes(Path(TEMPERATURES), msgspec.json.encode(fields))
