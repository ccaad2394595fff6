"""Tables that continue over a page, joined into one grid."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import takewhile

from msgspec.structs import replace

from anchoraudit.model.grid import Block, Grid, GridCell, Place, Row, TextLine
from anchoraudit.recognise.captions import is_title
from anchoraudit.recognise.headings import Headings
from anchoraudit.recognise.running import running_form
from anchoraudit.recognise.stacked import has_figures
from anchoraudit.recognise.tokens import bare, looks_numeric, says, tidy

_MOST_HEADER_ROWS = 16
_LAST_ROWS = 8
_LONGEST_LABEL = 60


def join_continued(
    blocks: Sequence[Block], running: frozenset[TextLine], stands_alone: Callable[[Grid], bool]
) -> list[Block]:
    """The blocks with each continuation added to its table. The text between them follows it."""
    repeats = Counter(running_form(block) for block in blocks if isinstance(block, TextLine))
    headings = Headings(running, blocks)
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
            texts = [line for line in news if line not in running]
            stray = _is_stray_label(texts, table)
            quiet = stray or all(repeats[running_form(line)] > 1 for line in texts)
            labelled = stray and (_is_keyed(block.rows[0]) or _repeated_rows(table, block) > 0)
            head = _over_label(table, texts) if labelled else table
            if rows := _continuation(head, block, quiet, stands_alone):
                table = replace(table, rows=rows)
                between = [line for line in news if not labelled or line in running]
                continue
        joined += [*([table] if table else []), *between]
        table, between, product = block, [], headings.product
    return [*joined, *([table] if table else []), *between]


def _is_stray_label(lines: list[TextLine], table: Grid) -> bool:
    """Whether a few words after a header with no body are a cell of it that was read as text."""
    length = sum(len(line.text) for line in lines)
    return 0 < length <= _LONGEST_LABEL and bool(table.place.page) and _is_header(table)


def _over_label(table: Grid, lines: list[TextLine]) -> Grid:
    label = GridCell(" ".join(line.text for line in lines), lines[0].place)
    return replace(table, rows=(*table.rows, (label, *[None] * (table.width - 1))))


def _continuation(
    table: Grid, grid: Grid, quiet: bool, stands_alone: Callable[[Grid], bool]
) -> tuple[Row, ...] | None:
    """The rows of a table and a grid together, unless the grid is another table."""
    repeated = _repeated_rows(table, grid)
    rest = replace(grid, rows=grid.rows[repeated:])
    follows = _follows_break(table, grid)
    if repeated:
        continues = (quiet or follows) and not _starts_again(table, rest, repeated)
    else:
        keyed = _is_keyed(grid.rows[0])
        subheaded = grid.width == table.width and not has_figures(grid.rows[0])
        subheaded = subheaded and any(map(_is_keyed, grid.rows[1:2]))
        adjoins = quiet and (keyed or subheaded or _is_header(table)) and _lies_under(table, grid)
        continues = adjoins or (follows and (quiet or keyed))
        if continues and stands_alone(grid):
            continues = _is_header(table) and not stands_alone(table)
    if not continues:
        return None
    if grid.width == table.width:
        return _mended(table.rows, rest.rows)
    if grid.width < table.width:
        # Earlier parts of the table may have had their columns elsewhere.
        ending = replace(table, rows=table.rows[-_LAST_ROWS:])
        below = _under_columns(table, rest) or _under_columns(ending, rest)
        return None if below is None else _mended(table.rows, below)
    above = _under_columns(grid, table) or _under_columns(grid, table, _indent(grid, table))
    return None if above is None else _mended(above, rest.rows)


def _indent(grid: Grid, other: Grid) -> float:
    """How far to the right of the other a grid starts, as in another column of the page."""
    return grid.place.bbox[0] - other.place.bbox[0] if grid.place.bbox and other.place.bbox else 0


def _mended(above: tuple[Row, ...], below: tuple[Row, ...]) -> tuple[Row, ...]:
    """The rows of both parts. A row whose wrapped text the page break cut is made whole."""
    pairs = list(zip(above[-1], below[0], strict=True)) if below else []
    cut = [(upper.text, lower.text) for upper, lower in pairs if upper and lower]
    on_paper = any(cell and cell.place.page for cell in above[-1])
    figures = any(looks_numeric(upper) or looks_numeric(lower) for upper, lower in cut)
    if figures or not on_paper or not cut or not _reads_on(*cut[0], len(cut) == 1):
        return above + below
    if has_figures(above[-1]) and has_figures(below[0]):
        return above + below
    row = tuple(
        replace(upper, text=f"{upper.text} {lower.text}") if upper and lower else upper or lower
        for upper, lower in pairs
    )
    return (*above[:-1], row, *below[1:])


def _reads_on(upper: str, lower: str, alone: bool) -> bool:
    open_end = upper.endswith((",", "=", "-"))
    symbol = alone and " " not in lower and not (lower.isalpha() and lower.istitle())
    return open_end or symbol or bool(re.match(r"[a-z]{2}|[(=]", lower))


def _follows_break(table: Grid, grid: Grid) -> bool:
    """Whether the grid stands on the page after the table's end, or high in the next column."""
    end = _last_place(table)
    if not end.page or not end.bbox or not grid.place.bbox:
        return False
    x0, top, _, _ = grid.place.bbox
    next_column = grid.place.page == end.page and x0 > end.bbox[2] and 4 * top < end.bbox[3]
    return next_column or grid.place.page == end.page + 1


def _lies_under(table: Grid, grid: Grid) -> bool:
    """Whether the grid starts on the same page, within three lines of the table's last row."""
    end = _last_place(table)
    if not end.bbox or not grid.place.bbox or end.page != grid.place.page:
        return False
    _, top, _, bottom = end.bbox
    return -2 < grid.place.bbox[1] - bottom < 4 * min(bottom - top, 12)


def _last_place(table: Grid) -> Place:
    return next((cell.place for row in reversed(table.rows) for cell in row if cell), table.place)


def _is_header(table: Grid) -> bool:
    """Whether a table has no body yet: at most one of its rows has figures."""
    return len(table.rows) <= _MOST_HEADER_ROWS and sum(map(has_figures, table.rows)) <= 1


def _is_keyed(row: Row) -> bool:
    return any(row) and all(looks_numeric(bare(cell.text)) for cell in row if cell)


def _repeated_rows(table: Grid, grid: Grid) -> int:
    """How many of the grid's first rows say again what the table's do, however they wrap."""
    opening = _words(grid.rows[0])
    words: Counter[str] = Counter()
    for row in takewhile(lambda row: not has_figures(row), table.rows[:_MOST_HEADER_ROWS]):
        words += _words(row)
    if table.place.page and 2 * (opening & _words(table.rows[0])).total() < opening.total():
        return 0
    heads = [_texts(row) for row in table.rows[:_MOST_HEADER_ROWS]]
    for index, row in enumerate(grid.rows):
        own = _words(row)
        same = _texts(row) in heads[: index + 1] or (index and _texts(row) in heads[index:][:2])
        if not (same or (own <= words and table.place.page)):
            return index
        words -= own
    return len(grid.rows)


def _words(row: Row) -> Counter[str]:
    return Counter(word for cell in row if cell for word in tidy(cell.text).lower().split())


def _texts(row: Row) -> list[str]:
    return [tidy(cell.text).replace(" ", "").lower() for cell in row if cell]


def _starts_again(table: Grid, rest: Grid, header: int) -> bool:
    """Whether the rows under a repeated header begin with the table's own first key."""
    if len(table.rows) <= header or not rest.rows:
        return False
    old, new = table.rows[header][0], rest.rows[0][0]
    return bool(old and new and old.text == new.text)


def _under_columns(table: Grid, grid: Grid, shift: float = 0) -> tuple[Row, ...] | None:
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
            left, _, right, _ = (edge + shift for edge in cell.place.bbox or (0, 0, 0, 0))
            under = sorted(c for c, (low, high) in extents.items() if low < right and left < high)
            if not under or placed[under[0]] or (under[1:] and looks_numeric(bare(cell.text))):
                return None
            placed[under[0]] = replace(cell, column_span=len(under))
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
