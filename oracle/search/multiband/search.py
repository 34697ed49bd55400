"""Finds the exact bank that a table of matrix taps or M bands is compared with."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from flint import fmpq

from .... import properties
from ....reference.algebra.coefficients import lifted
from ....reference.algebra.matrix import LaurentMatrix
from ....reference.bank import FilterBank
from ....reference.extension.nearby import orthonormal_bank
from ....reference.extension.wavelets import masks_of
from ...kernel.tolerance import COARSEST
from ...verdicts.outliers import CLEAR
from .catalogued import Recognised
from .comparison import Comparison
from .completions import Completion, completions
from .existence import bank_in_radicals, bank_within, exact_bank, is_provable, least_distance, moves, rough_of
from .placed_filter import Given, in_phase
from .repairs import repaired_bank
from .roles import own_square


@dataclass(frozen=True)
class Found:
    """An exact bank, with one mask for each filter. `is_unique` is false if many others are as near."""

    filters: Sequence[Given]
    bank: FilterBank
    is_unique: bool = True
    recognised: Recognised | None = None
    completion: Completion | None = None

    @property
    def masks(self) -> list[LaurentMatrix]:
        """An orthogonal bank may have been given twice, as two sides."""
        masks = [mask for side in self.bank.sides for mask in side]
        return masks * (len(self.filters) // len(masks))

    @property
    def is_definite(self) -> bool:
        """Whether no tap was fitted to the table."""
        return self.bank.field.exact or bool(
            self.recognised and (not self.completion or self.completion.is_ours)
        )

    @cached_property
    def comparison(self) -> Comparison:
        first = self.bank.lowpass if self.recognised else None
        return Comparison.of(self.filters, self.masks, [self.is_definite or x is first for x in self.masks])


def with_own_wavelets(recognised: Recognised, others: Sequence[Given]) -> list[Given]:
    """The lowpass, and then the others in its convention."""
    lowpass = recognised.lowpass
    wavelets = []
    for each in others:
        own = None if lowpass.is_fitted else own_square(each)
        square = own if own and each.usual_square(own) else lowpass.square
        wavelets.append(in_phase([lowpass], replace(lowpass, filter=each.filter, square=square, sign=1)))
    return [lowpass, *wavelets]


def in_catalogue(recognised: Recognised, filters: Sequence[Given]) -> Found | None:
    """None if no valid wavelets are near the table's, or near most of their taps."""
    ours = recognised.bank(filters[0].bits)
    if len(filters) == 1:
        lowpass = FilterBank(ours.synthesis[:1], None, ours.dilation)
        return Found(filters, lowpass.witnessed(ours.witness) if ours.witness else lowpass, True, recognised)
    options: list[tuple[float, int, Found]] = []
    for completion in completions(ours, filters[0], filters[1:]):
        found = Found(filters, _completed(ours, completion), True, recognised, completion)
        wavelets = Comparison(found.comparison.filters[1:])
        # A rotation by the noise of doubles is no other bank, and must not excuse a wrong tiny tap.
        loosely = [False] * (len(filters) - 1)
        if not wavelets.misfits or (
            completion.is_ours and not Comparison.of(filters[1:], found.masks[1:], loosely).misfits
        ):
            return found
        taps = [tap for each in wavelets.measured for tap in each.taps]
        gross = sum(tap.distance > 10 * COARSEST * wavelets.measured[0].largest for tap in taps)
        if 4 * gross <= sum(bool(tap.found.value) for tap in taps):
            # Ours needs no fitting, so it is preferred even where a fit hides a few errors.
            options.append((wavelets.misfits / (4 if completion.is_ours else 1), len(options), found))
    return min(options)[2] if options else None


def _completed(ours: FilterBank, completion: Completion) -> FilterBank:
    assert ours.witness is not None
    field = completion.wavelets.field
    if field.exact:
        bank = FilterBank((ours.lowpass, *masks_of(completion.wavelets)), None, ours.dilation)
        return bank.witnessed(ours.witness)
    order = properties.approximation_order(ours).details["order"]
    masks = LaurentMatrix.stacked([lifted(ours.lowpass, field), completion.wavelets])
    why = ours.witness.statement + ", times paraunitary factors" * (not completion.is_ours)
    return orthonormal_bank(masks, ours.dilation, order, "theorem", why)


def within_tolerance(filters: Sequence[Given], is_pair: bool) -> Found | None:
    if bank := exact_bank(filters, is_pair=is_pair):
        return Found(filters, bank)
    if not is_provable(filters) or least_distance(filters, is_pair) > 2 * max(x.tolerance for x in filters):
        return None
    if bank := bank_in_radicals(filters, is_pair):
        found = Found(filters, bank)
        if not found.comparison.misfits:
            return found
    bank = bank_within(rough_of(filters, is_pair), filters[0].accuracy.bits)
    return Found(filters, bank, is_unique=False) if bank else None


def with_one_slip(filters: Sequence[Given], is_pair: bool) -> Found | None:
    """A bank that differs clearly in one tap, and in no other."""
    bank, rough = repaired_bank(filters, is_pair), rough_of(filters, is_pair)
    is_clear = bank and any(x > CLEAR * rough.leeway.get(place, x) for place, x in moves(rough, bank).items())
    return Found(filters, bank) if bank and is_clear else None


def beyond_tolerance(readings: Sequence[Sequence[Given]], is_pair: bool) -> Found | None:
    """By one slip in any reading; or else a bank within 1/1000 of the first."""
    filters = readings[0]
    if not is_provable(filters):
        return None
    for reading in sorted(readings, key=lambda each: any(x.shift for x in each)):
        if found := with_one_slip(reading, is_pair):
            return found
    bits, rough = filters[0].accuracy.bits, rough_of(filters, is_pair)
    most = COARSEST * max(map(abs, rough.taps.values()))
    room = max(
        4 * least_distance(filters, is_pair) * filters[0].magnification, 2 * max(rough.leeway.values())
    )
    while room < 16 * most:
        if bank := bank_within(rough_of(filters, is_pair, min(room, most)), bits):
            return Found(filters, bank, is_unique=False)
        room *= fmpq(16)
    return None
