"""Which product of the new edition continues which of the old."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from anchoraudit.editions.blocks import Fact, facts_of, likeness
from anchoraudit.editions.records import Edition, ProductMatch
from anchoraudit.errors import AnchorauditError
from anchoraudit.model.names import listed, products_of, same_product, slug
from anchoraudit.model.source import Succession

_ALIKE = 0.5
_CLEAR_LEAD = 0.05


class _Profile(NamedTuple):
    words: frozenset[Fact]
    values: frozenset[Fact]
    own_values: frozenset[Fact]
    """Those of the tables that it shares with no other product."""
    tables: frozenset[Fact]
    seats: frozenset[Fact]
    """Its place among the products of each table that it shares."""


def match_products(
    old: Edition, new: Edition, declared: Sequence[Succession] = ()
) -> list[ProductMatch]:
    """By declaration, then by name, and then by plain likeness among those that are left."""
    olds, news = old.products, new.products
    matches = _declared(old, new, declared)

    def left() -> tuple[list[str], list[str]]:
        return (
            [one for one in olds if all(match.old != one for match in matches)],
            [one for one in news if all(match.new != one for match in matches)],
        )

    # A product that is still printed continues itself, whatever else is declared to succeed it.
    matches += [ProductMatch(a, b, "") for b in left()[1] for a in olds if slug(a) == slug(b)]
    matches += [ProductMatch(a, b, "the names agree") for a, b in _plain(*left(), same_product)]
    before = {name: _profile(old, name) for name in left()[0]}
    after = {name: _profile(new, name) for name in left()[1]}
    while found := _plain(*left(), lambda a, b: _evidence(before[a], after[b])[0]):
        matches += [ProductMatch(a, b, _evidence(before[a], after[b])[1]) for a, b in found]
    return sorted((match for match in matches if match.old), key=lambda m: news.index(m.new))


def successions_by_pair(
    pairs: Sequence[tuple[Edition, Edition]], given: Sequence[Succession]
) -> list[list[Succession]]:
    """Each succession for the editions that name its products; for all, and so refused, if none."""
    unplaced = [one for one in given if not any(_fits(*pair, one) for pair in pairs)]
    return [[one for one in given if one in unplaced or _fits(*pair, one)] for pair in pairs]


def _fits(old: Edition, new: Edition, one: Succession) -> bool:
    return bool(_named(new, one.new) and (not one.old or _named(old, one.old)))


def _declared(old: Edition, new: Edition, given: Sequence[Succession]) -> list[ProductMatch]:
    """Those given, and those of the new source unless it is compared with some other edition."""
    recorded = [
        one
        for one in new.source.successions
        if (old.name and old.name == new.source.supersedes)
        or (_fits(old, new, one) and not _named(old, one.new))
    ]
    matches = [_resolved(old, new, one, "the succession given") for one in given]
    overridden = {match.new for match in matches}
    where = f"{new.name}: `successions` in source.toml"
    more = [_resolved(old, new, one, where) for one in recorded]
    return list(dict.fromkeys([*matches, *(one for one in more if one.new not in overridden)]))


def _named(edition: Edition, name: str) -> list[str]:
    exact = [one for one in edition.products if slug(one) == slug(name)]
    return exact or [one for one in edition.products if same_product(one, name)]


def _resolved(old: Edition, new: Edition, succession: Succession, where: str) -> ProductMatch:
    def only(edition: Edition, name: str) -> str:
        if len(found := _named(edition, name)) != 1:
            raise AnchorauditError(
                f'{where} names "{name}", which is not one product of {edition.name}. '
                f"Use one of its products: {listed(edition.products) or 'it names none'}."
            )
        return found[0]

    before = only(old, succession.old) if succession.old else ""
    return ProductMatch(before, only(new, succession.new), "declared")


def _plain(
    olds: Sequence[str], news: Sequence[str], score: Callable[[str, str], float]
) -> list[tuple[str, str]]:
    """The pairs that score, and clearly above any rival for either product."""
    scores = {(a, b): float(score(a, b)) for a in olds for b in news}
    return [
        (a, b)
        for (a, b), own in scores.items()
        if own
        and all(
            own >= rival + _CLEAR_LEAD for (c, d), rival in scores.items() if (a == c) != (b == d)
        )
    ]


def _profile(edition: Edition, product: str) -> _Profile:
    cells = [cell for cell in edition.cells if product in products_of(cell.product)]
    shared = {(c.kind, c.case, c.product) for c in cells if c.product != product}
    return _Profile(
        frozenset((word,) for word in slug(product).split("-")),
        facts_of(cells),
        facts_of(cell for cell in cells if cell.product == product),
        frozenset((cell.kind, cell.case) for cell in cells),
        frozenset((kind, case, products_of(names).index(product)) for kind, case, names in shared),
    )


def _evidence(old: _Profile, new: _Profile) -> tuple[float, str]:
    """A score, which is nought unless the likeness is plain, and what it rests on."""
    name, values, own, tables, seats = (likeness(a, b) for a, b in zip(old, new, strict=True))
    signs = {"a like name": name, "the same place in shared tables": seats, "like values": values}
    seen = [sign for sign, strength in signs.items() if strength >= _ALIKE]
    if not seen or (max(values, tables) < _ALIKE and len(seen) < 2):
        return 0.0, ""
    return name + values + own + seats / 2, f"inferred from {listed(seen)}"
