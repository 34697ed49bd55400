"""Recognises a lowpass with matrix taps as one of the catalogue, whatever its convention."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import permutations, product
from statistics import median_low

from flint import fmpq

from ....reference.algebra.balls import midpoint, precision
from ....reference.algebra.equations import Place, taps_of
from ....reference.algebra.radicals import enclosure
from ....reference.bank import FilterBank
from ....reference.catalogue import bank_for, parse_spec
from ....reference.m_band.families import BANDS, ORDERS
from ....reference.multiwavelets.cho_lai_choices import MAX_CHO_LAI_ORDER
from ....reference.spec import Spec
from ...kernel.witnesses import exact_bank
from ...model.proposal import Named, Relabelled
from .placed_filter import PlacedFilter, exact_value

# As shares of the largest tap: the taps that tell banks apart, and how near they must be to agree.
TELLING = 0.02
AGREEING = 0.006
MAJORITY = 2 / 3
# Other bases of Legendre's polynomials share most of the few numbers of Alpert's.
MAJORITIES = {"alpert": 3 / 4}
PADDED_ALPERT = 4  # taps
MAX_PERMUTED = 3  # functions, whose orders are all tried


@dataclass(frozen=True)
class Recognised:
    """Our function i is signs[i] times the user's order[i], and our tap k is at direction * k + shift."""

    spec: Spec
    lowpass: PlacedFilter
    order: Sequence[int]
    signs: Sequence[int]
    direction: int
    shift: int
    agreement: float = 0.0

    @property
    def witness(self) -> Relabelled:
        return Relabelled(Named(str(self.spec)), self.order, self.signs, self.direction, self.shift)

    def bank(self, bits: int) -> FilterBank:
        """Ours, in the user's functions and places."""
        return exact_bank(self.witness, self.lowpass.dilation, bits)


def candidates(filters: Sequence[PlacedFilter]) -> list[Spec]:
    """The specs that filters of this shape may be."""
    size, dilation = filters[0].size, filters[0].dilation
    lengths = {each.frame.shape[0] for each in filters}
    names = [f"alpert:order={size}"] * (size > 1 and dilation == 2 and min(lengths) <= PADDED_ALPERT)
    if size == 1 and dilation in BANDS[1:]:
        # A box, which has the order 1, is the lowpass of too many banks to be a name for them.
        cores = {_core_length(each) for each in filters}
        orders = sorted({-(-length // dilation) + more for length in cores for more in (-1, 0, 1)})
        names += [f"regular:bands={dilation},order={order}" for order in orders if order in ORDERS[1:]]
    elif (size, dilation) == (2, 2):
        names += ["ghm"]
    elif (size, dilation) == (3, 2):
        # Tables of Cho and Lai's banks drop their tiny last taps, so the length does not tell the order.
        full = {min(length // 4 + 1, MAX_CHO_LAI_ORDER) for length in lengths}
        names += [f"cho-lai:order={order}" for order in sorted({*range(2, min(max(full) + 3, 9)), *full})]
    return list(map(parse_spec, names))


def _core_length(given: PlacedFilter) -> int:
    used = [k for k, tap in enumerate(given.filter.taps) if tap.value]
    return used[-1] - used[0] + 1


def recognise(
    filters: Sequence[PlacedFilter], specs: Sequence[Spec], is_claimed: bool = False
) -> Recognised | None:
    """The filter and the convention under which most taps agree, if two thirds do. Floats only propose."""
    best = None
    for spec, given in product(specs, filters):
        for transposed in given.layouts:
            for found in _overlays(spec, replace(given, transposed=transposed)):
                is_enough = found.agreement >= (
                    MAJORITY if is_claimed else MAJORITIES.get(spec.name, MAJORITY)
                )
                if is_enough and (best is None or found.agreement > best.agreement):
                    best = found
        if best and best.agreement == 1:
            break
    return best and replace(best, lowpass=_scaled(best))


@lru_cache(maxsize=32)
def _telling_taps(spec: Spec) -> dict[Place, float]:
    """With 1 for the largest, which come first."""
    taps = {place: float(enclosure(x, 64)) for place, x in taps_of(bank_for(spec, 0).lowpass)}
    largest = max(map(abs, taps.values()))
    return {
        p: taps[p] / largest
        for p in sorted(taps, key=lambda p: -abs(taps[p]))
        if abs(taps[p]) > TELLING * largest
    }


def _overlays(spec: Spec, given: PlacedFilter) -> Iterator[Recognised]:
    largest = max(abs(tap.value) for tap in given.filter.taps)
    found = {place: float(tap.value / largest) for place, tap in given.numbers.items() if tap.value}
    ours, size = _telling_taps(spec), given.size
    for direction, order in product((1, -1), _orders(found, size)):
        turned = {(order[i], direction * k, order[j]): x for (i, k, j), x in ours.items()}
        for shift in _shifts(turned, found):
            placed = {(i, k + shift, j): x for (i, k, j), x in turned.items()}
            ratio = median_low(abs(found.get(place, 0) / x) for place, x in placed.items())
            near = {
                p: x * found[p]
                for p, x in placed.items()
                if abs(abs(found.get(p, 0)) - ratio * abs(x)) < AGREEING * ratio
            }
            if len(near) < MAJORITY * len(placed):
                continue
            count = len(placed) + sum(
                abs(x) > 2 * TELLING * ratio for p, x in found.items() if p not in placed
            )
            for sign, *others in product((1, -1), repeat=size):
                theirs = [1, *others]
                agreeing = sum(sign * theirs[i] * theirs[j] * x > 0 for (i, _, j), x in near.items())
                signs = [theirs[i] for i in order]
                yield Recognised(
                    spec, replace(given, sign=sign), order, signs, direction, shift, agreeing / count
                )


def _orders(found: Mapping[Place, float], size: int) -> Iterable[Sequence[int]]:
    """Those that the functions may be in. Large banks are Alpert's, whose diagonals fall."""
    if size <= MAX_PERMUTED:
        return permutations(range(size))
    diagonal = [sum(x * x for (i, _, j), x in found.items() if i == j == n) for n in range(size)]
    falling = sorted(range(size), key=lambda n: -diagonal[n])
    return dict.fromkeys(map(tuple, (range(size), range(size)[::-1], falling)))


def _shifts(ours: Mapping[Place, float], found: Mapping[Place, float]) -> list[int]:
    """Those that lay one of our largest taps on one of the largest in the same row and column."""
    shifts = set()
    for i, k, j in list(ours)[:3]:
        theirs = sorted((p for p in found if (p[0], p[2]) == (i, j)), key=lambda p: -abs(found[p]))
        shifts |= {n - k for _, n, _ in theirs[:3]}
    return sorted(shifts, key=abs)


def _scaled(found: Recognised) -> PlacedFilter:
    """At a usual scale if there is one; else at one that suits all taps, or that wrong taps do not move."""
    given = found.lowpass
    mask = found.bank(given.bits).lowpass
    with precision(given.bits):
        taps = {place: (x, abs(midpoint(enclosure(x, given.bits)))) for place, x in taps_of(mask)}
    largest = max(size for _, size in taps.values())
    pairs = [(p, x, size) for p, (x, size) in taps.items() if p in given.numbers and 50 * size > largest]
    spans = [(abs(given.numbers[p].value) / size, given.tolerances[p] / size) for p, _, size in pairs]
    middle, width = median_low(spans)
    if usual := given.usual_square(middle * middle):
        return replace(given, square=usual)
    if mask.field.exact:
        squares = (((exact_value(given.numbers[p]) / x) ** 2).rational() for p, x, _ in pairs)
        (text, count), *_ = Counter(map(str, squares)).most_common(1)
        if text != "None" and count >= MAJORITY * len(pairs):
            return replace(given, square=fmpq(text), is_fitted=True)
    agreeing = [(ratio, room) for ratio, room in spans if abs(ratio - middle) <= room + width]
    low, high = max(a - b for a, b in agreeing), min(a + b for a, b in agreeing)
    return replace(given, square=((low + high) / 2) ** 2, is_fitted=True)
