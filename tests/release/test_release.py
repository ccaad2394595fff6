import hashlib
import json
import os
import shutil
import zipfile

import pytest
from msgspec.structs import replace
from ruamel.yaml import YAML

from anchoraudit.cli import main
from anchoraudit.dataset import load_dataset, load_table
from anchoraudit.errors import InputError
from anchoraudit.model.grid import Place
from anchoraudit.publish import package, publish
from anchoraudit.release import verify
from anchoraudit.release.archive import write_archive
from anchoraudit.release.making import make_release
from anchoraudit.validate.columns import Column
from publish.audits import contents, small, with_cell, with_document
from publish.killing import snapshots


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    root = tmp_path_factory.mktemp("first")
    publish(small(), root / "curated")
    make_release(root / "curated", root / "releases")
    return root


@pytest.fixture
def root(first, tmp_path):
    return shutil.copytree(first, tmp_path / "mes données")


def archive_of(root):
    return root / "releases" / "dataset-1.0.0.zip"


def released(root, audit=None, authors=()):
    if audit:
        publish(audit, root / "curated")
    return make_release(root / "curated", root / "releases", authors)


def members(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def test_a_release_verifies_and_loads(root, capsys):
    path = archive_of(root)
    assert verify(path).version == load_dataset(path).version == "1.0.0"
    assert load_table("development_lengths", path)["length_mm"].tolist() == [350, 400]
    assert main(["verify", str(path)]) == 0
    assert "version 1.0.0" in capsys.readouterr().out
    assert not path.stat().st_mode & 0o222


def test_it_has_checksums_a_dictionary_a_citation_and_a_valid_package(root):
    from frictionless import validate

    files = members(archive_of(root))
    sums = dict(line.split("  ")[::-1] for line in files.pop("SHA256SUMS").decode().splitlines())
    assert sums == {name: hashlib.sha256(data).hexdigest() for name, data in files.items()}
    assert b"## development_lengths" in files["data-dictionary.md"]
    citation = YAML(typ="safe").load(files["CITATION.cff"])
    assert (citation["type"], citation["version"]) == ("dataset", "1.0.0")
    assert citation["authors"] == [{"name": "The dataset's maintainers"}]
    assert [(one["title"], one["edition"]) for one in citation["references"]] == [
        ("Acme: lengths", "2024")
    ]
    shutil.unpack_archive(archive_of(root), root / "unpacked")
    assert validate(str(root / "unpacked" / "datapackage.json")).valid
    assert verify(root / "unpacked").version == "1.0.0"


def test_the_same_dataset_gives_the_same_archive(root):
    again = make_release(root / "curated", root / "elsewhere")
    assert again.path.read_bytes() == archive_of(root).read_bytes()


def test_the_version_follows_from_the_change(root, monkeypatch):
    original = archive_of(root).read_bytes()
    moved = with_cell(small(), 0, place=Place(page=9), table="Table 7")
    assert released(root, moved).version == "1.0.1"

    changed = with_cell(moved, 2, value=351.0)
    release = released(root, changed)
    notes = members(release.path)["CHANGES.md"].decode()
    assert release.version == "1.1.0"
    assert "since 1.0.1" in notes
    assert "`glue-1/development/development_length/12`: value 350 → 351." in notes

    cells, *rest = package.SCHEMAS
    wider = cells._replace(columns=(*cells.columns, Column("remark", "string", "A remark")))
    monkeypatch.setattr(package, "SCHEMAS", (wider, *rest))
    release = released(root, changed)
    assert release.version == "2.0.0"
    assert b"Added: column `cells.remark`, string" in members(release.path)["CHANGES.md"]
    assert archive_of(root).read_bytes() == original


def test_a_new_document_or_a_changed_condition_is_a_change_of_values(root):
    audit = small("acme", "bolt")
    release = released(root, audit)
    notes = members(release.path)["CHANGES.md"].decode()
    assert release.version == "1.1.0"
    assert "`bolt`: 4 value(s) added." in notes
    assert f"New finding {audit.findings[1].finding_id}" in notes
    elsewhere = replace(audit.documents[0].conditions[0], statement="Australia")
    assert released(root, with_document(audit, conditions=(elsewhere,))).version == "1.2.0"


def test_authors_are_metadata_and_are_carried_on(root):
    assert released(root, authors=["Structures: team É"]).version == "1.0.1"
    later = released(root, small("acme", "bolt"))
    citation = YAML(typ="safe").load(members(later.path)["CITATION.cff"])
    assert citation["authors"] == [{"name": "Structures: team É"}]


def test_versions_are_ordered_as_numbers(root):
    (root / "releases" / "dataset-0.9.0.zip").touch()
    for minor in (9, 10):
        files = members(archive_of(root))
        del files["SHA256SUMS"]
        descriptor = json.loads(files["datapackage.json"]) | {"version": f"1.{minor}.0"}
        files["datapackage.json"] = json.dumps(descriptor).encode()
        write_archive(root / "releases", (1, minor, 0), files)
    assert released(root, authors=["A team"]).version == "1.10.1"


@pytest.mark.parametrize("links", [True, False])
def test_nothing_is_overwritten(root, monkeypatch, links):
    def refuse(*_):
        raise PermissionError(1, "Operation not permitted")

    if not links:
        monkeypatch.setattr(os, "link", refuse)
    before = contents(root / "releases")
    with pytest.raises(InputError, match="Nothing has changed"):
        released(root)
    with pytest.raises(InputError, match="overwritten"):
        write_archive(root / "releases", (1, 0, 0), {"other": b"data"})
    assert contents(root / "releases") == before
    assert verify(released(root, authors=["A team"]).path).version == "1.0.1"


def test_an_edited_dataset_is_not_released(root):
    (root / "curated" / "factors.csv").write_bytes(b"edited")
    with pytest.raises(InputError, match=r"factors\.csv does not match"):
        released(root)


@pytest.mark.parametrize(
    "change",
    [
        {"cells.csv": b"edited"},
        {"CHANGES.md": b"edited"},
        {"extra.txt": b"added"},
        {"fire_bond.parquet": None},
        {"SHA256SUMS": None},
        {"SHA256SUMS": b""},
    ],
)
def test_an_altered_release_fails_verification(root, change, capsys):
    path = root / "altered.zip"
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in (members(archive_of(root)) | change).items():
            if data is not None:
                archive.writestr(name, data)
    assert main(["verify", str(path)]) == 2
    assert "altered.zip: " in capsys.readouterr().err


def test_a_truncated_or_renamed_release_stops_the_next(root):
    data = archive_of(root).read_bytes()
    for content, problem in ((data[:-500], "not a sound"), (data, "holds version 1.0.0")):
        (root / "releases" / "dataset-1.5.0.zip").write_bytes(content)
        with pytest.raises(InputError, match=problem):
            released(root, authors=["A team"])


def test_a_kill_at_any_step_leaves_only_whole_releases(root):
    states = snapshots(root, lambda: released(root, authors=["A team"]))
    whole = contents(root / "releases")
    assert any(not (state / "releases" / "dataset-1.0.1.zip").exists() for state in states)
    for state in states:
        if not (state / "releases" / "dataset-1.0.1.zip").exists():
            released(state, authors=["A team"])
        assert released(state, authors=["Another team"]).version == "1.0.2"
        left = contents(state / "releases")
        assert whole.items() <= left.items()
        assert len(left) == 3
