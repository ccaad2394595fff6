"""Every call of DVC. It runs in this process, so it sends no analytics and seeks no update."""

from __future__ import annotations

import logging
import os
import re
import shutil
import signal
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import chdir, contextmanager
from pathlib import Path
from typing import Any

from anchoraudit.errors import AnchorauditError, InputError
from anchoraudit.files import write_text
from anchoraudit.workspace.ignoring import append_lines, git_pattern
from anchoraudit.workspace.layout import LOCKFILE, PIPELINE
from anchoraudit.workspace.yamlfile import load_yaml, yaml_text

_INTERRUPTED = (-signal.SIGINT, 128 + signal.SIGINT)


class StageError(AnchorauditError):
    """A stage ended with an exit status other than 0."""

    def __init__(self, stage: str, status: int) -> None:
        super().__init__(
            f"The stage {stage} stopped with exit status {status}. Finished stages are kept, "
            "and `anchoraudit run` goes on from there."
        )
        self.status = status


def reproduce(root: Path, stages: Sequence[str] = (), *, force: bool = False) -> None:
    """Run every stage that is out of date; or, of the named `stages`, those that are."""
    with _repository(root) as repo, _stage_environment():
        repo.reproduce(stages, single_item=bool(stages), force=force, run_cache=False)
    _sort_lockfile(root)


def stale_stages(root: Path) -> list[str]:
    with _repository(root) as repo, repo.lock:
        return [stage.name for stage in repo.stage.collect(PIPELINE) if stage.status()]


def track(root: Path, file: Path) -> None:
    """Give a file to DVC, so that `dvc push` carries it and git does not. Hold `locked` first."""
    if not file.with_name(f"{file.name}.dvc").exists():
        relative = file.relative_to(root)
        append_lines(file.with_name(".gitignore"), [git_pattern(file.name)])
        with _repository(root) as repo:
            repo.add(str(relative))


def require_pulled(folder: Path) -> None:
    """Refuse a folder that lacks a file which was given to DVC."""
    for pointer in sorted(folder.glob("?*.dvc")):
        if not (file := pointer.with_suffix("")).exists():
            raise InputError(
                file,
                "DVC keeps this file, and it is not here. Fetch it with `dvc pull` or, if it is "
                f"gone for good, delete {pointer.name}.",
            )


def git_can_track(root: Path) -> bool:
    """Whether the folder is in a git repository that does not ignore it."""
    from dvc.scm import SCM, SCMError

    try:
        git = SCM(str(root))
    except SCMError:
        return False
    try:
        return not git.is_ignored(str(root / PIPELINE))
    finally:
        git.close()


@contextmanager
def _repository(root: Path) -> Iterator[Any]:
    """DVC without its log, its prompts or git, and with its errors as ours."""
    from dvc.exceptions import DvcException
    from dvc.repo import Repo

    root = root.resolve()
    log = logging.getLogger("dvc")
    level = log.level
    log.setLevel(logging.CRITICAL)
    config = {"core": {"no_scm": True, "interactive": False, "autostage": False}}
    try:
        _discard_torn_lockfile(root)
        with chdir(root), Repo(str(root), config=config) as repo:
            yield repo
    except (DvcException, OSError) as error:
        raise _explained(root, error) from error
    finally:
        log.setLevel(level)


def _explained(root: Path, error: Exception) -> BaseException:
    cause = error.__cause__ or error
    if ended := re.search(r"exited with (-?\d+)$", str(cause)):
        status = int(ended[1])
        stage = str(error).removeprefix("failed to reproduce ")
        return KeyboardInterrupt() if status in _INTERRUPTED else StageError(stage, status)
    said = ": ".join(dict.fromkeys(map(str, (error, cause))))
    plain = " ".join(re.sub(r"\x1b\[[\d;]*m", "", said).split()).rstrip(".")
    return InputError(root, f"DVC cannot go on: {plain}. Correct that and run again.")


@contextmanager
def _stage_environment() -> Iterator[None]:
    """Makes a stage's `python` this interpreter, and its shell the system's default."""
    before = dict(os.environ)
    folder = str(Path(sys.executable).parent)
    with tempfile.TemporaryDirectory() as spare:
        found = shutil.which("python", path=folder)
        if os.name != "nt" and not (found and Path(found).samefile(sys.executable)):
            folder = spare
            Path(spare, "python").symlink_to(sys.executable)
        os.environ["PATH"] = os.pathsep.join([folder, before.get("PATH", os.defpath)])
        # With pyenv's variables set, DVC takes the first folders off PATH.
        for name in ("SHELL", "PYENV_ROOT"):
            os.environ.pop(name, None)
        try:
            yield
        finally:
            os.environ.clear()
            os.environ.update(before)


def _discard_torn_lockfile(root: Path) -> None:
    """DVC rewrites dvc.lock in place, so a kill can tear it. Without one, every stage runs."""
    from dvc.schema import COMPILED_LOCKFILE_SCHEMA
    from dvc.utils.strictyaml import YAMLValidationError, validate

    try:
        validate(load_yaml(root / LOCKFILE), COMPILED_LOCKFILE_SCHEMA)
    except (InputError, YAMLValidationError):
        (root / LOCKFILE).unlink(missing_ok=True)


def _sort_lockfile(root: Path) -> None:
    """DVC lists stages as they first ran and forgets none, so its file would show the history."""
    path, defined = root / LOCKFILE, load_yaml(root / PIPELINE)["stages"]
    recorded = list(load_yaml(path)["stages"])
    gone = {name for name in recorded if name.startswith("extract@")}
    gone -= {f"extract@{key}" for key in defined["extract"]["foreach"]}
    kept = sorted(set(recorded) - gone)
    order = [name for stage in defined for name in kept if name.partition("@")[0] == stage]
    if order != recorded or b"\r\n" in path.read_bytes():
        data = load_yaml(path, keep_comments=True)
        data["stages"] = {name: data["stages"][name] for name in order}
        write_text(path, yaml_text(data))
