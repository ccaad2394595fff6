"""A table drawn as it is printed, with whatever marks the caller puts on its cells."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from html import escape
from typing import NamedTuple

from markupsafe import Markup

from anchoraudit.model.grid import Grid, GridCell

Position = tuple[int, int]
_LONG_TEXT = 16
_BLANKS = " -–—"


class Decoration(NamedTuple):
    """How one cell is marked. A cell with none is drawn as a heading."""

    classes: str = ""
    element_id: str = ""
    title: str = ""


def visible_cells(grid: Grid) -> Iterator[tuple[Position, GridCell]]:
    """Every cell that no merged cell covers, row by row. A span never hides another's text."""
    covered: set[Position] = set()
    for r, row in enumerate(grid.rows):
        for c, cell in enumerate(row):
            if (r, c) in covered:
                continue
            if cell and (cell.row_span > 1 or cell.column_span > 1):
                rows = range(r, min(r + cell.row_span, len(grid.rows)))
                columns = range(c, min(c + cell.column_span, len(row)))
                under = {(i, j) for i in rows for j in columns} - {(r, c)}
                if under & covered or any(grid.rows[i][j] for i, j in under):
                    cell = GridCell(cell.text, cell.place, repair=cell.repair)
                else:
                    covered |= under
                    cell = GridCell(cell.text, cell.place, len(rows), len(columns), "", cell.repair)
            yield (r, c), cell or GridCell("")


def draw_grid(grid: Grid, decorations: Mapping[Position, Decoration], label: str = "") -> Markup:
    """The grid as an HTML table that scrolls sideways where it is too wide."""
    rows: list[list[str]] = [[] for _ in grid.rows]
    for position, cell in visible_cells(grid):
        rows[position[0]].append(_cell(cell, decorations.get(position)))
    body = "".join(f"<tr>{''.join(row)}</tr>\n" for row in rows)
    named = f' aria-label="{escape(label)}"' if label else ""
    return Markup(f'<div class="scroll"><table class="grid"{named}>\n{body}</table></div>')


def _cell(cell: GridCell, decoration: Decoration | None) -> str:
    classes, element_id, title = decoration or Decoration()
    if len(cell.text) > _LONG_TEXT:
        classes = f"{classes} long".strip()
    attributes = (
        ("class", classes),
        ("id", element_id),
        ("title", title),
        ("rowspan", str(cell.row_span) if cell.row_span > 1 else ""),
        ("colspan", str(cell.column_span) if cell.column_span > 1 else ""),
    )
    tag = "th" if decoration is None and cell.best_text.strip(_BLANKS) else "td"
    text = escape(cell.text)
    if cell.best_text != cell.text:
        text += f" <ins>{escape(cell.best_text)}</ins>"
    written = "".join(f' {name}="{escape(value)}"' for name, value in attributes if value)
    return f"<{tag}{written}>{text}"
