"""A file that cannot be used gets one message with its name, the cause and the way out."""

import io
import random
import subprocess
import sys
import zipfile

import pytest

from anchoraudit.errors import InputError
from anchoraudit.read import Limits, read
from read import saving

ROWS = [["Size", "A", "B"], *([str(size), "1.5", "2.5"] for size in range(10, 30))]
WORKBOOK = saving.as_xlsx(ROWS)
OFFICE_97 = bytes.fromhex("d0cf11e0a1b11ae1") + bytes(600)
UNDER_A_CAP = """
import pathlib, resource, sys
resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
from anchoraudit.errors import InputError
from anchoraudit.read import read
for path in sorted(pathlib.Path(sys.argv[1]).iterdir()):
    try:
        read(path)
    except InputError as error:
        print(path.name, "limit" in error.problem)
"""


def zipped(members):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return out.getvalue()


BAD = {
    "empty.csv": (b"", "empty. Download"),
    "blank.txt": ("\ufeff \r\n".encode(), "empty. Download"),
    "noise.txt": (random.Random(0).randbytes(4000), "binary data.*export it again"),
    "zeros.csv": (bytes(4000), "binary data"),
    "cut.xlsx": (WORKBOOK[:900], "cut short. Download"),
    "hollow.xlsx": (zipped({"xl/workbook.xml": "<"}), "damaged. Open it"),
    "locked.xlsx": (OFFICE_97, "password-protected.*without a password"),
    "old.xls": (OFFICE_97, r"Office 97.*Save it as \.xlsx"),
    "login.xlsx": (b"<!DOCTYPE html><p>Sign in", "HTML page, not a workbook"),
    "renamed.xlsx": (b"Size,A\n10,1\n", "not a workbook.*rename"),
    "sheet.ods": (zipped({"content.xml": ""}), r"OpenDocument.*Save it as \.xlsx"),
    "letter.docx": (zipped({"word/document.xml": ""}), "Word document.*Save it as PDF"),
    "bundle.zip": (zipped({"tables.csv": "1,2"}), "zip archive.*Unpack"),
    "photo.png": (b"\x89PNG\r\n\x1a\n", "picture.*as PDF"),
    "pointer.csv": (b"version https://git-lfs.github.com/spec/v1\n", "git lfs pull"),
}


@pytest.mark.parametrize("name", BAD)
def test_unusable_file(load, name):
    data, message = BAD[name]
    with pytest.raises(InputError, match=f"{name}: .*{message}"):
        load(name, data)


def test_missing_file_and_folder(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read(tmp_path / "missing.csv")
    with pytest.raises(InputError, match="a folder"):
        read(tmp_path)


def test_prose_is_read_and_has_no_tables(load):
    content = load("letter.txt", "Dear all,\n\nThe bars, 12 and 16, came on 3 May.\nYours,\nA\n")
    assert (content.grids, len(content.blocks)) == ([], 4)


@pytest.mark.parametrize(
    ("name", "save"),
    [
        ("a.csv", saving.as_csv),
        ("a.txt", saving.tabbed),
        ("a.md", saving.as_markdown),
        ("html.md", saving.as_html_tables),
        ("a.xlsx", saving.as_xlsx),
    ],
)
def test_limits(load, name, save):
    data = save(ROWS)
    assert len(load(name, data, limits=Limits(cells_per_table=63)).grids) == 1
    with pytest.raises(InputError, match="line 1: the table has more than 62 cells"):
        load(name, data, limits=Limits(cells_per_table=62))
    for limits in (Limits(file_bytes=100), Limits(text_bytes=100)):
        with pytest.raises(InputError, match="above the limit of 100"):
            load(name, data, limits=limits)


@pytest.mark.skipif(sys.platform != "linux", reason="caps memory as Linux does")
def test_oversized_files_are_refused_within_a_gigabyte(tmp_path):
    (tmp_path / "long.csv").write_text("12,34,56,78,90,12,34,56\n" * 750_000)
    (tmp_path / "packed.xlsx").write_bytes(zipped({"xl/workbook.xml": bytes(30_000_000)}))
    (tmp_path / "spans.md").write_text("<table>" + "<tr><td colspan=1000>1<td>2" * 5000)
    (tmp_path / "stray.xlsx").write_bytes(saving.as_xlsx([*ROWS, ["1", *[""] * 16000, "2"]]))
    with (tmp_path / "vast.txt").open("wb") as file:
        file.truncate(1_500_000_000)
    command = [sys.executable, "-c", UNDER_A_CAP, tmp_path]
    output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert output.splitlines() == [f"{path.name} True" for path in sorted(tmp_path.iterdir())]
