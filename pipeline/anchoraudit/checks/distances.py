"""Edge distance and spacing in tension: the factors, and the limits behind them."""

from __future__ import annotations

from anchoraudit.checks.catalogue import grouped, sizes_of
from anchoraudit.checks.development import near_five
from anchoraudit.checks.fitting import Fit, fit, publish
from anchoraudit.checks.ledger import Ledger
from anchoraudit.checks.rules import Formula, Rule, UnavailableError, View, Working, habit
from anchoraudit.model.cells import Cell
from anchoraudit.standards import en1992_4, ramset

_SIMPLIFIED = "EN 1992-4 7.2.1.4, as the catalogue simplifies it"
FACTOR = Rule("en1992_4.distance_factor", _SIMPLIFIED)
FITTED_FACTOR = Rule(FACTOR.check, f"{_SIMPLIFIED}, with a fitted depth", "consistent")
CRITICAL = Rule("en1992_4.critical_distance", "EN 1992-4 7.2.1.4")
OWN_FACTOR = Rule("ramset.distance_factor", "The maker's own method", "consistent", quorum=0.5)
OWN_CRITICAL = Rule("ramset.critical_distance", OWN_FACTOR.clause, "consistent", quorum=0.5)
RANGE = habit("habit.table_range", "The product's other tables")
LEAST = habit("habit.least_distance", "The product's other tables and sizes")
NOMINAL = habit("habit.nominal_depth", "The product's edge and spacing factors")


def check_ranges(ledger: Ledger) -> None:
    """The printed limits of a product, against the rows at which its tables start and end."""
    select = ledger.catalogue.select
    ledger.check(select("minimum_depth"), RANGE, _end_of("bond_capacity", "depth_mm", 0))
    ledger.check(select("maximum_depth"), RANGE, _end_of("bond_capacity", "depth_mm", -1))
    edge, spacing = _end_of("edge_shear", "edge_mm", 0), _end_of("spacing_factor", "spacing_mm", 0)
    by_size = (LEAST, _three_diameters)
    ledger.check_best(select("minimum_edge"), [(LEAST, edge), by_size])
    ledger.check_best(select("minimum_edge_and_spacing"), [(LEAST, edge), by_size])
    ledger.check_best(select("minimum_spacing"), [(LEAST, spacing), by_size])


def check(ledger: Ledger) -> None:
    catalogue = ledger.catalogue
    depths: dict[tuple[str, float], float] = {}
    for table in catalogue.tables("edge_factor") + catalogue.tables("spacing_factor"):
        if catalogue.table_of(table[0], "tension") or not _follows_own_method(ledger, table):
            _check_by_depth(ledger, table, depths)
        else:
            ledger.check(table, OWN_FACTOR, _own_factor)
    for quantity in ("end_spacing_factor", "inner_spacing_factor"):
        ledger.check(catalogue.select(quantity), OWN_FACTOR, _own_factor)
    for quantity in ("critical_edge", "critical_spacing"):
        methods = [(CRITICAL, _critical), (OWN_CRITICAL, _own_critical)]
        ledger.check_best(catalogue.select(quantity), methods)

    def nominal(view: View) -> Working:
        if (view.cell.product, view.bar) not in depths:
            raise UnavailableError("an input that the publisher chose, printed nowhere else")
        return Working(depths[view.cell.product, view.bar], "the depth of the edge factors")

    ledger.check(catalogue.select("nominal_depth"), NOMINAL, nominal)


def _end_of(quantity: str, key: str, end: int) -> Formula:
    def formula(view: View) -> Working:
        cells = [c for c in view.catalogue.of_product(view.cell, quantity) if c.holds_for(view.bar)]
        column = [cell for cell in cells if cell.table_id == cells[0].table_id]
        if not column:
            raise UnavailableError("test data that no formula gives, printed nowhere else")
        text = f"the {'last' if end else 'first'} row of {column[0].table} for this size"
        return Working(column[end].number(key) or 0.0, text)

    return formula


def _three_diameters(view: View) -> Working:
    return Working(3 * view.bar, f"3 × {view.bar:g}")


def _own_factor(view: View) -> Working:
    bar = view.bar
    if view.cell.quantity == "edge_factor":
        edge = view.key("edge_mm")
        text = f"0.3 + 0.7 × {edge:g}/(4 × {bar:g})"
        return _at_most_one(ramset.edge_factor(edge, bar), text)
    spacing = view.key("spacing_mm")
    if view.cell.quantity == "inner_spacing_factor":
        return _at_most_one(ramset.inner_spacing_factor(spacing, bar), f"{spacing:g}/(6 × {bar:g})")
    text = f"0.5 + {spacing:g}/(12 × {bar:g})"
    return _at_most_one(ramset.end_spacing_factor(spacing, bar), text)


def _at_most_one(value: float, text: str) -> Working:
    return Working(value, f"min(1, {text})" if value == 1 else text)


def _follows_own_method(ledger: Ledger, table: list[Cell]) -> bool:
    own = ledger.catalogue.table_of(table[0], "concrete_tension", "end_spacing_factor")
    return bool(own) or 2 * ledger.agreeing(table, _own_factor) > len(table)


def _at_depth(depth: float) -> Formula:
    def formula(view: View) -> Working:
        if view.cell.quantity == "edge_factor":
            edge = view.key("edge_mm")
            text = f"0.25 + 0.5 × {edge:g}/{depth:.4g}"
            return _at_most_one(en1992_4.edge_factor(edge, depth), text)
        spacing = view.key("spacing_mm")
        text = f"0.5 + {spacing:g}/(6 × {depth:.4g})"
        return _at_most_one(en1992_4.spacing_factor(spacing, depth), text)

    return formula


def _check_by_depth(
    ledger: Ledger, table: list[Cell], depths: dict[tuple[str, float], float]
) -> None:
    """Each column is for one depth: one that is printed for the size, or else a fitted one."""
    for column in grouped(table, lambda cell: cell.column_key).values():
        first, sizes = column[0], sizes_of(column[0])
        printed = _printed_depths(ledger, first, sizes)
        scores = [ledger.agreeing(column, _at_depth(depth)) for depth in printed]
        best = max(scores, default=0)
        fitted = None if best == len(column) else _fit_depth(ledger, column)
        if fitted and fitted.agreeing >= max(best + 2, 2 * best):
            publish(ledger, column, fitted, "nominal depth h", "mm", f"size {first.column_key}")
            ledger.check(column, FITTED_FACTOR, _at_depth(fitted.value))
            depth = fitted.value
        elif printed:
            depth = printed[scores.index(best)]
            ledger.check(column, FACTOR, _at_depth(depth))
        else:
            ledger.leave(column, "the depth for which it holds is not printed")
            continue
        for size in sizes:
            depths.setdefault((first.product, size), depth)


def _printed_depths(ledger: Ledger, cell: Cell, sizes: list[float]) -> list[float]:
    """The nominal depth for a size, then the depths in the product's summary."""
    nominal = ledger.catalogue.of_product(cell, "nominal_depth")
    summary = ledger.catalogue.of_product(cell, "critical_edge")
    depths = [c.value for c in nominal if any(map(c.holds_for, sizes))]
    depths += [c.number("depth_mm") for c in summary if any(map(c.holds_for, sizes))]
    return list(dict.fromkeys(filter(None, depths)))


def _fit_depth(ledger: Ledger, column: list[Cell]) -> Fit | None:
    sloping = [cell for cell in column if (cell.value or 0) < 1]
    found = fit(ledger, sloping, lambda inverse: _at_depth(1 / inverse))
    if found is None:
        return None
    return Fit(1 / found.value, ledger.agreeing(column, _at_depth(1 / found.value)))


def _critical(view: View) -> Working:
    depth = view.key("depth_mm")
    if view.cell.quantity == "critical_edge":
        exact, text = en1992_4.critical_edge_mm(depth), f"1.5 × {depth:g}"
    else:
        exact, text = en1992_4.critical_spacing_mm(depth), f"3 × {depth:g}"
    return Working(exact, text, accepts=lambda printed: near_five(printed, exact))


def _own_critical(view: View) -> Working:
    edge = view.cell.quantity == "critical_edge"
    exact = (ramset.critical_edge_mm if edge else ramset.critical_spacing_mm)(view.bar)
    text = f"{exact / view.bar:g} × {view.bar:g}"
    return Working(exact, text, accepts=lambda printed: near_five(printed, exact))
