import pytest

from anchoraudit.dataset import Dataset


@pytest.fixture(scope="session")
def dataset(shipped):
    return Dataset("test", shipped)


@pytest.fixture(scope="session")
def step():
    """The value of the last step with a name."""
    return lambda answer, name: [one.value for one in answer.steps if one.name == name][-1]
