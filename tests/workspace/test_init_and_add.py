import hashlib
import shutil
import tomllib
from pathlib import Path

import pytest

from anchoraudit.cli import main
from anchoraudit.params import DEFAULT_PARAMS
from anchoraudit.workspace import find_root
from anchoraudit.workspace.layout import key_of
from anchoraudit.workspace.settings import load_params
from anchoraudit.workspace.yamlfile import load_yaml
from workspace.driving import contents, git


def call(*arguments):
    return main(list(map(str, arguments)))


def manifest(name):
    return tomllib.loads(Path("raw", name, "source.toml").read_text(encoding="utf-8"))


@pytest.fixture
def refused(empty, capsys):
    """Runs a command that must end with 2 and one message, and change nothing."""

    def run(*arguments):
        before = contents(empty)
        capsys.readouterr()
        assert call(*arguments) == 2
        assert contents(empty) == before
        (message,) = capsys.readouterr().err.splitlines()
        return message

    return run


def test_a_new_workspace_has_the_default_params_and_is_found_from_below(empty):
    assert load_params(empty) == DEFAULT_PARAMS
    assert find_root(empty / "raw") == empty


def test_init_again_replaces_nothing_and_supplies_what_is_missing(empty):
    (empty / "params.yaml").write_text("tolerances: {}\nthermal: {}\n")
    before = contents(empty)
    (empty / "dvc.yaml").unlink()
    assert call("init", empty) == 0
    assert contents(empty) == before


@pytest.mark.parametrize("name", ["params.yaml", "dvc.yaml", "reports/mine.txt", ".dvc/config"])
def test_init_refuses_a_folder_whose_files_it_would_overwrite(tmp_path, capsys, name):
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / name).write_text("mine")
    assert call("init", tmp_path) == 2
    assert Path(name).parts[0] in capsys.readouterr().err
    assert [path for path in tmp_path.rglob("*") if path.is_file()] == [tmp_path / name]
    assert (tmp_path / name).read_text() == "mine"


@pytest.mark.parametrize("target", ["file", "file/below"])
def test_init_refuses_a_file(tmp_path, capsys, target):
    (tmp_path / "file").write_text("mine")
    assert call("init", tmp_path / target) == 2
    assert str(tmp_path / "file") in capsys.readouterr().err


def test_init_keeps_the_lines_of_a_gitignore(tmp_path):
    (tmp_path / ".gitignore").write_text("*.bak")
    assert call("init", tmp_path) == 0
    assert (tmp_path / ".gitignore").read_text().splitlines()[:2] == ["*.bak", "/interim/"]


@pytest.mark.parametrize(("folder", "uses_git"), [("audits", True), ("scratch/audits", False)])
def test_dvc_uses_git_unless_git_ignores_the_workspace(tmp_path, folder, uses_git):
    git(tmp_path, "init")
    (tmp_path / ".gitignore").write_text("scratch/\n")
    assert call("init", tmp_path / folder) == 0
    assert ("no_scm" not in (tmp_path / folder / ".dvc" / "config").read_text()) == uses_git


def test_an_emptied_dvc_config_is_restored(empty):
    (empty / ".dvc" / "config").write_bytes(b"")
    assert call("init") == 0
    assert "analytics = false" in (empty / ".dvc" / "config").read_text()


def test_a_newer_workspace_format_is_refused(empty, refused):
    (empty / "anchoraudit.toml").write_text("format = 2\nnew_key = 1\n")
    assert "Upgrade anchoraudit" in refused("run")


def test_outside_a_workspace_the_way_out_is_init(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert call("run") == 2
    assert "anchoraudit init" in capsys.readouterr().err


def test_add_copies_the_file_and_records_its_checksum(empty, note, misprinted, monkeypatch):
    assert call("add", note, "--title", 'The "note"') == 0
    monkeypatch.chdir("raw")
    assert call("add", misprinted, "--supersedes", "tables") == 0
    monkeypatch.chdir(empty)
    checksum = hashlib.sha256(note.read_bytes()).hexdigest()
    assert manifest("tables") == {
        "format": 1,
        "title": 'The "note"',
        "copies": [{"file": "tables.txt", "origin": "transcription", "sha256": checksum}],
    }
    assert Path("raw/tables/tables.txt").read_bytes() == note.read_bytes()
    assert manifest("next edition")["supersedes"] == "tables"
    staged = load_yaml(Path("dvc.yaml"))["stages"]["extract"]["foreach"]
    assert sorted(staged.values()) == ["next edition", "tables"]


def test_adding_a_file_twice_changes_nothing(empty, note):
    assert call("add", note) == 0
    before = contents(empty)
    assert call("add", note) == 0
    assert contents(empty) == before


def test_a_pdf_is_the_publishers_only_if_attached_or_said_to_be(empty, note, plain_pdf):
    assert call("add", plain_pdf, "--name", "bare") == 0
    assert call("add", plain_pdf, "--name", "stated", "--origin", "publisher") == 0
    assert call("add", note, "--name", "attached") == 0
    assert call("add", plain_pdf, "--to", "attached") == 0
    origins = [manifest(name)["copies"][-1]["origin"] for name in ("bare", "stated", "attached")]
    assert origins == ["unstated", "publisher", "publisher"]


def test_a_retypeset_pdf_never_becomes_the_publishers(note, refused):
    assert call("add", note) == 0
    pdf = note.with_suffix(".pdf")
    assert "re-typeset" in refused("add", pdf, "--to", "tables", "--origin", "publisher")
    assert call("add", pdf, "--to", "tables") == 0
    assert manifest("tables")["copies"][-1]["origin"] == "retypeset"


@pytest.mark.parametrize(
    "copies",
    [
        '[[copies]]\nfile = "tables.txt"  # typed in\norigin = "transcription"\n',
        'copies = [{file = "tables.txt", origin = "transcription"}]  # typed in\n',
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_attaching_keeps_comments_and_keys(empty, note, plain_pdf, copies, encoding):
    assert call("add", note) == 0
    bond = '[[bond_strengths]]\nproduct = "Grout"\nfc_mpa = 20\nfbd_mpa = 2.3'
    path = Path("raw/tables/source.toml")
    path.write_text(f'# Ask for 1.2\ntitle = "Note"\n{copies}\n{bond}', encoding, newline="\r\n")
    assert call("add", plain_pdf, "--to", "raw/tables/", "--edition", "1.1") == 0
    source, text = manifest("tables"), path.read_text(encoding="utf-8")
    assert "# Ask for 1.2" in text and "# typed in" in text
    assert [one["file"] for one in source["copies"]] == ["tables.txt", plain_pdf.name]
    assert (source["title"], source["edition"]) == ("Note", "1.1")
    assert source["bond_strengths"] == [{"product": "Grout", "fc_mpa": 20, "fbd_mpa": 2.3}]


def test_a_copy_never_overwrites_one_of_its_name(empty, note, misprinted, tmp_path):
    assert call("add", note) == 0
    assert call("add", shutil.copy(misprinted, tmp_path / "Tables.txt"), "--to", "tables") == 0
    assert [one["file"] for one in manifest("tables")["copies"]] == ["tables.txt", "Tables-2.txt"]
    assert Path("raw/tables/tables.txt").read_bytes() == note.read_bytes()


@pytest.mark.parametrize("place", ["raw/dropped.txt", "raw/dropped/dropped.txt"])
def test_a_file_dropped_into_raw_is_filed_once(empty, note, place):
    Path(place).parent.mkdir(exist_ok=True)
    assert call("add", shutil.copy(note, place)) == 0
    assert sorted(contents(empty / "raw")) == ["dropped/dropped.txt", "dropped/source.toml"]


@pytest.mark.parametrize(
    ("name", "data", "cause"),
    [
        ("empty.pdf", b"", "empty"),
        ("cut.pdf", b"%PDF-1.7\n1 0 obj", "truncated"),
        ("prose.txt", b"Bars are set in drilled holes.\n", "no table"),
        ("absent.txt", None, "no such file"),
    ],
)
def test_add_refuses_an_unusable_file(tmp_path, refused, name, data, cause):
    if data is not None:
        (tmp_path / name).write_bytes(data)
    for flags in ((), ("--force",)):
        message = refused("add", tmp_path / name, *flags)
        assert name in message and cause in message


def test_force_adds_tables_that_are_still_to_be_declared(tmp_path, refused):
    prices = tmp_path / "prices.csv"
    prices.write_text("Item,Small,Large\nA,1.5,2.5\nB,3.5,4.5\nC,5.5,6.5\n")
    assert "--force" in refused("add", prices)
    assert call("add", prices, "--force") == 0
    assert manifest("prices")["copies"][0]["file"] == "prices.csv"


def test_a_profile_and_earlier_decisions_come_along(tmp_path, refused):
    table, profile = tmp_path / "grout.csv", tmp_path / "grout.toml"
    table.write_text("Ø,L\n12,100\n16,130\n20,160\n24,190\n", encoding="utf-8")
    profile.write_text(
        '[[tables]]\nheader = "Ø"\ncheck = "none"\nquantity = "development_length"\n'
        'rows = ["bar_mm"]\n',
        encoding="utf-8",
    )
    (tmp_path / "grout.triage.toml").write_text("# none yet\n")
    assert call("add", table, "--profile", profile) == 0
    assert Path("raw/grout/profile.toml").read_bytes() == profile.read_bytes()
    assert Path("raw/grout/triage.toml").read_text() == "# none yet\n"
    Path("raw/grout/profile.toml").write_text("# edited\n")
    assert "Merge the two" in refused("add", table, "--profile", profile)


def test_add_refuses_mistaken_names(raw, note, misprinted, refused):
    assert call("add", note, "--name", "note") == 0
    assert "already a document" in refused("add", misprinted, "--name", "NOTE")
    assert "Choose from: note" in refused("add", misprinted, "--to", "nothing")
    assert "Choose from: note" in refused("add", misprinted, "--supersedes", "nothing")
    assert "itself" in refused("add", misprinted, "--to", "note", "--supersedes", "note")
    for name in ("../outside", "a:b", "${x}", "nul", ".hidden"):
        assert "cannot name a folder" in refused("add", misprinted, "--name", name)
    stranger = raw / "cstb-fire-report" / "tables.txt"
    assert "no table in common" in refused("add", stranger, "--to", "note")


def test_stages_and_comments_of_the_user_are_kept(empty, note):
    with Path("dvc.yaml").open("a") as file:
        file.write("  mine:\n    cmd: echo done  # my own\n")
    assert call("add", note) == 0
    assert "  mine:\n    cmd: echo done  # my own\n" in Path("dvc.yaml").read_text()


def test_names_that_look_alike_have_different_plain_keys():
    keys = [key_of(name) for name in ("a-b", "a b", "A-b", "à-b", "锚栓", "植筋")]
    assert keys[0] == "a-b" and len(set(keys)) == len(keys)
    assert all(key.isascii() and key.replace("-", "").isalnum() for key in keys)
    assert key_of("\u00e0") == key_of("a\u0300")


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("tolerances: {fire_bond: 1}\nthermal: {}", "unknown key `fire_bond`"),
        ("tolerances: {fire_bond_mpa: -1}\nthermal: {}", "tolerances.fire_bond_mpa"),
        ("tolerances: {}\nthermal: {emissivity: high}", "thermal.emissivity"),
        ("tolerances: {}\nthermal: {emissivity: 7}", "emissivity must be from 0 to 1"),
        ("tolerances: {}", "missing key `thermal`"),
        ("thermal: {}\ntolerances: {}\nthermal: {}", "line 3"),
        ("tolerances:\n\tfire_bond_mpa: 1", "line 2"),
        ("- 1", "keys with values"),
    ],
)
def test_a_bad_params_file_names_the_key(empty, refused, text, named):
    Path("params.yaml").write_text(text)
    message = refused("run")
    assert "params.yaml" in message and named in message


def test_run_refuses_at_once_what_no_stage_could_use(note, plain_pdf, refused):
    assert "no documents yet" in refused("run")
    assert call("add", plain_pdf, "--name", "note") == 0
    stored = Path("raw", "note", plain_pdf.name)
    stored.write_bytes(note.read_bytes())
    assert "checksum" in refused("run")
    stored.unlink()
    assert "dvc pull" in refused("run")
    shutil.copy(plain_pdf, stored)
    Path("raw/note/source.toml").write_text("copies = [")
    assert "source.toml: it is not valid TOML" in refused("run")
