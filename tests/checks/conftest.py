import pytest

from anchoraudit.auditing import audit


@pytest.fixture
def audit_text(tmp_path):
    def run(text):
        path = tmp_path / "edition.txt"
        path.write_text(text, encoding="utf-8")
        return audit(path)

    return run


@pytest.fixture
def new_findings(raw, audit_text):
    """The findings that some edits of a shipped transcription add. Each edit is made once."""

    def run(document, *edits):
        text = (raw / document / "tables.txt").read_text(encoding="utf-8")
        before = {one.finding_id for one in audit_text(text).findings}
        for old, new in zip(edits[::2], edits[1::2], strict=True):
            assert old in text
            text = text.replace(old, new, 1)
        return [one for one in audit_text(text).findings if one.finding_id not in before]

    return run
