"""The transpose of one level."""

from collections.abc import Iterator
from typing import Any

from flint import fmpq

from .....reference import transform
from .....reference.transform.adjoint import continuation_weights
from .....reference.transform.step import band_length
from ..expected import DIGITS
from ..inputs import Arguments, Input, noise, pads
from ..subjects import Subject
from ..tolerances import ErrorBound, sum_of_moduli
from ..vector_set import VectorSet
from .dwt import OF_DWT

_OF_ADJOINT = (
    "dwt_adjoint: signal[n], for n < `length`, is the sum over k of approx[k] * a[k] + detail[k] * d[k], "
    "where a and d are the dwt of `length` samples that are 1 at n and 0 elsewhere. It is the gradient that "
    "a backward pass must compute, and in general it is not idwt."
)


def _bands(subject: Subject) -> Iterator[Input]:
    for name, reason, size in (
        ("two-samples", "A long filter folds many continued samples back onto each", 2),
        ("odd-length", "The bands fit two lengths, and this is the shorter", 2 * subject.taps + 1),
        ("even-length", "What falls past an end goes back to the samples it came from", 2 * subject.taps + 2),
    ):
        approx, detail = noise(*[band_length(size, subject.taps, subject.mode)] * 2)
        yield Input(
            name, reason, {"approx": approx, "detail": detail, "length": size}, pads(subject.mode, size)
        )


def _signal(subject: Subject, given: Arguments) -> dict[str, Any]:
    bands, size = (given["approx"], given["detail"]), given["length"]
    return {"signal": transform.dwt_adjoint(bands, subject.wavelet, subject.mode, size, digits=DIGITS)}


def _bound(subject: Subject, given: Arguments) -> ErrorBound:
    """A sample gets F terms from each continued sample that it has a weight in."""
    continued = continuation_weights(given["length"], subject.taps, subject.mode)
    columns = [[abs(row[n]) for row in continued if n in row] for n in range(given["length"])]
    low, high = map(sum_of_moduli, subject.filters[:2])
    gain = (low + high) * max(sum(weights, fmpq()) for weights in columns)
    return ErrorBound(gain, subject.taps * max(map(len, columns)) + 1)


ADJOINT = VectorSet("dwt_adjoint", (*OF_DWT, _OF_ADJOINT), _bands, _signal, _bound)
