"""Equations whose residual no bank within the tolerance can make zero."""

from collections.abc import Iterator, Sequence
from typing import Any

from flint import fmpq, fmpq_poly

from ....properties import Status
from ...base.figures import figure
from ...model.results import Result

Taps = tuple[Sequence[fmpq], Sequence[fmpq]]  # values and tolerances


def refutations_of(result: Result, filters: Sequence[Taps]) -> dict[str, dict[str, Any]]:
    """They use one filter at a time, and so hold in any order, scale, sign and shift."""
    refuted = {name for name, outcome in result.properties.items() if outcome.status is Status.REFUTED}
    found = {}
    if "orthogonality" in refuted:
        lags = (each | {"filter": i} for i, taps in enumerate(filters) for each in _lags(*taps))
        found["orthogonality"] = next(lags, None)
    if "vanishing_moments" in refuted and result.masks:
        details = result.properties["vanishing_moments"].details
        orders = [details.get(key, 0) for key in ("order", "dual_order")]
        moments = (
            each | {"filter": i}
            for i, (taps, compared) in enumerate(zip(filters, result.taps, strict=True))
            for each in _moments(*taps, max(orders), not compared.placement.alternating)
        )
        found["vanishing_moments"] = next(moments, None)
    return {name: equation for name, equation in found.items() if equation}


def _lags(values: Sequence[fmpq], rooms: Sequence[fmpq]) -> Iterator[dict[str, Any]]:
    def correlation(taps: Sequence[fmpq]) -> fmpq_poly:
        return fmpq_poly(list(taps)) * fmpq_poly(list(taps[::-1]))

    sizes = [abs(x) for x in values]
    residuals = correlation(values)
    allowed = correlation([x + room for x, room in zip(sizes, rooms, strict=True)]) - correlation(sizes)
    for shift in range(2, len(values), 2):
        power = len(values) - 1 + shift
        if abs(residuals[power]) > allowed[power]:
            yield {"lag": shift // 2, "residual": figure(abs(residuals[power]))}


def _moments(
    values: Sequence[fmpq], rooms: Sequence[fmpq], most: int, is_lowpass: bool
) -> Iterator[dict[str, Any]]:
    for power in range(most + 1):
        weights = [
            (2 * k - len(values) + 1) ** power * (-1 if is_lowpass and k % 2 else 1)
            for k in range(len(values))
        ]
        residual = abs(sum((w * x for w, x in zip(weights, values, strict=True)), fmpq()))
        if residual > sum((abs(w) * room for w, room in zip(weights, rooms, strict=True)), fmpq()):
            yield {"moment": power, "residual": figure(residual)}
