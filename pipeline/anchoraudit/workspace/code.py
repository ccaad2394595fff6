"""The code that a stage depends on, in a form that DVC can watch.

In the project's own repository that is paths. Elsewhere the package stands outside the workspace,
in a place that differs between machines, so a checksum of it stands in.
"""

from __future__ import annotations

import hashlib
import re
from pathlib import Path

import anchoraudit

SOURCE = "pipeline/anchoraudit"

_IMPORT = re.compile(r"^ *from anchoraudit([\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)
_CODE_SUFFIXES = (".py", ".html", ".css", ".js", ".toml", ".j2")


def holds_source(root: Path) -> bool:
    return (root / SOURCE / "workspace" / "stages").is_dir()


def fingerprint() -> str:
    """A checksum of the installed package's code and templates."""
    package = Path(anchoraudit.__file__).parent
    files = (path for path in package.rglob("*") if path.suffix in _CODE_SUFFIXES)
    digest = hashlib.sha256()
    for name in sorted(path.relative_to(package).as_posix() for path in files):
        digest.update(name.encode() + (package / name).read_bytes().replace(b"\r\n", b"\n"))
    return f"{anchoraudit.__version__}+{digest.hexdigest()[:12]}"


def source_of(root: Path, stage: str) -> list[str]:
    """The stage's module and every part of the package that it imports, however indirectly."""
    package = root / SOURCE
    parts: set[Path] = set()
    pending = {package / "workspace" / "stages" / f"{stage}.py"}
    while pending:
        parts |= pending
        # The package's __init__.py names every layer, and a stage takes only the version from it.
        pending.discard(package / "__init__.py")
        pending = {found for part in pending for found in _imported(package, part)} - parts
    return sorted(part.relative_to(root).as_posix() for part in parts)


def _imported(package: Path, part: Path) -> set[Path]:
    """A part is a whole layer, except in this package, where it is one module."""
    found = set()
    for file in part.rglob("*.py") if part.is_dir() else [part]:
        for module, names in _IMPORT.findall(file.read_text(encoding="utf-8")):
            for name in re.findall(r"\w+", names):
                found.add(_part(package, [*module.split(".")[1:], name]))
    return found


def _part(package: Path, steps: list[str]) -> Path:
    if steps[0] in ("workspace", "stages"):
        return _part(package / steps[0], steps[1:])
    module, layer = package / f"{steps[0]}.py", package / steps[0]
    if (layer / "__init__.py").is_file():
        return layer
    return module if module.is_file() else package / "__init__.py"
