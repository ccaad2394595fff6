import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from anchoraudit.model.grid import Grid, GridCell, TextLine
from anchoraudit.read.pdf import read_pdf
from anchoraudit.read.text import read_text
from house_styles import differences, document
from typeset import STAMP, typeset

DOCUMENTS = ["aefac-technical-note", "cstb-fire-report", "ramset-anchorage", "ramset-rebar-xtrem"]
NUMBERS = st.from_regex(r"\A-?[0-9]{1,4}(\.[0-9]{1,2})?\*?\Z")
WORDS = st.sampled_from(["Bar", "size", "(mm²)", "φNus", "σst", "Cover,", "Xtrem™", "≥", "R120"])
LABELS = st.lists(WORDS, min_size=1, max_size=12).map(" ".join)


@st.composite
def tables(draw, labels=LABELS, most_rows=70):
    """A full header over rows that each have a key and at least one value."""
    width = draw(st.integers(2, 8))
    values = st.lists(st.none() | NUMBERS, min_size=width - 1, max_size=width - 1).filter(any)
    rows = st.builds(lambda key, rest: [key, *rest], labels | NUMBERS, values)
    header = [
        draw(labels),
        *draw(
            st.lists(
                WORDS.filter(lambda w: w[0].isalpha()) | NUMBERS,
                min_size=width - 1,
                max_size=width - 1,
            )
        ),
    ]
    return [header, *draw(st.lists(rows, min_size=2, max_size=most_rows))]


@pytest.fixture(scope="module")
def scratch(tmp_path_factory):
    """A file to write over, whose pages are loaded in this process."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sys, "frozen", True, raising=False)
        yield tmp_path_factory.mktemp("round-trip") / "table.pdf"


def rows_of(content):
    return [row for grid in content.grids for row in grid.texts()]


@given(rows=tables(), lines_before=st.integers(0, 50))
def test_a_typeset_grid_reads_back(scratch, rows, lines_before):
    grid = Grid(tuple(tuple(GridCell(text) if text else None for text in row) for row in rows))
    typeset([TextLine("Table 1 A caption")] * lines_before + [grid], scratch)
    assert rows_of(read_pdf(scratch)) == rows


@given(
    rows=tables(labels=st.sampled_from(["Bar size", "Cover, e (mm)", "Length"]), most_rows=20),
    rules=st.sampled_from(["hv", "h", "v", ""]),
    align=st.sampled_from([0, 0.5, 1]),
)
def test_a_grid_in_any_ruling_reads_back(scratch, new_sheet, rows, rules, align):
    sheet = new_sheet(scratch)
    sheet.table(rows, rules=rules, align=align, pitch=55)
    assert sheet.read() == [rows]


@pytest.mark.parametrize("name", DOCUMENTS)
def test_the_shipped_pdf_gives_the_rows_of_its_text(raw, name, tmp_path):
    text = read_text((raw / name / "tables.txt").read_text("utf-8"))
    calls = []
    pdf = read_pdf(raw / name / "tables.pdf", progress=lambda *call: calls.append(call))
    assert rows_of(pdf) == rows_of(text)
    assert not pdf.problems
    assert not any(cell.doubt for g in pdf.grids for row in g.rows for cell in row if cell)
    lines = [[b for b in content.blocks if isinstance(b, TextLine)] for content in (text, pdf)]
    words = [" ".join(b.text for b in own if b.text != STAMP).split() for own in lines]
    assert words[0] == words[1]
    stamped = [line.place.page for line in lines[1] if line.text == STAMP]
    assert calls == [(page, len(stamped)) for page in stamped]


@pytest.mark.parametrize("name", DOCUMENTS)
def test_the_shipped_pdf_gives_the_cells_and_conditions_of_its_text(raw, name):
    text, pdf = (document(raw / name / file) for file in ("tables.txt", "tables.pdf"))
    assert text.cells
    assert differences(text, pdf) == []
    assert [f.finding_id for f in pdf.findings] == [f.finding_id for f in text.findings]


def test_typesetting_twice_gives_the_same_bytes(raw, tmp_path):
    text = read_text((raw / "cstb-fire-report" / "tables.txt").read_text("utf-8"))
    for name in "ab":
        typeset(text.blocks, tmp_path / name)
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()
