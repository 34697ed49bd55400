"""One line that turns tables into named tests."""

from collections.abc import Callable, Mapping, Sequence
from copy import copy
from functools import cache, partial
from typing import Any

from ..jobs.gathering.banks import checked_flags, read_banks
from ..jobs.gathering.places import Places
from ..jobs.gathering.sweep import Sweep
from ..reports.cases.banks import cases_of, checks_of, subjects, unread_cases
from ..reports.cases.case import CheckResult
from ..verdicts.pipeline import result_of
from .checks import Check, Test, parametrized


def parametrize_banks(
    *sources: Any,
    library: str | None = None,
    spec: str | None = None,
    digits: int | None = None,
    table: str | Sequence[str] | None = None,
    layout: str | None = None,
    strict: bool = False,
    known_failures: Mapping[str, str] | None = None,
) -> Callable[[Test], Test]:
    """Decorates a test that takes `check` and calls it: one test for each bank and check, such as db4-taps.

    The arguments are those of `certify`. The tables are read at once, and each is certified when its first
    test runs. `known_failures` maps a test's name, or a pattern such as "sym*-precision", to a reason.
    """
    banks = read_banks(Sweep(Places(sources), checked_flags(spec, digits, layout)), library, table)
    tables, names = banks.tables, subjects(banks.tables)

    @cache
    def cases(number: int) -> dict[str, CheckResult]:
        result = result_of(tables[number], tables[number].digits)
        return {case.check: case for case in cases_of(result, names[number], strict)}

    def case(number: int, check: str) -> CheckResult:
        return cases(number)[check]

    checks = [
        Check(f"{names[number]}-{check}", partial(case, number, check))
        for number, each in enumerate(tables)
        for check in checks_of(each, strict)
    ]
    checks += [Check(f"{x.subject}-{x.check}", partial(copy, x)) for x in unread_cases(banks.skipped)]
    return parametrized(checks, known_failures)
