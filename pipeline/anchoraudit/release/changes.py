"""What changed between two states of one dataset, and the version that follows.

Rows are matched by their keys, as a reader's script would match them. `anchoraudit diff` is for
the other question: what a new edition means for safety.
"""

from __future__ import annotations

import json
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from anchoraudit.dataset import DESCRIPTOR
from anchoraudit.model.names import figure
from anchoraudit.publish.parquet import parquet_rows
from anchoraudit.publish.rows import Row, Value
from anchoraudit.publish.tables import SCHEMAS
from anchoraudit.release.archive import Version

Files = Mapping[str, bytes]
_SHOWN = 200


class Changes(NamedTuple):
    """Lines of Markdown on each sort of change. Metadata is listed only if nothing else changed."""

    schema: list[str]
    values: list[str]
    metadata: list[str]

    def after(self, version: Version) -> Version:
        major, minor, patch = version
        if self.schema:
            return major + 1, 0, 0
        return (major, minor + 1, 0) if self.values else (major, minor, patch + 1)

    def markdown(self) -> str:
        sections = zip(("Schema", "Values", "Metadata"), self, strict=True)
        return "\n".join(
            f"## {title}\n\n" + "".join(f"- {line}\n" for line in lines)
            for title, lines in sections
            if lines
        )


def changes_between(old: Files, new: Files) -> Changes:
    """`new` must be stamped with the version of `old`, so that only true changes show."""
    before, after = _structure(old), _structure(new)
    schema = [f"Removed: {item}." for item in sorted(before - after)]
    schema += [f"Added: {item}." for item in sorted(after - before)]
    values = [*_table_changes(old, new), *_cell_changes(old, new), *_finding_changes(old, new)]
    if schema or values:
        return Changes(schema, values, [])
    differing = sorted(name for name in new if old.get(name) != new[name])
    return Changes([], [], [f"{_code(name)} differs." for name in differing])


def _structure(files: Files) -> set[str]:
    """What a reader's script relies on."""
    descriptor = json.loads(files[DESCRIPTOR])
    items = {f"format {descriptor['format_version']}"}
    for resource in descriptor["resources"]:
        name, schema = resource["name"], resource.get("schema", {})
        items.add(f"file {_code(resource['path'])}")
        if key := schema.get("primaryKey"):
            items.add(f"key of {_code(name)}, {_code(' '.join(key))}")
        for field in schema.get("fields", ()):
            column, unit = _code(f"{name}.{field['name']}"), field.get("unit")
            items.add(f"column {column}, {field['type']}" + (f" in {unit}" if unit else ""))
    return items


def _rows(files: Files, table: str) -> list[Row]:
    data = files.get(f"{table}.parquet")
    return parquet_rows(data) if data else []


def _table_changes(old: Files, new: Files) -> Iterator[str]:
    for schema in SCHEMAS:
        before, after = _rows(old, schema.name), _rows(new, schema.name)
        names = [
            column.name
            for column in schema.columns
            if not column.metadata and all(column.name in row for row in before[:1] + after[:1])
        ]
        was, now = (
            Counter(tuple(row[n] for n in names) for row in rows) for rows in (before, after)
        )
        if was != now:
            came, went = (now - was).total(), (was - now).total()
            yield f"{_code(schema.name)}: {came} row(s) in, {went} out."


def _cell_changes(old: Files, new: Files) -> list[str]:
    before, after = (
        {(str(row["document"]), str(row["cell_id"])): row for row in _rows(files, "cells")}
        for files in (old, new)
    )
    lines = []
    for word, keys in (("added", after.keys() - before), ("removed", before.keys() - after)):
        counts = Counter(document for document, _ in keys)
        lines += [f"{_code(name)}: {counts[name]} value(s) {word}." for name in sorted(counts)]
    for key in sorted(before.keys() & after):
        moved = [
            f"{name} {_shown(before[key].get(name))} → {_shown(after[key].get(name))}"
            for name in ("value", "verdict", "expected")
            if before[key].get(name) != after[key].get(name)
        ]
        if moved:
            lines.append(f"{_code(key[0])}, {_code(key[1])}: {', '.join(moved)}.")
    return _capped(lines)


def _finding_changes(old: Files, new: Files) -> list[str]:
    before, after = (
        {str(row["finding_id"]): row for row in _rows(files, "findings")} for files in (old, new)
    )
    return _capped(
        [
            f"{word} {name}: {_code(str(row['summary']))}"
            for word, these, those in (("New finding", after, before), ("Gone:", before, after))
            for name, row in these.items()
            if name not in those
        ]
    )


def _capped(lines: Sequence[str]) -> list[str]:
    more = f"And {len(lines) - _SHOWN} more; `anchoraudit diff` compares two releases in full."
    return [*lines[:_SHOWN], more] if len(lines) > _SHOWN else list(lines)


def _shown(value: Value) -> str:
    return "none" if value is None else figure(value, 6)


def _code(text: str) -> str:
    """Text from a document as a code span, where Markdown and HTML mean nothing."""
    return "`" + re.sub(r"[`\s]+", " ", text) + "`"
