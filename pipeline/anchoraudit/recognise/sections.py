"""A document cut into sections: a table, its kind and product, and the text that follows it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from anchoraudit.model.grid import Content, Grid, TextLine
from anchoraudit.model.names import figure, slug
from anchoraudit.recognise.axes import Heading
from anchoraudit.recognise.captions import Caption, caption_in, design_case, named_products
from anchoraudit.recognise.headings import Headings, subject_of_report
from anchoraudit.recognise.joining import join_continued, without_empty_lines
from anchoraudit.recognise.kind import Kind
from anchoraudit.recognise.kinds import fire
from anchoraudit.recognise.paragraphs import unwrapped
from anchoraudit.recognise.running import running_lines
from anchoraudit.recognise.sheet import Sheet
from anchoraudit.recognise.stacked import parted_at_titles, unstacked
from anchoraudit.recognise.tokens import says

_PARENT_CASES = {"bond_splitting": "splitting", "splitting_cone": "cone"}
_NEVER_FURNITURE = r"multiply|note|available in|spacing|drilling|applies to|™\.$"
"""Notes can recur in one place on several pages, as a running head does."""


@dataclass
class Section:
    sheet: Sheet
    kind: Kind | None
    caption: Caption
    label: str
    product: str
    case: str = ""
    notes: list[tuple[str, TextLine]] = field(default_factory=list)
    """The lines up to the next table, each with the product of the heading above it."""


def sections_of(
    content: Content, kinds: Sequence[Kind]
) -> tuple[list[Section], list[tuple[str, TextLine]]]:
    """The tables that hold figures, and the lines before the first of them."""
    lines = [block for block in content.blocks if isinstance(block, TextLine)]
    running = running_lines(content.blocks)
    blocks = list(parted_at_titles(unwrapped(content.blocks, running)))
    cutter = _Cutter(kinds, running, Headings(running, blocks))
    grids = join_continued(blocks, running, lambda grid: bool(identify(grid, "", kinds, [])[0]))
    for block in grids:
        if isinstance(block, TextLine):
            cutter.add_line(block)
        else:
            for grid in unstacked(block):
                cutter.add_grid(without_empty_lines(grid))
    sections = cutter.sections
    if unnamed := [one for one in sections if one.kind in fire.KINDS and not one.product]:
        subject = cutter.headings.name(subject_of_report(lines))
        for section in unnamed:
            section.product = subject
    _attach_to_parents(sections)
    return sections, cutter.preface


def identify(
    grid: Grid, caption: str, kinds: Sequence[Kind], sizes: list[Heading]
) -> tuple[Kind | None, Sheet]:
    """The first kind that fits a grid's words and finds something in it."""
    blank = Sheet(grid, caption)
    labels = blank.labels
    for kind in kinds:
        if grid.width > 1 and kind.matches(caption, labels):
            sheet = Sheet(grid, caption, sizes)
            kind.layout.read(sheet)
            if sheet.entries or sheet.statements:
                return kind, sheet
    return None, blank


class _Cutter:
    def __init__(
        self, kinds: Sequence[Kind], running: frozenset[TextLine], headings: Headings
    ) -> None:
        self.headings = headings
        self.sections: list[Section] = []
        self.preface: list[tuple[str, TextLine]] = []
        self._kinds = kinds
        self._running = running
        self._lead: list[TextLine] = []
        self._design_case = ""
        self._sizes: dict[str, list[Heading]] = {}

    def add_line(self, line: TextLine, leads: bool = True) -> None:
        self.headings.see(line)
        if line not in self._running or says(_NEVER_FURNITURE, line.text):
            self._lead += [line] if leads else []
            notes = self.sections[-1].notes if self.sections else self.preface
            notes.append((self.headings.product, line))

    def add_grid(self, grid: Grid) -> None:
        previous = self.sections[-1] if self.sections else None
        caption = caption_in(self._lead)
        sizes = self._sizes.get(self.headings.product, [])
        kind, sheet = identify(grid, caption.text, self._kinds, sizes)
        if not kind and (len(sheet.figures) < 2 or _is_contents(sheet)):
            for cell in (cell for row in grid.rows for cell in row if cell):
                self.add_line(TextLine(cell.text, cell.place))
            return
        self._sizes[self.headings.product] = sheet.known_sizes or sizes
        label = caption.label
        if not label and previous and kind and kind.shares_caption:
            label = previous.label
        named = named_products(caption)
        if kind and kind.declared:
            named = kind.declared.declaration.product or named
        product = self.headings.name(named) if named else self.headings.product
        self._design_case = design_case(self._lead) or self._design_case
        section = Section(sheet, kind, caption, label, product)
        section.case = self._case(section)
        self.sections.append(section)
        self._lead = []

    def _case(self, section: Section) -> str:
        if not section.kind:
            return ""
        if section.kind.declared:
            return section.kind.declared.case or slug(section.label)
        if "cover_mm" in section.sheet.table_keys:
            return f"cover-{figure(section.sheet.table_keys['cover_mm'])}"
        if section.kind.name == "development":
            case, self._design_case = self._design_case, ""
            return case or slug(section.label)
        labels = section.sheet.labels
        return next((case for source, case in section.kind.cases if says(source, labels)), "")


def _is_contents(sheet: Sheet) -> bool:
    """Whether a grid is a table of contents: titles, with page numbers that never fall."""
    rows = [[text for text in row if text] for row in sheet.rows]
    pages = [
        int(row[-1]) for row in rows if len(row) > 1 and row[-1].isascii() and row[-1].isdigit()
    ]
    titled = all(len(row) <= 3 and any(says("[a-z]{4}", text) for text in row) for row in rows)
    announced = says(r"contents|\.{4}", f"{sheet.caption} {sheet.labels}")
    return bool(announced and titled and len(pages) > 2 and pages == sorted(pages))


def _attach_to_parents(sections: list[Section]) -> None:
    for index, section in enumerate(sections):
        if section.kind and section.kind.leads and index + 1 < len(sections):
            section.product = sections[index + 1].product
        if section.kind and section.kind.parents and (parent := _parent(sections, index)):
            section.product = parent.product
            section.case = parent.case or _PARENT_CASES.get(
                parent.kind.name if parent.kind else "", ""
            )


def _parent(sections: list[Section], index: int) -> Section | None:
    """The nearest table whose number this one's extends; else the one that it directly follows."""
    section = sections[index]
    wanted = section.kind.parents if section.kind else ()
    candidates = [(i, s) for i, s in enumerate(sections) if s.kind and s.kind.name in wanted]
    numbered = [
        (abs(index - i) + len(sections) * (i > index), one)
        for i, one in candidates
        if one.label
        and section.label.startswith(one.label)
        and not section.label[len(one.label) :][:1].isdigit()
    ]
    if numbered:
        return min(numbered, key=lambda pair: pair[0])[1]
    for above in reversed(sections[:index]):
        if above.kind and above.kind.name in wanted:
            return above
        if not (above.kind and above.kind.parents):
            break
    return None
