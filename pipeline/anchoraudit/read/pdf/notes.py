"""Text that is printed inside a table but is no cell of it: notes, captions and watermarks."""

from __future__ import annotations

from itertools import groupby

from anchoraudit.read.pdf.phrases import Phrase, around, bands
from anchoraudit.read.pdf.table import Piece, Table, row_levels


def overprinted(phrases: list[Phrase]) -> list[list[Phrase]]:
    """The paragraphs that lie in an empty corner of a table of numbers.

    Such a note has a row's numbers on its left and covers columns of numbers above or below it.
    Unlike a cell, it is drawn out of turn or keeps to no row's baseline.
    """
    numbers = [phrase for phrase in phrases if phrase.numeric]
    if len(numbers) < 8:
        return []
    found = []
    for paragraph in _paragraphs(phrases):
        x0, top, x1, bottom = around(paragraph)
        size = paragraph[0].size
        beside = [p for p in numbers if p.top < bottom + size / 2 and p.bottom > top - size / 2]
        if not any(p.x1 < x0 for p in beside) or not _covers_columns(paragraph, numbers):
            continue
        before = phrases[paragraph[0].order - 1]
        in_turn = before.x1 < x0 and top - size < before.middle < bottom
        level = any(abs(p.bottom - paragraph[0].bottom) < 0.15 * size for p in beside)
        if not in_turn or len(bands(p for p in beside if top < p.middle < bottom)) > 1 or (
            not level and len(paragraph) == 1
        ):  # fmt: skip
            found.append(paragraph)
    return found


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
    return [group for group in groups if sum(phrase.word_count for phrase in group) >= 4]


def _covers_columns(paragraph: list[Phrase], numbers: list[Phrase]) -> bool:
    """Several rows close by have numbers over or under it, and numbers to the left of it."""
    x0, top, x1, bottom = around(paragraph)
    reach = 30 * paragraph[0].size
    near = [p for p in numbers if top - reach < p.top < bottom + reach]
    keys = [p for p in near if p.x1 < x0 and p.top < bottom + 8 and p.bottom > top - 8]
    rows = [
        row
        for row in bands(near)
        if sum(x0 < p.centre < x1 for p in row) >= 2
        and any(p.x0 < key.x1 and key.x0 < p.x1 for p in row for key in keys)
    ]
    return (
        len(rows) >= 2
        and min(abs(row[0].middle - y) for row in rows for y in (top, bottom)) < reach / 2
    )


def without_captions(table: Table) -> list[Table | Phrase]:
    """A ruled table parted at the full-width rows that hold a caption, and without its last notes."""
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
