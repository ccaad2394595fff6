"""An invented catalogue, correct by construction, as tab-separated text.

Its formulas are written out here from the standards, and share no code with the package.
"""

import random
from math import ceil, cos, floor, pi, radians, sin, sqrt

STRENGTHS = (20, 25, 32, 40, 50)


def area(d):
    return float(f"{pi * d * d / 4:.3g}")


def yield_length(d, fc, cover, spacing):
    k3 = min(1, max(0.7, 1 - 0.15 * (min(cover, spacing / 2) - d) / d))
    return max(0.5 * k3 * 500 * d / ((132 - d) / 100 * sqrt(fc)), 29 * d), k3


class Edition:
    def __init__(self, seed):
        self.rng = random.Random(seed)
        self.lines = []
        self.truncates = seed % 3 == 0

    def text(self):
        for name in ("Bondex™ R7 Epoxy", "Gripfast™ 420 Hybrid"):
            self.anchor_product(name)
        self.rebar_product("Bondex™ R9 Epoxy")
        return "\n".join(self.lines) + "\n"

    def figure(self, value, places):
        if value is None:
            return ""
        scaled = value * 10**places + (1e-9 if self.truncates else 0.5)
        return f"{floor(scaled) / 10**places:.{places}f}"

    def row(self, label, values, places=None):
        cells = [str(v) if places is None else self.figure(v, places) for v in values]
        return "\t".join([str(label), *cells])

    def table(self, caption, *rows):
        self.lines += [caption, "", *rows, ""]

    def sizes(self):
        return sorted(self.rng.sample((8, 10, 12, 14, 16, 20, 22, 26, 28, 30, 32, 36), 6))

    def anchor_product(self, name):
        rng, sizes = self.rng, self.sizes()
        fc, gamma = rng.choice((25, 32, 40)), rng.choice((1.5, 1.8, 2.1))
        tau = {d: round(rng.uniform(7, 16), 2) for d in sizes}
        depth = {d: 10 * round(d * rng.uniform(0.85, 1.1)) for d in sizes}
        depths = sorted({*depth.values(), *rng.sample(range(60, 620, 15), 14)})
        within = {d: [h for h in depths if 6 * d <= h <= 20 * d] for d in sizes}
        least = {d: 5 * ceil(d * 0.9) for d in sizes}
        power = rng.uniform(0.08, 0.25)
        bond = lambda d, h: pi * d * h * tau[d] / gamma / 1000  # noqa: E731
        cone = lambda h: 11 * sqrt(fc) * h**1.5 / gamma / 1000  # noqa: E731
        header = self.row("Rebar size, db", sizes)
        basis = f"ϕ = 1/{gamma} = {1 / gamma:.2f}, f'c = {fc} MPa"
        self.lines += [name, "", "CHEMICAL INJECTION - NON-CRACKED & CRACKED CONCRETE", ""]
        self.table(
            f"Installation and performance details: {name} and Reinforcing Bar",
            "Anchor Size, db (mm)\tDrilled Hole diam., dh (mm)\tAnchor Effective Depth, h (mm)\t"
            "Optimum dimensions\t\tTension, ϕNus (kN)\tShear, ϕVus (kN)\tTension, ϕNuc (kN)\t\t",
            "\t\t\tEdge distance, ec (mm)\tAnchor spacing, ac (mm)\t\t\t20 MPa\t32 MPa\t40 MPa",
            *(
                self.row(
                    self.row(d, (d + 4, depth[d], round(1.5 * depth[d]), 3 * depth[d])),
                    [0.4 * area(d), 0.8 * 0.62 * 0.54 * area(d)]
                    + [
                        min(
                            bond(d, depth[d]) * float(self.figure((f / fc) ** power, 2)),
                            cone(depth[d]) * float(self.figure(sqrt(f / fc), 2)),
                        )
                        for f in (20, 32, 40)
                    ],
                    1,
                )
                for d in sizes
            ),
        )
        self.table(
            "Typical Engineering Properties of Grade 500 Reinforcing Bar",
            header,
            self.row("Drilled Hole Dia, dh (mm)", [d + 4 for d in sizes]),
            self.row("Stress Area, As (mm2)", [f"{area(d):g}" for d in sizes]),
            self.row("Tensile Steel Yield Capacity, Nsy (kN)", [area(d) / 2 for d in sizes], 1),
        )
        self.table(
            "Table 1b Absolute minimum edge distance and anchor spacing values, em and am (mm)",
            header,
            self.row("em, am", least.values()),
        )
        self.table(
            f"Table 2a Reduced characteristic ultimate concrete tensile capacity (kN), {basis}",
            "Rebar Size, db\tCombined pull-out and concrete cone resistance"
            + "\t" * len(sizes)
            + "Concrete Cone Resistance",
            self.row("", [*sizes, ""]),
            *(
                self.row(h, [bond(d, h) if h in within[d] else None for d in sizes] + [cone(h)], 1)
                for h in depths
            ),
        )
        self.table(
            "Table 2b-2 Concrete compressive strength effect, tension, Xnc",
            "Rebar Size, db\tNon-Cracked Concrete - Xnc" + "\t" * len(sizes) + "Xnc where cone",
            self.row("", [*sizes, ""]),
            *(self.row(f, [(f / fc) ** power] * len(sizes) + [sqrt(f / fc)], 2) for f in STRENGTHS),
        )
        distances = sorted({*least.values(), *rng.sample(range(60, 700, 5), 10)})
        for caption, factor in (
            ("2c Concrete Edge distance", lambda x, h: 0.25 + 0.5 * x / h),
            ("2d Concrete anchor spacing", lambda x, h: 0.5 + x / 6 / h),
        ):
            self.table(
                f"Table {caption} effect, tension",
                header,
                *(
                    self.row(
                        x,
                        [min(1, factor(x, depth[d])) if x >= least[d] else None for d in sizes],
                        2,
                    )
                    for x in distances
                ),
            )
        self.table(
            "Table 3a Reduced characteristic ultimate steel tensile capacity (kN), ϕ = 0.8",
            header,
            self.row("Gr 500 Rebar", [0.4 * area(d) for d in sizes], 1),
        )
        self.shear_tables(sizes, fc, within, least)
        self.table(
            "Table 4e Reduced characteristic ultimate concrete pryout capacity (kN), "
            f"ϕ = 1/1.5 = 0.67, f'c = {fc} MPa",
            header,
            self.row("Effective depth, h (mm)", depth.values()),
            self.row(
                "-40 °C to +60 °C",
                [2 * min(bond(d, depth[d]), cone(depth[d])) * gamma / 1.5 for d in sizes],
                1,
            ),
        )

    def shear_tables(self, sizes, fc, within, least):
        def shear(d):
            e, length = least[d], within[d][0]
            alpha, beta = 0.1 * sqrt(length / e), 0.1 * (d / e) ** 0.2
            return 2.4 * d**alpha * length**beta * sqrt(fc) * e**1.5 / 1500

        self.table(
            "Table 4a-1 Reduced characteristic ultimate concrete edge shear capacity (kN), "
            f"ϕ = 1/1.5 = 0.67, f'c = {fc} MPa",
            self.row("Rebar size, db", sizes),
            self.row("Effective depth, h (mm)", [f"{within[d][0]}-{within[d][-1]}" for d in sizes]),
            *(
                self.row(e, [shear(d) if least[d] == e else None for d in sizes], 1)
                for e in sorted(set(least.values()))
            ),
        )
        self.table(
            "Table 4b Concrete compressive strength effect, shear, Xvc",
            self.row("f'c (MPa)", STRENGTHS),
            self.row("Xvc", [sqrt(f / fc) for f in STRENGTHS], 2),
        )
        angles = (0, 58, 65, 75, 85, 90)
        turned = [1 / (cos(radians(a)) + sin(radians(a)) / 2) if a > 55 else 1 for a in angles]
        self.table(
            "Table 4c Concrete load direction effect, concrete edge shear, Xvd",
            self.row("Angle, α°", angles),
            self.row("Xvd", turned, 2),
        )
        ratios = (1.0, 1.25, 1.5, 2.0, 2.75, 3.5)
        self.table(
            "Table 4d For 2 anchors fastening Xve",
            self.row("e/em", ratios),
            self.row("a/em", [""] * len(ratios)),
            *(
                self.row(a, [(3 * e + a) / 6 * sqrt(e) if a <= 3 * e else None for e in ratios], 2)
                for a in (1.0, 1.75, 2.5, 4.0, 7.0)
            ),
        )

    def rebar_product(self, name):
        rng, sizes = self.rng, [d for d in self.sizes() if d >= 10]
        fc = rng.choice((25, 32))
        self.lines += [f"{name} STRENGTH LIMIT STATE DESIGN", ""]
        self.splitting_tables(name, sizes, fc)
        for number, case, ratio in ((2, "Large", 3.3), (3, "Minimum", 1.6)):
            covers = {d: round(d * ratio * rng.uniform(0.9, 1.2)) for d in sizes}
            covers = dict(zip(sizes, sorted(covers.values()), strict=True))
            exact = {d: yield_length(d, fc, covers[d], 2 * covers[d] - 4) for d in sizes}
            nominal = {d: 5 * ceil(exact[d][0] / 5) for d in sizes}
            lengths = sorted({*nominal.values(), *rng.sample(range(150, 1300, 10), 9)})
            self.lines += [f"Design Case {number} ({case} clear anchor spacing)", ""]
            self.table(
                f"Table {number} Nominal steel yield development length of Grade 500 reinforcing "
                f"bar post-installed in {fc} MPa concrete with {name}",
                self.row("Rebar size", sizes),
                self.row("Concrete Splitting Factor, k2", [(132 - d) / 100 for d in sizes], 1),
                self.row("Concrete Splitting Factor, k3", [exact[d][1] for d in sizes], 1),
                self.row("Minimum Cover, e (mm)", covers.values()),
                self.row("Min. Clear Spacing, a (mm)", [2 * covers[d] - 4 for d in sizes]),
                self.row("Nominal development length of bar in tension", nominal.values()),
                *(
                    self.row(
                        x,
                        [
                            500 * x / nominal[d] if 12 * d <= x <= nominal[d] else None
                            for d in sizes
                        ],
                        0,
                    )
                    for x in lengths
                ),
            )
            for letter, what, power in (
                ("a", "development length", -0.5),
                ("b", "steel stress", 0.5),
            ):
                self.table(
                    f"Table {number}{letter} Concrete compressive strength effect on {what}, Xnc",
                    self.row("f'c (MPa)", STRENGTHS),
                    self.row("Xnc", [(min(f, fc) / fc) ** power for f in STRENGTHS], 2),
                )

    def splitting_tables(self, name, sizes, fc):
        rng = self.rng
        ak, sp1, sp2, sp3, lb1 = (
            round(rng.uniform(*limits), 2)
            for limits in ((3.8, 4.6), (0.15, 0.3), (0.3, 0.5), (0.5, 0.65), (0.45, 0.6))
        )
        cap = rng.uniform(10, 13)
        lengths = sorted(rng.sample(range(150, 1200, 10), 14))

        def splitting(d, x):
            tau = ak * (fc / 25) ** sp1 * (25 / max(d, 12)) ** sp2 * 4**sp3 * (7 * d / x) ** lb1
            return pi * d * x * min(cap, tau) / 1500

        def cone(d, x):
            return 11 * sqrt(fc) * x**1.5 / 1500 * min(1, 3 * d / x) * (2 - 3.5 * d / 1.5 / x)

        constants = {"Ak": ak, "sp1": sp1, "sp2": sp2, "sp3": sp3, "sp4": 0.3, "lb1": lb1}
        self.table("Concrete Splitting Factors", *(f"{k}\t{v:.2f}" for k, v in constants.items()))
        for caption, formula in (
            ("1a Bond-splitting", splitting),
            ("1b Concrete cone break-out", cone),
        ):
            self.table(
                f"Table {caption} tensile capacity of Grade 500 reinforcing bar post-installed "
                f"in {fc} MPa concrete with {name}",
                self.row("Rebar size", sizes),
                self.row("Min. Clear Spacing, a (mm)", [8 * d for d in sizes]),
                self.row("Slab Thickness (mm)", [9 * d for d in sizes]),
                self.row("Effective length, Lst (mm)", [""] * len(sizes)),
                *(
                    self.row(x, [formula(d, x) if x >= 10 * d else None for d in sizes], 0)
                    for x in lengths
                ),
            )
            self.lines += ["Note: ϕ = 1/1.5 = 0.67", ""]
