import pytest

from anchoraudit.model.source import Copy
from anchoraudit.read import read
from anchoraudit.recognise import recognise


@pytest.fixture
def load(tmp_path):
    """Save text or bytes under a name and read the file."""

    def save_and_read(name, data, **options):
        path = tmp_path / name
        path.write_bytes(data.encode() if isinstance(data, str) else data)
        return read(path, **options)

    return save_and_read


@pytest.fixture(scope="session")
def cells():
    """The recognised cells of what was read, by their identifiers."""

    def recognised(content):
        document = recognise(content, "document", Copy(file="file", origin="transcription"))
        return {cell.cell_id: cell for cell in document.cells}

    return recognised
