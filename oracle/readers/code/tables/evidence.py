"""Whether the numbers of a list show that it is a wavelet filter. Floats only propose, and decide nothing.

Source code is full of other lists, so the shape of a lowpass is not enough. It takes orthogonality, but for
one slip, or the sizes of the taps of a known filter.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import product
from operator import mul

from ....model.band_count import bands_of_lowpass
from ....model.bands import leakage
from ....model.table import Number
from ...likeness import MAX_DUAL_RESIDUAL, MAX_LEAKAGE, Profile
from .known_filters import LONGEST_KNOWN, is_surely_a_known_filter, resembles_a_known_filter
from .sample import Sample, core_of, has_digits, values_of

LEAK_FREE = 1e-3
NEARLY_LEAK_FREE = 1e-2
LONGEST_OF_ONE_SIGN = 8
MOST_ENERGY = 8  # over the square of the largest tap. That of db38 is 5.4
# Shares of the largest tap. Any list that two taps outweigh is nearly orthogonal.
LEAST_THIRD_TAP = 0.1
LEAST_THIRD_MENDED_TAP = 0.05
NEGLIGIBLE_TAP = 0.01
SMALLER_SPLINE_TAP = 0.5
# The more taps, the more equations, and the less closely each must be met to rule out chance.
FEWEST_OF_TWO_EQUATIONS = 6
MANY_TAPS = 12
DEFECT_OF_FEW_TAPS = 1e-4
DEFECT_OF_SOME_TAPS = 2e-4
DEFECT_OF_MANY_TAPS = 5e-3  # a truncated filter, such as Meyer's, is no nearer
COARSEST_UNIT = 2e-4
SMALLEST_ENERGY = 1e-100  # a repair may leave nothing but underflow
FEWEST_SIZES = 3
LARGEST_LEAD = 3  # of the largest tap over the next. That of coif1 is 2.2
ROOM_OF_MANY_BANDS = 0.005
# Among all lists of a repository: from so many taps on, so large a defect.
ROOM_AMONG_MANY = ((MANY_TAPS, MAX_DUAL_RESIDUAL), (8, 4e-3), (FEWEST_OF_TWO_EQUATIONS, 5e-4), (0, 1e-5))


def is_a_filter(taps: Sequence[Number], is_expected: bool = False) -> bool:
    """Whether they are a filter of a two-band bank, be it a mistyped one. Less will do if one is expected."""
    core = core_of(taps)
    if len(core) < 2:
        return False
    if _is_orthogonal(core):
        return True
    sample = Sample.of(taps) if len(core) <= LONGEST_KNOWN else None
    if sample is None or not _has_a_peak(sample.values):
        return False
    return _is_orthogonal_but_for_a_slip(sample) or resembles_a_known_filter(sample, is_expected)


def is_beyond_chance(taps: Sequence[Number]) -> bool:
    """Whether they show a wavelet filter even among all the lists of a repository.

    That takes many digits. Unit vectors and small matrices are nearly orthogonal to their shifts now and
    then, so few taps must be those of a known filter, or meet their equations closely.
    """
    core = core_of(taps)
    if len(core) < FEWEST_SIZES or not has_digits(core) or (sample := Sample.of(taps)) is None:
        return False
    if len({round(abs(each) / NEGLIGIBLE_TAP) for each in sample.values} - {0}) < FEWEST_SIZES:
        return _is_a_rounded_spline(core, sample)
    values, count = values_of(core), _count_of_sizeable(sample.values)
    room = next(room for fewest, room in ROOM_AMONG_MANY if count >= fewest)
    if _is_orthogonal(core) and max(leakage(values) / 5, Profile.of(core).residual) < room:
        return True
    if len(core) <= LONGEST_KNOWN and _has_a_peak(sample.values):
        if is_surely_a_known_filter(sample):
            return True
        mended = (x for x in _mended(sample.values) if _is_orthogonal_filter(x, sample.largest))
        if sample.unit <= COARSEST_UNIT and any(_is_telling(each, sample.largest) for each in mended):
            return True
    return len(core) >= FEWEST_OF_TWO_EQUATIONS and bands_of_lowpass(values, ROOM_OF_MANY_BANDS) is not None


def _is_a_rounded_spline(core: Sequence[Number], sample: Sample) -> bool:
    """Whether it is a known filter with two sizes, of both signs, in many digits that are all right."""
    sizes = [abs(each) for each in sample.values]
    is_exact = sample.unit < COARSEST_UNIT and leakage(values_of(core)) < COARSEST_UNIT
    is_shaped = sizes == sizes[::-1] and LEAST_THIRD_MENDED_TAP < min(sizes) < SMALLER_SPLINE_TAP
    has_both_signs = min(sample.values) < 0 < max(sample.values)
    return (
        is_exact and is_shaped and has_both_signs and len(core) > 3 and resembles_a_known_filter(sample, True)
    )


def _count_of_sizeable(values: Sequence[float]) -> int:
    largest = max(map(abs, values))
    return sum(abs(each) > NEGLIGIBLE_TAP * largest for each in values)


def _is_telling(mended: Sequence[float], scale: float) -> bool:
    """Whether an orthogonal filter that a repair has made has enough taps, and few only with a usual norm."""
    count, sizes = _count_of_sizeable(mended), sorted(map(abs, mended))
    # One or two taps that outweigh all others make any list orthogonal.
    if sizes[-1] > LARGEST_LEAD * sizes[-2] or sizes[-3] < LEAST_THIRD_TAP * sizes[-1]:
        return False
    return count >= MANY_TAPS or (
        count >= FEWEST_OF_TWO_EQUATIONS and _norm_defect(mended, scale) < LEAK_FREE
    )


def _norm_defect(values: Sequence[float], scale: float) -> float:
    """How far their energy is from a power of 2, in bits."""
    bits = math.log2(_correlation(values, 0) * scale**2)
    return abs(bits - round(bits))


def is_a_lowpass_of_many_bands(taps: Sequence[Number]) -> bool:
    """Whether they are the taps of an orthogonal lowpass for a dilation above 2."""
    core = core_of(taps)
    return _has_long_taps_of_both_signs(core) and bands_of_lowpass(values_of(core)) is not None


def _has_long_taps_of_both_signs(core: Sequence[Number]) -> bool:
    return len(core) > 2 and has_digits(core) and min(values_of(core)) < 0 < max(values_of(core))


def _is_orthogonal(core: Sequence[Number]) -> bool:
    """Whether it is nearly orthogonal to its even shifts, and has the shape of a filter."""
    if not _has_long_taps_of_both_signs(core):
        return False
    values = values_of(core)
    sizes = sorted(map(abs, values))
    return (
        float(sizes[-3] / sizes[-1]) > LEAST_THIRD_TAP
        and leakage(values) < MAX_LEAKAGE
        and Profile.of(core).residual < MAX_DUAL_RESIDUAL
    )


def _has_a_peak(values: Sequence[float]) -> bool:
    """False for a long list of one sign, or whose energy is spread over many taps."""
    if len(values) <= LONGEST_OF_ONE_SIGN:
        return True
    return min(values) < 0 < max(values) and _correlation(values, 0) <= MOST_ENERGY


def _is_orthogonal_but_for_a_slip(sample: Sample) -> bool:
    if not sample.has_digits or sample.unit > COARSEST_UNIT or len(sample.values) < 3:
        return False
    return any(_is_orthogonal_filter(each, sample.largest) for each in _mended(sample.values))


def _mended(values: list[float]) -> Iterator[list[float]]:
    """The lists with a zero at 0 or at pi that differ by one tap, by one more tap, or by a swap."""
    for sign, place in product((1, -1), range(len(values) + 1)):
        before = values[:place]
        for after in (values[place + 1 :], values[place:]):
            yield [*before, -_response([*before, 0.0, *after], sign) * sign**place, *after]
        swapped = [*before, *values[place : place + 2][::-1], *values[place + 2 :]]
        if abs(_response(swapped, sign)) < NEARLY_LEAK_FREE:
            yield swapped


def _response(values: Sequence[float], sign: int) -> float:
    """At z = 1 or z = -1."""
    return sum(values[::2]) + sign * sum(values[1::2])


def _correlation(values: Sequence[float], lag: int) -> float:
    return float(sum(map(mul, values, values[lag:])))


def _is_orthogonal_filter(values: Sequence[float], scale: float) -> bool:
    """Whether it is orthogonal to its even shifts to more digits than chance would give."""
    energy, defect = _correlation(values, 0), 0.0
    for lag in range(2, len(values), 2):
        defect = max(defect, abs(_correlation(values, lag)))
        if defect > DEFECT_OF_MANY_TAPS * energy:
            return False
    sizes = sorted(map(abs, values))
    count = _count_of_sizeable(values)
    if sizes[-3] < LEAST_THIRD_MENDED_TAP * sizes[-1] or energy * scale**2 < SMALLEST_ENERGY:
        return False
    if count < FEWEST_OF_TWO_EQUATIONS:  # one equation is soon met by chance, so the norm must be right, too
        return max(defect / energy, _norm_defect(values, scale)) < DEFECT_OF_FEW_TAPS
    return count >= MANY_TAPS or defect < DEFECT_OF_SOME_TAPS * energy
