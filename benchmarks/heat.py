"""Cost and accuracy of the fire model: `python benchmarks/heat.py [--alternatives] [--grids]`."""

import argparse
import time
import tracemalloc
from functools import partial
from statistics import fmean

import msgspec

import fire_tables as tables
from anchoraudit.standards import cstb, heat
from anchoraudit.standards.thermal import TemperatureFields, ThermalParams

ALTERNATIVES = {
    "lower conductivity alone": ThermalParams(
        upper_conductivity_to_c=0, lower_conductivity_from_c=0
    ),
    "upper conductivity alone": ThermalParams(
        upper_conductivity_to_c=1200, lower_conductivity_from_c=1200
    ),
    "density 2400": ThermalParams(density_kg_m3=2400),
    "dry concrete": ThermalParams(moisture_peak_j_kgk=900),
    "3% moisture": ThermalParams(moisture_peak_j_kgk=2020),
    "far bounds 1.5 times as far": ThermalParams(
        slab_thickness_mm=1200, beam_length_mm=600, wall_thickness_mm=1200, wall_margin_mm=600
    ),
}
GRIDS_MM = (20, 10, 5, 2.5)


def show_fit(name: str, fields: TemperatureFields, to_axis: bool = False) -> None:
    """Print the residuals, printed less computed. `to_axis` moves each bar in by its radius."""
    bonds = [tables.bond_residual_mpa(fields, cell) for cell in tables.printed_bonds()]
    loads = [
        tables.load_residual_mm(
            fields, cell._replace(cover_mm=cell.cover_mm + to_axis * cell.bar_mm // 2)
        )
        for cell in tables.printed_loads()
    ]
    print(
        f"{name}: {len(bonds)} slab cells {min(bonds):+.3f} to {max(bonds):+.3f} MPa; "
        f"{len(loads)} loads {min(loads):+.2f} to {max(loads):+.2f} mm, mean {fmean(loads):+.2f}"
    )


def show_solution(name: str, params: ThermalParams) -> TemperatureFields:
    start = time.process_time()
    fields = heat.solve(params)
    show_fit(f"{name} ({time.process_time() - start:.1f} s of CPU)", fields)
    return fields


def show_size(params: ThermalParams, fields: TemperatureFields) -> None:
    tracemalloc.start()
    heat.solve(params)
    peak_mb = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    grid = " x ".join(str(len(axis)) for axis in heat.beam_wall_body(params).axes_mm)
    size_kb = len(msgspec.json.encode(fields)) / 1e3
    print(f"{grid} nodes, {peak_mb:.0f} MB allocated at peak, {size_kb:.0f} kB of JSON")


def show_model_free_check(fields: TemperatureFields) -> None:
    print("cover, minutes: heated zone, loads past it, median lost length, worst departure")
    for (cover_mm, minutes), cells in tables.loads_past_heated_zone(fields).items():
        zone_mm = cstb.heated_zone_mm(tables.MORTAR, partial(fields.bar_c, cover_mm, minutes))
        lost_mm, departure_n = tables.common_lost_length(cells)
        print(
            f"{cover_mm}, {minutes:3}: {zone_mm:3.0f} mm, {len(cells):2}, "
            f"{lost_mm:5.1f} mm, {departure_n / 1000:.3f} kN"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--alternatives", action="store_true", help="also try other assumptions")
    parser.add_argument("--grids", action="store_true", help="also try other grids (minutes)")
    options = parser.parse_args()
    fields = show_solution("default", ThermalParams())
    show_size(ThermalParams(), fields)
    show_model_free_check(fields)
    if options.alternatives:
        show_fit("bar at cover + d/2", fields, to_axis=True)
        for name, params in ALTERNATIVES.items():
            show_solution(name, params)
    if options.grids:
        for cell_mm in GRIDS_MM:
            params = ThermalParams(beam_cell_mm=cell_mm, slab_cell_mm=cell_mm / 5)
            show_solution(f"{cell_mm} mm grid", params)


if __name__ == "__main__":
    main()
