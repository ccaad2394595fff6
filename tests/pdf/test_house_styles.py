"""A few of the styles of benchmarks/house_styles.py, on the full transcriptions."""

import pytest

from house_styles import differences, document, printed
from printing.browser import chromium
from printing.style import house_style


@pytest.mark.parametrize(
    ("name", "seed"),
    [
        ("ramset-anchorage", 7),
        ("ramset-anchorage", 3007),
        ("ramset-rebar-xtrem", 8),
        ("ramset-rebar-xtrem", 11),
        ("cstb-fire-report", 14),
        ("cstb-fire-report", 27),
        ("aefac-technical-note", 15),
    ],
)
def test_a_printed_text_gives_the_same_cells(shared, tmp_path, name, seed):
    style = house_style(seed)
    if not chromium():
        pytest.skip("needs Chromium, and the Liberation and DejaVu fonts that come with it")
    source = shared / "documents" / f"{name}.txt"
    text = document(source)
    assert text.cells
    assert differences(text, document(printed(source, style, tmp_path / "print.pdf"))) == []
