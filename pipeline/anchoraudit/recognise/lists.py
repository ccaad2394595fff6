"""Layouts of small tables that are lists: named constants, part numbers, thickness rules."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from anchoraudit.model.names import figure
from anchoraudit.recognise.axes import Heading, bar_sizes
from anchoraudit.recognise.sheet import NO_HEADING, Entry, Sheet
from anchoraudit.recognise.tokens import UNSIGNED, is_blank, pattern, says


@dataclass(frozen=True)
class Constants:
    """A name and a value in each row."""

    names: Mapping[str, tuple[str, str]]
    """The normalised name and the quantity, by the pattern of the printed name."""

    def read(self, sheet: Sheet) -> None:
        for index, row in enumerate(sheet.rows):
            filled = [c for c, text in enumerate(row) if text and text != "="]
            for label, (name, quantity) in self.names.items():
                if len(filled) > 1 and pattern(f"(?:{label}) =?").fullmatch(row[filled[0]]):
                    if quantity == "mortar_b" and not says("° c", " ".join(row)):
                        quantity = _mortar_b(sheet.caption)
                    heading = Heading(name, {"name": name})
                    sheet.key_positions.add((index, filled[0]))
                    sheet.entries.append(Entry((index, filled[1]), quantity, heading, NO_HEADING))


def _mortar_b(lead: str) -> str:
    """Without a unit of 1/°C, b is a power law's exponent unless the text says otherwise."""
    return "mortar_b" if says(r"exponential|\be \^", lead) else "mortar_exponent"


class Parts:
    """Description, cartridge size and part number, with times at one temperature if given."""

    def read(self, sheet: Sheet) -> None:
        header = sheet.rows[0]
        part = next((c for c, text in enumerate(header) if says("part n", text)), None)
        for index, row in enumerate(sheet.rows[1:] if part is not None else [], 1):
            code, *region = pattern(r"\(|\)").split(row[part or 0])
            name = code.strip().upper()
            if not name:
                continue
            sheet.key_positions.add((index, part or 0))
            sold = f" ({region[0].strip()})" if region else ""
            sheet.statements.append(("part_number", name, row[0] + sold, (index, 0)))
            for column, label in enumerate(header):
                if (found := _part_field(label)) and not is_blank(row[column]):
                    text = pattern(r"^\d+ x ").sub("", row[column])
                    heading = Heading(name, {"name": name})
                    sheet.entries.append(Entry((index, column), found[0], heading, found[1], text))


def _part_field(label: str) -> tuple[str, Heading] | None:
    if says("cartridge size", label):
        return "cartridge_size", Heading("cartridge_size", {})
    if time := says(rf"(working|cure) time at ({UNSIGNED})", label):
        quantity = "cure_time" if time[1].lower() == "cure" else "gel_time"
        return quantity, Heading(figure(float(time[2])), {"temperature_c": float(time[2])})
    return None


class ThicknessRules:
    """Sizes over the rules for the substrate's thickness. A rule runs on to the next rule."""

    def read(self, sheet: Sheet) -> None:
        sheet.key_positions.update(sheet.figures)
        for index, row in enumerate(sheet.rows[1:], 1):
            sizes = {c: size for c, t in enumerate(sheet.rows[index - 1]) if (size := _least(t))}
            rules = {c: rule for c, text in enumerate(row) if (rule := thickness_rule(text))}
            for order, (column, rule) in enumerate(rules.items() if sizes else []):
                under = [size for c, size in sizes.items() if c >= column or not order]
                if under:
                    subject = f"from {under[0]} mm"
                    sheet.statements.append(("substrate_thickness", subject, rule, (index, column)))


def _least(text: str) -> str:
    heading = bar_sizes(pattern(r" (to|-) \d+$").sub("", text))
    return heading.text.split("/")[0] if heading else ""


def thickness_rule(text: str) -> str:
    """A rule in the form "h + 30 ≥ 100", "h + 2 db" (bar) or "h + 2 dh" (hole)."""
    if fixed := says(r"^h \+ (\d+) mm \W{1,2} (\d+)", text):
        return f"h + {fixed[1]} ≥ {fixed[2]}"
    if scaled := says(r"h \+ \(? (\d+) x d ([abhn0o])", text):
        return f"h + {scaled[1]} d{'b' if scaled[2].lower() in 'ab' else 'h'}"
    return ""
