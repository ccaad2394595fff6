"""Comma-, semicolon-, pipe- and tab-separated values."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from anchoraudit.model.grid import Content
from anchoraudit.model.markup import is_decoration
from anchoraudit.read.assemble import assemble
from anchoraudit.read.limits import Limits
from anchoraudit.read.rows import Line, Part, RunningSize, Table, fields_of
from anchoraudit.read.segment import segment

_DECLARED = re.compile(r'"?sep=([^\w\s"]|\t)"?[^\w\n]*(?=\n|\Z)', re.IGNORECASE)
_VALUE = re.compile(r"(?:[-+−]?\d[\d.,]*(?:[eE][-+]?\d+)?\**)?")
_SPACED_NUMBERS = re.compile(r"\d \d")
_SAMPLE = 300_000


class Record(NamedTuple):
    """The fields that start on one line. A quoted field may run on over the next."""

    line: int
    texts: list[str]


def records(text: str, delimiter: str, first_line: int = 1) -> Iterator[Record]:
    """Split as a spreadsheet does, except that a quote that is never closed is only a character.

    The csv module would take the rest of the file into that field.
    """
    mark = re.escape(delimiter)
    # In tab-separated prose, a quotation or ditto mark must not swallow the cells after it.
    inside = r'(?:[^"\t]++|"")*+|\w(?:[^"\n]++|"")*+' if delimiter == "\t" else r'(?:[^"]++|"")*+'
    field = re.compile(rf'(?: *+"({inside})" *+|([^{mark}\n]*+))({mark}|\n|\Z)')
    line, position = first_line, 0
    while position < len(text):
        end = text.find("\n", position)
        whole = text[position:] if end < 0 else text[position:end]
        if '"' not in whole:
            yield Record(line, whole.split(delimiter))
            line, position = line + 1, position + len(whole) + 1
            continue
        texts = []
        for match in field.finditer(text, position):
            texts.append(match[2] if match[1] is None else match[1].replace('""', '"'))
            if match[3] != delimiter:
                break
        yield Record(line, texts)
        line, position = line + text.count("\n", position, match.end()), match.end()


def all_records(text: str, delimiter: str, limits: Limits, first_line: int = 1) -> list[Record]:
    """A table that is too large is refused before the rest of the file is split."""
    found, size = [], RunningSize(limits)
    for record in records(text, delimiter, first_line):
        size.add_row(record.line, len(record.texts) - record.texts.count(""))
        found.append(record)
    return found


def lines_of(found: Sequence[Record]) -> list[Line]:
    """Rows, marked as a table's where separators are written for tables and not for prose."""
    kept = [record for record in found if not is_decoration("".join(record.texts))]
    lines = [Line(record.line, fields_of(record.texts)) for record in kept]
    lone = [
        (line, len(record.texts) > 1)
        for line, record in zip(lines, kept, strict=True)
        if list(line.fields) == [0]
    ]
    padded = sum(separated for _, separated in lone)
    widths = {len(record.texts) for record in kept if len(record.texts) > 1}
    if 0 < padded < len(lone) and (len(widths) > 1 or padded <= len(lone) / 2):
        for line, separated in lone:
            line.in_table = separated
    return lines


def find_delimiter(text: str, named_csv: bool) -> str | None:
    """The separator of a file of values; None for prose, with or without tab-separated tables."""
    if declared := _DECLARED.match(text):
        return declared[1]
    marks = "\t;," if text.startswith("|") and not named_csv else "\t;,|"
    samples = {mark: list(records(text[:_SAMPLE], mark)) for mark in marks}
    best = max(samples, key=lambda mark: _score(samples[mark]))
    if best == "\t":
        return None
    return best if named_csv or _holds_tables(samples[best]) else None


def read_delimited(text: str, delimiter: str, limits: Limits) -> Content:
    """Every table of a CSV file, with the captions and notes between them."""
    found = all_records(
        _DECLARED.sub("", text) if _DECLARED.match(text) else text, delimiter, limits
    )
    parts = segment(lines_of(found), limits)
    doubt_overlong_rows(parts, found)
    return Content("text", assemble(parts, limits))


def doubt_overlong_rows(parts: Sequence[Part], found: Sequence[Record]) -> None:
    """An unquoted separator inside a value pushes the rest of its row to the right."""
    counts = {record.line: len(record.texts) for record in found}
    for lines in (part.lines for part in parts if isinstance(part, Table)):
        usual, rows = Counter(counts[line.number] for line in lines).most_common(1)[0]
        if usual < 2 or usual != counts[lines[0].number] or rows < 2 / 3 * len(lines):
            continue
        for line in lines:
            if line.right >= usual and _VALUE.fullmatch(line.texts[-1]):
                for field in line.fields.values():
                    field.doubt = (
                        f"the line has {counts[line.number]} fields where the table has {usual}, "
                        "so its values may stand in the wrong columns"
                    )


def _score(sample: Sequence[Record]) -> tuple[int, int]:
    """Fields that are a whole number or empty; and neighbouring rows of one length."""
    split = [record.texts for record in sample if len(record.texts) > 1]
    values = sum(bool(_VALUE.fullmatch(text.strip())) for texts in split for text in texts)
    even = sum(len(above) == len(below) for above, below in pairwise(split))
    return values + even, len(split)


def _holds_tables(sample: Sequence[Record]) -> bool:
    filled = [record.texts for record in sample if "".join(record.texts).strip()]
    if len(filled) > 2 and len({len(texts) for texts in filled}) == 1:
        return len(filled[0]) > 1
    in_runs = sum(above and below for above, below in pairwise(map(_is_values, filled)))
    return in_runs >= max(1, 0.05 * len(filled))


def _is_values(texts: list[str]) -> bool:
    values = sum(bool(_VALUE.fullmatch(text.strip())) for text in texts[1:])
    return values > 0.6 * (len(texts) - 1) and not _SPACED_NUMBERS.search(texts[0])
