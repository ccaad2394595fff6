"""Planted errors: each is one finding, at its own cells, with its cause."""

import pytest

import sensitivity

XTREM, ANCHORAGE, FIRE = "ramset-rebar-xtrem", "ramset-anchorage", "cstb-fire-report"


def test_a_seeded_sample_of_misprints_is_flagged():
    outcomes = [sensitivity.outcome(one) for one in sensitivity.plan(12, seed=7)]
    assert outcomes == [("flagged", 0)] * 12


@pytest.mark.parametrize(
    ("document", "old", "new", "expected", "severity"),
    [
        (XTREM, "580\t700\t725", "580\t600\t725", 700, "unconservative"),
        (XTREM, "$A_k$\t4.48", "$A_k$\t4.84", 4.48, "notice"),
        (XTREM, "sp3\t0.60", "sp3\t0.33", 0.60, "notice"),
        (XTREM, "sp2\t0.44", "sp2\t0.60", 0.44, "notice"),
        (FIRE, "b=\t0.011", "b=\t23.755", 0.011, "conservative"),
        (FIRE, "b=\t0.011", "b=\t0.11", 0.011, "conservative"),
        (XTREM, "lb1\t0.55", "lb1\t5.5", 0.55, "notice"),
        (XTREM, "(mm)\t90\t90\t130\t180", "(mm)\t90\t90\t130\t108", 180, "unconservative"),
        (XTREM, "20 to 50\t0.78", "20 to 50\t7.8", 1, "unconservative"),
        (XTREM, "22h\t44 h", "22h\t24 h", 44 * 60, "unconservative"),
        (ANCHORAGE, "125\t29.5\t35.4\t43.6", "125\t29.5\t35.4\t46.3", 43.6, "unconservative"),
        (ANCHORAGE, "20 to 50\t0.85", "20 to 50\t0.95", 0.85, "unconservative"),
        (ANCHORAGE, "14\t16\t20\t25\t32\t40", "14\t16\t22\t25\t32\t40", 20, "notice"),
        (ANCHORAGE, "(mm)\t90\t110\t125\t170", "(mm)\t90\t110\t152\t170", 125, "conservative"),
        (ANCHORAGE, "50\t1.08\t1.09", "50\t1.08\t1.02", 1.06, "conservative"),
        (FIRE, "a=\t23.755", "a=\t32.755", 23.755, "unconservative"),
        (FIRE, "b=\t0.011", "b=\t0.017", 0.011, "conservative"),
        (FIRE, "\t180\t12.0\t10.0", "\t180\t12.3\t10.0", 12.0, "unconservative"),
        (FIRE, "60\t3.2\t1.4", "60\t3.2\t1.7", 1.4, "unconservative"),
    ],
)
def test_a_misprint_is_one_finding_and_does_not_cascade(
    new_findings, document, old, new, expected, severity
):
    [found] = [f for f in new_findings(document, old, new) if f.kind in ("value", "conflict")]
    [mark, *twins] = found.marks
    assert mark.expected == pytest.approx(expected, rel=0.02)
    assert mark.severity == severity
    assert len(twins) <= (found.kind == "conflict")


@pytest.mark.parametrize(
    ("document", "old", "new", "kind", "cause"),
    [
        (XTREM, "540\t\t\t\t466", "450\t\t\t\t466", "value", "holds the values for length 540"),
        (
            XTREM,
            "700\t\t\t\t\t500\t483\t419\t354\t302\t260",
            "700\t\t\t\t500\t483\t419\t354\t302\t260\t",
            "value",
            "row 700 is shifted left by one column",
        ),
        (
            ANCHORAGE,
            "Anchor size, d_b\t10\t12\t16\t20\t24\t25\t28\t32\t36\t40\nEdge Distance, e (mm)\t",
            "Anchor size, d_b\t10\t12\t16\t22\t24\t25\t28\t32\t36\t40\nEdge Distance, e (mm)\t",
            "value",
            "holds the values for size 20",
        ),
        (
            ANCHORAGE,
            "1/1.8 = 0.56$, $f'_c = 32",
            "1/1.8 = 0.56$, $f'_c = 25",
            "label",
            "for 32 MPa",
        ),
        (ANCHORAGE, "1/1.8 = 0.56$", "1/1.8 = 0.65$", "label", "but that is 0.56"),
        (
            ANCHORAGE,
            "where $\\phi = 0.56$",
            "where $\\phi = 0.67$",
            "label",
            "Table 2a has φ = 0.56",
        ),
        (XTREM, "Cover, e (mm)\t40", "Cover, e (cm)\t40", "label", "labelled in cm"),
        (XTREM, "160\t276", "160\t276" + "\t" * 9 + "\n160\t276", "label", "160 mm is repeated"),
        (XTREM, "140\t241", "100\t172", "limit", "below the 12·db minimum"),
    ],
)
def test_the_cause_is_named(new_findings, document, old, new, kind, cause):
    [found] = new_findings(document, old, new)
    assert found.kind == kind
    assert cause in found.summary


def test_a_column_copied_from_another_size_is_not_absorbed_by_its_fit(raw, audit_text):
    lines = (raw / ANCHORAGE / "tables.txt").read_text(encoding="utf-8").split("\n")
    start = next(i for i, line in enumerate(lines) if line.startswith("70\t18.1"))
    for index in range(start, start + 26):
        fields = lines[index].split("\t")
        fields[3] = fields[4] if fields[3] and fields[4] else ""
        lines[index] = "\t".join(fields)
    summaries = [one.summary for one in audit_text("\n".join(lines)).findings]
    assert any("size 16 holds the values of size 20" in summary for summary in summaries)


def test_fire_loads_are_checked_without_the_mortars_law(raw, audit_text):
    text = (raw / FIRE / "tables.txt").read_text(encoding="utf-8")
    text = text.replace("a=\t23.755\tN/mm ²\n", "").replace(
        "\t330\t\t\t26.2\t25.2", "\t330\t\t\t26.2\t25.7"
    )
    [wrong] = [cell for cell in audit_text(text).cells if cell.verdict == "discrepant"]
    assert (wrong.printed, wrong.expected, wrong.check) == ("25.7", 25.2, "cstb.lost_length")


def test_a_weak_adhesive_needs_longer_bars(raw, tmp_path):
    from anchoraudit.auditing import audit

    (tmp_path / "tables.txt").write_bytes((raw / XTREM / "tables.txt").read_bytes())
    (tmp_path / "source.toml").write_text(
        '[[copies]]\nfile = "tables.txt"\norigin = "transcription"\n'
        '[[bond_strengths]]\nproduct = "ChemSet 801 Xtrem"\nfc_mpa = 32\nfbd_mpa = 2.7\n'
    )
    found = [one for one in audit(tmp_path).findings if one.check == "aefac.bond_scaling"]
    n12 = next(m for f in found for m in f.marks if (m.table, m.printed) == ("Table 2", "350"))
    assert (len(found), n12.expected) == (3, 413)  # 348 × 3.2/2.7, rounded up


@pytest.mark.parametrize(
    ("document", "old", "new"),
    [
        (ANCHORAGE, "e _m , a _m\t40", "e _m , a _m\t0"),
        (ANCHORAGE, "1.25 \\times h, h + (2 \\times d_h)", "1.25 \\times h, h + (2.5 d_h)"),
        (FIRE, "\t180\t12.0\t10.0", "\t999999999\t12.0\t10.0"),
        (XTREM, "Rebar size\t10*\t12", "Rebar size\t132\t0"),
    ],
)
def test_an_absurd_figure_is_audited_like_any_other(raw, audit_text, document, old, new):
    text = (raw / document / "tables.txt").read_text(encoding="utf-8")
    assert old in text
    assert len(audit_text(text.replace(old, new, 1)).cells) == len(audit_text(text).cells)
