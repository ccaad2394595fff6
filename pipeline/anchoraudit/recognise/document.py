"""One copy of a publication as tables, cells and conditions."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby

from msgspec.structs import asdict, replace

from anchoraudit.model.cells import Cell, Condition, Table
from anchoraudit.model.findings import Finding, Mark, finding
from anchoraudit.model.grid import Content, Place, TextLine
from anchoraudit.model.names import figure, heading, listed
from anchoraudit.model.quantities import QUANTITIES
from anchoraudit.model.results import Document
from anchoraudit.model.source import Copy, Mortar, Source, Specification
from anchoraudit.recognise import footnotes
from anchoraudit.recognise.captions import stated
from anchoraudit.recognise.footnotes import Figure, Passage
from anchoraudit.recognise.kind import Kind
from anchoraudit.recognise.kinds import KINDS
from anchoraudit.recognise.sections import Section, sections_of
from anchoraudit.recognise.tokens import bare, number
from anchoraudit.recognise.values import CellNames, cells_of

_LONGEST_CAPTION = 300


def recognise(content: Content, name: str, copy: Copy, kinds: Sequence[Kind] = KINDS) -> Document:
    """Every table that holds figures becomes a `Table`; those of a known kind give cells."""
    sections, preface = sections_of(content, kinds)
    builder = _Builder(name, copy)
    builder.add_notes(preface, None)
    for section in sections:
        builder.add_notes(section.notes, builder.add_table(section))
    for problem in content.problems:
        builder.add_gap("reading.page", problem.message, problem.place)
    return builder.document()


def _merged_labels(findings: list[Finding]) -> list[Finding]:
    """The same wrong label in several of a product's tables is one finding."""
    groups: dict[object, list[Finding]] = {}
    for one in findings:
        problem = one.summary.partition(": ")[2]
        cause = (one.marks[0].product, problem) if one.kind == "label" else one.finding_id
        groups.setdefault(cause, []).append(one)
    merged = []
    for first, *others in groups.values():
        if others and first.kind == "label":
            marks = [mark for one in (first, *others) for mark in one.marks]
            tables = listed([one.marks[0].table for one in others])
            first = finding("label", first.check, marks, f"{first.summary} So it is in {tables}.")
        merged.append(first)
    return merged


class _Builder:
    def __init__(self, name: str, copy: Copy) -> None:
        self._name = name
        self._copy = copy
        self._names = CellNames()
        self._tables: list[Table] = []
        self._cells: list[Cell] = []
        self._conditions: dict[tuple[str, ...], Condition] = {}
        self._findings: list[Finding] = []
        self._examples: list[Specification] = []

    def document(self) -> Document:
        return Document(
            self._name,
            Source(copies=(self._copy,), examples=tuple(self._examples)),
            tuple(self._tables),
            tuple(self._cells),
            tuple(self._conditions.values()),
            tuple(_merged_labels(self._findings)),
        )

    def add_table(self, section: Section) -> Table:
        sheet, kind = section.sheet, section.kind
        caption = section.caption.text if section.caption.titled or not kind else ""
        notes = footnotes.own_notes([line for _, line in section.notes])
        table = Table(
            table_id=len(self._tables),
            kind=kind.name if kind else "",
            label=section.label or (kind.title if kind else "Unnumbered table"),
            product=section.product,
            caption=caption[:_LONGEST_CAPTION],
            grid=sheet.grid,
            copy=self._copy,
            stated=stated(caption, sheet.labels, notes),
            case=section.case,
        )
        if kind and kind.declared:
            given = {k: v for k, v in asdict(kind.declared.stated).items() if v is not None}
            # A declared φ or γ replaces the pair that the caption gives.
            given = (
                {"phi": None, "gamma": None} | given if given.keys() & {"phi", "gamma"} else given
            )
            figures = replace(table.stated, **given)
            table = replace(table, stated=figures, declared_by=kind.declared.place)
        self._tables.append(table)
        if not kind:
            place = table.grid.place
            where = f"page {place.page}" if place.page else f"line {place.line}"
            message = (
                f"{table.label} at {where} was not recognised, so its {len(sheet.figures)} "
                "figures were not checked."
            )
            self.add_gap("reading.unrecognised", message, place, table.label)
            return table
        cells, findings = cells_of(sheet, table, self._name, self._names)
        self._cells += cells
        self._findings += findings
        self._report_stray_row(section, table)
        if kind.declared and kind.declared.declaration.mortar:
            self._add_mortar(kind.declared.declaration.mortar, table)
        for topic, subject, text, (row, column) in sheet.statements:
            cell = sheet.grid.rows[row][column]
            place = cell.place if cell else table.grid.place
            self._add_condition(
                footnotes.Statement(topic, subject, text, place), table.product, table
            )
        return table

    def _report_stray_row(self, section: Section, table: Table) -> None:
        """Bare figures straight after a table on a page may be a row that the reader missed."""
        for _, line in section.notes[:1]:
            words = bare(line.text).split()
            if line.place.page and len(words) > 1 and all(map(number, words)):
                message = (
                    f'{heading(table.product, table.label)}: the figures "{line.text}" on page '
                    f"{line.place.page} follow it and were not read as a row, so are not checked."
                )
                self.add_gap("reading.stray_row", message, line.place, table.label)

    def _add_mortar(self, law: Mortar, table: Table) -> None:
        """A declared law as cells, so that it is published and judged like a printed one."""
        b = "mortar_b" if law.form == "exponential" else "mortar_exponent"
        known = {(cell.product, cell.quantity, cell.value) for cell in self._cells}
        figures = (
            ("a", "mortar_a", law.a),
            ("b", b, law.b),
            ("theta_max", "mortar_limit", law.theta_max_c),
        )
        if all((table.product, quantity, value) in known for _, quantity, value in figures):
            return
        for name, quantity, value in figures:
            found = Figure(
                quantity, {"name": name}, figure(value, 9), Place(), "Declared mortar law"
            )
            self._add_figure(found, table.product, table)

    def add_gap(self, check: str, message: str, place: Place, table: str = "") -> None:
        gap = Mark(document=self._name, table=table, place=place, message=message)
        self._findings.append(finding("reading", check, [gap]))

    def add_notes(self, notes: list[tuple[str, TextLine]], table: Table | None) -> None:
        for product, run in groupby(notes, key=lambda note: note[0]):
            passage = Passage([line for _, line in run])
            for statement in footnotes.statements(passage):
                self._add_condition(statement, product, table)
            for found in footnotes.figures(passage):
                self._add_figure(found, product, table)
            for bar, depth, place in footnotes.specifications(passage):
                where = f"page {place.page}" if place.page else f"line {place.line}"
                self._examples.append(
                    Specification(
                        name=f"{product} specification example",
                        place=where,
                        product=product,
                        bar_mm=bar,
                        depth_mm=depth,
                    )
                )

    def _add_condition(self, found: footnotes.Statement, product: str, table: Table | None) -> None:
        label = case = ""
        if table and found.topic not in footnotes.PRODUCT_TOPICS:
            product, label, case = table.product, table.label, table.case
        meaning = (product, label, found.topic, found.subject, found.text)
        self._conditions.setdefault(meaning, Condition(self._name, *meaning, case, found.place))

    def _add_figure(self, found: Figure, product: str, table: Table | None) -> None:
        # A figure with no table before it belongs to the first one.
        table_id = table.table_id if table else 0
        label, case, scope = found.title or "Footnote", "", ""
        if table and not found.title:
            product, label, case, scope = table.product, table.label, table.case, table.kind
        row, *columns = map(figure, found.keys.values())
        column = columns[0] if columns else found.quantity
        repair = found.damage.repair if found.damage else None
        self._cells.append(
            Cell(
                cell_id=self._names.name(
                    product, "footnote", scope, case, found.quantity, row, *columns
                ),
                document=self._name,
                product=product,
                table=label,
                table_id=table_id,
                kind="footnote",
                case=case,
                quantity=found.quantity,
                unit=QUANTITIES[found.quantity].unit,
                keys=found.keys,
                row_key=row,
                column_key=column,
                printed=found.damage.text if found.damage else found.printed,
                value=float(found.printed),
                step=10.0 ** -len(found.printed.partition(".")[2]),
                reading="repaired" if repair else "as_printed",
                reading_note=repair.why if repair else "",
                place=found.place,
            )
        )
