"""How many planted misprints the audit flags, at the right cell and with the right severity.

Each trial changes one number in a transcription's text and runs the real audit on the file.
"""

from __future__ import annotations

import argparse
import random
import re
import tempfile
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from pathlib import Path
from typing import NamedTuple

from anchoraudit.auditing import audit
from anchoraudit.model.cells import Cell
from anchoraudit.model.quantities import QUANTITIES
from anchoraudit.model.results import Audit

RAW = Path(__file__).parent.parent / "raw"
DOCUMENTS = ("aefac-technical-note", "cstb-fire-report", "ramset-anchorage", "ramset-rebar-xtrem")
SLIPS = ("digit changed", "digits swapped", "point moved", "neighbour copied")
_NUMBER = r"\d+(?:\.\d+)?"


class Misprint(NamedTuple):
    document: str
    cell: Cell
    slip: str
    old: str
    new: str


@cache
def clean(document: str) -> Audit:
    return audit(RAW / document / "tables.txt")


def slipped(token: str, slip: str, neighbours: list[str], rng: random.Random) -> str:
    places = [i for i, character in enumerate(token) if character.isdigit()]
    characters = list(token)
    if slip == "digit changed":
        characters[rng.choice(places)] = rng.choice("0123456789")
    elif slip == "digits swapped" and len(places) > 1:
        first = rng.randrange(len(places) - 1)
        one, two = places[first], places[first + 1]
        characters[one], characters[two] = characters[two], characters[one]
    elif slip == "point moved":
        return f"{float(token) * rng.choice((0.1, 10)):.6f}".rstrip("0").rstrip(".")
    elif slip == "neighbour copied" and neighbours:
        return rng.choice(neighbours)
    return "".join(characters)


def _token(cell: Cell) -> str:
    """The figure that gives a cell its value, where that is one plain number of its text."""
    numbers = re.findall(_NUMBER, cell.printed)
    if cell.unit == "min":
        return numbers[0] if len(numbers) == 1 else ""
    return next((n for n in numbers if float(n) == abs(cell.value or 0) and float(n)), "")


def plan(count: int, seed: int, by_quantity: bool = False) -> Iterator[Misprint]:
    """Misprints that move a checked value by over 3% and over two units of its last digit."""
    rng = random.Random(seed)
    checked = [
        (name, cell)
        for name in DOCUMENTS
        for cell in clean(name).cells
        if cell.verdict in ("recomputed", "consistent") and _token(cell)
    ]
    sizes = Counter((cell.kind, cell.quantity) for _, cell in checked)
    weights = [1 / sizes[c.kind, c.quantity] if by_quantity else 1 for _, c in checked]
    while count:
        name, cell = rng.choices(checked, weights)[0]
        row, column = cell.position or (-9, -9)
        near = [(row - 1, column), (row + 1, column), (row, column - 1), (row, column + 1)]
        same = (c for c in clean(name).cells if c.table_id == cell.table_id and c.position in near)
        old, slip = _token(cell), rng.choice(SLIPS)
        new = slipped(old, slip, [_token(c) for c in same if _token(c)], rng)
        moved = abs(float(new) - float(old))
        unit = min(cell.step, 10.0 ** -len(old.partition(".")[2]))
        if moved > 0.03 * float(old) and moved > 2.001 * unit:
            count -= 1
            yield Misprint(name, cell, slip, old, new)


def planted(misprint: Misprint) -> str:
    """The transcription with the one number changed."""
    cell = misprint.cell
    lines = (RAW / misprint.document / "tables.txt").read_text(encoding="utf-8").split("\n")
    index = (cell.place.line or 0) - 1
    fields = lines[index].split("\t")
    figure = re.compile(rf"(?<![\d.]){re.escape(misprint.old)}(?!\.?\d)")
    holding = [i for i, field in enumerate(fields) if figure.search(field)]
    column = min(holding, key=lambda i: abs(i - (cell.position or (0, 0))[1]))
    fields[column] = figure.sub(misprint.new, fields[column], count=1)
    lines[index] = "\t".join(fields)
    return "\n".join(lines)


def outcome(misprint: Misprint) -> tuple[str, int]:
    """What became of a misprint, and how many other new findings it raised."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "tables.txt")
        path.write_text(planted(misprint), encoding="utf-8")
        result = audit(path)
    cell = misprint.cell
    judging = [one for one in result.findings if one.kind in ("value", "conflict")]
    own = [(f, m) for f in judging for m in f.marks if m.cell_id == cell.cell_id]
    known = {m.cell_id for f in clean(misprint.document).findings for m in f.marks}
    others = [f for f in judging if not any(f is found for found, _ in own)]
    extra = sum(any(m.cell_id not in known for m in f.marks) for f in others)
    unsafe = QUANTITIES[cell.quantity].unsafe
    higher = (float(misprint.new) > float(misprint.old)) == ((cell.value or 0) > 0)
    wanted = "unconservative" if higher == (unsafe == "higher") else "conservative"
    if not own:
        return "missed", extra
    right = any(mark.severity == (wanted if unsafe else "notice") for _, mark in own)
    return "flagged" if right else "wrong severity", extra


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument(
        "--by-quantity", action="store_true", help="draw every quantity alike, not every cell"
    )
    arguments = parser.parse_args()
    misprints = list(plan(arguments.count, arguments.seed, arguments.by_quantity))
    tally: Counter[str] = Counter()
    with ProcessPoolExecutor(arguments.jobs) as pool:
        for one, (result, extra) in zip(misprints, pool.map(outcome, misprints), strict=True):
            tally[result] += 1
            tally["raised another finding too"] += bool(extra)
            if result != "flagged" or extra:
                note = f", {extra} other finding(s)" if extra else ""
                print(f"{result}{note}: {one.cell.cell_id}, {one.old} to {one.new}", flush=True)
    for result, count in tally.most_common():
        print(f"{result}: {count} of {len(misprints)} ({count / len(misprints):.1%})")


if __name__ == "__main__":
    main()
