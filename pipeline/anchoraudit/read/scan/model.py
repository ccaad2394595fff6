"""The text recognition model that RapidOCR's wheel carries, run on one strip of type at a time.

RapidOCR's own pipeline is not used: its orientation classifier turns 999 into 666, it can fetch
models from the network, and it does not give the confidence of each character.
"""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

import cv2
import numpy as np

from anchoraudit.errors import AnchorauditError
from anchoraudit.read.scan.picture import Pixels

_HEIGHT = 48
_WIDTH_STEP = 16
_BATCH_WIDTH = 2048
# Left to choose among its thousands of characters, the model reads a dash as the Chinese for one.
_ALPHABET = re.compile(r"[ -~¡-ɏḀ-ỿΑ-ωϕ‰–—‘’“”•†‡™⁰-⁹≤≥≈≠√∞−℃]")


class Character(NamedTuple):
    text: str
    confidence: float


def recognise(strips: Sequence[Pixels]) -> list[list[Character]]:
    """Read strips of darkness. Those of one padded width are read together."""
    inputs = [_model_input(strip) for strip in strips]
    by_width: dict[int, list[int]] = {}
    for index, pixels in enumerate(inputs):
        by_width.setdefault(pixels.shape[1], []).append(index)
    session, classes, alphabet = _model()
    found: list[list[Character]] = [[] for _ in strips]
    for width, indices in by_width.items():
        size = max(_BATCH_WIDTH // width, 1)
        for start in range(0, len(indices), size):
            batch = indices[start : start + size]
            stack = np.stack([inputs[index] for index in batch])[:, None].repeat(3, axis=1)
            [scores] = session.run(None, {session.get_inputs()[0].name: stack})
            for index, steps in zip(batch, scores[:, :, classes], strict=True):
                found[index] = _decoded(steps, alphabet)
    return found


def _model_input(strip: Pixels) -> Pixels:
    width = max(round(strip.shape[1] * _HEIGHT / len(strip)), 1)
    scaled = cv2.resize(strip, (width, _HEIGHT), interpolation=cv2.INTER_CUBIC)
    padded = np.pad(scaled, ((0, 0), (0, max(-width % _WIDTH_STEP, _HEIGHT - width))))
    return (1 - 2 * np.clip(padded, 0, 1)).astype(np.float32)


def _decoded(steps: Pixels, alphabet: list[str]) -> list[Character]:
    """Each step scores every class; a character lasts until a blank or another character."""
    characters: list[Character] = []
    previous = 0
    for step, best in enumerate(steps.argmax(axis=1).tolist()):
        score = float(steps[step, best])
        if best and best != previous:
            characters.append(Character(alphabet[best], score))
        elif best and score > characters[-1].confidence:
            characters[-1] = characters[-1]._replace(confidence=score)
        previous = best
    return characters


@cache
def _model() -> tuple[Any, list[int], list[str]]:
    """The session, the classes that may be read (the blank first), and their characters."""
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"
    import onnxruntime

    onnxruntime.disable_telemetry_events()
    package = find_spec("rapidocr")
    folder = Path(package.origin).parent if package and package.origin else Path("rapidocr")
    models = sorted(folder.glob("models/*_rec_*.onnx"))
    if not models:
        raise AnchorauditError(f"{folder}: the OCR model is missing. Reinstall the `ocr` extra.")
    options = onnxruntime.SessionOptions()
    options.log_severity_level = 3
    options.add_session_config_entry("session.intra_op.allow_spinning", "0")
    session = onnxruntime.InferenceSession(
        models[0].read_bytes(), options, providers=["CPUExecutionProvider"]
    )
    listed = session.get_modelmeta().custom_metadata_map["character"].splitlines()
    characters = ["", *listed, " "]
    classes = [n for n, text in enumerate(characters) if not n or _ALPHABET.fullmatch(text)]
    return session, classes, [characters[n] for n in classes]
