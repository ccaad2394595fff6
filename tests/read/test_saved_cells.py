"""Forms that change a publication's text or layout still give its cells, on their own lines."""

from itertools import product

import pytest

from anchoraudit.read import read
from read import saving

COUNTS = {
    "aefac-technical-note": 6,
    "cstb-fire-report": 1278,
    "ramset-anchorage": 3923,
    "ramset-rebar-xtrem": 889,
}
WINDOWS_BEST_FIT = str.maketrans("φσαε≥≤", "fsae==")

FORMS = {
    "windows.csv": lambda rows: saving.as_sheet_csv(rows).encode("cp1252", "replace"),
    "best-fit.csv": lambda rows: (
        saving.as_european_csv(rows).translate(WINDOWS_BEST_FIT).encode("cp1252", "replace")
    ),
    "greek.csv": lambda rows: saving.as_sheet_csv(rows).encode("cp1253", "replace"),
    "opened-as-ansi.csv": lambda rows: "".join(
        bytes([byte]).decode("cp1252", "ignore") or chr(byte)
        for byte in saving.as_sheet_csv(rows).encode()
    ),
    "upper.csv": lambda rows: saving.as_sheet_csv(rows).upper(),
    "pipes.md": saving.as_markdown,
    "double-spaced.txt": lambda rows: saving.tabbed(rows, "\n\n"),
    "titled.csv": lambda rows: saving.as_sheet_csv([["Export"], ["2024-03-01"], [""], *rows]),
    "merged.xlsx": saving.as_merged_xlsx,
    "sheets.xlsx": saving.as_many_sheets,
}


def values(found):
    return {cell_id: cell.value for cell_id, cell in found.items()}


def rows_in(path):
    return saving.without_markup(saving.rows_of(path.read_text("utf-8")))


@pytest.fixture(scope="module")
def clean(raw, cells):
    return {name: values(cells(read(raw / name / "tables.txt"))) for name in COUNTS}


@pytest.mark.parametrize("document", COUNTS)
def test_full_text_gives_the_shipped_cells(shared, cells, clean, document):
    found = cells(read(shared / "documents" / f"{document}.txt"))
    assert values(found) == clean[document]
    assert len(found) == COUNTS[document]


@pytest.mark.parametrize(
    ("document", "form"),
    [
        *product(["cstb-fire-report", "ramset-rebar-xtrem"], FORMS),
        *product(["ramset-anchorage"], ["windows.csv", "best-fit.csv", "greek.csv", "upper.csv"]),
    ],
)
def test_saved_form(raw, load, cells, clean, document, form):
    data = FORMS[form](rows_in(raw / document / "tables.txt"))
    found = cells(load(form, data))
    assert values(found) == clean[document]
    if not form.endswith(".xlsx"):
        lines = (data if isinstance(data, str) else data.decode("latin-1")).split("\n")
        numbers = [cell for cell in found.values() if cell.printed.isdigit()]
        assert all(cell.printed in lines[cell.place.line - 1] for cell in numbers)


def test_columns_lined_up_with_spaces(raw, load, cells, clean):
    document = "ramset-rebar-xtrem"
    text = saving.as_lined_up(rows_in(raw / document / "tables.txt"))
    found = cells(load("typed.txt", text))
    assert values(found) == clean[document]
    assert all(cell.printed in text.split("\n")[cell.place.line - 1] for cell in found.values())


def test_lost_signs_are_reported_and_no_number_changes(raw, load, cells, clean):
    text = saving.as_sheet_csv(rows_in(raw / "ramset-rebar-xtrem" / "tables.txt"))
    content = load("ascii.csv", text.encode("ascii", "replace"))
    assert list(values(cells(content)).values()) == list(clean["ramset-rebar-xtrem"].values())
    assert "save the original as UTF-8" in content.problems[0].message
