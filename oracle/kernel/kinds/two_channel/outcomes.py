"""The properties of a two-channel bank, and what only the table itself can say of them."""

from dataclasses import replace

from .....properties import Outcome, Status

PROPERTIES = (
    "normalisation",
    "orthogonality",
    "biorthogonality",
    "perfect_reconstruction",
    "paraunitarity",
    "symmetry",
    "vanishing_moments",
    "approximation_order",
    "orthonormal_shifts",
    "support",
)


def with_delay(outcomes: dict[str, Outcome], delay: int | None) -> dict[str, Outcome]:
    """The views align the filters, so only the table's own arrangement knows the delay."""
    outcome = outcomes["perfect_reconstruction"]
    details = {key: value for key, value in outcome.details.items() if key != "delay"}
    if outcome and delay is not None:
        details["delay"] = delay
    return outcomes | {"perfect_reconstruction": replace(outcome, details=details)}


def as_stretched(outcomes: dict[str, Outcome]) -> dict[str, Outcome]:
    """The taps may be orthogonal, but no filter with their zeros has orthonormal shifts."""
    shifts = outcomes["orthonormal_shifts"]
    refuted = Outcome(Status.REFUTED, shifts.residual, {"reason": "the filter is stretched"})
    return outcomes | {"orthonormal_shifts": shifts if shifts.status is Status.REFUTED else refuted}
