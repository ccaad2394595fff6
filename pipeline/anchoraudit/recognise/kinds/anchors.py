"""Bars as bonded anchors: capacities and their factors, to EN 1992-4 or a maker's own method."""

from anchoraudit.recognise import axes
from anchoraudit.recognise.axes import Axis, Heading
from anchoraudit.recognise.kind import Kind
from anchoraudit.recognise.kinds.rebar import MULTIPLY
from anchoraudit.recognise.kinds.words import CAPACITY, DEPTH, EFFECT, HOLE, SIZE, UNCRACKED
from anchoraudit.recognise.lists import ThicknessRules
from anchoraudit.recognise.matrix import Matrix
from anchoraudit.recognise.records import Field, Records

_BAR_ROW = r"rebar(?! (size|dia))|gr(ade)? \d"
_SUMMARY = Records(
    {SIZE: axes.bar_sizes, DEPTH: axes.depths},
    {
        "drilled hole": Field("hole_diameter"),
        r"edge\W* distance": Field("critical_edge"),
        "spacing": Field("critical_spacing"),
        "thickness": Field("substrate_thickness"),
        r"tension.*n us\b": Field("steel_tension"),
        "shear": Field("steel_shear"),
    },
    series=(axes.strengths, "concrete_tension"),
)
_MINIMA = {
    r"e m\b.*a m\b": "minimum_edge_and_spacing",
    "spacing": "minimum_spacing",
    "edge": "minimum_edge",
}


def _by_size(name: str, title: str, topic: str, rows: Axis, labels: str = SIZE) -> Kind:
    return Kind(name, title, Matrix(axes.bar_sizes, HOLE, rows, name), labels, topic)


def _by_mode(rows: Axis, quantity: str) -> Matrix:
    return Matrix(axes.bar_sizes, rows=rows, quantity=quantity, cone=quantity, spread=True)


def _one_row(columns: Axis, label: str, quantity: str, spread: bool = False) -> Matrix:
    return Matrix(columns, {label: quantity}, quantity=quantity, spread=spread)


def _conversion(applies_to: str) -> Field:
    return Field("capacity_multiplier", Heading(applies_to, {"applies_to": applies_to}), MULTIPLY)


KINDS = (
    Kind("summary", "Performance summary", _SUMMARY, labels="optimum dimensions"),
    Kind(
        "minimum_distances",
        "Least edge distance and spacing",
        Matrix(axes.bar_sizes, _MINIMA),
        topic="minimum edge distance and",
    ),
    Kind("thickness_rules", "Substrate thickness", ThicknessRules(), r"(^|\| )h \+", "thickness"),
    Kind(
        "tension",
        "Pull-out and cone capacity",
        Matrix(axes.bar_sizes, HOLE, axes.depths, "bond_capacity", cone="cone_capacity"),
        labels="combined pull",
    ),
    _by_size("concrete_tension", "Concrete tension", f"concrete tensile {CAPACITY}", axes.depths),
    Kind(
        "shear_cracked_factor",
        "Cracked concrete effect on shear",
        _one_row(axes.bar_sizes, "x vcr", "shear_cracked_factor", spread=True),
        topic=r"\bx vcr\b",
    ),
    Kind(
        "cracked_factor",
        "Cracked concrete effect",
        _by_mode(axes.strengths, "cracked_factor"),
        labels=rf"\bx ncr\b|cracked concrete {EFFECT}",
        parents=("bond_splitting", "splitting_cone"),
    ),
    Kind(
        "temperature_factor",
        "Service temperature effect",
        _by_mode(axes.temperatures, "temperature_factor"),
        topic=f"temperature limits {EFFECT}",
    ),
    Kind(
        "strength_factor",
        "Concrete strength effect",
        _by_mode(axes.strengths, "strength_factor"),
        labels=r"concrete - x nc\b",
        cases=((f"(&|and) {UNCRACKED}", ""), (UNCRACKED, "non-cracked"), ("cracked", "cracked")),
        shares_caption=True,
    ),
    Kind(
        "cone_strength_factor",
        "Concrete strength effect on cone",
        _one_row(axes.strengths, r"x nc\b", "strength_factor"),
        labels=r"\bx nc\b",
        topic=f"strength {EFFECT}( on concrete cone|, tension)",
        parents=("splitting_cone",),
    ),
    _by_size("edge_factor", "Edge distance effect", f"edge distance {EFFECT}, tension", axes.edges),
    _by_size("end_spacing_factor", "Spacing effect, end", "end of a row", axes.spacings),
    _by_size("inner_spacing_factor", "Spacing effect, inner", "internal to a row", axes.spacings),
    _by_size("spacing_factor", "Spacing effect", f"spacing {EFFECT}, tension", axes.spacings),
    Kind(
        "steel_tension",
        "Steel tension capacity",
        _one_row(axes.bar_sizes, _BAR_ROW, "steel_tension"),
        labels=SIZE,
        topic=f"steel tensile {CAPACITY}",
    ),
    Kind(
        "steel_shear",
        "Steel shear capacity",
        _one_row(axes.bar_sizes, _BAR_ROW, "steel_shear"),
        labels=SIZE,
        topic=f"steel shear {CAPACITY}",
    ),
    Kind(
        "edge_shear",
        "Edge shear capacity",
        Matrix(axes.bar_sizes, {DEPTH: "minimum_depth"}, axes.edges, "edge_shear"),
        topic=f"edge shear {CAPACITY}",
    ),
    Kind(
        "pryout",
        "Pryout capacity",
        Matrix(axes.bar_sizes, {DEPTH: "nominal_depth"}, axes.temperatures, "pryout"),
        topic=f"pry -? out {CAPACITY}",
    ),
    Kind(
        "shear_strength_factor",
        "Concrete strength effect on shear",
        _one_row(axes.strengths, r"x vc\b", "shear_strength_factor"),
        labels=r"\bx vc\b",
    ),
    Kind(
        "direction_factor",
        "Load direction effect",
        _one_row(axes.angles, "x vd", "direction_factor"),
        labels=r"\bx vd\b",
    ),
    Kind(
        "pair_edge_factor",
        "Edge and spacing effect on shear, two anchors",
        Matrix(axes.numbers("edge_ratio"), {}, axes.numbers("spacing_ratio"), "shear_edge_factor"),
        labels=r"\ba [/l] e m\b",
        shares_caption=True,
    ),
    Kind(
        "single_edge_factor",
        "Edge effect on shear, one anchor",
        _one_row(axes.numbers("edge_ratio"), "x ve", "shear_edge_factor"),
        labels=r"\be [/l] e m\b.*x ve",
    ),
    Kind(
        "corner_factor",
        "Corner effect",
        Matrix(axes.numbers("side_edge_mm", "mm"), {}, axes.edges, "corner_factor"),
        labels=r"\be 2\b.*\be 1\b",
    ),
    Kind(
        "shear_group_factor",
        "Multiple anchors effect on shear",
        Matrix(axes.numbers("spacing_to_edge"), {}, axes.numbers("anchors"), "shear_group_factor"),
        labels="number of anchors",
    ),
    Kind(
        "shear_spacing_factor",
        "Spacing effect on shear",
        Matrix(axes.edges, {}, axes.spacings, "shear_spacing_factor"),
        labels="edge distance.*anchor spacing",
        topic=rf"\bx va\b|spacing {EFFECT}, concrete edge shear",
    ),
    Kind(
        "conversion",
        "Performance conversion",
        Records(
            {"performance required": axes.names("condition")},
            {
                f"concrete tension {CAPACITY}": _conversion("concrete_tension"),
                f"steel tension {CAPACITY}": _conversion("steel_tension"),
                f"concrete shear {CAPACITY}": _conversion("concrete_shear"),
                f"steel shear {CAPACITY}": _conversion("steel_shear"),
            },
        ),
        labels="performance required",
        cases=(("shear", "shear"), ("tensi", "tension")),
    ),
)
