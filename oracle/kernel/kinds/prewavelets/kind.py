"""A table of prewavelets beside exact null vectors of its space."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from flint import fmpq

from ..... import properties
from .....properties import Outcome, Status
from .....reference.catalogue import parse_spec
from .....reference.nullspace.system import Vector
from ....model.placement import Placement
from ....model.proposal import NullVectors, Proposal
from ....model.results import Caution, Fault
from ....model.table import Table
from ...claims import whole_orthogonality
from ...errors import ExactFilter, Measured, Strip
from ...kind import AnyBank, Doubt, Kind, ProposalError, Refutation, Remark, meanings, require
from ...lowpass_claims import OF_A_LOWPASS
from ...outcomes import without_proof
from ...scales import rational_root
from ...tolerance import Accuracy
from .conventions import has_a_repeat, scale_cautions
from .layout import laid_out, part_of, role_claimed
from .refutation import is_no_copy, is_no_wavelet
from .spaces import ShiftInvariant, Space, moved, own_space, space_of

FITTED = "q"  # the role of a wavelet that is none of the spec's own


def _space(table: Table, proposal: Proposal) -> Space:
    if not isinstance(proposal.witness, NullVectors):
        raise ProposalError("prewavelets have no such witness")
    spec = proposal.witness.spec
    return own_space(table) if spec is None else space_of(parse_spec(spec))


class Prewavelets(Kind):
    def __init__(self, table: Table, proposal: Proposal, accuracy: Accuracy) -> None:
        super().__init__(table, proposal, accuracy)
        self.space = _space(table, proposal)
        assert isinstance(proposal.witness, NullVectors)
        self.spec = parse_spec(proposal.witness.spec) if proposal.witness.spec else None
        is_stated = table.geometry or self.spec in meanings(table.claims.name)
        require(is_stated, "the table neither names its splines nor states its dilation")
        self.layout, self.vectors = laid_out(table, self.space, self.spec), proposal.witness.vectors
        for vector in self.vectors:
            require(all(vector.values()) and self.space.is_wavelet(dict(vector)), "a vector is no wavelet")

    @property
    def count(self) -> int:
        return sum(len(each.taps) for each in self.layout.filters)

    def _vector(self, placement: Placement) -> Vector:
        if placement.role == FITTED and placement.mask < len(self.vectors):
            return dict(self.vectors[placement.mask])
        require(placement.role in self.space.known, "the space has no such mask")
        return self.space.known[placement.role]

    def located(self) -> Iterator[tuple[Strip, ExactFilter, Placement]]:
        placements = self.proposal.placements
        # Among several filters, the mirror image of one may well be the next.
        may_turn = len(self.layout.filters) == 1 and self.space.may_be_reversed
        require(len({each.transposed for each in placements}) == 1, "the filters differ in layout")
        for each in placements:
            part, vector = part_of(self.layout, self.space, each), self._vector(each)
            is_plain = (
                not each.alternating
                and len(each.shift) == self.space.dimension
                and rational_root(each.square)
            )
            require(is_plain and (may_turn or each.direction > 0), "a placement is malformed")
            require(len(min(part.taps)) == len(min(vector)), "a mask has another shape than its filter")
            require(
                role_claimed(part.filter) in (None, each.role[0]), "a filter has another role than its label"
            )
            exact = ExactFilter(vector, self.accuracy.bits, is_definite=each.role != FITTED)
            yield part.strip, exact, replace(each, is_estimate=each.is_estimate and each.square != 1)

    def _with_role(self, letter: str) -> list[Measured]:
        return [each for each in self.filters if each.placement.role.startswith(letter)]

    def _positioned(self, each: Measured, vector: Vector | None = None) -> Vector:
        """The exact vector or this one: where the table puts it if it has indices, else where it belongs."""
        vector, placement = dict(each.exact.taps) if vector is None else vector, each.placement
        return moved(vector, placement.shift, placement.direction) if self.layout.is_placed else vector

    @cached_property
    def _exact(self) -> tuple[list[Vector], list[Vector]]:
        scaling, wavelets = ([self._positioned(each) for each in self._with_role(x)] for x in "pq")
        return scaling, wavelets

    @cached_property
    def _room(self) -> fmpq:
        """The largest tolerance of a wavelet, in the scale of its exact vector."""
        rooms = (tap.tolerance / _scale(each) for each in self._with_role("q") for tap in each.taps)
        return max(map(abs, rooms), default=fmpq())

    @cached_property
    def _is_noisy(self) -> bool:
        """Whether a wavelet was projected on the null space, so that its last digits mean nothing."""
        return any(tap.error for each in self.filters if not each.exact.is_definite for tap in each.taps)

    @cached_property
    def bank(self) -> AnyBank:  # type: ignore[override]
        return self.space.bank_of(*self._exact)

    @property
    def statement(self) -> str:
        return "exact arithmetic on a null vector of the matrix of inner products"

    @cached_property
    def _of_the_exact_bank(self) -> dict[str, Outcome]:
        (scaling, wavelets), outcomes = self._exact, self.space.outcomes(*self._exact)
        if len(wavelets) == self.space.full_count and "completeness" in outcomes:
            # A projection's stability may come from rounding noise alone. And without indices, a wavelet that
            # is none of the spec's may have been put at the wrong one of its possible places.
            is_guessed = not self.layout.is_placed and len(wavelets) > 1 and bool(self.vectors)
            if (self._is_noisy and not self.space.stays_complete(scaling, wavelets, self._room)) or (
                is_guessed and not outcomes["completeness"]
            ):
                outcomes["completeness"] = Outcome(Status.UNDECIDED)
        return outcomes

    def conventions(self) -> Iterator[Remark]:
        if self._of_the_exact_bank["semi_orthogonality"].status is Status.REFUTED:
            message = "a filter is right only at another place than its indices give"
            yield Fault(
                self.layout.filters[-1].name, (), "not orthogonal", "orthogonal", "alignment", message
            )

        if isinstance(self.space, ShiftInvariant):
            yield from scale_cautions(self._with_role("p"), self.space.relation.dilation)

    def conditions(self) -> Iterator[Remark]:
        outcomes, (scaling, wavelets) = self._of_the_exact_bank, map(len, self._exact)
        if outcomes["semi_orthogonality"].status is Status.REFUTED:
            return
        is_whole = wavelets >= self.space.full_count or (self.table.geometry is not None and scaling)
        # The closed form is one wavelet by design, and a whole set only at the dilation 2.
        is_set = wavelets and not (
            self.spec and self.spec.get("wavelet") and wavelets == 1 < self.space.full_count
        )
        if is_whole and is_set and outcomes["completeness"].status is Status.REFUTED:
            message = f"the filters are no stable basis: {outcomes['completeness'].details['reason']}"
            yield Fault(
                self.layout.filters[-1].name, (), "incomplete", "a stable basis", "incomplete", message
            )
        elif has_a_repeat(self._exact[1], self.space):
            yield Doubt("two of its wavelets are the same, or multiples of each other")
        if not (self.spec or wavelets):
            yield Doubt(
                "a scaling mask alone is compared with nothing: name it with --as, or give its wavelets"
            )
        elif not self.spec and properties.orthogonality(self.bank) and not whole_orthogonality(self.bank):
            message = "its lowpass is orthonormal, but its wavelets are not orthogonal to each other's shifts"
            yield Caution("only-semi-orthogonal", message)
        is_open = any(each.status is Status.UNDECIDED for each in outcomes.values())
        if all(each.is_within for each in self.filters) and (
            is_open or (wavelets and not outcomes["semi_orthogonality"])
        ):
            yield Doubt("the taps are right, but the bank could not be proved stable")

    def outcomes(self, is_close: bool, is_widened: bool) -> dict[str, Outcome]:
        if is_close:
            return self._of_the_exact_bank
        # The exact bank is beyond the tolerance, so it proves nothing about the table.
        outcomes = without_proof(self._of_the_exact_bank, list(self._of_the_exact_bank))
        if given := [self._positioned(each, _as_given(each)) for each in self._with_role("q")]:
            outcomes["semi_orthogonality"] = self.space.orthogonality(self._exact[0], given, self._room)
        return outcomes

    def banks_for(self, claim: str, is_sure: bool) -> tuple[Sequence[AnyBank], AnyBank | None]:
        is_blurred = self._is_noisy and claim not in OF_A_LOWPASS
        return [self.bank], self.space.bank_of(*self._exact, self._room) if is_blurred else self.bank

    @classmethod
    def refutation(cls, table: Table, proposal: Proposal, accuracy: Accuracy) -> Refutation:
        """Of one filter, as the scaling mask or as a wavelet of the spec that the witness names."""
        space, placement = _space(table, proposal), proposal.placements[0]
        assert isinstance(proposal.witness, NullVectors)
        spec = parse_spec(proposal.witness.spec) if proposal.witness.spec else None
        part = part_of(laid_out(table, space, spec), space, placement)
        name, tolerances = part.filter.name, part.strip.tolerances(accuracy)
        if (
            placement.role == FITTED
            and role_claimed(part.filter) != "p"
            and is_no_wavelet(part, tolerances, space)
        ):
            kind, what, outcomes = (
                "not-orthogonal",
                "is no wavelet",
                {"semi_orthogonality": Outcome(Status.REFUTED)},
            )
        elif placement.role == "p" and is_no_copy(part, tolerances, space):
            kind, what, outcomes = "name", "is not the scaling mask", {}
        else:
            return Refutation("semi-orthogonal")
        fault = Fault(name, (), "another filter", str(spec), kind, f"it {what} of {spec}")
        return Refutation(
            "semi-orthogonal", fault=fault, reason=f"{name} {what} of {spec}", outcomes=outcomes
        )


def _scale(each: Measured) -> fmpq:
    root = rational_root(each.placement.square)
    assert root is not None
    return root * each.placement.sign


def _as_given(each: Measured) -> Vector:
    """The table's own taps, in the scale and place of the exact vector."""
    pairs = zip(each.coordinates, each.taps, strict=True)
    return {k: tap.found.value / _scale(each) for k, tap in pairs if tap.found.value}
