"""One copy's blocks, each mended as its kind allows."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import zip_longest

from msgspec.structs import replace

from anchoraudit.model.grid import Block, Content, Grid, TextLine
from anchoraudit.recognise.captions import caption_in, stated
from anchoraudit.repair.align import Aligner
from anchoraudit.repair.damage import LOOKALIKE_DIGITS, Confusions, habits_of
from anchoraudit.repair.development import is_development, mend_development
from anchoraudit.repair.factors import is_factors, mend_factors
from anchoraudit.repair.plain import mend_plain
from anchoraudit.repair.small_tables import rebuild_small_tables
from anchoraudit.repair.wording import has_raised_two, mend_line

_USUAL_REFERENCE_MPA = 32.0
_MOST_COLUMNS = 40
_MOST_ROWS = 200
_FEW_CELLS = 5


def repair(content: Content) -> Content:
    """The content with aligned grids. A cell keeps its text, and its repair stands beside it.

    For copies that come from OCR only: in any other, what looks like damage was printed.
    """
    packed = content.medium == "text" and not any(grid.aligned for grid in content.grids)
    blocks = rebuild_small_tables(content.blocks) if packed else content.blocks
    blocks = [
        mend_line(block, below) if isinstance(block, TextLine) else block
        for block, below in zip_longest(blocks, blocks[1:])
    ]
    # A trial that allows every look-alike digit shows which of them this engine does confuse.
    trial = (block for block in _mended(blocks, LOOKALIKE_DIGITS) if isinstance(block, Grid))
    habits = habits_of(cell for grid in trial for row in grid.rows for cell in row if cell)
    # The reader takes a ? in a name for a sign that a code page lost. Here it has been restored.
    restored = {b.place for b in content.blocks if isinstance(b, TextLine) and has_raised_two(b)}
    problems = tuple(problem for problem in content.problems if problem.place not in restored)
    return replace(content, blocks=tuple(_mended(blocks, habits)), problems=problems)


def _mended(blocks: Sequence[Block], habits: Confusions) -> Iterator[Block]:
    lead: list[TextLine] = []
    reference_mpa = _USUAL_REFERENCE_MPA
    for block in blocks:
        if isinstance(block, TextLine):
            lead.append(block)
            yield block
            continue
        found, lead = caption_in(lead), []
        caption = found.text if found.titled else ""
        aligner, grid = Aligner(habits, block.aligned), None
        searchable = block.width <= _MOST_COLUMNS and len(block.rows) <= _MOST_ROWS
        if searchable and is_factors(caption):
            grid = mend_factors(block, caption, reference_mpa, aligner)
        elif searchable and is_development(block, caption):
            figures = stated(caption)
            reference_mpa = figures.fc_mpa or reference_mpa
            grid = mend_development(block, figures, aligner)
        yield _doubted_if_garbled(grid or mend_plain(block, aligner))


def _doubted_if_garbled(grid: Grid) -> Grid:
    """Where much of a table is unreadable, what looks like a number may be as badly read."""
    cells = [cell for row in grid.rows for cell in row[1:] if cell]
    lost = sum(bool(cell.repair and cell.repair.text is None) for cell in cells)
    if lost < max(_FEW_CELLS, len(cells) / 3):
        return grid
    doubt = "much of its table is unreadable"
    rows = (
        tuple(cell and replace(cell, doubt=cell.doubt or doubt) for cell in row)
        for row in grid.rows
    )
    return replace(grid, rows=tuple(rows))
