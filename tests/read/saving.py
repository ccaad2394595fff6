"""Save rows of text as people and their programs do."""

import csv
import html
import io
import re
from itertools import groupby, pairwise

import openpyxl

from anchoraudit.model.markup import plain

NUMBER = re.compile(r"-?(?:0|[1-9]\d*)(?:\.(\d+))?")


def rows_of(text):
    return [line.split("\t") for line in text.split("\n")]


def without_markup(rows):
    return [[plain(text) for text in row] for row in rows]


def tabbed(rows, end="\n"):
    return end.join("\t".join(row) for row in rows)


def padded(rows, offset=0):
    width = max(map(len, rows))
    return [[""] * offset + row + [""] * (width - len(row)) for row in rows]


def as_csv(rows, **options):
    out = io.StringIO()
    csv.writer(out, **options).writerows(rows)
    return out.getvalue()


def as_sheet_csv(rows):
    return as_csv(padded(rows))


def as_european_csv(rows):
    return as_csv(padded(with_decimal_commas(rows)), delimiter=";")


def with_decimal_commas(rows):
    return [[c.replace(".", ",") if NUMBER.fullmatch(c) else c for c in row] for row in rows]


def as_markdown(rows):
    lines, in_table = [], False
    for row in rows:
        lines.append("| " + " | ".join(row) + " |" if len(row) > 1 else row[0])
        if len(row) > 1 and not in_table:
            lines.append("|" + ":---:|" * len(row))
        in_table = len(row) > 1
    return "\n".join(lines)


def as_html_tables(rows):
    lines, in_table = [], False
    for row in [*rows, [""]]:
        is_row = len(row) > 1
        if is_row and "--" in row[0]:
            continue
        edge = "" if is_row == in_table else "<table>" if is_row else "</table>"
        cells = "".join(f"<td>{html.escape(plain(cell))}</td>" for cell in row)
        lines.append(edge + (f"<tr>{cells}</tr>" if is_row else row[0]))
        in_table = is_row
    return "\n".join(lines)


def as_lined_up(rows):
    lines = []
    for _, run in groupby(rows, key=lambda row: len(row) > 1):
        block = padded(list(run))
        widths = [max(map(len, column)) for column in zip(*block, strict=True)]
        lines += ["  ".join(map(str.ljust, row, widths)).rstrip() for row in block]
    return "\n".join(lines)


def fill(sheet, rows, offset=0):
    """Numbers are stored as numbers, in a format that shows their printed decimals."""
    for r, row in enumerate(rows, 1):
        for c, text in enumerate(row, 1 + offset):
            if number := NUMBER.fullmatch(text):
                cell = sheet.cell(r, c, float(text))
                cell.number_format = "0." + "0" * len(number[1]) if number[1] else "General"
            elif text:
                sheet.cell(r, c, text).data_type = "s"


def as_xlsx(rows, offset=0):
    book = openpyxl.Workbook()
    fill(book.active, rows, offset)
    return saved(book)


def as_merged_xlsx(rows):
    """Words are merged over the empty cells on their right, and lines of text over the page."""
    book = openpyxl.Workbook()
    fill(book.active, rows)
    for r, row in enumerate(rows, 1):
        starts = [c for c, text in enumerate(row, 1) if text]
        for first, after in pairwise([*starts, len(row) + 1 if len(row) > 1 else 10]):
            if after > first + 1 and not NUMBER.fullmatch(row[first - 1]):
                book.active.merge_cells(None, r, first, r, after - 1)
    return saved(book)


def as_many_sheets(rows):
    """A sheet for each table, named as converters name them, and the text between on others."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for number, (_, run) in enumerate(groupby(rows, key=lambda row: len(row) > 1), 1):
        fill(book.create_sheet(f"Table {number}"), list(run))
    return saved(book)


def saved(book):
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()
