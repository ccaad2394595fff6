import json
import os
import shutil
import signal

import pytest

from anchoraudit.dataset import load_dataset
from anchoraudit.errors import InputError
from anchoraudit.workspace import locked
from anchoraudit.workspace.stages import STAGES
from workspace.driving import contents, finish

pytestmark = pytest.mark.xdist_group("workspace")


@pytest.mark.skipif(os.name == "nt", reason="kills a process group")
def test_after_a_kill_in_each_stage_the_next_run_gives_the_same_bytes(built, misprinted, tmp_path):
    built.must("release")
    releases = contents(built.root / "releases")
    built.must("add", misprinted, "--name", "next")
    # Left out, the key has the same value, so the heat stage runs and need not solve anew.
    built.edit("params.yaml", "  ambient_c: 20.0\n", "")
    undisturbed = built.copy(tmp_path / "undisturbed")
    undisturbed.must("run")
    for stage in STAGES:
        result = built.call("run", KILL_IN=stage)
        assert result.status == -signal.SIGKILL, result.err
        assert result.stages[-1].startswith(stage)
        published = STAGES.index(stage) > STAGES.index("publish")
        assert len(load_dataset(built.root).documents) == (2 if published else 1)
    assert built.must("run").stages == ["report"]
    assert contents(built.root) == contents(undisturbed.root)
    assert releases and contents(built.root / "releases") == releases


def test_two_runs_at_once_on_torn_lock_files_give_the_same_bytes(built):
    before = contents(built.root)
    lockfile = before["dvc.lock"]
    (built.root / "dvc.lock").write_bytes(lockfile[: lockfile.index(b"cmd:") + 2])
    (built.root / ".dvc" / "tmp" / "rwlock").write_text('{"write": {"cur')
    shutil.rmtree(built.root / "curated")
    results = list(map(finish, [built.start("run"), built.start("run")]))
    assert [result.status for result in results] == [0, 0]
    assert sorted(len(result.stages) for result in results) == [0, len(STAGES)]
    assert contents(built.root) == before


def test_dvcs_claims_hold_only_while_their_own_process_lives(empty):
    claims = empty / ".dvc" / "tmp" / "rwlock"
    claims.write_text(json.dumps({"write": {"curated": {"pid": os.getpid(), "cmd": "dvc repro"}}}))
    with pytest.raises(InputError, match="DVC is at work"), locked(empty):
        pass
    # Made before this process began, the claim was another's with the same number.
    os.utime(claims, (1, 1))
    with locked(empty):
        assert not claims.exists()
