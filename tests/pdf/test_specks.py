import pytest

from anchoraudit.model.grid import Grid, GridCell
from anchoraudit.read.pdf.specks import with_specks_doubted


@pytest.mark.parametrize(
    ("row", "doubted"),
    [
        (["Length", "730", "910", "965", "1.105", "1310"], ["1.105"]),
        (["Cure", "30 h", ".18 h"], [".18 h"]),
        (["20°C to -24°C", "-40°C to -5°C", "5°C to 9°C"], ["20°C to -24°C"]),
        (["Area", "78.5", "113", "201", "1020"], []),
        (["Xvd", "1", "1.5", "2", "3"], []),
        (["140", "0.86", "0.79", "1", "1", "1"], []),
    ],
)
def test_a_point_or_sign_that_does_not_fit_its_line_is_in_doubt(row, doubted):
    [cells] = with_specks_doubted(Grid((tuple(map(GridCell, row)),))).rows
    assert [cell.text for cell in cells if cell.doubt] == doubted
