"""Every finding on the shipped publications, recomputed here from printed figures alone."""

from math import pi, sqrt

import pytest

from anchoraudit.model.results import coverage

XTREM, PLUS, ANCHORAGE = "ramset-rebar-xtrem", "ramset-rebar-plus-ocr", "ramset-anchorage"
REO, C8, C6, X801, X101 = "Reo 502", "C8", "C6", "801", "101"


def pair(edge, spacing):
    return (3 * edge + spacing) / 6 * sqrt(edge)


def eq_4(d, cd, fc=32):
    k3 = max(0.7, 1 - 0.15 * (cd - d) / d)
    return max(0.5 * k3 * 500 * d / ((132 - d) / 100 * sqrt(fc)), 29 * d)


# Document, product, table, row, column, and the value that belongs there.
WRONG = [
    (XTREM, "", "Table 2", "875", "36", 500 * 875 / 1160),
    (XTREM, "", "Table 2", "875", "40", 500 * 875 / 1345),
    (XTREM, "", "Table 1b-2", "strength_factor", "50", sqrt(50 / 32)),
    *((XTREM, "", table, "cover", "40", 1.5 * 1500) for table in ("Table 1a", "Table 1b")),
    *((doc, "", "Table 4", "development_length", "25", eq_4(25, 37.5)) for doc in (XTREM, PLUS)),
    (PLUS, "", "Table 1", "100", "16", 500 * 100 / 205),
    (PLUS, REO, "Part numbers", "RE0502P600", "20", 8 * 60),
    *(
        (PLUS, "", f"Table {number}{letter}", "36-40", str(fc), (32 / fc) ** power)
        for number in (2, 3, 4)
        for letter, power in (("a", 0.5), ("b", -0.5))
        for fc in (20, 25)
    ),
    (ANCHORAGE, REO, "Bar properties", "bar_area", "24", pi * 24**2 / 4),
    (ANCHORAGE, C6, "Table 3a", "steel_tension", "24", 0.4 * 452),
    (ANCHORAGE, X101, "Table 3a", "steel_tension", "36", 0.4 * 1020),
    (ANCHORAGE, X801, "Table 4e", "-40 to 40", "16", 2 * pi * 16 * 125 * 13.52 / 1500),
    (ANCHORAGE, X801, "Table 4e", "-40 to 40", "20", 2 * 11 * sqrt(32) * 170**1.5 / 1500),
    *(
        (ANCHORAGE, C8, "Table 4e", "-40 to 80", size, 2 * bond * 1.8 / 1.5 * heat)
        for size, bond, heat in (
            ("16", 53.3, 0.52),
            ("20", 85.6, 0.52),
            ("24", 130.4, 0.56),
            ("25", 135.8, 0.56),
            ("32", 237.3, 0.53),
        )
    ),
    *(
        (ANCHORAGE, product, "Table 4d", "5.5", f"{edge:g}", pair(edge, 5.5))
        for product in (REO, C8, C6, X801)
        for edge in (2.6, 2.8, 3.0, 3.2)
    ),
    *(
        (ANCHORAGE, product, "Table 4d", "6", f"{edge:g}", pair(edge, 6))
        for product in (C6, X801)
        for edge in (2.2, 2.4, 2.6, 2.8, 3.0, 3.2)
    ),
    (ANCHORAGE, C8, "Table 2c", "140", "10", 1.0),
    (ANCHORAGE, C8, "Table 2c", "315", "28", 0.25 + 0.5 * 315 / 270),
    (ANCHORAGE, C8, "Table 2c", "315", "32", 0.25 + 0.5 * 315 / 300),
    (ANCHORAGE, C8, "Table 2c", "420", "32", 0.25 + 0.5 * 420 / 300),
    *(
        (ANCHORAGE, product, "Performance summary", row, column, value)
        for product, row, column, value in (
            (X801, "16/125", "20", 58.0 * 0.79),
            (REO, "24/180", "40", 83.5 * 1.12),
            (REO, "24/210", "40", 109.8 * 1.03),
            (C6, "25/180", "40", 83.5 * 1.12),
            (C6, "25/210", "40", 105.2 * 1.12),
            (C8, "12/110", "20", 39.9 * 0.79),
            (C8, "12/110", "32", 34.5),
            (C8, "12/110", "40", 34.5 * 1.06),
            (C8, "16/150", "40", 63.9 * 1.07),
            (C8, "20/170", "20", 76.6 * 0.79),
            (C8, "20/170", "32", 76.6),
            (C8, "20/170", "40", 76.6 * 1.11),
        )
    ),
    *(
        (ANCHORAGE, C8, "Performance summary", row, column, per_mm2 * area)
        for row, area in (
            ("16/150", 201),
            ("20/180", 314),
            ("24/210", 452),
            ("25/210", 491),
            ("28/270", 616),
            ("32/240", 804),
        )
        for column, per_mm2 in (("steel_tension", 0.4), ("steel_shear", 0.8 * 0.62 * 0.55))
    ),
]


def place(cell):
    return cell.document, cell.table, cell.row_key, cell.column_key


def matching(shipped, document, product, table, row, column):
    return [
        cell
        for cell in shipped.cells
        if cell.verdict == "discrepant"
        and place(cell) == (document, table, row, column)
        and product in cell.product
    ]


def test_each_known_error_is_found_with_the_right_value(shipped):
    for *where, value in WRONG:
        [cell] = matching(shipped, *where) or [None]
        assert cell, where
        assert cell.expected == pytest.approx(value, abs=1.5 * cell.step), where
        assert abs(cell.value - value) > 1.5 * cell.step, where


def test_nothing_else_is_discrepant(shipped):
    known = {(c.document, c.cell_id) for *where, _ in WRONG for c in matching(shipped, *where)}
    assert {(c.document, c.cell_id) for c in shipped.cells if c.verdict == "discrepant"} == known


def findings(shipped, check, document):
    return [f for f in shipped.findings if f.check == check and f.marks[0].document == document]


def limits(shipped, check, document):
    cells = {cell.cell_id: cell for cell in shipped.cells if cell.document == document}
    return [(cells[m.cell_id], m) for f in findings(shipped, check, document) for m in f.marks]


SIZES = (10, 12, 16, 20, 24, 25, 28, 32, 36, 40)
CASES = {
    "Table 2": (
        (40, 40, 45, 60, 75, 75, 95, 110, 130, 150),
        (80, 80, 90, 125, 150, 150, 190, 220, 260, 300),
        (290, 350, 465, 580, 700, 725, 835, 990, 1160, 1345),
    ),
    "Table 3": (
        (30, 30, 32, 40, 48, 50, 56, 64, 72, 80),
        (60, 60, 70, 80, 100, 100, 120, 130, 150, 150),
        (290, 350, 520, 675, 835, 880, 1015, 1205, 1410, 1670),
    ),
    "Table 4": (
        (30, 30, 32, 40, 48, 50, 56, 64, 72, 80),
        (30, 36, 48, 60, 72, 75, 84, 96, 108, 120),
        (335, 410, 565, 730, 910, 965, 1105, 1310, 1535, 1780),
    ),
}
COLUMNS = [(table, *one) for table, rows in CASES.items() for one in zip(SIZES, *rows, strict=True)]


@pytest.mark.parametrize("document", [XTREM, PLUS])
def test_the_drilling_limits_mark_exactly_the_cells_below_them(shipped, document):
    def marked(check):
        return {(c.table, c.keys["bar_mm"]) for c, _ in limits(shipped, check, document)}

    assert marked("aefac.minimum_spacing") == {
        (table, d) for table, d, _, spacing, _ in COLUMNS if spacing < max(40, 4 * d)
    }
    assert marked("aefac.minimum_cover") == {
        (table, d)
        for table, d, cover, _, length in COLUMNS
        if cover < (40 if d >= 25 else 30) + 0.06 * length - 1.5
    }


@pytest.mark.parametrize("document", [XTREM, PLUS])
@pytest.mark.parametrize(("check", "letter"), [("factored_length", "a"), ("factored_stress", "b")])
def test_factors_that_break_the_minimum_length(shipped, document, check, letter):
    short = {
        (table + letter, fc)
        for table, d, _, _, length in COLUMNS
        for fc in (40, 50)
        if length * sqrt(32 / fc) < 29 * d - 5
    }
    marks = limits(shipped, f"as3600.{check}", document)
    assert {(cell.table, cell.keys["fc_mpa"]) for cell, _ in marks} == short
    assert all(c.verdict != "discrepant" and m.severity == "unconservative" for c, m in marks)


def test_the_remote_case_of_the_earlier_edition_is_below_as_3600(shipped):
    stresses = [c for c in shipped.cells if (c.document, c.quantity) == (PLUS, "developed_stress")]
    short = {
        c.cell_id for c in stresses if c.value and c.keys["length_mm"] < 12 * c.keys["bar_mm"] - 1
    }
    assert {cell.cell_id for cell, _ in limits(shipped, "as3600.least_length", PLUS)} == short
    remote = limits(shipped, "as3600.remote_length", PLUS)
    assert len(remote) == 10
    assert all(cell.value < 29 * cell.keys["bar_mm"] <= mark.expected for cell, mark in remote)


def test_substrates_thinner_than_their_own_rule(shipped):
    found = {
        (cell.product.split()[1], cell.row_key, mark.expected)
        for cell, mark in limits(shipped, "limit.substrate_thickness", ANCHORAGE)
    }
    assert found == {
        *((name, "10/90", 90 + 30) for name in ("Reo", C8, C6, X801)),
        *((name, "16/125", 125 + 2 * 20) for name in ("Reo", X101)),
        *((name, f"20/{h}", h + 2 * 25) for name in ("Reo", X101) for h in (150, 170)),
        ("Reo", "24/180", 180 + 2 * 32),
        (C8, "20/180", 180 + 2 * 20),
        (C8, "24/180", 180 + 2 * 24),
        (C6, "25/180", 180 + 2 * 25),
        (X101, "10/90", 90 + 2 * 14),
        (X101, "12/110", 110 + 2 * 16),
    }


def test_the_other_limits_of_the_anchorage_book(shipped):
    [(_, example)] = limits(shipped, "limit.specification", ANCHORAGE)
    assert (X801 in example.product, example.printed, example.expected) == (True, "125", 150)
    close = limits(shipped, "limit.least_distance", ANCHORAGE)
    assert all(int(c.row_key) == 3 * c.keys["bar_mm"] - 1 for c, _ in close)
    assert {(mark.severity, X101 in mark.product) for _, mark in close} == {("notice", True)}


def test_tables_that_depart_from_their_captions(shipped):
    first = {
        (cell.product.split()[1], cell.table): mark
        for cell, mark in reversed(limits(shipped, "label.caption", ANCHORAGE))
    }
    assert {key: mark.severity for key, mark in first.items()} == {
        ("Reo", "Table 4e"): "conservative",
        (C6, "Table 4e"): "conservative",
        (C8, "Table 4e"): "conservative",
        (C6, "Table 5a"): "notice",
    }
    assert first["Reo", "Table 4e"].expected == pytest.approx(2 * 21.2 * 1.8 / 1.5, abs=0.2)
    assert first[C8, "Table 4e"].expected == pytest.approx(2 * 34.5 * 1.8 / 1.5, abs=0.2)


def test_every_finding_is_of_a_check_that_is_recomputed_above(shipped):
    assert {f.check for f in shipped.findings if f.kind == "limit"} == {
        "aefac.minimum_cover", "aefac.minimum_spacing", "as3600.factored_length",
        "as3600.factored_stress", "as3600.least_length", "as3600.remote_length",
        "example.design_stress", "example.specified_length", "limit.least_distance",
        "limit.specification", "limit.substrate_thickness",
    }  # fmt: skip


def test_worked_examples(shipped):
    aefac = [step for step in shipped.examples if step.document == "aefac-technical-note"]
    assert all(step.printed == step.expected for step in aefac)
    assert {350, 378, 348, 209, 372, 224, 34} <= {step.expected for step in aefac}
    wrong = {
        (s.printed, s.expected) for s in shipped.examples if s.document == XTREM and not s.holds
    }
    assert wrong == {(623, 696), (430, round(500 * 540 / 696)), (1850, 452 * 4)}


@pytest.mark.parametrize(
    ("cause", "cells"),
    [
        ("row 875 repeats the row above for sizes 36 and 40", 2),
        ("row 5.5 repeats the next row", 16),
        ("row 6 is shifted right by one column", 12),
        ("merged cells are displaced", 16),
        ("the row for edge 315 mm is repeated", 3),
    ],
)
def test_one_cause_is_one_finding(shipped, cause, cells):
    [found] = [one for one in shipped.findings if cause in one.summary]
    assert len(found.marks) == cells


def test_every_value_is_accounted_for(shipped):
    assert coverage(shipped.cells) >= 0.9
    for cell in shipped.cells:
        assert bool(cell.reason) == (cell.verdict == "unchecked") != bool(cell.check)
        assert cell.verdict != "recomputed" or cell.reading == "as_printed"


def test_fire_tables_are_within_the_model(shipped):
    bonds = [cell for cell in shipped.cells if cell.quantity == "fire_bond"]
    loads = [cell for cell in shipped.cells if cell.quantity == "fire_load"]
    assert (len(bonds), len(loads)) == (50, 1195)
    assert max(abs(cell.value - cell.expected) for cell in bonds) < 0.1
    assert max(abs(c.value - c.expected) / (pi * c.keys["bar_mm"] * 0.00345) for c in loads) < 3


def test_fitted_bond_strengths_are_listed(shipped):
    taus = {f.scope: f.value for f in shipped.fitted if C8 in f.product and "τ" in f.name}
    assert taus["size 16"] == pytest.approx(136.4 * 1800 / (pi * 16 * 320), abs=0.01)
    assert len(taus) == 8


def test_a_bond_strength_is_used_only_where_it_is_known(shipped):
    rows = [row for row in shipped.validity if row.document == XTREM]
    known = {(X801 in row.product, row.fc_mpa) for row in rows if row.product_fbd_mpa}
    assert known == {(True, 20)}
    assert max(row.bar_mm for row in rows if X801 in row.product) == 32
    n24 = {
        r.fc_mpa: r for r in rows if (r.table, r.bar_mm) == ("Table 2", 24) and X801 in r.product
    }
    assert n24[20].status == "valid"
    assert n24[32].least_fbd_mpa == pytest.approx(3.2 * 696 / 700, abs=0.01)
    assert (n24[40].least_fbd_mpa, n24[40].status) == (None, "short of AS 3600")


def test_each_message_names_its_copy(shipped):
    for found in shipped.findings:
        assert all("publisher's" in found.message(mark) for mark in found.marks)
