"""The files that pass between stages, read back as records."""

from pathlib import Path

import msgspec

from anchoraudit.model.results import Audit
from anchoraudit.standards.thermal import TemperatureFields
from anchoraudit.workspace.layout import AUDIT, TEMPERATURES


def load_audit(root: Path = Path()) -> Audit:
    return msgspec.json.decode((root / AUDIT).read_bytes(), type=Audit)


def load_temperatures() -> TemperatureFields:
    return msgspec.json.decode(Path(TEMPERATURES).read_bytes(), type=TemperatureFields)
