"""The page in Chromium, opened as a local file. Every test also watches for requests and errors."""

import pypdfium2
import pytest

SHOWING = ".finding:not([hidden])"


@pytest.fixture
def visit(chromium):
    contexts, trouble = [], []

    def open_page(out, fragment="", width=1280, height=800, scripts=True):
        viewport = {"width": width, "height": height}
        context = chromium.new_context(viewport=viewport, java_script_enabled=scripts, offline=True)
        contexts.append(context)
        page, address = context.new_page(), (out / "index.html").as_uri()
        page.on("console", lambda message: trouble.append(message.text))
        page.on("pageerror", lambda error: trouble.append(str(error)))
        page.on(
            "request",
            lambda one: one.url.startswith((address, "data:")) or trouble.append(one.url),
        )
        page.goto(address + fragment)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert trouble == []


def showing(page):
    return page.eval_on_selector_all(SHOWING, "items => items.map(item => item.id)")


def ids(audit, wanted):
    return [found.finding_id for found in audit.findings if wanted(found)]


def test_filters_and_search_narrow_the_findings_and_tables(visit, full_report, shipped):
    page = visit(full_report)
    assert page.locator(SHOWING).nth(2).bounding_box()["y"] < 750

    page.select_option("[name=severity]", "conservative")
    assert showing(page) == ids(shipped, lambda f: f.severity == "conservative")
    page.select_option("[name=kind]", "value")
    assert showing(page) == ids(
        shipped, lambda f: (f.severity, f.kind) == ("conservative", "value")
    )
    page.click("[type=reset]")
    assert len(showing(page)) == len(shipped.findings)

    page.select_option("[name=document]", label="cstb-fire-report")
    assert showing(page) == ids(shipped, lambda f: f.worst.document == "cstb-fire-report")
    assert page.locator("h3.document:visible").count() == 1
    page.click("[type=reset]")

    page.select_option("[name=product]", label="EPCON C6 PLUS")
    assert showing(page) == ids(shipped, lambda f: any("C6" in m.product for m in f.marks))
    page.click("[type=reset]")

    page.fill("[name=search]", "EXAMPLE 623")
    assert showing(page) == ids(shipped, lambda f: f.check == "example.specified_length")
    page.fill("[name=search]", "no such words anywhere")
    assert page.locator("#findings .no-match").is_visible()
    assert page.inner_text("output").startswith("0 of")


def test_links_lead_from_a_finding_to_its_cell_and_back(visit, full_report, shipped):
    (found, *_) = ids(shipped, lambda f: f.worst.printed == "158.6")
    page = visit(full_report, f"#{found}")
    assert 0 < page.locator(f"#{found} .body").bounding_box()["y"] < 400
    page.locator(f"#{found}").get_by_text("Show in table").first.click()
    page.wait_for_selector(".chosen")
    assert page.inner_text(".chosen") == "158.6"
    assert 0 < page.locator(".chosen").bounding_box()["y"] < 800
    for words in ("discrepant", "2 × min(", "113.3 kN", "EN 1992-4"):
        assert words in page.inner_text("#derivation")

    page.select_option("[name=severity]", "notice")
    page.locator("#derivation").get_by_text(found).click()
    page.wait_for_selector(f"#{found} .body")
    assert page.input_value("[name=severity]") == ""


def test_the_keyboard_chooses_cells_and_an_unchecked_one_says_why(visit, full_report):
    page = visit(full_report)
    page.focus("#print-tables")
    for key in ("Tab", "Enter"):
        page.keyboard.press(key)
    # AEFAC's Table 1 gives 2.3 MPa in 20 MPa concrete and 2.7 MPa in 25.
    assert page.inner_text(".chosen") == "2.3"
    page.keyboard.press("ArrowDown")
    assert page.inner_text(".chosen") == "2.7"
    assert "25^(2/3)" in page.inner_text("#derivation")
    page.keyboard.press("Escape")
    assert page.locator("#derivation").is_hidden()

    page.locator("td.unchecked").first.click()
    assert "Why" in page.inner_text("#derivation")
    signs = page.evaluate(
        """["recomputed", "consistent", "discrepant", "unchecked"].map(verdict =>
            getComputedStyle(document.querySelector(`td.${verdict}`), "::after").content)"""
    )
    assert signs == ['"✓"', '"≈"', '"✗"', '"?"']


def test_a_phone_with_no_scripts_can_read_the_findings(visit, full_report):
    page = visit(full_report, width=375, height=700, scripts=False)
    assert page.locator(".worst").bounding_box()["y"] < 500
    assert page.locator("#filters").is_hidden()
    page.locator(".finding summary").first.click()
    assert page.locator(".finding .exhibit").first.is_visible()
    assert page.evaluate("document.documentElement.scrollWidth") == 375


def test_hostile_text_is_shown_and_never_run(visit, hostile_report):
    page = visit(hostile_report)
    page.get_by_text("Open all").first.click()
    page.locator("td.discrepant").click()
    for part in ("#derivation", "#gaps", ".finding", ".grid"):
        assert "</script><script>window.ran=1" in page.locator(part).first.inner_text()
    assert page.evaluate("window.ran") is None
    assert page.locator("img, #injected").count() == 0


def test_print_opens_the_findings_and_says_what_is_filtered(visit, raw, reported):
    page = visit(reported(raw / "ramset-rebar-xtrem" / "tables.pdf"))
    page.select_option("[name=kind]", "value")

    def paper():
        document = pypdfium2.PdfDocument(page.pdf(format="A4"))
        text = " ".join(sheet.get_textpage().get_text_range() for sheet in document)
        document.close()
        return " ".join(text.split())

    printed = paper()
    for words in ("Filtered to Value", "Clause", "377 MPa", "tables are left out"):
        assert words in printed
    assert "Open all" not in printed
    assert page.locator(".finding[open]").count() == 0
    page.check("#print-tables")
    assert "tables are left out" not in paper()
