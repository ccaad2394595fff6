"""Undo the damage of OCR, from a table's own redundancy and formulas, and always on the record."""

from anchoraudit.repair.content import repair

__all__ = ["repair"]
