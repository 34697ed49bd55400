"""What the commands have in common."""

import click

FOUND_SOMETHING = 1

output_option = click.option(
    "--output", "-o", metavar="FILE", help="Write the result here, not to standard output."
)
exit_zero_option = click.option("--exit-zero", is_flag=True, help="Exit with 0 whatever the verdicts are.")


def exit_code(passed: bool, exit_zero: bool) -> int:
    return 0 if passed or exit_zero else FOUND_SOMETHING
