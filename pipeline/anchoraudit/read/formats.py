"""What kind of file this is, by its first bytes."""

from __future__ import annotations

import re
import zipfile
from pathlib import Path
from typing import Literal

from anchoraudit.read.rows import UnreadableError

Format = Literal["pdf", "workbook", "image", "text"]

_AS_XLSX = "Save it as .xlsx or CSV."
_AS_PDF = "Save it as PDF."
_UNPACK = "Unpack it and give the files inside."
_OFFICE_BINARY = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_IMAGES = (b"\x89PNG\r\n", b"\xff\xd8\xff", b"II*\x00", b"MM\x00*")
_UNSUPPORTED = {
    rb"\{\\rtf": ("an RTF document", _AS_PDF),
    rb"%!PS": ("a PostScript file", _AS_PDF),
    rb"GIF8[79]a|RIFF....WEBP|....ftyp(?:hei|mif|avif)|BM....\0\0\0\0": (
        "a GIF, WebP, HEIC or BMP picture",
        _AS_PDF,
    ),
    rb"\x1f\x8b|7z\xbc\xaf|Rar!\x1a|BZh\d1AY|\xfd7zXZ": ("a compressed archive", _UNPACK),
}
_UNSUPPORTED_ZIPS = {
    "word/document.xml": ("a Word document (.docx)", _AS_PDF),
    "ppt/presentation.xml": ("a PowerPoint file (.pptx)", _AS_PDF),
    "xl/workbook.bin": ("a binary Excel workbook (.xlsb)", _AS_XLSX),
    "content.xml": ("an OpenDocument file (.ods, .odt)", "Save it as .xlsx, CSV or PDF."),
    "Index/Document.iwa": ("a Numbers or Pages file", "Export it as .xlsx, CSV or PDF."),
}
_WEB_PAGE = re.compile(
    r"\s*+(?:<\?xml[^>]*+>\s*+|<!--.*?-->\s*+)*+<(?:!doctype\s+html|html|head|body)\b",
    re.IGNORECASE | re.DOTALL,
)


def sniff(path: Path) -> Format:
    """The format to read a file as. A known format that has no reader is refused by name."""
    with path.open("rb") as file:
        head = file.read(1024)
    if head.startswith(b"PK\x03\x04"):
        return _zip_format(path)
    if re.search(rb"%PDF-\d" if path.suffix.lower() == ".pdf" else rb"(?m)^\W*%PDF-\d", head):
        return "pdf"
    if head.startswith(_IMAGES):
        return "image"
    if head.startswith(_OFFICE_BINARY):
        raise _old_office(path.suffix.lower())
    for signature, (name, way_out) in _UNSUPPORTED.items():
        if re.match(signature, head, re.DOTALL):
            raise _unsupported(name, way_out)
    return "text"


def is_web_page(text: str) -> bool:
    return _WEB_PAGE.match(text[:4096]) is not None


def check_text_is_expected(text: str, suffix: str) -> None:
    """Text under the name of a PDF or workbook is a failed download, not a document."""
    if text.startswith("version https://git-lfs"):
        raise UnreadableError("the file is a Git LFS pointer. Fetch it with `git lfs pull`.")
    expected = {".pdf": "a PDF", ".xlsx": "a workbook", ".xlsm": "a workbook"}.get(suffix)
    if expected and is_web_page(text):
        raise UnreadableError(
            f"the file is an HTML page, not {expected}; a download may have stopped at a sign-in "
            "or error page. Download it again."
        )
    if expected:
        raise UnreadableError(
            f"the file is not {expected}, whatever its name says. Download it again, or rename "
            "it to .txt or .csv if it is text."
        )


def _zip_format(path: Path) -> Format:
    try:
        with zipfile.ZipFile(path) as archive:
            names = set(archive.namelist())
    except (zipfile.BadZipFile, NotImplementedError, ValueError) as error:
        raise UnreadableError(
            "the workbook or archive is damaged or cut short. Download or save it again."
        ) from error
    for member, (name, way_out) in _UNSUPPORTED_ZIPS.items():
        if member in names:
            raise _unsupported(name, way_out)
    if any(name.startswith("xl/") for name in names):
        return "workbook"
    raise _unsupported("a zip archive", _UNPACK)


def _old_office(suffix: str) -> UnreadableError:
    """One container holds the formats of Office 97 and every password-protected Office file."""
    if suffix in (".xlsx", ".xlsm"):
        return UnreadableError(
            "the workbook is password-protected, or is an .xls file under another name. "
            "Save it as .xlsx without a password."
        )
    if suffix == ".doc":
        return _unsupported("a Word 97 document (.doc)", _AS_PDF)
    return _unsupported("an Office 97 file (.xls, .doc)", "Save it as .xlsx, CSV or PDF.")


def _unsupported(name: str, way_out: str) -> UnreadableError:
    return UnreadableError(f"the file is {name}, which cannot be read. {way_out}")
