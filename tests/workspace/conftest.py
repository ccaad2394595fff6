import shutil

import pytest

from workspace.driving import NOTE, Workspace, print_table


@pytest.fixture(scope="session")
def note(raw):
    """The smallest real document: one table of six bond strengths."""
    return raw / "aefac-technical-note" / "tables.txt"


@pytest.fixture(scope="session")
def misprinted(note, tmp_path_factory):
    """The note with 3.7 MPa printed as 4.7."""
    path = tmp_path_factory.mktemp("files") / "next edition.txt"
    path.write_bytes(note.read_bytes().replace(b"3.7", b"4.7"))
    return path


@pytest.fixture(scope="session")
def plain_pdf(note, tmp_path_factory):
    """The note's table as a PDF that says nothing of its origin."""
    return print_table(note, tmp_path_factory.mktemp("files") / "Fiche [é] 1.pdf")


@pytest.fixture(scope="session")
def first_run(note, plain_pdf, tmp_path_factory):
    """A workspace outside git, made and run by the commands alone, and that run's result."""
    made = Workspace(tmp_path_factory.mktemp("built") / "Baupläne & co")
    made.root.mkdir()
    made.must("init", ".")
    made.must("add", note, "--name", NOTE)
    made.must("add", plain_pdf, "--to", NOTE)
    return made, made.must("run")


@pytest.fixture
def built(first_run, tmp_path):
    """A copy of that workspace, up to date, to change at will."""
    return Workspace(shutil.copytree(first_run[0].root, tmp_path / "copie à part"))


@pytest.fixture
def empty(tmp_path, monkeypatch):
    """A new workspace, as the current folder."""
    from anchoraudit.workspace.creating import init

    init(tmp_path / "ws")
    monkeypatch.chdir(tmp_path / "ws")
    return tmp_path / "ws"
