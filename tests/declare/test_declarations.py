"""Other manufacturers' tables, declared in TOML."""

import re
from math import ceil

import pytest

from anchoraudit.auditing import audit
from anchoraudit.cli import main
from anchoraudit.errors import InputError
from anchoraudit.validate import validate
from synthetic import yield_length

HILTI = """
[[tables]]
product = "HIT-RE 500 V3"
header = "Clear cover"
check = "fire_bond"
rows = ["cover_mm"]
columns = ["duration_min"]
mortar = { form = "power", a = 1178.2, b = 1.255, theta_max_c = 152 }
"""
ETA = """Table C2: Design values of the ultimate bond resistance fbd in N/mm²

Rebar diameter\tConcrete class\t\t\t\t
\tC16/20\tC20/25\tC25/30\tC30/37\tC40/50
8 to 16 mm\t2,0\t2,3\t2,7\t3,0\t3,7
20 to 32 mm\t2,0\t2,3\t2,3\t2,3\t2,3
"""
ETA_PROFILE = """
[[tables]]
product = "Fixall V2"
caption = "Table C2"
check = "eta_bond_strength"
rows = ["bar_mm"]
columns = ["fc_mpa"]
"""
LENGTH_PROFILE = """
[[tables]]
product = "Fixall V2"
caption = "Table 7"
check = "development_length"
rows = ["bar_mm", "cover_mm"]
columns = ["fc_mpa"]
units = { development_length = "cm" }
"""


def lengths(scaling=lambda d, fc: 1):
    """Sizes down the side with merged cells, concrete across, and centimetres."""
    lines = ["Table 7 Embedment depth to yield (cm)", "", "Bar\tCover (mm)\t20 MPa\t25 MPa\t40 MPa"]
    for d in (12, 16, 20, 28):
        for cover in (110, 130):
            exact = (yield_length(d, fc, cover, 999)[0] * scaling(d, fc) for fc in (20, 25, 40))
            values = [f"{ceil(length / 5) / 2:.1f}" for length in exact]
            lines.append("\t".join([f"N{d}" * (cover == 110), str(cover), *values]))
    return "\n".join(lines) + "\n\n"


@pytest.fixture
def run(tmp_path):
    def audited(text, profile):
        (tmp_path / "maker.txt").write_text(text, encoding="utf-8")
        (tmp_path / "maker.toml").write_text(profile, encoding="utf-8")
        result = audit(tmp_path / "maker.txt", profiles=[tmp_path / "maker.toml"])
        validate(result.documents[0])
        return result

    return audited


def test_hiltis_power_law_table(shared, run):
    text = (shared / "outside" / "hilti-re500v3-fire-slab.csv").read_text().replace(",", "\t")
    result = run(text, HILTI)
    assert [c.verdict for c in result.cells if c.quantity == "fire_bond"] == ["consistent"] * 60
    assert not result.findings
    [found] = run(text.replace("120\t\t2.8", "120\t\t3.2"), HILTI).findings
    assert (found.severity, found.marks[0].expected) == ("unconservative", 2.8)


def test_a_length_table_unlike_ramsets(run):
    result = run(lengths(), LENGTH_PROFILE)
    assert [cell.verdict for cell in result.cells] == ["recomputed"] * 24
    assert not result.findings
    cell = next(c for c in result.cells if c.keys == {"bar_mm": 12, "cover_mm": 130, "fc_mpa": 25})
    assert (cell.printed, cell.value) == ("35.0", 350)
    [found] = run(lengths().replace("130\t39.5\t35.0", "130\t39.5\t30.5"), LENGTH_PROFILE).findings
    assert (found.severity, found.marks[0].expected) == ("unconservative", 350)


def test_an_eta_table_feeds_the_bond_scaling(run):
    result = run(lengths() + ETA, LENGTH_PROFILE + ETA_PROFILE)
    [found] = result.findings
    short = {tuple(m.cell_id.split("/")[-3::2]): m.expected for m in found.marks}
    assert found.check == "aefac.bond_scaling"
    assert set(short) == {(size, fc) for size in ("20", "28") for fc in ("25", "40")}
    assert short["20", "40"] == ceil(580 * 3.7 / 2.3)


def test_lengths_that_allow_for_the_eta_raise_nothing(run):
    def scaling(d, fc):
        return {20: 2.3, 25: 2.7, 40: 3.7}[fc] / 2.3 if d >= 20 else 1

    result = run(lengths(scaling) + ETA, LENGTH_PROFILE + ETA_PROFILE)
    assert [one.check for one in result.findings] in ([], ["aefac.minimum_cover"])


def test_a_bond_strength_above_a_cast_in_bars_is_found(run):
    [found] = run(ETA.replace("3,0", "3,4"), ETA_PROFILE).findings
    assert (found.severity, found.marks[0].expected) == ("unconservative", 3.0)


def test_sections_stacked_headers_and_other_rows(run):
    text = (
        "Anchorage\tCover 60\t\tCover 90\t\n\tØ10\tØ12\tØ10\tØ12\n"
        "Hole\t14\t16\t14\t16\nConcrete 25 MPa\t\t\t\t\nLength\t290\t350\t290\t320\n"
    )
    profile = """
        [[tables]]
        header = "anchorage"
        check = "development_length"
        columns = ["cover_mm", "bar_mm"]
        sections = "fc_mpa"
        others = { Hole = "hole_diameter", Length = "development_length" }
    """
    [found] = run(text, profile).findings
    assert (found.marks[0].printed, found.marks[0].expected) == ("320", 350)


@pytest.mark.parametrize("name", ["source.toml", "profile.toml"])
def test_a_folder_brings_its_own_declarations(tmp_path, name):
    (tmp_path / "eta.txt").write_text(ETA, encoding="utf-8")
    (tmp_path / "source.toml").write_text('[[copies]]\nfile = "eta.txt"\norigin = "publisher"\n')
    with (tmp_path / name).open("a") as file:
        file.write(ETA_PROFILE)
    assert len(audit(tmp_path).cells) == 10


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ("check = ", "chek = ", "`tables[1]`: unknown key `chek`"),
        ('"fire_bond"', '"fire_bnd"', '`tables[1].check`: "fire_bnd" is not known. Did you mean'),
        ('["cover_mm"]', '["cover"]', "`tables[1].rows`"),
        ('["cover_mm"]', '["bar_mm"]', "fire_bond needs cover_mm"),
        ('"power"', "\"__import__('os')\"", "`tables[1].mortar.form`"),
        ("1178.2", '"1178.2 * 1"', "`tables[1].mortar.a`"),
        ("b = 1.255", "b = -1.255", "`tables[1].mortar.b`"),
        ('header = "Clear cover"', "", "nothing says where the table is"),
        ("rows", 'units = { cover_mm = "kN" }\nrows', "`tables[1].units.cover_mm`"),
        ("rows", "given = { cover_mm = 40 }\nrows", "declared twice"),
    ],
)
def test_a_mistake_names_the_file_and_the_key(run, old, new, named):
    with pytest.raises(InputError, match=re.escape(named)) as error:
        run(ETA, HILTI.replace(old, new))
    assert "maker.toml" in str(error.value)


def test_a_declaration_that_reads_nothing_is_reported(run):
    [found] = run(ETA, ETA_PROFILE + HILTI.replace("Clear cover", "(.*")).findings
    assert "maker.toml, `tables[2]` read no table" in found.summary


@pytest.mark.parametrize(("text", "cells"), [(ETA, 10), (lengths(), 24)], ids=["eta", "lengths"])
def test_the_suggested_profile_reads_the_table(tmp_path, capsys, text, cells):
    path, draft = tmp_path / "maker.txt", tmp_path / "out" / "suggested-profile.toml"
    path.write_text(text, encoding="utf-8")
    assert main(["audit", str(path), "--out", str(draft.parent)]) == 2
    assert str(draft) in capsys.readouterr().err
    result = audit(path, profiles=[draft])
    assert len(result.cells) == cells
    assert not [one for one in result.findings if one.kind == "value"]


def test_a_fire_table_with_no_law_gets_a_suggestion_and_edits_are_kept(tmp_path, shared):
    table = shared / "outside" / "hilti-re500v3-fire-slab.csv"
    command = ["audit", str(table), "--out", str(tmp_path)]
    assert main(command) == 0
    draft = tmp_path / "suggested-profile.toml"
    edited = draft.read_text(encoding="utf-8") + HILTI.splitlines()[-1]
    draft.write_text(edited, encoding="utf-8")
    assert main(command) == 0
    assert draft.read_text(encoding="utf-8") == edited
    cells = audit(table, profiles=[draft]).cells
    assert [c.verdict for c in cells if c.quantity == "fire_bond"] == ["consistent"] * 60
