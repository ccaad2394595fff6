"""What follows from the gate's outcomes: a summary, a refusal, or a fall that was accepted."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from anchoraudit.dataset import work_folder
from anchoraudit.errors import AnchorauditError, InputError
from anchoraudit.files import write_bytes

_REFUSED = "refused.json"
_ACCEPTED = "accepted.json"
_SHOWN = 8


class Outcome(Struct, frozen=True, omit_defaults=True):
    """One expectation's result. A success holds no figure of the last dataset, so it repeats."""

    demand: str
    expectation: str
    success: bool
    fall: bool = False
    """It compares with the last dataset, and a failure can be accepted as intended."""
    failures: tuple[str, ...] = ()


class GateError(AnchorauditError):
    """The gate refused a dataset. The last one is as it was."""


def settle(outcomes: Sequence[Outcome], curated: Path) -> bytes:
    """The summary of a gate that passed, once accepted falls are allowed for."""
    accepted = {(one.demand, name) for one in _falls(curated, _ACCEPTED) for name in one.failures}
    settled = [
        replace(one, success=True, failures=())
        if one.fall and all((one.demand, name) in accepted for name in one.failures)
        else one
        for one in outcomes
    ]
    if failed := [one for one in settled if not one.success]:
        write_bytes(work_folder(curated) / _REFUSED, _summary(outcomes))
        raise GateError(_refusal(failed, curated))
    return _summary(settled)


def forget(curated: Path) -> None:
    """An acceptance holds for one publication."""
    for name in (_REFUSED, _ACCEPTED):
        (work_folder(curated) / name).unlink(missing_ok=True)


def accept_fall(curated: Path) -> list[str]:
    """Let the next publication make the falls that the gate last refused, and list them."""
    falls = _falls(curated.resolve(), _REFUSED)
    if not falls:
        raise InputError(
            curated,
            "the gate has refused no fall in coverage here. Run the pipeline first, and read what "
            "it reports.",
        )
    write_bytes(work_folder(curated.resolve()) / _ACCEPTED, _summary(falls))
    return [name for one in falls for name in one.failures]


def _summary(outcomes: Sequence[Outcome]) -> bytes:
    return msgspec.json.format(msgspec.json.encode(outcomes), indent=1) + b"\n"


def _falls(curated: Path, name: str) -> list[Outcome]:
    try:
        data = (work_folder(curated) / name).read_bytes()
        outcomes = msgspec.json.decode(data, type=list[Outcome])
    except (OSError, msgspec.DecodeError):
        return []
    return [one for one in outcomes if one.fall and not one.success]


def _refusal(failed: Sequence[Outcome], curated: Path) -> str:
    lines = [f"{curated}: the gate failed, so nothing was published and the last dataset is kept."]
    for outcome in failed:
        more = len(outcome.failures) - _SHOWN
        lines.append(f"Expected: {outcome.demand}. Not so for:")
        lines += [f"  {name}" for name in outcome.failures[:_SHOWN]]
        lines += [f"  and {more} more, listed in {work_folder(curated) / _REFUSED}"] * (more > 0)
    if all(outcome.fall for outcome in failed):
        lines.append("If this is intended, run `anchoraudit accept-fall`, then the pipeline again.")
    else:
        lines.append("Compare these with their documents, and correct or remove the one at fault.")
    return "\n".join(lines)
