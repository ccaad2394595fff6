"""dvc.yaml and anchoraudit.toml, which follow from the folders of raw/ and the installed code."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path

from anchoraudit.errors import InputError
from anchoraudit.files import write_text
from anchoraudit.workspace import code, layout
from anchoraudit.workspace.yamlfile import load_yaml, yaml_text

REPORT_FILES = ("findings.csv", "index.html", "summary.md", "report.xlsx")

_HEADER = """\
# `anchoraudit add` and `anchoraudit run` write these stages from the folders of raw/.
# Stages of your own, under other names, are kept.
"""


def outdated(root: Path) -> dict[Path, str]:
    """Each of the two files that is not what it should be, with its right text."""
    files = {}
    checksum = "" if code.holds_source(root) else code.fingerprint()
    if layout.read_marker(root).code != checksum:
        files[root / layout.MARKER] = marker_text(checksum)
    path, stages = root / layout.PIPELINE, _stages(root)
    pipeline = load_yaml(path, keep_comments=True) if path.exists() else {}
    header = "" if pipeline else _HEADER
    present = pipeline.setdefault("stages", {})
    if not isinstance(present, dict):
        raise InputError(path, "`stages` holds no stages. Delete the file to have it rewritten.")
    if changed := {name: one for name, one in stages.items() if present.get(name) != one}:
        present.update(changed)
        files[path] = header + yaml_text(pipeline)
    return files


def update(root: Path) -> None:
    for path, text in outdated(root).items():
        write_text(path, text)


def marker_text(checksum: str = "") -> str:
    text = (
        "# Marks this folder as a workspace. anchoraudit keeps this file up to date.\n"
        f"format = {layout.WORKSPACE_FORMAT}\n"
    )
    return f'{text}code = "{checksum}"\n' if checksum else text


def _stages(root: Path) -> dict[str, object]:
    """In the project's repository the results live in git, and elsewhere in DVC's cache."""
    in_git = code.holds_source(root)

    def stage(
        command: str,
        deps: Sequence[str],
        outs: Sequence[str | Mapping[str, object]],
        params: Sequence[str] = (),
    ) -> dict[str, object]:
        source = code.source_of(root, command.split()[0]) if in_git else []
        watched = [*params] if in_git else [*params, {layout.MARKER: ["code"]}]
        parts = {
            "cmd": f"python -P -m anchoraudit.workspace.stages {command}",
            "deps": [*deps, *source],
            "params": watched,
            "outs": outs,
        }
        return {name: part for name, part in parts.items() if part}

    def results(*paths: str) -> list[Mapping[str, object]]:
        # DVC deletes other outputs before their stage runs, and a failure would leave none.
        return [{path: {"persist": True, "cache": not in_git}} for path in paths]

    reports = results(*(f"{layout.REPORTS}/{name}" for name in REPORT_FILES))
    return {
        "extract": {
            "foreach": {key: folder.name for key, folder in layout.publications(root).items()},
            "do": stage(
                "extract ${key}", [f"{layout.RAW}/${{item}}"], [layout.extracted("${key}")]
            ),
        },
        "validate": stage("validate", [layout.RAW, layout.EXTRACTED], [layout.VALIDATED]),
        "heat": stage("heat", [], [layout.TEMPERATURES], ["thermal"]),
        "crosscheck": {
            **stage(
                "crosscheck",
                [layout.VALIDATED, layout.TEMPERATURES],
                [layout.AUDIT],
                ["tolerances"],
            ),
            "metrics": [{layout.METRICS: {"persist": True, "cache": False}}],
        },
        "publish": stage("publish", [layout.AUDIT], results(layout.CURATED)),
        "diff": stage("diff", [layout.AUDIT], results(layout.EDITIONS)),
        "report": stage("report", [layout.AUDIT, layout.TEMPERATURES, layout.RAW], reports),
    }
