"""Damage clean design tables as OCR does, plant misprints in them, and score the repair.

Usage: python benchmarks/ocr_repair.py [--copies N] [--damage SHARE] [--misprints N] [-v]

Even seeds make up an edition with its own sizes, steel, concrete, layouts, row sets and rounding.
Odd seeds take the clean tables in raw/ramset-rebar-xtrem. Every copy loses its column positions,
and most lose their rows of nominal lengths. A misprint that is also known damage (a 7 printed as
1, a point moved to the end) cannot be told from it by anyone, and is counted apart.
"""

from __future__ import annotations

import argparse
import math
import random
import time
from collections import Counter
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from anchoraudit.model.grid import GridCell, Row
from anchoraudit.model.source import Copy
from anchoraudit.read import read
from anchoraudit.read.ocr_text import read_ocr_text
from anchoraudit.recognise import recognise
from anchoraudit.repair import repair

CLEAN = Path(__file__).parent.parent / "raw" / "ramset-rebar-xtrem" / "tables.txt"
LETTERS = {"0": "Oo", "1": "lI", "5": "S", "8": "B", "2": "Z"}
NOMINAL = "Nominal development length"


@dataclass
class Table:
    caption: str
    rows: list[list[str]]
    """A label or key, then a text or "" for each column."""


@dataclass
class Token:
    printed: str
    read: str
    damage: str = ""
    misprint: str = ""


def made_up_edition(rng: random.Random) -> list[Table]:
    sizes = sorted(rng.sample([8, 10, 12, 14, 16, 20, 24, 25, 28, 32, 36, 40], rng.randint(4, 11)))
    fsy, fc = rng.choice([500, 500, 400, 600]), rng.choice([25, 32, 32, 40])
    rounding = rng.choice([0.5, 0.5, 0.5, 0.0])
    grades = sorted({fc, *rng.sample([20, 25, 32, 40, 50, 65], rng.randint(3, 5))})
    tables = []
    for number in range(1, rng.randint(2, 4) + 1):
        tables.append(_development(rng, number, sizes, fsy, fc, rounding))
        for letter, topic, power in (("a", "development length", 0.5), ("b", "steel stress", -0.5)):
            caps = {"8-25": 65, "28-32": fc} if rng.random() < 0.7 else {"8-40": 65}
            rows = [["f'c (MPa)", *map(str, grades)]]
            for bars, cap in caps.items():
                factors = (f"{(fc / min(grade, cap)) ** power:.2f}" for grade in grades)
                rows.append([f"Xnc - for {bars} bar diam.", *factors])
            caption = f"Table {number}{letter} Concrete compressive strength effect on {topic}"
            tables.append(Table(caption, rows))
    return tables


def _development(
    rng: random.Random, number: int, sizes: list[int], fsy: int, fc: int, rounding: float
) -> Table:
    cover_ratio, spacing_ratio = rng.choice([2, 3, 4]), rng.choice([3, 4, 5, 6])
    step = rng.choice([1, 5])
    covers = [max(30, step * math.ceil(cover_ratio * d / step)) for d in sizes]
    spacings = [max(40, step * math.ceil(spacing_ratio * d / step)) for d in sizes]
    k2 = [(132 - d) / 100 for d in sizes]
    k3 = [
        min(1, max(0.7, 1 - 0.15 * (min(e, a / 2) - d) / d))
        for d, e, a in zip(sizes, covers, spacings, strict=True)
    ]
    lengths = [
        5 * math.ceil(max(0.5 * c * fsy * d / (b * math.sqrt(fc)), 0.058 * fsy * d) / 5)
        for d, b, c in zip(sizes, k2, k3, strict=True)
    ]
    areas = [float(f"{math.pi * d * d / 4:.3g}") for d in sizes]
    rows = [
        ["Rebar size", *map(str, sizes)],
        ["Concrete Splitting Factor, k1", *["1.0"] * len(sizes)],
        ["Concrete Splitting Factor, k2", *(f"{k:.1f}" for k in k2)],
        ["Concrete Splitting Factor, k3", *(f"{k:.1f}" for k in k3)],
        ["Minimum Cover, e (mm)", *map(str, covers)],
        ["Min. Clear Spacing, a (mm)", *map(str, spacings)],
        ["Adhesive bond capacity (kN)", *(f"{a * fsy / 1000 + 1e-9:.1f}" for a in areas)],
        [f"{NOMINAL} (mm)", *map(str, lengths)],
        ["Effective length, Lst (mm) Stress developed in steel (MPa)"],
    ]
    low = 12 * sizes[0] / lengths[0]
    between = (
        lengths[0] * low * (lengths[-1] / lengths[0] / low) ** rng.random() for _ in range(16)
    )
    for key in sorted({*lengths, *(5 * math.ceil(length / 5) for length in between)}):
        stresses = [
            str(math.floor(fsy * key / length + rounding + 1e-9)) if 12 * d <= key <= length else ""
            for d, length in zip(sizes, lengths, strict=True)
        ]
        rows += [[str(key), *stresses]] if any(stresses) else []
    caption = (
        f"Table {number} Nominal steel yield development length of Grade {fsy} reinforcing bar "
        f"post-installed in {fc} MPa concrete with Bondfast {number}00"
    )
    return Table(caption, rows)


@cache
def published_edition() -> list[Table]:
    document = recognise(read(CLEAN), "clean", Copy(file=CLEAN.name, origin="transcription"))
    return [
        Table(table.caption, [[(text or "").rstrip("*#") for text in row] for row in texts])
        for table in document.tables
        if table.kind in ("development", "length_factor", "stress_factor")
        if (texts := table.grid.texts())
    ]


def damaged(text: str, rng: random.Random) -> tuple[str, str]:
    """A token as OCR may read it, and the name of the damage."""
    at = rng.randrange(len(text))
    options = []
    if "." in text:
        options += [(text.replace(".", ""), "lost point")] * 12
        options.append((text.replace(".", ","), "comma for point"))
    elif len(text) > 1:
        options += [(text[:at] + text[at + 1 :], "lost digit")] * 2
    if len(text) > 2 and "." not in text:
        pair = rng.randrange(len(text) - 1)
        options.append((text[:pair] + rng.choice("nmwav") + text[pair + 2 :], "letter for two"))
        options.append((f"{text[: pair + 1]} {text[pair + 1 :]}", "split"))
    if "7" in text:
        options += [(text.replace("7", "1", 1), "7 as 1")] * 3
    if text[at] in LETTERS:
        options.append((text[:at] + rng.choice(LETTERS[text[at]]) + text[at + 1 :], "letter"))
    return rng.choice(options) if options else (text, "")


def misprinted(text: str, neighbours: list[str], rng: random.Random) -> tuple[str, str]:
    at = rng.choice([n for n, character in enumerate(text) if character.isdigit()])
    digit = rng.choice("123456789" if at == 0 else "0123456789")
    options = [(text[:at] + digit + text[at + 1 :], "digit changed")]
    if text[at + 1 : at + 2].isdigit() and (at or text[1] != "0"):
        options.append((text[:at] + text[at + 1] + text[at] + text[at + 2 :], "digits swapped"))
    options += [(rng.choice(neighbours), "neighbour copied")] if neighbours else []
    options.append((f"{float(text) * rng.choice([10, 0.1]):.6g}", "point moved"))
    return rng.choice([one for one in options if float(one[0]) != float(text)] or [(text, "")])


def _is_also_damage(true: str, printed: str) -> bool:
    true_digits, digits = true.replace(".", ""), printed.replace(".", "")
    if "." not in printed and (true_digits.strip("0") == digits.strip("0")):
        return "." in true or len(digits) < len(true_digits)
    pairs = zip(true, printed, strict=False)
    return len(true) == len(printed) and all(a == b or a + b == "71" for a, b in pairs)


def _is_figure(text: str) -> bool:
    return text.replace(".", "").isdigit()


def copy_of(
    tables: list[Table], rng: random.Random, share: float, misprints: int
) -> tuple[str, dict[int, list[Token | None]], list[list[str]]]:
    """OCR text, the truth of each of its rows by line, and the rows that it has lost."""
    lines: list[str] = []
    truth: dict[int, list[Token | None]] = {}
    lost_rows = []
    places = [
        (t, r, c)
        for t, table in enumerate(tables)
        for r, row in enumerate(table.rows)
        for c, text in enumerate(row)
        if _is_figure(text)
    ]
    planted = set(rng.sample(places, misprints))
    for t, table in enumerate(tables):
        lines += [table.caption, ""]
        for r, row in enumerate(table.rows):
            if row[0].startswith(NOMINAL) and rng.random() < 0.8:
                lost_rows.append(row[1:])
                continue
            tokens = [
                _token(table, r, c, rng, share, (t, r, c) in planted) if _is_figure(text) else None
                for c, text in enumerate(row)
            ]
            lines.append(_line(row, tokens, rng, share))
            truth[len(lines)] = tokens
            lines += [""] * (rng.random() < 0.1)
        lines += ["", "Interpolation permitted. Do not extrapolate.", ""]
    return "\n".join(lines), truth, lost_rows


def _token(table: Table, r: int, c: int, rng: random.Random, share: float, plant: bool) -> Token:
    text = table.rows[r][c]
    if plant:
        around = [(r, c - 1), (r, c + 1)] if c else []
        around += [(r - 1, c), (r + 1, c)] if _is_figure(table.rows[r][0]) else []
        texts = [row[j] for i, j in around for row in table.rows[i : i + 1] if 0 <= j < len(row)]
        wrong, kind = misprinted(text, list(filter(_is_figure, texts)), rng)
        return Token(wrong, wrong, misprint="also damage" if _is_also_damage(text, wrong) else kind)
    # The published table repeats two stresses of the row above, and those are misprints already.
    if c and _is_figure(table.rows[r][0]) and table.rows[r - 1][c : c + 1] == [text]:
        return Token(text, text, misprint="neighbour copied")
    if rng.random() < share * (2 if "." in text else 0.7):
        return Token(text, *damaged(text, rng))
    return Token(text, text)


def _line(row: list[str], tokens: list[Token | None], rng: random.Random, share: float) -> str:
    words = [] if tokens[0] else [" ".join(text for text in row if text and not _is_figure(text))]
    if words and words[0][-2:] in ("k1", "k2", "k3"):
        words[0] = words[0][:-1] + rng.choice([",", ",|", "s"])
    previous = None
    for token in filter(None, tokens):
        sound = previous and not any(one.damage or one.misprint for one in (previous, token))
        if previous and sound and rng.random() < share / 15:
            words[-1] += token.read
            previous.damage = token.damage = "fused"
        else:
            words += ["|"] * (rng.random() < 0.02) + [token.read]
        previous = token
    if tokens[0] and rng.random() < 0.1:
        words.insert(rng.choice([1, len(words)]), rng.choice(["Ost <Tsy", "Gst > fsy", "f"]))
    return " ".join(words)


def outcome(token: Token | None, cell: GridCell | None) -> str:
    """What became of one place in a table."""
    text = cell.best_text if cell else ""
    if cell and cell.repair and cell.repair.text is None:
        return "unreadable"
    if token is None:
        return "wrong" if cell and (cell.repair or _is_figure(text)) else "right"
    if _is_figure(text) and float(text) == float(token.printed):
        return "right"
    return "left" if cell and not cell.repair and text == token.read else "wrong"


def score(
    seed: int, share: float, misprints: int, verbose: bool = False
) -> Counter[tuple[str, str]]:
    """The number of tokens by what was done to them and by outcome."""
    rng = random.Random(seed)
    tables = published_edition() if seed % 2 else made_up_edition(rng)
    text, truth, lost_rows = copy_of(tables, rng, share, misprints)
    rows = [row for grid in repair(read_ocr_text(text)).grids for row in grid.rows]
    inferred = [row for row in rows if row[0] and not row[0].text and NOMINAL in row[0].best_text]
    by_line: dict[int | None, Row] = {
        next(filter(None, row)).place.line: row for row in rows if row not in inferred
    }
    counts: Counter[tuple[str, str]] = Counter()
    for number, tokens in truth.items():
        cells = [*by_line.get(number, ()), *[None] * len(tokens)]
        for column, (token, cell) in enumerate(zip(tokens, cells, strict=False)):
            if not token and not (column and cell and any(tokens)):
                continue
            group = "sound"
            if token and (token.misprint or token.damage):
                group = (
                    f"misprint: {token.misprint}" if token.misprint else f"damage: {token.damage}"
                )
            result = outcome(token, cell)
            counts[group, result] += 1
            if verbose and result != "right" and "also" not in group:
                line = text.split("\n")[number - 1]
                print(seed, group, result, token, cell and cell.best_text, "in", line)
    for index, lengths in enumerate(lost_rows):
        cells = [*(inferred[index][1:] if len(inferred) == len(lost_rows) else ()), *[None] * 99]
        for length, cell in zip(lengths, cells, strict=False):
            result = outcome(Token(length, ""), cell)
            counts["lost row", result] += 1
            if verbose and result != "right":
                print(seed, "lost row", result, length, cell and cell.best_text, "in", lengths)
    return counts


def total(counts: Counter[tuple[str, str]], prefix: str, result: str = "") -> int:
    return sum(
        n
        for (group, found), n in counts.items()
        if group.startswith(prefix) and "also" not in group and result in ("", found)
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--copies", type=int, default=100)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--damage", type=float, default=0.15, help="share of tokens, roughly")
    parser.add_argument("--misprints", type=int, default=6, help="in each copy")
    parser.add_argument("-v", "--verbose", action="store_true", help="list every miss")
    options = parser.parse_args()
    counts: Counter[tuple[str, str]] = Counter()
    start = time.process_time()
    for seed in range(options.first_seed, options.first_seed + options.copies):
        counts += score(seed, options.damage, options.misprints, options.verbose)
    results = ("right", "unreadable", "left", "wrong")
    print(f"{'':30}" + "".join(f"{result:>12}" for result in results))
    for group in sorted({group for group, _ in counts}):
        print(f"{group:30}" + "".join(f"{counts[group, result]:12}" for result in results))
    for name, prefix in (("damaged tokens recovered", "damage"), ("misprints kept", "misprint")):
        right, tokens = total(counts, prefix, "right"), total(counts, prefix)
        print(f"{name}: {right} of {tokens} ({right / max(tokens, 1):.2%})")
    print(f"wrong or misplaced: {total(counts, '', 'wrong')} of {total(counts, '')}")
    print(f"CPU time: {(time.process_time() - start) / options.copies:.2f} s a copy")


if __name__ == "__main__":
    main()
