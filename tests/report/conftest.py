import shutil
from html.parser import HTMLParser

import pytest
from msgspec.structs import replace

from anchoraudit.auditing import audit, folders_of
from anchoraudit.model.findings import Decision
from anchoraudit.report import write_report

# An N16 bar has 201 mm², and 500 MPa × 201 mm² = 100.5 kN.
BARS = """Typical Engineering Properties of Grade 500 Reinforcing Bar

Rebar size\t10\t12\t16\t20\t24
Stress area, A_s (mm²)\t78.5\t113\t201\t314\t452
Yield stress, f_sy (MPa)\t500\t500\t500\t500\t500
Tensile steel yield capacity, N_sy (kN)\t39.3\t56.5\t{n16}\t157.0\t226.0
"""
HOSTILE = (
    "</script><script>window.ran=1</script><img src=x onerror='window.ran=1'><!--"
    '"><b id="injected">{{ 7*7 }} | [link](x) `code` \x07\x1b[2J'
)


class Element:
    def __init__(self, tag, attributes):
        self.tag, self.attributes, self.children = tag, dict(attributes), []

    def find(self, tag=None, name=None, **attributes):
        """The elements within this one that have a tag, a class and these attributes."""
        found = []
        for child in self.children:
            if isinstance(child, Element):
                classes = child.attributes.get("class", "").split()
                fits = tag in (None, child.tag) and name in (None, *classes)
                found += [child] if fits and attributes.items() <= child.attributes.items() else []
                found += child.find(tag, name, **attributes)
        return found

    @property
    def text(self):
        parts = (one if isinstance(one, str) else one.text for one in self.children)
        return " ".join(" ".join(parts).split())


class Tree(HTMLParser):
    """The page as a reader with no scripts has it."""

    def __init__(self, text):
        super().__init__()
        self.open = [Element("", {})]
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        while self.open[-1].tag in {"td": ("td", "th"), "th": ("td", "th")}.get(tag, ()) or (
            tag == "tr" and self.open[-1].tag in ("td", "th", "tr")
        ):
            self.open.pop()
        element = Element(tag, attributes)
        self.open[-1].children.append(element)
        if tag not in ("meta", "link", "input"):
            self.open.append(element)

    def handle_endtag(self, tag):
        while self.open.pop().tag != tag:
            pass

    def handle_data(self, data):
        self.open[-1].children.append(data)


@pytest.fixture(scope="session")
def parse():
    return lambda out: Tree((out / "index.html").read_text(encoding="utf-8")).open[0]


@pytest.fixture(scope="session")
def full_report(shipped, raw, tmp_path_factory):
    out = tmp_path_factory.mktemp("report")
    write_report(shipped, out, folders_of(raw.iterdir()))
    return out


@pytest.fixture(scope="session")
def full_page(full_report, parse):
    return parse(full_report)


@pytest.fixture(scope="session")
def bars():
    """A table of bar properties, with a given yield capacity for N16."""
    return lambda n16="150.5": BARS.format(n16=n16)


@pytest.fixture
def reported(tmp_path):
    """Audits files, and gives the folder of their report."""

    def run(*paths):
        write_report(audit(*paths), tmp_path / "out", folders_of(paths))
        return tmp_path / "out"

    return run


@pytest.fixture(scope="session")
def hostile_report(bars, tmp_path_factory):
    """A report in which every text that a document or a reviewer supplies is hostile."""
    folder = tmp_path_factory.mktemp("hostile")
    other = "\n\nPrices\n\nItem\tA\tB\n=1+1\t1\t2\n<r><t>&</r>\t3\t4\n@SUM(A1)\t5\t6\n"
    (folder / "bars.txt").write_text(bars() + other, encoding="utf-8")
    result = audit(folder / "bars.txt")
    document = result.documents[0]

    def spoilt(record, *fields):
        return replace(record, **dict.fromkeys(fields, HOSTILE))

    def table(one):
        first, *rest = one.grid.rows
        first = (spoilt(first[0], "text"), *first[1:])
        grid = replace(one.grid, rows=(first, *rest))
        return replace(spoilt(one, "caption", "label", "product"), grid=grid)

    document = replace(
        document,
        source=spoilt(document.source, "title", "edition", "publisher"),
        tables=tuple(map(table, document.tables)),
        cells=tuple(spoilt(cell, "working", "product", "table") for cell in document.cells),
    )
    findings = tuple(
        replace(
            spoilt(found, "summary", "clause", "assumptions"),
            marks=tuple(spoilt(one, "message", "printed", "product") for one in found.marks),
            decision=Decision("accepted", HOSTILE, "=cmd|' /C calc'!A0"),
        )
        for found in result.findings
    )
    result = replace(result, documents=(document,), findings=findings, failures=(HOSTILE,))
    write_report(result, folder / "out", {"bars": folder})
    return folder / "out"


@pytest.fixture(scope="module")
def chromium():
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if program is None:
        pytest.skip("needs chromium on the PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program)
        yield browser
        browser.close()
