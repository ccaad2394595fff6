"""The limits on laying out one page."""

from __future__ import annotations

from pathlib import Path
from time import monotonic

from anchoraudit.errors import InputError
from anchoraudit.read.limits import Limits


def too_slow(what: str, limits: Limits) -> str:
    return (
        f"{what} takes longer to read than the limit of {limits.seconds_per_page:g} seconds a "
        "page. Print the pages that you need to a new PDF."
    )


class Budget:
    """The loops that a crowded page can prolong call `check_time`."""

    def __init__(self, path: Path, number: int, limits: Limits) -> None:
        self.path, self.number, self.limits = path, number, limits
        self._deadline = monotonic() + limits.seconds_per_page

    def check_time(self) -> None:
        if monotonic() > self._deadline:
            raise InputError(self.path, too_slow(f"page {self.number}", self.limits))

    def check_cells(self, count: int) -> None:
        if count > self.limits.cells_per_table:
            raise InputError(
                self.path,
                f"page {self.number} has a table of {count:,} cells; the limit is "
                f"{self.limits.cells_per_table:,}. Leave that page out, or split the table.",
            )
