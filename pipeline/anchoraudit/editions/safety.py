"""Which way a change moves safety."""

from __future__ import annotations

from collections.abc import Sequence

from anchoraudit.editions.blocks import FOOTNOTE, Block
from anchoraudit.editions.cells import SIZE_KEYS
from anchoraudit.editions.records import Direction
from anchoraudit.model.cells import Cell
from anchoraudit.model.quantities import QUANTITIES, Side

_LIMITS = ("cover", "clear_spacing", "slab_thickness", "substrate_thickness")


def moved(unsafe: Side | None, old: float, new: float) -> Direction:
    if unsafe is None or old == new:
        return "neutral"
    return "less_conservative" if (new > old) == (unsafe == "higher") else "more_conservative"


def reverse(direction: Direction) -> Direction:
    if direction == "neutral":
        return direction
    return "more_conservative" if direction == "less_conservative" else "less_conservative"


def without(
    cell: Cell, size: float | None, own: Block, other: Block | None, siblings: Sequence[Block]
) -> Direction:
    """How safety moves when a value goes; the reverse holds when it comes.

    `other` is its block in the edition that lacks it, and `siblings` are the blocks of that
    product which both editions have. A capacity that goes takes its design with it, so nothing
    moves. A factor or a limit that goes leaves what it qualified standing without it.
    """
    if other is None:
        cases = {block.case for block in siblings if any(map(_is_design_value, block.cells))}
        body = [one for one in own.cells if one.kind != FOOTNOTE]
        qualifies = all(_is_factor(one) or _is_limit(one) for one in body)
        # Tables of factors may have cases of their own, such as cracked concrete.
        standing = qualifies and bool(cases) and (own.case in cases or "cracked" in own.case)
    elif cell.quantity.endswith("_multiplier") or cell.kind == FOOTNOTE:
        standing = True
    else:
        standing = _is_limit(cell) and any(_rests_on(one, cell, size) for one in other.cells)
    if not standing or cell.value is None:
        return "neutral"
    if _is_limit(cell):
        return "less_conservative"
    return moved(QUANTITIES[cell.quantity].unsafe, cell.value, 1.0)


def _is_design_value(cell: Cell) -> bool:
    return cell.unit == "kN" or cell.quantity in ("development_length", "developed_stress")


def _is_factor(cell: Cell) -> bool:
    return cell.quantity.endswith(("_factor", "_multiplier"))


def _is_limit(cell: Cell) -> bool:
    bounds = cell.quantity.startswith(("minimum_", "maximum_"))
    return bounds or cell.quantity in _LIMITS


def _rests_on(cell: Cell, limit: Cell, size: float | None) -> bool:
    """Whether a value is one to which a limit applied."""
    keys = (key for key in limit.keys if key not in SIZE_KEYS)
    return (
        cell.kind != FOOTNOTE
        and (size is None or cell.holds_for(size))
        and all(cell.keys.get(key) == limit.keys[key] for key in keys)
    )
