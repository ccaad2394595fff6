"""A diff in words: Markdown for a pull request, and a few lines for the console."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path

from anchoraudit.editions.records import DIRECTIONS, STATUSES, Diff
from anchoraudit.report import diff_wording as words
from anchoraudit.report.markdown import escaped, table
from anchoraudit.report.wording import PAGE, printable

# Keeps a summary within what a git host allows in one comment.
_MOST_ROWS = 40
_MOST_LINES = 10


def diff_markdown(diffs: Sequence[Diff], fail_on_missing: bool = False) -> str:
    parts = ["# Changes between editions", f"**{words.verdict(diffs, fail_on_missing)}**"]
    for diff in diffs:
        parts += [f"## {escaped(words.title(diff))}", words.tally(diff), *_sections(diff)]
    parts.append(f"`{words.CHANGES}` has every change, and `{PAGE}` the tables side by side.")
    return "\n\n".join(parts) + "\n"


def _sections(diff: Diff) -> Iterator[str]:
    warnings = [[one] for one in words.warnings(diff)]
    yield from _section("Tables not compared", ["Table"], warnings, folded=False)
    for direction in DIRECTIONS:
        rows = [
            [line.where, line.what, line.old, line.new, line.note]
            for line in words.lines(diff, direction)
        ]
        header = ["Table", "What", "Old:", "New:", "Note"]
        folded = direction != "less_conservative"
        yield from _section(words.DIRECTION_TITLES[direction], header, rows, folded)
    for status in STATUSES:
        rows = [
            [
                one.finding.severity,
                one.finding.summary,
                words.finding_note(one),
                one.finding.finding_id,
            ]
            for one in words.findings(diff, status)
        ]
        header = ["Severity", "Finding", "Note", "Id"]
        yield from _section(
            words.STATUS_TITLES[status], header, rows, status not in ("new", "worse")
        )
    gaps = [[words.place(gap.product, gap.table), gap.description, gap.reason] for gap in diff.gaps]
    yield from _section("Not comparable", ["Table", "What", "Why"], gaps, folded=True)
    names = [[one] for one in words.renamings(diff)]
    yield from _section("Products and table numbers", ["What"], names, folded=True)


def _section(
    title: str, header: Sequence[str], rows: Sequence[Sequence[str]], folded: bool
) -> Iterator[str]:
    if not rows:
        return
    shown = [list(map(escaped, row)) for row in rows[:_MOST_ROWS]]
    title = f"{title} ({len(rows):,})"
    yield f"<details><summary>{title}</summary>" if folded else f"### {title}"
    yield table(header, shown) if len(header) > 1 else "\n".join(f"- {row[0]}" for row in shown)
    if len(rows) > len(shown):
        yield f"And {len(rows) - len(shown):,} more in `{PAGE}`."
    if folded:
        yield "</details>"


def diff_summary(diffs: Sequence[Diff], out: Path, fail_on_missing: bool = False) -> str:
    """What a command prints: the counts, what fails the gate, and where the rest is."""
    lines = []
    for diff in diffs:
        worse = [
            f"{line.where}, {line.what}: {line.old} → {line.new}"
            for line in words.lines(diff, "less_conservative")
            if line.change.fails
        ]
        lines += [
            f"{words.title(diff)}: {words.tally(diff)}",
            *_listed("Tables not compared", words.warnings(diff)),
            *_listed("Less conservative", worse),
            *_listed(
                "New unconservative findings",
                [f"{f.finding.finding_id} {f.finding.summary}" for f in diff.findings if f.fails],
            ),
        ]
    lines += [words.verdict(diffs, fail_on_missing), f"Report: {out / PAGE}"]
    return "\n".join(printable(line.replace("\n", " ")) for line in lines)


def _listed(title: str, items: Sequence[str]) -> list[str]:
    more = [f"and {len(items) - _MOST_LINES:,} more"] if len(items) > _MOST_LINES else []
    shown = [f"    {item}" for item in (*items[:_MOST_LINES], *more)]
    return [f"  {title}:", *shown] if items else []
