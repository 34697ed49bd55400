"""Assertions whose message is the report."""

from typing import Any

from ..jobs.certificate import Certificate
from ..jobs.certification import certify
from ..jobs.conformance import Conformance
from ..jobs.conforming import conform


def assert_certified(*sources: Any, **options: Any) -> Certificate:
    """Calls `certify`, and raises AssertionError where the command would exit with 1.

    >>> assert_certified([0.482963, 0.836516, 0.224144, -0.129410], spec="db2").results[0].correct_digits
    6
    """
    __tracebackhide__ = True
    certificate = certify(*sources, **options)
    if not certificate:
        raise AssertionError(certificate.render())
    return certificate


def assert_conforms(*implementation: Any, **options: Any) -> Conformance:
    """Calls `conform`, and raises AssertionError where the command would exit with 1."""
    __tracebackhide__ = True
    report = conform(*implementation, **options)
    if not report:
        raise AssertionError(report.render())
    return report
