"""One command at a time in a workspace. The system frees these locks when a process dies."""

from __future__ import annotations

import json
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path

from anchoraudit.errors import InputError

_FOLDER = ".dvc/tmp"
_CLOCK_SLACK_S = 2.0


@contextmanager
def locked(root: Path) -> Iterator[None]:
    """Hold the workspace, after waiting for any other command that does."""
    with _hold(root, "anchoraudit.lock"):
        # The stage of a run that was killed may have outlived it.
        with stage_locked(root):
            _clear_dvc_claims(root)
        yield


def stage_locked(root: Path) -> AbstractContextManager[None]:
    return _hold(root, "anchoraudit-stage.lock")


@contextmanager
def _hold(root: Path, name: str) -> Iterator[None]:
    from filelock import FileLock, Timeout

    lock = FileLock(root / _FOLDER / name)
    try:
        (root / _FOLDER).mkdir(parents=True, exist_ok=True)
        try:
            lock.acquire(blocking=False)
        except Timeout:
            print(f"Waiting for another command in {root} to finish.", file=sys.stderr, flush=True)
            lock.acquire()
    except OSError as error:
        raise InputError(
            root, f"it cannot be written ({error.strerror}). Check the folder's permissions."
        ) from error
    try:
        yield
    finally:
        lock.release()


def _clear_dvc_claims(root: Path) -> None:
    """DVC honours a dead run's claims if its process number is in use again, or they are torn."""
    path = root / _FOLDER / "rwlock"
    try:
        claims, written = json.loads(path.read_bytes()), path.stat().st_mtime
        readers = [one for several in claims.get("read", {}).values() for one in several]
        owners = {int(one["pid"]) for one in (*readers, *claims.get("write", {}).values())}
    except (OSError, ValueError, TypeError, KeyError, AttributeError):
        owners, written = set(), 0.0
    if running := [pid for pid in owners if _running_since(pid, written)]:
        raise InputError(
            root, f"DVC is at work here (process {running[0]}). Run again when it has finished."
        )
    path.unlink(missing_ok=True)


def _running_since(pid: int, moment: float) -> bool:
    import psutil

    try:
        process = psutil.Process(pid)
        alive = process.status() != psutil.STATUS_ZOMBIE
        return bool(alive and process.create_time() <= moment + _CLOCK_SLACK_S)
    except psutil.Error:
        return False
