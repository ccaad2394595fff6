"""Multipliers and conditions that are printed beside the tables and not in them."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate, takewhile
from typing import NamedTuple

from anchoraudit.model.cells import Keys
from anchoraudit.model.grid import GridCell, Place, TextLine
from anchoraudit.model.names import slug
from anchoraudit.recognise.captions import is_title
from anchoraudit.recognise.lists import thickness_rule
from anchoraudit.recognise.tokens import SIGNED, UNSIGNED, pattern, says, tidy

_TIMES = rf"multiply \W? ?[a-zφ]? ?n (u[cs]|ic) [x?] ({UNSIGNED})"
_DEGREES = rf"({SIGNED}) °? c to ({SIGNED}) °? c"
_SIZES = r"(?<!\d)((?:\d++(?:mm|and|[\s,&]){0,6}){1,20})mm reinforcing bar diameter data"
_NOTE_END = r"(?=\.(?:\s|$)|\s[*#]+ note|\n\W*note|$)"


class RepairedLine(TextLine, frozen=True):
    """A line in whose text a figure that OCR damaged has been repaired."""

    figure: GridCell | None = None
    """That figure as it was read, with its repair."""


class Passage:
    """Consecutive lines as one text, so that a sentence is found however it is wrapped."""

    def __init__(self, lines: Sequence[TextLine]) -> None:
        texts = [tidy(line.text) for line in lines]
        self.text = " ".join(texts)
        self._lines = lines
        self._starts = list(accumulate((len(text) + 1 for text in texts), initial=0))

    def find(self, source: str) -> Iterator[re.Match[str]]:
        return pattern(source).finditer(self.text)

    def place(self, offset: int) -> Place:
        return self._line(offset).place

    def damage(self, offset: int) -> GridCell | None:
        """The figure of a line as it was read, if it was repaired."""
        line = self._line(offset)
        return line.figure if isinstance(line, RepairedLine) else None

    def _line(self, offset: int) -> TextLine:
        return self._lines[bisect_right(self._starts, offset) - 1]


class Figure(NamedTuple):
    """A number in a footnote. One with a `title` is the product's, and not a table's."""

    quantity: str
    keys: Keys
    printed: str
    place: Place
    title: str = ""
    damage: GridCell | None = None


class Statement(NamedTuple):
    topic: str
    subject: str
    text: str
    place: Place


def figures(passage: Passage) -> Iterator[Figure]:
    def multiplier(condition: str, target: str, match: re.Match[str], group: int) -> Figure:
        quantity = "length_multiplier" if target == "length" else "capacity_multiplier"
        keys: Keys = {"condition": condition, "applies_to": target}
        at = match.start(group)
        return Figure(quantity, keys, match[group], passage.place(at), damage=passage.damage(at))

    for match in passage.find(rf"water in hole, multiply (\S)\D{{0,14}}?by ({UNSIGNED})"):
        yield multiplier("water-in-hole", "length" if match[1] in "lL" else "stress", match, 2)
    for match in passage.find(rf"(flooded holes|wet holes|working load limit):? {_TIMES}"):
        target = "steel_tension" if match[2].lower() == "us" else "concrete_tension"
        yield multiplier(slug(match[1]), target, match, 3)
    life = r"(?: \((\d+) years\))?"
    for match in passage.find(
        rf"sustained loads {_TIMES}{life}(?: or \S? n uc [x?] ({UNSIGNED}){life})?"
    ):
        for group in (2, 4) if match[4] else (2,):
            years = f"-{match[group + 1]}-years" if match[group + 1] else ""
            yield multiplier(f"sustained-load{years}", "concrete_tension", match, group)
    for match in passage.find(rf"service temperature limits[.:]? {_DEGREES}"):
        for group, quantity in enumerate(("minimum_temperature", "maximum_temperature"), 1):
            place = passage.place(match.start(group))
            yield Figure(quantity, {"name": "service"}, match[group], place, "Service temperatures")


def _degrees(match: re.Match[str]) -> tuple[str, str]:
    return "", f"{float(match[1]):g} to {float(match[2]):g} °C"


def _only_for(match: re.Match[str]) -> tuple[str, str]:
    products = pattern(r",|\sand\s|\sor\s").split(match[2])
    drilling = f" ({match[3].lower()} drilling)" if match[3] else ""
    return "/".join(re.findall(r"\d+", match[1])), "; ".join(map(str.strip, products)) + drilling


_Reader = Callable[[re.Match[str]], tuple[str, str]]
PRODUCT_TOPICS = frozenset(
    {"country", "eta", "substrate_thickness", "cartridge_temperature", "diamond_drilling_life"}
)
_CONDITIONS: tuple[tuple[str, str, _Reader], ...] = (
    ("country", r"available in ([a-z\s]{3,30}?) only", lambda m: ("", m[1].strip().title())),
    (
        "eta",
        r"assessment \([^)]*\) - (eta - \d+/\d+)",
        lambda m: ("", m[1].upper().replace(" ", "")),
    ),
    (
        "sizes_only_for",
        rf"{_SIZES} only applies to\s(.{{3,120}}?)(?:\sfor (\w+) drilling technique)?{_NOTE_END}",
        _only_for,
    ),
    (
        "drilling",
        r"diameters (\d+) mm to (\d+) mm, both hammer drilling technique and diamond",
        lambda m: (f"{m[1]}-{m[2]}", "hammer or diamond core"),
    ),
    (
        "drilling_basis",
        r"\d\.\s([^.]{3,90}?) development (?:length )?data is based on ([a-z\s]+?) drilled",
        lambda m: (m[1].strip(), m[2].strip().lower()),
    ),
    (
        "diamond_drilling_life",
        r"diamond core drilling only applicable for (\d+) years",
        lambda m: ("", f"{m[1]} years"),
    ),
    (
        "least_strength",
        r"values only apply to compressive strengths of (\d+) mpa",
        lambda m: ("values marked **", f"{m[1]} MPa"),
    ),
    (
        "temperature_basis",
        rf"based on (?:a service )?temperature [^°]{{0,20}}?[:f] {_DEGREES}",
        _degrees,
    ),
    ("holes", "relevant for dry, wet and flooded holes", lambda m: ("", "dry, wet and flooded")),
    (
        "flooded_depth_limit",
        r"maximum embedment depth shall be reduced to (\d+) d b",
        lambda m: ("", f"{m[1]} db"),
    ),
    ("shear_depth_limit", r"h must be \W{1,2} (\d+) x drilled hole", lambda m: ("", f"{m[1]} dh")),
    (
        "cartridge_temperature",
        rf"cartridge temperature minimum ({SIGNED}) ° c",
        lambda m: ("", f"at least {float(m[1]):g} °C"),
    ),
    (
        "substrate_thickness",
        rf"greater of: ({UNSIGNED}) x h, (h \+ \( \d+ x d [abhn0o] \))",
        lambda m: ("all", f"{thickness_rule(m[2])} ≥ {m[1]} h"),
    ),
    (
        "largest_bar",
        r"this table are for rebar with diameter less than or equal to (\d+) mm",
        lambda m: ("", f"{m[1]} mm"),
    ),
)


def statements(passage: Passage) -> Iterator[Statement]:
    for topic, source, read in _CONDITIONS:
        for match in passage.find(source):
            yield Statement(topic, *read(match), passage.place(match.start()))


def specifications(passage: Passage) -> Iterator[tuple[float, float, Place]]:
    """The bar and depth of each sample specification."""
    wording = r"with n?(\d+) (?:mm)? grade \d+ rebar\.? drilled hole depth to be (\d+) mm"
    for match in passage.find(wording):
        if float(match[1]) and float(match[2]):
            yield float(match[1]), float(match[2]), passage.place(match.start(2))


def own_notes(lines: Sequence[TextLine]) -> str:
    """The notes directly under a table."""
    text = Passage(list(takewhile(lambda line: not is_title(line), lines[:8]))).text
    return text if says(r"^\W*note", text) else ""
