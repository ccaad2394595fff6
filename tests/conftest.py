from pathlib import Path

import pytest
from hypothesis import settings

ROOT = Path(__file__).parent.parent

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def raw():
    return ROOT / "raw"


@pytest.fixture(scope="session")
def shared():
    folder = ROOT.parent / "shared"
    if not folder.is_dir():
        pytest.skip("needs the full transcriptions and outside files in ../shared")
    return folder


@pytest.fixture(scope="session")
def shipped(raw):
    """The audit of every publication in raw/."""
    from anchoraudit.auditing import audit

    return audit(*sorted(raw.iterdir()))
