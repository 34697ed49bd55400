"""One line that turns a transform into named tests."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial
from typing import Any

from ...reference.errors import InputError
from ..base.picking import Names
from ..jobs.conforming import Call
from ..reports.cases.case import CheckResult
from ..reports.cases.transforms import case_of
from ..transforms.adapters import TIMEOUT
from ..transforms.adapters.protocol import Failure
from .checks import Check, Test, parametrized


def parametrize_transforms(
    implementation: Any = None,
    inverse: Callable[..., Any] | None = None,
    *,
    library: str | None = None,
    command: str | Sequence[str] | None = None,
    wavelet: Any = None,
    mode: Names = None,
    op: Names = None,
    precision: str | None = None,
    convention: str = "any",
    digits: int | None = None,
    min_length: int | None = None,
    examples: int | None = None,
    timeout: float = TIMEOUT,
    strict: bool = False,
    known_failures: Mapping[str, str] | None = None,
) -> Callable[[Test], Test]:
    """Decorates a test that takes `check` and calls it: one test for each wavelet and mode, such as db4-zero.

    The arguments are those of `conform`. A wavelet is tried when its first test runs. `known_failures` maps
    a test's name, or a pattern such as "*-smooth", to a reason.
    """
    call = Call.checked(wavelet, mode, op, precision, convention, digits, min_length, examples, strict)
    connection = call.connection(implementation, inverse, library, command, timeout)
    with connection() as connected:
        try:
            offer = connected.describe()
        except Failure as failure:
            raise InputError(f"no tests can be listed: asked to describe itself, {failure}") from None
    wavelets, modes = call.wavelets.names or offer.wavelets, call.modes or offer.modes
    for what, names in (("wavelet", wavelets), ("mode", modes)):
        if not names:  # pytest would only skip the test
            raise InputError(f"there is no {what} to test: name some with {what}=")
    run = cache(partial(call.report, connection))

    def case(name: str, its_mode: str) -> CheckResult:
        report = run(name)
        for result in report.results:
            if result.mode == its_mode:
                return case_of(result, report)
        return CheckResult(name, its_mode, "failed", "; ".join(report.findings))

    checks = [Check(f"{name}-{each}", partial(case, name, each)) for name in wavelets for each in modes]
    return parametrized(checks, known_failures)
