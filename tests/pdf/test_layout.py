import pytest

FACTORS = [["Strength", "20", "25"], ["Length", "1.26", "1.13"], ["Stress", "0.79", "0.88"]]
LOADS = [["Size", "10", "12"], ["Tension", "31.4", "45.2"], ["Shear", "21.4", "30.8"]]
PROSE = [
    "The bar is set in a hole that has been",
    "brushed and blown clean, and then left",
    "until the mortar has cured in full. It",
    "may be loaded after that time, as the",
    "table beside this paragraph shows for",
    "each of the sizes that are on offer.",
]
RULES = pytest.mark.parametrize("rules", ["hv", "h", "v", ""])


@RULES
@pytest.mark.parametrize("align", [0, 0.5, 1])
def test_a_staircase_between_its_caption_and_note(sheet, staircase, rules, align):
    sheet.text(60, 94, "Table 2 Stress developed in steel")
    sheet.table(staircase, rules=rules, align=align)
    sheet.text(60, 238, "Note: multiply by 0.7 in wet holes.")
    assert sheet.read() == [
        "Table 2 Stress developed in steel",
        staircase,
        "Note: multiply by 0.7 in wet holes.",
    ]


@RULES
def test_a_table_drawn_column_by_column(sheet, staircase, rules):
    sheet.table(staircase, rules=rules, by_column=True)
    assert sheet.read() == [staircase]


def test_invisible_lines_part_nothing(sheet, staircase):
    sheet.canvas.setStrokeColorRGB(1, 1, 1)
    sheet.table([[""] * 3] * 4, y=93, pitch=120, rules="hv")
    sheet.table(staircase)
    assert sheet.read() == [staircase]


@RULES
@pytest.mark.parametrize("y", [201, 208])
def test_a_note_printed_over_the_empty_corner(sheet, staircase, rules, y):
    sheet.table(staircase, rules=rules)
    sheet.text(158, y, "Steel yields at 500 MPa in these", size=8)
    sheet.text(158, y + 9, "lengths, see clause 13", size=8)
    assert sheet.read() == [staircase, "Steel yields at 500 MPa in these", "lengths, see clause 13"]


@RULES
def test_a_short_note_over_the_empty_corner(sheet, staircase, rules):
    sheet.table(staircase, rules=rules)
    sheet.text(170, 214, "σst > fsy", size=16)
    assert sheet.read() == [staircase, "σst > fsy"]


@RULES
def test_tables_side_by_side_keep_their_captions(sheet, rules):
    for x, name, rows in ((50, "2a Factors", FACTORS), (310, "2b Loads", LOADS)):
        sheet.text(x, 94, f"Table {name}")
        sheet.table(rows, x=x, rules=rules)
        sheet.text(x, 156, f"Note: for {name}")
    sheet.text(50, 200, "Table 3 follows both")
    assert sheet.read() == [
        *("Table 2a Factors", FACTORS, "Note: for 2a Factors"),
        *("Table 2b Loads", LOADS, "Note: for 2b Loads"),
        "Table 3 follows both",
    ]


@RULES
@pytest.mark.parametrize("prose_x", [40, 420])
def test_a_table_beside_prose(sheet, rules, prose_x):
    for n, line in enumerate(PROSE):
        sheet.text(prose_x, 96 + 11 * n, line)
    sheet.text(220, 94, "Table 1 Loads")
    sheet.table(LOADS, x=220, first=70, rules=rules)
    table = ["Table 1 Loads", LOADS]
    assert sheet.read() == (PROSE + table if prose_x == 40 else table + PROSE)


def test_two_columns_of_prose_are_no_table(sheet):
    for n, line in enumerate(PROSE):
        sheet.text(60, 100 + 11 * n, line)
        sheet.text(300, 100 + 11 * n, line.replace("the", "one"))
    assert sheet.read() == PROSE + [line.replace("the", "one") for line in PROSE]


def test_a_list_is_no_table(sheet):
    for n, line in enumerate(PROSE):
        sheet.text(60, 100 + 11 * n, f"{n + 1}.")
        sheet.text(85, 100 + 11 * n, line)
    assert sheet.read() == [f"{n}. {line}" for n, line in enumerate(PROSE, 1)]


@RULES
@pytest.mark.parametrize("between", [["Steel capacity"], []])
def test_stacked_tables_stay_apart(sheet, rules, between):
    sheet.table(FACTORS, rules=rules)
    for heading in between:
        sheet.text(60, 159, heading)
    sheet.table(LOADS, y=164, rules=rules)
    assert sheet.read() == [FACTORS, *between, LOADS]


@RULES
@pytest.mark.parametrize("carried", [1, 3])
@pytest.mark.parametrize("shift", [0, 17])
def test_a_continuation_keeps_its_empty_columns(sheet, staircase, rules, carried, shift):
    sheet.table(staircase[:-carried], y=670, rules=rules)
    sheet.text(300, 820, "1")
    sheet.canvas.showPage()
    sheet.text(60, 30, "Design guide")
    sheet.table(staircase[-carried:], x=60 + shift, y=60, rules=rules)
    assert sheet.read() == [staircase[:-carried], "1", "Design guide", staircase[-carried:]]


def test_columns_that_cannot_be_placed_are_flagged(sheet, staircase):
    sheet.table(staircase[:-3], y=690)
    sheet.canvas.showPage()
    sheet.table(staircase[-3:], y=60, pitch=37)
    sheet.read()
    cells = [cell for row in sheet.content.grids[1].rows for cell in row[1:] if cell]
    assert len(cells) == 4
    assert all(cell.doubt for cell in cells)


def test_merged_cells_stand_at_their_top_left(sheet):
    sheet.text(70, 117, "Size")
    sheet.text(200, 110, "Load (kN)", align=0.5)
    sheet.table([[None, "R30", "R60"], ["8", "5.1", "3.1"]], y=114)
    for x, top in ((60, 100), (150, 100), (200, 114), (250, 100)):
        sheet.line(x, top, x, 142)
    for x, y in ((60, 100), (150, 114), (60, 128), (60, 142)):
        sheet.line(x, y, 250, y)
    assert sheet.read() == [
        [["Size", "Load (kN)", None], [None, "R30", "R60"], ["8", "5.1", "3.1"]]
    ]
    size, load, _ = sheet.content.grids[0].rows[0]
    assert (size.row_span, size.column_span, load.row_span, load.column_span) == (2, 1, 1, 2)


@pytest.mark.parametrize("count", [3, 4])
def test_a_key_set_in_the_middle_of_its_rows(sheet, count):
    header = ["Diameter", "Length", "R30"]
    body = [[None, str(100 + 40 * n), f"{5 + n}.1"] for n in range(count)]
    sheet.table([header])
    for group, key in enumerate(["8", "10"]):
        top = 114 + 14 * count * group
        sheet.text(105, top + 3 + 7 * count, key, align=0.5)
        sheet.table(body, y=top)
    keyed = [[[key, *body[0][1:]], *body[1:]] for key in ("8", "10")]
    assert sheet.read() == [[header, *keyed[0], *keyed[1]]]


def test_a_caption_and_note_inside_the_frame(sheet):
    sheet.text(64, 96, "Table 3a Steel capacity")
    sheet.table(LOADS, rules="hv")
    sheet.text(64, 152, "Note: multiply by 0.6")
    sheet.canvas.rect(60, 842 - 156, 190, 70)
    assert sheet.read() == ["Table 3a Steel capacity", LOADS, "Note: multiply by 0.6"]


def test_leaders_and_typed_rules(sheet):
    sheet.table([LOADS[0]], align=0)
    sheet.text(64, 117, "-" * 55)
    for n, (label, *values) in enumerate(LOADS[1:]):
        sheet.text(64, 126 + 14 * n, label + " " + "." * (21 + 3 * n))
        sheet.table([[None, *values]], y=116 + 14 * n, align=0)
    assert sheet.read() == [LOADS]


def shade(sheet, x, top, width, height, grey):
    sheet.canvas.setFillGray(grey)
    sheet.canvas.rect(x, 842 - top - height, width, height, stroke=0, fill=1)
    sheet.canvas.setFillGray(0)


def test_shaded_bands_under_a_white_on_colour_header(sheet, staircase):
    for row in range(0, len(staircase), 2):
        shade(sheet, 60, 100 + 14 * row, 340, 14, 0.9 if row else 0.2)
    sheet.table(staircase[1:], y=114)
    sheet.canvas.setFillGray(1)
    sheet.table(staircase[:1])
    assert sheet.read() == [staircase]


def test_cells_shaded_one_by_one_show_an_empty_column(sheet):
    rows = [["Size", "10", None, "16"], ["Load", "31.4", None, "80.4"]]
    for top in (101, 115):
        for x, width in ((61, 88), (151, 48), (201, 48), (251, 48)):
            shade(sheet, x, top, width, 12, 0.9)
    sheet.table(rows)
    assert sheet.read() == [rows]


@pytest.mark.parametrize("dotted", [False, True])
def test_a_grid_with_no_outer_border(sheet, staircase, dotted):
    sheet.table(staircase)
    lines = [(60, 100 + 14 * n, 340, 0) for n in range(1, 9)]
    lines += [(100 + 50 * n, 100, 0, 126) for n in range(1, 6)]
    for x, y, across, down in lines:
        for step in range(0, across + down, 2) if dotted else ():
            shade(sheet, x + step * bool(across), y + step * bool(down), 0.7, 0.7, 0)
        if not dotted:
            sheet.line(x, y, x + across, y + down)
    assert sheet.read() == [staircase]


@pytest.mark.parametrize("drop", [0, 5, 10])
def test_wrapped_labels_with_values_at_their_top_middle_or_foot(sheet, drop):
    labels = [("Reduced tensile", "capacity (kN)"), ("Concrete Splitting", "Factor, k1")]
    sheet.table(LOADS[:1], align=0)
    for n, (upper, lower) in enumerate(labels):
        sheet.text(64, 124 + 24 * n, upper)
        sheet.text(64, 134 + 24 * n, lower)
        sheet.table([[None, *LOADS[1 + n][1:]]], y=114 + 24 * n + drop, align=0)
    rows = [[" ".join(label), *row[1:]] for label, row in zip(labels, LOADS[1:], strict=True)]
    assert sheet.read() == [[LOADS[0], *rows]]


@RULES
def test_running_heads_and_feet_join_no_table(sheet, staircase, rules):
    expected = []
    for page in "12":
        sheet.text(60, 55, "Design guide")
        sheet.text(400, 55, "Edition 3", align=1)
        sheet.table(staircase, y=66, rules=rules)
        sheet.text(60, 790, "www.example.com")
        sheet.text(400, 790, page, align=1)
        sheet.canvas.showPage()
        expected += ["Design guide Edition 3", staircase, f"www.example.com {page}"]
    assert sheet.read() == expected


def test_spaced_words_at_the_foot_of_the_last_page_are_no_table(sheet):
    sheet.text(60, 100, "A line of text")
    sheet.table([["Printed", "in", "Sydney"]], y=740)
    assert sheet.read() == ["A line of text", "Printed in Sydney"]


@pytest.mark.parametrize("shift", [3, 6, 9, 12])
def test_rows_that_are_out_of_line_are_read_right_or_flagged(sheet, shift):
    rows = [[str(20 + n), *(f"0.{n}{c}" for c in range(6))] for n in range(9)]
    sheet.table(rows[:5], pitch=24, align=0)
    sheet.table(rows[5:], y=170, first=90 + shift, pitch=24, align=0)
    sheet.read()
    read = [row for grid in sheet.content.grids for row in grid.rows]
    for row, wanted in zip(read, rows, strict=True):
        sure = {n: cell.text for n, cell in enumerate(row) if cell and not cell.doubt}
        assert sure.items() <= dict(enumerate(wanted)).items()


def test_a_key_set_level_with_the_rule_between_its_rows(sheet):
    body = [[None, str(100 + 40 * n), f"{5 + n}.1"] for n in range(4)]
    sheet.text(64, 140, "12")
    for n, row in enumerate(body):
        sheet.table([row], y=100 + 19 * n, align=0)
        sheet.line(150, 116 + 19 * n, 250, 116 + 19 * n)
    assert sheet.read() == [[["12", *body[0][1:]], *body[1:]]]


def test_a_header_and_first_row_with_no_band_between_them(sheet, staircase):
    for row in range(2, len(staircase), 2):
        shade(sheet, 60, 102 + 12 * row, 340, 12, 0.9)
    for n, row in enumerate(rows := [["Length", *"ABCDE"], *staircase[1:]]):
        sheet.table([row], y=100 + 12 * n)
    assert sheet.read() == [rows]


def test_the_rules_of_other_tables_do_not_move_a_column(sheet):
    rows = [["Size", "8", "9", "10"], ["Hole", "1", "2", "3"]]
    for n in range(12):
        sheet.table(rows, x=60 + 1.5 * n, y=60 + 60 * n, pitch=16, first=40, rules="hv")
    assert sheet.read() == [rows] * 12


def test_a_size_close_under_a_heading_is_not_its_last_line(sheet):
    sheet.text(60, 100, "Anchor size")
    sheet.text(150, 100, "Bond-splitting design resistance")
    rows = [[None, "10", "12", "16", "20"], ["25", "0.99", "0.95", "0.95", "0.95"]]
    for n, row in enumerate([*rows, ["32", "1.00", "1.00", "1.00", "1.00"]]):
        for x, text in zip((60, 150, 300, 330, 360), row, strict=True):
            sheet.text(x, 111 + 18 * n, text or "")
    [table] = sheet.read()
    assert table[1:3] == rows
