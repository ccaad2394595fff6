import multiprocessing
import subprocess
import sys
import zlib

import pytest
from PIL import Image
from reportlab.lib.pdfencrypt import StandardEncryption
from reportlab.lib.utils import ImageReader

from anchoraudit.errors import InputError
from anchoraudit.read import scan
from anchoraudit.read.limits import Limits
from anchoraudit.read.pdf import read_pdf

ROWS = [["Size", "10", "12"], ["Load", "31.4", "45.2"]]
CAPPED = """
import resource, sys
from pathlib import Path
resource.setrlimit(resource.RLIMIT_DATA, (400 << 20, 400 << 20))
from anchoraudit.errors import InputError
from anchoraudit.read.limits import Limits
from anchoraudit.read.pdf import read_pdf
try:
    read_pdf(Path(sys.argv[1]), Limits({limits}))
except InputError as error:
    print(error)
"""


def refusal(path, limits=Limits()):  # noqa: B008
    with pytest.raises(InputError) as caught:
        read_pdf(path, limits)
    assert path.name in str(caught.value)
    return caught.value.problem


def capped_refusal(path, limits=""):
    """What a process with 400 MB says of the file."""
    pytest.importorskip("resource")
    command = [sys.executable, "-c", CAPPED.format(limits=limits), str(path)]
    result = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert (result.returncode, result.stderr) == (0, "")
    return result.stdout


def written(path, chunks, pages=1):
    """A PDF whose pages all draw the same stream."""
    packer = zlib.compressobj(1)
    stream = b"".join(map(packer.compress, chunks)) + packer.flush()
    kids = b" ".join(b"%d 0 R" % (4 + n) for n in range(pages))
    font = b"<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>"
    objects = [
        b"<</Type/Catalog/Pages 2 0 R>>",
        b"<</Type/Pages/Count %d/Kids[%s]/MediaBox[0 0 9000 9000]/Resources%s>>"
        % (pages, kids, font),
        b"<</Length %d/Filter/FlateDecode>>stream\n%s\nendstream" % (len(stream), stream),
        *[b"<</Type/Page/Parent 2 0 R/Contents 3 0 R>>"] * pages,
    ]
    body = b"".join(b"%d 0 obj\n%s\nendobj\n" % item for item in enumerate(objects, 1))
    path.write_bytes(b"%PDF-1.4\n" + body + b"trailer<</Root 1 0 R>>\n%%EOF\n")
    return path


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "is empty"),
        (b"<html><body>Not found</body></html>", "is not a PDF"),
        (b"%PDF-1.7\n" + bytes(range(256)) + b"%%EOF", "damaged"),
    ],
)
def test_files_that_are_no_pdf(tmp_path, data, cause):
    path = tmp_path / "bad.pdf"
    path.write_bytes(data)
    assert cause in refusal(path)


@pytest.mark.parametrize("share", [0.1, 0.6, 0.999])
def test_a_truncated_file(raw, tmp_path, share):
    data = (raw / "cstb-fire-report" / "tables.pdf").read_bytes()
    path = tmp_path / "cut.pdf"
    path.write_bytes(data[: int(share * len(data))])
    assert "truncated" in refusal(path)


def test_a_password_is_refused(new_sheet, tmp_path):
    sheet = new_sheet(tmp_path / "locked.pdf", encrypt=StandardEncryption("open sesame"))
    sheet.table(ROWS)
    assert "password" in refusal(sheet.save())


def test_a_ban_on_copying_is_no_obstacle(new_sheet, tmp_path):
    ban = StandardEncryption("", ownerPassword="owner", canCopy=0, canPrint=0, strength=128)
    sheet = new_sheet(tmp_path / "restricted.pdf", encrypt=ban)
    sheet.table(ROWS)
    assert sheet.read() == [ROWS]


def test_too_many_pages(tmp_path):
    path = written(tmp_path / "long.pdf", [b""], pages=10_001)
    assert "has 10,001 pages; the limit is 10,000" in capped_refusal(path)


def test_too_many_cells(tmp_path):
    lines = [b"%d 0 m %d 8400 l 0 %d m 8400 %d l S\n" % ((14 * n,) * 4) for n in range(601)]
    texts = [b"BT/F 6 Tf %d %d Td(1)Tj ET\n" % ((14 * n + 4,) * 2) for n in range(600)]
    path = written(tmp_path / "wide.pdf", lines + texts)
    assert "a table of 360,000 cells; the limit is 250,000" in capped_refusal(path)


def test_a_page_that_unpacks_to_more_than_the_memory(tmp_path):
    path = written(tmp_path / "bomb.pdf", [b"0 0 9 9 re f\n" * 100_000] * 100)
    assert "page 1 is damaged, or needs more memory" in capped_refusal(path)


def test_a_page_that_takes_too_long_to_load(tmp_path):
    path = written(tmp_path / "slow.pdf", [b"q Q " * 1_000_000] * 20)
    assert "longer to read than the limit of 0.2" in capped_refusal(path, "seconds_per_page=0.2")


def test_a_page_that_takes_too_long_to_lay_out(raw, monkeypatch):
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    path = raw / "aefac-technical-note" / "tables.pdf"
    assert "page 1 takes longer" in refusal(path, Limits(seconds_per_page=-1))


def test_a_script_needs_no_main_guard(sheet, tmp_path):
    sheet.table(ROWS)
    script = tmp_path / "script.py"
    script.write_text(
        "import pathlib, sys\nfrom anchoraudit.read.pdf import read_pdf\n"
        "print(read_pdf(pathlib.Path(sys.argv[1])).grids[0].texts())"
    )
    command = [sys.executable, str(script), str(sheet.save())]
    assert subprocess.run(command, capture_output=True, text=True).stdout == f"{ROWS}\n"


def test_reading_in_a_spawned_pool(new_sheet, tmp_path):
    sheet = new_sheet(tmp_path / "loads.pdf")
    sheet.table(ROWS)
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert pool.apply(read_pdf, [sheet.save()]).grids[0].texts() == ROWS


def add_images(sheet, count):
    for _ in range(count):
        sheet.canvas.drawImage(ImageReader(Image.new("L", (20, 20), 200)), 0, 0, 595, 842)
        sheet.canvas.showPage()


def test_only_images_without_the_ocr_extra(sheet, monkeypatch):
    monkeypatch.setattr(scan, "available", lambda: False)
    add_images(sheet, 3)
    assert refusal(sheet.save()).startswith("pages 1–3 are images with no text. Install the `ocr`")


def test_some_images_without_the_ocr_extra(sheet, monkeypatch):
    monkeypatch.setattr(scan, "available", lambda: False)
    add_images(sheet, 1)
    sheet.table(ROWS)
    assert sheet.read() == [ROWS]
    assert "page 1 is an image with no text" in sheet.content.problems[0].message
