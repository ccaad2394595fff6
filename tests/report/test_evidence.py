import base64
import io

import openpyxl
import pdfplumber
import pytest
from msgspec.structs import replace
from PIL import Image

from anchoraudit.auditing import audit
from anchoraudit.read import read
from anchoraudit.report import crops, write_report
from typeset import typeset


@pytest.fixture
def text(tmp_path, bars):
    path = tmp_path / "bars é.txt"
    path.write_text(bars(), encoding="utf-8")
    return path


@pytest.fixture
def pdf(text):
    typeset(read(text).blocks, text.with_suffix(".pdf"))
    return text.with_suffix(".pdf")


def exhibit(page):
    (figure,) = page.find("figure")
    return figure


def test_a_crop_outlines_the_ink_of_the_misprint(pdf, reported, parse):
    page = parse(reported(pdf))
    with pdfplumber.open(pdf) as document:
        (word,) = (one for one in document.pages[0].extract_words() if one["text"] == "150.5")
    (outline,) = exhibit(page).find("rect")
    x, y, width, height = (float(outline.attributes[n]) for n in ("x", "y", "width", "height"))
    expected = [word["x0"], word["top"], word["x1"], word["bottom"]]
    assert [x, y, x + width, y + height] == pytest.approx(expected, abs=3)

    (picture,) = (one.attributes for one in page.find("image"))
    image = Image.open(io.BytesIO(base64.b64decode(picture["href"].partition(",")[2])))
    scale = image.width / float(picture["width"])
    left, top = (x - float(picture["x"])) * scale, (y - float(picture["y"])) * scale
    darkest, lightest = (
        image.convert("L")
        .crop((left, top, left + width * scale, top + height * scale))
        .getextrema()
    )
    assert darkest < 80 < 240 < lightest


def test_a_retypeset_pdf_is_not_offered_as_independent(pdf, reported, parse):
    page = parse(reported(pdf))
    assert "not independent evidence" in exhibit(page).text
    assert "not independent evidence" in page.find("header")[0].text


def test_hundreds_of_findings_share_one_picture(pdf, tmp_path, parse):
    result = audit(pdf)
    many = tuple(replace(result.findings[0], finding_id=f"F-{n}") for n in range(300))
    write_report(replace(result, findings=many), tmp_path, {pdf.stem: tmp_path})
    page = parse(tmp_path)
    assert (len(page.find("use")), len(page.find("image"))) == (300, 1)


def test_rows_stand_in_once_there_is_no_room_for_pictures(pdf, reported, parse, monkeypatch):
    monkeypatch.setattr(crops, "MOST_BYTES", 0)
    shown = exhibit(parse(reported(pdf)))
    assert "rows redrawn from page 1" in shown.text
    assert [one.text for one in shown.find("mark")] == ["150.5"]


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_source_lines_mark_the_right_one_of_equal_tokens(text, bars, reported, parse, line_end):
    text.write_text(bars("157.0"), encoding="utf-16", newline=line_end)
    (row,) = exhibit(parse(reported(text))).find("tr", "marked")
    assert row.find("th")[0].text == "6"
    assert [bool(one.find("mark")) for one in row.find("td")] == [0, 0, 0, 1, 0, 0]


def test_a_workbooks_evidence_is_its_rows(tmp_path, bars, reported, parse):
    book = openpyxl.Workbook()
    for line in bars().splitlines():
        book.active.append(line.split("\t"))
    book.save(tmp_path / "bars.xlsx")
    shown = exhibit(parse(reported(tmp_path / "bars.xlsx")))
    assert "rows of" in shown.text
    assert shown.find("tr", "marked")[0].text.startswith("6 Tensile")
    assert [one.text for one in shown.find("mark")] == ["150.5"]


@pytest.mark.parametrize("fate", ["changed", "deleted"])
def test_a_file_that_is_no_longer_the_one_read_is_not_quoted(text, bars, tmp_path, parse, fate):
    result = audit(text)
    text.unlink()
    if fate == "changed":
        text.write_text(bars("999.9"), encoding="utf-8")
    write_report(result, tmp_path, {text.stem: tmp_path})
    shown = exhibit(parse(tmp_path)).text
    assert "rows redrawn" in shown
    assert "150.5" in shown
    assert "999.9" not in shown
