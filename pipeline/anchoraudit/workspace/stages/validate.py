"""Every document through the schemas, and into one file with a line for each."""

from collections.abc import Iterator
from pathlib import Path

import msgspec

from anchoraudit.files import write_chunks
from anchoraudit.model.results import Document
from anchoraudit.validate import validate
from anchoraudit.workspace.layout import PIPELINE, VALIDATED, extracted, publications
from anchoraudit.workspace.stages.extract import extraction
from anchoraudit.workspace.yamlfile import load_yaml


def run() -> None:
    write_chunks(Path(VALIDATED), _validated())


def _validated() -> Iterator[bytes]:
    staged = load_yaml(Path(PIPELINE))["stages"]["extract"]["foreach"]
    for key, folder in publications(Path()).items():
        # Under plain `dvc repro`, a folder that was only just put in raw/ has no stage yet.
        line = Path(extracted(key)).read_bytes() if key in staged else extraction(folder)
        validate(msgspec.json.decode(line, type=Document))
        yield line + b"\n"
