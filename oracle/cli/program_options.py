"""The options of the commands that run a user's program."""

import click

from ..transforms.adapters import TIMEOUT

timeout_option = click.option(
    "--timeout",
    type=float,
    default=TIMEOUT,
    metavar="SECONDS",
    help="For one reply of a program. Default 10.",
)
