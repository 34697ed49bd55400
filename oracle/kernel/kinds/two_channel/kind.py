"""A two-channel table beside its exact bank. All four filters follow from two masks."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from flint import fmpq

from ..... import properties
from .....properties import Outcome, Status
from .....properties.smoothness import MAX_SOBOLEV_TAPS, bits_needed
from .....reference import two_channel
from .....reference.algebra.balls import midpoint
from .....reference.algebra.radicals import enclosure
from .....reference.bank import FilterBank
from .....reference.catalogue import bank_for, known_spec, parse_spec
from .....reference.classical.infinite.families import is_truncation, uncut
from .....reference.spec import Spec
from ....model.bands import gains
from ....model.compared import ExactMask
from ....model.placement import Placement
from ....model.proposal import Exact, Given, Named, Proposal
from ....model.results import Caution
from ....model.rows import has_rows
from ....model.table import Table
from ...errors import ExactFilter, Strip
from ...kind import AnyBank, Doubt, Kind, Refutation, Remark, meanings, require
from ...lowpass_claims import OF_A_LOWPASS
from ...outcomes import Views, not_orthonormal, outcomes_of, without_proof
from ...remarks import (
    TOO_FEW_TAPS,
    channel_gains,
    no_vanishing_moment,
    not_normalised,
    round_trip_gain,
    scale_remarks,
)
from ...scales import nearest_power
from ...tolerance import Accuracy
from .arrangement import FROM_DUAL, Arrangement, arrangement_of, require_plain_lists, role_faults
from .lowpass import may_be_chance
from .masks import LEAST_BITS, bank_and_masks
from .outcomes import PROPERTIES, as_stretched, with_delay
from .refutation import refutation_of
from .views import as_given, pulled_back, views_beside

# Of the response at pi, as a share of that at 0.
FAR_FROM_A_ZERO = fmpq(1, 50)


class TwoChannel(Kind):
    bank: FilterBank

    def __init__(self, table: Table, proposal: Proposal, accuracy: Accuracy) -> None:
        super().__init__(table, proposal, accuracy)
        require_plain_lists(table, proposal)
        witness, self.bits = proposal.witness, max(accuracy.bits, LEAST_BITS)
        self.spec = parse_spec(witness.spec) if isinstance(witness, Named) else None
        self.bank, self.lowpasses = bank_and_masks(witness, self.bits)
        self.is_orthogonal = len(self.lowpasses) == 1

    def located(self) -> Iterator[tuple[Strip, ExactFilter, Placement]]:
        for each in self.proposal.placements:
            require(
                each.role in FROM_DUAL and each.mask < len(self.lowpasses), "a placement has no such filter"
            )
            given = self.table.filters[each.filter]
            strip = Strip(given, {(n,): tap for n, tap in enumerate(given.taps)}, tuple, given.name)
            square = each.square * given.factor_square
            yield strip, self.lowpasses[each.mask], replace(each, is_estimate=square != nearest_power(square))

    @cached_property
    def arrangement(self) -> Arrangement:
        faults = role_faults(self.table, self.proposal.placements, self.is_orthogonal)
        return Arrangement(faults) if faults else arrangement_of(self.table, self.proposal.placements)

    @cached_property
    def _channel_gains(self) -> list[Caution]:
        sides = ([x for x in self.filters if x.placement.role.startswith(side)] for side in ("dec", "rec"))
        return [each for side in sides for each in channel_gains(side)] if self.is_orthogonal else []

    def conventions(self) -> Iterator[Remark]:
        yield from self.arrangement.faults
        yield from scale_remarks(self.filters, 2, self.spec is not None)
        yield from self._channel_gains
        if self.arrangement.has_opposite_phases:
            message = "it reconstructs only if one channel keeps the even samples, and the other the odd ones"
            yield Caution("opposite-phases", message)

    def conditions(self) -> Iterator[Remark]:
        if self.spec:
            return
        masks = {each.placement.mask: pulled_back(each) for each in self.filters}
        if isinstance(self.proposal.witness, Given):
            pass  # the bank was not fitted to the table, so that chance has no part
        elif len(masks) < len(self.lowpasses):
            yield Doubt("outside the catalogue a lowpass needs its dual, since almost any list has one")
        elif may_be_chance(list(masks.values()), isinstance(self.proposal.witness, Exact)):
            yield Doubt(TOO_FEW_TAPS)
        # The witness could take up any scale of one mask, but not that of their product.
        squares = [
            [x.whole_square for x in self.filters if x.placement.mask == n] for n in (0, len(masks) - 1)
        ]
        products = [a * b for a in squares[0] for b in squares[1]]
        is_customary = [x == nearest_power(x) for x in (squares[0] if self.is_orthogonal else products)]
        if not any(is_customary):
            yield Doubt("outside the catalogue, the scale must be a power of sqrt 2: normalise it")
        responses = [gains([centre for centre, _ in x.scaled(fmpq(1)).values()]) for x in self.lowpasses]
        require(all(at_pi <= 2 * at_zero for at_zero, at_pi in responses), "a mask is a highpass")
        if self.is_orthogonal:
            name, (at_zero, at_pi) = self.table.filters[0].name, responses[0]
            if masks[0].is_stretched or properties.orthonormal_shifts(self.bank).status is Status.REFUTED:
                yield not_orthonormal(name)
            if at_pi > FAR_FROM_A_ZERO * at_zero:
                yield no_vanishing_moment(name)
        elif properties.normalisation(self._views.within_tolerance).status is Status.REFUTED:
            yield not_normalised(self.table.filters[0].name)

    @cached_property
    def _views(self) -> Views:
        return views_beside(self.bank, self.filters, self.bits, False)

    def outcomes(self, is_close: bool, is_widened: bool) -> dict[str, Outcome]:
        views = views_beside(self.bank, self.filters, self.bits, True) if is_widened else self._views
        outcomes = with_delay(outcomes_of(PROPERTIES, views, is_close), self.arrangement.delay)
        if not self.spec and self.is_orthogonal and pulled_back(self.filters[0]).is_stretched:
            outcomes = as_stretched(outcomes)
        outcomes = without_proof(outcomes, ["paraunitarity"] if self._channel_gains else [])
        if not self.arrangement.faults or len(self.filters) == 1:
            return outcomes
        outcomes = without_proof(outcomes)
        if len(self.filters) == 4 and self.arrangement.faults[0].kind != "role":
            banks = as_given(self.filters, self.bits, self.table.is_convolved)
            answers = list(map(properties.perfect_reconstruction, banks))
            if all(each.status is Status.REFUTED for each in answers):
                refuted = Outcome(Status.REFUTED, min(x.residual for x in answers if x.residual is not None))
                outcomes |= {"biorthogonality": refuted, "perfect_reconstruction": refuted}
        return outcomes

    def banks_for(self, claim: str, is_sure: bool) -> tuple[Sequence[AnyBank], AnyBank | None]:
        """A cut filter has few properties of the whole, so its claims are held against its own numbers."""
        exact = self._views.exact or self.bank
        if claim in OF_A_LOWPASS:
            return self._lowpasses_for_claims(exact, is_sure)
        if not (self.spec and is_sure) or is_truncation(self.spec):
            return [exact, self.bank], self._views.within_tolerance
        is_claimed = self.spec in meanings(self.table.claims.name)
        return ([self.bank], self.bank) if is_claimed else ([exact, self.bank], exact)

    def _lowpasses_for_claims(self, exact: FilterBank, is_sure: bool) -> tuple[list[AnyBank], AnyBank]:
        """A lowpass that the table neither holds nor names proves nothing."""
        if not (self.spec and is_sure) or is_truncation(self.spec):
            return [exact], self._views.within_tolerance
        bank = self._precise_bank
        if exact is not self.bank and self.spec not in meanings(self.table.claims.name):
            bank = two_channel.lowpass_alone(bank, self.proposal.placements[0].mask)
        return [bank], bank

    @cached_property
    def _precise_bank(self) -> FilterBank:
        """With the accuracy that a Sobolev exponent needs."""
        length = two_channel.length(self.bank)
        return (
            bank_for(self.spec, bits_needed(length))
            if self.spec and length <= MAX_SOBOLEV_TAPS
            else self.bank
        )

    def name_remarks(self) -> Iterable[Remark]:
        """A given bank takes the place of the table's own name, as --as does."""
        return () if isinstance(self.proposal.witness, Given) else super().name_remarks()

    def is_called(self, claimed: Spec) -> bool:
        if self.spec and is_truncation(self.spec):
            return claimed in (self.spec, uncut(self.spec))
        placements = self.proposal.placements
        is_exchanged = not self.is_orthogonal and all(
            FROM_DUAL[each.role] != each.mask for each in placements
        )
        return claimed == self.spec and not is_exchanged

    @classmethod
    def claimed_name(cls, table: Table) -> str | None:
        """The interior filter that stands beside edge filters is their base."""
        spec = known_spec(table.claims.name)
        return spec.get("base") if spec and has_rows(spec) else table.claims.name

    @classmethod
    def owner(cls, table: Table) -> str:
        return table.name

    @property
    def masks(self) -> list[ExactMask]:
        facts = self.bank.witness
        zeros = facts.orders.get("approximation_order", (0, 0)) if facts else (0, 0)
        return [
            ExactMask(
                mask.span[0],
                [x if isinstance(x, fmpq) else midpoint(enclosure(x, mask.bits)) for x in mask.taps.values()],
                mask.square,
                all(isinstance(x, fmpq) for x in mask.taps.values()),
                count,
                mask.is_symmetric,
                not mask.is_cut,
            )
            for mask, count in zip(self.lowpasses, zeros, strict=False)
        ]

    @property
    def gain(self) -> str | None:
        by_role = {each.placement.role: each for each in self.filters}
        return (
            None
            if self.arrangement.delay is None
            else round_trip_gain(by_role["dec_lo"], by_role["rec_lo"], 2)
        )

    @property
    def unseen(self) -> str | None:
        sides = {each.role[:3] for each in self.proposal.placements}
        if len(sides) > 1:
            return None
        is_labelled = any(each.side for each in self.table.filters)
        return "other" if not is_labelled else "analysis" if sides == {"rec"} else "synthesis"

    def smoothness(self) -> dict[str, Outcome]:
        sides = sorted({each.mask for each in self.proposal.placements})
        return {
            name: properties.sobolev_exponent(two_channel.lowpass_alone(self._precise_bank, side))
            for name, side in zip(("sobolev_exponent", "dual_sobolev_exponent"), sides, strict=False)
        }

    @classmethod
    def refutation(cls, table: Table, proposal: Proposal, accuracy: Accuracy) -> Refutation:
        return refutation_of(table, proposal, accuracy)
