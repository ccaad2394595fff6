"""Tables that stand so close on a page that they were read as one."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import groupby, pairwise

from msgspec.structs import replace

from anchoraudit.model.grid import Block, Grid, Row, TextLine
from anchoraudit.recognise.captions import is_title
from anchoraudit.recognise.tokens import bare, looks_numeric, span


def parted_at_titles(blocks: Iterable[Block]) -> Iterator[Block]:
    """A title that was read as a row is a line again, with the lone lines next to it."""
    for block in blocks:
        if isinstance(block, TextLine) or not block.place.page:
            yield block
            continue
        start = index = 0
        for _, run in groupby(map(_as_line, block.rows), key=bool):
            lines = list(run)
            if any(line and is_title(line) for line in lines):
                yield from [_placed(block, block.rows[start:index])] if index > start else []
                yield from filter(None, lines)
                start = index + len(lines)
            index += len(lines)
        if start < len(block.rows):
            yield _placed(block, block.rows[start:]) if start else block


def _as_line(row: Row) -> TextLine | None:
    first, *rest = row
    alone = first and not any(rest) and not looks_numeric(bare(first.text))
    return TextLine(first.text, first.place) if first and alone else None


def unstacked(grid: Grid) -> list[Grid]:
    """The grid, cut where rows of figures give way to words that head a new row of sizes."""
    starts = [0]
    last_figures = None
    for index, row in enumerate(grid.rows if grid.place.page else ()):
        if has_figures(row):
            start = index if last_figures is None else last_figures + 1
            if sum(map(bool, sum(grid.rows[start:index], ()))) > 1 and _counts_up(row):
                starts.append(start)
            last_figures = index
    parts = [grid.rows[start:end] for start, end in pairwise([*starts, len(grid.rows)])]
    return [replace(grid, rows=parts[0]), *(_placed(grid, rows) for rows in parts[1:])]


def has_figures(row: Row) -> bool:
    return any(looks_numeric(bare(cell.text)) for cell in row if cell)


def _counts_up(row: Row) -> bool:
    """Rising whole numbers, after a label or an empty corner."""
    label, *texts = (bare(cell.text) if cell else "" for cell in row)
    sizes = [text for text in texts if looks_numeric(text)]
    if looks_numeric(label) or span(label) or len(sizes) < 3 or not all(map(str.isdecimal, sizes)):
        return False
    return all(int(a) < int(b) for a, b in pairwise(sizes))


def _placed(grid: Grid, rows: tuple[Row, ...]) -> Grid:
    places = [cell.place for row in rows for cell in row if cell]
    boxes = [place.bbox for place in places if place.bbox and place.page == places[0].page]
    x0s, tops, x1s, bottoms = zip(*boxes, strict=True)
    box = min(x0s), min(tops), max(x1s), max(bottoms)
    return replace(grid, rows=rows, place=replace(places[0], bbox=box))
