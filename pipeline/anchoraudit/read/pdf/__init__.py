"""PDF files: PDFium gives the glyphs and paths, and the layout engine finds the tables in them."""

from __future__ import annotations

from pathlib import Path

from anchoraudit.model.grid import Content
from anchoraudit.read.limits import Limits, Progress


def read_pdf(
    path: Path,
    limits: Limits = Limits(),  # noqa: B008 (frozen)
    progress: Progress | None = None,
) -> Content:
    """The tables and lines of text in reading order, or `InputError`."""
    from anchoraudit.read.pdf.source import open_source

    with open_source(path, limits) as source:
        # Imported here, so that pdfplumber loads while the other process starts.
        from anchoraudit.read.pdf.reader import read_pages

        return read_pages(source, progress)
