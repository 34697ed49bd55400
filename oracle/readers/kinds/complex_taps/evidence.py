"""Whether complex numbers look like a wavelet filter, and where a text has such."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import product

from ..reader import are_of_the_size_of_taps

LONGEST = 128
LONGEST_MENDED = 40
FEWEST_TAPS = 4
REACH = 160  # characters between two taps

# A long decimal that ends a complex number: before an i, or as the second of a pair in brackets.
_END_OF_A_TAP = re.compile(
    r"\.[0-9]{4,}+(?:[eEdD][-+]?[0-9]++)?+(?:[fl]|_\w++)?+ ?(?:\*? ?(?:[ijI]|im)\b|[)}\]])"
)
_PART = re.compile(r"([-+]?) *([0-9]*\.[0-9]++(?:[eEdD][-+]?[0-9]++)?)")
# A list that is called h_im or hImag. Each pattern starts with fixed letters, which makes it fast.
_LIST = r"(?:ag)?\b[^=:<\n]{0,20}+(?:[=:]|<-)[^\][{}()=;]{0,30}+[({\[]++([^\][{}()]{30,4000}+)"
_IMAGINARY_PARTS = [re.compile(start + _LIST) for start in ("_im", "Im", "_IM")]
_ROOT_OF_15 = re.compile(r"sqrt\w?\(15\b")
_UNIT = re.compile(r"[0-9.][ij]\b|\b(?:I|im|d?cmplx|complex)\b")


def gains(taps: Sequence[complex]) -> tuple[float, float]:
    """The moduli of the response at 0 and at pi."""
    even, odd = sum(taps[::2]), sum(taps[1::2])
    return abs(even + odd), abs(even - odd)


def leakage(taps: Sequence[complex]) -> float:
    """The smaller gain as a share of the larger."""
    smaller, larger = sorted(gains(taps))
    return smaller / larger if larger else 1.0


def defect(taps: Sequence[complex], other: Sequence[complex] | None = None) -> float:
    """The largest product with an even shift of itself, or of another list, as a share of its energy."""
    conjugates = [each.conjugate() for each in other or taps]
    lags = range(0 if other else 2, len(taps), 2)
    sums = (abs(sum(x * y for x, y in zip(taps[lag:], conjugates, strict=False))) for lag in lags)
    return max(sums, default=0) / (sum(abs(each) ** 2 for each in taps) or math.inf)


def core_of(taps: Sequence[complex]) -> list[complex]:
    places = [k for k, tap in enumerate(taps) if tap]
    return list(taps[places[0] : places[-1] + 1]) if places else []


def shows_a_filter(taps: Sequence[complex]) -> bool:
    """Whether they have a zero at 0 or pi, and are symmetric or, but for one slip, orthogonal.

    Twiddle factors, constellations and the codes of radio have too few sizes, and its filters are Hermitian.
    """
    taps = core_of(taps)
    if not FEWEST_TAPS <= len(taps) <= LONGEST or sum(map(bool, taps)) < FEWEST_TAPS:
        return False
    sizes = sorted(map(abs, taps))
    if not 1.5 * sizes[len(sizes) // 4] <= sizes[-1] < 1000 * sizes[-FEWEST_TAPS]:
        return False
    if any(_is_nearly_orthogonal(each, 0.02) for each in (taps, *_without_one(taps))):
        return True
    is_mirrored = taps in (taps[::-1], [-each for each in taps[::-1]]) and len(taps) > FEWEST_TAPS
    if is_mirrored and leakage(taps) < 1e-3 and max(gains(taps)) > sizes[-1]:
        return True
    return 4 < len(taps) <= LONGEST_MENDED and any(
        _is_nearly_orthogonal(each, 1e-3) for each in _mended(taps)
    )


def _is_nearly_orthogonal(taps: Sequence[complex], room: float) -> bool:
    return leakage(taps) < room and defect(taps) < room


def _without_one(taps: list[complex]) -> Iterator[list[complex]]:
    if len(taps) % 2 and 5 < len(taps) <= LONGEST_MENDED:
        yield from (taps[:k] + taps[k + 1 :] for k in range(len(taps)))


def _mended(taps: list[complex]) -> Iterator[list[complex]]:
    """With two neighbours swapped, or with the one tap changed or inserted that gives a zero at 0 or pi."""
    for k in range(len(taps) + len(taps) % 2):
        yield [*taps[:k], *taps[k : k + 2][::-1], *taps[k + 2 :]]
        rest = [*taps[:k], 0j, *taps[k + 1 - len(taps) % 2 :]]
        for sign in (1, -1):
            yield [*rest[:k], -(sum(rest[::2]) + sign * sum(rest[1::2])) * sign**k, *rest[k + 1 :]]


def are_dual(one: Sequence[complex], other: Sequence[complex]) -> bool:
    """Whether two different lowpasses are biorthogonal, with either direction and conjugation."""
    one, other = core_of(one), core_of(other)
    if not 2 * FEWEST_TAPS <= len(one) + len(other) <= LONGEST or max(map(leakage, (one, other))) > 1e-3:
        return False
    for turned in (other, other[::-1]):
        for dual in (turned, [each.conjugate() for each in turned]):
            sums = [0j] * (len(one) + len(other))
            for (k, x), (n, y) in product(enumerate(one), enumerate(dual)):
                sums[k + n] += x * y
            sizes = (sorted(map(abs, sums[parity::2])) for parity in (0, 1))
            if any(1000 * each[-2] < each[-1] for each in sizes) and defect(one) > 1e-3:
                return True
    return False


def are_parts(real: Sequence[float], imag: Sequence[float]) -> bool:
    """Whether the numbers of two lists show that they are the parts of one filter, and no two filters."""
    if not FEWEST_TAPS <= len(real) == len(imag) or 4 * max(gains(imag)) > max(gains(real)):
        return False
    if 100 * max(map(abs, imag)) <= max(map(abs, real)):  # as a column of errors is
        return False
    is_alone = len(real) <= LONGEST and defect(real) < 1e-3
    return not is_alone and shows_a_filter(list(map(complex, real, imag)))


def are_trees(real: Sequence[float], imag: Sequence[float]) -> bool:
    """Whether lists that are called real and imaginary are each a filter, as the trees of a dual tree are."""
    small, large = sorted(max(gains(each)) for each in (real, imag))
    if 2 * small < large or leakage(imag) > 0.3 or max(len(real), len(imag)) > LONGEST:
        return False
    return len(real) != len(imag) or defect(list(map(complex, real, imag))) > defect(real) / 10


def _parts_in(text: str, start: int, end: int) -> list[tuple[int, float]]:
    """The decimals, each after its place."""
    found = ((x.start(), float(x[1] + re.sub("[dD]", "e", x[2]))) for x in _PART.finditer(text, start, end))
    return [(place, x) for place, x in found if abs(x) < 1e100]


def signs_in(text: str) -> Iterator[range]:
    """Runs of complex numbers or of their parts that are a filter, and the closed form with six taps."""
    for found in (x for pattern in _IMAGINARY_PARTS for x in pattern.finditer(text)):
        imag = [x for _, x in _parts_in(text, *found.span(1))]
        real = _parts_in(text, max(found.start() - 2 * len(found[0]), 0), found.start())[-len(imag) :]
        if are_parts([x for _, x in real], imag):
            yield range(real[0][0], found.end())
    runs: list[list[int]] = []
    for found in _END_OF_A_TAP.finditer(text):
        if (
            not runs
            or found.start() - runs[-1][-1] > REACH
            or re.search("[=;<]", text[runs[-1][-1] : found.start()])
        ):
            runs.append([found.start()])
        runs[-1].append(found.end())
    for start, *ends in (each for each in runs if FEWEST_TAPS <= len(each) <= LONGEST + 1):
        parts = _parts_in(text, max(start - 60, 0), ends[-1])
        first = sum(place <= start for place, _ in parts) - 2
        values = [x for _, x in parts[max(first, 0) :]]
        taps = list(map(complex, values[::2], values[1::2]))
        # Any two large numbers that are alike, among small ones, are nearly Haar's filter.
        third, second, _ = sorted([0, 0, 0, *map(abs, taps)])[-3:]
        if 10 * third > second and are_of_the_size_of_taps(values) and shows_a_filter(taps):
            yield range(start, ends[-1])
    for found in _ROOT_OF_15.finditer(text):
        near = text[max(found.start() - 4 * REACH, 0) : found.end() + 4 * REACH]
        if (
            _UNIT.search(near)
            and re.search(r"\b(?:32|64)\b", near)
            and re.search(r"\b30\b|\b15\b.*\b15\b", near, re.DOTALL)
        ):
            yield range(*found.span())
