"""The command line. Each command is a thin call of the function of the same name."""

import sys
from collections.abc import Sequence
from typing import NoReturn

import click

from ..reference.errors import InputError, PrecisionError
from . import auditing, certification, export
from .adapters import LIBRARIES
from .certificate import REPORT_FORMATS
from .output import deliver, refuse_to_overwrite
from .readers import LAYOUTS
from .terminal import printable

FOUND_SOMETHING = 1
UNUSABLE = 2
INTERRUPTED = 130

_output = click.option(
    "--output", "-o", metavar="FILE", help="Write the result here, not to standard output."
)
_exit_zero = click.option("--exit-zero", is_flag=True, help="Exit with 0 whatever the verdicts are.")


@click.group(context_settings={"help_option_names": ["-h", "--help"]}, no_args_is_help=False)
@click.version_option(package_name="wavecert", prog_name="wavecert")
def wavecert() -> None:
    """A verified test oracle for wavelet filter banks.

    The exit code is 0 if all passed, 1 if anything else was found, and 2 for unusable input.
    """


@wavecert.command()
@click.argument("files", nargs=-1)
@click.option("--library", type=click.Choice(LIBRARIES), help="Certify every bank of this library.")
@click.option("--as", "spec", metavar="SPEC", help="Claim that the bank is this one, such as db4.")
@click.option("--digits", type=int, metavar="N", help="Allow every tap an error of 10^-N.")
@click.option("--table", multiple=True, metavar="NAME", help="Only the bank of this name. May be repeated.")
@click.option("--layout", type=click.Choice(LAYOUTS), help="Where a grid of numbers has its filters.")
@click.option("--sobolev", is_flag=True, help="Also enclose the Sobolev exponent of each exact bank.")
@click.option("--format", "form", type=click.Choice(REPORT_FORMATS), default="text")
@_output
@_exit_zero
def certify(
    files: Sequence[str],
    library: str | None,
    spec: str | None,
    digits: int | None,
    table: Sequence[str],
    layout: str | None,
    sobolev: bool,
    form: str,
    output: str | None,
    exit_zero: bool,
) -> int:
    """Compare filter banks with the exact ones, and name wrong taps.

    FILES hold plain lists, CSV or JSON; - is standard input.
    """
    refuse_to_overwrite(output, files)
    certificate = certification.certify(
        *files,
        library=library,
        spec=spec,
        digits=digits,
        table=table or None,
        layout=layout,
        sobolev=sobolev,
        progress=True,
    )
    deliver(certificate.render(form), output)
    return 0 if certificate.passed or exit_zero else FOUND_SOMETHING


@wavecert.command()
@click.argument("spec")
@click.option(
    "--digits", type=int, metavar="N", help="Significant digits. By default, enough for --precision."
)
@click.option("--sum", "total", type=click.Choice(export.SUMS), help="The sum of a lowpass.")
@click.option("--precision", type=click.Choice(export.PRECISIONS), default="double")
@click.option("--closed-form", is_flag=True, help="Fractions and square roots in place of decimals.")
@click.option("--format", "form", type=click.Choice(export.BUILD_FORMATS), default="text")
@_output
def build(
    spec: str,
    digits: int | None,
    total: str | None,
    precision: str,
    closed_form: bool,
    form: str,
    output: str | None,
) -> None:
    """Print the filters of SPEC, such as db4, with every digit right."""
    bank = export.build(spec, digits=digits, sum=total, precision=precision, closed_form=closed_form)
    deliver(bank.render(form), output)


@wavecert.command()
@click.option("--format", "form", type=click.Choice(export.FAMILY_FORMATS), default="text")
@_output
def families(form: str, output: str | None) -> None:
    """List the families, their parameters and their limits."""
    deliver(export.families().render(form), output)


@wavecert.command()
@click.argument("tables", nargs=-1, metavar="[ID or FILE]...")
@click.option("--format", "form", type=click.Choice(auditing.AUDIT_FORMATS), default="text")
@_output
@_exit_zero
def audit(tables: Sequence[str], form: str, output: str | None, exit_zero: bool) -> int:
    """Recompute the tables of the papers, and name their wrong entries.

    With no argument, all tables are audited. A FILE is your own copy of one, as JSON with "id" and "printed".
    """
    refuse_to_overwrite(output, tables)
    report = auditing.audit(*tables)
    deliver(report.render(form), output)
    return 0 if report.passed or exit_zero else FOUND_SOMETHING


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    try:
        sys.exit(wavecert.main(arguments, prog_name="wavecert", standalone_mode=False) or 0)
    except click.UsageError as error:
        command = error.ctx.command_path if error.ctx else "wavecert"
        _fail(f"{' '.join(error.format_message().split())} See `{command} --help`.")
    except (InputError, PrecisionError) as error:
        _fail(str(error))
    except click.Abort:
        sys.exit(INTERRUPTED)


def _fail(message: str) -> NoReturn:
    click.echo(f"wavecert: {printable(message)}", err=True)
    sys.exit(UNUSABLE)
