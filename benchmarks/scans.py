"""Scan the design tables at 200 dpi, skewed, blurred, noisy and compressed, and read them back.

Usage: python benchmarks/scans.py [--style NAME]... [--document NAME]... [--seed N] [-v]

The style `shipped` scans raw/*/tables.pdf. The others are the house styles of house_styles.py,
which need Chromium. A cell is right if the scan gives the transcription's identifier and value.
A wrong value is silent if no finding on the reading marks it.
"""

from __future__ import annotations

import argparse
import io
import tempfile
import time
from collections import Counter
from pathlib import Path

import numpy as np
import pypdfium2 as pdfium
from PIL import Image, ImageFilter

import house_styles
from anchoraudit.model.grid import Content
from anchoraudit.model.results import Document
from anchoraudit.model.source import Copy
from anchoraudit.read import read
from anchoraudit.read.pdf.render import render_region
from anchoraudit.recognise import recognise

RAW = Path(__file__).parent.parent / "raw"
DPI = 200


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


def recognised(content: Content) -> Document:
    return recognise(content, "document", Copy(file="file", origin="transcription"))


def compare(truth: Document, scan: Document, verbose: bool = False) -> Counter[str]:
    """Counts the transcription's cells by what the scan made of them."""
    found = {cell.cell_id: cell for cell in scan.cells}
    flagged = {mark.cell_id for finding in scan.findings for mark in finding.marks}
    counts = Counter(cells=len(truth.cells))
    for cell in truth.cells:
        twin, doubted = found.get(cell.cell_id), cell.cell_id in flagged
        if twin and twin.value == cell.value:
            counts.update(["right", *(["doubted"] if twin.reading_note and doubted else [])])
            continue
        outcome = "missing" if not twin else "flagged" if doubted else "silent"
        counts[outcome] += 1
        if verbose:
            print(f"  {outcome}: {cell.cell_id} {cell.printed} {twin.printed if twin else ''}")
    return counts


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
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("-v", "--verbose", action="store_true")
    arguments = parser.parse_args()
    for style in arguments.style or ["shipped", "unruled", "bands"]:
        for document in arguments.document or documents:
            with tempfile.TemporaryDirectory() as scratch:
                scan = Path(scratch, "scan.pdf")
                pages = write_scan(_source(document, style, Path(scratch)), scan, arguments.seed)
                start = time.process_time()
                content = read(scan)
                seconds = time.process_time() - start
            truth = recognised(read(RAW / document / "tables.txt"))
            counts = compare(truth, recognised(content), arguments.verbose)
            print(
                f"{document}, {style}: {counts['right'] / counts['cells']:.2%} of"
                f" {counts['cells']} cells right ({counts['doubted']} of them in doubt);"
                f" wrong and flagged {counts['flagged']}, wrong and silent {counts['silent']},"
                f" missing {counts['missing']}; {seconds / pages:.1f} s of CPU a page",
                flush=True,
            )


if __name__ == "__main__":
    main()
