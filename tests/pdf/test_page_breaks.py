"""What a page break does to a table, a heading or a sentence changes no cell."""

import pytest

from house_styles import document

CAPTION = "Table 2c Concrete edge distance effect, tension, Xne"
HEADER = [["Anchor size, db", "10", "12", "16"], ["Edge, e (mm)", None, None, None]]
BODY = [
    ["40", "0.47", "0.43", "0.41"],
    ["135", "1.00", "0.86", "0.79"],
    ["165", None, "1.00", "0.91"],
    ["187", None, None, "1.00"],
]
FACTORS = {
    (row[0], size): float(text)
    for row in BODY
    for size, text in zip(HEADER[0][1:], row[1:], strict=True)
    if text
}


def values(sheet):
    return {(cell.row_key, cell.column_key): cell.value for cell in document(sheet.save()).cells}


def turn_page(sheet):
    sheet.text(60, 30, "Design guide")
    sheet.text(60, 815, f"Page {sheet.canvas.getPageNumber()}")
    sheet.canvas.showPage()


@pytest.mark.parametrize("rules", ["hv", "h", ""])
@pytest.mark.parametrize("repeated", [False, True])
@pytest.mark.parametrize("kept", [1, 2, 5])
def test_a_table_broken_after_any_row(sheet, rules, repeated, kept):
    rows = HEADER + BODY
    sheet.text(60, 772 - 14 * kept, CAPTION)
    sheet.table(rows[:kept], y=780 - 14 * kept, rules=rules)
    turn_page(sheet)
    sheet.table(HEADER[:1] * repeated + rows[kept:], y=60, rules=rules)
    turn_page(sheet)
    assert values(sheet) == FACTORS


@pytest.mark.parametrize("rules", ["hv", ""])
def test_a_table_that_goes_on_in_the_next_column(sheet, rules):
    for x in (40, 310):
        for n in range(50):
            sheet.text(x, 110 + 12 * n, "The bar is set in a hole that has been brushed clean")
        if x == 40:
            sheet.text(x, 730, CAPTION)
            sheet.table(HEADER + BODY[:2], x=x, y=738, rules=rules)
    sheet.table(BODY[2:], x=310, y=60, rules=rules)
    assert values(sheet) == FACTORS


def test_a_label_cut_in_two(sheet):
    sheet.table(
        [["Rebar size", "10", "12"], ["Stress area", "78.5", "113"], ["Yield", "500", "500"]],
        y=740,
        rules="hv",
    )
    turn_page(sheet)
    sheet.table([["stress (MPa)", None, None], ["Drilled hole", "12", "15"]], y=60, rules="hv")
    turn_page(sheet)
    assert values(sheet)["yield_stress", "12"] == 500


def test_a_running_head_is_not_the_product(sheet):
    sheet.text(60, 780, "Anchorfix™ 300", size=12)
    turn_page(sheet)
    sheet.text(60, 70, "STRENGTH LIMIT STATE DESIGN", size=12)
    sheet.text(60, 94, CAPTION)
    sheet.table(HEADER + BODY)
    turn_page(sheet)
    assert {cell.product for cell in document(sheet.save()).cells} == {"Anchorfix 300"}


def test_a_heading_that_wraps(sheet):
    sheet.text(60, 60, "Anchorfix™ 300, Anchorfix™ 400 or Bondex™ 12 STRENGTH LIMIT", size=12)
    sheet.text(60, 74, "STATE DESIGN", size=12)
    sheet.text(60, 94, CAPTION)
    sheet.table(HEADER + BODY)
    products = {cell.product for cell in document(sheet.save()).cells}
    assert products == {"Anchorfix 300; Anchorfix 400; Bondex 12"}


def test_two_tables_in_one_frame_stay_apart(sheet):
    rows = []
    for state, factor in (("Non-cracked", "0.94"), ("Cracked", "0.97")):
        rows += [["State", f"{state} concrete - Xnc", None, None], HEADER[0], ["20", *[factor] * 3]]
    sheet.table(rows, pitch=130, rules="hv")
    cells = document(sheet.save()).cells
    assert [(c.case, c.value) for c in cells] == [("non-cracked", 0.94)] * 3 + [
        ("cracked", 0.97)
    ] * 3


def test_a_product_that_heads_every_page(sheet):
    for subtitle in ("", "", "CHEMICAL INJECTION - NON-CRACKED CONCRETE"):
        sheet.text(60, 56, "Anchorfix™ 300")
        sheet.text(60, 70, subtitle, size=12)
        sheet.text(60, 94, CAPTION if subtitle else f"Step {sheet.canvas.getPageNumber()} follows")
        sheet.table(HEADER + BODY if subtitle else [[]])
        turn_page(sheet)
    assert {cell.product for cell in document(sheet.save()).cells} == {"Anchorfix 300"}


def test_a_header_of_sizes_does_not_continue_a_list(sheet):
    parts = [["Description", "Cartridge Size", "Part No."], ["Glue 6", "600 ml", "G6P600"]]
    sizes = [
        ["Rebar size", "10", "12", "16", "20", "24", "28"],
        ["Hole (mm)", "14", "16", "20", "25", "30", "35"],
        ["Area (mm²)", "78.5", "113", "201", "314", "452", "616"],
    ]
    sheet.table(parts, y=720, pitch=120, rules="h")
    turn_page(sheet)
    sheet.table(sizes, y=60, pitch=40, rules="h")
    assert [block for block in sheet.read() if isinstance(block, list)] == [parts, sizes]


def test_a_last_row_at_the_very_top_of_a_page_is_no_running_head(sheet):
    sheet.text(60, 690, CAPTION)
    sheet.table(HEADER + BODY[:3], y=700)
    sheet.canvas.showPage()
    sheet.table(BODY[3:], y=20)
    sheet.text(60, 70, "Intermediate values may be interpolated.")
    assert values(sheet) == FACTORS


def test_a_browsers_footer_close_under_the_rows_is_no_row(sheet):
    for page, rows in enumerate((HEADER + BODY[:1], BODY[1:3], BODY[3:]), 1):
        sheet.text(30, 20, "12/21/26, 3:48 PM")
        if page == 1:
            sheet.text(60, 750, CAPTION)
        sheet.table(rows, y=762 if page == 1 else 40)
        sheet.text(30, 813, "file:///guide.html")
        sheet.text(560, 813, f"{page}/3", align=1)
        sheet.canvas.showPage()
    assert values(sheet) == FACTORS
    assert "guide" not in str([table.grid.texts() for table in document(sheet.path).tables])


def test_a_widely_spaced_header_keeps_its_only_row_at_the_foot_of_a_page(sheet):
    sheet.text(56, 680, CAPTION)
    for n, row in enumerate(HEADER + BODY[:1]):
        sheet.table([row], y=700 + 32 * n, align=1)
    sheet.canvas.showPage()
    for n, row in enumerate(BODY[1:]):
        sheet.table([row], y=60 + 32 * n, align=1)
    assert values(sheet) == FACTORS


def test_a_date_in_the_margin_is_not_the_product(sheet):
    sheet.text(60, 760, "Gripfix 300 PRO")
    for _ in range(2):
        sheet.text(60, 20, "12/21/26, 3:48 PM")
        sheet.canvas.showPage()
        sheet.text(60, 36, "STRENGTH LIMIT STATE DESIGN")
        sheet.text(60, 60, CAPTION)
        sheet.table(HEADER + BODY, y=70, rules="hv")
        sheet.text(60, 760, "Gripfix 500 PRO")
    sheet.text(60, 20, "12/21/26, 3:48 PM")
    assert [table.product for table in document(sheet.save()).tables] == [
        "Gripfix 300 PRO",
        "Gripfix 500 PRO",
    ]


def test_figures_that_were_left_out_of_a_table_are_reported(sheet):
    sheet.text(60, 90, CAPTION)
    sheet.table(HEADER + BODY, rules="hv")
    sheet.text(400, 300, "255 1.00")
    [found] = document(sheet.save()).findings
    assert found.check == "reading.stray_row"
    assert "255 1.00" in found.summary


def test_a_title_that_is_set_like_a_row_still_opens_its_table(sheet):
    sheet.table([["Key", "7", "8", "9"], ["Note", "1", "2", "3"]], y=100, align=0)
    sheet.table([["Table 2c Edge distance effect, tension"]], y=128, align=0, first=200)
    sheet.table(HEADER + BODY, y=142, align=0)
    assert values(sheet) == FACTORS


def test_a_label_that_ends_a_page_stays_when_the_header_is_repeated(sheet):
    sheet.text(60, 730, "Table 4f Anchor at a corner effect, concrete edge shear")
    header = ["Edge, e2 (mm)", "25", "30", "35"]
    sheet.table([header], y=740)
    sheet.text(60, 790, "Edge, e1 (mm)")
    turn_page(sheet)
    sheet.table([header, ["25", "0.86", "0.77", "0.70"], ["30", "0.97", "0.86", "0.78"]], y=60)
    assert values(sheet)["30", "35"] == 0.78
