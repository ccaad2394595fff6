"""How products, numbers and cells are named, so that every copy and message agrees."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from functools import cache

from anchoraudit.model.cells import Cell, Keys
from anchoraudit.model.quantities import KEYS, QUANTITIES, RANGE_ENDS

PRODUCT_SEPARATOR = "; "
_FILLERS = {"ramset", "injection", "system"}
_EDITION_WORDS = {"plus", "pro", "max", "ultra", "xtrem", "extreme", "fast", "express"}


def products_of(product: str) -> list[str]:
    """The single products of a table that serves several."""
    return product.split(PRODUCT_SEPARATOR) if product else []


@cache
def slug(text: str) -> str:
    """Lower-case words joined by hyphens; "Reo502™" and "Reo 502" give the same."""
    text = unicodedata.normalize("NFKC", re.sub("[™®]", " ", text)).lower()
    return "-".join(re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z]{3})(?=\d)", " ", text)))


def product_slug(product: str) -> str:
    return "+".join(sorted(map(slug, products_of(product)))) or "general"


def name_words(name: str) -> frozenset[str]:
    """The words that tell one product from another."""
    return frozenset(slug(name).split("-")) - _FILLERS


@cache
def same_product(one: str, other: str) -> bool:
    """Whether two names differ only by a maker's name or a suffix, and not by a model."""
    first, second = name_words(one), name_words(other)
    short, long = sorted((first, second), key=len)
    numbered = any(character.isdigit() for word in short for character in word)
    extra = long - short
    suffix_only = not extra & _EDITION_WORDS and not any(re.match(r"v?\d", word) for word in extra)
    return bool(one and other) and (short == long or (short < long and numbered and suffix_only))


def figure(value: float | str, places: int = 4) -> str:
    """A number without needless digits."""
    if isinstance(value, str):
        return value
    text = f"{value:.{places}f}"
    return (text.rstrip("0").rstrip(".") if "." in text else text) if float(text) else "0"


def like(cell: Cell, value: float) -> str:
    """A value to the precision and in the unit of a cell."""
    places = len(figure(cell.step, 8).partition(".")[2])
    return f"{value:.{places}f} {cell.unit}".strip()


def listed(items: Sequence[str]) -> str:
    """Items as "a, b and c"."""
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def shares_product(one: str, other: str) -> bool:
    """Whether two lists of products have one in common."""
    return any(same_product(a, b) for a in products_of(one) for b in products_of(other))


def phrase(keys: Keys) -> str:
    texts = {name: figure(value) for name, value in keys.items()}
    for lower, upper in RANGE_ENDS.items():
        if lower in texts and upper in texts:
            texts[lower] += f" to {texts.pop(upper)}"
    return ", ".join(KEYS[name].phrase.format(text) for name, text in texts.items())


def heading(product: str, table: str) -> str:
    """A table's name in a message, with its product if it has just one."""
    return f"{product}, {table}" if len(products_of(product)) == 1 else table


def describe(cell: Cell) -> str:
    """A cell's name in a message: "Table 2, developed stress (length 875 mm, size 36)"."""
    name = f"{heading(cell.product, cell.table)}, {QUANTITIES[cell.quantity].title}"
    return f"{name} ({phrase(cell.keys)})" if cell.keys else name
