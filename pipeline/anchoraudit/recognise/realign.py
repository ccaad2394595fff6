"""Rows of a fire load table that were displaced in copying, put back where they must belong."""

from __future__ import annotations

from itertools import pairwise

from anchoraudit.recognise.records import Line
from anchoraudit.recognise.sheet import Sheet
from anchoraudit.recognise.tokens import UNSIGNED, is_blank, number, says

_LARGEST_BAR_MM = 60


def prepare_fire_loads(sheet: Sheet, lines: list[Line]) -> None:
    for text in (sheet.caption, sheet.labels):
        if cover := says(rf"cover (?:=|of|:) ({UNSIGNED}) mm", text):
            sheet.table_keys["cover_mm"] = float(cover[1])
    for line in lines:
        _restore_missing_first_column(line)
    _move_size_labels(sheet, lines)


def _restore_missing_first_column(line: Line) -> None:
    first = number(line.texts[0])
    second = number(line.texts[1])
    has_length = second is not None and second.decimals == 0
    if first and first.value > _LARGEST_BAR_MM and not has_length and is_blank(line.texts[-1]):
        line.note = "moved one column to the right"
        line.damage = (
            f"A row has {line.texts[0]} as its diameter and no length: it is one column too far "
            "to the left, and is read as a length of the bar above."
        )
        line.texts = ["", *line.texts[:-1]]
        line.shift = 1


def _starts_a_bar(above: Line, line: Line) -> bool:
    """Lengths rise and rows empty as a bar nears yield; the next bar starts short and full."""
    before, after = number(above.texts[1]), number(line.texts[1])
    fuller = sum(map(is_blank, line.texts[2:])) < sum(map(is_blank, above.texts[2:]))
    return bool(before and after and after.value < before.value and fuller)


def _move_size_labels(sheet: Sheet, lines: list[Line]) -> None:
    starts = {0} | {i for i, pair in enumerate(pairwise(lines), 1) if _starts_a_bar(*pair)}
    labelled = [i for i, line in enumerate(lines) if line.texts[0]]
    for index in (i for i in labelled if i not in starts):
        line = lines[index]
        own = max(start for start in starts if start < index)
        early = index + 1 in starts and not lines[index + 1].texts[0] and lines[own].texts[0]
        target = index + 1 if early else own
        if lines[target].texts[0]:
            continue
        sheet.key_positions.add((line.index, 0))
        lines[target].texts[0], line.texts[0] = line.texts[0], ""
        if early:
            line.note = "kept with the bar above"
            line.damage = (
                f"The diameter {lines[target].texts[0]} stands one row early, beside the last "
                f"length ({line.texts[1]}) of the bar above. That row is read as the smaller bar's."
            )
