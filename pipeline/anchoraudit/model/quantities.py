"""Every quantity and key that a cell can have. Schemas and the data dictionary come from here."""

from __future__ import annotations

from typing import Literal, NamedTuple

Side = Literal["higher", "lower"]


class Quantity(NamedTuple):
    title: str
    unit: str
    unsafe: Side | None
    """The side on which an error makes a design less safe."""
    unchecked: str = "no check applies to it"
    """Why a value may be left without a verdict."""


_TESTED = "test data that no formula gives, printed nowhere else"
_CHOSEN = "an input that the publisher chose, printed nowhere else"
_CONSTANT = "an assessed constant that the checks take as an input"

QUANTITIES: dict[str, Quantity] = {
    # Bars
    "hole_diameter": Quantity("drilled hole diameter", "mm", None, _CHOSEN),
    "bar_area": Quantity("bar area", "mm²", "higher"),
    "yield_stress": Quantity("yield stress", "MPa", "higher", "no grade is stated"),
    "yield_capacity": Quantity("steel yield capacity", "kN", "higher"),
    "steel_tension": Quantity("steel tension capacity", "kN", "higher"),
    "steel_shear": Quantity("steel shear capacity", "kN", "higher"),
    # Development length
    "k1": Quantity("k1", "", "lower"),
    "k2": Quantity("k2", "", "higher"),
    "k3": Quantity("k3", "", "lower"),
    "cover": Quantity("minimum cover", "mm", "lower", _CHOSEN),
    "clear_spacing": Quantity("minimum clear spacing", "mm", "lower", _CHOSEN),
    "adhesive_capacity": Quantity("adhesive bond capacity", "kN", "higher"),
    "development_length": Quantity("development length", "mm", "lower"),
    "developed_stress": Quantity("developed stress", "MPa", "higher"),
    "length_factor": Quantity("Xnc on length", "", "lower"),
    "stress_factor": Quantity("Xnc on stress", "", "higher"),
    "reference_bond_strength": Quantity("reference bond strength", "MPa", "lower"),
    "eta_bond_strength": Quantity("assessed bond strength", "MPa", "higher", _TESTED),
    # Bond splitting
    "splitting_constant": Quantity("splitting constant", "", None, _CONSTANT),
    "slab_thickness": Quantity("slab thickness", "mm", "lower", _CHOSEN),
    "nominal_embedment": Quantity("nominal embedment", "mm", "lower", _CHOSEN),
    "splitting_capacity": Quantity("bond-splitting capacity", "kN", "higher"),
    "splitting_strength_factor": Quantity(
        "Xnsp", "", "higher", "the unprinted pull-out cap alters it; only its bounds are checked"
    ),
    # Anchors
    "critical_edge": Quantity("optimum edge distance", "mm", "lower"),
    "critical_spacing": Quantity("optimum spacing", "mm", "lower"),
    "substrate_thickness": Quantity(
        "substrate thickness", "mm", "lower", "the product's rule gives only a lower bound"
    ),
    "minimum_edge": Quantity("least edge distance", "mm", "lower", _TESTED),
    "minimum_spacing": Quantity("least spacing", "mm", "lower", _TESTED),
    "minimum_edge_and_spacing": Quantity("least edge distance and spacing", "mm", "lower", _TESTED),
    "nominal_depth": Quantity("nominal depth", "mm", "lower", _CHOSEN),
    "minimum_depth": Quantity("least depth", "mm", "lower", _CHOSEN),
    "maximum_depth": Quantity("greatest depth", "mm", "higher", _CHOSEN),
    "bond_capacity": Quantity("pull-out capacity", "kN", "higher"),
    "cone_capacity": Quantity("concrete cone capacity", "kN", "higher"),
    "concrete_tension": Quantity("concrete tension capacity", "kN", "higher"),
    "edge_shear": Quantity("edge shear capacity", "kN", "higher"),
    "pryout": Quantity("pryout capacity", "kN", "higher"),
    "cracked_factor": Quantity("Xncr", "", "higher", _TESTED),
    "temperature_factor": Quantity("Xns", "", "higher", _TESTED),
    "strength_factor": Quantity("Xnc", "", "higher", _TESTED),
    "edge_factor": Quantity("Xne", "", "higher"),
    "spacing_factor": Quantity("Xna", "", "higher"),
    "end_spacing_factor": Quantity("Xnae", "", "higher"),
    "inner_spacing_factor": Quantity("Xnai", "", "higher"),
    "shear_cracked_factor": Quantity("Xvcr", "", "higher"),
    "shear_strength_factor": Quantity("Xvc", "", "higher"),
    "direction_factor": Quantity("Xvd", "", "higher"),
    "shear_edge_factor": Quantity("Xve", "", "higher"),
    "shear_spacing_factor": Quantity("Xva", "", "higher"),
    "shear_group_factor": Quantity("Xvn", "", "higher"),
    "corner_factor": Quantity("Xvs", "", "higher"),
    # Products and footnotes
    "gel_time": Quantity("gel time", "min", "higher", _TESTED),
    "cure_time": Quantity("cure time", "min", "lower", _TESTED),
    "cartridge_temperature": Quantity("cartridge temperature", "°C", None, _TESTED),
    "minimum_temperature": Quantity("least temperature", "°C", "lower", _TESTED),
    "maximum_temperature": Quantity("greatest temperature", "°C", "higher", _TESTED),
    "cartridge_size": Quantity("cartridge size", "ml", None, "product data with no formula"),
    "length_multiplier": Quantity("multiplier on length", "", "lower", _TESTED),
    "capacity_multiplier": Quantity("multiplier on capacity or stress", "", "higher", _TESTED),
    # Fire
    "required_length": Quantity("required anchorage length", "mm", "lower"),
    "minimum_length": Quantity("minimum anchorage length", "mm", "lower"),
    "yield_load": Quantity("design yield load", "kN", "higher"),
    "mortar_a": Quantity("mortar constant a", "MPa", "higher", _CONSTANT),
    "mortar_b": Quantity("mortar constant b", "1/°C", "lower", _CONSTANT),
    "mortar_exponent": Quantity("mortar exponent b", "", "lower", _CONSTANT),
    "mortar_limit": Quantity("θmax", "°C", "higher", _CONSTANT),
    "full_strength_limit": Quantity("θ1", "°C", "higher"),
    "convection": Quantity("convection coefficient", "W/m²K", "lower"),
    "emissivity": Quantity("emissivity", "", "lower"),
    "fire_bond": Quantity("fire bond resistance", "MPa", "higher"),
    "fire_load": Quantity("fire load resistance", "kN", "higher"),
    "unidentified": Quantity("value", "", None, "its row or column has no label that is known"),
}


class Key(NamedTuple):
    title: str
    phrase: str
    """How a message names a value of it."""
    numeric: bool = True


KEYS: dict[str, Key] = {
    "bar_mm": Key("bar diameter", "size {}"),
    "bars": Key("bar sizes that share the value: 24/25, 10-40 or all", "sizes {}", False),
    "only": Key("part number or product to which the row is restricted", "{} only", False),
    "mode": Key("failure mode, where a column is not for one bar size: cone", "{}", False),
    "length_mm": Key("bonded length", "length {} mm"),
    "depth_mm": Key("effective depth", "depth {} mm"),
    "cover_mm": Key("concrete cover", "cover {} mm"),
    "edge_mm": Key("edge distance", "edge {} mm"),
    "side_edge_mm": Key("distance to the second edge of a corner, e2", "e2 = {} mm"),
    "spacing_mm": Key("anchor spacing", "spacing {} mm"),
    "fc_mpa": Key("concrete cylinder strength, or the least of a range", "{} MPa"),
    "fc_max_mpa": Key("greatest concrete strength of a range", "up to {} MPa"),
    "angle_deg": Key("load direction, or the least of a range", "{}°"),
    "angle_max_deg": Key("greatest load direction of a range", "up to {}°"),
    "temperature_c": Key("temperature, or the least of a range", "{} °C"),
    "temperature_max_c": Key("greatest temperature of a range", "up to {} °C"),
    "edge_ratio": Key("edge distance over the least edge distance", "e/em = {}"),
    "spacing_ratio": Key("spacing over the least edge distance", "a/em = {}"),
    "spacing_to_edge": Key("spacing over edge distance", "a/e = {}"),
    "anchors": Key("number of anchors", "{} anchors"),
    "duration_min": Key("fire duration", "R{}"),
    "name": Key("the constant, part or material that the value belongs to", "{}", False),
    "condition": Key("when the value applies", "{}", False),
    "applies_to": Key("what a multiplier multiplies", "on {}", False),
}

RANGE_ENDS = {
    "fc_mpa": "fc_max_mpa",
    "temperature_c": "temperature_max_c",
    "angle_deg": "angle_max_deg",
}
"""The key that holds the upper end, where a key is a range."""
