"""The editions in an audit or a dataset, and which of them is to be compared with which."""

from __future__ import annotations

from collections.abc import Sequence

from msgspec.structs import replace

from anchoraudit.editions.blocks import Fact, facts_of, likeness
from anchoraudit.editions.records import Edition
from anchoraudit.errors import AnchorauditError
from anchoraudit.model.names import listed
from anchoraudit.model.results import Audit

_RELATED = 0.3


def editions_of(audit: Audit) -> dict[str, Edition]:
    """Each document of an audit, by name."""
    return {
        one.name: Edition(
            name=one.name,
            source=one.source,
            tables=one.tables,
            cells=one.cells,
            conditions=one.conditions,
            findings=tuple(
                found
                for found in audit.findings
                if any(mark.document == one.name for mark in found.marks)
            ),
            companions=tuple(document.name for document in audit.documents),
        )
        for one in audit.documents
    }


def pair_editions(
    olds: Sequence[Edition], news: Sequence[Edition], whole: bool
) -> list[tuple[Edition, Edition]]:
    """Each new document with the old one of its name, the one it supersedes, or the most alike.

    Between two `whole` datasets, a document with no counterpart pairs with an empty edition.
    Otherwise one side is a single document, and the rest of the other is left out.
    """
    if not whole:
        return [_closest(olds, news)]
    by_name = {old.name: old for old in olds}
    found = {new.name: by_name.get(new.name) or by_name.get(new.source.supersedes) for new in news}
    taken = {old.name for old in found.values() if old}
    open_pairs = [(a, b) for a in olds for b in news if a.name not in taken and not found[b.name]]
    for old, new in sorted(open_pairs, key=lambda two: _likeness(*two), reverse=True):
        if old.name not in taken and not found[new.name] and _related(old, new):
            found[new.name] = old
            taken.add(old.name)
    pairs = [(found[new.name] or _empty(new), new) for new in news]
    return pairs + [(old, _empty(old)) for old in olds if old.name not in taken]


def _closest(olds: Sequence[Edition], news: Sequence[Edition]) -> tuple[Edition, Edition]:
    pairs = [(old, new) for old in olds for new in news]
    if len(pairs) == 1:
        return pairs[0]
    if related := [pair for pair in pairs if _related(*pair)]:
        return max(
            related,
            key=lambda two: (
                two[0].name == two[1].name and not (two[0].bare or two[1].bare),
                len(news) == 1 and two[0].name == two[1].source.supersedes,
                _likeness(*two),
            ),
        )
    one, many = (olds, news) if len(olds) == 1 else (news, olds)
    raise AnchorauditError(
        f"{one[0].name}: it is like none of the dataset's documents, which are "
        f"{listed([edition.name for edition in many])}. Choose one with --document, or audit it."
    )


def _likeness(old: Edition, new: Edition) -> float:
    return likeness(facts_of(old.cells), facts_of(new.cells))


def _related(old: Edition, new: Edition) -> bool:
    """Whether a fair part of the smaller one's rows and columns are in the other."""

    def meanings(edition: Edition) -> set[Fact]:
        return {fact[:-1] for fact in facts_of(edition.cells)}

    was, now = meanings(old), meanings(new)
    return len(was & now) >= _RELATED * min(len(was), len(now))


def _empty(other: Edition) -> Edition:
    return replace(other, name="", cells=(), conditions=(), findings=(), tables=())
