"""The filters that a transform is held to, and what `certify` says of those that it has."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from math import floor, log2, log10, sqrt

import numpy

from ....reference.algebra.rounding import DOUBLE
from ....reference.catalogue import usual_spec
from ....reference.errors import InputError
from ....reference.two_channel import ROLES
from ...model.results import Result, Verdict
from ...model.table import Table
from ...readers import read_sources
from ...search.scalar.grouping import banks_in
from ...verdicts.pipeline import result_of
from ..schemes.banks import Filters, Pair, norm
from ..schemes.enclosure import Array
from ..schemes.precision import Precision
from .fitting import window
from .probing import Response, Taps, confined
from .subject import Rows


def claimed_name(wavelet: str) -> str:
    """What follows a slash only tells variants apart, as in db4/centered."""
    return wavelet.partition("/")[0]


def implied_filters(response: Response) -> Filters | None:
    """The analysis filters as they came out, with the only finite synthesis that could undo them."""
    lo, hi = (confined(taps, response.size // 2) for taps in response.analysis)
    if not lo or not hi:
        return None
    # Without decimation, the bands need not be in step.
    highs = [hi, {place + 1: tap for place, tap in hi.items()}][: 1 + response.is_undecimated]
    found = [filters for each in highs if (filters := _completed(lo, each))]
    return min(found, key=lambda filters: filters.defect, default=None)


def _completed(lo: Taps, hi: Taps) -> Filters | None:
    """With the synthesis (-1)^n h_(d-n) / D, for the other band's h and the polyphase determinant D z^d."""
    lows, highs = (range(min(taps), max(taps) + 1) for taps in (lo, hi))
    product = numpy.convolve(_alternating(lows) * window(lo, lows), window(hi, highs))
    terms = {d: float(x) for d, x in enumerate(product, lows[0] + highs[0]) if d % 2}
    delay = max(terms, key=lambda d: abs(terms[d]), default=0)
    if not 1e-6 < abs(terms.get(delay, 0)) < 1e6:
        return None
    first, last = min(lows[0], delay - highs[-1]), max(lows[-1], delay - highs[0])
    if (last - first) % 2 == 0:
        first, last = (first - 1, last) if first % 2 else (first, last + 1)
    lows, highs = range(first, last + 1), range(delay - last, delay - first + 1)
    analysis = window(lo, lows), window(hi, highs)
    rec_lo = _alternating(lows) * analysis[1][::-1] / terms[delay]
    rec_hi = -_alternating(highs) * analysis[0][::-1] / terms[delay]
    return Filters(analysis, (rec_lo, rec_hi))


def standardised(own: Filters) -> Filters:
    """In PyWavelets' signs and scale: the lowpass sums to sqrt 2, and dec_hi[k] = -(-1)^k rec_lo[k]."""
    (lo, hi), (rec_lo, rec_hi) = own.analysis, own.synthesis
    low = _lowpass_gain(lo, hi)
    place = int(abs(rec_lo).argmax())
    high = (1 if place % 2 else -1) * hi[-1 - place] / (rec_lo[place] * low)
    return Filters((lo / low, hi / high), (rec_lo * low, rec_hi * high))


def _lowpass_gain(lo: Array, hi: Array) -> float:
    """Only a vanishing moment fixes the sum of a lowpass. Without one, take the nearest power of sqrt 2."""
    gain = float(lo.sum()) / sqrt(2)
    if not abs(gain) > 0.01:  # it is no lowpass
        return 1.0
    power = sqrt(2) ** round(2 * log2(abs(gain))) * (1 if gain > 0 else -1)
    return gain if abs(hi.sum()) / norm(hi) < abs(gain / power - 1) / 100 else power


def _alternating(places: range) -> Array:
    return numpy.where(numpy.array(places) % 2, -1.0, 1.0)


def as_rows(analysis: Pair, synthesis: Sequence[Array] = ()) -> Rows:
    """In the order of PyWavelets' `filter_bank`, where all four are convolved."""
    return tuple(tuple(taps.tolist()) for taps in (*(each[::-1] for each in analysis), *synthesis))


def as_arrays(rows: Rows, precision: Precision) -> dict[str, numpy.ndarray]:
    """The filters by their roles, in single precision if they came from it, or it holds them all."""
    taps = numpy.concatenate(rows)
    with numpy.errstate(over="ignore"):
        is_single = precision.binary is not DOUBLE or (taps.astype(numpy.float32) == taps).all()
        kind = numpy.float32 if is_single else numpy.float64
        return {role: numpy.array(row, kind) for role, row in zip(ROLES, rows, strict=False)}


@lru_cache(maxsize=16)  # the modes of a wavelet mostly share their taps
def certified(rows: Rows, name: str | None, precision: Precision) -> Result | None:
    """The result that `certify` gives these filters, or None if the numbers are no table at all."""
    rounding = precision.relative(len(rows[0]))
    try:
        banks = _banks_of(as_arrays(rows, precision), name)
        result = result_of(
            banks[0], precision.digits if precision.is_short else None, is_alone=len(banks) == 1
        )
        # Taps that came through arithmetic need be no better than its rounding.
        is_near = (result.max_error or 0) < rounding and not precision.is_short
        if result.verdict is not Verdict.CERTIFIED and is_near:
            lenient = result_of(banks[0], places_of(rounding), is_alone=len(banks) == 1)
            return lenient if lenient.verdict is Verdict.CERTIFIED else result
    except InputError:
        return None
    return result


def places_of(error: float) -> int:
    """The decimal places that such an error leaves right."""
    return -floor(log10(error)) - 1


def _banks_of(arrays: object, name: str | None) -> list[Table]:
    spec = None if name is None else usual_spec(name)
    banks = [bank for table in read_sources([arrays], None, spec, []) for bank in banks_in(table)]
    return [replace(each, claims=replace(each.claims, name=name)) for each in banks] if name else banks
