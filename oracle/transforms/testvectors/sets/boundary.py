"""Orthonormalised boundary rows. A case is required only if no choice of those rows can change it."""

from collections.abc import Iterator
from dataclasses import replace
from math import isqrt

from flint import fmpq

from .....reference.catalogue import bank_for, parse_spec
from .....reference.transform.boundary_rows import BOUNDARY, cut_rows, is_orthogonal
from ..inputs import Input, noise
from ..subjects import Scheme, Selection, Subject
from ..tolerances import ErrorBound
from . import wavedec

_OF_ROWS = (
    "dwt: a signal of even length N is multiplied by an orthogonal matrix. Row k < N/2 gives approx[k], and "
    "has dec_lo[j] in column 2k + F/2 - j. Row N/2 + k gives detail[k], and has dec_hi there. The rows that "
    "lose taps past an end are orthonormalised by Gram-Schmidt, from the first to the last. idwt multiplies "
    "by the transpose.",
    "Any other orthonormal basis of the cut rows is as good, so a case that depends on them is not required. "
    "Test by yourself that your matrix is orthogonal.",
)
_OF_INVERSE = (
    "waverec: coeffs is an approx, and then details from coarse to fine. idwt is applied to each in turn."
)


class _OrthogonalBanks(Scheme):
    def subjects(self, selection: Selection) -> Iterator[Subject]:
        subjects = super().subjects(selection)
        return (each for each in subjects if is_orthogonal(bank_for(parse_spec(each.wavelet), 0)))


def _within(margin: int, values: list[int]) -> list[int]:
    return [0] * margin + values + [0] * margin


def _signals(subject: Subject) -> Iterator[Input]:
    # The cut rows end within F samples of an end, and those of the second level within 3F.
    taps, inner = subject.taps, noise(8)[0]
    for name, reason, signal, level in (
        ("inner", "Zero wherever a cut row reaches, so only the whole rows count", _within(taps, inner), 1),
        ("inner-two-levels", "The cut rows of neither level meet it", _within(3 * taps, inner), 2),
    ):
        yield Input(name, reason, {"signal": signal, "level": level})
    arguments = {"signal": noise(4 * taps)[0], "level": 2}
    yield Input("ends", "Shows the cut rows of two levels", arguments, cut_rows(taps) > 0)


def _bands(subject: Subject) -> Iterator[Input]:
    taps, (approx, detail, finest) = subject.taps, noise(4, 4, 8)
    one = [_within(cut_rows(taps), band) for band in (approx, detail)]
    yield Input("inner", "The cut rows have zero coefficients, so only the whole rows count", {"coeffs": one})
    two = [_within(taps // 2, approx), _within(taps // 2, detail), _within(taps, finest)]
    yield Input("inner-two-levels", "The cut rows of both levels have zero coefficients", {"coeffs": two})
    arguments = {"coeffs": noise(taps, taps, 2 * taps)}
    yield Input("ends", "Shows the cut rows of two levels", arguments, cut_rows(taps) > 0)


def _bound(subject: Subject, passes: int) -> ErrorBound:
    """A row or a column has norm 1 and at most 2F entries, so their moduli sum to at most sqrt(2F)."""
    return ErrorBound(fmpq(isqrt(2 * subject.taps - 1) + 1), 2 * subject.taps, passes)


_SCHEME = _OrthogonalBanks({BOUNDARY: "the signal is not continued: the rows at its ends are changed"})

FORWARD = replace(
    wavedec.FORWARD,
    definition=(*_OF_ROWS, wavedec.OF_LEVELS),
    inputs=_signals,
    bound=lambda subject, given: _bound(subject, given["level"]),
    scheme=_SCHEME,
)
INVERSE = replace(
    wavedec.INVERSE,
    definition=(*_OF_ROWS, _OF_INVERSE),
    inputs=_bands,
    bound=lambda subject, given: _bound(subject, len(given["coeffs"]) - 1),
    scheme=_SCHEME,
)
