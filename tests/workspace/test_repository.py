"""This repository is a workspace too, whose stages depend on the source files themselves."""

import shutil

import pytest

from anchoraudit.params import DEFAULT_PARAMS
from anchoraudit.workspace import code, definition
from anchoraudit.workspace.engine import stale_stages
from anchoraudit.workspace.settings import load_params
from anchoraudit.workspace.stages import STAGES


def stages_using(root, part):
    return {stage for stage in STAGES if f"{code.SOURCE}/{part}" in code.source_of(root, stage)}


def test_dvc_yaml_follows_from_raw_and_the_code(raw):
    assert not definition.outdated(raw.parent), "run `make`, and commit dvc.yaml"


def test_the_pipeline_and_a_bare_audit_use_the_same_params(raw):
    assert load_params(raw.parent) == DEFAULT_PARAMS


def test_a_stage_depends_on_the_code_that_it_uses_and_no_later_layer(raw):
    checking = stages_using(raw.parent, "checks")
    assert "crosscheck" in checking and checking.isdisjoint({"extract", "validate", "heat"})
    assert "extract" in stages_using(raw.parent, "repair")
    assert {"heat", "crosscheck"} <= stages_using(raw.parent, "standards")
    assert "report" in stages_using(raw.parent, "report")
    assert stages_using(raw.parent, "cli") == set()


@pytest.mark.xdist_group("workspace")
def test_a_changed_check_counts_and_bytecode_does_not(built, raw):
    source = shutil.copytree(raw.parent / code.SOURCE, built.root / code.SOURCE)
    definition.update(built.root)
    built.dvc("commit", "--force", "--quiet")
    (source / "checks" / "__pycache__").mkdir(exist_ok=True)
    (source / "checks" / "__pycache__" / "new.pyc").touch()
    assert stale_stages(built.root) == []
    with (source / "checks" / "bars.py").open("a") as file:
        file.write("# changed\n")
    stale = stale_stages(built.root)
    assert "crosscheck" in stale and not any(name.startswith("extract") for name in stale)
