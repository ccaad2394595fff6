"""The lines of a text file, or the rows of a table, around some marked values."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from markupsafe import Markup, escape

from anchoraudit.model.grid import Grid, Row
from anchoraudit.report.grids import Position

LONGEST_LINE = 1500
_MOST_MARKED_LINES = 14
_MOST_HEADER_ROWS = 5


class Line(NamedTuple):
    number: int | None
    fields: Sequence[Markup]
    marked: bool
    follows_gap: bool


def header_rows(first_value_row: int) -> range:
    """The rows of a table that label the columns."""
    return range(max(1, min(first_value_row, _MOST_HEADER_ROWS)))


def source_lines(
    lines: Sequence[str],
    marked: Sequence[int],
    grid: Grid,
    header: range,
    positions: Collection[Position],
) -> list[Line]:
    """The header's lines, the marked ones and their neighbours. Lines count from 1."""
    heading = [c.place.line for row in grid.rows[: len(header)] for c in row if c and c.place.line]
    spans: dict[int, set[tuple[int, int]]] = {}
    for r, column in positions:
        cell = grid.rows[r][column]
        number = cell.place.line if cell else None
        if number in marked and number and (span := _span(lines[number - 1], grid.rows[r], column)):
            spans.setdefault(number, set()).add(span)
    return [
        Line(n, _fields(lines[n - 1], spans.get(n, ())), n in marked, gap)
        for n, gap in _shown(heading, marked, range(1, len(lines) + 1))
        if lines[n - 1].strip()
    ]


def grid_rows(grid: Grid, header: range, positions: Sequence[Position]) -> list[Line]:
    """The same of a table as it was read, for a copy that has no lines or cannot be shown."""
    marked = [row for row, _ in positions]
    shown = []
    for r, gap in _shown(header, marked, range(len(grid.rows))):
        row = grid.rows[r]
        texts = [escape(cell.text if cell else "") for cell in row]
        fields = [_marked(text) if (r, c) in positions else text for c, text in enumerate(texts)]
        number = next((cell.place.line for cell in row if cell), None)
        shown.append(Line(number, fields, r in marked, gap))
    return shown


def _shown(header: Iterable[int], marked: Sequence[int], extent: range) -> list[tuple[int, bool]]:
    """Each line to show, and whether lines are left out before it."""
    worst = list(dict.fromkeys(marked))[:_MOST_MARKED_LINES]
    wanted = {*header, *(number + step for number in worst for step in (-1, 0, 1))}
    wanted |= {number + 1 for number in wanted if number + 2 in wanted}
    numbers = sorted(number for number in wanted if number in extent)
    return [(number, number != numbers[0] and number - 1 not in wanted) for number in numbers]


def _span(line: str, row: Row, column: int) -> tuple[int, int] | None:
    """Where a cell stands in its line, if the line holds its text as often as its row does."""
    cell = row[column]
    if cell is None or not cell.text:
        return None
    token = re.compile(rf"(?<![\w.]){re.escape(cell.text)}(?!\w|\.\d)")
    counts = [
        len(token.findall(one.text)) if one and one.place.line == cell.place.line else 0
        for one in row
    ]
    found = list(token.finditer(line))
    return (
        found[sum(counts[:column])].span() if counts[column] and len(found) == sum(counts) else None
    )


def _fields(line: str, spans: Iterable[tuple[int, int]]) -> list[Markup]:
    """A line cut at its tabs or Markdown bars, so that the columns line up."""
    line = line[:LONGEST_LINE].replace("\f", " ")
    parts, done = [], 0
    for start, end in sorted(spans):
        if start >= done:
            parts += [escape(line[done:start]), _marked(escape(line[start:end]))]
            done = end
    whole = Markup().join([*parts, escape(line[done:])])
    if line.lstrip().startswith("|"):
        return whole.strip().strip("|").split("|")
    return whole.split("\t")


def _marked(text: Markup) -> Markup:
    return Markup("<mark>{}</mark>").format(text)
