"""Time the everyday commands against their yardsticks, each in a fresh interpreter.

Usage: python benchmarks/commands.py [--repeat 5]

The programs take turns, so that a busy moment slows them alike. Times are medians of wall time.
"""

from __future__ import annotations

import argparse
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

PDF = Path(__file__).resolve().parent.parent / "raw" / "ramset-anchorage" / "tables.pdf"
OURS = ["-m", "anchoraudit"]
LENGTH = ["--bar", "24", "--fc", "40", "--cover", "75", "--spacing", "250"]
PLUMBER = "import pdfplumber, sys; [p.extract_tables() for p in pdfplumber.open(sys.argv[1]).pages]"
PROGRAMS = {
    "import pandas": ["-c", "import pandas"],
    "--help": [*OURS, "--help"],
    "design length": [*OURS, "design", "length", *LENGTH],
    "pdfplumber": ["-c", PLUMBER, str(PDF)],
    "audit": [*OURS, "audit", str(PDF), "--out", "out"],
}
YARDSTICKS = {"--help": "import pandas", "design length": "import pandas", "audit": "pdfplumber"}


def seconds(arguments: list[str]) -> float:
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        subprocess.run([sys.executable, *arguments], cwd=folder, check=True, capture_output=True)
        return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeat", type=int, default=5)
    rounds = [
        {name: seconds(arguments) for name, arguments in PROGRAMS.items()}
        for _ in range(parser.parse_args().repeat)
    ]
    median = {name: statistics.median(one[name] for one in rounds) for name in PROGRAMS}
    for name, yardstick in YARDSTICKS.items():
        ours, theirs = median[name], median[yardstick]
        print(f"{name:14}{ours:6.2f} s   {yardstick:14}{theirs:6.2f} s   ratio {ours / theirs:.2f}")


if __name__ == "__main__":
    main()
