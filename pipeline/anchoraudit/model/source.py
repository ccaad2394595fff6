"""The contents of a publication's ``source.toml``."""

from __future__ import annotations

from typing import Annotated, Literal

from msgspec import Meta, Struct

SOURCE_FORMAT = 1

Positive = Annotated[float, Meta(gt=0, le=1e9)]
Origin = Literal["publisher", "unstated", "transcription", "ocr", "retypeset"]
ORIGINS: tuple[Origin, ...] = ("publisher", "unstated", "transcription", "ocr", "retypeset")
"""Best first. A bare PDF has an unstated origin."""
ORIGIN_NAMES: dict[Origin, str] = {
    "publisher": "the publisher's copy",
    "unstated": "a PDF whose origin is not stated",
    "transcription": "a transcription",
    "ocr": "a copy read by OCR",
    "retypeset": "a re-typeset copy",
}


class Record(Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True, kw_only=True):
    """A table of a file that people edit, where a misspelt key is an error."""


class Copy(Record, frozen=True, kw_only=True):
    file: str
    origin: Origin
    sha256: str = ""
    note: str = ""


class BondStrength(Record, frozen=True, kw_only=True):
    """A product's design bond strength from its European Technical Assessment."""

    product: str
    fc_mpa: Positive
    fbd_mpa: Positive
    place: str = ""
    min_bar_mm: Positive | None = None
    max_bar_mm: Positive | None = None


class Succession(Record, frozen=True, kw_only=True):
    """A product that takes the place of one in the superseded edition."""

    old: str
    """Empty for a product that replaces none, however like one it is."""
    new: str


class Example(Record, frozen=True, kw_only=True, tag_field="method"):
    """A worked example: its inputs, and its results as printed."""

    name: str
    place: str = ""
    bar_mm: Positive


class AefacExample(Example, frozen=True, kw_only=True, tag="aefac"):
    fc_mpa: Positive
    k3: Positive
    fbd_mpa: Positive
    fsy_mpa: Positive = 500.0
    stress_mpa: Positive | None = None
    formula_length_mm: Positive | None = None
    minimum_length_mm: Positive | None = None
    length_mm: Positive | None = None
    reduced_length_mm: Positive | None = None
    capacity_kn: Positive | None = None


class CatalogueExample(Example, frozen=True, kw_only=True, tag="catalogue"):
    """A row of bars designed from a development-length table, fully or partly developed."""

    table: str
    fc_mpa: Positive
    load_kn_per_m: Positive
    centres_mm: Positive
    factor: Positive
    length_mm: Positive
    required_area_mm2_per_m: Positive
    provided_area_mm2_per_m: Positive
    phi: Positive = 0.8
    nominal_length_mm: Positive | None = None
    nominal_stress_mpa: Positive | None = None
    stress_mpa: Positive | None = None


class Specification(Example, frozen=True, kw_only=True, tag="specification"):
    """The sample wording with which a product's pages end: a bar and a hole depth."""

    product: str
    depth_mm: Positive


AnyExample = AefacExample | CatalogueExample | Specification


class Source(Record, frozen=True, kw_only=True):
    format: int = SOURCE_FORMAT
    title: str = ""
    publisher: str = ""
    edition: str = ""
    supersedes: str = ""
    successions: tuple[Succession, ...] = ()
    copies: tuple[Copy, ...] = ()
    bond_strengths: tuple[BondStrength, ...] = ()
    examples: tuple[AnyExample, ...] = ()
