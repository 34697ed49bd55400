"""The ladders of the banks of the catalogue, to any number of digits."""

from dataclasses import replace
from functools import lru_cache

from flint import arb

from ..algebra.balls import is_accurate, raising_precision
from ..algebra.radicals import RADICALS, Radical, closed_form
from ..bank import FilterBank
from ..spec import Spec
from .euclid import Row, analysis_masks, span
from .factoring import MAX_TAPS, Route, best_route
from .ladder import Ladder

# Each division in balls costs some bits, so a long filter needs this many more for each tap.
BITS_PER_TAP = 8
ROUTE_BITS = 128


@lru_cache(maxsize=64)
def base_masks(base: Spec, bits: int) -> Row:
    """The analysis masks of a bank of the catalogue, with the bits to spare that dividing them takes."""
    masks = _masks(base, bits)
    length = max(len(span(each)) for each in masks)
    is_enough = masks[0].field.exact or length > MAX_TAPS
    return masks if is_enough else _masks(base, bits + BITS_PER_TAP * length)


def _masks(base: Spec, bits: int) -> Row:
    bank = base.family.construct(base, bits)
    assert isinstance(bank, FilterBank)
    return analysis_masks(bank)


@lru_cache(maxsize=64)
def named_route(base: Spec) -> Route:
    """It is chosen at one precision, so that a spec has one ladder."""
    return best_route(base_masks(base, ROUTE_BITS))


def ladder_on(route: Route, base: Spec, bits: int, is_reversed: bool = False) -> Ladder | None:
    """The ladder of this bank, or of its mirror image, with its gains accurate to `bits`."""

    def attempt(working_bits: int) -> list[Ladder | None] | None:
        low, high = base_masks(base, working_bits)
        ladder = route.ladder((low.reflected(), high.reflected()) if is_reversed else (low, high))
        is_rough = ladder and not ladder.field.exact and not all(is_accurate(x, bits) for x in ladder.gains)
        return None if is_rough else [ladder]

    return raising_precision(attempt, max(bits, ROUTE_BITS), f"enclose a ladder of {base}")[0]


@lru_cache(maxsize=64)
def named_ladder(base: Spec, bits: int, is_orthonormal: bool = False) -> Ladder:
    """Its gains have the product 1, and give the analysis lowpass the sum 1, or else sqrt 2."""
    ladder = ladder_on(named_route(base), base, bits)
    assert ladder is not None
    low = ladder.gains[0]
    if is_orthonormal and ladder.field.exact:
        steps = [(kind, first, list(map(closed_form, taps))) for kind, first, taps in ladder.steps]
        ladder, low = Ladder.from_steps(steps, field=RADICALS), Radical(2).sqrt() * closed_form(low)
    with ladder.field.working():
        low = low * arb(2).sqrt() if is_orthonormal and not ladder.field.exact else low
        return replace(ladder, gains=(low, 1 / low))
