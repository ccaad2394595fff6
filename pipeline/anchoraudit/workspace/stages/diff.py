"""Each edition against the one that it supersedes."""

import shutil
from pathlib import Path

from anchoraudit.editions import diff, editions_of
from anchoraudit.files import write_text
from anchoraudit.report.diff import write_diff
from anchoraudit.report.diff_wording import verdict
from anchoraudit.report.wording import SUMMARY
from anchoraudit.workspace.layout import EDITIONS, key_of
from anchoraudit.workspace.stages.interim import load_audit

_INDEX = "README.md"


def run() -> None:
    editions, out = editions_of(load_audit()), Path(EDITIONS)
    lines, written = [], set()
    for new in editions.values():
        if not (older := new.source.supersedes):
            continue
        key = key_of(new.name)
        if older not in editions:
            lines.append(f"- {key}: not compared, as the edition that it supersedes is not here.")
            continue
        changes = diff(editions[older], new)
        write_diff([changes], out / key)
        written.add(out / key)
        outcome = verdict([changes], fail_on_missing=False)
        lines.append(f"- [{key}]({key}/{SUMMARY}) against {key_of(older)}. {outcome}")
    listing = "\n".join(lines) or "No document supersedes another."
    write_text(out / _INDEX, f"# Editions\n\n{listing}\n")
    for folder in set(filter(Path.is_dir, out.iterdir())) - written:
        shutil.rmtree(folder)
