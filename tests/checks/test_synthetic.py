"""Editions that are correct by construction raise no alarm."""

import pytest

from anchoraudit.model.results import coverage
from synthetic import Edition


@pytest.mark.parametrize("seed", range(12))
def test_a_correct_edition_has_only_drilling_limits(seed, audit_text):
    result = audit_text(Edition(seed).text())
    assert {one.check for one in result.findings} <= {
        "aefac.minimum_cover",
        "aefac.minimum_spacing",
    }
    assert len(result.cells) > 1000
    assert coverage(result.cells) > 0.9
