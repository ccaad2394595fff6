"""What `anchoraudit tables` writes: every table of a document, recognised or not."""

from __future__ import annotations

import json
from pathlib import Path

from anchoraudit.files import csv_text, write_text
from anchoraudit.model.grid import Content, Grid, GridCell


def write_tables(content: Content, stem: str, out: Path) -> list[Path]:
    """Write `<stem>.json`, then `<stem>-001.csv` and so on, and return their paths."""
    grids = content.grids
    entries = ",\n".join(json.dumps(_entry(grid), ensure_ascii=False) for grid in grids)
    files = {out / f"{stem}.json": f"[\n{entries}\n]\n" if grids else "[]\n"}
    for number, grid in enumerate(grids, 1):
        rows = [[text or "" for text in row] for row in _texts(grid)]
        files[out / f"{stem}-{number:03}.csv"] = csv_text(rows)
    for path, text in files.items():
        write_text(path, text)
    return list(files)


def _texts(grid: Grid) -> list[list[str | None]]:
    """As read. A repair stands beside the table and never replaces what was printed."""
    return [[text or None for text in row] for row in grid.texts()]


def _entry(grid: Grid) -> dict[str, object]:
    cells = [
        ({"row": row, "column": column}, cell)
        for row, found in enumerate(grid.rows)
        for column, cell in enumerate(found)
        if cell
    ]
    return {
        "page": grid.place.page or 1,
        "rows": _texts(grid),
        "line": grid.place.line,
        "bbox": grid.place.bbox,
        "aligned": grid.aligned,
        "merged": [
            at | {"rows": cell.row_span, "columns": cell.column_span}
            for at, cell in cells
            if _is_merged(cell)
        ],
        "doubts": [at | {"why": cell.doubt} for at, cell in cells if cell.doubt],
        "repairs": [
            at | {"text": cell.repair.text, "why": cell.repair.why}
            for at, cell in cells
            if cell.repair
        ],
    }


def _is_merged(cell: GridCell) -> bool:
    return cell.row_span > 1 or cell.column_span > 1
