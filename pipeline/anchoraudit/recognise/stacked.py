"""Tables that stand so close on a page, with no caption between, that they were read as one."""

from __future__ import annotations

from itertools import pairwise

from msgspec.structs import replace

from anchoraudit.model.grid import Grid, Row, TextLine
from anchoraudit.recognise.captions import is_title
from anchoraudit.recognise.tokens import bare, looks_numeric, span


def unstacked(grid: Grid) -> list[Grid]:
    """The grid, cut where rows of figures give way to words that head a new row of sizes."""
    starts = [0]
    last_figures = None
    for index, row in enumerate(grid.rows if grid.place.page else ()):
        if has_figures(row):
            start = index if last_figures is None else last_figures + 1
            words = [cell for above in grid.rows[start:index] for cell in above if cell]
            titled = len(words) == 1 and is_title(TextLine(words[0].text, words[0].place))
            if (len(words) > 1 or titled) and _counts_up(row):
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
