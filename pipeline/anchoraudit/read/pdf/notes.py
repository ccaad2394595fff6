"""Text that is printed inside a table but is no cell of it: notes, captions and watermarks."""

from __future__ import annotations

from itertools import groupby

from anchoraudit.read.pdf.budget import Budget
from anchoraudit.read.pdf.phrases import Phrase, around, bands
from anchoraudit.read.pdf.table import Piece, Table, row_levels


def overprinted(phrases: list[Phrase], budget: Budget) -> list[list[Phrase]]:
    """The paragraphs that lie in an empty corner of a table of numbers.

    Such a note has a row's numbers on its left and covers columns of numbers above or below it.
    Unlike a cell, it is drawn out of turn, runs over several rows or keeps to no row's baseline.
    """
    numbers = [phrase for phrase in phrases if phrase.numeric]
    found = []
    for paragraph in _paragraphs(phrases) if len(numbers) >= 8 else []:
        budget.check_time()
        in_turn = _in_turn(paragraph, phrases)
        if in_turn and sum(phrase.word_count for phrase in paragraph) < 4:
            continue
        x0, top, _, bottom = around(paragraph)
        size = paragraph[0].size
        keys = [p for p in numbers if p.x1 < x0 and top - size < p.middle < bottom + size]
        rows = bands(key for key in keys if top < key.middle < bottom)
        askew = len(rows) == len(paragraph) == 1 and abs(rows[0][0].bottom - bottom) > 0.25 * size
        odd = keys and (len(rows) > 1 or askew or not in_turn)
        if odd and _covers_columns(paragraph, keys, numbers):
            found.append(paragraph)
    return found


def _in_turn(paragraph: list[Phrase], phrases: list[Phrase]) -> bool:
    """It is drawn after the cell on its left or the row above, or before the cell on its right."""
    first, last = paragraph[0], paragraph[-1]
    top, bottom, size = first.top, last.bottom, first.size
    before = phrases[first.order - 1]
    after = phrases[min(last.order + 1, len(phrases) - 1)]
    return (
        (before.x1 < first.x0 and top < before.middle < bottom)
        or (after.x0 > last.x1 and top < after.middle < bottom)
        or 0 < after.middle - bottom < (4 if 0 < top - before.middle < 4 * size else 2) * size
    )


def _paragraphs(phrases: list[Phrase]) -> list[list[Phrase]]:
    """Lines of text that are drawn one under another."""
    groups: list[list[Phrase]] = []
    for phrase in phrases:
        last = groups[-1][-1] if groups else None
        if (
            last
            and phrase.order == last.order + 1
            and -1 < phrase.top - last.bottom < 0.7 * last.size
            and abs(phrase.size - last.size) < 0.1 * last.size
            and phrase.x0 < last.x1
            and last.x0 < phrase.x1
        ):
            groups[-1].append(phrase)
        elif not phrase.numeric and not phrase.words[0].angle:
            groups.append([phrase])
    return groups


def _covers_columns(paragraph: list[Phrase], keys: list[Phrase], numbers: list[Phrase]) -> bool:
    """Several rows close by have numbers over or under it, drawn with a number under the keys."""
    x0, top, x1, bottom = around(paragraph)
    reach = 30 * paragraph[0].size
    distances = []
    for row in bands(p for p in numbers if top - reach < p.top < bottom + reach):
        under = [p for p in row if x0 < p.centre < x1]
        starts = [p for p in row if any(p.x0 < key.x1 and key.x0 < p.x1 for key in keys)]
        if len(under) >= 2 and starts and abs(under[0].order - starts[-1].order) <= len(row):
            distances.append(min(abs(row[0].middle - y) for y in (top, bottom)))
    return len(distances) >= 2 and min(distances) < reach / 2


def without_captions(table: Table) -> list[Table | Phrase]:
    """A ruled table, parted at full-width rows that hold a caption, less its closing notes."""
    wide = [p for p in table.pieces if p.first == 0 and p.last == table.width - 1]
    prose = [piece for piece in wide if piece.phrases[0].is_caption]
    for piece in sorted(table.pieces, key=lambda piece: -piece.top):
        if piece not in wide or not _is_sentence(piece):
            break
        prose.append(piece)
    if not prose:
        return [table]
    parts: list[Table | Phrase] = []
    ordered = sorted(table.pieces, key=lambda piece: piece.top)
    for is_prose, group in groupby(ordered, key=lambda piece: piece in prose):
        pieces = list(group)
        if is_prose or len(pieces) == len(row_levels(pieces)):
            parts += [phrase for piece in pieces for phrase in piece.phrases]
        else:
            top, bottom = min(p.top for p in pieces) - 1, max(p.bottom for p in pieces) + 1
            parts.append(Table(pieces, table.bounds, top, bottom, ruled=True))
    return parts


def _is_sentence(piece: Piece) -> bool:
    return piece.phrases[0].is_note or sum(phrase.word_count for phrase in piece.phrases) >= 6
