"""Lays an interpolating mask over a list, in floats. This only proposes."""

import math
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from .....reference.subdivision.lagrange import midpoint_weights
from ....model.forms.subdivision import HALF, WEIGHTS, WHOLE, Mask
from ....model.table import Filter

# Shares of the largest weight: how near a tap must be to agree, and how large for that to tell anything.
AGREEING, TELLING = 2e-4, 5e-3
FEWEST_WEIGHTS = 4
MOST_POINTS = 256
LEAST_WORD = 2**7
POINTS_IN_USE = range(6, 34, 2)
MANTISSA_STEPS = 20_000
LARGEST = 1e200  # so that a scale stays a float. The numerators of the longest mask are below 2^512
MOST_RIPPLE = 0.1  # of a half-band filter, as a share of its centre
GRID = 1e-3  # in powers of sqrt 2


class Overlay(NamedTuple):
    """Number shift + direction k of the list is `scale` times number k of `form.listed` of the mask."""

    form: Mask
    shift: int
    direction: int
    scale: float
    points: int = 0  # of the Deslauriers-Dubuc mask, if it is near one

    def mask(self, values: Sequence[float]) -> dict[int, float]:
        """The list as a mask that is centred on 0."""
        listed = {self.direction * (n - self.shift): x / self.scale for n, x in enumerate(values)}
        return self.form.unlisted(listed, 1.0)


def floats_in(found: Filter) -> list[float]:
    """Its taps, times their common factor."""
    return [float(tap.value) * float(found.factor_square) ** 0.5 for tap in found.taps]


def customary(scale: float) -> float:
    """The nearest power of sqrt 2, with the sign of this number."""
    return math.copysign(2 ** (round(2 * math.log2(abs(scale))) / 2), scale)


@cache
def _listed(points: int, storage: str) -> dict[int, float]:
    odd = zip(range(1 - points, points, 2), map(float, midpoint_weights(points)), strict=True)
    return Mask(storage).listed({0: 1.0, **dict(odd)})


def as_deslauriers_dubuc(values: Sequence[float], fewest: int = FEWEST_WEIGHTS) -> Overlay | None:
    """The overlay if all but one of its numbers are those of such a mask, in a customary scale.

    A wrong weight may stand on both sides, unless only one other size is left to tell by.
    """
    places = [n for n, x in enumerate(values) if x]
    if not 2 <= len(places) <= MOST_POINTS + 2 or not sum(map(abs, values)) < LARGEST:
        return None
    if fewest > 2 and not _has_a_first_weight(values):
        return None
    fits = [(_misses(values, each), each) for each in _overlays(values, places, fewest)]
    return min(
        ((count, each) for count, each in fits if count is not None), key=lambda x: x[0], default=(0, None)
    )[1]


def _has_a_first_weight(values: Sequence[float]) -> bool:
    """Whether one of its largest numbers is a first or a second weight, in a customary scale."""
    sizes = sorted(map(abs, values))[-4:]
    return any(round(2 * math.log2(each) % 1 / GRID) in _marks() for each in sizes if each)


@cache
def _marks() -> frozenset[int]:
    """Where those weights lie between two customary scales. They tend to 2/pi and 2/(3 pi)."""
    marks: set[int] = set()
    for points in range(FEWEST_WEIGHTS, MOST_POINTS + 1, 2):
        first = points * (math.comb(points, points // 2) / 2**points) ** 2
        for weight in first, first * (points - 2) / (3 * points + 6):
            mark, room = 2 * math.log2(weight) % 1 / GRID, 3 * AGREEING / weight / GRID
            marks.update(range(round(mark - room), round(mark + room) + 1))
    return frozenset(marks)


def has_a_weight_in_use(values: Sequence[float]) -> bool:
    """Whether it has the first or second weight of 6 to 32 points, to four digits, in a customary scale."""
    largest = sorted(map(abs, values))[-5:]
    return not _mantissas().isdisjoint(math.frexp(each)[0] * MANTISSA_STEPS // 1 for each in largest)


@cache
def _mantissas() -> frozenset[float]:
    weights = (abs(float(midpoint_weights(n)[n // 2 + k])) for n in POINTS_IN_USE for k in (0, 1))
    steps = (math.frexp(x * root)[0] * MANTISSA_STEPS // 1 for x in weights for root in (1, math.sqrt(2)))
    return frozenset(each + near for each in steps for near in (-1, 0, 1))


def _overlays(values: Sequence[float], places: Sequence[int], fewest: int) -> Iterator[Overlay]:
    """Those that span the list, or one weight more, which it has then lost."""
    first, last = places[0], places[-1]
    shapes = [(HALF, 2 * (last - first + 1), *each) for each in ((first, 1), (last, -1)) if last - first > 1]
    for storage, step in (WEIGHTS, 1), (WHOLE, 2):
        for low, high in (first, last), (first - step, last), (first, last + step):
            points, rest = divmod(high - low + step, step)
            shapes += [(storage, points, (low + high + 1) // 2, 1)] * (not rest)
    for storage, points, shift, direction in shapes:
        if points % 2 == 0 and fewest <= points <= MOST_POINTS:
            exact = _listed(points, storage)
            own = {k: n for k in range(-1, 2) if k in exact and (n := shift + direction * k) in places}
            ratios = {customary(values[n] / exact[k]) for k, n in own.items()}
            yield from (Overlay(Mask(storage), shift, direction, each, points) for each in ratios)


def _misses(values: Sequence[float], overlay: Overlay) -> int | None:
    """How many numbers differ from the mask's. None if they are more than one slip."""
    exact, wrong, right = _listed(overlay.points, overlay.form.storage), [], set()
    given = {overlay.direction * (n - overlay.shift): x for n, x in enumerate(values)}
    for k in exact | given:
        value, due = given.get(k, 0.0), exact.get(k, 0.0)
        if abs(value / overlay.scale - due) > AGREEING:
            wrong.append((value, due))
            if len(wrong) > 2:
                return None
        elif abs(due) > TELLING:
            right.add(due)
    is_twice = len(wrong) == 2 and wrong[0] == wrong[1]
    is_swap = (
        len(wrong) == 2
        and abs(wrong[0][0] / overlay.scale - wrong[1][1]) + abs(wrong[1][0] / overlay.scale - wrong[0][1])
        < 2 * AGREEING
    )
    is_one_slip = len(wrong) < 2 or is_twice or (is_swap and len(values) > 3)
    return len(wrong) if is_one_slip and (len(right) > 1 or not wrong) else None


def lacks_its_centre(values: Sequence[float], overlay: Overlay) -> bool:
    """Whether the centre is negated, as in a highpass, 0, as in a predictor, or halved for a folded sum."""
    return min(abs(overlay.mask(values).get(0, 0.0) - x) for x in (-1, 0, 0.5)) < AGREEING


def is_saturated(values: Sequence[float], overlay: Overlay) -> bool:
    """Whether it is in fixed point, and its centre is the largest number of a word, as 32767 is."""
    scale = abs(overlay.scale)
    return overlay.form.storage == WHOLE and scale >= LEAST_WORD and abs(values[overlay.shift]) == scale - 1


def may_be_a_stencil(values: Sequence[float], overlay: Overlay) -> bool:
    """Whether it lacks an outer weight, as at a wall, or has four weights in the order of a butterfly."""
    mask = overlay.mask(values)
    if not (mask.get(overlay.points - 1) and mask.get(1 - overlay.points)):
        return True
    weights = sorted(x for k, x in mask.items() if k and x)
    has_the_four = len(weights) == overlay.points == 4 and weights[::2] == weights[1::2]
    return has_the_four and not _is_symmetric(values)


def may_be_chance(values: Sequence[float], overlay: Overlay) -> bool:
    """Whether one of its numbers is wrong, and the others are few and short. A mirrored one counts once."""
    count = sum(map(bool, values))
    is_short = (count <= FEWEST_WEIGHTS or _is_symmetric(values)) and overlay.points < 8
    return is_short and _misses(values, overlay) != 0


def is_a_half_band(values: Sequence[float]) -> bool:
    """Whether it is a symmetric lowpass whose centre is the one tap of its parity."""
    if 0 not in values:
        return False
    centre = max(range(len(values)), key=lambda n: abs(values[n]))
    taps = {n - centre: x for n, x in enumerate(values) if x}
    is_formed = len(taps) > FEWEST_WEIGHTS and all(k % 2 for k in taps if k)
    return is_formed and _is_symmetric(values) and abs(sum(values) / taps[0] - 2) < MOST_RIPPLE


def has_a_ripple(values: Sequence[float], overlay: Overlay, unit: float) -> bool:
    """Whether it is symmetric, and its gains at 0 and pi are further from a mask's than rounding explains."""
    mask = overlay.mask(values)
    ripple = abs(mask[0] - 1) + abs(sum(mask.values()) - 2)
    return _is_symmetric(values) and ripple > sum(map(bool, values)) * (unit / abs(overlay.scale) + 1e-15)


def _is_symmetric(values: Sequence[float]) -> bool:
    places = [n for n, x in enumerate(values) if x]
    return all(math.isclose(values[n], values[places[0] + places[-1] - n]) for n in places)


def as_any_mask(values: Sequence[float]) -> Overlay | None:
    """The overlay if its weights have a customary sum, and it is centred where an old value would be."""
    centre = max(range(len(values)), key=lambda n: abs(values[n]))
    is_whole = sum(map(bool, values[centre % 2 :: 2])) == 1
    total = sum(values) / (1 + is_whole)
    if sum(map(bool, values)) - is_whole < FEWEST_WEIGHTS or abs(total) < TELLING * abs(values[centre]):
        return None
    shift = centre if is_whole else round(sum(n * x for n, x in enumerate(values)) / total + 0.5)
    overlay = Overlay(Mask(WHOLE if is_whole else WEIGHTS), shift, 1, customary(total))
    is_inside = 0 < shift < len(values)
    return overlay if is_inside and abs(total / overlay.scale - 1) < 10 * AGREEING else None


def order_of(mask: dict[int, float]) -> int:
    """About how many sum rules it obeys, up to 4."""
    for power in range(4):
        terms = [(-1) ** (k % 2) * k**power * x for k, x in mask.items()]
        if abs(sum(terms)) > AGREEING * sum(map(abs, terms)):
            return power
    return 4


def mirrored_repairs(values: Sequence[float]) -> Iterator[list[float]]:
    """If it is symmetric but for one pair of numbers: the list with either in the place of the other."""
    places = [n for n, x in enumerate(values) if x]
    mirror = places[0] + places[-1]
    odd = [n for n in range(places[0], places[-1] + 1) if values[n] != values[mirror - n]]
    for n in odd if len(odd) == 2 else ():
        yield [*values[:n], values[mirror - n], *values[n + 1 :]]
