"""A publication's folder: its manifest, and the reconciling of its copies."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from anchoraudit.auditing import audit
from anchoraudit.errors import InputError
from anchoraudit.extract import extract
from anchoraudit.extract.manifest import load_source

COPY = '[[copies]]\nfile = "{}"\norigin = "{}"\n'
PLAIN = COPY.format("a.txt", "transcription")


@pytest.fixture
def xtrem(raw):
    return (raw / "ramset-rebar-xtrem" / "tables.txt").read_text(encoding="utf-8")


def folder(path, manifest, **texts):
    (path / "source.toml").write_text(manifest, encoding="utf-8")
    for name, text in texts.items():
        (path / f"{name}.txt").write_text(text, encoding="utf-8")
    return path


def test_the_shipped_copies_agree(shipped):
    for document in shipped.documents:
        origins = [copy.origin for copy in document.source.copies]
        assert list(document.corroborated) == origins[1:]
        assert all(copy.sha256 for copy in document.source.copies)
    assert not [one for one in shipped.findings if one.check.startswith("copies.")]


def test_the_publishers_copy_is_the_one_checked(tmp_path, xtrem):
    mended = xtrem.replace("442\t360\t310", "442\t377\t325")
    result = audit(folder(tmp_path, PLAIN + COPY.format("b.txt", "publisher"), a=xtrem, b=mended))
    [conflict] = [one for one in result.findings if one.check.startswith("copies.")]
    assert [(m.printed, m.expected) for m in conflict.marks] == [("377", 360), ("325", 310)]
    assert "does not confirm" in conflict.marks[0].message
    assert not [one for one in result.findings if one.check == "as3600.developed_stress"]
    [length] = [one for one in result.findings if one.check == "as3600.development_length"]
    assert "publisher's copy (b.txt), which confirms it" in length.message(length.marks[0])


def test_a_partial_copy_of_record_loses_no_table(tmp_path, xtrem):
    part = xtrem[: xtrem.index("### Design Case **3**")]
    result = audit(folder(tmp_path, PLAIN + COPY.format("b.txt", "publisher"), a=xtrem, b=part))
    assert {c.cell_id for c in result.cells} == {
        c.cell_id for c in extract(tmp_path / "a.txt").cells
    }
    [length] = [one for one in result.findings if one.check == "as3600.development_length"]
    assert "not found in the publisher's copy" in length.marks[0].provenance


def test_a_cell_that_one_copy_lacks_is_a_finding(tmp_path, xtrem):
    gap = xtrem.replace("180\t310\t257", "180\t310\t")
    for a, b in ((xtrem, gap), (gap, xtrem)):
        document = extract(folder(tmp_path, PLAIN + COPY.format("b.txt", "retypeset"), a=a, b=b))
        [conflict] = document.findings
        assert "length 180 mm, size 12" in conflict.marks[0].message


@pytest.mark.parametrize(
    ("manifest", "named"),
    [
        ("title = ", "not valid TOML"),
        ("titel = 'x'\n" + PLAIN, "unknown key `titel`"),
        (COPY.format("a.txt", "original"), "copies[1].origin"),
        (PLAIN + 'sha256 = "00"', "checksum"),
        ("format = 99\n" + PLAIN, "Upgrade"),
        ("title = 'x'", "no `copies`"),
        (COPY.format("gone.txt", "ocr"), "gone.txt"),
        (COPY.format("../a.txt", "ocr"), "not in this folder"),
        (COPY.format("a\\u0000", "ocr"), "not in this folder"),
        (PLAIN + "[[bond_strengths]]\nproduct = 'x'\nfc_mpa = nan\nfbd_mpa = 2", "fc_mpa"),
        ("x = " + "[" * 5000, "not valid TOML"),
        ("format = " + "9" * 5000, "not valid TOML"),
    ],
    ids=lambda value: value[:20],
)
def test_a_broken_manifest_names_the_file_and_the_cause(tmp_path, manifest, named):
    with pytest.raises(InputError) as error:
        load_source(folder(tmp_path, manifest, a="text"))
    assert named in str(error.value)
    assert str(tmp_path) in str(error.value)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_manifest_saved_by_notepad_opens(tmp_path, encoding):
    folder(tmp_path, "", a="text")
    (tmp_path / "source.toml").write_bytes(PLAIN.replace("\n", "\r\n").encode(encoding))
    assert load_source(tmp_path).copies[0].file == "a.txt"


@given(st.data())
def test_any_edit_of_a_manifest_loads_or_is_refused_clearly(tmp_path_factory, raw, data):
    text = (raw / "aefac-technical-note" / "source.toml").read_text(encoding="utf-8")
    start = data.draw(st.integers(0, len(text)))
    edited = (
        text[:start] + data.draw(st.text(max_size=4)) + text[start + data.draw(st.integers(0, 9)) :]
    )
    path = tmp_path_factory.mktemp("manifest")
    for name in ("tables.txt", "tables.pdf"):
        (path / name).write_bytes((raw / "aefac-technical-note" / name).read_bytes())
    try:
        assert load_source(folder(path, edited)).copies
    except InputError as error:
        assert str(path) in str(error)
