import re

import pytest
from msgspec.structs import replace

from anchoraudit.auditing import folders_of
from anchoraudit.model.findings import Decision
from anchoraudit.model.grid import Grid, GridCell
from anchoraudit.params import DEFAULT_PARAMS
from anchoraudit.report import write_report
from anchoraudit.report.grids import visible_cells
from anchoraudit.report.wording import share
from anchoraudit.temperatures import temperature_fields


def only(audit, name):
    """The audit of one of its documents."""
    return replace(
        audit,
        documents=tuple(one for one in audit.documents if one.name == name),
        findings=tuple(f for f in audit.findings if {m.document for m in f.marks} == {name}),
        fitted=(),
        validity=(),
        examples=(),
    )


def test_each_cause_is_one_item_and_the_furthest_off_comes_first(full_page, shipped):
    items = full_page.find("details", "finding")
    assert [one.attributes["id"] for one in items] == [f.finding_id for f in shipped.findings]
    unsafe = full_page.find(id="unconservative")[0].find("span", "off")
    percentages = [float(one.text.rstrip("%").replace(",", "")) for one in unsafe if one.text]
    assert len(percentages) > 10
    assert percentages == sorted(percentages, reverse=True)


def test_a_finding_has_its_figures_working_clause_and_source_lines(full_page):
    found = next(one for one in full_page.find("details", "finding") if "158.6 kN" in one.text)
    assert [one.text for one in found.find("span", "figure")] == ["158.6 kN", "113.3 kN"]
    for words in ("2 × min(", "EN 1992-4", "check the publisher's copy"):
        assert words in found.text
    assert "158.6" in [one.text for one in found.find("mark")]


def test_every_finding_on_a_cell_has_evidence(full_page, shipped):
    shown = {
        one.attributes["id"] for one in full_page.find("details", "finding") if one.find("figure")
    }
    assert shown >= {found.finding_id for found in shipped.findings if found.worst.cell_id}


def test_every_table_and_every_value_is_drawn(full_page, shipped):
    tables = full_page.find(id="tables")[0]
    drawn = [one for one in tables.find("article") if "id" in one.attributes]
    assert len(drawn) == sum(len(document.tables) for document in shipped.documents)
    places = {(c.document, c.table_id, c.position or c.cell_id) for c in shipped.cells}
    assert sum(len(one.find(name="v")) for one in drawn) == len(places)
    for state in ("discrepant", "unchecked", "limit", "repaired", "inferred"):
        assert tables.find("td", state)


def test_every_link_leads_to_one_element(full_page):
    ids = [one.attributes["id"] for one in full_page.find() if "id" in one.attributes]
    assert len(ids) == len(set(ids))
    targets = {one.attributes["href"] for one in full_page.find("a")}
    assert targets <= {f"#{name}" for name in ("top", *ids)}


def test_constants_examples_and_bond_strengths_are_listed(full_page, shipped):
    def rows(section):
        return full_page.find(id=section)[0].find("tr", "item")

    assert len(rows("constants")) == len(shipped.fitted)
    assert len(rows("examples")) == len(shipped.examples)
    assert any("623 mm 696 mm fails" in row.text for row in rows("examples"))
    assert len(full_page.find(id="bond")[0].find("small")) == len(shipped.validity)
    assert "623 short" in full_page.find(id="bond")[0].text


def test_coverage_gives_each_tables_shares(tmp_path, bars, reported, parse):
    (tmp_path / "bars.txt").write_text(bars(), encoding="utf-8")
    (row,) = parse(reported(tmp_path / "bars.txt")).find(id="coverage")[0].find("tr", "item")
    # Of 15 values: five areas and four capacities, five grades, and the misprint.
    assert [one.text for one in row.find("td", "number")][:4] == ["15", "60.0%", "33.3%", "6.7%"]


def test_the_plot_of_n24_puts_two_lengths_below_the_minimum(full_page):
    # 700 mm × 0.89 and × 0.80 are below 0.058 × 500 × 24 = 696 mm.
    plot = next(
        one
        for one in full_page.find(id="plots")[0].find("details")
        if one.text.startswith("Table 2 ramset-rebar-xtrem")
    )
    (chart,) = plot.find("svg", **{"aria-label": "N24: minimum 696 mm"})

    def depths(style):
        outline = chart.find("path", style)[0].attributes["d"]
        return [float(y) for y in re.findall(r"M[\d.]+,([\d.]+)", outline)]

    assert len(depths("cross")) == 2
    assert max(depths("dot")) <= depths("minimum")[0] < min(depths("cross"))


def test_the_fire_plots_use_the_temperatures_that_are_given(shipped, tmp_path, parse):
    usual = temperature_fields(DEFAULT_PARAMS.thermal)
    cold = tuple(tuple((20.0,) * len(bar) for bar in covers) for covers in usual.bar)
    write_report(only(shipped, "cstb-fire-report"), tmp_path, {}, lambda: replace(usual, bar=cold))
    charts = parse(tmp_path).find(id="plots")[0].find("svg", role="img")
    assert [one.attributes["aria-label"].split()[0] for one in charts[:3]] == [
        "Temperature",
        "Bond",
        "Printed",
    ]
    for line in charts[1].find("path", "series"):
        assert len(set(re.findall(r",([\d.]+)", line.attributes["d"]))) == 1


def test_no_temperature_is_solved_without_fire_tables(shipped, tmp_path):
    write_report(only(shipped, "aefac-technical-note"), tmp_path, {}, pytest.fail)
    assert (tmp_path / "index.html").is_file()


def test_what_was_not_checked_comes_before_the_findings(tmp_path, bars, reported, parse):
    prices = "\n\nPrices\n\nItem\tBox\tPallet\nNozzle\t11\t420\nBrush\t13\t510\n"
    (tmp_path / "bars.txt").write_text(bars("100.5") + prices, encoding="utf-8")
    (tmp_path / "empty.pdf").touch()
    page = parse(reported(tmp_path / "bars.txt", tmp_path / "empty.pdf"))
    alert = page.find("header")[0].find(id="gaps")[0].text
    assert "1 input could not be used and 1 table could not be recognised" in alert
    assert "empty.pdf" in alert
    unknown = page.find("article")[-1].text
    assert "Not recognised" in unknown
    assert "Brush 13 510" in unknown


def test_a_decision_stands_with_its_finding(shipped, tmp_path, parse):
    audit = only(shipped, "cstb-fire-report")
    ruled = replace(audit.findings[0], decision=Decision("confirmed", "Seen on page 9.", "QA"))
    write_report(replace(audit, findings=(ruled,)), tmp_path, {})
    assert "Confirmed by QA: Seen on page 9." in parse(tmp_path).find(id=ruled.finding_id)[0].text


def test_the_same_audit_gives_the_same_small_files(shipped, raw, full_report, tmp_path):
    write_report(shipped, tmp_path, folders_of(raw.iterdir()))
    for path in full_report.iterdir():
        assert (tmp_path / path.name).read_bytes() == path.read_bytes()
        assert path.stat().st_size < 3_000_000
    assert str(raw) not in (tmp_path / "index.html").read_text(encoding="utf-8")


def test_a_span_that_would_hide_a_value_is_dropped():
    rows = ((GridCell("a", column_span=2), GridCell("5")), (GridCell("b", row_span=9), None))
    drawn = [(c.text, c.row_span, c.column_span) for _, c in visible_cells(Grid(rows))]
    assert drawn == [("a", 1, 1), ("5", 1, 1), ("b", 1, 1), ("", 1, 1)]


def test_a_share_never_rounds_to_all_or_none():
    assert [share(n, 100_000) for n in (0, 1, 99_999, 100_000)] == ["0%", "0.1%", "99.9%", "100%"]
