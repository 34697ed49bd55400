"""`wavecert plot`."""

import sys

import click

from ...reference.errors import InputError
from ..base.output import deliver
from ..reports import plots
from .options import output_option


@click.command()
@click.argument("spec")
@click.option(
    "--format",
    "form",
    type=click.Choice(plots.PLOT_FORMATS),
    help="By default, the one that --output ends in; svg on standard output.",
)
@output_option
def plot(spec: str, form: str | None, output: str | None) -> None:
    """Draw the scaling functions and wavelets of SPEC, such as db4."""
    if output is None and sys.stdout.isatty():
        raise InputError("a terminal cannot show a picture: give --output FILE.png, .svg or .pdf")
    form = form or ("svg" if output is None or output == "-" else plots.format_of(output))
    deliver(plots.plot(spec).render(form), output)
