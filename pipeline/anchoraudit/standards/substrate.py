"""A catalogue's rule for the least thickness of the concrete around an anchor. Units: mm."""

import re
from typing import NamedTuple

_RULE = re.compile(r"h \+ (?P<add>[\d.]+)(?: (?P<of>db|dh))?(?: ≥ (?P<least>[\d.]+)(?P<of_h> h)?)?")


class ThicknessRule(NamedTuple):
    """h + fixed + bars·db + holes·dh, and at least `least_mm` and `depths`·h."""

    fixed_mm: float = 0.0
    bars: float = 0.0
    holes: float = 0.0
    least_mm: float = 0.0
    depths: float = 0.0

    def thickness_mm(self, depth_mm: float, bar_mm: float, hole_mm: float) -> float:
        added = self.fixed_mm + self.bars * bar_mm + self.holes * hole_mm
        return max(depth_mm + added, self.least_mm, self.depths * depth_mm)


def parse_rule(text: str) -> ThicknessRule:
    """From "h + 30 ≥ 100", "h + 2 db" or "h + 2 dh ≥ 1.25 h"."""
    match = _RULE.fullmatch(text)
    if not match:
        raise ValueError(f"{text!r} is not a rule for a substrate's thickness")
    add = {"db": "bars", "dh": "holes"}.get(match["of"], "fixed_mm")
    least = "depths" if match["of_h"] else "least_mm"
    return ThicknessRule(**{add: float(match["add"]), least: float(match["least"] or 0)})
