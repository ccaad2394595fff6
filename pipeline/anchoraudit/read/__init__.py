"""File to grids of text with positions. No engineering."""

from __future__ import annotations

from pathlib import Path

from msgspec.structs import replace

from anchoraudit.errors import InputError
from anchoraudit.model.grid import Content
from anchoraudit.read.assemble import assemble
from anchoraudit.read.decode import decode
from anchoraudit.read.delimited import find_delimiter, read_delimited
from anchoraudit.read.formats import check_text_is_expected, is_web_page, sniff
from anchoraudit.read.html_tables import html_parts
from anchoraudit.read.limits import DEFAULT_LIMITS, Limits, Progress
from anchoraudit.read.ocr_text import is_ocr_text, read_ocr_text
from anchoraudit.read.rows import UnreadableError
from anchoraudit.read.text import has_markup_tables, is_lined_up, read_text

__all__ = ["Limits", "Progress", "read"]

_EMPTY = "the file is empty. Download or export it again."


def read(path: Path, limits: Limits = DEFAULT_LIMITS, progress: Progress | None = None) -> Content:
    """Read any supported file, whatever its name, or raise `InputError`."""
    try:
        return _read(path, limits, progress)
    except UnreadableError as error:
        raise InputError(path, str(error)) from error
    except (FileNotFoundError, NotADirectoryError) as error:
        raise InputError(path, "there is no such file. Check the name and the folder.") from error
    except OSError as error:
        raise InputError(
            path,
            f"the file cannot be read ({error.strerror or error}). Check its permissions, "
            "and close it in other programs.",
        ) from error


def _read(path: Path, limits: Limits, progress: Progress | None) -> Content:
    size = path.stat().st_size
    if not path.is_file():
        kind = "a folder" if path.is_dir() else "a device or pipe"
        raise UnreadableError(f"this is {kind}. Give a PDF, text, CSV or .xlsx file.")
    if not size:
        raise UnreadableError(_EMPTY)
    _check_bytes(size, limits.file_bytes, "one file")
    match sniff(path):
        case "pdf":
            from anchoraudit.read.pdf import read_pdf

            return read_pdf(path, limits, progress)
        case "workbook":
            from anchoraudit.read.workbook import read_workbook

            return read_workbook(path, limits)
        case "image":
            raise UnreadableError(
                "the file is a picture. Save or print it as PDF; its pages are then read as scans."
            )
        case "text":
            _check_bytes(size, limits.text_bytes, "a file that is not a PDF")
            text, problems = decode(path.read_bytes())
            content = _read_decoded(text, path, limits)
            return replace(content, problems=problems + content.problems)


def _read_decoded(text: str, path: Path, limits: Limits) -> Content:
    suffix = path.suffix.lower()
    if not text.strip():
        raise UnreadableError(_EMPTY)
    check_text_is_expected(text, suffix)
    if is_web_page(text):
        return Content("text", assemble(html_parts(text, limits), limits))
    if is_lined_up(text):
        from anchoraudit.read.spaced import spaced_parts

        return Content("text", assemble(spaced_parts(text, path, limits), limits))
    if is_ocr_text(text):
        return read_ocr_text(text, limits)
    named_csv = suffix == ".csv"
    if (named_csv or not has_markup_tables(text)) and (mark := find_delimiter(text, named_csv)):
        return read_delimited(text, mark, limits)
    return read_text(text, limits)


def _check_bytes(size: int, limit: int, what: str) -> None:
    if size > limit:
        raise UnreadableError(
            f"the file has {size:,} bytes, above the limit of {limit:,} for {what}. "
            "Split it into parts."
        )
