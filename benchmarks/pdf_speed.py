"""Time `anchoraudit tables` beside pdfplumber's `extract_tables` and, if it is installed, Camelot.

Usage: python benchmarks/pdf_speed.py [--pages 200] [--long 2000] [--camelot 20] [--source PDF]

The catalogue is the source's pages, repeated. Each program runs in a fresh interpreter, so its
imports count. `--long` also reads a longer catalogue, for the growth of time and memory.
`--camelot` gives Camelot, which is slow, fewer pages; its time is then scaled up.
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
    "anchoraudit": (
        "from anchoraudit.cli import main\nout = path.with_suffix('')\n"
        "main(['tables', str(path), '--out', str(out)])\ntables = len(list(out.glob('*.csv')))"
    ),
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


def measure(name: str, path: Path, pages: int) -> tuple[float, float]:
    """Prints a line of results, and returns the wall time and the CPU time."""
    command = [sys.executable, "-c", FRAME.format(program=PROGRAMS[name]), str(path)]
    start = time.perf_counter()
    output = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    wall = time.perf_counter() - start
    tables, cpu, peak = json.loads(output.splitlines()[-1])
    print(
        f"{name:12} {pages:5} pages {tables:6} tables "
        f"{wall:7.1f} s wall {cpu:7.1f} s CPU {peak:5.0f} MB",
        flush=True,
    )
    return wall, cpu


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pages", type=int, default=200)
    parser.add_argument("--long", type=int)
    parser.add_argument("--source", type=Path, default=SOURCE)
    parser.add_argument("--camelot", type=int, metavar="PAGES")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        times = {}
        for name in filter(importlib.util.find_spec, PROGRAMS):
            pages = (name == "camelot" and arguments.camelot) or arguments.pages
            path = catalogue(arguments.source, pages, Path(folder, f"{name}.pdf"))
            times[name] = [t * arguments.pages / pages for t in measure(name, path, pages)]
        wall, cpu = times.pop("anchoraudit")
        for name, other in times.items():
            print(
                f"against {name}: {wall / other[0]:.2f} of wall time, {cpu / other[1]:.2f} of CPU"
            )
        if arguments.long:
            path = catalogue(arguments.source, arguments.long, Path(folder, "long.pdf"))
            long = measure("anchoraudit", path, arguments.long)
            print(
                f"{arguments.long / arguments.pages:g} times the pages: "
                f"{long[0] / wall:.1f} times the wall time, {long[1] / cpu:.1f} times the CPU"
            )


if __name__ == "__main__":
    main()
