"""Bar properties, development length to AS 3600, and bond splitting to TR 069."""

from anchoraudit.recognise import axes
from anchoraudit.recognise.axes import Heading
from anchoraudit.recognise.kind import Kind
from anchoraudit.recognise.kinds.words import CAPACITY, EFFECT, HOLE, LENGTH
from anchoraudit.recognise.lists import Constants
from anchoraudit.recognise.matrix import Matrix
from anchoraudit.recognise.records import Field, Records
from anchoraudit.recognise.tokens import UNSIGNED

MULTIPLY = rf"multiply\D*?[x?] ({UNSIGNED})"
_LAYOUT = {r"min\w*\.? cover": "cover", r"clear spacing": "clear_spacing"}
_SLAB = _LAYOUT | {"slab thickness": "slab_thickness", "nominal embedment": "nominal_embedment"}
_DEVELOPMENT = _LAYOUT | {
    r"k 1\b": "k1",
    r"k 2\b": "k2",
    r"k 3\b": "k3",
    f"bond {CAPACITY}|n ubr": "adhesive_capacity",
    "nominal development length": "development_length",
}
_PROPERTIES = HOLE | {
    "stress area": "bar_area",
    "yield stress": "yield_stress",
    f"yield {CAPACITY}": "yield_capacity",
    f"steel {CAPACITY}": "steel_tension",
}
_SPLITTING_CONSTANTS = {
    "a k": ("Ak", "splitting_constant"),
    "[li1]b 1": ("lb1", "splitting_constant"),
    **{f"sp {n}": (f"sp{n}", "splitting_constant") for n in (1, 2, 3, 4)},
}


def _multiplier(condition: str) -> Field:
    heading = Heading(condition, {"condition": condition})
    return Field("length_multiplier", heading, MULTIPLY, sized=True)


KINDS = (
    Kind(
        "bar_properties",
        "Bar properties",
        Matrix(axes.bar_sizes, _PROPERTIES),
        labels=f"stress area|yield {CAPACITY}",
    ),
    Kind(
        "development",
        "Development lengths",
        Matrix(axes.bar_sizes, _DEVELOPMENT, axes.lengths, "developed_stress"),
        labels="stress developed|nominal development length",
    ),
    Kind(
        "length_factor",
        "Concrete strength effect on length",
        Matrix(axes.strengths, rows=axes.bar_group, quantity="length_factor"),
        topic=f"{EFFECT} on development length",
        parents=("development",),
    ),
    Kind(
        "stress_factor",
        "Concrete strength effect on stress",
        Matrix(axes.strengths, rows=axes.bar_group, quantity="stress_factor"),
        topic=f"{EFFECT} on steel stress",
        parents=("development",),
    ),
    Kind(
        "length_multipliers",
        "Development length multipliers",
        Records(
            {"anchor type|adhesive|product": axes.names("name")},
            {"diamond core": _multiplier("diamond-core"), r"\d mm": _multiplier("large-bars")},
        ),
        labels="diamond core drill factor|diameter factor",
        parents=("development",),
    ),
    Kind(
        "development_constants",
        "Concrete splitting factors",
        Constants({f"k {n}": (f"k{n}", f"k{n}") for n in (1, 2, 3)}),
        topic="splitting factors",
        leads=True,
    ),
    Kind(
        "splitting_constants",
        "Concrete splitting factors",
        Constants(_SPLITTING_CONSTANTS),
        labels=r"\bsp 1\b",
        leads=True,
    ),
    Kind(
        "bond_splitting",
        "Bond-splitting capacity",
        Matrix(axes.bar_sizes, _SLAB, axes.lengths, "splitting_capacity"),
        labels=LENGTH,
        topic="bond -? splitting (design )?tensile",
    ),
    Kind(
        "splitting_cone",
        "Cone capacity of a row of bars",
        Matrix(axes.bar_sizes, _SLAB, axes.lengths, "cone_capacity"),
        labels=LENGTH,
        topic="cone break",
    ),
    Kind(
        "splitting_strength_factor",
        "Concrete strength effect on bond splitting",
        Matrix(axes.bar_sizes, rows=axes.strengths, quantity="splitting_strength_factor"),
        topic=r"\bx nsp\b",
        parents=("bond_splitting",),
    ),
    Kind(
        "reference_bond",
        "Reference bond strength",
        Records(
            {"compressive strength|concrete (strength|class)": axes.strengths},
            {"bond strength": Field("reference_bond_strength")},
            ignore=r"^(s\. n|no)\b",
        ),
        labels="design ultimate bond strength",
        topic="ead 330087|without limitation|^[^a-z]*s\\. n\\.",
    ),
)
