"""`anchoraudit design`, on the shipped dataset and on a user's own."""

import json
import subprocess
import sys

import pytest

from anchoraudit.auditing import audit
from anchoraudit.cli import main
from anchoraudit.dataset import DATASET_FORMAT, DESCRIPTOR, RECORDS, checksum
from anchoraudit.publish.records import records_json

LENGTH = "length --bar 12 --fc 25 --cover 60 --spacing 100"


@pytest.fixture
def run(capsys):
    def command(line, *more):
        status = main(["design", *line.split(), *map(str, more)])
        printed = capsys.readouterr()
        return status, printed.out + printed.err

    return command


@pytest.fixture(scope="module")
def own_dataset(raw, tmp_path_factory):
    """Two catalogues of another maker, one of them with a misprint of its own."""
    folder = tmp_path_factory.mktemp("données de test")
    renamed = {"Reo 502": "Grip 77", "Reo502": "Grip 77", "801": "940", "C801X": "C940X"}
    files = []
    for name, changes in (
        ("ramset-rebar-xtrem", renamed | {"\t580\t700\t725": "\t580\t600\t725"}),
        ("ramset-anchorage", renamed | {"by 1.4": "by 1.5", "x 0.75": "x 0.55"}),
    ):
        text = (raw / name / "tables.txt").read_text(encoding="utf-8")
        for old, new in changes.items():
            text = text.replace(old, new)
        files.append(folder / f"maker-{len(files)}.txt")
        files[-1].write_text(text, encoding="utf-8")
    result = audit(*files)
    records = b"".join(records_json(result, result.documents))
    (folder / RECORDS).write_bytes(records)
    resource = {"name": "records", "path": RECORDS, "hash": checksum(records)}
    descriptor = {"format_version": DATASET_FORMAT, "version": "1", "resources": [resource]}
    (folder / DESCRIPTOR).write_text(json.dumps(descriptor), encoding="utf-8")
    return folder


def test_the_json_contract(run):
    status, out = run(f"{LENGTH} --fbd 2.5 --json")
    answer = json.loads(out)
    assert (status, answer["length_mm"], answer["governs"]) == (0, 378, "formula")
    assert (answer["minimum_cover_mm"], answer["minimum_spacing_mm"]) == (53, 48)
    assert all(step["source"] and step["working"] for step in answer["steps"])


@pytest.mark.parametrize(
    ("line", "first"),
    [
        ("length --bar N24 --fc 40 --cover 75 --spacing 251 --product g5", "A length of 696 mm"),
        (f"{LENGTH} --stress 400 --depth 200", "FAILS. 200 mm develops 286 MPa"),
        ("anchor --product 101 --bar 16 --fc 32 --depth 125 --tension 20 --shear 5", "PASSES."),
        ("fire --duration R120 --cover 95", "fbd,fire = 1.3 MPa"),
        ("fire --duration 90 --cover 35 --bar 16 --length 300", "300 mm carries 38.9 kN"),
    ],
)
def test_each_procedure_leads_with_its_answer_from_the_shipped_dataset(run, line, first):
    status, out = run(line)
    assert (status, out[: len(first)]) == (0, first)
    assert json.loads(run(line, "--json")[1])["steps"]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (f"{LENGTH} --fbd nan", "bond strength must be a number"),
        (f"{LENGTH} --bar nan", "bar diameter must be a number"),
        (f"{LENGTH} --cover -5", "cover must be a number"),
        (f"{LENGTH} --fc 15", "20 MPa or more"),
        (f"{LENGTH} --dataset no-such-folder", "no-such-folder"),
        ("anchor --bar 16 --fc 32 --depth 125", "ChemSet 101 PLUS"),
    ],
)
def test_a_refusal_exits_with_2(run, line, message):
    status, out = run(line)
    assert status == 2
    assert message in out


def test_a_users_own_products_and_misprints(run, own_dataset):
    def ask(line):
        return run(line, "--json", "--dataset", own_dataset)

    bar = json.loads(ask("length --bar 24 --fc 32 --cover 80 --spacing 200 --product grip")[1])
    assert "Grip 77" in bar["product"]
    assert [(one["printed"], one["used"]) for one in bar["findings"]] == [("600", 700)]
    line = "anchor --bar 12 --fc 32 --depth 110 --hole flooded --product"
    assert json.loads(ask(f"{line} 940")[1])["tension"]["capacity_kn"] == pytest.approx(37.4 * 0.55)
    assert ask(f"{line} 801")[0] == 2
    assert "no fire tables" in ask("fire --duration 60 --cover 60")[1]


def test_a_length_imports_nothing_heavy():
    script = (
        "import sys; from anchoraudit.cli import main; main(sys.argv[1:]); "
        "sys.exit(' '.join({'pandas', 'numpy', 'pdfplumber'} & set(sys.modules)) or 0)"
    )
    arguments = ["design", *LENGTH.split(), "--product", "g5", "--json"]
    done = subprocess.run([sys.executable, "-c", script, *arguments], capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")
