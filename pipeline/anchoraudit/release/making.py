"""A curated folder as the next release."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from pathlib import Path

from ruamel.yaml import YAML

from anchoraudit.dataset import DESCRIPTOR, GATE, decode, locate
from anchoraudit.errors import InputError
from anchoraudit.publish.gating import Outcome
from anchoraudit.publish.package import json_bytes
from anchoraudit.release.archive import (
    Release,
    Version,
    latest,
    verified_files,
    version_text,
    write_archive,
)
from anchoraudit.release.changes import changes_between
from anchoraudit.workspace.yamlfile import yaml_text

CITATION = "CITATION.cff"
CHANGES = "CHANGES.md"
_FIRST: Version = (1, 0, 0)
_NO_ONE_NAMED = "The dataset's maintainers"


def make_release(curated: Path, releases: Path, authors: Sequence[str] = ()) -> Release:
    """The caller holds the workspace's lock, and has seen that the pipeline is up to date."""
    dataset = verified_files(locate(curated))
    outcomes = decode(curated, GATE, dataset.get(GATE, b"[]"), list[Outcome])
    if not outcomes or not all(outcome.success for outcome in outcomes):
        raise InputError(curated, "it has not passed the gate. Run the pipeline again.")
    authors = [name.strip() for name in authors if name.strip()]
    version, notes = _FIRST, "This is the first release.\n"
    if previous := latest(releases):
        last, path = previous
        old = verified_files(path)
        authors = authors or [one["name"] for one in YAML().load(old[CITATION])["authors"]]
        changes = changes_between(old, _stamped(dataset, last, authors))
        if not any(changes):
            raise InputError(
                path,
                "it holds this dataset already, and a release is never overwritten. Nothing has "
                "changed, so there is nothing to release.",
            )
        version = changes.after(last)
        notes = f"Changes since {version_text(last)}.\n\n{changes.markdown()}"
    files = _stamped(dataset, version, authors)
    files[CHANGES] = f"# Version {version_text(version)}\n\n{notes}".encode()
    return Release(write_archive(releases, version, files), version_text(version), len(files))


def _stamped(
    dataset: Mapping[str, bytes], version: Version, authors: Sequence[str]
) -> dict[str, bytes]:
    """The dataset with its version and its citation."""
    descriptor = json.loads(dataset[DESCRIPTOR]) | {"version": version_text(version)}
    citation = {
        "cff-version": "1.2.0",
        "message": "If you use this dataset, cite it and the publications whose figures it holds.",
        "type": "dataset",
        "title": descriptor["title"],
        "abstract": descriptor["description"],
        "version": descriptor["version"],
        "authors": [{"name": name} for name in dict.fromkeys(authors or [_NO_ONE_NAMED])],
        "references": [
            {
                "type": "generic",
                "title": source["title"],
                "authors": [{"name": source.get("publisher", "Publisher not stated")}],
                **({"edition": source["edition"]} if "edition" in source else {}),
                "notes": f"Document {source['document']} of the dataset",
            }
            for source in descriptor["sources"]
        ],
    }
    return {**dataset, DESCRIPTOR: json_bytes(descriptor), CITATION: yaml_text(citation).encode()}
