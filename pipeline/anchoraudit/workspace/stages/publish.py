"""The release gate, and then the dataset."""

import sys
from pathlib import Path

from anchoraudit.publish import GateError, publish_from
from anchoraudit.workspace.layout import CURATED
from anchoraudit.workspace.stages import GATE_FAILED
from anchoraudit.workspace.stages.interim import load_documents, load_findings


def run() -> None:
    try:
        publish_from(load_findings(), load_documents, Path(CURATED))
    except GateError as error:
        print(error, file=sys.stderr)
        sys.exit(GATE_FAILED)
