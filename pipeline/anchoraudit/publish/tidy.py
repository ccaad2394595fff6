"""The tables that an engineer queries. Each cell stands in the first that takes its quantity."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import dataclass

from anchoraudit.model.cells import Cell, Table
from anchoraudit.model.findings import SEVERITIES, Severity
from anchoraudit.model.quantities import QUANTITIES
from anchoraudit.model.results import Audit
from anchoraudit.publish.rows import Row, Value, keys_text, sorted_cells
from anchoraudit.validate.columns import COLUMNS, UNITS, Column, columns, number, sentence

_SIBLINGS = {"cover_mm": "cover", "clear_spacing_mm": "clear_spacing", "depth_mm": "nominal_depth"}
"""Columns that a table prints once for each bar, by the quantity that gives them."""
_STATED = ("fc_mpa", "fsy_mpa", "phi")
_PLACE = "document product table kind case"


@dataclass(frozen=True)
class Tidy:
    """A table with a row for each value or, with no `value`, columns for each quantity."""

    name: str
    description: str
    quantities: str
    """Parted by spaces, as are the `keys` and `kinds`. Empty means any."""
    keys: str
    value: str = ""
    """The name of the value's column, which ends with its unit."""
    kinds: str = ""

    def takes(self, quantity: str, kind: str) -> bool:
        wanted = ((quantity, self.quantities), (kind, self.kinds))
        return all(not names or one in names.split() for one, names in wanted)

    @property
    def expected(self) -> str:
        return "expected" + UNITS[number(self.value, "").unit].suffix

    @property
    def columns(self) -> tuple[Column, ...]:
        keys = columns(f"{self.keys} other_keys")
        findings = columns("worst_severity finding_ids")
        if not self.value:
            values = (one for name in self.quantities.split() for one in _columns_of(name))
            return (*columns(_PLACE), *keys, *values, *findings)
        return (
            *columns(f"{_PLACE} quantity"),
            *keys,
            *columns("unit" if self.value == "value" else ""),
            number(self.value, "The printed value; empty if it is unreadable"),
            number(self.expected, COLUMNS["expected"].description),
            *columns("verdict reading"),
            *findings,
            COLUMNS["cell_id"],
        )


def _columns_of(quantity: str) -> tuple[Column, ...]:
    """A quantity's value, expected value, verdict and identifier."""
    title, suffix = QUANTITIES[quantity].title, UNITS[QUANTITIES[quantity].unit].suffix
    return (
        number(f"{quantity}{suffix}", f"{sentence(title)}, as printed"),
        number(f"{quantity}_expected{suffix}", "Its expected value"),
        Column(f"{quantity}_verdict", "string", "Its verdict", choices=COLUMNS["verdict"].choices),
        Column(f"{quantity}_cell_id", "string", "Its row in `cells`"),
    )


TIDY = (
    Tidy(
        "development_lengths",
        "Nominal lengths to develop yield, with the cover, spacing and concrete they are for.",
        "development_length",
        "bar_mm fc_mpa fsy_mpa cover_mm clear_spacing_mm",
        "length_mm",
    ),
    Tidy(
        "developed_stresses",
        "Steel stress developed over a bonded length.",
        "developed_stress",
        "bar_mm length_mm fc_mpa cover_mm clear_spacing_mm",
        "stress_mpa",
    ),
    Tidy(
        "bar_layouts",
        "What a development-length or bond-splitting table assumes for each bar.",
        "cover clear_spacing k1 k2 k3 adhesive_capacity slab_thickness nominal_embedment",
        "bar_mm",
    ),
    Tidy(
        "bar_properties",
        "Hole size, area and yield of each bar.",
        "hole_diameter bar_area yield_stress yield_capacity",
        "bar_mm depth_mm",
    ),
    Tidy(
        "bond_strengths",
        "Design bond strengths: the reference values, and those assessed for a product.",
        "reference_bond_strength eta_bond_strength",
        "bar_mm bars fc_mpa",
        "fbd_mpa",
    ),
    Tidy(
        "splitting_capacities",
        "Bond-splitting and cone capacities of a row of bars, to EOTA TR 069.",
        "splitting_capacity cone_capacity",
        "bar_mm length_mm fc_mpa cover_mm clear_spacing_mm phi",
        "capacity_kn",
        kinds="bond_splitting splitting_cone",
    ),
    Tidy(
        "anchor_capacities",
        "Tension and shear capacities of a bar used as an anchor.",
        "steel_tension steel_shear bond_capacity cone_capacity concrete_tension edge_shear pryout",
        "bar_mm mode depth_mm edge_mm fc_mpa temperature_c temperature_max_c phi",
        "capacity_kn",
    ),
    Tidy(
        "anchor_dimensions",
        "Least, greatest and optimum distances of an anchor.",
        "critical_edge critical_spacing substrate_thickness minimum_edge minimum_spacing "
        "minimum_edge_and_spacing nominal_depth minimum_depth maximum_depth",
        "bar_mm depth_mm",
        "dimension_mm",
    ),
    Tidy(
        "factors",
        "Factors for concrete strength, cracking, temperature, edges, spacing and load direction.",
        " ".join(name for name in QUANTITIES if name.endswith("_factor")),
        "bar_mm bars only mode fc_mpa fc_max_mpa temperature_c temperature_max_c edge_mm "
        "side_edge_mm spacing_mm angle_deg angle_max_deg edge_ratio spacing_ratio "
        "spacing_to_edge anchors",
        "factor",
    ),
    Tidy(
        "multipliers",
        "Multipliers that footnotes and conversion tables give for a condition.",
        "length_multiplier capacity_multiplier",
        "name condition applies_to",
        "multiplier",
    ),
    Tidy(
        "setting_times",
        "Gel and cure times.",
        "gel_time cure_time",
        "name temperature_c temperature_max_c condition",
        "time_min",
    ),
    Tidy(
        "temperature_limits",
        "Temperatures for installation and service.",
        "cartridge_temperature minimum_temperature maximum_temperature",
        "name temperature_c",
        "limit_c",
    ),
    Tidy("parts", "Cartridge sizes by part number.", "cartridge_size", "name", "size_ml"),
    Tidy(
        "anchorage_lengths",
        "The cold anchorage lengths and yield loads of a fire evaluation.",
        "required_length minimum_length yield_load",
        "bar_mm",
    ),
    Tidy(
        "fire_bond",
        "Bond resistance in a slab exposed to fire.",
        "fire_bond",
        "cover_mm duration_min",
        "bond_mpa",
    ),
    Tidy(
        "fire_loads",
        "Load resistance of a beam-wall connection exposed to fire.",
        "fire_load",
        "cover_mm bar_mm length_mm duration_min",
        "load_kn",
    ),
    Tidy(
        "other_values",
        "Assessed constants, and any value that no other table takes, each with its unit.",
        "",
        "name",
        "value",
    ),
)


def tidy_rows(audit: Audit) -> dict[str, list[Row]]:
    """The rows of each table in `TIDY`, by its name."""
    homes: dict[tuple[str, str], Tidy] = {}
    cells: dict[Tidy, list[Cell]] = {tidy: [] for tidy in TIDY}
    for cell in sorted_cells(audit):
        sort = cell.quantity, cell.kind
        if sort not in homes:
            homes[sort] = next(tidy for tidy in TIDY if tidy.takes(*sort))
        cells[homes[sort]].append(cell)
    context = _Context(audit)
    return {
        tidy.name: [context.row(tidy, group) for group in _rows_of(tidy, cells[tidy])]
        for tidy in TIDY
    }


def _rows_of(tidy: Tidy, cells: Iterable[Cell]) -> list[list[Cell]]:
    """The cells that share each row. A key that is printed twice gives two rows."""
    if tidy.value:
        return [[cell] for cell in cells]
    rows: defaultdict[Hashable, list[Cell]] = defaultdict(list)
    seen: Counter[Hashable] = Counter()
    for cell in cells:
        place = cell.document, cell.table_id, cell.product, cell.kind, keys_text(cell.keys)
        seen[place, cell.quantity] += 1
        rows[place, seen[place, cell.quantity]].append(cell)
    return list(rows.values())


class _Context:
    """What a row takes from outside its own cells."""

    def __init__(self, audit: Audit) -> None:
        self._tables: dict[tuple[str, int], Table] = {
            (one.name, table.table_id): table for one in audit.documents for table in one.tables
        }
        self._siblings: defaultdict[Hashable, list[Cell]] = defaultdict(list)
        for cell in audit.cells:
            self._siblings[_sibling_key(cell, cell.quantity)].append(cell)
        self._marks: defaultdict[Hashable, list[tuple[str, Severity]]] = defaultdict(list)
        for found in audit.findings:
            for mark in found.marks:
                self._marks[mark.document, mark.cell_id].append((found.finding_id, mark.severity))

    def row(self, tidy: Tidy, cells: list[Cell]) -> Row:
        first, keys = cells[0], tidy.keys.split()
        marks = [mark for cell in cells for mark in self._marks[cell.document, cell.cell_id]]
        row: dict[str, Value] = {name: getattr(first, name) for name in _PLACE.split()}
        row |= {name: self._key(first, name) for name in keys}
        row["other_keys"] = keys_text({k: v for k, v in first.keys.items() if k not in keys})
        row["worst_severity"] = min((one for _, one in marks), key=SEVERITIES.index, default=None)
        row["finding_ids"] = " ".join(sorted({name for name, _ in marks}))
        for cell in cells:
            if tidy.value:
                names = [tidy.value, tidy.expected, "verdict", "cell_id"]
                row |= {"quantity": cell.quantity, "unit": cell.unit, "reading": cell.reading}
            else:
                names = [column.name for column in _columns_of(cell.quantity)]
            row |= zip(names, (cell.value, cell.expected, cell.verdict, cell.cell_id), strict=True)
        return row

    def _key(self, cell: Cell, name: str) -> Value:
        """The cell's own key, or what its table prints for its bar, or states for all."""
        if name in cell.keys:
            return cell.keys[name]
        if name in _SIBLINGS:
            siblings = self._siblings[_sibling_key(cell, _SIBLINGS[name])]
            in_line = [one for one in siblings if _in_line(one, cell)]
            return next((one.value for one in in_line or siblings), None)
        table = self._tables.get((cell.document, cell.table_id))
        # A factor converts from the strength that its caption states, and is not for it.
        if table and name in _STATED and cell.unit:
            return float(stated) if (stated := getattr(table.stated, name)) else None
        return None


def _sibling_key(cell: Cell, quantity: str) -> Hashable:
    return cell.document, cell.table_id, quantity, cell.keys.get("bar_mm"), cell.keys.get("bars")


def _in_line(one: Cell, other: Cell) -> bool:
    """Whether two cells share a row or a column, which tells apart a size that is printed twice."""
    return any(a == b for a, b in zip(one.position or (), other.position or (), strict=False))
