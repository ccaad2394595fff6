"""Running the commands as a user does, in processes of their own."""

import csv
import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

NOTE = "Note générale $1 & 50%"
BIN = Path(sys.executable).parent
HOOKS = Path(__file__).with_name("hooks")
_QUIETENING = ("CI", "DVC_NO_ANALYTICS", "DVC_TEST", "GX_ANALYTICS_ENABLED")


class Result(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def stages(self):
        """The stages that ran."""
        return [line.removeprefix("Running ") for line in self.out.splitlines() if _is_stage(line)]


def _is_stage(line):
    return line.startswith("Running ") and not line.startswith("Running stage")


class Workspace:
    """The environment's bin folder is not on PATH, and every process is watched."""

    def __init__(self, root):
        self.root = root
        self.log = root.with_name(f"{root.name}.log")

    def start(self, *arguments, module="anchoraudit", cwd=".", **variables):
        environment = {name: value for name, value in os.environ.items() if name not in _QUIETENING}
        folders = [one for one in environment["PATH"].split(os.pathsep) if Path(one) != BIN]
        if module == "dvc":
            folders.insert(0, str(BIN))
        else:
            environment["SHELL"] = "no-such-shell"
        environment |= {
            "PATH": os.pathsep.join(folders),
            "PYTHONPATH": str(HOOKS),
            "PYTHONIOENCODING": "utf-8",
            "WATCH_LOG": str(self.log),
            **variables,
        }
        return subprocess.Popen(
            [sys.executable, "-m", module, *map(str, arguments)],
            cwd=self.root / cwd,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            start_new_session=True,
        )

    def call(self, *arguments, **options):
        return finish(self.start(*arguments, **options))

    def must(self, *arguments, **options):
        result = self.call(*arguments, **options)
        assert result.status == 0, result.out + result.err
        return result

    def dvc(self, *arguments):
        return self.must(*arguments, module="dvc")

    def logged(self, kind):
        lines = self.log.read_text(encoding="utf-8").splitlines()
        return [line for line in lines if line.startswith(kind)]

    def rows(self, name):
        with (self.root / name).open(encoding="utf-8", newline="") as file:
            return list(csv.DictReader(file))

    def edit(self, name, old, new):
        path = self.root / name
        assert old.encode() in path.read_bytes()
        path.write_bytes(path.read_bytes().replace(old.encode(), new.encode()))

    def copy(self, root):
        return Workspace(shutil.copytree(self.root, root))


def finish(process):
    out, err = process.communicate(timeout=600)
    return Result(process.returncode, out, err)


def contents(root):
    """Every file's bytes, less the working folders of DVC, git and the dataset."""
    files = {path.relative_to(root): path for path in root.rglob("*") if path.is_file()}
    return {
        name.as_posix(): path.read_bytes()
        for name, path in files.items()
        if name.parts[0] not in (".dvc", ".git", ".curated.work")
    }


def git(folder, *arguments):
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    command = ["git", *identity, "-c", "core.quotepath=off", *map(str, arguments)]
    done = subprocess.run(command, cwd=folder, check=True, capture_output=True, encoding="utf-8")
    return done.stdout


def print_table(text, pdf):
    """A caption and a tab-separated table, as a ruled PDF."""
    from reportlab.lib.styles import getSampleStyleSheet
    from reportlab.platypus import Paragraph, SimpleDocTemplate, Spacer, Table

    lines = text.read_text(encoding="utf-8").replace("$f_{bd}$", "fbd").splitlines()
    rows = [line.split("\t") for line in lines if "\t" in line]
    caption = Paragraph(lines[0], getSampleStyleSheet()["Normal"])
    table = Table(rows, style=[("GRID", (0, 0), (-1, -1), 0.5, "black")])
    SimpleDocTemplate(str(pdf), invariant=True).build([caption, Spacer(0, 8), table])
    return pdf
