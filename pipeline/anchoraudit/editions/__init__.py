"""Two editions of a publication to what changed between them. No I/O."""

from __future__ import annotations

from collections.abc import Sequence

from anchoraudit.editions.blocks import blocks_of, pair_blocks
from anchoraudit.editions.cells import link_cells
from anchoraudit.editions.conditions import compare_conditions
from anchoraudit.editions.documents import editions_of, pair_editions
from anchoraudit.editions.findings import compare_findings
from anchoraudit.editions.products import match_products
from anchoraudit.editions.records import DIRECTIONS, Change, Diff, Edition, Gap
from anchoraudit.editions.tables import compare_captions, lost_tables, match_tables
from anchoraudit.editions.values import compare_values
from anchoraudit.model.source import Succession

__all__ = ["Change", "Diff", "Edition", "diff", "editions_of", "pair_editions"]


def diff(old: Edition, new: Edition, successions: Sequence[Succession] = ()) -> Diff:
    """Compare two editions by meaning. `successions` override those declared or inferred."""
    products = match_products(old, new, successions)
    pairs = pair_blocks(blocks_of(old), blocks_of(new), products)
    links = link_cells(old, new, pairs)
    tables = match_tables(pairs, links)
    outcomes = [
        *compare_values(old, new, links),
        *compare_captions(old, new, tables),
        *compare_conditions(old, new, pairs),
    ]
    changes = [one for one in outcomes if isinstance(one, Change)]
    touched = {one.new_cell.cell_id for one in outcomes if one.new_cell}
    return Diff(
        old=old,
        new=new,
        changes=tuple(sorted(changes, key=lambda change: DIRECTIONS.index(change.direction))),
        unchanged=len({b.cell_id for a, b, *_ in links if a and b} - touched),
        gaps=tuple(one for one in outcomes if isinstance(one, Gap)),
        lost=tuple(lost_tables(old, new, tables, links, products)),
        findings=tuple(compare_findings(old, new, links)),
        products=tuple(products),
        tables=tuple(tables),
    )
