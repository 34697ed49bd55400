"""Fills a template. All that goes into it is escaped, and the page may load and run nothing but its own."""

import base64
import hashlib
from decimal import Decimal
from functools import cache, lru_cache
from importlib import metadata, resources
from typing import Any

from flint import fmpq
from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from ...base.figures import counted, figure
from ...base.terminal import printable
from .marking import marked
from .svg import drawing_of


def rendered(template: str, **values: Any) -> str:
    """In ASCII, so that no terminal, editor or tracker can damage it."""
    page = _environment().get_template(template).render(values)
    return page.encode("ascii", "xmlcharrefreplace").decode()


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_visible,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    style, script = (_own(name) for name in ("page.css", "page.js"))
    environment.globals.update(
        style=style,
        script=script,
        policy=f"default-src 'none'; img-src data:; style-src {_hash(style)}; script-src {_hash(script)}",
        version=metadata.version("wavecert"),
        marked=marked,
        drawing_of=drawing_of,
    )
    environment.filters.update(figure=figure, bound=_bound, magnitude=_magnitude, counted=counted)
    return environment


def _own(name: str) -> Markup:
    return Markup(resources.files(__package__).joinpath("templates", name).read_text(encoding="ascii"))


def _hash(text: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"


def _visible(value: Any) -> Any:
    """A control character in a name could hide or reorder the text around it."""
    return printable(value) if type(value) is str else value


def _bound(value: fmpq) -> str:
    return _figure_of(int(value.p), int(value.q))


@lru_cache(maxsize=1024)
def _figure_of(numerator: int, denominator: int) -> str:
    """A bank repeats its errors in every filter. Integers hash much faster than FLINT's rationals."""
    return figure(fmpq(numerator, denominator))


def _magnitude(bound: Decimal) -> str:
    """A key to sort by, since a bound may be too small for a browser's numbers."""
    return f"{bound.log10():.4f}" if bound else "-1e9"
