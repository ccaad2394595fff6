"""The keys that run along a table's rows or columns."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from anchoraudit.model.cells import Keys
from anchoraudit.model.names import figure, slug
from anchoraudit.recognise.tokens import UNSIGNED, number, pattern, says, span


class Heading(NamedTuple):
    """A row's or column's keys, and the normalised text that stands for them."""

    text: str
    keys: Keys


Axis = Callable[[str], Heading | None]
"""Reads a tidy heading; None if the text is not one of this axis."""

ALL_BARS = Heading("all", {"bars": "all"})
CONE = Heading("cone", {"mode": "cone"})


def numbers(key: str, unit: str = "", upper_key: str = "") -> Axis:
    """An axis of numbers. With `upper_key`, a heading may also be a range."""

    def read(text: str) -> Heading | None:
        if single := number(text, unit):
            return Heading(figure(single.value), {key: single.value})
        if upper_key and (ends := span(text, unit)):
            low, high = ends[0].value, ends[1].value
            return Heading(f"{figure(low)} to {figure(high)}", {key: low, upper_key: high})
        return None

    return read


def names(key: str) -> Axis:
    """An axis of words."""
    return lambda text: Heading(slug(text), {key: slug(text)}) if slug(text) else None


def bar_sizes(text: str) -> Heading | None:
    """One size ("16", "N16", "φ16") or several ("24/25")."""
    match = pattern(rf"[ndφ]? ({UNSIGNED}(?: / {UNSIGNED})*) (?:mm)?").fullmatch(text)
    return sizes_heading([float(size) for size in match[1].split("/")]) if match else None


def sizes_heading(sizes: list[float]) -> Heading:
    text = "/".join(map(figure, sizes))
    return Heading(text, {"bar_mm": sizes[0]} if len(sizes) == 1 else {"bars": text})


def bar_group(text: str) -> Heading | None:
    """The label of a factor's row: "Xnc", or "Xnc - for 28-32 bar diam. C801X600 only"."""
    if not says(r"^x nc\b", text):
        return None
    group = says(r"for (\d+)(?: (?:-|to) (\d+))? (?:mm )?(?:bar|dia)", text)
    if not group:
        return ALL_BARS
    bars = "-".join(filter(None, group.groups()))
    if only := says(r"diam\w*\.? (\S.*?) only", text):
        return Heading(f"{bars} {only[1].upper()}", {"bars": bars, "only": only[1].upper()})
    return Heading(bars, {"bars": bars})


def strengths(text: str) -> Heading | None:
    """A cylinder strength, a range of them, or a class such as C20/25."""
    if grade := pattern(r"c (\d+) / \d+").fullmatch(text):
        text = grade[1]
    return numbers("fc_mpa", "MPa", "fc_max_mpa")(text)


def durations(text: str) -> Heading | None:
    """A fire duration: "R30" or "30 min"."""
    match = pattern(r"(?:rei|r|f) (\d+)|(\d+) min(?:utes)?").fullmatch(text)
    if not match:
        return None
    length = float(match[1] or match[2])
    return Heading(f"R{figure(length)}", {"duration_min": length})


temperatures = numbers("temperature_c", "°C", "temperature_max_c")
angles = numbers("angle_deg", "°", "angle_max_deg")
lengths = numbers("length_mm", "mm")
depths = numbers("depth_mm", "mm")
edges = numbers("edge_mm", "mm")
spacings = numbers("spacing_mm", "mm")
covers = numbers("cover_mm", "mm")
