"""Text and Markdown: tab-separated, pipe and HTML tables among lines of prose."""

from __future__ import annotations

import re
from itertools import groupby

from anchoraudit.model.grid import Content
from anchoraudit.model.markup import is_decoration
from anchoraudit.read.assemble import assemble
from anchoraudit.read.decode import unix_lines
from anchoraudit.read.delimited import all_records, doubt_overlong_rows, lines_of
from anchoraudit.read.html_tables import html_parts
from anchoraudit.read.limits import DEFAULT_LIMITS, Limits
from anchoraudit.read.rows import Line, Part, RunningSize, fields_of
from anchoraudit.read.segment import segment

_TABLE_TAG = re.compile(r"<(/?)table(?:\s[^<>]*)?>", re.IGNORECASE)
_PIPE = re.compile(r"(?<!\\)\|")
_HEADER_RULE = re.compile(r"\|?\s*:?-++:?\s*+(?:\|\s*+:?-++:?\s*+)*+\|?")
_LINED_UP_ROW = re.compile(r"(?m)[^\s,;|] {2,}+\d[\d.,]*+[*#]*+ *+$")
_SEPARATED_ROW = re.compile(r'(?m)(?:[\t;|]|\D,|,\d++[.,]) *+"?\d[\d.]*+[ \t,;|"]*+$')
_SAMPLE = 1_000_000


def read_text(text: str, limits: Limits = DEFAULT_LIMITS) -> Content:
    """Every table of a text, and each other line without its markup."""
    text = unix_lines(text)
    parts: list[Part] = []
    position, line = 0, 1
    for start, end in _html_spans(text):
        parts += _text_parts(text[position:start], line, limits)
        line += text.count("\n", position, start)
        parts += html_parts(text[start:end], limits, line)
        position, line = end, line + text.count("\n", start, end)
    parts += _text_parts(text[position:], line, limits)
    return Content("text", assemble(parts, limits))


def has_markup_tables(text: str) -> bool:
    """Whether the text holds a Markdown or HTML table."""
    return bool(_html_spans(text)) or any(map(_is_header_rule, text.split("\n")))


def is_lined_up(text: str) -> bool:
    """Whether the text's tables are columns lined up with spaces, and not separated by marks."""
    start = text[:_SAMPLE]
    rows = len(_LINED_UP_ROW.findall(start))
    return rows >= 3 and rows > len(_SEPARATED_ROW.findall(start)) and not _html_spans(start)


def _html_spans(text: str) -> list[tuple[int, int]]:
    spans, depth, start = [], 0, 0
    for tag in _TABLE_TAG.finditer(text):
        if not tag[1]:
            start, depth = start if depth else tag.start(), depth + 1
        elif depth:
            depth -= 1
            if not depth:
                spans.append((start, tag.end()))
    if depth and re.search("<t[dh]", text[start:], re.IGNORECASE):
        spans.append((start, len(text)))
    return spans


def _text_parts(text: str, first_line: int, limits: Limits) -> list[Part]:
    texts = text.split("\n")
    piped = _pipe_rows(texts, first_line, limits)
    rest = "\n".join("" if n in piped else line for n, line in enumerate(texts, first_line))
    found = all_records(rest + "\n", "\t", limits, first_line)
    merged = (piped.get(line.number, line) for line in lines_of(found))
    parts = segment((line for line in merged if line.fields or not line.in_table), limits)
    doubt_overlong_rows(parts, found)
    return parts


def _pipe_rows(texts: list[str], first_line: int, limits: Limits) -> dict[int, Line]:
    """The rows of pipe tables by line: under a header rule, or fenced by pipes on both sides."""
    rows: dict[int, Line] = {}
    numbered = ((number, text.strip()) for number, text in enumerate(texts, first_line))
    for has_pipe, group in groupby(numbered, key=lambda item: "|" in item[1]):
        run = list(group) if has_pipe else []
        rules = [number for number, text in run if _is_header_rule(text)]
        size = RunningSize(limits)
        for number, text in run:
            fenced = text.startswith("|") and text.endswith("|") and text.count("|") > 2
            if fenced or (rules and number >= rules[0] - 1):
                cells = [] if is_decoration(text) else _PIPE.split(text.removeprefix("|"))
                rows[number] = Line(number, fields_of(cells), in_table=True)
                size.add_row(number, len(rows[number].fields))
        if rules:
            first = next((rows[n] for n, _ in run if n in rows and rows[n].fields), None)
            if first:
                first.starts_table = True
        rows.update((number, Line(number, {}, in_table=True)) for number in rules)
    return rows


def _is_header_rule(text: str) -> bool:
    """A row of single hyphens is data: that is how tables print "no value"."""
    marked = "|" in text and ("--" in text or ":-" in text or "-:" in text or "|-|" in text)
    return marked and _HEADER_RULE.fullmatch(text.strip()) is not None
