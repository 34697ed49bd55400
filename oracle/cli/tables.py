"""`wavecert tables`."""

from collections.abc import Sequence

import click

from ..base.output import deliver
from ..jobs import listing
from ..jobs.gathering.places import Places
from .options import chosen_config, search_arguments, search_options
from .reading_options import layout_option, spec_option


@click.command()
@click.argument("paths", nargs=-1, required=True)
@spec_option
@layout_option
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
