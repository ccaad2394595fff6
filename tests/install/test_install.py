"""The package in a clean environment outside the checkout. Its dependencies come from the index."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from anchoraudit import dataset
from workspace.driving import git

pytestmark = [pytest.mark.install, pytest.mark.xdist_group("install")]
ROOT = Path(__file__).parents[2]
DESIGN = ["length", "--bar", 24, "--fc", 40, "--cover", 100, "--spacing", 150, "--json"]


def must(*command, cwd, env=None):
    done = subprocess.run(
        list(map(str, command)),
        cwd=cwd,
        env=env,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def uv(*arguments, cwd):
    return must(sys.executable, "-m", "uv", *arguments, cwd=cwd)


@pytest.fixture
def source(tmp_path):
    """A git repository of what the package is built from."""
    folder = tmp_path / "source"
    for name in ("pipeline", "curated"):
        shutil.copytree(ROOT / name, folder / name)
    for path in filter(Path.is_file, ROOT.iterdir()):
        if path.name != ".git":
            shutil.copy(path, folder)
    git(folder, "init")
    git(folder, "add", "--all")
    git(folder, "commit", "--message", "Snapshot")
    return folder


def wheel(source):
    """Built from the source distribution, which proves that too."""
    uv("build", "--python", sys.executable, "--out-dir", "../dist", cwd=source)
    (built,) = source.parent.glob("dist/*.whl")
    return built


def git_url(source):
    return f"git+{source.as_uri()}"


@pytest.mark.parametrize(("requirement", "on_path"), [(wheel, False), (git_url, True)])
def test_every_command_works_once_installed(source, raw, tmp_path, requirement, on_path):
    home = tmp_path / "Zoë's files"
    home.mkdir()
    scripts = home / "my env" / ("Scripts" if os.name == "nt" else "bin")
    uv("venv", "--python", sys.executable, scripts.parent, cwd=home)
    pins = ["--constraint", "source/constraints.txt"]
    uv("pip", "install", "--python", scripts.parent, *pins, requirement(source), cwd=tmp_path)
    source.rename(tmp_path / "gone")

    ours = Path(sys.executable).parent
    folders = [one for one in os.environ["PATH"].split(os.pathsep) if Path(one) != ours]
    env = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
    env["PATH"] = os.pathsep.join([str(scripts)] * on_path + folders)

    def anchoraudit(*arguments, cwd=home):
        program = shutil.which("anchoraudit", path=env["PATH"] if on_path else scripts)
        assert Path(program).parent == scripts
        return must(program, *arguments, cwd=cwd, env=env)

    pdf = shutil.copy(raw / "aefac-technical-note" / "tables.pdf", home / "Fiche été.pdf")
    assert "6 recomputed" in anchoraudit("audit", pdf, "--out", "résultats")
    assert (home / "résultats" / "index.html").is_file()

    # Eq 4's minimum governs: 0.058 × 500 × 24.
    assert "696" in json.dumps(json.loads(anchoraudit("design", *DESIGN)))
    assert dataset.load_dataset().version in anchoraudit("verify")

    anchoraudit("init", "mon espace")
    anchoraudit("add", pdf, cwd=home / "mon espace")
    assert "6 recomputed" in anchoraudit("run", cwd=home / "mon espace")
    cells = dataset.load_dataset(home / "mon espace").cells
    assert [cell.document for cell in cells] == ["Fiche été"] * 6
