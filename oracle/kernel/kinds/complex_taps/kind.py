"""A complex table beside its exact bank, part by part."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from flint import acb, fmpq

from ..... import properties
from .....properties import Outcome, Status
from .....reference import two_channel
from .....reference.algebra.balls import precision
from .....reference.algebra.fields import Element
from .....reference.algebra.laurent import Point
from .....reference.bank import FilterBank
from .....reference.catalogue import parse_spec
from .....reference.spec import Spec
from ....model.forms.complex_taps import PARTS, ComplexTaps, ComplexWitness, turned
from ....model.placement import Placement
from ....model.proposal import Box, Named, Proposal
from ....model.results import Caution, Fault
from ....model.table import Table
from ...errors import ExactFilter, Measured, Strip
from ...kind import AnyBank, Doubt, Kind, ProposalError, Refutation, Remark, require
from ...outcomes import Views, not_orthonormal, outcomes_of, without_proof
from ...parts import frame_of
from ...remarks import (
    TOO_FEW_TAPS,
    channel_gains,
    is_stretched,
    no_vanishing_moment,
    round_trip_gain,
    scale_remarks,
)
from ...scales import nearest_power
from ...tolerance import COARSEST, Accuracy
from ..two_channel.arrangement import FROM_DUAL, Arrangement
from ..two_channel.kind import FAR_FROM_A_ZERO
from ..two_channel.masks import LEAST_BITS
from ..two_channel.outcomes import PROPERTIES, with_delay
from .arrangement import arrangement_of
from .masks import pulled_back, witnessed
from .refutation import refutation_of

# Outside the catalogue. Four taps of an orthogonal mask obey three real equations, and six of a pair four.
FEWEST_TAPS = {1: 4, 2: 6}


class ComplexBank(Kind):
    bank: FilterBank

    def __init__(self, table: Table, proposal: Proposal, accuracy: Accuracy) -> None:
        super().__init__(table, proposal, accuracy)
        if not isinstance(witness := proposal.witness, ComplexWitness):
            raise ProposalError("a complex bank has no such witness")
        require(all(frame_of(x).shape[1:] == (2,) for x in table.filters), "a tap has not two parts")
        self.witness, self.bits = witness, max(accuracy.bits, LEAST_BITS)
        self.spec = parse_spec(witness.base.spec) if isinstance(witness.base, Named) else None
        self.bank, self.lowpasses = witnessed(witness.base, self.bits)
        self.is_orthogonal = len(self.lowpasses) == 1

    def located(self) -> Iterator[tuple[Strip, ExactFilter, Placement]]:
        exact: dict[tuple[int, bool, bool], ExactFilter] = {}
        for each in self.proposal.placements:
            is_plain = each.row is None and len(each.shift) == 1 and each.role in FROM_DUAL
            require(is_plain and each.mask < len(self.lowpasses), "a placement has no such filter")
            given = self.table.filters[each.filter]
            frame, square = frame_of(given), each.square * given.factor_square
            key = each.mask, each.filter in self.witness.conjugated, each.filter in self.witness.times_i
            exact[key] = exact.get(key) or self._exact(*key)

            def index_of(label: Point, first: int = frame.offset[0]) -> tuple[int, ...]:
                return max(label[0] - first, 0), *label[1:]

            strip = Strip(
                given, dict(zip(frame.indices(), given.taps, strict=True)), index_of, given.name, _name_of
            )
            yield strip, exact[key], replace(each, is_estimate=square != nearest_power(square))

    def _exact(self, mask: int, is_conjugated: bool, is_times_i: bool) -> ExactFilter:
        facts, base = self.bank.witness, self.witness.base
        assert facts
        with self.bank.field.working():
            taps: dict[Point, Element] = {
                (k, j): part if sign > 0 else part * -1
                for k, parts in self.lowpasses[mask].items()
                for j, (part, sign) in enumerate(turned(parts, is_conjugated, is_times_i))
            }
        return ExactFilter(taps, self.bits, fmpq(1), not isinstance(base, Box), "symmetry" in facts.holds)

    @cached_property
    def arrangement(self) -> Arrangement:
        return arrangement_of(self.table, self.proposal.placements, self.witness, self.is_orthogonal)

    @cached_property
    def _channel_gains(self) -> list[Caution]:
        sides = ([x for x in self.filters if x.placement.role.startswith(side)] for side in ("dec", "rec"))
        return [each for side in sides for each in channel_gains(side)] if self.is_orthogonal else []

    def conventions(self) -> Iterator[Remark]:
        yield from lost_units(self.table)
        yield from self.arrangement.faults
        yield from scale_remarks(self.filters, 2, self.spec is not None)
        yield from self._channel_gains
        if self.arrangement.has_opposite_phases:
            message = "it reconstructs only if one channel keeps the even samples, and the other the odd ones"
            yield Caution("opposite-phases", message)

    def conditions(self) -> Iterator[Remark]:
        if self.spec:
            return
        by_mask, name = self._by_mask, self.table.filters[0].name
        if len(by_mask) < len(self.lowpasses):
            yield Doubt("outside the catalogue a lowpass needs its dual, since almost any list has one")
            return
        sizes = [_sizes(each) for each in by_mask]
        counts = [
            sum(size > min(room, COARSEST * max(x)) for size, room in zip(x, y, strict=True))
            for x, y in sizes
        ]
        if min(counts) < 2 or sum(counts) < FEWEST_TAPS[len(counts)]:
            yield Doubt(TOO_FEW_TAPS)
        # The witness could take up any scale of one mask, but not that of their product.
        square = by_mask[0].whole_square * (1 if self.is_orthogonal else by_mask[1].whole_square)
        if square != nearest_power(square):
            yield Doubt("outside the catalogue, the scale must be a power of sqrt 2: normalise it")
        with precision(64):
            masks = [side[0][0, 0] for side in self.bank.distinct_sides]
            gains = [(abs(acb(x.at_one())), abs(acb(x.modulated().at_one()))) for x in masks]
            require(all(at_pi < 2 * at_zero for at_zero, at_pi in gains), "a mask is a highpass")
            is_leaky = gains[0][1] > FAR_FROM_A_ZERO * gains[0][0]
        if self.is_orthogonal and (
            is_stretched(*sizes[0]) or properties.orthonormal_shifts(self.bank).status is Status.REFUTED
        ):
            yield not_orthonormal(name)
        if self.is_orthogonal and is_leaky:
            yield no_vanishing_moment(name)
        elif properties.normalisation(self._views(True).within_tolerance).status is Status.REFUTED:
            yield Caution("fitted-scale", f"the taps of {name} do not have a customary sum")

    @property
    def _by_mask(self) -> list[Measured]:
        """For each mask that the table has, its first filter."""
        first = {each.placement.mask: each for each in reversed(self.filters)}
        return [first[mask] for mask in sorted(first)]

    def _views(self, is_widened: bool) -> Views:
        def bank(is_blurred: bool) -> FilterBank:
            masks = []
            for each in self._by_mask:
                least = max(tap.error for tap in each.taps) * is_widened
                numbers = {
                    each.placement.label(k): (
                        x.found.value,
                        x.found.radius + max(x.tolerance, least) * is_blurred,
                    )
                    for k, x in zip(each.coordinates, each.taps, strict=True)
                }
                masks.append(pulled_back(numbers, each.placement, self.witness, self.bits))
            return two_channel.complete(*masks)

        return Views(bank, self.bank)

    def outcomes(self, is_close: bool, is_widened: bool) -> dict[str, Outcome]:
        outcomes = outcomes_of(PROPERTIES, self._views(is_widened), is_close)
        outcomes = with_delay(outcomes, self.arrangement.delay)
        if any(lost_units(self.table)):  # the program has other numbers
            return without_proof(outcomes, PROPERTIES)
        outcomes = without_proof(outcomes, ["paraunitarity"] if self._channel_gains else [])
        return without_proof(outcomes) if self.arrangement.faults and len(self.filters) > 1 else outcomes

    def banks_for(self, claim: str, is_sure: bool) -> tuple[Sequence[AnyBank], AnyBank | None]:
        return [self.bank], self.bank if self.spec and is_sure else self._views(False).within_tolerance

    def is_called(self, claimed: Spec) -> bool:
        """A name holds for the conjugate and the reverse too."""
        own = self.spec
        return (
            own is not None
            and claimed.name == own.name
            and len({x.family.identity(x) for x in (own, claimed)}) == 1
        )

    @classmethod
    def owner(cls, table: Table) -> str:
        return table.name

    @property
    def gain(self) -> str | None:
        if self.arrangement.delay is None:
            return None
        by_role = {each.placement.role: each for each in self.filters}
        is_turned = (
            by_role["rec_lo"].placement.filter in self.witness.times_i
        )  # then its sign depends on the way
        return round_trip_gain(by_role["dec_lo"], by_role["rec_lo"], 2).lstrip("-" * is_turned)

    @property
    def unseen(self) -> str | None:
        sides = {each.role[:3] for each in self.proposal.placements}
        if len(sides) > 1:
            return None
        is_labelled = any(each.side for each in self.table.filters)
        return "other" if not is_labelled else "analysis" if sides == {"rec"} else "synthesis"

    @classmethod
    def refutation(cls, table: Table, proposal: Proposal, accuracy: Accuracy) -> Refutation:
        return refutation_of(table, proposal, accuracy)


def lost_units(table: Table) -> Iterator[Fault]:
    """A fault for each tap that is written as the sum of two real numbers."""
    assert isinstance(table.form, ComplexTaps)
    for number, k in table.form.lost:
        given = table.filters[number]
        text = given.taps[2 * k + 1].text
        message = f"tap {k} has lost its i, so {text.lstrip('+')} is added to its real part"
        yield Fault(given.name, (k, 1), text, f"{text}i", "lost-i", message)


def _name_of(index: tuple[int, ...]) -> str:
    return f"the {PARTS[index[1]]} part of tap {index[0]}"


def _sizes(each: Measured) -> tuple[list[fmpq], list[fmpq]]:
    """Of each tap: the larger of its parts, and of their tolerances."""
    pairs = list(zip(each.taps[::2], each.taps[1::2], strict=True))
    return [max(abs(x.found.value) for x in pair) for pair in pairs], [
        max(x.tolerance for x in pair) for pair in pairs
    ]
