"""A table of M bands or matrix taps beside its exact bank."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial

from flint import fmpq

from ..... import properties
from .....properties import Outcome, Status
from .....properties.lawton import MAY_NOT_BE_SIMPLE
from .....reference.algebra.equations import taps_of
from .....reference.algebra.lattice import Lattice
from .....reference.bank import FilterBank
from .....reference.catalogue import parse_spec
from ....model.placement import Placement
from ....model.proposal import Completed, Named, Proposal, Relabelled
from ....model.results import Caution, Fault
from ....model.table import Table
from ...errors import ExactFilter, Measured, Strip
from ...kind import AnyBank, Doubt, Kind, Refutation, Remark, require
from ...outcomes import Views, not_orthonormal, outcomes_of, without_proof
from ...remarks import (
    TOO_FEW_TAPS,
    channel_gains,
    customary_square,
    is_stretched,
    no_vanishing_moment,
    not_normalised,
    round_trip_gain,
    scale_remarks,
)
from ...tolerance import COARSEST, GUARD_BITS, Accuracy
from ...witnesses import exact_bank
from .arrangement import alignment_faults, channel_faults, parts_of, role_faults
from .masks import ORDERS, PROPERTIES, Numbers, is_near_a_lowpass, own_bank
from .refutation import refutation_of

NO_LOWPASS = "its rows are orthonormal, but there is no lowpass among them, and they are no whole bank"
MAY_NOT_BE_ORTHONORMAL = "the taps are orthogonal, but the shifts of its scaling functions may not be"
# Defects in the first sum rule.
SURELY_LOWPASS, LOWPASS, FAR_FROM_LOWPASS = fmpq(1, 100), fmpq(1, 20), fmpq(1, 2)


class Multiband(Kind):
    STRANGER = "another bank"
    bank: FilterBank

    def __init__(self, table: Table, proposal: Proposal, accuracy: Accuracy) -> None:
        super().__init__(table, proposal, accuracy)
        witness, self.bits, self.dilation = proposal.witness, accuracy.bits + GUARD_BITS, proposal.dilation
        base = witness.base if isinstance(witness, Completed) else witness
        base = base.base if isinstance(base, Relabelled) else base
        self.spec = parse_spec(base.spec) if isinstance(base, Named) else None
        bank = exact_bank(witness, self.dilation, self.bits)
        require(bank.multiplicity == proposal.multiplicity, "the witness has taps of another size")
        self.parts, self.per_side = parts_of(table, proposal, bank.multiplicity)
        self.is_pair = bank.analysis is not None
        if self.is_pair:
            is_apt = not self.spec and len(self.parts) == 2 * self.per_side == 2 * len(bank.synthesis)
        else:
            is_apt = self.per_side <= len(bank.synthesis) and (not self.spec or _is_orthonormal(bank))
        require(is_apt and bank.dimension == 1, "the witness is no bank of this shape")
        self.bank = FilterBank(bank.synthesis[: self.per_side], bank.analysis, self.dilation)
        self.bank = self.bank.witnessed(bank.witness) if bank.witness else self.bank
        self.is_fitted = not bank.field.exact and not self.spec
        self.are_wavelets_fitted = isinstance(witness, Completed) and isinstance(witness.factor, Lattice)

    def located(self) -> Iterator[tuple[Strip, ExactFilter, Placement]]:
        masks = [*self.bank.synthesis, *self.bank.sides[-1]]  # an orthogonal bank may be given twice
        for number, (part, each) in enumerate(zip(self.parts, self.proposal.placements, strict=True)):
            taps = {(k, i, j)[: len(part.frame.shape)]: x for (i, k, j), x in taps_of(masks[number])}
            is_fitted = self.is_fitted or (self.are_wavelets_fitted and number % self.per_side > 0)
            exact = ExactFilter(taps, self.accuracy.bits, is_definite=not is_fitted)
            yield part.strip, exact, replace(each, is_estimate=False)

    @property
    def _sides(self) -> tuple[Sequence[Measured], Sequence[Measured]]:
        return self.filters[: self.per_side], self.filters[self.per_side :]

    @cached_property
    def _channel_gains(self) -> list[Caution]:
        return [] if self.is_pair else [each for side in self._sides for each in channel_gains(side)]

    @cached_property
    def _misfits(self) -> list[Fault]:
        """A label is a claim.

        So is a place, if the table has indices or is three or more lists of one length.
        """
        labels = role_faults(self._sides) if self._is_lowpass(0, LOWPASS) else ()
        is_placed = self.table.is_placed or (len(self.parts) > 2 and len({x.frame for x in self.parts}) == 1)
        return [
            *labels,
            *(alignment_faults(*self._sides) if is_placed else ()),
            *channel_faults(*self._sides),
        ]

    def _is_lowpass(self, number: int, room: fmpq) -> bool:
        return is_near_a_lowpass(self.bank.synthesis[number], self.dilation, room)

    def conventions(self) -> Iterator[Remark]:
        is_other = any(self._is_lowpass(n, SURELY_LOWPASS) for n in range(1, self.per_side))
        require(self._is_lowpass(0, 2 * LOWPASS) or not is_other, "the lowpass is not the first mask")
        yield from self._misfits
        yield from scale_remarks(self.filters, self.dilation, self.spec is not None)
        yield from self._channel_gains

    @cached_property
    def _lacks_a_lowpass(self) -> bool:
        return (
            not self.is_pair and self.per_side < self.dilation and not self._is_lowpass(0, FAR_FROM_LOWPASS)
        )

    def name_remarks(self) -> Iterable[Remark]:
        """Wavelets without their lowpass may be those of any bank."""
        return () if self._lacks_a_lowpass else super().name_remarks()

    def conditions(self) -> Iterator[Remark]:
        if self.spec:
            return
        is_exact = not any(tap.error for each in self.filters for tap in each.taps)
        are_odd = [x.whole_square != customary_square(x, self.dilation) for x in self.filters]
        if not is_exact and (all(are_odd) if self.is_pair else any(are_odd[: self.per_side])):
            yield Doubt("outside the catalogue, the scale must be a power of the square root of the dilation")
        is_short = all(_visible_length(each) <= self.dilation for each in self.filters)
        if self.per_side == 1 and is_short and not properties.normalisation(self.bank):
            yield Doubt(TOO_FEW_TAPS)
        elif self._lacks_a_lowpass:
            yield Doubt(NO_LOWPASS)
        elif self.bank.multiplicity > 1 and self._is_not_normalised:
            yield Doubt(
                "its lowpass refines no function: the sum of its taps lacks the eigenvalue that takes"
            )
        elif self.is_pair:
            yield from [not_normalised(self.filters[0].name)] * self._is_not_normalised
        else:
            shifts = properties.orthonormal_shifts(self.bank)
            taps = self.filters[0].taps
            is_comb = self.bank.multiplicity == 1 and is_stretched(
                [x.found.value for x in taps], [x.tolerance for x in taps]
            )
            if is_comb or shifts.status is Status.REFUTED:
                yield not_orthonormal(self.filters[0].name)
            elif shifts.details.get("reason") == MAY_NOT_BE_SIMPLE:
                yield Doubt(MAY_NOT_BE_ORTHONORMAL)
            if not self._is_lowpass(0, LOWPASS):
                yield no_vanishing_moment(self.filters[0].name)

    @property
    def _is_not_normalised(self) -> bool:
        """The witness of a rounded table is arbitrary within the tolerance."""
        banks = self.bank, self.views(False).within_tolerance
        return all(properties.normalisation(each).status is Status.REFUTED for each in banks)

    def views(self, is_widened: bool) -> Views:
        numbers: list[tuple[Placement, Numbers]] = []
        for each in self.filters if self.is_pair else self._sides[0]:
            least = max(tap.error for tap in each.taps) if is_widened else fmpq()
            taps = zip(each.coordinates, each.taps, strict=True)
            numbers.append(
                (
                    each.placement,
                    {k: (x.found.value, max(x.tolerance, least) + x.found.radius) for k, x in taps},
                )
            )
        return Views(partial(own_bank, numbers, self.bank.multiplicity, self.dilation, self.bits), self.bank)

    def outcomes(self, is_close: bool, is_widened: bool) -> dict[str, Outcome]:
        views = self.views(is_widened)
        outcomes = outcomes_of(PROPERTIES[self.is_pair], views, is_close)
        for name in ORDERS if is_close and not self.bank.field.exact else ():
            if found := outcomes[name]:
                more = getattr(properties, name)(views.within_tolerance, found.details["order"] + 1)
                outcomes[name] = replace(
                    found, details={**found.details, "sharp": more.status is Status.REFUTED}
                )
        outcomes = without_proof(outcomes) if self._misfits else outcomes
        if self.spec:
            outcomes["relation"] = Outcome(
                Status.PROVED if is_close and not self._misfits else Status.UNDECIDED
            )
        return without_proof(outcomes, ["paraunitarity"] if self._channel_gains else [])

    def banks_for(self, claim: str, is_sure: bool) -> tuple[Sequence[AnyBank], AnyBank | None]:
        is_definite = all(each.exact.is_definite for each in self.filters) and self.spec and is_sure
        return [self.bank], self.bank if is_definite else self.views(False).within_tolerance

    @property
    def gain(self) -> str | None:
        synthesis, analysis = self._sides
        is_whole = len(analysis) == self.dilation and not self._misfits
        return round_trip_gain(synthesis[0], analysis[0], self.dilation) if is_whole else None

    @classmethod
    def refutation(cls, table: Table, proposal: Proposal, accuracy: Accuracy) -> Refutation:
        return refutation_of(table, proposal, accuracy)


def _is_orthonormal(bank: FilterBank) -> bool:
    return bool((properties.paraunitarity if len(bank.synthesis) > 1 else properties.orthogonality)(bank))


def _visible_length(each: Measured) -> int:
    """From the first tap that cannot be zero to the last."""
    pairs = zip(each.coordinates, each.taps, strict=True)
    places = [k[0] for k, tap in pairs if abs(tap.found.value) > min(tap.tolerance, COARSEST * each.largest)]
    return max(places) - min(places) + 1 if places else 0
