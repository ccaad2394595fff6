"""The structure of extracted cells: types, units, keys and physical ranges, by table kind."""

from __future__ import annotations

from anchoraudit.errors import AnchorauditError
from anchoraudit.model.results import Document

__all__ = ["ValidationError", "validate"]

_SHOWN = 20


class ValidationError(AnchorauditError):
    """Cells that are not what their table's kind must give. `failures` has a line for each."""

    def __init__(self, document: str, failures: list[str]) -> None:
        super().__init__(document, failures)
        self.document = document
        self.failures = failures

    def __str__(self) -> str:
        more = len(self.failures) - _SHOWN
        return "\n".join(
            [
                f"{self.document}: {len(self.failures)} failure(s) against the tables' schemas.",
                *(f"  {line}" for line in self.failures[:_SHOWN]),
                *([f"  and {more} more."] if more > 0 else []),
                "Compare these cells with the page. If a table was misread, declare it in "
                "source.toml or use a better copy.",
            ]
        )


def validate(document: Document) -> None:
    """Raise `ValidationError` unless every cell fits its kind's schema. A misprint fits."""
    from anchoraudit.validate.failures import failures_of

    if failures := failures_of(document):
        raise ValidationError(document.name, failures)
