"""`wavecert verify`."""

import click

from ..base.output import deliver
from ..jobs import verification
from .options import exit_code, exit_zero_option


@click.command()
@click.argument("certificate")
@exit_zero_option
def verify(certificate: str, exit_zero: bool) -> int:
    """Recheck the proofs in a CERTIFICATE, which `certify --format json` writes.

    The exit code is 0 if they hold, whatever its verdicts are. The check is the one file
    wavecert/oracle/recheck.py, which also runs alone.
    """
    report = verification.verify(certificate)
    deliver(str(report), None)
    return exit_code(report.passed, exit_zero)
