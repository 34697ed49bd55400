"""The options of the commands that take a baseline."""

import os

import click

from ...reference.errors import InputError

baseline_option = click.option(
    "--baseline", metavar="FILE", help="Fail only on what is new, worse or missing beside this record."
)
update_baseline_option = click.option(
    "--update-baseline", is_flag=True, help="Record today's findings in the file of --baseline."
)


def keep_apart(output: str | None, baseline: str | None) -> None:
    """The baseline may not exist yet."""
    if output and baseline and os.path.realpath(output) == os.path.realpath(baseline):
        raise InputError(f"--output {output} is also the baseline: give another path")
