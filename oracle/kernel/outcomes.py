"""The properties of a table: proved by an exact bank within its tolerance, or refuted for all such banks."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from ... import properties
from ...properties import Outcome, Status
from ...properties.smoothness import MAX_SOBOLEV_TAPS, bits_needed
from ...reference import two_channel
from ...reference.bank import FilterBank
from ...reference.catalogue import bank_for
from ..search.scalar.target import Target
from .views import Views

Check = Callable[[FilterBank], Outcome]

_EQUATIONS: dict[str, Check] = {
    "normalisation": properties.normalisation,
    "orthogonality": properties.orthogonality,
    "biorthogonality": properties.biorthogonality,
    "perfect_reconstruction": properties.perfect_reconstruction,
    "paraunitarity": properties.paraunitarity,
    "symmetry": properties.symmetry,
}
_ORDERS = {
    "vanishing_moments": properties.vanishing_moments,
    "approximation_order": properties.approximation_order,
}
# These are not continuous in the taps, so they describe the exact bank.
_OF_THE_WITNESS: dict[str, Check] = {
    "orthonormal_shifts": properties.orthonormal_shifts,
    "support": properties.support,
}
_OF_THE_WHOLE = ("biorthogonality", "perfect_reconstruction", "paraunitarity")


def properties_of(views: Views, is_close: bool) -> dict[str, Outcome]:
    """`is_close` says that the exact bank lies within the tolerance."""
    outcomes = {}
    for name, check in _EQUATIONS.items():
        outcomes[name] = _judged(views, check, check(views.exact) if views.exact and is_close else None)
    for name, count in _ORDERS.items():
        known = count(views.exact) if views.exact else None
        wanted = [max(known.details.get(key, 1), 1) if known else 1 for key in ("order", "dual_order")]
        check = _at_least(count, wanted)
        outcomes[name] = _judged(views, check, known if is_close else None)
    for name, check in _OF_THE_WITNESS.items():
        outcomes[name] = check(views.exact if views.exact and is_close else views.within_tolerance)
    shifts = replace(outcomes["orthonormal_shifts"], residual=outcomes["orthogonality"].residual)
    return outcomes | {"orthonormal_shifts": shifts}


def _at_least(count: Callable[[FilterBank, Sequence[int]], Outcome], wanted: Sequence[int]) -> Check:
    return lambda bank: count(bank, wanted[: len(bank.sides)])


def _judged(views: Views, check: Check, known: Outcome | None) -> Outcome:
    """That the exact bank lacks a property does not show that all banks near the table do."""
    outcome = known if known else check(views.within_tolerance)
    if outcome.status is Status.NOT_APPLICABLE:
        return outcome
    return replace(outcome, residual=check(views.as_printed).residual)


def with_delay(outcomes: dict[str, Outcome], delay: int | None) -> dict[str, Outcome]:
    """The views align the filters, so only the table's own arrangement knows the delay."""
    outcome = outcomes["perfect_reconstruction"]
    details = {key: value for key, value in outcome.details.items() if key != "delay"}
    if outcome and delay is not None:
        details["delay"] = delay
    return outcomes | {"perfect_reconstruction": replace(outcome, details=details)}


def when_misarranged(outcomes: dict[str, Outcome], readings: Sequence[FilterBank]) -> dict[str, Outcome]:
    """Filters that do not fit together prove nothing about the bank as a whole."""
    answers = [properties.perfect_reconstruction(bank) for bank in readings]
    whole = {name: Outcome(Status.UNDECIDED) for name in _OF_THE_WHOLE if outcomes[name]}
    if answers and all(answer.status is Status.REFUTED for answer in answers):
        refuted = Outcome(Status.REFUTED, min(each.residual for each in answers if each.residual is not None))
        whole |= {"biorthogonality": refuted, "perfect_reconstruction": refuted}
    return outcomes | whole


def smoothness_of(target: Target, sides: Sequence[int]) -> dict[str, Outcome]:
    """The Sobolev exponent of the exact lowpass on each of these sides."""
    bank, length = target.bank, two_channel.length(target.bank)
    if target.spec is not None and length <= MAX_SOBOLEV_TAPS:
        bank = bank_for(target.spec, bits_needed(length))
    names = ("sobolev_exponent", "dual_sobolev_exponent")
    return {
        name: properties.sobolev_exponent(two_channel.lowpass_alone(bank, side))
        for name, side in zip(names, sides, strict=False)
    }
