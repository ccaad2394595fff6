"""Grids to typed cells. A table kind is a declaration in `kinds`, not a parser of its own."""

from anchoraudit.recognise.document import recognise

__all__ = ["recognise"]
