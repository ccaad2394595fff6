"""Anchors in shear: the concrete edge capacity and its factors."""

from __future__ import annotations

from anchoraudit.checks.captions import other_gammas, other_strengths, reference_fc
from anchoraudit.checks.fitting import check_fitted, fit
from anchoraudit.checks.ledger import Ledger
from anchoraudit.checks.rules import Formula, Rule, View, Working
from anchoraudit.standards import en1992_4, ramset

_EDGE = "EN 1992-4 7.2.2.5"
_OWN = "The maker's own method"
EDGE = Rule("en1992_4.edge_shear", _EDGE, assumptions="It takes lf as the least printed depth.")
OWN_EDGE = Rule("ramset.edge_shear", f"{_OWN}, with a fitted coefficient", "consistent")
CRACKED = Rule("en1992_4.shear_cracked_factor", _EDGE)
STRENGTH = Rule("en1992_4.shear_strength_factor", _EDGE)
CUBE_STRENGTH = Rule("etag001.shear_strength_factor", "ETAG 001 Annex C, on cube strengths")
DIRECTION = Rule("etag001.direction_factor", "ETAG 001 Annex C", quorum=0.5)
OWN_DIRECTION = Rule("ramset.direction_factor", _OWN, "consistent", quorum=0.5)
EDGE_FACTOR = Rule("en1992_4.shear_edge_factor", f"{_EDGE}, as the catalogue simplifies it")
SPACING = Rule("ramset.shear_spacing_factor", _OWN, "consistent", quorum=0.5)
GROUP = Rule("ramset.shear_group_factor", _OWN, "consistent", quorum=0.5)
CORNER = Rule("ramset.corner_factor", _OWN, "consistent", quorum=0.5)


def check(ledger: Ledger) -> None:
    catalogue = ledger.catalogue
    for table in catalogue.tables("edge_shear"):
        stated = ledger.stated(table[0].table_id)
        depths = catalogue.in_table(table[0].table_id, "minimum_depth")
        if depths or catalogue.table_of(table[0], "tension"):
            variants = [*other_gammas(stated), *other_strengths(stated)]
            ledger.check_as_titled(table, EDGE, _edge, variants)
        else:
            label = ("edge shear coefficient", "", "all sizes")
            check_fitted(ledger, table, OWN_EDGE, _own_edge, fit(ledger, table, _own_edge), label)
    for table in catalogue.tables("shear_strength_factor"):
        methods = [(CUBE_STRENGTH, _cube_strength(ledger)), (STRENGTH, _strength(ledger))]
        own_method = catalogue.table_of(table[0], "concrete_tension")
        ledger.check_best(table, methods[::-1] if own_method else methods)
    directions = [(DIRECTION, _direction), (OWN_DIRECTION, _own_direction)]
    ledger.check_best(catalogue.select("direction_factor"), directions)
    ledger.check(catalogue.select("shear_cracked_factor"), CRACKED, _cracked)
    ledger.check(catalogue.select("shear_edge_factor"), EDGE_FACTOR, _edge_factor)
    ledger.check(catalogue.select("shear_spacing_factor"), SPACING, _spacing)
    ledger.check(catalogue.select("shear_group_factor"), GROUP, _group)
    ledger.check(catalogue.select("corner_factor"), CORNER, _corner)


def _edge(view: View) -> Working:
    bar, edge, length = view.bar, view.key("edge_mm"), view.beside("minimum_depth")
    value = en1992_4.edge_shear_n(bar, length, edge, view.fc) / view.gamma / 1000
    text = f"2.4 × {bar:g}^α × {length:g}^β × √{view.fc:g} × {edge:g}^1.5/{view.gamma:.3g}"
    return Working(value, text)


def _own_edge(coefficient: float) -> Formula:
    def formula(view: View) -> Working:
        hole, edge = view.product("hole_diameter"), view.key("edge_mm")
        value = ramset.edge_shear_n(hole, edge, view.fc, coefficient) / view.gamma / 1000
        text = f"{1 / view.gamma:.2g} × {coefficient:.4g} × √{hole:g} × √{view.fc:g} × {edge:g}^1.5"
        return Working(value, text)

    return formula


def _cracked(view: View) -> Working:
    cracked, uncracked = en1992_4.EDGE_CRACKED, en1992_4.EDGE_UNCRACKED
    return Working(cracked / uncracked, f"{cracked:g}/{uncracked:g}")


def _strength(ledger: Ledger) -> Formula:
    def formula(view: View) -> Working:
        reference = reference_fc(ledger, view.cell, "edge_shear")
        return Working(
            en1992_4.strength_factor(view.fc, reference), f"√({view.fc:g}/{reference:g})"
        )

    return formula


def _cube_strength(ledger: Ledger) -> Formula:
    def formula(view: View) -> Working:
        reference = reference_fc(ledger, view.cell, "edge_shear")
        factor = en1992_4.cube_strength_factor(view.fc, reference)
        cube, base = (en1992_4.CUBE_STRENGTHS[int(fc)] for fc in (view.fc, reference))
        return Working(factor, f"√({cube}/{base})")

    return formula


def _direction(view: View) -> Working:
    angle = min(view.key("angle_deg"), 90.0)
    text = "the value up to 55°" if angle <= 55 else f"1/(cos {angle:g}° + 0.5 sin {angle:g}°)"
    return Working(en1992_4.direction_factor(angle), text)


def _own_direction(view: View) -> Working:
    angle = min(view.key("angle_deg"), 90.0)
    return Working(ramset.direction_factor(angle), f"√(cos² {angle:g}° + 4 sin² {angle:g}°)")


def _edge_factor(view: View) -> Working:
    edge = view.key("edge_ratio")
    if "spacing_ratio" not in view.keys:
        return Working(en1992_4.single_edge_factor(edge), f"{edge:g}^1.5")
    spacing = view.key("spacing_ratio")
    text = f"(3 × {edge:g} + {min(spacing, 3 * edge):.4g})/6 × √{edge:g}"
    return Working(en1992_4.pair_edge_factor(edge, spacing), text)


def _spacing(view: View) -> Working:
    spacing, edge = view.key("spacing_mm"), view.key("edge_mm")
    text = f"min(1, 0.5 + {spacing:g}/(5 × {edge:g}))"
    return Working(ramset.shear_spacing_factor(spacing / edge), text)


def _group(view: View) -> Working:
    anchors, ratio = view.key("anchors"), view.key("spacing_to_edge")
    end = ramset.shear_spacing_factor(ratio)
    text = f"(2 × {end:.3g} + {anchors - 2:g} × {ratio:g}/2.5)/({anchors:g} × {end:.3g})"
    return Working(ramset.shear_group_factor(anchors, ratio), text)


def _corner(view: View) -> Working:
    edge, side = view.key("edge_mm"), view.key("side_edge_mm")
    return Working(ramset.corner_factor(edge, side), f"min(1, 0.30 + 0.56 × {edge:g}/{side:g})")
