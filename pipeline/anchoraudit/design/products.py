"""Which product, in which publication, a user's name for it means."""

from __future__ import annotations

import re
from collections.abc import Collection
from itertools import combinations
from typing import NamedTuple

from anchoraudit.dataset import Dataset
from anchoraudit.errors import AnchorauditError
from anchoraudit.model.names import products_of, same_product, shares_product, slug
from anchoraudit.model.results import Document

_LEAST_PREFIX = 3


class Product(NamedTuple):
    name: str
    """Empty where the document names none."""
    document: Document
    successor: str
    """The document that supersedes this one, and no longer has the product."""
    label: str
    """The name, with the document's if that is needed to tell it from another."""


def offered(dataset: Dataset, quantities: Collection[str]) -> list[Product]:
    """The products that have any of these quantities, each in its latest edition."""
    successors = {one.source.supersedes: one.name for one in dataset.documents}
    names = {one.name: _names(one, quantities) for one in dataset.documents}
    current = [
        (name, document)
        for document in dataset.documents
        for name in names[document.name]
        if not any(
            name == other or same_product(name, other)
            for later in _later(successors, document.name)
            for other in names[later]
        )
    ]
    slugs = [slug(name) for name, _ in current]
    return [
        Product(name, document, successors.get(document.name, ""), label)
        for name, document in current
        for label in [
            name if name and slugs.count(slug(name)) == 1 else f"{name} {document.name}".strip()
        ]
    ]


def _names(document: Document, quantities: Collection[str]) -> list[str]:
    groups = dict.fromkeys(cell.product for cell in document.cells if cell.quantity in quantities)
    names = (name for group in groups for name in products_of(group) or [""])
    return list({slug(name): name for name in names}.values())


def _later(successors: dict[str, str], name: str) -> list[str]:
    chain = [name]
    while (following := successors.get(chain[-1])) and following not in chain:
        chain.append(following)
    return chain[1:]


def choose(dataset: Dataset, query: str | None, quantities: Collection[str], what: str) -> Product:
    """The one product that a name means. No name will do where all share the same tables."""
    products = offered(dataset, quantities)
    if not products:
        raise AnchorauditError(f"The dataset has no {what} tables. Name one that has.")
    if query is None:
        groups = {
            (one.document.name, cell.product)
            for one in products
            for cell in one.document.cells
            if cell.quantity in quantities
        }
        if len(groups) == 1:
            return products[0]
        raise AnchorauditError(f"Name a product. These have {what} tables:{_list(products)}")
    matches = (
        [one for one in products if slug(one.label) == slug(query)]
        or [one for one in products if _has_words(one.label, query) or _has_part(one, query)]
        or [one for one in products if same_product(one.name, query)]
    )
    if len(matches) == 1:
        return matches[0]
    if matches:
        raise AnchorauditError(f'"{query}" may be any of these; say which:{_list(matches)}')
    raise AnchorauditError(
        f'No product with {what} tables is called "{query}". Choose from:{_list(products)}'
    )


def _words(text: str) -> list[str]:
    return re.findall(r"\d+|[^\W\d_]+", slug(text))


def _has_words(label: str, query: str) -> bool:
    """Whether every word is in the name, whole, cut short or run together. Numbers are whole."""
    words, wanted = _words(label), _words(query)
    runs = {"".join(words[i:j]) for i, j in combinations(range(len(words) + 1), 2)}

    def found(part: str) -> bool:
        may_be_cut = part.isalpha() and len(part) >= _LEAST_PREFIX
        return part in runs or (may_be_cut and any(word.startswith(part) for word in words))

    return bool(wanted) and all(map(found, wanted))


def _has_part(product: Product, query: str) -> bool:
    return any(
        one.topic == "part_number"
        and slug(one.subject) == slug(query)
        and shares_product(one.product, product.name)
        for one in product.document.conditions
    )


def _list(products: list[Product]) -> str:
    return "".join(
        f"\n  {one.label}{' (superseded edition)' if one.successor else ''}" for one in products
    )
