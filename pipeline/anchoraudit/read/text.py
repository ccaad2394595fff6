"""Text transcriptions: tab-separated tables among lines of prose."""

from __future__ import annotations

import re
from itertools import groupby

from anchoraudit.model.grid import Block, Content, Grid, GridCell, Place, TextLine
from anchoraudit.read.markup import plain

_RULE = re.compile(r"[-\s]*--[-\s]*")


def read_text(text: str) -> Content:
    """Every run of lines that hold a tab becomes a grid."""
    blocks: list[Block] = []
    lines = [(n, line) for n, line in enumerate(text.split("\n"), 1) if not _RULE.fullmatch(line)]
    for is_table, run in groupby(lines, key=lambda item: "\t" in item[1]):
        if is_table:
            blocks.append(_grid([(n, line.split("\t")) for n, line in run]))
        else:
            blocks += [TextLine(plain(line), Place(line=n)) for n, line in run if plain(line)]
    return Content("text", tuple(blocks))


def _grid(lines: list[tuple[int, list[str]]]) -> Grid:
    width = max(len(fields) for _, fields in lines)
    rows = []
    for number, fields in lines:
        texts = [plain(field) for field in fields] + [""] * (width - len(fields))
        rows.append(tuple(GridCell(text, Place(line=number)) if text else None for text in texts))
    return Grid(tuple(rows), Place(line=lines[0][0]))
