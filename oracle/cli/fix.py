"""`wavecert fix`."""

from collections.abc import Iterator, Sequence

import click

from ...reference.errors import InputError
from ..base.output import deliver, refuse_to_overwrite
from ..base.terminal import printable
from ..jobs import repair
from ..readers import LAYOUTS
from .options import exit_code, exit_zero_option, output_option

MOST_CHANGES = 20


@click.command()
@click.argument("file")
@click.option("--as", "spec", metavar="SPEC", help="Claim that the bank is this one, such as db4.")
@click.option("--digits", type=int, metavar="N", help="Make every tap right to within 10^-N.")
@click.option(
    "--table", multiple=True, metavar="NAME", help="Only the bank with this name or list. Repeatable."
)
@click.option("--layout", type=click.Choice(LAYOUTS), help="Where a grid of numbers has its filters.")
@output_option
@exit_zero_option
def fix(
    file: str,
    spec: str | None,
    digits: int | None,
    table: Sequence[str],
    layout: str | None,
    output: str | None,
    exit_zero: bool,
) -> int:
    """Print FILE with its wrong taps corrected, and nothing else changed.

    What changed goes to standard error. The exit code is 0 if all that is printed is certified, and 1 if
    something cannot be repaired. FILE is never written to.
    """
    refuse_to_overwrite(output, [file])
    if output and output.lower().endswith((".npy", ".npz", ".mat", ".xlsx")):
        raise InputError(f"fix writes text, which {output} would not hold: give another --output")
    fixed = repair.fix(file, spec=spec, digits=digits, table=table or None, layout=layout)
    deliver(bytes(fixed), output)
    for line in _account(fixed):
        click.echo(printable(line), err=True)
    return exit_code(bool(fixed), exit_zero)


def _account(fixed: repair.Repair) -> Iterator[str]:
    for each in fixed.changes[:MOST_CHANGES]:
        found, written = each.found or "nothing", each.written or "nothing"
        subject = f"the length of {each.filter}" if each.index is None else f"{each.filter}[{each.index}]"
        yield f"{each.source}: {subject}: {found} -> {written}"
    if len(fixed.changes) > MOST_CHANGES:
        yield f"and {len(fixed.changes) - MOST_CHANGES} more taps"
    for skipped in fixed.certificate.skipped:
        yield from [] if skipped.damaged else [f"{skipped.source}: skipped {skipped.name}: {skipped.reason}"]
    yield from (f"{each.source}: cannot repair {each.name}: {each.reason}" for each in fixed.unrepaired)
    if fixed:
        yield "the result is certified" if fixed.changes else "nothing to repair: it is certified"
