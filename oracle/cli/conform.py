"""`wavecert conform`."""

from collections.abc import Sequence

import click

from ..base.output import deliver
from ..jobs.conformance import CONFORMANCE_FORMATS
from ..transforms.adapters import LIBRARIES, TIMEOUT
from ..transforms.adapters.protocol import PRECISIONS
from .baselines import baseline_option, keep_apart, update_baseline_option
from .options import exit_code, exit_zero_option, output_option


@click.command()
@click.option("--library", metavar="NAME", help=f"Test {', '.join(LIBRARIES)}, or an installed adapter.")
@click.option("--command", metavar='"PROGRAM ARGS"', help="Test a program. No shell is used.")
@click.option("--wavelet", multiple=True, metavar="NAME", help="Only this wavelet. May be repeated.")
@click.option("--mode", multiple=True, metavar="NAME", help="Only this mode. May be repeated.")
@click.option(
    "--convention",
    type=click.Choice(["any", "pywt"]),
    default="any",
    help="Allow any phase, sign, order and length, or only PyWavelets'.",
)
@click.option("--precision", type=click.Choice(PRECISIONS), help="By default, what it says of itself.")
@click.option(
    "--digits", type=int, metavar="N", help="Allow every tap an error of 10^-N. Default 10; single 5."
)
@click.option("--examples", type=int, metavar="N", help="Cases to search, for each wavelet and mode.")
@click.option("--timeout", type=float, default=TIMEOUT, metavar="SECONDS", help="For one reply. Default 10.")
@baseline_option
@update_baseline_option
@click.option("--format", "form", type=click.Choice(CONFORMANCE_FORMATS), default="text")
@output_option
@exit_zero_option
def conform(
    library: str | None,
    command: str | None,
    wavelet: Sequence[str],
    mode: Sequence[str],
    convention: str,
    precision: str | None,
    digits: int | None,
    examples: int | None,
    timeout: float,
    baseline: str | None,
    update_baseline: bool,
    form: str,
    output: str | None,
    exit_zero: bool,
) -> int:
    """Compare an implementation of the wavelet transform with exact results.

    \b
    A program reads one JSON request a line, and writes one reply a line:
      {"op": "describe"}                         {"wavelets": [...], "modes": [...]}
      {"op": "dwt", wavelet, mode, signal}       {"approx": [...], "detail": [...]}
      {"op": "idwt", wavelet, mode, approx, detail}              {"signal": [...]}
    It may also answer {"unsupported": "why"} or {"error": "why"}. Names are PyWavelets'.
    """
    from ..jobs import conforming

    keep_apart(output, baseline)
    report = conforming.conform(
        library=library,
        command=command,
        wavelet=wavelet or None,
        mode=mode or None,
        convention=convention,
        precision=precision,
        digits=digits,
        examples=examples,
        timeout=timeout,
        baseline=baseline,
        update_baseline=update_baseline,
        progress=True,
    )
    deliver(report.render(form), output)
    return exit_code(bool(report), exit_zero)
