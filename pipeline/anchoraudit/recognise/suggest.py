"""A first guess at the declaration of each table that an audit could not check."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import tomli_w

from anchoraudit.model.cells import Table
from anchoraudit.model.declarable import CHECKS
from anchoraudit.model.results import Document
from anchoraudit.model.source import PROFILE_FORMAT
from anchoraudit.recognise.declared import read_key
from anchoraudit.recognise.sheet import Sheet
from anchoraudit.recognise.tokens import looks_numeric, says

UNKNOWN = "?"
_KEY_WORDS = {
    "duration_min": r"^(rei|r|f) \d+$|duration|fire resistance|feuerwiderstand",
    "fc_mpa": r"\bc \d\d / \d\d|f '? c\b|f ck|concrete (strength|class|grade)|^\d+ mpa$",
    "cover_mm": "cover|deckung|enrobage|copriferro",
    "spacing_mm": "spacing|achsabstand",
    "edge_mm": "edge|randabstand",
    "depth_mm": r"depth|\bh ef\b",
    "bar_mm": r"^[nφ] \d+|\bsizes?\b|diam|\bd [bs]\b|^(re)?bar\b|φ|durchmesser",
    "length_mm": "length|embedment|länge",
    "temperature_c": "temperat",
}
_TOPICS = {
    "fire_load": r"\bkn\b",
    "fire_bond": "",
    "developed_stress": "stress",
    "development_length": "(development|anchorage|embedment) (length|depth)|l sy",
    "eta_bond_strength": "f bd|bond (strength|resistance|stress)|verbund",
    "cone_capacity": "cone",
    "bond_capacity": "pull -? out",
    "steel_shear": "steel.*shear",
    "steel_tension": "steel.*tens",
    "bar_area": "area",
}
_PLAIN_UNITS = r"[(\[](cm|m|in|psi|ksi|kip|lbf|daN)\.?[)\]]"
_HEAD = """\
# A first guess at each table that was not checked. Replace every "?", check the rest against the
# document, remove the tables that you do not want, and audit again with --profile and this file.
"""
_MORTAR = """\
# The mortar's law, f_bm = a·exp(−bθ) ("exponential") or a·θ^(−b) ("power"), from its assessment:
# mortar = { form = "exponential", a = 0, b = 0, theta_max_c = 0 }
"""


def suggestions(documents: Sequence[Document]) -> str:
    """A profile for the unrecognised tables and the fire tables with no law; empty if none."""
    entries = [_entry(one, table) for one in documents for table in _undeclared(one)]
    return "\n".join([f"{_HEAD}format = {PROFILE_FORMAT}\n", *entries]) if entries else ""


def _undeclared(document: Document) -> Iterator[Table]:
    with_law = {cell.product for cell in document.cells if cell.quantity == "mortar_a"}
    for table in document.tables:
        if not table.kind or (table.kind.startswith("fire_") and table.product not in with_law):
            yield table


def _guess(*texts: str) -> str:
    found = (name for text in texts for name, words in _KEY_WORDS.items() if says(words, text))
    return next(found, UNKNOWN)


def _axes(sheet: Sheet) -> tuple[list[str], list[str], int]:
    """The keys of the rows and of the columns, and the number of header rows."""
    rows = sheet.rows
    starts = (
        r
        for r, row in enumerate(rows)
        if r and any(map(looks_numeric, row[1:])) and any(c.isdigit() for c in row[0])
    )
    top = next(starts, 1)
    keyed = max(
        range(top),
        key=lambda r: sum(
            bool(read_key("length_mm", t) or says(r"c \d\d /", t)) for t in rows[r][1:]
        ),
    )
    first = next(
        (c for c, text in enumerate(rows[keyed]) if c and any(map(str.isdigit, text))), None
    )
    left = first or sheet.grid.width - 1
    body = rows[min(top, len(rows) - 1)]
    row_keys = [_guess(body[c], *reversed(sheet.header(c, top))) for c in range(left)]
    if first is None:
        return row_keys, [], top
    above = [text for row in rows[:keyed] for text in row[left:]]
    candidates = map(_guess, (rows[keyed][first], *reversed(above), rows[keyed][0], sheet.caption))
    return row_keys, [next((k for k in candidates if k not in (*row_keys, UNKNOWN)), UNKNOWN)], top


def _check(keys: set[str], words: str) -> str:
    for check, topic in _TOPICS.items():
        axes = set(CHECKS[check].needs) - {"gamma"}
        if "duration_min" in keys:
            if "duration_min" in axes and says(topic, words):
                return check
        elif "duration_min" not in axes and axes & keys and says(topic, words):
            return check
    return UNKNOWN


def _entry(document: Document, table: Table) -> str:
    sheet = Sheet(table.grid, table.caption)
    rows, columns, top = _axes(sheet)
    words = f"{table.caption} | {sheet.labels}"
    check = _check({*rows, *columns}, words)
    place = table.grid.place
    fields: dict[str, object] = {"product": table.product or document.name}
    header = next((t for row in sheet.rows[:top] for t in row if t and not looks_numeric(t)), "")
    if says(r"^(tab|app|annex)\w* \S*\d", table.label):
        fields["caption"] = table.label
    elif len(document.tables) > 1 or not header:
        fields |= {"page": place.page} if place.page else {"line": place.line or 1}
    fields |= {"header": header} if header else {}
    fields |= {"check": check, "rows": rows, "columns": columns}
    lines = [f"{name} = {_toml(value)}" for name, value in fields.items()]
    if given := _given(table, check, {*rows, *columns}, words):
        lines.append(f"given = {_toml(given)}")
    if units := _units(sheet, check, rows, top):
        lines.append(f"units = {_toml(units)}")
    where = f"page {place.page}" if place.page else f"line {place.line}"
    return (
        f"# At {where}\n[[tables]]\n"
        + "\n".join(lines)
        + "\n"
        + _MORTAR * check.startswith("fire_")
    )


def _given(table: Table, check: str, keys: set[str], words: str) -> dict[str, object]:
    needs = list(CHECKS[check].needs if check in CHECKS else ())
    needs += ["cover_mm"] if check == "development_length" else []
    cover = says(r"cover \D{0,12}?(\d+) mm", words)
    known = {
        "fc_mpa": table.stated.fc_mpa,
        "gamma": table.stated.gamma,
        "cover_mm": float(cover[1]) if cover else None,
    }
    return {name: known.get(name) or UNKNOWN for name in needs if name not in keys}


def _units(sheet: Sheet, check: str, rows: list[str], top: int) -> dict[str, object]:
    """Each unit other than ours that is printed over a key column, or elsewhere for the values."""
    labels = {name: " ".join(sheet.header(column, top)) for column, name in enumerate(rows)}
    above_values = [text for row in sheet.rows[:top] for text in row[len(rows) :]]
    labels[check] = " ".join([sheet.caption, *above_values])
    found = {name: says(_PLAIN_UNITS, text) for name, text in labels.items() if name != UNKNOWN}
    return {name: unit[1] for name, unit in found.items() if unit}


def _toml(value: object) -> str:
    if isinstance(value, dict):
        return f"{{ {', '.join(f'{key} = {_toml(item)}' for key, item in value.items())} }}"
    if isinstance(value, list):
        return f"[{', '.join(map(_toml, value))}]"
    return tomli_w.dumps({"value": value}).partition(" = ")[2].strip()
