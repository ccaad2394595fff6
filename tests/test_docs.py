"""The manual's commands and Python examples run, and its links lead somewhere."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
PROGRAMS = {"anchoraudit": [sys.executable, "-m", "anchoraudit"], "python": [sys.executable]}


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def commands(page):
    lines = (line for block in blocks(page, "console") for line in block.splitlines())
    typed = [shlex.split(line[2:]) for line in lines if line.startswith("$ ")]
    scripts = [code for code in blocks(page, "python") if "releases/" not in code]
    return [*typed, *(["python", "-c", code] for code in scripts)]


@pytest.mark.parametrize("page", list(filter(commands, PAGES)), ids=lambda page: page.name)
def test_the_commands_run(page, tmp_path):
    for name in ("raw", "curated", "docs"):
        shutil.copytree(ROOT / name, tmp_path / name)
    folder = tmp_path
    for program, *arguments in commands(page):
        if program == "cd":
            folder = folder / arguments[0]
            continue
        done = subprocess.run(
            [*PROGRAMS[program], *arguments],
            cwd=folder,
            env=os.environ | {"PYTHONUTF8": "1"},
            capture_output=True,
            encoding="utf-8",
        )
        assert done.returncode == 0, (arguments, done.stderr)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_lead_somewhere(page):
    for target, section in re.findall(r"\]\((?!\w+:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        if section:
            titles = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.M)
            assert section in [re.sub(r"[^\w -]", "", t).lower().replace(" ", "-") for t in titles]


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []
