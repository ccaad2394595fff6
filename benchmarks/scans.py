"""Scan the design tables at 200 dpi, skewed, blurred, noisy and compressed, and read them back.

Usage: python benchmarks/scans.py [--style NAME]... [--document NAME]... [--every N] [-v]

The style `shipped` scans raw/*/tables.pdf. The others are the house styles of house_styles.py,
which need Chromium. Each cell that the PDF's own text gives is looked for in the scan, in the same
row and column. A wrong number is silent if it reads as a number and carries no doubt.
"""

from __future__ import annotations

import argparse
import difflib
import io
import re
import tempfile
import time
from collections import Counter
from itertools import zip_longest
from pathlib import Path

import house_styles
import numpy as np
import pypdfium2 as pdfium
from PIL import Image, ImageFilter

from anchoraudit.model.grid import Content, GridCell, Row
from anchoraudit.read import read
from anchoraudit.read.pdf.render import render_region

RAW = Path(__file__).parent.parent / "raw"
DPI = 200
NUMBER = re.compile(r"-?\d[\d.]*[*#]*")
# Look-alikes that a picture does not tell apart.
SAME_SHAPE = str.maketrans("ϕΦ×–’²³", "φφx-'23", " ")


def scanned(page: Image.Image, seed: int, degrees: float | None = None) -> Image.Image:
    """A page rendered at twice the resolution, as an office scanner gives it."""
    random = np.random.default_rng(seed)
    skew = random.uniform(0.3, 1.2) * random.choice((-1, 1)) if degrees is None else degrees
    turned = page.convert("L").rotate(skew, Image.Resampling.BILINEAR, fillcolor=255)
    grey = np.asarray(turned.reduce(2).filter(ImageFilter.GaussianBlur(0.5)), np.float32)
    light = np.linspace(0.90, 0.85, grey.shape[1])
    grey = 20 + grey * light + random.normal(0, 7, grey.shape)
    for y, x in random.integers(0, grey.shape, (150, 2)):
        grey[y : y + 2, x : x + random.integers(1, 3)] = 60
    compressed = io.BytesIO()
    Image.fromarray(grey.clip(0, 255).astype(np.uint8)).save(compressed, "JPEG", quality=70)
    return Image.open(compressed)


def write_scan(source: Path, target: Path, seed: int = 0) -> None:
    """A PDF of pictures only."""
    numbers = range(1, len(pdfium.PdfDocument(source)) + 1)
    pages = [scanned(render_region(source, n, scale=2 * DPI / 72), seed + n) for n in numbers]
    pages[0].save(target, save_all=True, append_images=pages[1:], resolution=DPI, quality=90)


def write_pages(source: Path, pages: slice, target: Path) -> int:
    document, chosen = pdfium.PdfDocument(source), pdfium.PdfDocument.new()
    chosen.import_pages(document, list(range(len(document)))[pages])
    chosen.save(target)
    return len(chosen)


def _text(cell: GridCell | None) -> str:
    return cell.text.translate(SAME_SHAPE) if cell else ""


def _key(row: Row) -> str:
    return "|".join(map(_text, row)).rstrip("|")


def _shared_cells(one: Row, other: Row) -> int:
    return sum(_text(a) == _text(b) != "" for a, b in zip(one, other, strict=False))


def compare(truth: Content, scan: Content, verbose: bool = False) -> Counter[str]:
    """Counts cells and numbers, the right ones, the doubted ones and the silently wrong ones."""
    want, got = ([row for g in c.grids for row in g.rows if any(row)] for c in (truth, scan))
    counts: Counter[str] = Counter()
    matcher = difflib.SequenceMatcher(None, list(map(_key, want)), list(map(_key, got)), False)
    for _, a, b, c, d in matcher.get_opcodes():
        for index, row in enumerate(want[a:b]):
            like = max(got[c:d], key=lambda other: _shared_cells(row, other), default=())
            like = got[c + index] if b - a == d - c else like
            counts.update(kind for pair in zip_longest(row, like) for kind in _kinds(*pair))
            doubts = [f"{cell.text}: {cell.doubt}" for cell in like if cell and cell.doubt]
            if verbose and (doubts or _key(row) != _key(like)):
                page = next(cell.place.page for cell in row if cell)
                print(f"  page {page}: {_key(row)}\n    read: {_key(like)} {doubts or ''}")
    return counts


def _kinds(printed: GridCell | None, found: GridCell | None) -> list[str]:
    right, doubted = _text(printed) == _text(found), bool(found and found.doubt)
    kinds = []
    if printed:
        kinds += ["cells", *(["cells right"] if right else [])]
    if NUMBER.fullmatch(_text(printed)):
        kinds += ["numbers", "numbers right" if right else "flagged" if doubted else "unflagged"]
        kinds += ["right but doubted"] if right and doubted else []
    differs = _text(printed).rstrip("*#") != _text(found).rstrip("*#")
    if differs and not doubted and NUMBER.fullmatch(_text(found)):
        kinds.append("silent")
    return kinds


def _source(document: str, style: str, folder: Path) -> Path:
    if style == "shipped":
        return RAW / document / "tables.pdf"
    markup = house_styles.to_html(read(RAW / document / "tables.txt"), house_styles.STYLES[style])
    house_styles.print_html(markup, folder / "printed.pdf")
    return folder / "printed.pdf"


def main() -> None:
    documents = sorted(path.parent.name for path in RAW.glob("*/tables.pdf"))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--style", action="append", choices=["shipped", *house_styles.STYLES])
    parser.add_argument("--document", action="append", choices=documents)
    parser.add_argument("--every", type=int, default=1, help="scan only every Nth page")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("-v", "--verbose", action="store_true")
    arguments = parser.parse_args()
    for style in arguments.style or ["shipped", "rows", "unruled", "bands"]:
        total: Counter[str] = Counter()
        seconds = 0.0
        for document in arguments.document or documents:
            with tempfile.TemporaryDirectory() as scratch:
                printed, scan = Path(scratch, "pages.pdf"), Path(scratch, "scan.pdf")
                source = _source(document, style, Path(scratch))
                total["pages"] += write_pages(source, slice(None, None, arguments.every), printed)
                write_scan(printed, scan, arguments.seed)
                start = time.process_time()
                content = read(scan)
                seconds += time.process_time() - start
                total += compare(read(printed), content, arguments.verbose)
        print(
            f"{style}: {total['pages']} pages, {seconds / total['pages']:.1f} s of CPU each;"
            f" {total['cells right'] / total['cells']:.2%} of {total['cells']} cells and"
            f" {total['numbers right'] / total['numbers']:.2%} of {total['numbers']} numbers right;"
            f" wrong or missing numbers: {total['flagged']} flagged, {total['unflagged']} not;"
            f" silent {total['silent']}; right but doubted {total['right but doubted']}",
            flush=True,
        )


if __name__ == "__main__":
    main()
