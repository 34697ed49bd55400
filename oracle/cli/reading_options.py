"""The options that say how tables are read, and which of them count."""

import click

from ..readers import LAYOUTS

spec_option = click.option(
    "--as", "spec", metavar="SPEC", help="Claim that the bank is this one, such as db4."
)
table_option = click.option(
    "--table", multiple=True, metavar="NAME", help="Only the bank with this name or list. Repeatable."
)
layout_option = click.option(
    "--layout", type=click.Choice(LAYOUTS), help="Where a grid of numbers has its filters."
)
