import json
import shutil

import pytest

from anchoraudit.errors import InputError
from anchoraudit.workspace import code, locked, require_fresh, require_pulled
from anchoraudit.workspace.engine import stale_stages
from anchoraudit.workspace.layout import key_of
from anchoraudit.workspace.locks import stage_locked
from anchoraudit.workspace.stages import STAGES
from workspace.driving import NOTE, Workspace, contents, finish, git

pytestmark = pytest.mark.xdist_group("workspace")
EXTRACT = f"extract {key_of(NOTE)}"


def test_a_first_run_makes_the_dataset_and_reports(first_run):
    made, result = first_run
    assert result.stages == [EXTRACT, *STAGES[1:]]
    assert result.err == ""
    cells = made.rows("curated/cells.csv")
    assert sorted(float(cell["value"]) for cell in cells) == [2.3, 2.7, 3.2, 3.7, 4.0, 4.3]
    assert {cell["document"] for cell in cells} == {NOTE}
    assert made.rows("reports/findings.csv") == []
    metrics = json.loads((made.root / "metrics.json").read_text())
    assert (metrics["coverage"], metrics["values"]["recomputed"]) == (1, 6)


def test_no_file_holds_a_path_of_this_machine(first_run, raw):
    made, _ = first_run
    for name, data in contents(made.root).items():
        for path in (made.root.parent, raw.parent / "pipeline"):
            assert str(path).encode() not in data, name


def test_no_process_of_a_run_uses_the_network(first_run):
    made, _ = first_run
    watched = " ".join(made.logged("process"))
    assert all(f"workspace.stages {stage}" in watched for stage in STAGES)
    assert "anchoraudit.read.pdf.worker" in watched
    assert made.logged("network") == []


def test_the_watch_refuses_and_logs_an_attempt(tmp_path):
    watched = Workspace(tmp_path)
    (tmp_path / "announce.py").write_text("import sys; sys.audit('socket.connect', None, None)")
    assert "allows no network" in watched.call(module="announce").err
    assert len(watched.logged("network")) == 1


def test_an_unchanged_run_runs_nothing_and_still_sums_up(built):
    for clutter in (".DS_Store", "Thumbs.db", "~$tables.xlsx"):
        (built.root / "raw" / NOTE / clutter).touch()
    before = contents(built.root)
    result = built.must("run", cwd="raw")
    assert result.stages == []
    assert "6 recomputed" in result.out and "index.html" in result.out
    assert contents(built.root) == before


def test_a_new_edition_from_adding_it_to_removing_it(built, misprinted):
    built.must("add", misprinted, "--name", "next", "--supersedes", NOTE)
    (built.root / "raw" / "stray.txt").touch()
    (built.root / "raw" / "next" / "dropped.pdf").touch()
    result = built.call("run", "--fail-on", "notice")
    assert "stray.txt is not read" in result.out and "dropped.pdf is not read" in result.out
    assert (result.status, result.err) == (1, "")
    assert result.stages == ["extract next", "validate", "crosscheck", "publish", "diff", "report"]
    (found,) = built.rows("reports/findings.csv")
    assert (found["document"], found["printed"]) == ("next", "4.7")
    (change,) = built.rows("reports/editions/next/changes.csv")
    assert (change["change"], change["old"], change["new"]) == ("changed", "3.7", "4.7")

    dataset = contents(built.root / "curated")
    shutil.rmtree(built.root / "raw" / "next")
    result = built.call("run")
    assert result.status == 1 and "the gate failed" in result.err
    assert "Traceback" not in result.err and "ERROR" not in result.err
    assert contents(built.root / "curated") == dataset
    assert built.rows("reports/findings.csv") == []
    assert not (built.root / "reports" / "editions" / "next").exists()
    assert "extract@next" not in (built.root / "dvc.lock").read_text(encoding="utf-8")
    with pytest.raises(InputError, match="out of date: publish"):
        require_fresh(built.root)


def test_an_unreadable_document_ends_the_run_with_one_message(built):
    folder = built.root / "raw" / "broken"
    folder.mkdir()
    (folder / "scan.pdf").write_text("<!doctype html><html>Sign in</html>")
    (folder / "source.toml").write_text('[[copies]]\nfile = "scan.pdf"\norigin = "publisher"\n')
    dataset = contents(built.root / "curated")
    result = built.call("run")
    (message,) = result.err.splitlines()
    assert result.status == 2 and "scan.pdf" in message
    assert contents(built.root / "curated") == dataset


@pytest.mark.parametrize(
    ("name", "old", "new", "stale"),
    [
        ("params.yaml", "fire_length_mm: 3.0", "fire_length_mm: 4.0", {"crosscheck"}),
        ("params.yaml", "emissivity: 0.7", "emissivity: 0.8", {"heat"}),
        ("curated/cells.csv", "2.3", "2.4", {"publish"}),
    ],
)
def test_a_change_makes_its_own_stage_stale(built, name, old, new, stale):
    require_fresh(built.root)
    built.edit(name, old, new)
    assert set(stale_stages(built.root)) == stale
    with pytest.raises(InputError, match="stale"):
        require_fresh(built.root)


@pytest.mark.parametrize("name", ["triage.toml", "profile.toml"])
def test_files_beside_the_manifest_are_dependencies(built, name):
    (built.root / "raw" / NOTE / name).write_text("format = 1\n")
    assert f"extract@{key_of(NOTE)}" in stale_stages(built.root)


def test_another_version_of_the_package_makes_every_stage_stale(built, monkeypatch):
    from anchoraudit.workspace.definition import update

    monkeypatch.setattr(code, "fingerprint", lambda: "9.0+0")
    with pytest.raises(InputError, match="anchoraudit itself"):
        require_fresh(built.root)
    update(built.root)
    assert len(stale_stages(built.root)) == len(STAGES)


def test_plain_dvc_in_a_subfolder_of_git_takes_up_a_folder_put_in_raw(tmp_path, note):
    repository = tmp_path / "their project"
    repository.mkdir()
    git(repository, "init")
    Workspace(repository).must("init", "audits")
    made = Workspace(repository / "audits")
    made.log = tmp_path / "log"
    made.must("add", note, "--name", "added")
    shutil.copytree(note.parent, made.root / "raw" / "copied in")
    made.dvc("repro")
    assert {cell["document"] for cell in made.rows("curated/cells.csv")} == {"added", "copied in"}
    made.dvc("status", "--quiet")
    assert made.logged("network") == []
    git(repository, "add", "--all")
    kept = {name.split("/")[1] for name in git(repository, "ls-files").splitlines()}
    assert {"dvc.lock", "metrics.json", "raw"} <= kept
    assert kept.isdisjoint({"interim", "curated", "reports", ".curated.work"})


def test_push_and_pull_carry_pdfs_results_and_releases(built, plain_pdf, tmp_path):
    built.must("release")
    built.dvc("remote", "add", "--default", "shelf", tmp_path / "shared shelf")
    built.dvc("push")
    git(built.root, "init")
    git(built.root, "add", "--all")
    git(built.root, "commit", "--message", "Audit the note")
    git(tmp_path, "-c", "core.autocrlf=true", "clone", built.root, "clone")
    clone = Workspace(tmp_path / "clone")
    carried = [f"raw/{NOTE}/{plain_pdf.name}", "curated/cells.csv", "reports/index.html"]
    carried += [f"releases/{path.name}" for path in built.root.glob("releases/*.zip")]
    assert len(carried) == 4 and contents(clone.root).keys().isdisjoint(carried)
    with pytest.raises(InputError, match="dvc pull"):
        require_pulled(clone.root / "releases")
    clone.dvc("pull")
    here, there = contents(built.root), contents(clone.root)
    assert [there[name] for name in carried] == [here[name] for name in carried]
    assert clone.must("run").stages == []
    assert built.logged("network") == clone.logged("network") == []


@pytest.mark.parametrize("holding", [locked, stage_locked])
def test_a_run_waits_for_another_command_or_a_stage_that_outlived_its_run(built, holding):
    with holding(built.root):
        waiting = built.start("run")
        assert "Waiting for another command" in waiting.stderr.readline()
        assert waiting.poll() is None
    assert finish(waiting).status == 0
