"""Print full transcriptions through Chromium in many house styles, and read the cells back.

Usage: python benchmarks/house_styles.py DOCUMENTS [--keep FOLDER] [--style NAME]... [-v]

A cell matches when its row comes back with the same text in the same column.
"""

from __future__ import annotations

import argparse
import difflib
import html
import re
import shutil
import subprocess
import tempfile
import unicodedata
from collections import Counter
from dataclasses import dataclass
from itertools import groupby, zip_longest
from pathlib import Path

from anchoraudit.model.grid import Block, Content, Grid, GridCell, Row, TextLine
from anchoraudit.read.markup import plain
from anchoraudit.read.pdf import read_pdf

GRID = "td,th{border:1px solid #333}"
ROWS = "td,th{border-bottom:1px solid #777}"
BOOK = "table{border-top:2px solid;border-bottom:2px solid} th{border-bottom:1px solid}"
BANDS = "tr:nth-child(even) td{background:#e4e9f0}"
REVERSED = "th{background:#b5121b;color:white}"
OPEN = "td,th{border:1px solid #555} table{border-style:hidden}"
WHITE = "td{background:#eee} td,th{border:2px solid white}"
UPRIGHTS = "td,th{border-left:1px solid;border-right:1px solid} table,th{border:1px solid}"
SERIF = "body{font-family:'Liberation Serif',serif}"
WIDE = "table{width:100%}"
TIGHT = "td,th{padding:1px 2px} body{font-size:7pt}"
LANDSCAPE = "@page{size:A4 landscape}"
RUNNING = (
    "@page{@top-left{content:'Specifiers Resource Book';font-size:8pt}"
    "@top-right{content:'Edition 3';font-size:8pt}"
    "@bottom-left{content:'www.example.com';font-size:8pt}"
    "@bottom-right{content:counter(page);font-size:8pt}}"
)
WRAPPED = "td:first-child,th:first-child{width:28mm}"
BASE = (
    "@page{size:A4;margin:18mm 14mm} body{font:9pt 'Liberation Sans',sans-serif;margin:0}"
    "*{print-color-adjust:exact} table{border-collapse:collapse;margin:8px 0 14px}"
    "td,th{padding:2px 6px} p{margin:5px 0} h3{font-size:11pt;margin:9px 0 4px}"
)


@dataclass(frozen=True)
class Style:
    css: str
    align: str = "center"
    spans: bool = True
    repeat_header: bool = True


STYLES = {
    "grid": Style(GRID),
    "grid-left-plain": Style(GRID + SERIF, "left", spans=False, repeat_header=False),
    "grid-tight": Style(GRID + TIGHT + RUNNING + REVERSED, "right"),
    "grid-two-columns": Style(
        GRID + TIGHT + LANDSCAPE + "body{columns:2;column-gap:10mm} table{break-inside:avoid}"
    ),
    "open-border": Style(OPEN + WIDE + WRAPPED + LANDSCAPE, repeat_header=False),
    "uprights": Style(UPRIGHTS + WRAPPED + RUNNING),
    "white-lines": Style(WHITE + REVERSED + WIDE),
    "rows": Style(ROWS + WIDE + RUNNING),
    "rows-left": Style(ROWS + SERIF + WRAPPED + "td,th{vertical-align:top}", "left", False, False),
    "rows-right": Style(ROWS + REVERSED + TIGHT, "right"),
    "book": Style(BOOK + SERIF + RUNNING, repeat_header=False),
    "book-right": Style(BOOK + WIDE + WRAPPED + "th{vertical-align:bottom}", "right", False),
    "bands": Style(BANDS + REVERSED + WIDE + RUNNING),
    "bands-left": Style(BANDS + REVERSED + LANDSCAPE + WRAPPED, "left", repeat_header=False),
    "unruled": Style(RUNNING, repeat_header=False),
    "unruled-left": Style(WIDE + SERIF + WRAPPED, "left"),
    "unruled-right": Style(LANDSCAPE + "body{font:8pt/1.4 'DejaVu Sans'}", "right", spans=False),
    "unruled-tight": Style(TIGHT + "td,th{padding:1px 4px}", spans=False, repeat_header=False),
    "separate-cells": Style(
        GRID + "table{border-collapse:separate;border-spacing:2px;border:1px solid}"
    ),
    "dotted": Style("td,th{border:1px dotted #444;padding:5px 8px} p{text-align:justify}", "left"),
    "tiles": Style(
        "table{border-collapse:separate;border-spacing:3px} td{background:#e8eef4}" + REVERSED,
        repeat_header=False,
    ),
    "rows-flush": Style(
        ROWS
        + "td,th{padding:3px 14px 3px 0} table{margin:2px 0 4px;border-top:1px solid} p{margin:2px 0}",
        "left",
        spans=False,
    ),
    "labels-left": Style(
        BANDS
        + WIDE
        + RUNNING
        + "td:first-child,th:first-child{text-align:left} th{border-bottom:2px solid}",
        spans=False,
    ),
    "unruled-flush": Style(
        "td,th{padding:1px 12px 1px 0} table{margin:4px 0 8px} body{font-size:10pt}" + SERIF,
        "left",
        False,
        False,
    ),
    "unruled-airy": Style(
        "td,th{padding:5px 10px} body{line-height:1.5} table{margin:10px auto} p{text-align:justify}"
        "td:first-child,th:first-child{text-align:left}",
        "right",
    ),
    "unruled-columns": Style(
        TIGHT
        + LANDSCAPE
        + "td,th{padding:1px 5px} body{columns:2;column-gap:10mm} table{break-inside:avoid}"
    ),
    "monospaced": Style(
        BOOK + LANDSCAPE + "body{font:8pt 'Liberation Mono'}", "right", False, False
    ),
}


def transcription(path: Path) -> Content:
    """The file exactly as it is laid out: each run of lines that hold a tab is one table."""
    blocks: list[Block] = []
    lines = [
        line
        for line in path.read_text("utf-8").split("\n")
        if not re.fullmatch(r"[-\s]*--[-\s]*", line)
    ]
    for is_table, run in groupby(lines, key=lambda line: "\t" in line):
        rows = [[plain(field) for field in line.split("\t")] for line in run]
        if is_table:
            padded = zip(*zip_longest(*rows), strict=True)
            blocks.append(Grid(tuple(tuple(GridCell(t) if t else None for t in r) for r in padded)))
        else:
            blocks += [TextLine(text) for (text,) in rows if text]
    return Content("text", tuple(blocks))


def inline(text: str) -> str:
    """HTML with real subscripts and superscripts."""
    text = re.sub(
        r"(?<![A-Za-z])([NVXL])(u[a-z]{1,3}|[nv][a-z]{1,2}|sy,t|st|Rd)\b", "\\1\0\\2\1", text
    )
    text = re.sub(r"(?<![A-Za-z])([dfkea]'?)([bhcm123])\b", "\\1\0\\2\1", text)
    text = html.escape(text).replace("\0", "<sub>").replace("\1", "</sub>")
    return re.sub("[⁰¹²³]+", lambda m: f"<sup>{unicodedata.normalize('NFKC', m[0])}</sup>", text)


def _is_number(text: str) -> bool:
    return re.fullmatch(r"[\d.]+[*#]*", text) is not None


def _row_html(texts: list[str | None], tag: str, spans: bool) -> str:
    """With `spans`, words are merged over the empty cells on their right."""
    cells: list[tuple[str, int]] = []
    for text in texts:
        if spans and not text and cells and cells[-1][0] and not _is_number(cells[-1][0]):
            cells[-1] = cells[-1][0], cells[-1][1] + 1
        else:
            cells.append((text or "", 1))
    return "<tr>" + "".join(f"<{tag} colspan={n}>{inline(t)}</{tag}>" for t, n in cells)


def _table_html(grid: Grid, style: Style) -> str:
    first, *rest = grid.texts()
    head = _row_html(first, "th", style.spans)
    body = "".join(_row_html(row, "td", style.spans) for row in rest)
    return f"<table>{f'<thead>{head}</thead>' if style.repeat_header else head}{body}</table>"


def to_html(content: Content, style: Style) -> str:
    parts = []
    for block in content.blocks:
        if isinstance(block, Grid):
            parts.append(_table_html(block, style))
        else:
            tag = "h3" if block.text.isupper() else "p"
            parts.append(f"<{tag}>{inline(block.text)}</{tag}>")
    css = f"{BASE} td,th{{text-align:{style.align}}} {style.css}"
    return f"<!doctype html><meta charset=utf-8><style>{css}</style>{''.join(parts)}"


def chromium() -> str | None:
    return next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "chrome"))), None)


def print_html(markup: str, target: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "page.html")
        source.write_text(markup, "utf-8")
        options = [
            "--headless", "--no-sandbox", "--disable-gpu", "--no-pdf-header-footer",
            "--disable-background-networking", "--disable-component-update", "--no-first-run",
            f"--user-data-dir={folder}", f"--print-to-pdf={target}",
        ]  # fmt: skip
        command = [chromium() or "chromium", *options, source.as_uri()]
        subprocess.run(command, check=True, capture_output=True, timeout=180)


def _key(row: Row) -> tuple[str, ...]:
    texts = ["".join(cell.text.split()) if cell else "" for cell in row]
    while texts and not texts[-1]:
        texts.pop()
    return tuple(texts)


def compare(text: Content, pdf: Content, verbose: bool = False) -> Counter[str]:
    """Counts the text's cells, those that match, and of the rest the flagged and the numbers."""
    want, got = ([r for g in c.grids for r in g.rows if any(r)] for c in (text, pdf))
    counts = Counter(cells=sum(cell is not None for row in want for cell in row))
    matcher = difflib.SequenceMatcher(None, list(map(_key, want)), list(map(_key, got)), False)
    for tag, a, b, c, d in matcher.get_opcodes():
        for row in want[a:b]:
            own = _key(row)
            like = max(got[c:d], key=lambda other: _shared(own, _key(other)), default=())
            for index, (mine, read) in enumerate(zip_longest(own, _key(like))):
                if mine and (tag == "equal" or mine == read):
                    counts["matched"] += 1
                elif mine:
                    flagged = any(cell and cell.doubt for cell in like)
                    counts[
                        "flagged" if flagged else "numbers" if _is_number(mine) else "labels"
                    ] += 1
        if verbose and tag != "equal" and (a < b):
            for sign, rows in (("-", want[a:b]), ("+", got[c:d])):
                for row in rows[:8]:
                    page = next(cell.place.page for cell in row if cell)
                    print(f"  {sign} {page or ''} {'|'.join(_key(row))[:170]}")
    return counts


def _shared(one: tuple[str, ...], other: tuple[str, ...]) -> tuple[int, int]:
    return sum(a == b != "" for a, b in zip(one, other, strict=False)), len({*one} & {*other})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("documents", type=Path, help="a folder of tab-separated transcriptions")
    parser.add_argument("--keep", type=Path, help="a folder in which the PDFs are kept and reused")
    parser.add_argument("--style", action="append", choices=STYLES)
    parser.add_argument("-v", "--verbose", action="store_true")
    arguments = parser.parse_args()
    sources = [p for p in sorted(arguments.documents.glob("*.txt")) if "\t" in p.read_text("utf-8")]
    with tempfile.TemporaryDirectory() as scratch:
        folder = arguments.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        for name in arguments.style or STYLES:
            total: Counter[str] = Counter()
            for source in sources:
                text = transcription(source)
                target = folder / f"{source.stem}.{name}.pdf"
                if not target.exists():
                    print_html(to_html(text, STYLES[name]), target)
                total += compare(text, read_pdf(target), arguments.verbose)
            print(
                f"{name:18} {total['matched'] / total['cells']:8.2%} of {total['cells']} cells;"
                f" flagged {total['flagged']}, unflagged numbers {total['numbers']},"
                f" unflagged labels {total['labels']}"
            )


if __name__ == "__main__":
    main()
