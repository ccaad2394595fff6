"""What a kill would leave on disk at each step of a write."""

import os
import shutil
from unittest import mock

_EVERY = 20


def snapshots(folder, action):
    """Copies of a folder after each rename and link, and amid the writes and the deletions."""
    states = []

    def watched(name, every):
        real, calls = getattr(os, name), []

        def call(*arguments, **options):
            real(*arguments, **options)
            if len(calls) % every == 0:
                copy = folder.with_name(f"{folder.name}-{len(states)}")
                states.append(shutil.copytree(folder, copy, ignore=shutil.ignore_patterns("lock")))
            calls.append(arguments)

        return mock.patch.object(os, name, call)

    with (
        watched("rename", 1),
        watched("link", 1),
        watched("fsync", _EVERY),
        watched("unlink", _EVERY),
    ):
        action()
    return states
