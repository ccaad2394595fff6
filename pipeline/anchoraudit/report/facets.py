"""What the page's filters choose between, and the attributes by which they know an item."""

from __future__ import annotations

from collections.abc import Iterable

from markupsafe import Markup

from anchoraudit.model.findings import Finding
from anchoraudit.model.names import products_of, same_product, slug
from anchoraudit.model.results import Audit


class Facets:
    """Documents go by number, and every spelling of a product by the slug of its fullest name."""

    def __init__(self, audit: Audit) -> None:
        self.documents = {one.name: f"d{n}" for n, one in enumerate(audit.documents, 1)}
        tables = (table for document in audit.documents for table in document.tables)
        names = {name for table in tables for name in products_of(table.product)}
        chosen: list[str] = []
        self._tokens: dict[str, set[str]] = {}
        for name in sorted(names, key=lambda name: (name.isupper(), -len(slug(name)), name)):
            alike = [other for other in chosen if same_product(name, other)]
            chosen += [] if alike else [name]
            self._tokens[name] = set(map(slug, alike or [name]))
        self.products = {name: slug(name) for name in sorted(chosen, key=slug) if slug(name)}

    def of(self, document: str, product: str | None = None) -> Markup:
        """For an item that severity and kind do not filter; nor product, if it is None."""
        products = {} if product is None else {"product": self._of_products([product])}
        return _attributes(document=[self.documents[document]], **products)

    def of_table(self, document: str, product: str, findings: Iterable[Finding]) -> Markup:
        return self.of(document, product) + _of_findings(list(findings))

    def of_finding(self, found: Finding) -> Markup:
        documents = [self.documents[mark.document] for mark in found.marks]
        products = self._of_products(mark.product for mark in found.marks)
        return _attributes(document=documents, product=products) + _of_findings([found])

    def _of_products(self, products: Iterable[str]) -> list[str]:
        names = {name for product in products for name in products_of(product)}
        return [token for name in names for token in self._tokens.get(name, [slug(name)])]


def _of_findings(findings: list[Finding]) -> Markup:
    return _attributes(
        severity=[one.severity for one in findings], kind=[one.kind for one in findings]
    )


def _attributes(**facets: Iterable[str]) -> Markup:
    return Markup().join(
        Markup(' data-{}="{}"').format(name, " ".join(sorted(set(tokens))))
        for name, tokens in facets.items()
    )
