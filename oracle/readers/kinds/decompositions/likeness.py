"""Guesses, in floats, which decomposition sequence a list is cut from, and where its middle lies."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import product
from statistics import median_low

from ....model.forms.decompositions import FEWEST_TERMS, ROLES, Decomposition

ORDERS = range(2, 41)
REACH = 10  # terms on either side of the middle that are compared
SAMPLES = 256  # of a half circle. The slowest sequence falls by 1e-7 over twice as many terms
NEAR = 1e-3  # of the largest term
SURE = 1e-6


@dataclass(frozen=True)
class Overlay:
    """list[middle + direction j] is about scale times the term j places after the middle of the sequence."""

    form: Decomposition
    role: str
    middle: int
    direction: int
    scale: float
    misses: int  # terms that are far off
    error: float  # of the others, as a share of the largest


def best_overlay(values: Sequence[float], orders: Iterable[int] = ORDERS) -> Overlay | None:
    """That of a sequence which three quarters of the terms around its middle agree with."""
    overlays: list[Overlay] = []
    waves = [x * y < 0 for x, y in zip(values, values[2:], strict=False) if x and y]
    for order in orders if len(values) >= FEWEST_TERMS and 2 * sum(waves) >= len(waves) > 0 else ():
        overlays += [x for role in ROLES for x in _overlays(values, Decomposition(order), role)]
        if any(each.error < SURE and each.misses < 2 for each in overlays):
            break
    # A symmetric sequence fits as well backwards.
    return min(overlays, key=lambda x: (x.misses, round(x.error / SURE), -x.direction), default=None)


def _overlays(values: Sequence[float], form: Decomposition, role: str) -> Iterator[Overlay]:
    terms = _terms(form.order, role)
    peaks = sorted(range(len(values)), key=lambda n: -abs(values[n]))[:4]
    for middle, direction in product(dict.fromkeys([0, len(values) - 1, len(values) // 2, *peaks]), (1, -1)):
        places = ((middle + direction * j, x) for j, x in terms.items())
        pairs = [(values[n], x) for n, x in places if 0 <= n < len(values)]
        if len(pairs) < min(len(values), REACH):
            continue
        largest = sorted(pairs, key=lambda pair: -abs(pair[1]))[:5]
        scale = median_low(given / x for given, x in largest)
        size = abs(scale * largest[0][1])
        errors = [abs(given - scale * x) / size for given, x in pairs] if size else []
        near = [each for each in errors if each < NEAR]
        telling = sum(
            each < NEAR and abs(scale * x) > 10 * NEAR * size
            for each, (_, x) in zip(errors, pairs, strict=False)
        )
        if telling >= FEWEST_TERMS and 4 * len(near) >= 3 * len(errors):
            yield Overlay(form, role, middle, direction, scale, len(errors) - len(near), max(near))


@cache
def _terms(order: int, role: str) -> dict[int, float]:
    """By their distance from the middle: the Fourier coefficients of

    cos(w/2)^m A(w) / A(2w) for a, and of sin(w/2)^m / A(2w) for b, where A has the spline's inner products.
    """
    angles = [math.pi * (n + 0.5) / SAMPLES for n in range(SAMPLES)]
    if role == "a":
        symbol = [math.cos(w / 2) ** order * _gram(w, order) / _gram(2 * w, order) for w in angles]
    else:
        middle = -((-1) ** (order // 2))  # the sign of that term in -(z - 1)^m
        symbol = [middle * math.sin(w / 2) ** order / _gram(2 * w, order) for w in angles]
    is_odd, half = role == "b" and order % 2, order % 2 / 2
    wave, sign = (math.sin, -1) if is_odd else (math.cos, 1)
    later = [
        sum(x * wave((j + half) * w) for x, w in zip(symbol, angles, strict=True)) / SAMPLES
        for j in range(REACH + 1)
    ]
    return {-j - order % 2: sign * x for j, x in enumerate(later)} | dict(enumerate(later))


def _gram(angle: float, order: int) -> float:
    """The sum of sinc(angle/2 + pi n)^(2 order), for an angle between 0 and 2 pi."""
    reach = 1 + 200 // order**3
    return sum(
        (math.sin(angle / 2) / (angle / 2 + math.pi * n)) ** (2 * order) for n in range(-reach - 1, reach + 1)
    )
