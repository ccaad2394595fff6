"""Printing through Chromium."""

from __future__ import annotations

import shutil
import subprocess
import tempfile
from pathlib import Path

from printing.manuscript import Table, Text
from printing.style import FOOT, HEAD, PAGES, Style

_RULINGS = {
    "grid": "td,th{border:1px solid #333}",
    "open": "td,th{border:1px dotted #555} table{border-style:hidden}",
    "uprights": "td,th{border-left:1px solid;border-right:1px solid} table,th{border:1px solid}",
    "white": "td,th{background:#eee;border:2px solid white}",
    "tiles": "table{border-collapse:separate;border-spacing:3px} td,th{background:#e8eef4}",
    "rows": "td,th{border-bottom:1px solid #777}",
    "book": "table{border-top:2px solid;border-bottom:2px solid} th{border-bottom:1px solid}",
    "bands": "tr:nth-child(even) td{background:#e4e9f0}",
    "none": "",
}
_WIDTHS = {"fit": "", "full": "table{width:100%}", "labels": ".label{width:80pt}"}
_RUNNING = (
    f"@page{{font-size:7pt;@top-left{{content:'{HEAD[0]}'}} @top-right{{content:'{HEAD[1]}'}}"
    f"@bottom-left{{content:'{FOOT}'}} @bottom-right{{content:counter(page)}}}}"
)


def chromium() -> str | None:
    return next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "chrome"))), None)


def print_pdf(parts: list[Text | Table], style: Style, target: Path) -> None:
    body = "".join(
        _table(part, style)
        if isinstance(part, Table)
        else f"<{'h3' if part.heading else 'p'}>{part.markup}</{'h3' if part.heading else 'p'}>"
        for part in parts
    )
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "page.html")
        head = f"<!doctype html><meta charset=utf-8><style>{_css(style)}</style>"
        source.write_text(head + body, "utf-8")
        options = [
            "--headless", "--no-sandbox", "--disable-gpu", "--no-pdf-header-footer",
            "--disable-background-networking", "--disable-component-update", "--no-first-run",
            f"--user-data-dir={folder}", f"--print-to-pdf={target}",
        ]  # fmt: skip
        command = [chromium() or "chromium", *options, source.as_uri()]
        subprocess.run(command, check=True, capture_output=True, timeout=180)


def _css(style: Style) -> str:
    width, height = PAGES[style.page]
    rules = [
        f"@page{{size:{width}pt {height}pt;margin:{style.margin + 8}pt {style.margin}pt}}",
        f"body{{font:{style.size}pt/{style.leading} '{style.font}';margin:0}}",
        "*{print-color-adjust:exact} p{margin:.45em 0} h3{font-size:1.2em;margin:.7em 0 .3em}",
        f"table{{border-collapse:collapse;margin:{style.gap}pt 0}}",
        f"td,th{{padding:{style.padding[0]}pt {style.padding[1]}pt;text-align:{style.align};",
        f"vertical-align:{style.valign}}}",
        _RULINGS[style.ruling],
        _WIDTHS[style.width],
        "body{columns:2;column-gap:24pt}" * (style.columns > 1),
        ".label{text-align:left}" * style.labels_left,
        "th{background:#b5121b;color:white}" * style.reversed_header,
        _RUNNING * style.running,
    ]
    return "".join(rules)


def _table(table: Table, style: Style) -> str:
    rows = ["<tr>"] * table.height
    for cell in table.cells:
        tag = "th" if cell.row < table.header_rows else "td"
        label = " class=label" * (cell.column == 0 and cell.across == 1)
        rows[cell.row] += f"<{tag}{label} rowspan={cell.down} colspan={cell.across}>{cell.markup}"
    if style.repeated_header:
        rows.insert(table.header_rows, "<tbody>")
        rows.insert(0, "<thead>")
    return f"<table>{''.join(rows)}</table>"
