"""Save rows of text as people and their programs do."""

import csv
import html
import io
import re

import openpyxl

from anchoraudit.read.markup import plain

NUMBER = re.compile(r"-?(?:0|[1-9]\d*)(?:\.(\d+))?")


def rows_of(text):
    return [line.split("\t") for line in text.split("\n")]


def padded(rows, offset=0):
    width = max(map(len, rows))
    return [[""] * offset + row + [""] * (width - len(row)) for row in rows]


def as_csv(rows, **options):
    out = io.StringIO()
    csv.writer(out, **options).writerows(rows)
    return out.getvalue()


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


def as_xlsx(rows, offset=0):
    """Numbers are stored as numbers, in a format that shows their printed decimals."""
    book = openpyxl.Workbook()
    for r, row in enumerate(rows, 1):
        for c, text in enumerate(row, 1 + offset):
            if number := NUMBER.fullmatch(text):
                cell = book.active.cell(r, c, float(text))
                cell.number_format = "0." + "0" * len(number[1]) if number[1] else "General"
            elif text:
                book.active.cell(r, c, text).data_type = "s"
    return saved(book)


def saved(book):
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()
