import pytest

from anchoraudit.auditing import audit
from anchoraudit.editions import diff, editions_of


class Publication:
    """A transcription, and its diff against an edited copy of itself."""

    def __init__(self, path, folder):
        self.text = path.read_text(encoding="utf-8")
        self._folder = folder
        self.original = self.edition(self.text, "old")

    def file(self, text, name="new"):
        path = self._folder / f"{name}.txt"
        path.write_text(text, encoding="utf-8")
        return path

    def edition(self, text, name="new"):
        return editions_of(audit(self.file(text, name)))[name]

    def edited(self, *edits):
        """Each edit is the old text, the new, and how many times; once unless it says."""
        text = self.text
        for old, new, *count in edits:
            assert old in text
            text = text.replace(old, new, *count or [1])
        return text

    def between(self, start, end):
        first = self.text.index(start)
        return self.text[first : self.text.index(end, first + 1)]

    def diff(self, *edits, successions=()):
        return diff(self.original, self.edition(self.edited(*edits)), successions)


@pytest.fixture(scope="module")
def xtrem(raw, tmp_path_factory):
    return Publication(raw / "ramset-rebar-xtrem" / "tables.txt", tmp_path_factory.mktemp("xtrem"))


@pytest.fixture(scope="module")
def anchorage(raw, tmp_path_factory):
    return Publication(raw / "ramset-anchorage" / "tables.txt", tmp_path_factory.mktemp("book"))
