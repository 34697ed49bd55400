"""The transpose of `dwt`, which is what a backward pass must compute.

It is not `idwt`, even for an orthogonal bank: what falls outside the signal is folded back onto the samples
that the mode took it from.
"""

from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy
from flint import fmpq

from ..algebra.fields import RATIONALS
from ..algebra.laurent import Laurent
from ..errors import InputError, whole_number
from .boundary_rows import BoundaryStep
from .given import Array, Wavelet
from .levels import MAX_COEFFICIENTS, Transform, finite_filters, split_coefficients
from .modes import extended
from .step import band_length, lead


def dwt_adjoint(
    bands: Sequence[Any],
    wavelet: Wavelet,
    mode: str,
    length: int,
    *,
    digits: int = 50,
    normalise: bool = True,
) -> Array:
    """The y with <y, x> = <bands, dwt(x)> for every x of `length` samples. Complex taps are conjugated.

    >>> list(dwt_adjoint([[2, 4], [0, 0]], "haar", "symmetric", 3, normalise=False))
    [1, 1, 4]
    """
    transform = Transform(wavelet, mode, digits, normalise, data=bands)
    step, field = transform.step, transform.step.field
    filters = [] if isinstance(step, BoundaryStep) else finite_filters(step, "the adjoint")[:2]
    count = step.band_size(whole_number("length", length, 1, MAX_COEFFICIENTS))
    coarse, details = split_coefficients(bands)
    given = [transform.read(band, "a band") for band in (coarse, *details)]
    if [len(band) for band in given] != [count, count]:
        found = ", ".join(str(len(band)) for band in given)
        raise InputError(f"in {mode}, {length} samples give two bands of length {count}, not {found}")
    with field.working():
        if not filters:
            if length % 2:
                raise InputError(f"mode {mode} needs an even length, not {length}")
            # The matrix is orthogonal, so its transpose is its inverse but for the scale.
            undone: Array = step.inverse(given).ravel() * (1 if normalise else fmpq(1, 2))
            return undone
        size = len(filters[0])
        weights = continuation_weights(length, size, mode)
        spread = numpy.full(len(weights), field.element(0), dtype=object)
        for (taps, band), j in product(zip(filters, given, strict=True), range(size)):
            spread[size - 1 - j :: 2][:count] += band.ravel() * field.conjugate(taps[j])
        signal = numpy.full(length, field.element(0), dtype=object)
        for value, row in zip(spread, weights, strict=True):
            for n, weight in row.items():
                signal[n] += value * weight
    return signal


def continuation_weights(size: int, length: int, mode: str) -> list[dict[int, fmpq]]:
    """For each continued sample that filters of this length meet, the weight of each sample in it."""
    start = -lead(length, mode)
    stop = start + 2 * (band_length(size, length, mode) - 1) + length
    # Sample n is z^n, so the mode's own arithmetic collects the weights.
    samples = [Laurent.monomial(RATIONALS, (n,), 1) for n in range(size)]
    return [{n: x for (n,), x in each.terms.items()} for each in extended(samples, mode, start, stop)]
