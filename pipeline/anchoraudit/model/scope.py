"""Which of a table's products a size or a restricted row is for."""

from __future__ import annotations

import re
from collections.abc import Iterable

from anchoraudit.model.cells import Cell, Condition
from anchoraudit.model.names import same_product, shares_product, slug


def names_product(conditions: Iterable[Condition], code: str, product: str) -> bool:
    """Whether the part number or short name in a row's label is this product's."""
    owners = [c.product for c in conditions if c.topic == "part_number" and c.subject == code]
    if owners:
        return any(shares_product(owner, product) for owner in owners)
    numbers = set(re.findall(r"\d+", slug(product)))
    return same_product(code, product) or any(n in numbers for n in re.findall(r"\d{2,}", code))


def offers(conditions: Iterable[Condition], cell: Cell, product: str) -> bool:
    """Whether no footnote of a cell's table keeps its size for other products."""
    for one in conditions:
        about = (one.topic, one.product, one.table) == ("sizes_only_for", cell.product, cell.table)
        if about and any(cell.holds_for(float(size)) for size in one.subject.split("/")):
            return shares_product(one.statement.partition(" (")[0], product)
    return True


def thickness_rules(conditions: Iterable[Condition], product: str, bar_mm: float) -> list[str]:
    """A product's rules for a size's substrate. There are two where two places disagree."""
    printed = [
        (float(one.subject.split()[1]) if one.subject.startswith("from ") else 0.0, one.statement)
        for one in conditions
        if (one.topic, one.product) == ("substrate_thickness", product)
    ]
    rules = []
    for least, rule in printed:
        # A rule holds until every printing of another rule has taken over.
        later = [start for start, other in printed if other != rule and start > least]
        if least <= bar_mm < max(later, default=bar_mm + 1):
            rules.append(rule)
    return list(dict.fromkeys(rules))
