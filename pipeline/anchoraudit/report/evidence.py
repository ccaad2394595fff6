"""What a finding's cells look like in the copy that they were read from."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from anchoraudit.errors import InputError
from anchoraudit.files import sha256
from anchoraudit.model.cells import Cell, Table
from anchoraudit.model.findings import Finding, Mark
from anchoraudit.model.grid import Box, Grid, Place
from anchoraudit.model.names import listed
from anchoraudit.model.source import Copy
from anchoraudit.read.decode import decode
from anchoraudit.read.formats import sniff
from anchoraudit.read.rows import UnreadableError
from anchoraudit.report import excerpts, wording
from anchoraudit.report.crops import Frame, Picture, Strip, draw_strips, frame, union
from anchoraudit.report.grids import Position
from anchoraudit.report.lookup import Lookup

_MOST_TABLES = 4
_MOST_STRIPS = 4
_MARGIN_PT = 6.0
_SIDE_PT = 14.0
_LEAST_WIDTH_PT = 480.0
"""Room for a caption that is wider than its table."""
_CAPTION_PT = 24.0
_CONTEXT_PT = 13.0
_LEAST_GAP_PT = 40.0
_SMALL_TABLE_PT = 170.0
_NO_GRID = Grid(())


class Crop(NamedTuple):
    picture: Picture
    view: Frame
    outlines: list[Frame]


class Exhibit(NamedTuple):
    """One table's part in a finding: crops of its page, or else its lines."""

    caption: str
    crops: Sequence[Crop] = ()
    lines: Sequence[excerpts.Line] = ()


class Evidence(NamedTuple):
    exhibits: dict[str, list[Exhibit]]
    """By finding."""
    pictures: list[Picture]


class _File(NamedTuple):
    """A copy on disk that is still the one that was read."""

    path: Path
    format: str
    lines: list[str]


class _Scene(NamedTuple):
    """A finding's marks in one table, worst first."""

    copy: Copy
    file: _File | None
    table: Table | None
    header: range
    places: list[Place]
    positions: list[Position]
    remark: str = ""

    @property
    def grid(self) -> Grid:
        return self.table.grid if self.table else _NO_GRID


def gather(findings: Sequence[Finding], lookup: Lookup, folders: Mapping[str, Path]) -> Evidence:
    """The worst findings have first call on the room for pictures."""
    stage = _Stage(lookup, folders)
    scenes = [(one.finding_id, s, _strips(s)) for one in findings for s in stage.scenes(one)]
    pictures = draw_strips(strip for _, _, strips in scenes for strip in strips)
    exhibits: dict[str, list[Exhibit]] = {one.finding_id: [] for one in findings}
    for finding_id, scene, strips in scenes:
        if exhibit := _cropped(scene, strips, pictures) or _quoted(scene) or _as_read(scene):
            exhibits[finding_id].append(exhibit)
    used = [crop.picture for shown in exhibits.values() for one in shown for crop in one.crops]
    return Evidence(exhibits, list(dict.fromkeys(used)))


class _Stage:
    def __init__(self, lookup: Lookup, folders: Mapping[str, Path]) -> None:
        self._lookup, self._folders = lookup, folders
        self._file = cache(self._open)

    def scenes(self, found: Finding) -> Iterator[_Scene]:
        groups: dict[tuple[str, int | None], list[Mark]] = {}
        for mark in wording.worst_marks_first(found):
            cell = self._lookup.cell(mark)
            groups.setdefault((mark.document, cell.table_id if cell else None), []).append(mark)
        for (document, table_id), marks in list(groups.items())[:_MOST_TABLES]:
            places = [mark.place for mark in marks]
            if table_id is not None:
                yield self._in_table(document, table_id, marks)
            elif copy := self._only_copy_with(document, places[0]):
                yield _Scene(copy, self._file(document, copy), None, range(0), places, [])

    def _in_table(self, document: str, table_id: int, marks: list[Mark]) -> _Scene:
        table = self._lookup.documents[document].tables[table_id]
        cells = list(filter(None, map(self._lookup.cell, marks)))
        positions = [cell.position for cell in cells if cell.position]
        rows = [cell.position[0] for cell in self._lookup.cells(document, table) if cell.position]
        header = excerpts.header_rows(min(rows)) if positions else range(0)
        places = [mark.place for mark in marks]
        return _Scene(
            table.copy,
            self._file(document, table.copy),
            table,
            header,
            places,
            positions,
            _remark(marks, cells),
        )

    def _only_copy_with(self, document: str, place: Place) -> Copy | None:
        """A mark that has no cell does not name its copy, so only one may have such a place."""
        fitting = [
            copy
            for copy in self._lookup.documents[document].source.copies
            if (file := self._file(document, copy)) is None
            or (file.format == "pdf") == (place.line is None)
        ]
        return fitting[0] if len(fitting) == 1 else None

    def _open(self, document: str, copy: Copy) -> _File | None:
        if document not in self._folders:
            return None
        path = self._folders[document] / copy.file
        try:
            if copy.sha256 and sha256(path) != copy.sha256.lower():
                return None
            kind = sniff(path)
            text = decode(path.read_bytes()).text if kind == "text" else ""
        except (OSError, InputError, UnreadableError):
            return None
        return _File(path, kind, text.split("\n") if text else [])


def _remark(marks: list[Mark], cells: list[Cell]) -> str:
    """Why the finding's figure is not to be seen where it is marked."""
    if any(cell.reading == "inferred" for cell in cells):
        return "The copy has lost a value here, which is inferred."
    if any(mark.printed != cell.printed for mark, cell in zip(marks, cells, strict=True)):
        return "The finding's figure stands in the publication's text, and rests on this cell."
    return ""


def _strips(scene: _Scene) -> list[Strip]:
    """On each page with marks: a small table whole, or else its header and the marked rows."""
    if scene.file is None or scene.file.format != "pdf":
        return []
    rows = scene.grid.rows if scene.positions else ()
    body = [cell.place for row in rows for cell in row if cell]
    header = [cell.place for row in rows[: len(scene.header)] for cell in row if cell]
    strips: list[Strip] = []
    for page in dict.fromkeys(one.page for one in scene.places if one.page and one.bbox):
        strips += _strips_on(scene.file.path, page, body, header, scene.places)
    strips = strips[:_MOST_STRIPS]
    first_page = header[0].page if header else None
    if strips and first_page and all(strip.page != first_page for strip in strips):
        strips += _strips_on(scene.file.path, first_page, body, header, [])
    return sorted(strips, key=lambda strip: (strip.page, strip.box[1]))


def _boxes(places: Sequence[Place], page: int) -> list[Box]:
    return [place.bbox for place in places if place.page == page and place.bbox]


def _strips_on(
    path: Path, page: int, body: list[Place], header: list[Place], marked: list[Place]
) -> list[Strip]:
    boxes = _boxes([*body, *marked], page)
    if not boxes:
        return []
    left, top, right, bottom = union(boxes)
    bands = [(box[1] - _CONTEXT_PT, box[3] + _CONTEXT_PT) for box in _boxes(marked, page)]
    if heading := _boxes(header, page):
        bands.append((top - _CAPTION_PT, union(heading)[3] + _MARGIN_PT))
    if body and marked and bottom - top < _SMALL_TABLE_PT:
        bands = [(top - _CAPTION_PT, bottom + _MARGIN_PT)]
    merged: list[tuple[float, float]] = []
    for start, end in sorted(bands):
        if merged and start - merged[-1][1] < _LEAST_GAP_PT:
            merged[-1] = (merged[-1][0], max(end, merged[-1][1]))
        else:
            merged.append((start, end))
    x0, last = max(left - _SIDE_PT, 0), bottom + _MARGIN_PT
    x1 = max(right + _SIDE_PT, x0 + _LEAST_WIDTH_PT)
    return [Strip(path, page, (x0, max(start, 0), x1, min(end, last))) for start, end in merged]


def _caption(scene: _Scene, what: str) -> str:
    table = f"{wording.table_name(scene.table)}: " if scene.table else ""
    return f"{table}{what} {wording.copy_name(scene.copy)}. {scene.remark}".strip()


def _cropped(
    scene: _Scene, strips: list[Strip], pictures: Mapping[Strip, Picture]
) -> Exhibit | None:
    if not strips or any(strip not in pictures for strip in strips):
        return None
    crops = []
    for strip in strips:
        boxes = dict.fromkeys(_boxes(scene.places, strip.page))
        inside = [box for box in boxes if box[1] < strip.box[3] and box[3] > strip.box[1]]
        outlines = [frame(x0 - 1, y0 - 1, x1 - x0 + 2, y1 - y0 + 2) for x0, y0, x1, y1 in inside]
        crops.append(Crop(pictures[strip], pictures[strip].view(strip.box), outlines))
    pages = list(dict.fromkeys(str(strip.page) for strip in strips))
    return Exhibit(_caption(scene, f"page{'s' * (len(pages) > 1)} {listed(pages)} of"), crops)


def _quoted(scene: _Scene) -> Exhibit | None:
    lines = scene.file.lines if scene.file else []
    marked = [one.line for one in scene.places if one.line and one.line <= len(lines)]
    if not marked or any(len(lines[number - 1]) > excerpts.LONGEST_LINE for number in marked):
        return None
    shown = excerpts.source_lines(lines, marked, scene.grid, scene.header, scene.positions)
    return Exhibit(_caption(scene, "lines of"), lines=shown)


def _as_read(scene: _Scene) -> Exhibit | None:
    if not scene.positions:
        return None
    is_workbook = scene.file is not None and scene.file.format == "workbook"
    place = scene.places[0]
    if is_workbook:
        what = f"rows of sheet {place.page} of" if place.page else "rows of"
    else:
        what = " ".join(["rows redrawn from", *([f"page {place.page} of"] if place.page else [])])
    rows = excerpts.grid_rows(scene.grid, scene.header, scene.positions)
    return Exhibit(_caption(scene, what), lines=rows)
