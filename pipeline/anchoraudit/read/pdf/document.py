"""Opening a PDF, with a message for each way in which that fails."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from anchoraudit.errors import InputError

_AGAIN = "Download or export it again."


@contextmanager
def open_pdf(path: Path) -> Iterator[pdfium.PdfDocument]:
    """The open document. One that only restricts copying or printing opens like any other."""
    _check_ends(path)
    try:
        document = pdfium.PdfDocument(path)
    except pdfium.PdfiumError as error:
        raise InputError(path, _cause(error.err_code)) from None
    try:
        yield document
    finally:
        document.close()


def _check_ends(path: Path) -> None:
    """PDFium reads what it can of a file that was cut short, which would lose tables unnoticed."""
    try:
        with path.open("rb") as file:
            head = file.read(1024)
            file.seek(max(0, path.stat().st_size - 65536))
            tail = file.read()
    except OSError as error:
        raise InputError(path, f"cannot be read ({error.strerror}). Check the path.") from None
    if not head:
        raise InputError(path, f"is empty. {_AGAIN}")
    if b"%PDF-" not in head:
        raise InputError(path, f"is not a PDF: it does not start with %PDF. {_AGAIN}")
    _, marker, rest = tail.rpartition(b"%%EOF")
    if not marker or b" obj" in rest:
        raise InputError(path, f"is truncated: the end of the PDF is missing. {_AGAIN}")


def _cause(code: int | None) -> str:
    if code == raw.FPDF_ERR_PASSWORD:
        return "is password-protected. Open it with the password and save a copy without one."
    if code == raw.FPDF_ERR_SECURITY:
        return "is encrypted by a rights-management scheme. Ask the publisher for an open copy."
    return f"is a damaged PDF, or has no pages. {_AGAIN}"
