"""The properties of a table: proved by an exact bank within its tolerance, or refuted for all such banks."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ... import properties
from ...properties import Outcome, Status
from ...reference.bank import FilterBank
from ..model.results import Fault

_ORDERS = ("vanishing_moments", "approximation_order")
# These are not continuous in the taps, so they describe the exact bank.
_OF_THE_WITNESS = ("orthonormal_shifts", "support")
_OF_THE_WHOLE = ("biorthogonality", "perfect_reconstruction", "paraunitarity")


@dataclass(frozen=True, eq=False)
class Views:
    """A table as banks that the checks can take.

    `bank` gives its own numbers, with or without their tolerance.
    """

    bank: Callable[[bool], FilterBank]
    exact: FilterBank | None = None

    @cached_property
    def as_printed(self) -> FilterBank:
        return self.bank(False)

    @cached_property
    def within_tolerance(self) -> FilterBank:
        """Every bank that the table may stand for."""
        return self.bank(True)


def outcomes_of(names: Iterable[str], views: Views, is_close: bool) -> dict[str, Outcome]:
    """`is_close` says that the exact bank lies within the tolerance."""
    outcomes = {name: _outcome(name, views, is_close) for name in names}
    if "orthonormal_shifts" in outcomes:
        residual = outcomes["orthogonality"].residual
        outcomes["orthonormal_shifts"] = replace(outcomes["orthonormal_shifts"], residual=residual)
    return outcomes


def _outcome(name: str, views: Views, is_close: bool) -> Outcome:
    """That the exact bank lacks a property does not show that all banks near the table do."""
    check: Callable[..., Outcome] = getattr(properties, name)
    if name in _OF_THE_WITNESS:
        return check(views.exact if views.exact and is_close else views.within_tolerance)
    known = check(views.exact) if views.exact and (is_close or name in _ORDERS) else None
    wanted = [max(known.details.get(key, 1), 1) if known else 1 for key in ("order", "dual_order")]

    def on(bank: FilterBank) -> Outcome:
        return check(bank, wanted[: len(bank.sides)]) if name in _ORDERS else check(bank)

    outcome = known if known and is_close else on(views.within_tolerance)
    return replace(outcome, residual=on(views.as_printed).residual)


def without_proof(outcomes: dict[str, Outcome], names: Sequence[str] = _OF_THE_WHOLE) -> dict[str, Outcome]:
    """With these properties undecided where they were proved."""
    return outcomes | {name: Outcome(Status.UNDECIDED) for name in names if outcomes.get(name)}


def not_orthonormal(name: str) -> Fault:
    """For orthogonal taps whose scaling function is not."""
    reason = "the shifts of its scaling function are not orthonormal"
    return Fault(name, (), "not orthonormal", "orthonormal", "not-orthonormal", reason)
