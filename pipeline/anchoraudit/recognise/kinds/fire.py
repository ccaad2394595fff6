"""A fire evaluation to EAD 330087."""

from anchoraudit.recognise import axes
from anchoraudit.recognise.kind import Kind
from anchoraudit.recognise.lists import Constants
from anchoraudit.recognise.matrix import Matrix
from anchoraudit.recognise.realign import prepare_fire_loads
from anchoraudit.recognise.records import Field, Records

_DURATION = r"\br \d{2,3}\b"
_LENGTHS = {
    "required anchorage": "required_length",
    "minimum anchorage": "minimum_length",
    "yield(ing)? load": "yield_load",
}
# With what code pages and OCR make of the letter.
_THETA = r"(θ|theta|\?|\b[0oeq])"
_MORTAR = {
    "a": ("a", "mortar_a"),
    "b": ("b", "mortar_b"),
    f"{_THETA} max": ("theta_max", "mortar_limit"),
    f"{_THETA} 1": ("theta_1", "full_strength_limit"),
}

KINDS = (
    Kind(
        "anchorage_lengths",
        "Anchorage lengths and yield loads",
        Matrix(axes.bar_sizes, _LENGTHS),
        labels="required anchorage length",
    ),
    Kind(
        "mortar_parameters",
        "Mortar parameters",
        Constants(_MORTAR),
        labels=f"{_THETA} max",
    ),
    Kind(
        "exchange_coefficients",
        "Heat exchange coefficients",
        Records(
            {"": axes.names("name")},
            {r"^h \(": Field("convection"), r"^(ε|\?|e$|emissiv)": Field("emissivity")},
        ),
        labels="exposed side",
    ),
    Kind(
        "fire_load",
        "Fire load resistance",
        Records(
            {"diameter": axes.bar_sizes, "length": axes.lengths},
            series=(axes.durations, "fire_load"),
            prepare=prepare_fire_loads,
        ),
        labels=_DURATION,
        topic="load resistance|beam - wall",
    ),
    Kind(
        "fire_bond",
        "Fire bond resistance",
        Records({"cover": axes.covers}, series=(axes.durations, "fire_bond")),
        labels=f"cover.*{_DURATION}",
    ),
)
