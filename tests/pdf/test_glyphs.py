import pypdfium2 as pdfium
import pytest
from PIL import ImageOps

from anchoraudit.errors import InputError
from anchoraudit.read.pdf import read_pdf
from anchoraudit.read.pdf.characters import character
from anchoraudit.read.pdf.render import render_region

ROWS = [["Size", "10", "12"], ["Load", "31.4", "45.2"], ["Depth", "90", "110"]]


@pytest.mark.parametrize("drawn_last", [False, True])
def test_a_subscript_stays_with_its_symbol(sheet, drawn_last):
    end = sheet.text(60, 100, "Length L")
    if not drawn_last:
        sheet.text(end, 102, "sy,t", size=6)
    sheet.text(end + 12.2, 100, "(mm)")
    sheet.text(60, 130, "Another line")
    if drawn_last:
        sheet.text(end, 102, "sy,t", size=6)
    assert sheet.read() == ["Length Lsy,t (mm)", "Another line"]


@pytest.mark.parametrize(("mark", "read"), [("1", "¹"), ("2)", "²⁾"), ("a", "ᵃ"), ("*", "*")])
@pytest.mark.parametrize("rules", ["hv", ""])
def test_a_footnote_mark_never_joins_a_number(sheet, mark, read, rules):
    sheet.table(ROWS, rules=rules, align=0)
    sheet.text(171.6, 120.5, mark, size=6)
    assert sheet.read() == [[ROWS[0], ["Load", f"31.4{read}", "45.2"], ROWS[2]]]


def test_bold_by_printing_twice(sheet):
    sheet.table(ROWS, rules="hv")
    sheet.table(ROWS, x=60.3, y=100.2)
    assert sheet.read() == [ROWS]


def test_bold_by_printing_each_glyph_twice(sheet):
    x = 60
    for letter in "Fill 1100":
        sheet.text(x + 0.25, 100, letter)
        x = sheet.text(x, 100, letter)
    assert sheet.read() == ["Fill 1100"]


def test_symbol_font_and_minus_sign(sheet):
    sheet.text(60, 100, "ϕN = σ at −40, φ ≥ θ")
    assert sheet.read() == ["ϕN = σ at −40, φ ≥ θ"]


@pytest.mark.parametrize(
    ("code", "font", "text"),
    [
        (0xF066, "symbolmt", "φ"),
        (0xF06A, "abcdef+symbol", "ϕ"),
        (ord("s"), "symbol", "σ"),
        (0xF0B3, "symbolmt", "≥"),
        (0xF066, "wingdings", "\ufffd"),
        (0xFB01, "times", "fi"),
    ],
)
def test_codes_that_are_not_unicode(code, font, text):
    assert character(code, font, mapped=True) == text


def test_unmapped_glyphs_are_reported(new_sheet, tmp_path):
    sheet = new_sheet(tmp_path / "unmapped.pdf", pageCompression=0)
    sheet.table(ROWS, rules="hv")
    sheet.text(60, 200, "Multiply by 1.4")
    path = sheet.save()
    plain = b"/Encoding /WinAnsiEncoding /Name /F1"
    path.write_bytes(
        path.read_bytes().replace(plain, b"/Encoding<</Differences[52/g77]>>".ljust(len(plain)))
    )
    content = read_pdf(path)
    load = content.grids[0].rows[1]
    assert [cell.text for cell in load] == ["Load", "31.\ufffd", "\ufffd5.2"]
    assert [bool(cell.doubt) for cell in load] == [False, True, True]
    assert "no Unicode mapping" in content.problems[0].message


def test_margin_text_and_a_watermark_stay_out_of_the_table(sheet):
    sheet.table(ROWS, rules="hv")
    sheet.canvas.rotate(90)
    sheet.canvas.drawString(690, -40, "Chemical Anchoring 12")
    sheet.canvas.rotate(-60)
    sheet.canvas.drawString(470, 540, "DRAFT 2")
    assert sheet.read() == [ROWS, "Chemical Anchoring 12", "DRAFT 2"]


def test_a_header_set_on_its_side(sheet):
    sheet.table([[None, "10", "12"], *ROWS[1:]], rules="hv")
    sheet.canvas.rotate(90)
    sheet.canvas.drawString(730, -100, "db")
    assert sheet.read() == [[["db", "10", "12"], *ROWS[1:]]]


@pytest.mark.parametrize("shown", [0, 90, 180, 270])
@pytest.mark.parametrize("drawn", [0, 90])
def test_rotated_and_cropped_pages_give_boxes_that_frame_the_ink(sheet, shown, drawn):
    sheet.canvas.translate(*((900, 0) if drawn else (0, 0)))
    sheet.canvas.rotate(drawn)
    sheet.table(ROWS, y=400)
    document = pdfium.PdfDocument(sheet.save().read_bytes())
    document[0].set_rotation(shown)
    document[0].set_cropbox(20, 30, 590, 800)
    document.save(sheet.path)
    (grid,) = read_pdf(sheet.path).grids
    assert grid.texts() == ROWS
    x0, top, x1, bottom = grid.rows[1][1].place.bbox
    image = render_region(sheet.path, 1, (x0 - 2, top - 2, x1 + 2, bottom + 2), 4)
    ink = ImageOps.invert(image.convert("L")).getbbox()
    assert ink == pytest.approx((8, 8, image.width - 8, image.height - 8), abs=8)


def test_rendering_a_page_that_is_not_there(sheet):
    sheet.table(ROWS)
    with pytest.raises(InputError, match="no page 2"):
        render_region(sheet.save(), 2, None, 1)


def test_a_deep_subscript_that_is_drawn_out_of_turn_stays_with_its_symbol(sheet):
    end = sheet.text(60, 100, "Cone resistance N", size=8)
    sheet.text(60, 200, "Another line")
    sheet.text(end, 104, "ucc", size=6.4)
    assert sheet.read() == ["Cone resistance Nucc", "Another line"]


def test_a_symbol_that_is_drawn_after_its_line_does_not_part_it(sheet):
    end = sheet.text(60, 100, "minimum of")
    sheet.text(end + 10, 100, "Vurc and Vusr")
    sheet.text(end + 2.5, 100, "q")
    assert sheet.read() == ["minimum of q Vurc and Vusr"]
