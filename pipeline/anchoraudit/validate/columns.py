"""The column dictionary. The schemas, the data package and the data dictionary come from it."""

from __future__ import annotations

from typing import Literal, NamedTuple, get_args

from anchoraudit.model.cells import VERDICTS, Reading
from anchoraudit.model.findings import SEVERITIES, DecisionStatus, FindingKind
from anchoraudit.model.quantities import KEYS

Type = Literal["string", "number", "integer", "boolean"]


class Unit(NamedTuple):
    suffix: str
    """How a column's name ends."""
    least: float
    greatest: float
    """With `least`, the physical range of anything that a design table gives in this unit."""


UNITS: dict[str, Unit] = {
    "": Unit("", 0, 100),
    "mm": Unit("_mm", 1, 10_000),
    "mm²": Unit("_mm2", 1, 10_000),
    "MPa": Unit("_mpa", 0, 2_000),
    "kN": Unit("_kn", 0, 10_000),
    "°C": Unit("_c", -100, 1_500),
    "°": Unit("_deg", 0, 360),
    "min": Unit("_min", 0, 100_000),
    "ml": Unit("_ml", 1, 100_000),
    "1/°C": Unit("_per_c", 0, 1),
    "W/m²K": Unit("_w_per_m2k", 0, 1_000),
}


class Column(NamedTuple):
    name: str
    type: Type
    description: str
    unit: str = ""
    required: bool = False
    choices: tuple[str, ...] = ()
    metadata: bool = False
    """It says where or in which words, so a change to it is no change of value."""


def number(name: str, description: str) -> Column:
    """A numeric column, in the unit that its name ends with."""
    units = [unit for unit, one in UNITS.items() if name.endswith(one.suffix)]
    return Column(name, "number", description, max(units, key=lambda u: len(UNITS[u].suffix)))


def sentence(phrase: str) -> str:
    """A title as a description. A symbol such as k1 or e/em keeps its case."""
    word = phrase.split()[0].replace("-", "")
    return phrase[0].upper() + phrase[1:] if word.isalpha() and word.isascii() else phrase


def _text(name: str, description: str, *choices: str, required: bool = False) -> Column:
    return Column(name, "string", description, required=required, choices=choices)


def _note(name: str, description: str, kind: Type = "string") -> Column:
    return Column(name, kind, description, metadata=True)


_CELLS = (
    _text("cell_id", "The value's identifier, built from its meaning; unique in a document",
          required=True),
    _text("document", "The publication: its folder's name, or a bare file's stem", required=True),
    _text("product", "The products that the table is for, joined by `; `; empty if it names none"),
    _note("table", "The table as the publication numbers it"),
    _note("table_id", "The table's place among its document's, from 0", "integer"),
    _text("kind", "The kind of table, or `footnote`", required=True),
    _text("case", "Which of a product's tables of one kind it is, such as `cracked`"),
    _text("quantity", "What the value is; see Quantities", required=True),
    _text("unit", "The unit of the value and of the expected one; empty for a pure number"),
    _text("row_key", "The row's heading, normalised"),
    _text("column_key", "The column's heading, normalised"),
    _text("keys", "What the value depends on, as `name=value` joined by `; `; see Keys"),
    _text("other_keys", "Any keys that have no column here, written as in `cells.keys`"),
    _note("printed", "The token as read"),
    number("value", "The number that the token stands for; empty if it is unreadable"),
    number("step", "One unit of the last digit to which the table prints this quantity"),
    _text("reading", "How the token was read", *get_args(Reading), required=True),
    _note("reading_note", "The record of a repair, a correction, a realignment or a doubt"),
    _text("verdict", "Whether the value holds; see Verdicts", *VERDICTS, required=True),
    number("expected", "The value that the check expects"),
    _note("check", "The check behind the verdict or the finding"),
    _note("clause", "The source of the formula or the limit"),
    _note("working", "The formula with the numbers put in"),
    _note("reason", "Why the value is unchecked"),
    _note("page", "The page of a PDF, from 1", "integer"),
    _note("bbox", "`x0 top x1 bottom` on that page, in points from its top left"),
    _note("line", "The line of a text file or the row of a sheet, from 1", "integer"),
)  # fmt: skip
_FINDINGS = (
    _text("finding_id", "The cause, the same in every run", required=True),
    _text("severity", "The side on which it errs", *SEVERITIES, required=True),
    _note("message", "The whole note on this cell, with the working and the copy it was read from"),
    _note("summary", "The place and the cause, in a sentence"),
    number("deviation", "How far off the value is, as a fraction of the expected one"),
    _note("decision", "A reviewer's ruling")._replace(choices=get_args(DecisionStatus)),
    _note("decision_reason", "The reason for that ruling"),
    _note("reviewer", "Who ruled, if the ruling says"),
    _text("finding_ids", "The findings on this row's values, joined by spaces"),
    _text("worst_severity", "The worst severity among them", *SEVERITIES),
)
_STATED = (
    number("fsy_mpa", "The steel yield stress that the table states"),
    number("phi", "The capacity reduction factor φ that the table states"),
    number("clear_spacing_mm", "The least clear spacing that the table prints for this bar"),
)

KEY_COLUMNS: dict[str, Column] = {
    name: (number if key.numeric else _text)(name, sentence(key.title))
    for name, key in KEYS.items()
}
COLUMNS: dict[str, Column] = {
    column.name: column for column in (*_CELLS, *_FINDINGS, *_STATED, *KEY_COLUMNS.values())
}
FINDING_KIND = _text("kind", "The kind of finding", *get_args(FindingKind), required=True)


def columns(names: str) -> tuple[Column, ...]:
    """The dictionary's columns for names that are parted by spaces."""
    return tuple(COLUMNS[name] for name in names.split())
