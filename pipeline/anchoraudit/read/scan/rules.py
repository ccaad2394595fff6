"""Find the ruled lines of a scan and rub them out, so that only type is left."""

from __future__ import annotations

import cv2
import numpy as np

from anchoraudit.read.scan.picture import Pixels, Rect, components, opened

_FAINTEST = 0.07
_THICKEST = 9
_REACH = 5


def take_rules(darkness: Pixels, type_height: int) -> list[Rect]:
    """Rules in both directions. They are erased from `darkness`."""
    level = _lines(darkness, max(4 * type_height, 50))
    upright = _lines(np.ascontiguousarray(darkness.T), int(1.5 * type_height))
    crossing = np.zeros(darkness.shape, bool)
    for rule, _ in level:
        crossing[_grown(rule, _REACH).area] = True
    # The stem of a large letter is as long as a short rule, but meets no other rule at its ends.
    upright = [
        (rule, band)
        for rule, band in upright
        if rule.width > 6 * type_height
        or crossing[[rule.x0, rule.x1 - 1], (rule.top + rule.bottom) // 2].all()
    ]
    for found, pixels in ((level, darkness), (upright, darkness.T)):
        for rule, band in found:
            pixels[_grown(rule, 1).area][band] = 0
    turned = [Rect(rule.top, rule.x0, rule.bottom, rule.x1) for rule, _ in upright]
    return [rule for rule, _ in level] + turned


def _lines(darkness: Pixels, shortest: int) -> list[tuple[Rect, Pixels]]:
    """Thin level ridges with no gap in them, and the pixels of each with a margin of one."""
    unbroken = opened(cv2.blur(darkness, (5, 1)), shortest, 1)
    ridge = unbroken - opened(unbroken, 1, _THICKEST)
    peak = cv2.dilate(ridge, np.ones((7, 1), np.uint8))
    labels, boxes = components((ridge > _FAINTEST) & (ridge > 0.3 * peak))
    found = []
    for index, box in enumerate(boxes, 1):
        if box.width >= shortest and _stands_clear(darkness, labels[box.area] == index, box):
            own = (labels[_grown(box, 1).area] == index).astype(np.uint8)
            found.append((box, cv2.dilate(own, np.ones((3, 3), np.uint8)) > 0))
    return found


def _stands_clear(darkness: Pixels, own: Pixels, box: Rect) -> bool:
    """Blurred letters also run together, but unevenly and with more ink right beside them."""
    if own.sum() > _THICKEST * box.width:
        return False
    along = np.where(own, darkness[box.area], 0).max(axis=0)
    level = float(np.median(along))
    columns = np.arange(box.x0, box.x1)
    first = box.top + own.argmax(axis=0)
    last = box.bottom - 1 - own[::-1].argmax(axis=0)
    beside = [
        darkness[np.clip(rows, 0, len(darkness) - 1), columns] for rows in (first - 2, last + 2)
    ]
    even = float(np.percentile(along, 10)) > 0.6 * float(np.percentile(along, 75))
    clear_share = 65 if even else 88
    return all(float(np.percentile(side, clear_share)) < 0.35 * level + 0.03 for side in beside)


def _grown(box: Rect, margin: int) -> Rect:
    x0, top = max(box.x0 - margin, 0), max(box.top - margin, 0)
    return Rect(x0, top, box.x1 + margin, box.bottom + margin)
