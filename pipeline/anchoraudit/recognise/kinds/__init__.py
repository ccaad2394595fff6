"""The table kinds that are known without a declaration. The first that fits a table is taken."""

from anchoraudit.recognise.kind import Kind
from anchoraudit.recognise.kinds import anchors, fire, products, rebar

KINDS: tuple[Kind, ...] = (*fire.KINDS, *rebar.KINDS, *anchors.KINDS, *products.KINDS)
