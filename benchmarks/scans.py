"""Scan the design tables at 200 dpi, skewed, blurred, noisy and compressed, and read them back.

Usage: python benchmarks/scans.py [--style NAME]... [--document NAME]... [--seed N] [-v]

The style `shipped` scans raw/*/tables.pdf; the others are printed by Chromium. Cells are compared
with the transcription's as house_styles.py compares them.
"""

from __future__ import annotations

import argparse
import io
import tempfile
import time
from collections import Counter
from dataclasses import replace
from itertools import product
from pathlib import Path

import numpy as np
import pypdfium2 as pdfium
from PIL import Image, ImageFilter

import house_styles
from anchoraudit.read.pdf.render import render_region
from printing.style import house_style

RAW = Path(__file__).parent.parent / "raw"
DPI = 200
_PLAIN = replace(
    house_style(0), engine="chromium", page="A4", columns=1, font="Liberation Sans", size=9,
    leading=1.2, padding=(2.25, 4.5), align="center", width="full", reversed_header=False,
)  # fmt: skip
STYLES = {
    "unruled": replace(_PLAIN, ruling="none"),
    "bands": replace(_PLAIN, ruling="bands", reversed_header=True),
    "serif": replace(_PLAIN, ruling="book", font="Liberation Serif", size=10, align="right"),
}


def scanned(page: Image.Image, seed: int) -> Image.Image:
    """A page rendered at twice the resolution, as an office scanner gives it."""
    random = np.random.default_rng(seed)
    skew = random.uniform(0.3, 1.2) * random.choice((-1, 1))
    turned = page.convert("L").rotate(skew, Image.Resampling.BILINEAR, fillcolor=255)
    grey = np.asarray(turned.reduce(2).filter(ImageFilter.GaussianBlur(0.5)), np.float32)
    light = np.linspace(0.90, 0.85, grey.shape[1])
    grey = 20 + grey * light + random.normal(0, 7, grey.shape)
    for y, x in random.integers(0, grey.shape, (150, 2)):
        grey[y : y + 2, x : x + random.integers(1, 3)] = 60
    compressed = io.BytesIO()
    Image.fromarray(grey.clip(0, 255).astype(np.uint8)).save(compressed, "JPEG", quality=70)
    return Image.open(compressed)


def write_scan(source: Path, target: Path, seed: int = 0) -> int:
    """A PDF of pictures only. Returns the number of pages."""
    numbers = range(1, len(pdfium.PdfDocument(source)) + 1)
    pages = [scanned(render_region(source, n, scale=2 * DPI / 72), seed + n) for n in numbers]
    pages[0].save(target, save_all=True, append_images=pages[1:], resolution=DPI, quality=90)
    return len(pages)


def _source(document: str, style: str, folder: Path) -> Path:
    if style == "shipped":
        return RAW / document / "tables.pdf"
    return house_styles.printed(RAW / document / "tables.txt", STYLES[style], folder / "print.pdf")


def main() -> None:
    documents = sorted(path.parent.name for path in RAW.glob("*/tables.pdf"))
    styles = ["shipped", *STYLES]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--style", action="append", choices=styles)
    parser.add_argument("--document", action="append", choices=documents)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("-v", "--verbose", action="store_true")
    arguments = parser.parse_args()
    for style, document in product(arguments.style or styles, arguments.document or documents):
        with tempfile.TemporaryDirectory() as scratch:
            path = Path(scratch, "scan.pdf")
            pages = write_scan(_source(document, style, Path(scratch)), path, arguments.seed)
            start = time.process_time()
            scan = house_styles.document(path)
            seconds = time.process_time() - start
        text = house_styles.document(RAW / document / "tables.txt")
        differences = house_styles.differences(text, scan)
        for sort, what in differences if arguments.verbose else ():
            print(f"  {sort}: {what}")
        right, counts = house_styles.matches(text, scan), Counter(sort for sort, _ in differences)
        print(
            f"{document}, {style}: {right} of {len(text.cells)} cells right"
            f" ({right / len(text.cells):.2%}), {seconds / pages:.1f} s of CPU a page",
            *(f"{count} {sort}" for sort, count in sorted(counts.items())),
            sep="; ",
            flush=True,
        )


if __name__ == "__main__":
    main()
