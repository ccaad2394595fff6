"""The release gate, and then the dataset."""

import sys
from pathlib import Path

from anchoraudit.publish import GateError, publish
from anchoraudit.workspace.layout import CURATED
from anchoraudit.workspace.stages import GATE_FAILED
from anchoraudit.workspace.stages.interim import load_audit


def run() -> None:
    try:
        publish(load_audit(), Path(CURATED))
    except GateError as error:
        print(error, file=sys.stderr)
        sys.exit(GATE_FAILED)
