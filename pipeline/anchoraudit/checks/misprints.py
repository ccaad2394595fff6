"""The slips by which one number becomes another."""

from __future__ import annotations

from collections.abc import Iterator
from string import digits


def slips(text: str) -> Iterator[float]:
    """Every positive number that is one digit, one swap or one decimal place away."""
    edits = set()
    for index, character in enumerate(text):
        if character.isdigit():
            edits |= {text[:index] + digit + text[index + 1 :] for digit in digits}
            edits.add(text[:index] + text[index + 1 :])
        if index:
            edits.add(text[: index - 1] + character + text[index - 1] + text[index + 1 :])
    value = float(text)
    numbers = {float(edit) for edit in edits if edit.strip(".-") and "-" not in edit[1:]}
    numbers |= {round(value * 10**power, 9) for power in (-2, -1, 1, 2)}
    yield from sorted((n for n in numbers if n > 0 and n != value), key=lambda n: abs(n - value))
