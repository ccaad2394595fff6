"""The data dictionary, made from the schemas. Run as a module, it writes the file it is given."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

from anchoraudit.files import write_text
from anchoraudit.model.quantities import QUANTITIES
from anchoraudit.publish.tables import SCHEMAS, Schema
from anchoraudit.publish.tidy import TIDY
from anchoraudit.validate.columns import KEY_COLUMNS, Column, sentence

_INTRODUCTION = """\
# Data dictionary

<!-- Made by `python -m anchoraudit.publish.dictionary docs/data-dictionary.md`. Do not edit. -->

Each table is a UTF-8 CSV file and a Parquet file with the same rows. An empty field in one is a
null in the other. In the CSV, text that a spreadsheet would run as a formula has a `'` before it.

`cells` holds every value. Each stands once more in exactly one of the tables from
`development_lengths` to `other_values`, and `document` with `cell_id` joins the two. Where a value
has no key of its own for the concrete, the cover or the spacing, those tables give what its table
prints. A printed value is never replaced by the expected one."""

_VERDICTS = """\
## Verdicts

| Verdict | Meaning |
|---|---|
| `recomputed` | It follows from printed inputs and a standard's or the publication's formula |
| `consistent` | It agrees with a fitted constant or with other cells, or it rests on a repair |
| `discrepant` | It disagrees with its check, and has a finding |
| `unchecked` | No check applies; `cells.reason` says why |

A value can follow its formula and still break a standard's limit. That is a finding and leaves the
verdict as it is, so filter on `worst_severity` as well as on `verdict`."""


def data_dictionary() -> str:
    contents = [(f"[`{one.name}`](#{one.name})", one.description) for one in SCHEMAS]
    keys = [(f"`{key.name}`", key.unit, key.description) for key in KEY_COLUMNS.values()]
    parts = [
        _INTRODUCTION,
        _table(("Table", "Holds"), contents),
        _VERDICTS,
        *map(_section, SCHEMAS),
        "## Quantities",
        _table(("Quantity", "Meaning", "Unit", "Unsafe if", "Table"), map(_quantity, QUANTITIES)),
        "## Keys",
        _table(("Key", "Unit", "Meaning"), keys),
    ]
    return "\n\n".join(parts) + "\n"


def _section(schema: Schema) -> str:
    key = f" Key: {_code(schema.primary_key)}." if schema.primary_key else ""
    table = _table(("Column", "Type", "Unit", "Meaning"), map(_column, schema.columns))
    return f"## {schema.name}\n\n{schema.description}{key}\n\n{table}"


def _column(column: Column) -> Sequence[str]:
    choices = f" ({_code(column.choices)})" if column.choices else ""
    kind = f"{column.type}, required" if column.required else column.type
    return f"`{column.name}`", kind, column.unit, column.description + choices


def _quantity(name: str) -> Sequence[str]:
    quantity = QUANTITIES[name]
    homes = [tidy.name for tidy in TIDY if name in tidy.quantities.split()] or [TIDY[-1].name]
    return f"`{name}`", sentence(quantity.title), quantity.unit, quantity.unsafe or "", _code(homes)


def _code(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def _table(head: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [f"| {' | '.join(row)} |" for row in (head, *rows)]
    return "\n".join([lines[0], "|---" * len(head) + "|", *lines[1:]])


if __name__ == "__main__":
    write_text(Path(sys.argv[1]), data_dictionary())
