"""`anchoraudit release`, `verify` and `accept-fall`."""

from __future__ import annotations

import argparse
from pathlib import Path

from anchoraudit.cli.common import Commands, add_workspace


def register(commands: Commands) -> None:
    def add(name: str, about: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=about, description=f"{about.capitalize()}.")

    release = add("release", "archive a workspace's dataset as its next version")
    add_workspace(release)
    release.add_argument(
        "--author",
        action="append",
        default=[],
        metavar="NAME",
        help="whom the citation names; repeat it for several (default: as in the last release)",
    )
    release.set_defaults(run=run)

    verify = add("verify", "check a release or a curated folder against its checksums")
    verify.add_argument(
        "dataset", nargs="?", type=Path, metavar="PATH", help="default: the shipped dataset"
    )
    verify.set_defaults(run=run_verify)

    accept = add("accept-fall", "accept the fall in coverage that the gate last refused")
    add_workspace(accept)
    accept.set_defaults(run=run_accept)


def run(arguments: argparse.Namespace) -> int:
    from anchoraudit.files import sha256
    from anchoraudit.release import release

    made = release(arguments.root, arguments.author)
    print(f"Released version {made.version}: {made.path}\nSHA-256: {sha256(made.path)}")
    return 0


def run_verify(arguments: argparse.Namespace) -> int:
    from anchoraudit.release import verify

    sound = verify(arguments.dataset)
    print(f"{sound.path}: version {sound.version}; all {sound.files} files match their checksums.")
    return 0


def run_accept(arguments: argparse.Namespace) -> int:
    from anchoraudit.publish import accept_fall
    from anchoraudit.workspace import CURATED, find_root

    falls = accept_fall(find_root(arguments.root) / CURATED)
    print("Accepted for the next run:", *falls, sep="\n  ")
    return 0
