"""A whole PDF as `Content`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from pathlib import Path

from anchoraudit.errors import InputError
from anchoraudit.model.grid import Block, Content, Place, Problem, TextLine
from anchoraudit.read.limits import Limits, Progress
from anchoraudit.read.pdf.budget import Budget
from anchoraudit.read.pdf.characters import UNMAPPED
from anchoraudit.read.pdf.layout import Part, lay_out, open_table, settled
from anchoraudit.read.pdf.margins import with_repeats
from anchoraudit.read.pdf.page import Page
from anchoraudit.read.pdf.phrases import around
from anchoraudit.read.pdf.source import Source
from anchoraudit.read.pdf.specks import with_specks_doubted
from anchoraudit.read.pdf.table import Table, to_grid

SCAN_SCALE = 200 / 72
_MOST_WORDS_ON_A_SCAN = 25


def read_pages(source: Source, progress: Progress | None) -> Content:
    reading = _Reading(source.path, source.limits)
    for page in with_repeats(reading.with_text(source.pages())):
        reading.add(page)
        if progress:
            progress(page.number, source.count)
    return reading.content()


class _Reading:
    def __init__(self, path: Path, limits: Limits) -> None:
        self.path, self.limits = path, limits
        self.blocks: list[Block] = []
        self.problems: list[Problem] = []
        self.unread: list[int] = []
        self.by_ocr: set[int] = set()
        self.pending: tuple[Page, list[Part]] | None = None

    def with_text(self, pages: Iterable[Page]) -> Iterator[Page]:
        for page in pages:
            if page.ocr_layer:
                self.by_ocr.add(page.number)
            yield self._scanned(page) if _is_scan(page) else page

    def add(self, page: Page) -> None:
        """The page before is finished only now, as this one may add columns to its last table."""
        earlier = self.pending[1] if self.pending else []
        parts = lay_out(page, open_table(earlier), Budget(self.path, page.number, self.limits))
        self._finish_page(parts)
        self.pending = page, parts

    def _finish_page(self, overleaf: list[Part]) -> None:
        if self.pending:
            page, parts = self.pending
            blocks = [self._block(part, page) for part in settled(parts, overleaf, page.height)]
            self.blocks += blocks
            self._report_unmapped(blocks, page)

    def _block(self, part: Part, page: Page) -> Block:
        if isinstance(part, Table):
            grid = to_grid(part, page, Budget(self.path, page.number, self.limits))
            return with_specks_doubted(grid) if page.number in self.by_ocr else grid
        place = Place(page.number, page.displayed(around(part)))
        return TextLine(" ".join(phrase.text for phrase in part), place)

    def _report_unmapped(self, blocks: list[Block], page: Page) -> None:
        """In a cell such a glyph is a doubt. One that opens a line is a bullet."""
        damaged = [
            block
            for block in blocks
            if isinstance(block, TextLine) and UNMAPPED in block.text.removeprefix(f"{UNMAPPED} ")
        ]
        if damaged:
            message = (
                f"Page {page.number} has glyphs with no Unicode mapping in {len(damaged)} "
                f"of its lines, first in “{damaged[0].text[:80]}”. Compare with the page."
            )
            self.problems.append(Problem(message, damaged[0].place))

    def _scanned(self, page: Page) -> Page:
        from anchoraudit.read import scan
        from anchoraudit.read.pdf.render import render_region

        if not scan.available():
            self.unread.append(page.number)
            return page
        image = render_region(self.path, page.number, scale=SCAN_SCALE)
        width, height = (page.height, page.width) if page.turn % 2 else (page.width, page.height)
        scanned = scan.scan_page(image, page.number, width, height)
        if len(scanned.words) <= len(page.words):
            return page
        self.by_ocr.add(page.number)
        return scanned

    def content(self) -> Content:
        self._finish_page([])
        if self.unread:
            many = len(self.unread) > 1
            message = (
                f"{'pages' if many else 'page'} {_ranges(self.unread)} "
                f"{'are images' if many else 'is an image'} with no text. "
                f"Install the `ocr` extra to read {'them' if many else 'it'}."
            )
            if all(block.place.page in self.unread for block in self.blocks):
                raise InputError(self.path, message)
            self.problems.append(Problem(message, Place(self.unread[0])))
        return Content("pdf", tuple(self.blocks), bool(self.by_ocr), tuple(self.problems))


def _is_scan(page: Page) -> bool:
    """Images with no text, or with only a scanner's stamp. Text drawn as outlines counts too."""
    if not page.words:
        return page.image_share > 0.02 or len(page.drawings) > 200
    stamped = len(page.words) < _MOST_WORDS_ON_A_SCAN and not page.ocr_layer
    return stamped and page.image_share > 0.8


def _ranges(numbers: list[int]) -> str:
    """3, 4, 5, 9 as "3–5, 9"."""
    starts = [n for n in numbers if n - 1 not in numbers]
    ends = [n for n in numbers if n + 1 not in numbers]
    return ", ".join(str(a) if a == b else f"{a}–{b}" for a, b in zip(starts, ends, strict=True))
