"""The filters that a transform is held to, and what `certify` says of those that it has."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from math import log2

import numpy
from flint import arb

from ....reference.algebra.rounding import SINGLE, BinaryFormat, floor_log
from ....reference.catalogue import bank_for, known_spec, usual_spec
from ....reference.classical.infinite.families import is_truncation
from ....reference.errors import InputError
from ....reference.two_channel import ROLES, named_filters
from ...model.results import Result, Verdict
from ...model.table import Table
from ...readers import read_sources
from ...search.scalar.grouping import banks_in
from ...verdicts.pipeline import result_of
from .exact_transform import BALLS, ZERO, Filters, Line, Pair, norm, relative_rounding
from .fitting import window
from .probing import Response, confined

Rows = tuple[tuple[float, ...], ...]


def claimed_name(wavelet: str) -> str:
    """What follows a slash only tells variants apart, as in db4/centered."""
    return wavelet.partition("/")[0]


def exact_filters(name: str) -> Filters | None:
    """In PyWavelets' convention, if this is the name of a classical bank."""
    spec = known_spec(name)
    if spec is None or not spec.family.is_classical or is_truncation(spec):
        return None
    bank, scale = bank_for(spec, BALLS.bits), arb(2).rsqrt()
    dec_lo, dec_hi, rec_lo, rec_hi = (
        [bank.field.enclose(tap, BALLS.bits) * scale for tap in taps] for taps in named_filters(bank).values()
    )
    return Filters((dec_lo[::-1], dec_hi[::-1]), (rec_lo, rec_hi))


def implied_filters(response: Response) -> Filters | None:
    """The analysis filters as they came out, with the only finite synthesis that could undo them.

    That is g_n = (-1)^n h_(d-n) / D for the other band's h, where D z^d is the polyphase determinant.
    """
    lo, hi = (confined(taps, response.size // 2) for taps in response.analysis)
    if not lo or not hi:
        return None
    lows, highs = (range(min(taps), max(taps) + 1) for taps in (lo, hi))
    product = numpy.convolve([_alternating(n) * lo.get(n, 0) for n in lows], window(hi, highs))
    terms = {d: float(x) for d, x in enumerate(product, lows[0] + highs[0]) if d % 2}
    delay = max(terms, key=lambda d: abs(terms[d]), default=0)
    if not 1e-6 < abs(terms.get(delay, 0)) < 1e6:
        return None
    first, last = min(lows[0], delay - highs[-1]), max(lows[-1], delay - highs[0])
    if (last - first) % 2 == 0:
        first, last = (first - 1, last) if first % 2 else (first, last + 1)
    lows, highs = range(first, last + 1), range(delay - last, delay - first + 1)
    analysis = list(map(arb, window(lo, lows))), list(map(arb, window(hi, highs)))
    rec_lo = [_alternating(n) * tap / terms[delay] for n, tap in zip(lows, analysis[1][::-1], strict=True)]
    rec_hi = [-_alternating(n) * tap / terms[delay] for n, tap in zip(highs, analysis[0][::-1], strict=True)]
    return Filters(analysis, (rec_lo, rec_hi))


def standardised(own: Filters) -> Filters:
    """In PyWavelets' signs and scale: the lowpass sums to sqrt 2, and dec_hi[k] = -(-1)^k rec_lo[k]."""
    (lo, hi), (rec_lo, rec_hi) = own.analysis, own.synthesis
    low = _lowpass_gain(lo, hi)
    place = max(range(own.length), key=lambda k: abs(float(rec_lo[k])))
    high = -_alternating(place) * hi[-1 - place] / (rec_lo[place] * low)
    return Filters(
        ([tap / low for tap in lo], [tap / high for tap in hi]),
        ([tap * low for tap in rec_lo], [tap * high for tap in rec_hi]),
    )


def _lowpass_gain(lo: Line, hi: Line) -> arb:
    """Only a vanishing moment fixes the sum of a lowpass. Without one, take the nearest power of sqrt 2."""
    gain = sum(lo, ZERO) / arb(2).sqrt()
    if not abs(gain) > 0.01:  # it is no lowpass
        return arb(1)
    power = arb(2).sqrt() ** round(2 * log2(abs(float(gain)))) * (1 if gain > 0 else -1)
    return gain if abs(sum(hi, ZERO)) / norm(hi) < abs(gain / power - 1) / 100 else power


def _alternating(n: int) -> int:
    return -1 if n % 2 else 1


def as_rows(analysis: Pair, synthesis: Sequence[Line] = ()) -> Rows:
    """In the order of PyWavelets' `filter_bank`, where all four are convolved."""
    return tuple(tuple(map(float, taps)) for taps in (*(each[::-1] for each in analysis), *synthesis))


@lru_cache(maxsize=16)  # the modes of a wavelet mostly share their taps
def certified(rows: Rows, name: str | None, binary: BinaryFormat) -> Result | None:
    """The result that `certify` gives these filters, or None if the numbers are no table at all."""
    taps = [tap for row in rows for tap in row]
    with numpy.errstate(over="ignore"):
        is_single = binary is SINGLE or all(float(numpy.float32(tap)) == tap for tap in taps)
        kind = numpy.float32 if is_single else numpy.float64
        arrays = {role: numpy.array(row, kind) for role, row in zip(ROLES, rows, strict=False)}
    try:
        banks = _banks_of(arrays, name)
        result = result_of(banks[0], None, is_alone=len(banks) == 1)
        # Taps that came through arithmetic need be no better than its rounding.
        rounding = relative_rounding(len(rows[0]), binary)
        if result.verdict is not Verdict.CERTIFIED and (result.max_error or 0) < float(rounding):
            lenient = result_of(banks[0], -floor_log(rounding, 10) - 1, is_alone=len(banks) == 1)
            return lenient if lenient.verdict is Verdict.CERTIFIED else result
    except InputError:
        return None
    return result


def _banks_of(arrays: object, name: str | None) -> list[Table]:
    spec = None if name is None else usual_spec(name)
    banks = [bank for table in read_sources([arrays], None, spec, []) for bank in banks_in(table)]
    return [replace(each, claims=replace(each.claims, name=name)) for each in banks] if name else banks
