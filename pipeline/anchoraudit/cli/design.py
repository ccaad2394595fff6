"""`anchoraudit design`. Each option's destination is a field of the procedure's input record."""

from __future__ import annotations

import argparse
import json
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from anchoraudit.cli.common import Commands

_HOLES = ("dry", "wet", "flooded")


class _Number(NamedTuple):
    flag: str
    field: str
    about: str
    required: bool = False
    prefix: str = ""
    """A letter that engineers write before the number, as in N24 and R90."""


_BAR = _Number("--bar", "bar_mm", "bar diameter, as 24 or N24", required=True, prefix="N")
_FC = _Number("--fc", "fc_mpa", "concrete cylinder strength f'c", required=True)
_COVER = _Number("--cover", "cover_mm", "clear cover", required=True)
_LENGTH = (
    _BAR,
    _FC,
    _COVER,
    _Number("--spacing", "spacing_mm", "clear spacing between bars", required=True),
    _Number("--fbd", "fbd_mpa", "the adhesive's design bond strength, from its ETA"),
    _Number("--stress", "stress_mpa", "the stress to develop, if less than yield"),
    _Number("--depth", "depth_mm", "the embedment available, to find the stress it develops"),
    _Number("--fsy", "fsy_mpa", "the bar's yield strength (default 500)"),
    _Number("--thickness", "thickness_mm", "slab thickness, for the bond-splitting case"),
)
_ANCHOR = (
    _BAR,
    _FC,
    _Number("--depth", "depth_mm", "effective depth h", required=True),
    _Number("--tension", "tension_kn", "design tension N* on each anchor"),
    _Number("--shear", "shear_kn", "design shear V* on each anchor"),
    _Number("--edge", "edge_mm", "from the bar's centre to the edge (default: remote)"),
    _Number("--side-edge", "side_edge_mm", "to the second edge of a corner"),
    _Number("--spacing", "spacing_mm", "between centres, in a row along the edge"),
    _Number("--angle", "angle_deg", "of the shear: 0 (default) at the edge, 180 away from it"),
    _Number("--thickness", "thickness_mm", "of the substrate"),
    _Number("--temperature", "temperature_c", "the highest in service (default: coolest range)"),
    _Number("--sustained", "sustained_years", "how long the tension is sustained"),
)
_FIRE = (
    _Number("--duration", "duration_min", "of the fire, as 90 or R90", required=True, prefix="R"),
    _COVER,
    _BAR._replace(required=False),
    _Number("--length", "length_mm", "bonded length, to find its resistance"),
    _Number("--load", "load_kn", "load on one bar, to find the length it needs"),
)


def register(commands: Commands) -> None:
    about = "run a publication's design procedure on the audited data"
    parser = commands.add_parser("design", help=about, description=f"{about.capitalize()}.")
    procedures = parser.add_subparsers(title="procedures", dest="procedure", required=True)

    about = "development length to AS 3600 and AEFAC, and by a product's catalogue"
    length = _procedure(procedures, "length", about, _LENGTH)
    length.add_argument(
        "--case", help="the catalogue's design case (default: by cover and spacing)"
    )
    length.add_argument(
        "--drilling", choices=("hammer", "diamond", "compressed-air"), help="default hammer"
    )

    anchor = _procedure(procedures, "anchor", "tension, shear and combined check", _ANCHOR)
    anchor.add_argument("--anchors", type=int, metavar="N", help="in the row (default 2)")
    for either in (length, anchor):
        either.add_argument("--hole", choices=_HOLES, help="default dry")
        either.add_argument("--cracked", action="store_true", help="the concrete is cracked")

    fire = _procedure(procedures, "fire", "bond, resistance or length in a fire", _FIRE)
    fire.add_argument(
        "--joint", choices=("slab", "beam-wall"), help="default beam-wall with --bar, else slab"
    )


def _procedure(
    procedures: Commands, name: str, about: str, numbers: tuple[_Number, ...]
) -> argparse.ArgumentParser:
    parser = procedures.add_parser(name, help=about, description=f"{about[0].upper()}{about[1:]}.")
    for one in numbers:
        parser.add_argument(
            one.flag,
            dest=one.field,
            type=_reader(one.prefix),
            required=one.required,
            metavar=one.field.rpartition("_")[2].upper(),
            help=one.about,
        )
    parser.add_argument("--product", metavar="NAME", help="any part of its name, or a part number")
    parser.add_argument(
        "--dataset",
        type=Path,
        metavar="PATH",
        help="a curated folder, workspace or release archive",
    )
    parser.add_argument("--json", action="store_true", help="print the answer as JSON")
    parser.set_defaults(run=run)
    return parser


def _reader(prefix: str) -> Callable[[str], float]:
    def number(text: str) -> float:
        prefixed = text[:1].upper() == prefix and text[1:2].isdigit()
        return float(text[1:] if prefixed else text)

    return number


def run(arguments: argparse.Namespace) -> int:
    import msgspec

    from anchoraudit import design
    from anchoraudit.dataset import load_dataset

    dataset = load_dataset(arguments.dataset) if arguments.dataset else None
    options = {name: value for name, value in vars(arguments).items() if value is not None}
    answer: design.LengthAnswer | design.AnchorAnswer | design.FireAnswer
    if arguments.procedure == "length":
        rebar = msgspec.convert(options, design.Rebar)
        answer = design.length(rebar, arguments.product, case=arguments.case, dataset=dataset)
    elif arguments.procedure == "anchor":
        fixing = msgspec.convert(options, design.Anchor)
        answer = design.anchor(fixing, arguments.product, dataset=dataset)
    else:
        options.setdefault("joint", "beam-wall" if "bar_mm" in options else "slab")
        answer = design.fire(
            msgspec.convert(options, design.Fire), arguments.product, dataset=dataset
        )
    if arguments.json:
        print(json.dumps(msgspec.to_builtins(answer), indent=2))
    else:
        print(design.as_text(answer))
    return 0
