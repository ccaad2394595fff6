"""The contents of a publication's ``source.toml``, and of a profile."""

from __future__ import annotations

from typing import Annotated, Literal

from msgspec import Meta, Struct

SOURCE_FORMAT = 1
PROFILE_FORMAT = 1

Positive = Annotated[float, Meta(gt=0, le=1e9)]
Origin = Literal["publisher", "unstated", "transcription", "ocr", "retypeset"]
ORIGINS: tuple[Origin, ...] = ("publisher", "unstated", "transcription", "ocr", "retypeset")
"""Best first. A bare PDF has an unstated origin."""
ORIGIN_NAMES: dict[Origin, str] = {
    "publisher": "the publisher's copy",
    "unstated": "a PDF whose origin is not stated",
    "transcription": "a transcription",
    "ocr": "an OCR copy",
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


class Mortar(Record, frozen=True, kw_only=True):
    """A mortar's mean bond strength in MPa at θ °C: a·exp(−bθ) or a·θ^(−b), up to θmax."""

    form: Literal["exponential", "power"]
    a: Positive
    b: Positive
    theta_max_c: Positive


class Declaration(Record, frozen=True, kw_only=True):
    """A table that a user describes: where it is, its axes and units, and its check."""

    check: str
    quantity: str = ""
    """Only where the check is "none"."""
    name: str = ""
    product: str = ""
    caption: str = ""
    header: str = ""
    page: Annotated[int, Meta(ge=1)] | None = None
    line: Annotated[int, Meta(ge=1)] | None = None
    rows: tuple[str, ...] = ()
    """The key in each leading column."""
    columns: Annotated[tuple[str, ...], Meta(max_length=4)] = ()
    """The key in each header row that has one, from the top."""
    sections: str = ""
    """The key in rows of one cell, which holds for the rows below."""
    header_rows: Annotated[int, Meta(ge=0)] | None = None
    others: dict[str, str] = {}
    """Quantities by the label of the row or column that holds them."""
    given: dict[str, Positive] = {}
    units: dict[str, str] = {}
    mortar: Mortar | None = None


class Profile(Record, frozen=True, kw_only=True):
    """What a user knows of one maker's documents."""

    format: int = PROFILE_FORMAT
    tables: tuple[Declaration, ...] = ()
    bond_strengths: tuple[BondStrength, ...] = ()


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
    tables: tuple[Declaration, ...] = ()
