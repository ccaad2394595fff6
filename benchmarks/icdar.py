"""Write the tables of each PDF in a folder as JSON, for scoring against ICDAR 2013's ground truth.

Usage: python benchmarks/icdar.py PDF_FOLDER OUT_FOLDER
"""

from __future__ import annotations

import json
import sys
from pathlib import Path

from anchoraudit.read.pdf import read_pdf


def write_tables(folder: Path, out: Path) -> None:
    out.mkdir(parents=True, exist_ok=True)
    for path in sorted(folder.glob("*.pdf")):
        tables = [{"page": grid.place.page, "rows": grid.texts()} for grid in read_pdf(path).grids]
        (out / f"{path.stem}.json").write_text(json.dumps(tables), "utf-8")


if __name__ == "__main__":
    write_tables(Path(sys.argv[1]), Path(sys.argv[2]))
