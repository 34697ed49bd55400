"""The guards that say what a check does with a bank on an interval."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

from ..reference.bank import FilterBank
from ..reference.errors import InputError
from ..reference.interval_bank import IntervalBank
from .outcome import Outcome, not_applicable

AnyCheck = Callable[..., Outcome]
Check = TypeVar("Check", bound=AnyCheck)


def require_bank(bank: object) -> None:
    if not isinstance(bank, (FilterBank, IntervalBank)):
        raise InputError(
            f"a check takes a FilterBank, not a {type(bank).__name__}: use construct or FilterBank.from_taps"
        )


def on_an_interval(variant: Callable[[IntervalBank], Outcome]) -> Callable[[AnyCheck], AnyCheck]:
    """Hands an `IntervalBank` to `variant`, and a `FilterBank` to the check itself."""

    def decorate(check: AnyCheck) -> AnyCheck:
        @wraps(check)
        def guarded(bank: Any, *arguments: Any, **options: Any) -> Outcome:
            require_bank(bank)
            return variant(bank) if isinstance(bank, IntervalBank) else check(bank, *arguments, **options)

        return guarded

    return decorate


def shift_invariant(check: Check) -> Check:
    guard = on_an_interval(lambda _: not_applicable("a bank on an interval is not shift-invariant"))
    return cast(Check, guard(check))
