"""A table of setting times. No formula gives them, so only their order and form are evidence."""

from __future__ import annotations

import re
from collections.abc import Sequence

from msgspec.structs import replace

from anchoraudit.model.grid import GridCell, Repair, Row, TextLine
from anchoraudit.recognise.tokens import minutes, says
from anchoraudit.repair.damage import account, explains, literal
from anchoraudit.repair.wording import respelt

_TIME = r"[^\s|]{1,4}? ?(?:m[il1!]n(?:utes)?|h(?:ours?)?\b(?: \d\d ?min)?)"
_END = r"[-+]?\d[\dOo°C]{0,4}"
_ROW = re.compile(
    rf"(?<!\S)(?P<key>{_END}(?: ?(?:-|to) ?{_END})?) "
    rf"(?P<cartridge>(?:Minimum )?[-+]?\d+°C )?(?P<times>(?:(?:\| )?{_TIME}(?: |$)){{2,3}})"
)
_DEGREES = re.compile(r"([-+]?\d+?)(?:°C?|[0Oo°][0OoC])")
_PROSE = re.compile(r"\d\. |note", re.IGNORECASE)


def setting_times(lines: Sequence[TextLine]) -> list[Row]:
    found = [(line, match) for line in lines if (match := _ROW.search(line.text))]
    if not found:
        return []
    above = [line for line in lines[1 : lines.index(found[0][0])] if not _PROSE.match(line.text)]
    words = respelt(" ".join(line.text for line in above))
    cartridge = bool(says("cartridge", words))
    count = len(re.findall(_TIME, found[0][1]["times"]))
    if not above or not says("gel|working", words) or not says(r"\bdry\b", words):
        return []
    wet = "wet and flooded" if says("flooded", words) else "wet"
    cures = ["dry", wet] if count == 3 else ["dry and wet" if says(r"\bwet\b", words) else "dry"]
    titles = ["Temperature of base material", *["Cartridge temperature"] * cartridge, "Gel time"]
    titles += [f"Curing time in {cure} concrete" for cure in cures]
    rows: list[Row] = [tuple(GridCell(title, above[0].place) for title in titles)]
    previous: int | None = None
    for line, match in found:
        key, previous = _key(GridCell(match["key"], line.place), previous)
        stored = GridCell(match["cartridge"].strip(), line.place) if match["cartridge"] else None
        times = [_time(GridCell(text, line.place)) for text in re.findall(_TIME, match["times"])]
        if len(times) != count:
            times = [replace(t, repair=Repair(None, "its column is in doubt")) for t in times]
        rows.append((key, *[stored] * cartridge, *times))
    return rows


def _key(cell: GridCell, previous: int | None) -> tuple[GridCell, int | None]:
    """A range starts a degree above the end of the one before it. Also gives its own end."""
    tokens = re.split(r"(?<=\S) ?(?:-|to) ?", cell.text)
    ends = [match[1] if (match := _DEGREES.fullmatch(token)) else token for token in tokens]
    if not all(re.fullmatch(r"[-+]?\d{1,2}", end) for end in ends):
        return replace(cell, repair=Repair(None, "no known damage from OCR gives it")), None
    why = "the °C was lost or read as digits"
    falls = len(ends) == 2 and previous is not None and int(ends[0]) < previous
    if previous is not None and falls and explains(str(previous + 1), ends[0], frozenset()):
        ends[0] = str(previous + 1)
        why = f"a digit was lost; the range above ends at {previous} °C"
    if [f"{end}°C" for end in ends] != tokens:
        cell = replace(cell, repair=Repair(" - ".join(f"{end}°C" for end in ends), why))
    return cell, int(ends[-1])


def _time(cell: GridCell) -> GridCell:
    """A mark in a time may hide a digit, and nothing else in the table can say which."""
    if minutes(cell.text):
        return cell
    match = re.fullmatch(r"(\w+?) ?(m.n\w*|h\w*)", cell.text)
    figure = literal(match[1]) if match else ""
    if not match or not figure or figure.startswith("0"):
        return replace(cell, repair=Repair(None, "a digit is garbled, and no formula gives it"))
    unit = "min" if match[2].startswith("m") else "h"
    why = "a letter of the unit was misread" if figure == match[1] else account(match[1], figure)
    return replace(cell, repair=Repair(f"{figure} {unit}", why))
