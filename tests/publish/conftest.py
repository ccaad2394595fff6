import shutil

import pytest

from anchoraudit.publish import publish
from publish.audits import small


@pytest.fixture(scope="session")
def published(shipped, tmp_path_factory):
    folder = tmp_path_factory.mktemp("données publiées") / "curated"
    publish(shipped, folder)
    return folder


@pytest.fixture(scope="session")
def first_small(tmp_path_factory):
    folder = tmp_path_factory.mktemp("small") / "curated"
    publish(small(), folder)
    return folder


@pytest.fixture
def curated(first_small, tmp_path):
    """A small published dataset that a test may change."""
    return shutil.copytree(first_small, tmp_path / "curated")
