"""The publications' design procedures, run on a published dataset. See docs/design.md."""

from anchoraudit.design.anchorage import AnchorAnswer, Resistance, anchor
from anchoraudit.design.development import LengthAnswer, length
from anchoraudit.design.fire_design import FireAnswer, fire
from anchoraudit.design.fire_tables import FireResult
from anchoraudit.design.inputs import Anchor, Fire, Rebar
from anchoraudit.design.sheet import Doubt, OutOfScopeError, Step
from anchoraudit.design.standard import Method
from anchoraudit.design.text import as_text

__all__ = [
    "Anchor",
    "AnchorAnswer",
    "Doubt",
    "Fire",
    "FireAnswer",
    "FireResult",
    "LengthAnswer",
    "Method",
    "OutOfScopeError",
    "Rebar",
    "Resistance",
    "Step",
    "anchor",
    "as_text",
    "fire",
    "length",
]
