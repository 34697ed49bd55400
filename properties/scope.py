"""The guard that checks of shift-invariant banks share."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

from ..reference.bank import FilterBank
from ..reference.errors import InputError
from ..reference.interval_bank import IntervalBank
from .outcome import Outcome, not_applicable

Check = TypeVar("Check", bound=Callable[..., Outcome])


def require_bank(bank: object) -> None:
    if not isinstance(bank, (FilterBank, IntervalBank)):
        raise InputError(
            f"a check takes a FilterBank, not a {type(bank).__name__}: use construct or FilterBank.from_taps"
        )


def shift_invariant(check: Check) -> Check:
    @wraps(check)
    def guarded(bank: Any, *arguments: Any, **options: Any) -> Outcome:
        require_bank(bank)
        if isinstance(bank, IntervalBank):
            return not_applicable("a bank on an interval is not shift-invariant")
        return check(bank, *arguments, **options)

    return cast(Check, guarded)
