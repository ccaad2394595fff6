"""A folder of publications with the DVC pipeline that audits them.

Every stage imports this package, so the commands' work stands apart, in `creating`, `adding`
and `running`.
"""

from anchoraudit.workspace.engine import require_pulled, track
from anchoraudit.workspace.freshness import require_fresh
from anchoraudit.workspace.layout import CURATED, REPORTS, find_root
from anchoraudit.workspace.locks import locked

__all__ = ["CURATED", "REPORTS", "find_root", "locked", "require_fresh", "require_pulled", "track"]
