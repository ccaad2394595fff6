"""The `anchoraudit` command. A command's module imports its heavy parts only when it runs."""

from __future__ import annotations

import argparse
import io
import os
import sys
from collections.abc import Sequence

from anchoraudit import __version__
from anchoraudit.cli import audit, design, diff, release, tables, triage, workspace
from anchoraudit.errors import AnchorauditError

_COMMANDS = (audit, tables, diff, triage, design, workspace, release)
_UNUSABLE = 2
_INTERRUPTED = 130
_PIPE_CLOSED = 141


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="anchoraudit",
        description="Audit manufacturers' design tables for post-installed reinforcing bars.",
        epilog="Exit status: 0 done; 1 a gate failed; 2 unusable input or usage.",
    )
    parser.add_argument("--version", action="version", version=f"anchoraudit {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for module in _COMMANDS:
        module.register(commands)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        # A Windows console may lack φ or √, which must not end the run.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    arguments = build_parser().parse_args(argv)
    try:
        status = int(arguments.run(arguments))
        sys.stdout.flush()
        return status
    except BrokenPipeError:
        # A reader such as `head` has gone. Python flushes again at exit, so give that a sink.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _PIPE_CLOSED
    except AnchorauditError as error:
        print(error, file=sys.stderr)
        return _UNUSABLE
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        return _INTERRUPTED
