"""`wavecert certify`."""

from collections.abc import Sequence

import click

from ..base.output import deliver, refuse_to_overwrite
from ..jobs import certification
from ..jobs.certificate import REPORT_FORMATS
from ..readers import LAYOUTS
from ..transforms.adapters import LIBRARIES
from .baselines import baseline_option, keep_apart, update_baseline_option
from .options import exit_code, exit_zero_option, output_option


@click.command()
@click.argument("files", nargs=-1)
@click.option(
    "--library", metavar="NAME", help=f"Every bank of {', '.join(LIBRARIES)}, or of an installed adapter."
)
@click.option("--as", "spec", metavar="SPEC", help="Claim that the bank is this one, such as db4.")
@click.option("--digits", type=int, metavar="N", help="Allow every tap an error of 10^-N.")
@click.option(
    "--table", multiple=True, metavar="NAME", help="Only the bank with this name or list. Repeatable."
)
@click.option("--layout", type=click.Choice(LAYOUTS), help="Where a grid of numbers has its filters.")
@click.option("--sobolev", is_flag=True, help="Also enclose the Sobolev exponent of each exact bank.")
@click.option("--strict", is_flag=True, help="A warning fails the run.")
@click.option("--format", "form", type=click.Choice(REPORT_FORMATS), default="text")
@baseline_option
@update_baseline_option
@output_option
@exit_zero_option
def certify(
    files: Sequence[str],
    library: str | None,
    spec: str | None,
    digits: int | None,
    table: Sequence[str],
    layout: str | None,
    sobolev: bool,
    strict: bool,
    form: str,
    baseline: str | None,
    update_baseline: bool,
    output: str | None,
    exit_zero: bool,
) -> int:
    """Compare filter banks with the exact ones, and name wrong taps.

    FILES hold source code, lists, CSV, JSON or LaTeX, or are .npy, .npz, .mat or .xlsx.
    - is standard input.
    """
    refuse_to_overwrite(output, files)
    keep_apart(output, baseline)
    certificate = certification.certify(
        *files,
        library=library,
        spec=spec,
        digits=digits,
        table=table or None,
        layout=layout,
        sobolev=sobolev,
        strict=strict,
        baseline=baseline,
        update_baseline=update_baseline,
        progress=True,
    )
    deliver(certificate.render(form), output)
    return exit_code(bool(certificate), exit_zero)
