"""A transcription as paragraphs and tables to print. Each run of lines with a tab is one table."""

from __future__ import annotations

import html
import re
import unicodedata
from dataclasses import dataclass
from itertools import groupby

from anchoraudit.model.markup import plain
from printing.style import Style

_OPEN, _CLOSE = "\ue000", "\ue001"


@dataclass(frozen=True)
class Text:
    markup: str
    heading: bool


@dataclass
class Cell:
    markup: str
    row: int
    column: int
    down: int = 1
    across: int = 1


@dataclass(frozen=True)
class Table:
    cells: list[Cell]
    height: int
    width: int
    header_rows: int


def manuscript(text: str, style: Style) -> list[Text | Table]:
    parts: list[Text | Table] = []
    lines = [line for line in text.split("\n") if not re.fullmatch(r"[-\s]*--[-\s]*", line)]
    for kind, run in groupby(lines, key=_kind):
        if kind == "table":
            parts.append(_table([line.split("\t") for line in run], style))
        elif kind == "prose" and style.flowed:
            parts.append(Text(" ".join(_inline(line, style) for line in run), heading=False))
        elif kind != "empty":
            parts += [Text(_inline(line, style), kind == "heading") for line in run]
    return parts


def _kind(line: str) -> str:
    if "\t" in line:
        return "table"
    if not line.strip():
        return "empty"
    if re.match(r"#+ ", line) or line.isupper():
        return "heading"
    return "item" if line.startswith("- ") else "prose"


def _inline(text: str, style: Style) -> str:
    """HTML with no tags but <sub> and <sup>."""
    if not style.scripts:
        return html.escape(plain(text), quote=False)
    subscript = r"_\{([^{}]*)\}|_([^\W_])|<sub>(.*?)</sub>"
    text = re.sub(subscript, lambda m: _OPEN + (m[1] or m[2] or m[3] or "") + _CLOSE, text)
    text = html.escape(plain(text), quote=False).replace(_OPEN, "<sub>").replace(_CLOSE, "</sub>")
    return re.sub("[⁰¹²³]+", lambda m: f"<sup>{unicodedata.normalize('NFKC', m[0])}</sup>", text)


def _is_number(text: str) -> bool:
    return re.fullmatch(r"[\d.]+[*#]*", text) is not None


def _table(fields: list[list[str]], style: Style) -> Table:
    width = max(map(len, fields))
    rows = [[_inline(field, style) for field in row] + [""] * (width - len(row)) for row in fields]
    two_tiers = len(rows) > 2 and not all(rows[0]) and not _is_number(rows[1][0])
    header_rows = (
        2 if two_tiers and not any(map(_is_number, rows[1][1:2] * bool(rows[1][0]))) else 1
    )
    cells: list[Cell] = []
    taken: set[tuple[int, int]] = set()
    for r, row in enumerate(rows):
        for c, text in enumerate(row):
            if (r, c) in taken:
                continue
            cell = Cell(text, r, c)
            if text and style.merges != "none":
                _merge(cell, rows, taken, header_rows if style.merges == "both" else 0)
            taken |= {(r + i, c + j) for i in range(cell.down) for j in range(cell.across)}
            cells.append(cell)
    return Table(cells, len(rows), width, header_rows)


def _merge(cell: Cell, rows: list[list[str]], taken: set[tuple[int, int]], header: int) -> None:
    """Words go over the empty cells on their right; headers and keys over those below."""

    def is_free(r: int, c: int) -> bool:
        return r < len(rows) and c < len(rows[r]) and not rows[r][c] and (r, c) not in taken

    r, c = cell.row, cell.column
    while not _is_number(cell.markup) and is_free(r, c + cell.across):
        cell.across += 1
    is_key = header and c == 0 and _is_number(cell.markup)
    while (is_key or r + cell.down < header) and cell.across == 1 and is_free(r + cell.down, c):
        cell.down += 1
