"""PDFs that others made. The expected figures are model-labelled, from the rendered pages."""

import runpy
import sys

import pytest

from anchoraudit.read import scan
from anchoraudit.read.pdf import read_pdf
from icdar import write_tables


def rows_by_page(path):
    """Pages that are only pictures are left unread."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(scan, "available", lambda: False)
        grids = read_pdf(path).grids
    pages = {}
    for grid in grids:
        pages.setdefault(grid.place.page, []).extend(grid.texts())
    return pages


@pytest.fixture(scope="module")
def bossong(shared):
    return rows_by_page(shared / "outside" / "manufacturer-pdfs" / "bossong-v-plus.pdf")


@pytest.fixture(scope="module")
def screws(shared):
    return rows_by_page(shared / "outside" / "manufacturer-pdfs" / "ramset-screws.pdf")


def cells(text):
    return [None if token == "_" else token for token in text.split()]


@pytest.mark.parametrize(
    ("page", "label", "values"),
    [
        (3, "Steel class 4.8 V⁰Rk,s", "7 12 17 31 49 71 92 112"),
        (3, "Steel class 10.9 M⁰Rk,s", "37 75 131 333 649 1123 1664 2249"),
        (3, "τRk,ucr", "16.0 12.0 12.0 12.0 9.5 9.5 8.0 8.0"),
        (3, "τRk,cr", "- 9.0 9.0 9.0 6.5 - - -"),
        (3, "τRk,cr", "_ 8.5 8.5 8.0 5.5 _ _ _"),
        (3, "kcr,N", "7.7 _ _ _ _ _ _ _"),
        (4, "Func [kN]", "9.6 10.8 14.3 23.8 29.6 42.4 40.4 44.4"),
        (4, "δ0,cr", "- 0,50 0,50 0,70 0.60 - - -"),
        (5, "d0 [mm]", "10*-12 12*-14 14*-16 18 20 25 30 35 40"),
        (5, "Smin", "40 50 60 75 75 90 115 120 140"),
        (5, "Elastic resistance modulus", "50 98 170 269 402 785 1534 2155 3217"),
    ],
)
def test_a_declaration_of_performance(bossong, page, label, values):
    wanted = cells(values)
    rows = [row for row in bossong[page] if (row[0] or "").startswith(label)]
    assert wanted in [row[-len(wanted) :] for row in rows]


def test_the_framed_table_of_a_screw_guide(screws):
    gauges = cells("6 8 10 10 12 12 13 14 14 15")
    threads = cells("20 18 16 24 14 24 13 10 20 15")
    depths = cells("2.3mm 2.5mm 3.5mm 4.5mm 4.5mm 6.0mm 1.0mm 3.0mm 6.4mm 2.5mm")
    assert screws[13] == [
        ["Screw Gauge", "Threads per inch", "Drilling Capacity (max)"],
        *map(list, zip(gauges, threads, depths, strict=True)),
        ["Series 500-12g", "24", "12.5mm"],
    ]


def test_the_unruled_tables_of_a_screw_guide(screws):
    assert screws[14][-8:-5] == [
        ["Gauge / TPI", *cells("1.0mm 1.2mm 1.5mm 1.9mm 2.4mm")],
        ["10g - 16TPI", *cells("2.8kN 3.5kN 4.3kN 5.8kN 8.3kN")],
        ["12g - 14TPI", *cells("2.8kN 3.1kN 4.2kN 5.5kN 7.3kN")],
    ]
    assert screws[14][-4:] == [
        [None, "Single Shear Strength", "Axial Tensile Strength", "Torsional Strength"],
        cells("10g 6.8kN 11.9kN 8.4Nm"),
        cells("12g 8.8kN 15.3kN 13.2Nm"),
        cells("14g 10.9kN 19.7kN 18.5Nm"),
    ]


def test_the_icdar_2013_score(shared, tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    folder = shared / "outside" / "icdar2013-eu"
    write_tables(folder, tmp_path)
    score = runpy.run_path(str(shared / "outside" / "score_icdar.py"))["score"]
    assert score(folder, tmp_path)[2] >= 0.90
