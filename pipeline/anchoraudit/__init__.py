"""Audit manufacturers' design tables for post-installed reinforcing bars.

The public API is the names below, and the packages `design`, `release`, `standards` and `model`.
Each name is imported when it is first used, which keeps the command quick to start.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from anchoraudit.auditing import audit
    from anchoraudit.comparing import compare
    from anchoraudit.dataset import load_dataset, load_table
    from anchoraudit.errors import AnchorauditError, InputError
    from anchoraudit.params import Params, Tolerances
    from anchoraudit.read.limits import Limits
    from anchoraudit.report import write_report

__version__ = "0.1.0"
__all__ = [
    "AnchorauditError",
    "InputError",
    "Limits",
    "Params",
    "Tolerances",
    "audit",
    "compare",
    "load_dataset",
    "load_table",
    "write_report",
]

_HOMES = ("errors", "params", "read.limits", "dataset", "auditing", "comparing", "report")


def __getattr__(name: str) -> object:
    for home in _HOMES if name in __all__ else ():
        if hasattr(module := import_module(f"{__name__}.{home}"), name):
            return getattr(module, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
