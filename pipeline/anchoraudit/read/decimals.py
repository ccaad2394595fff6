"""Write a file's numbers with a decimal point and no grouping, once its convention is clear."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal

from anchoraudit.model.grid import TextLine
from anchoraudit.read.rows import Field, Part, Table, UnreadableError

_CELL = re.compile(r"([-+<>≤≥]? ?)(\d[\d.,' ]*\d)(\D{0,8})")
_EITHER = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_WRITTEN_WITH = {
    ".": re.compile(r"(?:\d+|[1-9]\d{0,2}(?:[,' ]\d{3})+)\.\d+|[1-9]\d{0,2}(?:,\d{3}){2,}"),
    ",": re.compile(r"(?:\d+|[1-9]\d{0,2}(?:[.' ]\d{3})+),\d+|[1-9]\d{0,2}(?:\.\d{3}){2,}"),
}
# With more digits before the space, "100 200" is as likely to be two numbers as one.
_SPACED_THOUSANDS = re.compile(r"[1-9]\d?[ ']\d{3}")
_EXPONENT = re.compile(r"[-+]?\d(?:[.,]\d+[eE][-+]?|[eE][-+])\d\d?")
_COMMA_IN_TEXT = re.compile(r"(?<![\w.,])(\d+),(\d+)(?![.,]?\d)")
_CLEAR_MAJORITY = 0.9


def with_decimal_points(parts: Sequence[Part]) -> list[Part]:
    """Rewrite the tables' fields in place. A table's own evidence outweighs the file's."""
    tables = [part for part in parts if isinstance(part, Table)]
    evidence = [_evidence(table) for table in tables]
    of_file = _convention(sum(evidence, Counter[str]()))
    for table, votes in zip(tables, evidence, strict=True):
        mark = _convention(votes) if votes else of_file
        for line, field in _typed_fields(table):
            field.text = _rewritten(field.text, mark, "," in votes, line)
    if of_file != ",":
        return list(parts)
    return [
        TextLine(_in_text(part.text), part.place) if isinstance(part, TextLine) else part
        for part in parts
    ]


def _typed_fields(table: Table) -> Iterator[tuple[int, Field]]:
    for line in table.lines:
        for field in line.fields.values():
            if not field.stored_number and not field.text.isdigit():
                yield line.number, field


def _evidence(table: Table) -> Counter[str]:
    """How many numbers can only be read with each decimal mark."""
    cells = (_CELL.fullmatch(field.text) for _, field in _typed_fields(table))
    numbers = (cell[2] for cell in cells if cell and not _EITHER.fullmatch(cell[2]))
    return Counter(
        mark for digits in numbers for mark, form in _WRITTEN_WITH.items() if form.fullmatch(digits)
    )


def _convention(votes: Counter[str]) -> str | None:
    clear = (mark for mark, count in votes.items() if count >= _CLEAR_MAJORITY * votes.total())
    return next(clear, None)


def _rewritten(text: str, mark: str | None, has_commas: bool, line: int) -> str:
    if _EXPONENT.fullmatch(text):
        return f"{Decimal(text.replace(',', '.')).normalize():f}"
    cell = _CELL.fullmatch(text)
    if cell is None:
        return _in_text(text) if mark == "," else text
    sign, digits, unit = cell.groups()
    if _EITHER.fullmatch(digits):
        if mark is None and ("," in digits or has_commas):
            raise UnreadableError(
                f'line {line}: "{text}" may be {digits.replace(",", ".")} or '
                f"{re.sub('[.,]', '', digits)}, and the other numbers do not show which. Save the "
                "file with decimal points and without thousands separators."
            )
        mark = mark or "."
    elif _WRITTEN_WITH[","].fullmatch(digits) and mark != ".":
        mark = ","
    elif _WRITTEN_WITH["."].fullmatch(digits) or _SPACED_THOUSANDS.fullmatch(digits):
        mark = "."
    else:
        return text
    return sign + re.sub(rf"[^\d{mark}]", "", digits).replace(",", ".") + unit


def _in_text(text: str) -> str:
    return _COMMA_IN_TEXT.sub(r"\1.\2", text)
