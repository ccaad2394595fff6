"""`python -m anchoraudit.workspace.stages STAGE [DOCUMENT]`, as dvc.yaml calls it."""

import sys
from importlib import import_module
from pathlib import Path

from anchoraudit.errors import AnchorauditError
from anchoraudit.workspace.locks import stage_locked
from anchoraudit.workspace.stages import STAGES, UNUSABLE

_INTERRUPTED = 130


def main(stage: str = "", *arguments: str) -> int:
    if stage not in STAGES:
        print(f"Name a stage: {', '.join(STAGES)}.", file=sys.stderr)
        return UNUSABLE
    try:
        with stage_locked(Path()):
            print("Running", stage, *arguments, flush=True)
            import_module(f"{__package__}.{stage}").run(*arguments)
    except AnchorauditError as error:
        print(error, file=sys.stderr)
        return UNUSABLE
    except KeyboardInterrupt:
        return _INTERRUPTED
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
