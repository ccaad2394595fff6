"""The same quantity printed twice, in one publication or in two, agrees."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import NamedTuple

from anchoraudit.checks.catalogue import Catalogue, sizes_of
from anchoraudit.checks.ledger import Judgement, Ledger
from anchoraudit.checks.rules import Rule, Working
from anchoraudit.model.cells import Cell
from anchoraudit.model.names import describe, heading, products_of, same_product, shares_product
from anchoraudit.model.quantities import QUANTITIES

TWIN = Rule("twin.same_quantity", "The same quantity, printed elsewhere", "consistent", "conflict")
_BY_PRODUCT = ("hole_diameter", "slab_thickness", "nominal_embedment", "cover", "clear_spacing")
_BY_ASSESSMENT = (
    "cracked_factor", "temperature_factor", "strength_factor", "length_multiplier",
    "capacity_multiplier", "minimum_edge", "minimum_spacing", "minimum_edge_and_spacing",
)  # fmt: skip
_PRODUCT_FACTS = (
    "gel_time", "cure_time", "cartridge_temperature", "minimum_temperature",
    "maximum_temperature", "cartridge_size",
)  # fmt: skip
_LAYOUT_KINDS = ("bond_splitting", "splitting_cone")
_WET_TO_DRY = 2.0


class Member(NamedTuple):
    ledger: Ledger
    cell: Cell
    scale: float = 1.0
    """The cell holds this multiple of the group's value."""

    @property
    def value(self) -> float:
        return (self.cell.value or 0.0) / self.scale


def check_inputs(ledger: Ledger) -> None:
    """Test data and dimensions, which formulas then take as inputs."""
    _agree_within(ledger, (*_BY_PRODUCT, *_BY_ASSESSMENT))


def check_fitted(ledger: Ledger) -> None:
    """Capacities whose constant was fitted, for products that share an assessment."""
    _agree_within(ledger, ("bond_capacity",))


def _agree_within(ledger: Ledger, quantities: Iterable[str]) -> None:
    groups: defaultdict[Hashable, list[Member]] = defaultdict(list)
    for quantity in quantities:
        for cell in ledger.catalogue.select(quantity):
            for key in _meanings(ledger, cell):
                groups[key].append(Member(ledger, cell))
    for members in groups.values():
        _agree(members)


def _meanings(ledger: Ledger, cell: Cell) -> Iterator[Hashable]:
    keys = tuple(sorted(cell.keys.items()))
    if cell.quantity == "hole_diameter":
        yield from ((cell.product, cell.quantity, size) for size in sizes_of(cell))
    elif cell.quantity in _BY_PRODUCT:
        if cell.kind in _LAYOUT_KINDS:
            yield cell.product, cell.quantity, keys
    elif "cone" not in (cell.keys.get("mode"), cell.case) and cell.kind != "cone_strength_factor":
        owner = ledger.catalogue.assessment(cell.product)
        if cell.quantity == "minimum_edge_and_spacing":
            yield from ((owner, name, "", keys) for name in ("minimum_edge", "minimum_spacing"))
        elif cell.quantity == "bond_capacity":
            yield owner, cell.quantity, ledger.stated(cell.table_id), keys
        elif cell.keys.get("condition") == "working-load-limit":
            yield cell.product, cell.quantity, keys
        else:
            yield owner, cell.quantity, "" if "multiplier" in cell.quantity else cell.case, keys


def check_product_facts(ledgers: Sequence[Ledger]) -> None:
    """Times, temperatures and pack sizes, across publications other than editions of one."""
    owners = _owners(ledgers)
    groups: defaultdict[Hashable, list[Member]] = defaultdict(list)
    for ledger in ledgers:
        for cell in (c for quantity in _PRODUCT_FACTS for c in ledger.catalogue.select(quantity)):
            meaning, scale = _fact(ledger, cell)
            owner = owners.get(cell.product) or (cell.document, cell.table_id)
            groups[owner, cell.quantity, meaning].append(Member(ledger, cell, scale))
    for members in groups.values():
        replaced = {member.ledger.catalogue.document.source.supersedes for member in members}
        for old in sorted(replaced):
            _agree([member for member in members if member.cell.document == old])
        _agree([member for member in members if member.cell.document not in replaced])


def _owners(ledgers: Sequence[Ledger]) -> dict[str, str]:
    """One name for each adhesive, however it is spelt and under whichever brand it is sold."""
    owners: dict[str, str] = {}
    for ledger in ledgers:
        products = dict.fromkeys(cell.product for cell in ledger.catalogue.cells if cell.product)
        for product in (one for one in products if len(products_of(one)) == 1):
            alike = (
                known
                for known in owners
                if same_product(known, product)
                or (known in products and _is_rebranded(ledger.catalogue, known, product))
            )
            owners[product] = owners.get(next(alike, ""), product)
    return owners


def _is_rebranded(catalogue: Catalogue, one: str, other: str) -> bool:
    """Whether two products share an ETA, or share assessed constants and nearly every time."""
    if catalogue.assessment(one) == catalogue.assessment(other):
        return True
    shared = (cell.product for cell in catalogue.select("splitting_constant"))
    if not any(shares_product(names, one) and shares_product(names, other) for names in shared):
        return False
    times = catalogue.select("gel_time", "setting_times") + catalogue.select(
        "cure_time", "setting_times"
    )
    ours, theirs = (
        {(c.row_key, c.column_key, c.value) for c in times if c.product == name}
        for name in (one, other)
    )
    return len(ours & theirs) >= max(6, 0.8 * len(ours))


def _fact(ledger: Ledger, cell: Cell) -> tuple[Hashable, float]:
    """What a cell states, and its scale. A part's time stands for its row of the setting times."""
    if cell.quantity not in ("gel_time", "cure_time"):
        return tuple(sorted(cell.keys.items())), 1.0
    if cell.kind != "setting_times":
        temperature = cell.number("temperature_c") or 0.0
        rows = ledger.catalogue.of_product(cell, cell.quantity, "setting_times")
        cell = next(
            (c for c in rows if c.spans("temperature_c", "temperature_max_c", temperature)), cell
        )
        return (cell.number("temperature_c"), cell.number("temperature_max_c"), False), 1.0
    wet = cell.keys.get("condition") == "wet"
    doubled = wet and _wet_is_double(ledger, cell)
    meaning = (cell.number("temperature_c"), cell.number("temperature_max_c"), wet and not doubled)
    return meaning, _WET_TO_DRY if doubled else 1.0


def _wet_is_double(ledger: Ledger, cell: Cell) -> bool:
    times = ledger.catalogue.in_table(cell.table_id, "cure_time")
    dry = {c.row_key: c.value or 0.0 for c in times if c.keys.get("condition") == "dry"}
    wet = [c for c in times if c.keys.get("condition") == "wet" and c.row_key in dry]
    doubled = sum(c.value == _WET_TO_DRY * dry[c.row_key] for c in wet)
    return doubled >= max(3, 0.74 * len(wet))


def _agree(members: list[Member]) -> None:
    """The best-supported value stands. With no majority, each side is marked against the other."""
    if len(members) < 2:
        return
    weights = [_weight(member) for member in members]
    sides = [[i for i, other in enumerate(members) if _alike(one, other)] for one in members]
    support = [sum(weights[i] for i in side) for side in sides]
    leaders = [i for i, total in enumerate(support) if total == max(support) and weights[i]]
    settled = [_is_settled(member) for member in members]
    for index, member in enumerate(members):
        rival = next((i for i in leaders if i not in sides[index]), None)
        ally = next((i for i in sides[index] if i != index), None)
        if settled[index]:
            continue
        if rival is not None:
            _record(member, members[rival], members, holds=False)
        elif ally is not None and weights[index] + weights[ally] and weights[index] < 2:
            _record(member, members[ally], members, holds=True)


def _alike(one: Member, other: Member) -> bool:
    exact = QUANTITIES[one.cell.quantity].unit in ("mm", "min", "°C", "ml")
    reach = 1e-9 if exact else one.ledger.allowance(one.cell, Working(0, "")) - 1e-9
    return abs(one.value - other.value) < reach


def _weight(member: Member) -> int:
    """A cell that another check bore out counts double, and one that it failed does not count."""
    return 0 if member.ledger.fails(member.cell) else 1 + member.ledger.verified(member.cell)


def _is_settled(member: Member) -> bool:
    """Whether a check that gives an expected value has already failed the cell."""
    judgement = member.ledger.judgements.get(member.cell.cell_id)
    return bool(judgement and not judgement.holds and judgement.rule.basis != "unchecked")


def _record(member: Member, other: Member, members: list[Member], holds: bool) -> None:
    cell, twin = member.cell, other.cell
    where = describe(twin) if twin.table_id == cell.table_id else heading(twin.product, twin.table)
    if twin.document != cell.document:
        where += f" in {twin.document}"
    ratio = member.scale / other.scale
    text = f"the value of {where}" if ratio == 1 else f"{ratio:g} × the value of {where}"
    places = sorted({heading(m.cell.product, m.cell.table) for m in members})
    cause = f"{'; '.join(places)}: the values of {QUANTITIES[cell.quantity].title} disagree."
    working = Working(other.value * member.scale, text)
    member.ledger.record(Judgement(cell, TWIN, working, holds, cause="" if holds else cause))
