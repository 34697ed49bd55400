"""Orthonormal and biorthogonal banks in one variable, with more than two bands or with matrix taps."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial

from flint import fmpq

from ..... import properties
from .....properties import Outcome, Status
from .....properties.lawton import MAY_NOT_BE_SIMPLE
from .....reference.algebra.equations import taps_of
from .....reference.algebra.lattice import Lattice
from .....reference.algebra.radicals import Radical
from .....reference.bank import FilterBank
from .....reference.catalogue import parse_spec
from ....base.figures import figure
from ....model.placement import Placement
from ....model.proposal import Completed, Named, Proposal, Relabelled
from ....model.results import Caution, Fault
from ....model.rows import RowTable
from ....model.table import Table
from ...errors import ExactFilter, Measured, Strip
from ...kind import AnyBank, Doubt, Kind, Refutation, Remark, require
from ...outcomes import Views, not_orthonormal, outcomes_of, without_proof
from ...parts import Part, frame_of
from ...remarks import (
    TOO_FEW_TAPS,
    channel_gains,
    customary_square,
    no_vanishing_moment,
    round_trip_gain,
    scale_remarks,
)
from ...scales import root_bounds
from ...tolerance import COARSEST, Accuracy
from ...witnesses import exact_bank
from .distance import least_distance
from .masks import Numbers, as_matrices, band_of, is_near_a_lowpass, own_bank

NO_LOWPASS = "its rows are orthonormal, but there is no lowpass among them, and they are no whole bank"
MAY_NOT_BE_ORTHONORMAL = "the taps are orthogonal, but the shifts of its scaling functions may not be"
# Defects in the first sum rule.
SURELY_LOWPASS, LOWPASS, FAR_FROM_LOWPASS = fmpq(1, 100), fmpq(1, 20), fmpq(1, 2)
GUARD_BITS = 64
_ORDERS = ("approximation_order", "vanishing_moments")
_PROPERTIES = {
    False: ("normalisation", "orthogonality", "paraunitarity", "orthonormal_shifts", *_ORDERS, "symmetry"),
    True: (
        "normalisation",
        "orthogonality",
        "biorthogonality",
        "perfect_reconstruction",
        *_ORDERS,
        "symmetry",
    ),
}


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
        self.parts, self.per_side = _parts(table, proposal, bank.multiplicity)
        self.is_pair = bank.analysis is not None
        if self.is_pair:
            is_apt = not self.spec and len(self.parts) == 2 * self.per_side == 2 * len(bank.synthesis)
        else:
            is_apt = self.per_side <= len(bank.synthesis) and (
                not self.spec or bool(properties.orthogonality(bank))
            )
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
        return [] if self.is_pair else [each for side in self._sides for each in channel_gains(side)][:1]

    @cached_property
    def _misfits(self) -> list[Fault]:
        """A label is a claim. So is a place, if the table has indices or is three or more lists of one length."""
        (synthesis, analysis), faults = self._sides, []
        for number, each in enumerate(self.filters if self._is_lowpass(0, LOWPASS) else ()):
            found, claimed = ("highpass", "lowpass") if number % self.per_side else ("lowpass", "highpass")
            if band_of(each.strip.filter) == claimed[:2]:
                message = f"it is a {found}, and is labelled a {claimed}"
                faults.append(Fault(each.name, (), found, claimed, "role", message))
        is_placed = self.table.is_placed or (len(self.parts) > 2 and len({x.frame for x in self.parts}) == 1)
        for side in (synthesis, analysis) if is_placed else ():
            for own, each in zip(synthesis, side, strict=False):
                # An analysis filter is held to the place of its own synthesis filter.
                late = side[0].placement.start - each.placement.start
                late -= (
                    (side is analysis)
                    * each.placement.direction
                    * (synthesis[0].placement.start - own.placement.start)
                )
                if late:
                    message = f"{each.name} fits the others only if it is moved on by {late}"
                    faults.append(Fault(each.name, (), "0", str(late), "alignment", message))
        for one, other in zip(synthesis[1:], analysis[1:], strict=False):
            name, low, dual = other.name, synthesis[0], analysis[0]
            if one.placement.sign * other.placement.sign != low.placement.sign * dual.placement.sign:
                faults.append(
                    Fault(
                        name, (), "negated", "not negated", "sign", f"{name} must be negated to reconstruct"
                    )
                )
            if (
                square := one.whole_square * other.whole_square / (low.whole_square * dual.whole_square)
            ) != 1:
                gain = str(Radical(square).sqrt())
                message = f"the channel of {name} has {gain} times the gain of the lowpass channel"
                faults.append(Fault(name, (), gain, "1", "gain", message))
        return faults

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
        if not is_exact and all(x.whole_square != customary_square(x, self.dilation) for x in self.filters):
            yield Doubt("outside the catalogue, the scale must be a power of the square root of the dilation")
        is_short = all(each.frame.shape[0] <= self.dilation for each in self.parts)
        if self.per_side == 1 and is_short and not properties.normalisation(self.bank):
            yield Doubt(TOO_FEW_TAPS)
        elif self._lacks_a_lowpass:
            yield Doubt(NO_LOWPASS)
        elif self.bank.multiplicity > 1 and self._is_not_normalised:
            yield Doubt(
                "its lowpass refines no function: the sum of its taps lacks the eigenvalue that takes"
            )
        elif not self.is_pair:
            shifts = properties.orthonormal_shifts(self.bank)
            if shifts.status is Status.REFUTED:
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
        outcomes = outcomes_of(_PROPERTIES[self.is_pair], views, is_close)
        for name in _ORDERS if is_close and not self.bank.field.exact else ():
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
        """The bound holds in any direction, sign and scale. The properties are of the filters as they are placed."""
        size = proposal.multiplicity
        parts, per_side = _parts(table, proposal, size)
        filters, is_pair = [each.filter for each in parts], len(parts) > per_side
        numbers = [
            (x, {x.coordinate(k): (tap.value, rooms[k] + tap.radius) for k, tap in part.taps.items()})
            for x, part in zip(proposal.placements, parts, strict=True)
            for rooms in [part.strip.tolerances(accuracy)]
        ]
        views = Views(partial(own_bank, numbers, size, proposal.dilation, accuracy.bits + GUARD_BITS))
        outcomes = outcomes_of(_PROPERTIES[is_pair], views, False)
        outcomes, wanted = (
            without_proof(outcomes, list(outcomes)),
            "biorthogonal" if is_pair else "orthogonal",
        )
        is_placed = table.is_placed and len({each.start for each in proposal.placements}) == 1
        distance, name = least_distance(
            filters[:per_side], filters[per_side:], size, proposal.dilation, is_placed
        )
        found = Refutation(wanted, distance, outcomes=outcomes, around=views.within_tolerance)
        if any(
            distance <= root_bounds(part.filter.factor_square)[1] * max(room, COARSEST * abs(value))
            for part, (_, taps) in zip(parts, numbers, strict=True)
            for value, room in taps.values()
        ):
            return found
        whole = outcomes["biorthogonality" if is_pair else "paraunitarity"].residual
        residual = figure(whole or outcomes[f"{wanted}ity"].residual or fmpq())
        message = f"the residual of the {wanted}ity equations is {residual}"
        fault = Fault(name, (), residual, "0", f"not-{wanted}", message)
        return replace(found, fault=fault, reason=f"it is not {wanted} to within 1/1000")


def roles(per_side: int, count: int) -> list[str]:
    """Of so many filters, the synthesis side first."""
    return ["dual_" * (n >= per_side) + (f"q{n % per_side}" if n % per_side else "p") for n in range(count)]


def _parts(table: Table, proposal: Proposal, size: int) -> tuple[list[Part], int]:
    """The filters in the order of the masks, and how many make a side."""
    placements, geometry = proposal.placements, table.geometry
    per_side = sum(not each.role.startswith("dual") for each in placements)
    require(
        not isinstance(table, RowTable) and len(placements) in (per_side, 2 * per_side), "the sides differ"
    )
    require([each.role for each in placements] == roles(per_side, len(placements)), "the roles are malformed")
    # The dilation of matrix taps without indices is only a reader's guess.
    is_stated = geometry and (table.is_placed or size == 1)
    require(
        not geometry or not is_stated or geometry.dilation == proposal.dilation, "the dilation is another"
    )
    filters = [as_matrices(table.filters[each.filter], size) for each in placements]
    for frame in map(frame_of, filters):
        require(frame.shape[1:] == (size, size) * (size > 1) and len(frame.offset) == 1, "a shape is another")
    for side in (placements[:per_side], placements[per_side:]):
        require(
            len({(x.transposed, x.direction) for x in side}) <= 1, "the filters of a side differ in layout"
        )
    for each in placements:
        is_plain = not each.alternating and each.row is None and len(each.shift) == 1
        require(is_plain and (size > 1 or not each.transposed), "a placement is malformed")
    labels = [each.side for each in filters]
    if labels.count("rec") == labels.count("dec") == len(table.filters) / 2:
        require(labels == ["rec"] * per_side + ["dec"] * per_side, "the sides are not those of the labels")
    return [Part.whole(x, 1, each.transposed) for x, each in zip(filters, placements, strict=True)], per_side


KIND = Multiband
