"""A workbook's number as its cell shows it, so that 1.00 keeps the precision it was printed to."""

from __future__ import annotations

import math
import re
from decimal import ROUND_HALF_UP, Context, Decimal

_LITERAL = r'"[^"]*"|\\.|[_*].|\[[^\]]*\]'
_TOKEN = re.compile(rf"{_LITERAL}|General|[0#?,]*\.[0#?]*|[0#?][0#?,]*|.", re.IGNORECASE)
_DIGITS = re.compile(r"[0#?.][0#?.,]*|General", re.IGNORECASE)
_EXACT = Context(prec=400, rounding=ROUND_HALF_UP)


def displayed(value: float, number_format: str) -> str:
    """With a decimal point, a leading minus and no grouping, whatever the format has.

    Fractions, exponents, conditions and scaling fall back to the General format.
    """
    if not math.isfinite(value):
        return str(value)
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(number_format):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    tokens = sections[2] if value == 0 and len(sections) > 2 else sections[0]
    patterns = [token for token in tokens if _DIGITS.fullmatch(token)]
    if not patterns and value == 0 and len(sections) > 2:
        return "".join(map(_literal, tokens)).strip()
    conditional = re.search(r"\[[<>=]", number_format)
    if len(patterns) != 1 or conditional or patterns[0].endswith(",") or "," in tokens:
        return _general(value)
    if "-" in tokens or "".join(map(_literal, tokens)).strip() == "-":
        return _general(value) if value else "-"
    number = _rounded(value * 100 if "%" in tokens else value, patterns[0])
    return "".join(number if token is patterns[0] else _literal(token) for token in tokens).strip()


def _general(value: float) -> str:
    return f"{Decimal(f'{value + 0.0:.11g}'):f}" if abs(value) < 1e11 else f"{value:.0f}"


def _rounded(value: float, pattern: str) -> str:
    if pattern.lower() == "general" or not math.isfinite(value):
        return _general(value)
    places = pattern.partition(".")[2][:30]
    number = _EXACT.quantize(Decimal(f"{value:.15g}"), Decimal(1).scaleb(-len(places)))
    whole, _, fraction = f"{number if number else abs(number):f}".partition(".")
    fraction = fraction.rstrip("0").ljust(places.count("0"), "0")
    return f"{whole}.{fraction}" if fraction else whole


def _literal(token: str) -> str:
    """Padding, colours and locales show nothing."""
    if token[0] in "_*[" and len(token) > 1:
        return ""
    return token[1:] if token[0] == "\\" else token.strip('"')
