"""`wavecert tables`."""

from collections.abc import Sequence

import click

from ..base.output import deliver
from ..jobs import listing
from ..jobs.gathering.places import Places
from ..readers import LAYOUTS
from .options import chosen_config, search_arguments, search_options


@click.command()
@click.argument("paths", nargs=-1, required=True)
@click.option("--as", "spec", metavar="SPEC", help="Read the files as this claim makes certify read them.")
@click.option("--layout", type=click.Choice(LAYOUTS), help="Where a grid of numbers has its filters.")
@click.option("--format", "form", type=click.Choice(listing.FORMATS), default="text")
@search_options
def tables(
    paths: Sequence[str],
    spec: str | None,
    layout: str | None,
    form: str,
    discover: bool | None,
    exclude: Sequence[str],
    config: str | None,
    no_config: bool,
    jobs: int | None,
) -> int:
    """Show the tables in these files and folders, and what is passed over. Nothing is judged."""
    configuration = chosen_config(config, no_config)
    found = listing.tables(
        *paths,
        spec=spec,
        layout=layout,
        exclude=exclude,
        config=configuration,
        progress=True,
        **search_arguments(Places(paths, configuration).options, discover, jobs),
    )
    deliver(found.render(form), None)
    return 0
