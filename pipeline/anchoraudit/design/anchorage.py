"""`design anchor`: a catalogue's six steps for tension, shear and the two together."""

from __future__ import annotations

from msgspec import Struct

from anchoraudit.dataset import Dataset, load_dataset
from anchoraudit.design import anchor_scope, anchor_shear, anchor_tension
from anchoraudit.design.inputs import Anchor
from anchoraudit.design.products import choose
from anchoraudit.design.sheet import Answer, OutOfScopeError, Sheet, settled
from anchoraudit.design.tables import Tables
from anchoraudit.model.names import figure

COMBINED_LIMIT = 1.2
"""On the sum of the two utilisations, each of which may reach 1 (checkpoint 6)."""


class Resistance(Struct, frozen=True):
    """One anchor's design resistance in tension or in shear."""

    capacity_kn: float
    governs: str
    modes_kn: dict[str, float]
    utilisation: float


class AnchorAnswer(Answer, frozen=True):
    product: str
    passes: bool | None
    """None where no load is given."""
    tension: Resistance
    shear: Resistance | None
    """None where no shear is given and the tables have no capacity; a warning says why."""
    combined: float
    combined_limit: float
    minimum_thickness_mm: float | None
    given: Anchor


def anchor(
    fixing: Anchor, product: str | None = None, *, dataset: Dataset | None = None
) -> AnchorAnswer:
    """Check an anchor by its product's tables."""
    dataset, sheet = dataset or load_dataset(), Sheet()
    tables = Tables(dataset, choose(dataset, product, anchor_scope.QUANTITIES, "anchor"), sheet)

    sheet.stage = "Step 1: the anchor and its limits"
    anchor_scope.require_scope(fixing, tables)
    thickness = anchor_scope.least_thickness_mm(fixing, tables)

    sheet.stage = "Step 2: concrete in tension"
    concrete = anchor_tension.concrete(fixing, tables)
    sheet.stage = "Step 3: tension"
    steel = anchor_tension.steel_kn("φNus", "steel_tension", fixing, tables)
    modes = concrete.capacities_kn | {"steel": steel}
    tension = _least("N", modes, fixing.tension_kn, tables.cite("checkpoint 3"), sheet)

    shear = None
    try:
        sheet.stage = "Step 4: concrete in shear"
        modes = anchor_shear.concrete(fixing, concrete, tables)
        sheet.stage = "Step 5: shear"
        modes["steel"] = anchor_tension.steel_kn("φVus", "steel_shear", fixing, tables)
        shear = _least("V", modes, fixing.shear_kn, tables.cite("checkpoint 5"), sheet)
    except OutOfScopeError as error:
        if fixing.shear_kn:
            raise
        sheet.warn(f"No shear capacity is given. {error}")

    sheet.stage = "Step 6: combined loading"
    parts = (tension.utilisation, shear.utilisation if shear else 0.0)
    combined, passes = settled(sum(parts)), None
    if fixing.tension_kn or fixing.shear_kn:
        working = f"{parts[0]:.3f} + {parts[1]:.3f}, at most {COMBINED_LIMIT:g}"
        sheet.step("N*/φNur + V*/φVur", combined, "", working, tables.cite("checkpoint 6"))
        passes = max(parts) <= 1 and combined <= COMBINED_LIMIT
    label = tables.product.label
    return sheet.close(
        AnchorAnswer(label, passes, tension, shear, combined, COMBINED_LIMIT, thickness, fixing)
    )


def _least(
    symbol: str, modes: dict[str, float], load_kn: float, source: str, sheet: Sheet
) -> Resistance:
    governs = min(modes, key=modes.__getitem__)
    capacity = modes[governs]
    working = f"min({', '.join(f'{name} {figure(kn, 1)}' for name, kn in modes.items())})"
    sheet.step(f"φ{symbol}ur", capacity, "kN", working, source)
    if load_kn:
        working = f"{load_kn:g}/{figure(capacity, 1)}, at most 1"
        sheet.step(f"{symbol}*/φ{symbol}ur", load_kn / capacity, "", working, source)
    return Resistance(capacity, governs, modes, settled(load_kn / capacity))
