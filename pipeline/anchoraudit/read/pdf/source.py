"""The pages of a file, loaded by a second process while this one lays them out."""

from __future__ import annotations

import os
import subprocess
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import BinaryIO, cast

from anchoraudit.errors import InputError
from anchoraudit.read.limits import Limits
from anchoraudit.read.pdf import worker
from anchoraudit.read.pdf.budget import too_slow
from anchoraudit.read.pdf.page import Page

_SECONDS_TO_START = 30.0
Next = Callable[[float], worker.Message | None]
"""The next message, within so many seconds."""


class Source:
    def __init__(self, path: Path, limits: Limits, take: Next) -> None:
        self.path, self.limits, self._take = path, limits, take
        self.count = 0
        """The number of pages, once the first has come."""

    def pages(self) -> Iterator[Page]:
        count = self._next("its index", self.limits.seconds_per_page + _SECONDS_TO_START)
        assert isinstance(count, int)
        if count > self.limits.pages:
            problem = f"has {count:,} pages; the limit is {self.limits.pages:,}. Split the file."
            raise InputError(self.path, problem)
        self.count = count
        for number in range(1, count + 1):
            page = self._next(f"page {number}", self.limits.seconds_per_page)
            assert isinstance(page, Page)
            yield page

    def _next(self, what: str, seconds: float) -> int | Page:
        try:
            message = self._take(seconds)
        except TimeoutError:
            message = too_slow(what, self.limits)
        if message is None:
            message = (
                f"{what} is damaged, or needs more memory than the limit allows. "
                "Print the pages that you need to a new PDF."
            )
        if isinstance(message, str):
            raise InputError(self.path, message)
        return message


@contextmanager
def open_source(path: Path, limits: Limits) -> Iterator[Source]:
    """Where no interpreter can be started, as in a frozen program, this process loads the pages."""
    process = _start(path)
    if process is None:
        messages = worker.messages(path)
        yield Source(path, limits, lambda _: next(messages, None))
        return
    receive = partial(worker.receive, cast(BinaryIO, process.stdout))
    with process, ThreadPoolExecutor(1) as thread:
        try:
            yield Source(path, limits, lambda seconds: thread.submit(receive).result(seconds))
        finally:
            process.kill()


def _start(path: Path) -> subprocess.Popen[bytes] | None:
    """A plain child process: unlike `multiprocessing`, it does not import the caller's script."""
    if not sys.executable or getattr(sys, "frozen", False):
        return None
    search = os.pathsep.join(str(entry) for entry in sys.path if entry)
    try:
        return subprocess.Popen(
            [sys.executable, "-P", "-m", worker.__name__, str(path)],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "PYTHONPATH": search, "OPENBLAS_NUM_THREADS": "1"},
            pipesize=1 << 20 if sys.platform == "linux" else -1,
        )
    except OSError:
        return None
