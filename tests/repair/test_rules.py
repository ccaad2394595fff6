"""One table, correct by Eq 4 and Eq 5, with one thing done to it at a time."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from anchoraudit.extract import extract
from anchoraudit.model.source import Copy
from anchoraudit.read import read
from anchoraudit.read.ocr_text import is_ocr_text, read_ocr_text
from anchoraudit.read.text import read_text
from anchoraudit.recognise import recognise
from anchoraudit.repair import repair

TEXT = """\
Table 7 Nominal steel yield development length of Grade 500 bar in 32 MPa concrete with Grip 9
Rebar size 12 16 20 24
Concrete Splitting Factor, k, 1.2 1.2 1.1 1.1
Minimum Cover, e (mm) 48 64 80 96
Min. Clear Spacing, a (mm) 100 130 160 200
Adhesive bond capacity (kN) 56.5 100.5 157.0 226.0
Effective length, Lst (mm) Stress developed in steel (MPa)
200 286 215
260 371 280 224
330 471 355 284 236
350 500 376 302 250
410 441 353 293
465 500 401 332
540 466 386
580 500 414
670 479
700 500

Table 7a Concrete compressive strength effect on development length
f'c (MPa) 20 25 32 40 50
Xnc 1.26 1.13 1.00 0.89 0.80
"""


def cells_of(content):
    document = recognise(repair(content), "test", Copy(file="test.txt", origin="ocr"))
    return {(cell.row_key, cell.column_key): cell for cell in document.cells}


def edited(*edits):
    text = TEXT
    for old, new in edits:
        assert text.count(old) == 1
        text = text.replace(old, new)
    return cells_of(read_ocr_text(text))


def values(cells):
    return {key: cell.value for key, cell in cells.items()}


SOUND = values(edited())


def test_a_sound_table_is_only_aligned():
    cells = edited()
    assert {cell.quantity for cell in cells.values() if cell.reading != "as_printed"} == {
        "development_length"
    }
    sizes = ("12", "16", "20", "24")
    assert [SOUND["development_length", size] for size in sizes] == [350, 465, 580, 700]
    assert [SOUND.get(("540", size)) for size in sizes] == [None, None, 466, 386]
    assert SOUND["k2", "20"] == 1.1


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("100.5", "1005"),
        ("1.13", "113"),
        ("0.89", "O,89"),
        ("353", "33"),
        ("471", "an"),
        ("386", "3B6"),
        ("355 284", "355284"),
        ("540 466", "540466"),
        ("401", "4 01"),
        ("410 441", "41 441"),
        ("410 441", "441"),
        ("441 353", "441"),
        ("410 441", "410 Ost > fsy | 441"),
        ("size 12 16", "size 12 6"),
        ("20 24", "20% 244"),
        ("20 24", "20 ZAH#"),
        ("Effective", ", 350 465 580 700\nEffective"),
        ("Effective", "ension Ley tron) 350 465 580 700\nEffective"),
        ("386", "3S6"),
        ("355 284", "355/284"),
        ("80 96", "8 96"),
        ("25 32 40", "2% 2 40"),
        ("Minimum Cover", "Minirnum C0ver"),
        ("effect on development", "etfect on deve1opment"),
        ("540 466", "Page footer\nRUNNING HEADER\nGrip 9\n540 466"),
    ],
)
def test_known_damage_is_undone(old, new):
    assert values(edited((old, new))) == SOUND


@pytest.mark.parametrize(
    ("old", "new", "key", "value"),
    [
        ("353", "358", ("410", "20"), 358),
        ("353", "335", ("410", "20"), 335),
        ("353", "35.3", ("410", "20"), 35.3),
        ("441 353", "353 353", ("410", "16"), 353),
        ("353 293", "353 353", ("410", "24"), 353),
        ("465 500", "465 580", ("465", "16"), 580),
        ("353", "3O3", ("410", "20"), 303),
        ("0.89", "098", ("all", "40"), 0.98),
        ("157.0", "1750", ("adhesive_capacity", "20"), 175),
        ("376", "316", ("350", "16"), 316),
    ],
)
def test_a_misprint_survives_in_its_own_cell(old, new, key, value):
    assert values(edited((old, new))) == SOUND | {key: value}


def test_a_misprinted_key_keeps_its_row_aligned():
    cells = values(edited(("410 441", "140 441")))
    assert [cells.get(("140", size)) for size in ("12", "16", "20", "24")] == [None, 441, 353, 293]


def test_a_confusion_that_recurs_is_the_engines():
    cells = edited(("376", "316"), ("670", "610"), ("371", "311"))
    assert values(cells) == SOUND
    cell = cells["350", "16"]
    assert (cell.printed, cell.reading) == ("316", "repaired")
    assert "7 was read as 1" in cell.reading_note


@pytest.mark.parametrize("token", ["e", "99", "x7"])
def test_a_token_that_no_damage_explains_is_unreadable(token):
    cells = edited(("353", token))
    assert (cells["410", "20"].reading, cells["410", "20"].printed) == ("unreadable", token)
    assert values(cells) == SOUND | {("410", "20"): None}


def test_a_row_with_gaps_in_an_unknown_table_is_not_guessed():
    text = "Table 3 Loads\nDepth 10 12 16\n100 1.5 25 3.5\n120 2.6 3.7\n"
    _, full, short = repair(read_ocr_text(text)).grids[0].rows
    assert [cell.best_text for cell in full] == ["100", "1.5", "2.5", "3.5"]
    assert [cell.repair.text for cell in short[1:3]] == [None, None]


def test_rules_read_as_pipes_do_not_hide_that_it_is_ocr(tmp_path):
    path = tmp_path / "ruled.txt"
    path.write_text(re.sub(r"(\d \S+ \S+) (?=\d)", r"\1 | ", TEXT), "utf-8")
    assert values(cells_of(read(path))) == SOUND


def test_the_numbers_of_a_garbled_table_are_in_doubt():
    text = "Table 3 Loads\nDepth 10 12 16\n100 15 25 35\n120 26 37\n140 28 39\n160 30 41\n"
    full = repair(read_ocr_text(text)).grids[0].rows[1]
    assert all(cell.doubt and not cell.repair for cell in full)


def test_a_scan_is_mended_in_its_own_columns(raw):
    text = (raw / "ramset-rebar-xtrem" / "tables.txt").read_text("utf-8")
    damaged = text.replace("\t245.5\t308.0\t402.0", "\t2455\t308.0\t402.0", 1)
    damaged = damaged.replace("\t245.5\t", "\t2455\t").replace("\t398\t319", "\t39\t3l9")
    damaged = damaged.replace("\t1.13\t", "\t113\t")
    copy = Copy(file="scan.pdf", origin="ocr")
    found = recognise(repair(replace(read_text(damaged), from_ocr=True)), "scan", copy).cells
    sound = recognise(read_text(text), "scan", copy).cells
    assert [(c.cell_id, c.value) for c in found] == [(c.cell_id, c.value) for c in sound]
    assert {c.printed for c in found if c.reading == "repaired"} == {"2455", "39", "3l9", "113"}


@pytest.mark.parametrize(
    "name", ["aefac-technical-note", "cstb-fire-report", "ramset-anchorage", "ramset-rebar-xtrem"]
)
def test_a_copy_with_no_damage_is_left_as_it_is(raw, name):
    content, copy = read(raw / name / "tables.txt"), Copy(file="scan.pdf", origin="ocr")
    before, after = (recognise(one, name, copy).cells for one in (content, repair(content)))
    assert not content.from_ocr
    assert [(c.cell_id, c.value, c.reading) for c in after] == [
        (c.cell_id, c.value, c.reading) for c in before
    ]


def test_only_ocr_is_repaired(tmp_path):
    caption = "Table 7a Concrete compressive strength effect on development length\n"
    readings = []
    for gap in (" ", "\t"):
        rows = ("f'c (MPa)|20|25|32|40", "Xnc|1.26|113|1.00|0.89")
        path = tmp_path / f"copy{ord(gap)}.txt"
        path.write_text(caption + "\n".join(rows).replace("|", gap), "utf-8")
        readings += [(cell.value, cell.reading) for cell in extract(path).cells[1:2]]
    assert readings == [(1.13, "repaired"), (113, "as_printed")]


@pytest.mark.parametrize(
    "text", ["Sizes 10 12 16 are stocked.\n", "a  10  12  16\nb  11  13  17\n", "10;12;16\n1;2;3\n"]
)
def test_other_text_is_not_taken_for_ocr(text):
    assert not is_ocr_text(text)


JUNK = st.sampled_from(["", "0", "00", "1", "500", "9999", "|", "an", "-", "NR", "0.0", "\n", "²"])


@given(st.lists(st.tuples(st.integers(0, TEXT.count(" ")), JUNK), max_size=30))
def test_any_damage_gives_aligned_grids_that_keep_the_text_as_read(edits):
    words = TEXT.split(" ")
    for index, junk in edits:
        words[index] = junk
    content = repair(read_ocr_text(" ".join(words)))
    recognise(content, "test", Copy(file="test.txt", origin="ocr"))
    assert all(grid.aligned for grid in content.grids)
    cells = [cell for grid in content.grids for row in grid.rows for cell in row if cell]
    as_read = " ".join(words)
    assert all(word in as_read for cell in cells for word in cell.text.split())
