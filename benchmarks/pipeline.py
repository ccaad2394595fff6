"""Time the pipeline: this repository forced and unchanged, then ten times the documents.

    python benchmarks/pipeline.py [--times 10] [DOCUMENT ...]

It works on copies in a temporary folder, and needs a system with `wait4`: not Windows. Memory
is the peak of the largest single process.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from anchoraudit.workspace import code
from anchoraudit.workspace.creating import init

ROOT = Path(__file__).parent.parent


class Cost(NamedTuple):
    wall_s: float
    cpu_s: float
    peak_mb: float


def run(label: str, root: Path, *options: str) -> Cost:
    command = [sys.executable, "-m", "anchoraudit", "run", *options]
    environment = {**os.environ, "ANCHORAUDIT_CACHE": str(root.parent / "cache")}
    start = time.perf_counter()
    process = subprocess.Popen(command, cwd=root, env=environment, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"The run in {root} failed.")
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    cost = Cost(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, megabytes)
    print(f"{label:<44}{cost.wall_s:8.1f}{cost.cpu_s:8.1f}{cost.peak_mb:9.0f}", flush=True)
    return cost


def repository(root: Path) -> Path:
    for name in ("raw", code.SOURCE):
        shutil.copytree(ROOT / name, root / name)
    init(root)
    return root


def workspace(root: Path, documents: list[str], times: int) -> Path:
    """Each set of copies supersedes within itself, so the diffs multiply too."""
    for number in range(times):
        for name in documents:
            folder = shutil.copytree(ROOT / "raw" / name, root / "raw" / f"{number}-{name}")
            manifest = folder / "source.toml"
            text = manifest.read_text(encoding="utf-8")
            manifest.write_text(text.replace('supersedes = "', f'supersedes = "{number}-'), "utf-8")
    init(root)
    return root


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("documents", nargs="*", help="folders of raw/ to multiply; default: all")
    parser.add_argument("--times", type=int, default=10)
    arguments = parser.parse_args()
    documents = arguments.documents or sorted(path.name for path in (ROOT / "raw").iterdir())
    print(f"{'':<44}{'wall s':>8}{'CPU s':>8}{'peak MB':>9}")
    with tempfile.TemporaryDirectory() as scratch:
        root = repository(Path(scratch, "repository"))
        run("this repository, forced, solving the heat", root, "--force")
        run("this repository, unchanged", root)
        few, many = (
            run(
                f"{times * len(documents)} documents",
                workspace(Path(scratch, name), documents, times),
            )
            for name, times in (("few", 1), ("many", arguments.times))
        )
    wall, cpu, memory = (more / less for more, less in zip(many, few, strict=True))
    print(f"{'ratio':<44}{wall:8.2f}{cpu:8.2f}{memory:9.2f}")


if __name__ == "__main__":
    main()
