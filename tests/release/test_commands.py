import pytest

from anchoraudit.cli import main
from anchoraudit.dataset import load_dataset
from anchoraudit.publish import GateError, publish
from anchoraudit.workspace.creating import init
from publish.audits import small, unchecked


def test_release_needs_a_workspace(tmp_path, capsys):
    assert main(["release", str(tmp_path)]) == 2
    assert "not in a workspace" in capsys.readouterr().err
    assert not any(tmp_path.iterdir())


def test_a_dataset_that_the_pipeline_did_not_make_is_not_released(tmp_path, capsys):
    init(tmp_path)
    publish(small(), tmp_path / "curated")
    assert main(["release", str(tmp_path)]) == 2
    assert "the pipeline is stale" in capsys.readouterr().err
    assert not (tmp_path / "releases").exists()


def test_accept_fall_works_from_anywhere_in_a_workspace(tmp_path, monkeypatch, capsys):
    init(tmp_path)
    monkeypatch.chdir(tmp_path / "raw")
    publish(small(), tmp_path / "curated")
    assert main(["accept-fall"]) == 2
    with pytest.raises(GateError):
        publish(unchecked(small(), 0), tmp_path / "curated")
    assert main(["accept-fall"]) == 0
    assert "acme, Glue 1, Table 1: 3, down from 4" in capsys.readouterr().out
    publish(unchecked(small(), 0), tmp_path / "curated")
    assert load_dataset(tmp_path).cells[0].verdict == "unchecked"
