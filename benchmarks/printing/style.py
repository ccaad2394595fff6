"""A house style, drawn at random from what publishers do."""

from __future__ import annotations

import random
from dataclasses import dataclass

RULINGS = ("grid", "open", "uprights", "white", "tiles", "rows", "book", "bands", "none")
FONTS = {
    "Liberation Sans": ("LiberationSans-Regular", "LiberationSans-Bold"),
    "Liberation Serif": ("LiberationSerif-Regular", "LiberationSerif-Bold"),
    "Liberation Sans Narrow": ("LiberationSansNarrow-Regular", "LiberationSansNarrow-Bold"),
    "DejaVu Sans": ("DejaVuSans", "DejaVuSans-Bold"),
    "DejaVu Serif": ("DejaVuSerif", "DejaVuSerif-Bold"),
}
"""Each family's regular and bold files."""
PAGES = {"A4": (595, 842), "letter": (612, 792), "landscape": (842, 595), "A5": (420, 595)}
HEAD, FOOT = ("Specifiers Resource Book", "Edition 3"), "www.example.com"


@dataclass(frozen=True)
class Style:
    """Lengths are in points."""

    engine: str
    ruling: str
    page: str
    columns: int
    font: str
    size: float
    leading: float
    margin: int
    padding: tuple[float, float]
    """Above and below a cell's text, and beside it."""
    gap: int
    """Above and below a table."""
    align: str
    labels_left: bool
    valign: str
    width: str
    """"fit", "full", or "labels" for a narrow first column."""
    merges: str
    """"none", "across", or "both" for down as well."""
    reversed_header: bool
    repeated_header: bool
    running: bool
    scripts: bool
    """Subscripts and superscripts are set as such."""
    flowed: bool
    """Lines with no empty line between them are one paragraph."""

    def __str__(self) -> str:
        page = f"{self.page}×2" if self.columns > 1 else self.page
        return f"{self.engine} {self.ruling} {page} {self.size:g}pt {self.align} {self.width}"


def house_style(seed: int) -> Style:
    """Any 18 seeds in a row give every ruling from both engines."""
    pick = random.Random(seed).choice
    page = pick(["A4", "A4", "A4", "letter", "landscape", "landscape", "A5"])
    columns = pick([1, 2]) if page == "landscape" else 1
    narrow = page == "A5" or columns > 1
    return Style(
        engine=("chromium", "reportlab")[seed % 2],
        ruling=RULINGS[seed % len(RULINGS)],
        page=page,
        columns=columns,
        font=pick(list(FONTS)[:3] if narrow else list(FONTS)),
        size=pick([6, 6.5] if narrow else [7, 8, 8.5, 9, 10]),
        leading=pick([1.15, 1.2, 1.3, 1.45]),
        margin=pick([36, 42] if narrow else [36, 45, 57]),
        padding=(pick([0.75, 1.5, 2.25, 3.75]), pick([2.25, 3] if narrow else [3, 4.5, 6])),
        gap=pick([4, 6, 9, 12]),
        align=pick(["left", "center", "center", "right"]),
        labels_left=pick([True, False]),
        valign=pick(["top", "middle", "middle", "bottom"]),
        width=pick(["fit", "full", "labels"]),
        merges=pick(["none", "across", "both"]),
        reversed_header=pick([True, False, False]),
        repeated_header=pick([True, False]),
        running=pick([True, False]),
        scripts=pick([True, True, False]),
        flowed=pick([True, False]),
    )
