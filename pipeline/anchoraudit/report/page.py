"""Self-contained pages from the templates. Every value is escaped unless it is `Markup`."""

from __future__ import annotations

import base64
import hashlib
from collections.abc import Iterator
from functools import cache
from importlib.resources import files

import msgspec
from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from anchoraudit import __version__
from anchoraudit.model import names
from anchoraudit.report import wording


def render_page(template: str, **context: object) -> str:
    """A page from a template that extends ``frame.html``."""
    return "".join(page_parts(template, **context))


def page_parts(template: str, **context: object) -> Iterator[str]:
    """The same page in pieces, for one too large to be held at once."""
    stream = _environment().get_template(template).stream(context)
    stream.enable_buffering(200)
    return map(wording.printable, stream)


def embedded_json(data: object) -> Markup:
    """JSON for a script element, which no text in it can close."""
    return Markup(msgspec.json.encode(data).decode().replace("<", "\\u003c"))


@cache
def _asset(name: str) -> Markup:
    return Markup(files(__package__).joinpath("templates", name).read_text(encoding="utf-8"))


def _script_hash(name: str) -> str:
    """How the page's content policy names a script, so that no other can run."""
    return f"'sha256-{base64.b64encode(hashlib.sha256(_asset(name).encode()).digest()).decode()}'"


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("anchoraudit.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.globals.update(asset=_asset, version=__version__, wording=wording, names=names)
    environment.filters.update(thousands="{:,}".format, script_hash=_script_hash)
    return environment
