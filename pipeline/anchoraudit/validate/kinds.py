"""What a table of each kind may hold, as its declaration in `recognise.kinds` has it."""

from __future__ import annotations

from anchoraudit.model.quantities import QUANTITIES
from anchoraudit.recognise.kinds import KINDS
from anchoraudit.recognise.matrix import Matrix
from anchoraudit.recognise.records import Records

_LAYOUTS = {kind.name: kind.layout for kind in KINDS}
_SIZE = ("bar_mm", "bars")
_NEEDED: dict[str, tuple[tuple[str, ...], ...]] = {
    "bar_properties": (_SIZE,),
    "development": (_SIZE,),
    "length_factor": (_SIZE, ("fc_mpa",)),
    "stress_factor": (_SIZE, ("fc_mpa",)),
    "bond_splitting": (_SIZE,),
    "reference_bond": (("fc_mpa",),),
    "tension": ((*_SIZE, "mode"),),
    "edge_shear": (_SIZE,),
    "pryout": (_SIZE,),
    "fire_bond": (("cover_mm",), ("duration_min",)),
    "fire_load": (_SIZE, ("length_mm",), ("duration_min",)),
}


def quantities_of(kind: str) -> list[str]:
    """A kind that is not built in, or that has a reader of its own, may hold any quantity."""
    layout = _LAYOUTS.get(kind)
    if isinstance(layout, Matrix):
        held = {*layout.labelled.values(), layout.quantity, layout.cone}
        # A row of depth ranges gives both of their ends.
        held |= {"maximum_depth"} if "minimum_depth" in held else set()
    elif isinstance(layout, Records):
        held = {field.quantity for field in layout.fields.values()}
        held |= {layout.series[1]} if layout.series else set()
    else:
        return list(QUANTITIES)
    return [name for name in QUANTITIES if name in held or name == "unidentified"]


def needed_keys(kind: str) -> tuple[tuple[str, ...], ...]:
    """A value of this kind has a key from each group."""
    return _NEEDED.get(kind, ())
