"""What the commands share: argument types, the output folder, and the gate."""

from __future__ import annotations

import argparse
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from anchoraudit.errors import InputError

if TYPE_CHECKING:
    from anchoraudit.model.findings import Severity
    from anchoraudit.model.results import Audit

Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"


def add_out(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--out", type=Path, required=True, metavar="DIR", help="the folder for the results"
    )


def add_profile(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--profile",
        action="append",
        default=[],
        type=Path,
        metavar="TOML",
        help="a file that declares tables of a layout that is not built in (repeatable)",
    )


def require_writable(folder: Path) -> None:
    """Fail before the work, and not after it."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise InputError(
            folder,
            f"the results cannot be written there ({error.strerror}). "
            "Give --out a folder that you can write to.",
        ) from error


def add_workspace(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "root", nargs="?", type=Path, default=Path(), metavar="DIR", help="default: this folder"
    )


def add_fail_on(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--fail-on",
        choices=("unconservative", "conservative", "notice"),
        metavar="SEVERITY",
        help="exit with 1 on a finding this severe: unconservative, conservative or notice",
    )


def gate_status(audit: Audit, severity: Severity | None) -> int:
    """The exit status that --fail-on asks for."""
    if severity and (failing := audit.failing(severity)):
        print(f"The gate failed: {len(failing)} finding(s) are {severity} or worse.")
        return 1
    return 0
