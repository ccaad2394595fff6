"""The release gate. This is the one module that imports Great Expectations, and only when run."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import pandas as pd
from msgspec.structs import replace

from anchoraudit.model.names import heading, product_slug
from anchoraudit.model.results import Audit
from anchoraudit.publish.gating import Outcome
from anchoraudit.publish.rows import Row, Value, finding_rows
from anchoraudit.publish.tables import SCHEMAS, Tables
from anchoraudit.publish.tidy import TIDY


class _Demand(NamedTuple):
    words: str
    subjects: Sequence[tuple[str, Row]]
    """The rows that must meet it, each with its name in a message."""
    expectation: str
    arguments: Mapping[str, object]
    fall: bool = False


class Gate:
    """Takes a dataset a batch at a time, and keeps only what the batches have in common."""

    def __init__(self) -> None:
        self._outcomes: dict[str, Outcome] = {}
        self._documents: list[tuple[str, int]] = []
        self._coverage: list[Row] = []
        self._rows: Counter[str] = Counter()

    def check(self, batch: Audit, tables: Tables) -> None:
        self._documents += [(one.name, len(one.cells)) for one in batch.documents]
        self._coverage += tables["coverage"]
        self._run([*_on_cells(tables), *_on_marks(batch, tables), *_on_schemas(tables, self._rows)])
        self._rows.update({name: len(rows) for name, rows in tables.items()})

    def outcomes(
        self, audit: Audit, findings: list[Row], last_coverage: Sequence[Row]
    ) -> list[Outcome]:
        """Every expectation's outcome, sorted. `last_coverage` is the last dataset's table."""
        self._run(
            [
                *_on_documents(audit, self._documents),
                *_on_findings(audit, [name for name, _ in self._documents]),
                *_on_schemas({"findings": findings}, self._rows),
                *_on_coverage(self._coverage, last_coverage),
            ]
        )
        return [self._outcomes[words] for words in sorted(self._outcomes)]

    def _run(self, demands: Iterable[_Demand]) -> None:
        for new in _outcomes(demands):
            old = self._outcomes.get(new.demand, new)
            failures = tuple(sorted({*old.failures, *new.failures}))
            success = old.success and new.success
            self._outcomes[new.demand] = replace(new, success=success, failures=failures)


def _outcomes(demands: Iterable[_Demand]) -> Iterator[Outcome]:
    os.environ["GX_ANALYTICS_ENABLED"] = "false"
    from great_expectations import expectations
    from great_expectations.data_context.data_context.context_factory import get_context
    from great_expectations.data_context.types import base

    config = base.DataContextConfig(
        store_backend_defaults=base.InMemoryStoreBackendDefaults(init_temp_docs_sites=False),
        analytics_enabled=False,
        progress_bars=base.ProgressBarsConfig(globally=False),
    )
    source = get_context(project_config=config, mode="ephemeral").data_sources.add_pandas("dataset")
    batches = source.add_dataframe_asset("rows").add_batch_definition_whole_dataframe("all")
    for demand in demands:
        names = [str(one) for key, one in demand.arguments.items() if key.startswith("column")]
        frame = pd.DataFrame(
            [[_or_null(row.get(name)) for name in names] for _, row in demand.subjects],
            columns=names,
            dtype=object,
        )
        expectation = getattr(expectations, demand.expectation)(**demand.arguments)
        batch = batches.get_batch({"dataframe": frame})
        result = batch.validate(expectation, result_format="COMPLETE")
        failing = result.result.get("unexpected_index_list") or ()
        failures = sorted({demand.subjects[index][0] for index in failing})
        if not result.success and not failures:
            failures = [f"it could not be evaluated: {result.exception_info}"]
        success = bool(result.success)
        yield Outcome(demand.words, demand.expectation, success, demand.fall, tuple(failures))


def _or_null(value: Value) -> Value:
    return None if value == "" else value


def _filled(words: str, subjects: Sequence[tuple[str, Row]], column: str) -> _Demand:
    return _Demand(words, subjects, "ExpectColumnValuesToNotBeNull", {"column": column})


def _unique(words: str, keys: Iterable[str]) -> _Demand:
    subjects = [(key, {"key": key}) for key in keys]
    return _Demand(words, subjects, "ExpectColumnValuesToBeUnique", {"column": "key"})


def _among(words: str, keys: Iterable[tuple[str, str]], known: Iterable[str]) -> _Demand:
    """A left join, since a long `value_set` is slow and would let a null by."""
    referents = {key: key for key in known}
    return _filled(
        words, [(name, {"referent": referents.get(key)}) for name, key in keys], "referent"
    )


def _at_least(words: str, pairs: Iterable[tuple[str, float, float]]) -> _Demand:
    subjects = [(name, {"found": found, "least": least}) for name, found, least in pairs]
    arguments = {"column_A": "found", "column_B": "least", "or_equal": True}
    return _Demand(words, subjects, "ExpectColumnPairValuesAToBeGreaterThanB", arguments)


def _cell(row: Row, column: str = "cell_id") -> str:
    return f"{row['document']}, cell {row[column]}"


def _on_documents(audit: Audit, sizes: Sequence[tuple[str, int]]) -> Iterator[_Demand]:
    counts = [(name, size, 1) for name, size in sizes]
    counts += [(failure, 0, 1) for failure in audit.failures]
    yield _at_least("every document gives values", counts or [("there is no document", 0, 1)])
    yield _unique("documents have distinct names", (name for name, _ in sizes))


def _on_cells(tables: Tables) -> Iterator[_Demand]:
    cells = [(_cell(row), row) for row in tables["cells"]]
    checked = [(name, row) for name, row in cells if row["verdict"] != "unchecked"]
    unchecked = [(name, row) for name, row in cells if row["verdict"] == "unchecked"]
    readable = [(name, row) for name, row in cells if row["reading"] != "unreadable"]
    yield _unique("cells have unique keys", (name for name, _ in cells))
    yield _filled("every readable cell has a value", readable, "value")
    yield _filled("every checked cell has an expected value", checked, "expected")
    yield _filled("every checked cell names its check", checked, "check")
    yield _filled("every unchecked cell has a reason", unchecked, "reason")
    placed = Counter(
        _cell(row, column)
        for tidy in TIDY
        for row in tables[tidy.name]
        for column in row
        if column.endswith("cell_id")
    )
    yield _Demand(
        "every cell stands in exactly one tidy table",
        [(name, {"tables": placed[name]}) for name, _ in cells],
        "ExpectColumnValuesToBeInSet",
        {"column": "tables", "value_set": [1]},
    )


def _on_findings(audit: Audit, documents: Sequence[str]) -> Iterator[_Demand]:
    yield _unique("findings have unique identifiers", (one.finding_id for one in audit.findings))
    about = (
        (f"{found.finding_id}: {mark.document}", mark.document)
        for found in audit.findings
        for mark in found.marks
    )
    yield _among("every finding is about a real document", about, documents)


def _on_marks(audit: Audit, tables: Tables) -> Iterator[_Demand]:
    cells = [_cell(row) for row in tables["cells"]]
    marks = [row for row in finding_rows(audit) if row["cell_id"]]
    named = ((f"{row['finding_id']}: {_cell(row)}", _cell(row)) for row in marks)
    discrepant = (_cell(row) for row in tables["cells"] if row["verdict"] == "discrepant")
    lengths = map(_cell, tables["length_validity"])
    yield _among("every finding that names a cell points at a real one", named, cells)
    yield _among(
        "every discrepant cell has a finding", ((one, one) for one in discrepant), map(_cell, marks)
    )
    yield _among(
        "every length's validity is for a real cell", ((one, one) for one in lengths), cells
    )


def _on_schemas(tables: Tables, earlier_rows: Counter[str]) -> Iterator[_Demand]:
    """Each distinct value of a constrained column, named by the first row that has it."""
    required, chosen, choices = [], [], []
    for schema in SCHEMAS:
        rows, start = tables.get(schema.name, []), earlier_rows[schema.name] + 1
        for column in (one for one in schema.columns if one.required or one.choices):
            place = f"{schema.name}.{column.name}"
            choices += [f"{place}={choice}" for choice in column.choices]
            first = {rows[at].get(column.name): at for at in reversed(range(len(rows)))}
            for value, at in first.items():
                name = f"{place} in row {start + at} ({rows[at]['document']})"
                required += [(name, {"value": value})] if column.required else []
                chosen += [(name, f"{place}={value}")] if column.choices and value else []
    yield _filled("no required column is empty", required, "value")
    yield _among("every verdict, reading, kind and severity is a known one", chosen, choices)


class _Covered(NamedTuple):
    name: str
    document: str
    values: int
    checked: int


def _covered(coverage: Sequence[Row]) -> dict[str, _Covered]:
    """The recognised tables by what they are, so that one may move or be renumbered.

    Tables that are alike in product, kind and case count as one.
    """
    tables: dict[str, _Covered] = {}
    for row in (row for row in coverage if row["kind"]):
        document, product = str(row["document"]), str(row["product"] or "")
        key = f"{document}/{product_slug(product)}/{row['kind']}/{row['case'] or ''}"
        name = f"{document}, {heading(product, str(row['table']))}"
        values, unchecked = int(row["values"] or 0), int(row["unchecked"] or 0)
        so_far = tables.get(key, _Covered(name, document, 0, 0))
        tables[key] = so_far._replace(
            values=so_far.values + values, checked=so_far.checked + values - unchecked
        )
    return tables


def _shares(tables: Iterable[_Covered]) -> dict[str, float]:
    values: Counter[str] = Counter()
    checked: Counter[str] = Counter()
    for table in tables:
        values[table.document] += table.values
        checked[table.document] += table.checked
    return {name: checked[name] / count for name, count in values.items() if count}


def _on_coverage(coverage: Sequence[Row], last_coverage: Sequence[Row]) -> Iterator[_Demand]:
    """Only what the last dataset had is compared, so a new document or table is never a fall."""
    now, last = _covered(coverage), _covered(last_coverage)
    documents = {table.document for table in now.values()}
    expected = (
        (table.name if table.document in documents else f"{table.document}, every table", key)
        for key, table in last.items()
    )
    kept = [(now[key], table) for key, table in last.items() if key in now]
    share, was = _shares(new for new, _ in kept), _shares(old for _, old in kept)
    demands = (
        _among("every table of the last dataset is present", expected, now),
        _at_least(
            "no table has fewer checked values than in the last dataset",
            (
                (f"{new.name}: {new.checked}, down from {old.checked}", new.checked, old.checked)
                for new, old in kept
            ),
        ),
        _at_least(
            "no table has fewer values than in the last dataset",
            (
                (f"{new.name}: {new.values}, down from {old.values}", new.values, old.values)
                for new, old in kept
            ),
        ),
        _at_least(
            "no document has a lower share of checked values than in the last dataset",
            (
                (f"{name}: {share[name]:.2%}, down from {was[name]:.2%}", share[name], was[name])
                for name in share.keys() & was.keys()
            ),
        ),
    )
    return (demand._replace(fall=True) for demand in demands)
