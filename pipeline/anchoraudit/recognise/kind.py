"""The declaration of a table kind."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from anchoraudit.model.cells import Stated
from anchoraudit.model.source import Declaration
from anchoraudit.recognise.sheet import Layout
from anchoraudit.recognise.tokens import says


class Declared(NamedTuple):
    """What a user's declaration says in the place of a heading and a caption."""

    declaration: Declaration
    place: str
    stated: Stated
    case: str


@dataclass(frozen=True)
class Kind:
    """What a table says of itself, and how its values are laid out. Patterns are for `says`."""

    name: str
    title: str
    layout: Layout
    labels: str = ""
    """Must occur among the table's own labels."""
    topic: str = ""
    """Must occur in its caption or its labels."""
    cases: tuple[tuple[str, str], ...] = ()
    """Patterns of the labels that tell one product's tables of this kind apart."""
    parents: tuple[str, ...] = ()
    """Kinds that it qualifies. It then takes the product and case of that table."""
    leads: bool = False
    """It comes before the table that it qualifies."""
    shares_caption: bool = False
    """It may stand under the previous table's number."""
    declared: Declared | None = None

    def matches(self, caption: str, labels: str) -> bool:
        return bool(says(self.labels, labels) and says(self.topic, f"{caption} | {labels}"))
