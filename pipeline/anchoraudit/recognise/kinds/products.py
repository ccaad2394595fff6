"""An adhesive's own data: setting times, temperatures and part numbers."""

from anchoraudit.recognise import axes
from anchoraudit.recognise.axes import Heading
from anchoraudit.recognise.kind import Kind
from anchoraudit.recognise.lists import Parts
from anchoraudit.recognise.records import Field, Records
from anchoraudit.recognise.tokens import SIGNED


def _cure(condition: str) -> Field:
    return Field("cure_time", Heading(f"cure-{condition}", {"condition": condition}))


KINDS = (
    Kind(
        "setting_times",
        "Setting times",
        Records(
            {"base material|^(substrate )?temperature": axes.temperatures},
            {
                "cartridge": Field("cartridge_temperature", figure=f"({SIGNED} ° c)$"),
                "gel|working time": Field("gel_time"),
                "dry and wet": _cure("dry-and-wet"),
                "dry concrete": _cure("dry"),
                "wet (and flooded )?concrete": _cure("wet"),
            },
        ),
        labels="(gel|working) time.*curing time|curing time.*gel time",
    ),
    Kind(
        "installation_temperatures",
        "Installation temperatures",
        Records(
            {"": axes.names("name")},
            {"minimum": Field("minimum_temperature"), "maximum": Field("maximum_temperature")},
        ),
        labels=r"minimum \| maximum \| (substrate|adhesive)",
    ),
    Kind("parts", "Part numbers", Parts(), labels="cartridge size.*part n"),
)
