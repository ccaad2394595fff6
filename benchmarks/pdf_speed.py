"""Time the PDF reader beside pdfplumber's `extract_tables` and, if it is installed, Camelot.

Usage: python benchmarks/pdf_speed.py [--pages 200] [--long 2000] [--source FILE.pdf]

The catalogue is the source's pages, repeated. Each program runs in a fresh interpreter, so its
imports count. `--long` also reads a longer catalogue, for the growth of time and memory.
"""

from __future__ import annotations

import argparse
import importlib.util
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pypdfium2 as pdfium

SOURCE = Path(__file__).resolve().parent.parent / "raw" / "ramset-anchorage" / "tables.pdf"
PROGRAMS = {
    "anchoraudit": "from anchoraudit.read.pdf import read_pdf; tables = len(read_pdf(path).grids)",
    "pdfplumber": (
        "import pdfplumber\ntables = 0\nfor page in pdfplumber.open(path).pages:\n"
        "    tables += len(page.extract_tables()); page.close()"
    ),
    "camelot": "import camelot; tables = len(camelot.read_pdf(str(path), pages='all'))",
}
FRAME = """
import json, os, pathlib, sys
path = pathlib.Path(sys.argv[1])
{program}
try:
    import resource
    kinds = resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN
    peak = sum(resource.getrusage(kind).ru_maxrss for kind in kinds)
    peak /= 1e6 if sys.platform == "darwin" else 1e3
except ImportError:
    peak = float("nan")
print(json.dumps([tables, sum(os.times()[:4]), peak]))
"""


def catalogue(source: Path, pages: int, target: Path) -> Path:
    original, copy = pdfium.PdfDocument(source), pdfium.PdfDocument.new()
    while len(copy) < pages:
        copy.import_pages(original, list(range(min(len(original), pages - len(copy)))))
    copy.save(target)
    return target


def measure(name: str, path: Path, pages: int) -> float:
    """Prints a line of results and returns the wall time."""
    command = [sys.executable, "-c", FRAME.format(program=PROGRAMS[name]), str(path)]
    start = time.perf_counter()
    output = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    wall = time.perf_counter() - start
    tables, cpu, peak = json.loads(output.splitlines()[-1])
    print(
        f"{name:12} {pages:5} pages {tables:6} tables {wall:7.1f} s wall {cpu:7.1f} s CPU {peak:5.0f} MB"
    )
    return wall


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pages", type=int, default=200)
    parser.add_argument("--long", type=int)
    parser.add_argument("--source", type=Path, default=SOURCE)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        path = catalogue(arguments.source, arguments.pages, Path(folder, "catalogue.pdf"))
        installed = [name for name in PROGRAMS if importlib.util.find_spec(name)]
        walls = {name: measure(name, path, arguments.pages) for name in installed}
        ours = walls.pop("anchoraudit")
        for name, wall in walls.items():
            print(f"wall time against {name}: {ours / wall:.2f}")
        if arguments.long:
            path = catalogue(arguments.source, arguments.long, Path(folder, "long.pdf"))
            growth = measure("anchoraudit", path, arguments.long) / ours
            print(
                f"{arguments.long / arguments.pages:g} times the pages: {growth:.1f} times as long"
            )


if __name__ == "__main__":
    main()
