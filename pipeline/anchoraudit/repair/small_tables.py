"""Small tables whose headers OCR scrambles, and whose rows it runs into the prose beside them."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

from anchoraudit.model.grid import Block, Grid, GridCell, Repair, Row, TextLine
from anchoraudit.recognise.captions import is_title
from anchoraudit.recognise.tokens import UNSIGNED, says
from anchoraudit.repair.align import grid_of
from anchoraudit.repair.damage import account, literal
from anchoraudit.repair.setting_times import setting_times
from anchoraudit.repair.wording import respelt, with_marks, with_multiplier

Builder = Callable[[Sequence[TextLine]], list[Row]]
"""Makes a table from the lines that start with its title. The table replaces its cells' lines."""

_REACH = 24
_DEGREES = re.compile(r"([-+]?\d{1,3}) ?°(C?)")
_PART = re.compile(r"(?<!\S)(?=[A-Z\d-]*\d)[A-Z][A-Z\d-]{4,}(?!\S)")
_MULTIPLIER_CELL = re.compile(r"Not required|Multiply.*? [xX] \S+", re.IGNORECASE)


def rebuild_small_tables(blocks: Sequence[Block]) -> list[Block]:
    """The blocks with each small table as an aligned grid, in place of its lines."""
    lines = [line for block in blocks for line in _lines(block)]
    tables: dict[int | None, Grid] = {}
    taken: set[int | None] = set()
    for index, line in enumerate(lines):
        build = next((build for title, build in _BUILDERS if says(title, respelt(line.text))), None)
        if build and line.place.line not in taken:
            rest = lines[index + 1 : index + _REACH]
            end = next((n for n, one in enumerate(rest) if is_title(one)), len(rest))
            if rows := build([line, *rest[:end]]):
                used = {cell.place.line or 0 for row in rows for cell in row if cell}
                place = next(one.place for one in lines[index:] if one.place.line in used)
                tables[place.line] = grid_of(rows, place)
                taken |= used
    rebuilt: list[Block] = []
    for block in blocks:
        parts = _lines(block)
        if not any(line.place.line in taken for line in parts):
            rebuilt.append(block)
            continue
        for line in parts:
            if line.place.line in tables:
                rebuilt.append(tables[line.place.line])
            elif line.place.line not in taken:
                rebuilt.append(line)
    return rebuilt


def _lines(block: Block) -> list[TextLine]:
    if isinstance(block, TextLine):
        return [block]
    rows = (list(filter(None, row)) for row in block.rows)
    return [TextLine(" ".join(cell.text for cell in row), row[0].place) for row in rows if row]


def _row(line: TextLine, *texts: str) -> Row:
    return tuple(GridCell(text, line.place) if text else None for text in texts)


def _installation_temperatures(lines: Sequence[TextLine]) -> list[Row]:
    header = next((line for line in lines[:4] if says("minimum maximum", respelt(line.text))), None)
    if not header:
        return []
    rows = [_row(header, "", "Minimum", "Maximum")]
    for line in lines[lines.index(header) + 1 :][:4]:
        match = says(r"\b(substr|adhes)\S*\s(\S+)\s(\S+)$", respelt(line.text))
        if match:
            name = "Substrate" if match[1].lower() == "substr" else "Adhesive"
            rows.append((*_row(line, name), *(_temperature(line, t) for t in match.groups()[1:])))
    return rows if len(rows) > 1 else []


def _temperature(line: TextLine, token: str) -> GridCell:
    match = _DEGREES.fullmatch(token)
    if not match:
        return GridCell(token, line.place, repair=Repair(None, "its digits were lost"))
    repair = None if match[2] else Repair(f"{match[1]}°C", "the C of °C was lost")
    return GridCell(token, line.place, repair=repair)


def _parts(lines: Sequence[TextLine]) -> list[Row]:
    """The header and the rows may each be spread over several lines."""
    start = next((n for n, line in enumerate(lines[:6]) if says(r"\d ml\b", line.text)), 0)
    header = " ".join(line.text for line in lines[:start])
    times = re.findall(r"(?:Working|Cure) Time at \S+", header, re.IGNORECASE)
    if not says("part n", header):
        return []
    products: list[Row] = []
    codes: list[GridCell | None] = []
    durations: list[GridCell | None] = []
    for line in lines[start:]:
        product = re.match(r"(.{3,60}?) (\d+ ?ml)\b(.*)", line.text)
        rest = product[3] if product else line.text
        found = _PART.findall(rest), re.findall(r"\d+ ?(?:min|h)[a-z]*", rest)
        if not product and len(rest.split()) > len(found[0]) + 2 * len(found[1]):
            break
        products += [_row(line, with_marks(product[1]), product[2])] if product else []
        codes += _row(line, *found[0])
        durations += _row(line, *found[1])
    if not products or len(codes) != len(products):
        return []
    if len(products) > 1 or len(durations) != len(times):
        times, durations = [], []
    rows = [(*product, code, *durations) for product, code in zip(products, codes, strict=True)]
    return [_row(lines[0], "Description", "Cartridge Size", "Part No.", *times), *rows]


def _splitting_factors(lines: Sequence[TextLine]) -> list[Row]:
    """Three rows of k are k1, k2 and k3, whatever became of the subscripts."""
    found = [(line, re.fullmatch(r"([kK]\S?)\W{0,3} (\S{2,4})", line.text)) for line in lines[1:4]]
    rows: list[Row] = []
    for number, (line, match) in enumerate(found, 1):
        if match:
            name = Repair(f"k{number}", "the three factors stand in order")
            figure = literal(match[2], "1.0")
            repair = Repair(figure or None, account(match[2], figure))
            value = GridCell(match[2], line.place, repair=None if figure == match[2] else repair)
            rows.append((GridCell(match[1], line.place, repair=name), value))
    return rows if len(rows) == 3 else []


def _multipliers(lines: Sequence[TextLine]) -> list[Row]:
    header = re.fullmatch(r"(.*? type) (.* factor)", respelt(lines[0].text), re.IGNORECASE)
    if not header:
        return []
    titles = re.findall(r"\S.*?factor", header[2], re.IGNORECASE)
    rows = [_row(lines[0], header[1], *titles)]
    for line in lines[1:]:
        text = respelt(line.text)
        found = list(_MULTIPLIER_CELL.finditer(text))
        if len(found) != len(titles) or not found[0].start():
            break
        name = with_marks(text[: found[0].start()].strip(" |"))
        rows.append((*_row(line, name), *(_multiplier(line, match[0]) for match in found)))
    return rows if len(rows) > 1 else []


def _multiplier(line: TextLine, text: str) -> GridCell:
    repair = with_multiplier(text)
    if not repair and not says(rf"^not|x {UNSIGNED}\.?$", text):
        repair = Repair(None, "no known damage from OCR gives it")
    return GridCell(text, line.place, repair=repair)


_BUILDERS: tuple[tuple[str, Builder], ...] = (
    (r"^\W*setting times", setting_times),
    (r"recommended installation temperatures", _installation_temperatures),
    (r"^description\W+cartridge size", _parts),
    (r"^\W*concrete splitting factors$", _splitting_factors),
    (r"anchor type.*factor", _multipliers),
)
