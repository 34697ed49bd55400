"""Turns named checks into a pytest parametrisation."""

import functools
from collections.abc import Callable, Mapping, Sequence
from fnmatch import fnmatchcase
from typing import Any

from ...reference.errors import InputError
from ..base.terminal import printable
from ..reports.cases.case import CheckResult

Test = Callable[..., Any]


class Check:
    """One test. The work is done only when it is called."""

    def __init__(self, name: str, evaluate: Callable[[], CheckResult]) -> None:
        self.name, self._evaluate, self._calls = printable(name), evaluate, 0

    def __repr__(self) -> str:
        return f"<Check {self.name}>"

    def __call__(self) -> None:
        import pytest

        __tracebackhide__ = True
        self._calls += 1
        case = self._evaluate()
        if case.status == "skipped":
            pytest.skip(printable(case.message))
        if case.status == "failed":
            raise AssertionError(f"{printable(case.message)}\n\n{case.details}".rstrip())


def parametrized(checks: Sequence[Check], known_failures: Mapping[str, str] | None) -> Callable[[Test], Test]:
    """A decorator that makes a pytest case of each check, with the known failures marked."""
    try:
        import pytest
    except ImportError:
        raise InputError("pytest is not installed: install the extra wavecert[testing]") from None

    reasons = _reasons([check.name for check in checks], {} if known_failures is None else known_failures)
    # Only a verdict is excused, and a crash never.
    marks = {
        name: pytest.mark.xfail(reason=why, strict=True, raises=AssertionError)
        for name, why in reasons.items()
    }
    cases = [pytest.param(check, id=check.name, marks=marks.get(check.name, ())) for check in checks]

    def decorate(test: Test) -> Test:
        @functools.wraps(test)
        def guarded(*arguments: Any, check: Check, **fixtures: Any) -> None:
            __tracebackhide__ = True
            before = check._calls
            test(*arguments, check=check, **fixtures)
            if check._calls == before:
                pytest.fail("nothing was tested: the body of this test must call check()", pytrace=False)

        marked: Test = pytest.mark.parametrize("check", cases)(guarded)
        return marked

    return decorate


def _reasons(names: Sequence[str], known_failures: Mapping[str, str]) -> dict[str, str]:
    """A test's own name outranks a pattern."""
    if not isinstance(known_failures, Mapping):
        raise InputError("known_failures must map the name of each test to the reason why it fails")
    reasons: dict[str, str] = {}
    for pattern, reason in known_failures.items():
        if not isinstance(reason, str) or not reason.strip():
            raise InputError(f"the known failure {pattern!r} needs a reason")
        if pattern in names:
            reasons[pattern] = reason
        elif matches := [name for name in names if fnmatchcase(name, str(pattern))]:
            reasons = dict.fromkeys(matches, reason) | reasons
        else:
            from difflib import get_close_matches

            near = ", ".join(get_close_matches(str(pattern), names, cutoff=0))
            raise InputError(f"the known failure {pattern!r} names no test: remove it, or take one of {near}")
    return reasons
