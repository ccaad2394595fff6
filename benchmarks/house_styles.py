"""Print full transcriptions in many house styles, and compare the PDFs' cells with the texts'.

Usage: python benchmarks/house_styles.py DOCUMENTS [--seeds FIRST LAST] [--keep FOLDER] [-v]

Each seed is a style. A cell matches when it has the same identifier and value. A cell of the PDF
that the text does not have is wrong, and a cell of the text whose identifier the PDF does not have
is lost. Either is silent unless a `reading` finding marks it or, for a lost one, its table.
"""

from __future__ import annotations

import argparse
import tempfile
from collections import Counter
from pathlib import Path

from anchoraudit.model.results import Document
from anchoraudit.model.source import Copy
from anchoraudit.read import read
from anchoraudit.recognise import recognise
from printing import browser, platypus
from printing.manuscript import manuscript
from printing.style import Style, house_style

ENGINES = {"chromium": browser.print_pdf, "reportlab": platypus.print_pdf}


def printed(source: Path, style: Style, target: Path) -> Path:
    if not target.exists():
        ENGINES[style.engine](manuscript(source.read_text("utf-8"), style), style, target)
    return target


def document(path: Path) -> Document:
    return recognise(read(path), "document", Copy(file=path.name, origin="publisher"))


def statements(copy: Document) -> set[tuple[object, ...]]:
    """The conditions, and each recognised table's label, product and stated figures."""
    tables = {(t.kind, t.label, t.product, t.case, t.stated) for t in copy.tables if t.kind}
    return {
        *tables,
        *((c.product, c.table, c.topic, c.subject, c.statement) for c in copy.conditions),
    }


def differences(text: Document, pdf: Document) -> list[tuple[str, str]]:
    """The sort and the description of each thing that the two copies do not share."""
    want, got = ({c.cell_id: c for c in copy.cells} for copy in (text, pdf))
    known = {finding.finding_id for finding in text.findings}
    marks = [
        m for finding in pdf.findings if finding.finding_id not in known for m in finding.marks
    ]
    marked, tables = {mark.cell_id for mark in marks}, {mark.table for mark in marks}
    found = []
    for name, cell in got.items():
        if name not in want or want[name].value != cell.value:
            sort = "flagged" if name in marked else "silently wrong"
            found.append((sort, f"{name} = {cell.printed} on page {cell.place.page}"))
    for name, cell in want.items():
        if name not in got:
            reported = cell.table in tables or "Unnumbered table" in tables
            found.append(("lost" if reported else "silently lost", f"{name} = {cell.printed}"))
    found += [("statements lost", str(one)) for one in statements(text) - statements(pdf)]
    found += [("statements added", str(one)) for one in statements(pdf) - statements(text)]
    return found


def matches(text: Document, pdf: Document) -> int:
    return len(
        {(c.cell_id, c.value) for c in text.cells} & {(c.cell_id, c.value) for c in pdf.cells}
    )


def _report(name: str, counts: Counter[str]) -> None:
    rest = ", ".join(f"{n} {sort}" for sort, n in sorted(counts.items()) if sort[0] != "#")
    print(f"{name:56} {counts['#matched'] / counts['#cells']:8.2%}  {rest}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("documents", type=Path, help="a folder of tab-separated transcriptions")
    parser.add_argument("--seeds", type=int, nargs=2, default=(0, 17))
    parser.add_argument("--keep", type=Path, help="a folder in which the PDFs are kept and reused")
    parser.add_argument("-v", "--verbose", action="store_true")
    arguments = parser.parse_args()
    sources = [p for p in sorted(arguments.documents.glob("*.txt")) if "\t" in p.read_text("utf-8")]
    texts = {source: document(source) for source in sources}
    total: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as scratch:
        folder = arguments.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        for seed in range(arguments.seeds[0], arguments.seeds[1] + 1):
            style = house_style(seed)
            counts: Counter[str] = Counter()
            for source, text in texts.items():
                pdf = document(printed(source, style, folder / f"{source.stem}.{seed}.pdf"))
                counts.update({"#cells": len(text.cells), "#matched": matches(text, pdf)})
                for sort, what in differences(text, pdf):
                    counts[sort] += 1
                    if arguments.verbose:
                        print(f"  {source.stem}: {sort}: {what}")
            _report(f"{seed:4} {style}", counts)
            total += counts
    _report(f"all {total['#cells']:,} cells", total)


if __name__ == "__main__":
    main()
