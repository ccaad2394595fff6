"""How much one file may ask of the readers. Past a limit the file is refused, and quickly."""

from __future__ import annotations

from collections.abc import Callable

from msgspec import Struct

Progress = Callable[[int, int], None]
"""Called with the pages done and the pages in all."""


class Limits(Struct, frozen=True):
    """The defaults are well above what a 1,000-page catalogue needs."""

    file_bytes: int = 2_000_000_000
    pages: int = 10_000
    cells_per_table: int = 250_000
    seconds_per_page: float = 120.0
    text_bytes: int = 20_000_000
    """Of a text file, or of a workbook unpacked, less its pictures: these are read whole."""


DEFAULT_LIMITS = Limits()
