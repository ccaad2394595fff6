"""Tables that continue over a page, joined into one grid."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence

from msgspec.structs import replace

from anchoraudit.model.grid import Block, Grid, GridCell, Row, TextLine
from anchoraudit.recognise.captions import is_title
from anchoraudit.recognise.headings import Headings, running_form
from anchoraudit.recognise.tokens import says, tidy


def join_continued(blocks: Sequence[Block], stands_alone: Callable[[Grid], bool]) -> list[Block]:
    """The blocks with each continuation added to its table. The text between them follows it."""
    repeats = Counter(running_form(block) for block in blocks if isinstance(block, TextLine))
    headings = Headings()
    joined: list[Block] = []
    between: list[TextLine] = []
    table: Grid | None = None
    product = ""
    for block in blocks:
        if isinstance(block, TextLine):
            headings.see(block)
            between.append(block)
            continue
        news = [line for line in between if not says(r"\bcont(inue[ds]?|'d|\.)", line.text)]
        if table and headings.product == product and not any(map(is_title, news)):
            quiet = all(repeats[running_form(line)] > 1 for line in news)
            if rows := _continuation(table, block, quiet, stands_alone):
                table = replace(table, rows=table.rows + rows)
                between = news
                continue
        joined += [*([table] if table else []), *between]
        table, between, product = block, [], headings.product
    return [*joined, *([table] if table else []), *between]


def _continuation(
    table: Grid, grid: Grid, quiet: bool, stands_alone: Callable[[Grid], bool]
) -> tuple[Row, ...]:
    """The rows that a grid adds to a table; none if it is another table."""
    last_page = max((cell.place.page or 0 for cell in table.rows[-1] if cell), default=0)
    next_page = bool(last_page) and grid.place.page == last_page + 1
    repeated = 0
    while repeated < min(len(table.rows), len(grid.rows)):
        if _words(table.rows[repeated]) != _words(grid.rows[repeated]):
            break
        repeated += 1
    rest = replace(grid, rows=grid.rows[repeated:])
    if repeated:
        continues = (quiet or next_page) and not _starts_again(table, rest, repeated)
    else:
        continues = next_page and not stands_alone(grid)
    if not continues:
        return ()
    return rest.rows if grid.width == table.width else _under_columns(table, rest)


def _words(row: Row) -> list[str]:
    return [tidy(cell.text).replace(" ", "").lower() for cell in row if cell]


def _starts_again(table: Grid, rest: Grid, header: int) -> bool:
    """Whether the rows under a repeated header begin with the table's own first key."""
    if len(table.rows) <= header or not rest.rows:
        return False
    old, new = table.rows[header][0], rest.rows[0][0]
    return bool(old and new and old.text == new.text)


def _under_columns(table: Grid, grid: Grid) -> tuple[Row, ...]:
    """A grid's rows with each cell under the table's column that it lines up with on the page."""
    extents: dict[int, tuple[float, float]] = {}
    for row in table.rows:
        for column, cell in enumerate(row):
            if cell and cell.place.bbox and cell.column_span == 1:
                left, _, right, _ = cell.place.bbox
                low, high = extents.get(column, (left, right))
                extents[column] = (min(low, left), max(high, right))
    rows = []
    for row in grid.rows:
        placed: list[GridCell | None] = [None] * table.width
        for cell in filter(None, row):
            box = cell.place.bbox
            under = [c for c, (a, b) in extents.items() if box and a <= (box[0] + box[2]) / 2 <= b]
            if len(under) != 1 or placed[under[0]]:
                return ()
            placed[under[0]] = cell
        rows.append(tuple(placed))
    return tuple(rows)


def without_empty_lines(grid: Grid) -> Grid:
    """A grid less its empty rows and columns."""
    used = [c for c in range(grid.width) if any(row[c] for row in grid.rows)]
    if len(used) == grid.width and all(map(any, grid.rows)):
        return grid

    def narrowed(cell: GridCell | None, column: int) -> GridCell | None:
        if cell is None:
            return None
        return replace(cell, column_span=sum(column <= c < column + cell.column_span for c in used))

    rows = tuple(tuple(narrowed(row[c], c) for c in used) for row in grid.rows if any(row))
    return replace(grid, rows=rows)
