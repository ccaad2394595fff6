"""Labels and numbers as they are printed, in every spelling that copies differ by."""

from __future__ import annotations

import re
import unicodedata
from functools import cache, lru_cache
from typing import NamedTuple

from anchoraudit.model.markup import plain

_LOOKALIKES = str.maketrans(
    {"™": " ", "®": " ", "_": None, "{": None, "}": None, "\u00ad": None, "\u200b": None}
    | dict.fromkeys("’‘′`´", "'")
    | dict.fromkeys("–—−‑‐‒", "-")
    | dict.fromkeys("ϕΦ∅Øø⌀ɸ", "φ")
    | dict.fromkeys("º˚", "°")
    | {"×": "x", "∗": "*"}
)
# A PDF that was printed from Markdown without rendering it still has the markup.
_MARKUP = re.compile(r"</?(?:su[bp]|br|[bp])\b|\$.+\$|\\[a-z*#]|_|^#+ |^\*\*.+\*\*")
_FOOTNOTE_MARK = re.compile(r"(?:\s*(?:[*∗#†‡§]|(?<=[\d,\s⁾])[⁽⁰¹²³⁴⁵⁶⁷⁸⁹⁾]+)|\s+\(?[1-9a-e]\))+$")
_SMALL_DIGIT = "[¹²³⁰⁴-⁹₀-₉①-⑳]"
# Tidying makes plain digits of these, which would join the number beside them.
_FALSE_JOIN = re.compile(rf"(?<=\d)(?={_SMALL_DIGIT}|_\d)|(?<={_SMALL_DIGIT})(?=\d)")
UNSIGNED = r"(?:\d{1,9}(?:\.\d{1,9})?|\.\d{1,9})"
SIGNED = rf"[+-]?{UNSIGNED}"
_UNITS = {
    "mm": "mm", "mm²": "mm 2", "MPa": "mpa|n / mm 2", "kN": "kn", "°C": "° c", "ml": "ml",
    "1/°C": "1? / ° c", "W/m²K": "w / m 2 k", "min": "min", "": "",
}  # fmt: skip
_ANY_UNIT = r"\( (mm 2?|cm 2?|m|in\.?|ft|kn|n|mn|kips?|lbf?|lbs|kg|[kmg]pa|n / mm 2|[pk]si) \)"
_BLANK = re.compile(r"[-./·x]*|n/?[ar]|not required|none|nil", re.IGNORECASE)


class Number(NamedTuple):
    value: float
    decimals: int


def _rendered(text: str) -> str:
    return plain(text) if _MARKUP.search(text) else text


@lru_cache(maxsize=65536)
def tidy(text: str) -> str:
    """Text with one form of each look-alike character, and single spaces."""
    text = unicodedata.normalize("NFKC", _rendered(text).translate(_LOOKALIKES))
    return " ".join(text.translate(_LOOKALIKES).split())


@cache
def pattern(source: str) -> re.Pattern[str]:
    """A pattern for tidy text. Case is ignored, and a space stands for one space or none."""
    return re.compile(source.replace(" ", r"\s?"), re.IGNORECASE)


def says(source: str, text: str) -> re.Match[str] | None:
    return pattern(source).search(text)


def bare(text: str) -> str:
    """A cell's tidy text without its footnote mark."""
    return tidy(_FALSE_JOIN.sub("^", _FOOTNOTE_MARK.sub("", _rendered(text[:2000]).strip())))


def has_decimal_comma(text: str) -> bool:
    return bool(re.fullmatch(r"[+-]?(\d+,\d{1,2}|0,\d+)", text))


def with_decimal_point(text: str, decimal_comma: bool) -> str:
    """A number without thousands separators and with a decimal point. Other text is unchanged."""
    if re.fullmatch(r"[+-]?\d+,\d+( ?[^\d\s,].*)?", text) and (
        decimal_comma or not re.match(r"[+-]?[1-9]\d{0,2},\d{3}(?!\d)", text)
    ):
        return text.replace(",", ".", 1)
    if re.fullmatch(r"[1-9]\d?[, ']\d{3}([.,]\d+)?", text):
        return re.sub("[, ']", "", text, count=1).replace(",", ".")
    return text


def number(text: str, unit: str = "") -> Number | None:
    """A number, alone or followed by the given unit."""
    match = pattern(f"({SIGNED}) (?:{_UNITS.get(unit, re.escape(unit))})?").fullmatch(text)
    return Number(float(match[1]), len(match[1].partition(".")[2])) if match else None


def span(text: str, unit: str = "") -> tuple[Number, Number] | None:
    """The two ends of a range: "70 - 200", "-40 °C to +80 °C"."""
    match = pattern(f"({SIGNED}[^\\d-]*?) (?:-|to|…|\\.\\.\\.) ({SIGNED}\\D*)").fullmatch(text)
    low, high = (number(end.strip(), unit) for end in match.groups()) if match else (None, None)
    return (low, high) if low and high else None


def minutes(text: str) -> Number | None:
    """A time in minutes, from "22 min", "7 hours" or "2h 45min"."""
    parts = f"(?:({UNSIGNED}) h(?:ours?|rs?)?\\.?)? (?:({UNSIGNED}) min(?:utes?|s|\\.)?)?"
    match = pattern(parts).fullmatch(text)
    if not match or not any(match.groups()):
        return None
    return Number(60 * float(match[1] or 0) + float(match[2] or 0), 0)


def is_blank(text: str) -> bool:
    """Whether a cell says only that there is no value: a dash, "NR", "not required"."""
    return bool(_BLANK.fullmatch(text))


def looks_numeric(text: str) -> bool:
    """Whether a cell is a figure, with or without a short unit."""
    return bool(pattern(rf"[<>≤≥~]? {SIGNED} [^\d\s]{{0,7}}").fullmatch(text))


def other_unit(label: str, unit: str) -> str:
    """The unit that a label gives in brackets, if it is not the expected one."""
    printed = [match[1] for match in pattern(_ANY_UNIT).finditer(label)]
    if unit and printed and not any(pattern(_UNITS[unit]).fullmatch(one) for one in printed):
        return str(printed[-1])
    return ""
