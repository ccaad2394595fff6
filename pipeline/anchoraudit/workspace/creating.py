"""A new workspace."""

from __future__ import annotations

from pathlib import Path

from anchoraudit.errors import InputError
from anchoraudit.files import write_text
from anchoraudit.workspace import code, definition, engine, layout, settings
from anchoraudit.workspace.ignoring import append_lines
from anchoraudit.workspace.locks import locked

_RESULTS = (layout.CURATED, layout.REPORTS)
_CLAIMED = (
    ".dvc",
    layout.PIPELINE,
    layout.LOCKFILE,
    layout.PARAMS,
    layout.METRICS,
    layout.INTERIM,
    *_RESULTS,
)
_DVC_CONFIG = "[core]\n    analytics = false\n    check_update = false\n"


def init(root: Path) -> bool:
    """Make a workspace, or supply what one lacks. Returns whether it is new."""
    try:
        new = not (root / layout.MARKER).exists()
        if new:
            _require_free(root)
            write_text(root / layout.MARKER, definition.marker_text())
        layout.read_marker(root)
        with locked(root):
            (root / layout.RAW).mkdir(exist_ok=True)
            if not (root / layout.PARAMS).exists():
                write_text(root / layout.PARAMS, settings.default_text())
            configure(root)
            definition.update(root)
    except OSError as error:
        raise InputError(
            error.filename or root,
            f"it cannot be made ({error.strerror}). Choose a folder that you can write to.",
        ) from error
    return new


def configure(root: Path) -> None:
    """Supply the hidden files, which a copy of a workspace easily loses."""
    config = root / ".dvc" / "config"
    # When DVC fails to save its settings it leaves the file empty, and analytics on.
    if not config.exists() or not config.stat().st_size:
        alone = "" if engine.git_can_track(root.resolve()) else "    no_scm = true\n"
        write_text(config, _DVC_CONFIG + alone)
    append_lines(config.with_name(".gitignore"), ["/config.local", "/tmp", "/cache"])
    clutter = [f"/{layout.RAW}/**/{pattern}" for pattern in layout.CLUTTER]
    append_lines(
        root / ".dvcignore", ["/.*/", "__pycache__", ".DS_Store", layout.PARTIAL, *clutter]
    )
    cached = () if code.holds_source(root) else _RESULTS
    ignored = [f"/{folder}/" for folder in (layout.INTERIM, *cached)]
    append_lines(root / ".gitignore", [*ignored, layout.PARTIAL])
    # Were git to convert line ends, the checksums would no longer match.
    exact = [f"{layout.RAW}/** -text", f"{layout.METRICS} -text"]
    append_lines(root / ".gitattributes", exact)


def _require_free(root: Path) -> None:
    if root.exists() and not root.is_dir():
        raise InputError(root, "this is a file. Name a folder, which need not exist.")
    if taken := [name for name in _CLAIMED if (root / name).exists()]:
        raise InputError(
            root,
            f"it already holds {', '.join(taken)}, which a workspace would overwrite. "
            "Name another folder; a new one inside this one will do.",
        )
