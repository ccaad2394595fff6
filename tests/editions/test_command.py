"""`anchoraudit diff`: its inputs, its files and its exit status."""

import csv
import shutil
import zipfile

import pytest

from anchoraudit.cli import main
from anchoraudit.editions import editions_of, pair_editions

XTREM, PLUS = "ramset-rebar-xtrem", "ramset-rebar-plus-ocr"
HIGHER = ("330\t\t471", "330\t\t491")


@pytest.fixture
def run(tmp_path):
    def run(old, new, *options):
        status = main(["diff", str(old), str(new), "--out", str(tmp_path / "out"), *options])
        if status == 2:
            return status, None
        with (tmp_path / "out" / "changes.csv").open(encoding="utf-8", newline="") as file:
            return status, list(csv.DictReader(file))

    return run


@pytest.fixture(scope="module")
def curated(raw):
    return raw.parent / "curated"


def test_the_text_and_the_pdf_of_one_edition_do_not_differ(run, raw, tmp_path):
    assert run(raw / XTREM / "tables.txt", raw / XTREM / "tables.pdf") == (0, [])
    header = (tmp_path / "out" / "changes.csv").read_text(encoding="utf-8")
    assert header.startswith("change,direction,product,table,quantity,row_key,column_key,old,new")


def test_worked_examples_that_only_a_folder_has_are_no_regression(run, raw):
    assert run(raw / XTREM / "tables.txt", raw / XTREM) == (0, [])


def test_a_regression_exits_with_1_and_writes_every_report(run, xtrem, tmp_path, capsys):
    old, new = xtrem.file(xtrem.text, "old"), xtrem.file(xtrem.edited(HIGHER))
    status, (row,) = run(old, new)
    assert (status, row["direction"], row["old"], row["new"]) == (
        1,
        "less_conservative",
        "471",
        "491",
    )
    assert "471 MPa → 491 MPa" in capsys.readouterr().out
    written = {path.name: path.read_bytes() for path in (tmp_path / "out").iterdir()}
    assert "| 471 MPa | 491 MPa |" in written["summary.md"].decode()
    page = written["index.html"].decode()
    assert page.count('<table class="grid"') == 2
    assert page.count('<td class="changed less_conservative"') == 2
    run(old, new)
    assert written == {path.name: path.read_bytes() for path in (tmp_path / "out").iterdir()}


def test_a_missing_table_is_named_even_when_it_is_allowed(run, xtrem, tmp_path, capsys):
    fewer = xtrem.edited((xtrem.between("### Design Case **3**", "### Design Case **4**"), ""))
    files = xtrem.file(xtrem.text, "old"), xtrem.file(fewer)
    assert run(*files, "--fail-on-missing")[0] == 1
    capsys.readouterr()
    assert run(*files)[0] == 0
    reports = [
        (tmp_path / "out" / name).read_text("utf-8") for name in ("summary.md", "index.html")
    ]
    for text in (capsys.readouterr().out, *reports):
        assert "Missing: Table 3 " in text and "3 missing tables could not be" in text


def test_text_from_a_document_stays_text(run, xtrem, tmp_path):
    marked = xtrem.edited(("330\t\t471", "330\t\t&lt;i&gt;4|1"))
    run(xtrem.file(xtrem.text, "old"), xtrem.file(marked, "a&b"))
    for name in ("summary.md", "index.html"):
        text = (tmp_path / "out" / name).read_text(encoding="utf-8")
        assert "a&amp;b" in text and "<i>" not in text


def test_a_file_is_compared_with_its_own_document_of_a_dataset(run, xtrem, curated):
    status, (row,) = run(curated, xtrem.file(xtrem.edited(HIGHER)))
    assert (status, row["old_document"], row["new"]) == (1, XTREM, "491")


def test_a_document_of_a_dataset_can_be_chosen(run, raw, curated, capsys):
    _, rows = run(curated, raw / XTREM / "tables.txt", "--document", PLUS)
    assert {row["old_document"] for row in rows} == {PLUS}
    assert run(curated, raw / XTREM, "--document", "other")[0] == 2
    assert XTREM in capsys.readouterr().err


def test_an_archive_does_not_differ_from_its_folder(run, curated, tmp_path):
    with zipfile.ZipFile(tmp_path / "release.zip", "w") as archive:
        for path in curated.iterdir():
            archive.write(path, path.name)
    assert run(tmp_path / "release.zip", curated) == (0, [])


def test_documents_of_two_datasets_pair_by_name_by_succession_or_not_at_all(shipped):
    found = editions_of(shipped)
    olds = [found[name] for name in (PLUS, "cstb-fire-report", "aefac-technical-note")]
    news = [found[name] for name in (XTREM, "cstb-fire-report", "ramset-anchorage")]
    assert [(old.name, new.name) for old, new in pair_editions(olds, news, whole=True)] == [
        (PLUS, XTREM),
        ("cstb-fire-report", "cstb-fire-report"),
        ("", "ramset-anchorage"),
        ("aefac-technical-note", ""),
    ]


def test_a_succession_is_declared_in_the_source_or_by_a_flag(run, raw, tmp_path):
    folder = shutil.copytree(raw / XTREM, tmp_path / "next")
    with (folder / "source.toml").open("a", encoding="utf-8") as file:
        file.write('\n[[successions]]\nold = ""\nnew = "EPCON G5 Xtrem"\n')

    def compared(*options):
        _, rows = run(raw / PLUS, folder, *options)
        return any(
            r["change"] == "changed" and r["product"].endswith("G5 Xtrem")
            for r in rows
            if ";" not in r["product"]
        )

    assert not compared()
    assert compared("--succession", "EPCON C8 Xtrem=EPCON G5 Xtrem")


@pytest.mark.parametrize("name", ["absent.pdf", "prose.txt", "broken.zip"])
def test_unusable_input_is_named(run, raw, tmp_path, capsys, name):
    for made in ("prose.txt", "broken.zip"):
        (tmp_path / made).write_text("No table here.", encoding="utf-8")
    assert run(raw / XTREM / "tables.txt", tmp_path / name)[0] == 2
    assert name in capsys.readouterr().err
