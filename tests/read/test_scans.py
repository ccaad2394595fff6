"""Pages with no text layer."""

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

import scans
from anchoraudit.errors import InputError
from anchoraudit.read import read, scan
from typeset import typeset

needs_ocr = pytest.mark.skipif(not scan.available(), reason="needs the ocr extra")
TEXT = """Anchorfix™ 900 Rapid™
CHEMICAL INJECTION - NON-CRACKED CONCRETE
Table 2 Nominal steel yield development length

Rebar size\t10\t12\t16\t20
Concrete Splitting Factor, k2\t1.2\t1.1\t1.0\t0.9
Nominal development length\t290\t350\t669\t999
Effective length (mm)\tStress developed in steel (MPa)\t\t\t
140\t241\t200\t\t
290\t500\t414\t217\t
999\t\t\t\t500
"""


@pytest.fixture
def scanned(load, tmp_path):
    typeset(load("tables.txt", TEXT).blocks, tmp_path / "printed.pdf")
    scans.write_scan(tmp_path / "printed.pdf", tmp_path / "scan.pdf")
    return tmp_path / "scan.pdf"


@needs_ocr
def test_a_skewed_noisy_scan_gives_the_cells_of_its_text(scanned, load, cells):
    content = read(scanned)
    printed, found = cells(load("tables.txt", TEXT)), cells(content)
    assert content.from_ocr
    assert len(printed) == 14
    assert {key: cell.value for key, cell in found.items()} == {
        key: cell.value for key, cell in printed.items()
    }


def test_without_the_extra_the_message_names_the_page(scanned, monkeypatch):
    monkeypatch.setattr(scan, "available", lambda: False)
    with pytest.raises(InputError, match=r"scan\.pdf: page 1 is an image.*`ocr` extra"):
        read(scanned)


@needs_ocr
@pytest.mark.parametrize(
    ("printed", "misread", "doubt"),
    [
        ("300", "30.0", "no room for the point"),
        ("28.5", "285", "a point that OCR did not read"),
        ("3508", "358", "do not match the shapes"),
        ("350", "35O", "stray character"),
    ],
)
def test_a_misread_number_does_not_fit_its_ink(printed, misread, doubt):
    from anchoraudit.read.scan.digits import against_ink
    from anchoraudit.read.scan.runs import gather, glyphs_of, type_height

    picture = Image.new("L", (200, 80))
    ImageDraw.Draw(picture).text((20, 20), printed, 255, ImageFont.load_default(32))
    darkness = np.asarray(picture, np.float32) / 255
    glyphs = glyphs_of(darkness)
    [run], _ = gather(glyphs, [], type_height(glyphs))
    assert against_ink(run, darkness, printed) == ""
    assert doubt in against_ink(run, darkness, misread)


@needs_ocr
def test_words_that_the_model_ran_together_are_parted_at_the_gap_in_the_ink():
    from anchoraudit.read.scan.model import Character
    from anchoraudit.read.scan.runs import gather, glyphs_of, type_height
    from anchoraudit.read.scan.strips import _spaced

    picture = Image.new("L", (400, 80))
    ImageDraw.Draw(picture).text((20, 20), "ANCHOR  RESIN", 255, ImageFont.load_default(32))
    darkness = np.asarray(picture, np.float32) / 255
    glyphs = glyphs_of(darkness)
    [run], _ = gather(glyphs, [], type_height(glyphs))
    fused = [Character(letter, 1.0) for letter in "ANCHORRESIN"]
    assert "".join(one.text for one in _spaced(run, fused, darkness)) == "ANCHOR RESIN"


@needs_ocr
@pytest.mark.parametrize(
    ("read_as", "meant"),
    [
        ("40#.", "40#"),
        ("5.°C", "5°C"),
        ("strength effect'on steel", "strength effect on steel"),
        ("f'c = 32 MPa, the maker's data", "f'c = 32 MPa, the maker's data"),
        ("0.5", "0.5"),
    ],
)
def test_specks_are_dropped_where_no_type_could_stand(read_as, meant):
    from anchoraudit.read.scan.model import Character
    from anchoraudit.read.scan.words import _text

    assert _text([Character(one, 1.0) for one in read_as]) == meant
