import pytest

from anchoraudit.read import read


@pytest.fixture
def load(tmp_path):
    """Save text or bytes under a name and read the file."""

    def save_and_read(name, data, **options):
        path = tmp_path / name
        path.write_bytes(data.encode() if isinstance(data, str) else data)
        return read(path, **options)

    return save_and_read
