"""One line that turns a transform into named tests."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial
from typing import Any

from ...reference.errors import InputError
from ..base.picking import Names, picked
from ..jobs.conforming import conform
from ..reports.cases.case import CheckResult
from ..reports.cases.transforms import case_of
from ..transforms.adapters import TIMEOUT, connect
from ..transforms.adapters.protocol import Failure
from .checks import Check, Test, parametrized


def parametrize_transforms(
    implementation: Any = None,
    inverse: Callable[..., Any] | None = None,
    *,
    library: str | None = None,
    command: str | Sequence[str] | None = None,
    wavelet: Names = None,
    mode: Names = None,
    precision: str | None = None,
    convention: str = "any",
    digits: int | None = None,
    examples: int | None = None,
    timeout: float = TIMEOUT,
    known_failures: Mapping[str, str] | None = None,
) -> Callable[[Test], Test]:
    """Decorates a test that takes `check` and calls it: one test for each wavelet and mode, such as db4-zero.

    The arguments are those of `conform`. A wavelet is tried when its first test runs. `known_failures` maps
    a test's name, or a pattern such as "*-smooth", to a reason.
    """
    target: dict[str, Any] = {"library": library, "command": command, "timeout": timeout}
    rules: dict[str, Any] = {"precision": precision, "convention": convention, "digits": digits}
    with connect(implementation, inverse, **target) as connected:
        try:
            offer = connected.describe()
        except Failure as failure:
            raise InputError(f"no tests can be listed: asked to describe itself, {failure}") from None
    wavelets, modes = picked("wavelet", wavelet, offer.wavelets), picked("mode", mode, offer.modes)
    for what, names in (("wavelet", wavelets), ("mode", modes)):
        if not names:  # pytest would only skip the test
            raise InputError(f"there is no {what} to test: name some with {what}=")
    run = cache(partial(conform, implementation, inverse, mode=mode, examples=examples, **target, **rules))

    def case(name: str, its_mode: str) -> CheckResult:
        report = run(wavelet=name)
        for result in report.results:
            if result.mode == its_mode:
                return case_of(result, report)
        return CheckResult(name, its_mode, "failed", "; ".join(report.findings))

    checks = [Check(f"{name}-{each}", partial(case, name, each)) for name in wavelets for each in modes]
    return parametrized(checks, known_failures)
