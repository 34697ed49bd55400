"""The numbers of a ladder beside an exact one. That it reconstructs proves nothing: every ladder does."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from flint import arb, fmpq

from ..... import properties
from .....properties import Outcome
from .....properties.ladders import symmetric_steps
from .....reference.algebra.balls import midpoint, precision, widened
from .....reference.algebra.fields import Balls, Element
from .....reference.algebra.laurent import Point
from .....reference.algebra.radicals import Radical, enclosure
from .....reference.bank import FilterBank
from .....reference.catalogue import FAMILIES, bank_for, parse_spec
from .....reference.lifting.ladder import Ladder
from .....reference.spec import Spec
from ....model.forms.lifting import Constants, LadderWitness, NamedLadder, Steps, Weight
from ....model.placement import Placement
from ....model.proposal import Proposal
from ....model.results import Caution
from ....model.table import Table
from ...errors import ExactFilter, Measured, Strip
from ...kind import AnyBank, Doubt, Kind, ProposalError, Refutation, Remark, require
from ...outcomes import Views, outcomes_of, without_proof
from ...parts import Part
from ...tolerance import GUARD_BITS, Accuracy
from .exact import exact_ladder, value_of
from .roles import constant_remarks, have_unit_product, roles_of_steps, step_remarks

PROPERTIES = ("perfect_reconstruction", "vanishing_moments", "symmetry")
COULD_BE_CHANCE = (
    "every ladder reconstructs, and this one is of no known bank, and has neither symmetric steps "
    "nor exactly two vanishing moments on each side"
)


class Lifting(Kind):
    bank: FilterBank

    def __init__(self, table: Table, proposal: Proposal, accuracy: Accuracy) -> None:
        super().__init__(table, proposal, accuracy)
        witness, form, self.bits = proposal.witness, table.form, accuracy.bits + GUARD_BITS
        if not isinstance(witness, LadderWitness) or not isinstance(form, (Steps, Constants)):
            raise ProposalError("a ladder has no such witness")
        self.witness, self.form, self.ladder = witness, form, exact_ladder(witness.ladder, self.bits)
        self.base = parse_spec(witness.ladder.base) if isinstance(witness.ladder, NamedLadder) else None
        self.spec = FAMILIES["lifting"].spec(base=str(self.base)) if self.base else None
        self.bank = bank_for(self.base, self.bits) if self.base else self.ladder.bank()
        if isinstance(form, Steps):
            self.roles, square = roles_of_steps(table, form, witness, self.ladder), fmpq(1)
        else:
            require(self.base, "constants alone make no ladder")
            self.roles, square = list(map(tuple, witness.roles)), fmpq(4) ** form.fraction_bits
        require(list(map(len, self.roles)) == [len(x.taps) for x in table.filters], "a number has no role")
        plain = [
            Placement(number, each.role, square=square / given.factor_square)
            for number, (each, given) in enumerate(zip(proposal.placements, table.filters, strict=False))
        ]
        require(list(proposal.placements) == plain and len(plain) == len(self.roles), "a step has no scale")

    def located(self) -> Iterator[tuple[Strip, ExactFilter, Placement]]:
        for given, roles, placement in zip(
            self.table.filters, self.roles, self.proposal.placements, strict=True
        ):
            # A gain that nothing prescribes is its own exact value.
            with precision(self.bits):
                taps: dict[Point, Element] = {
                    (k,): value_of(role, self.ladder)
                    if role
                    else Radical(tap.value) / Radical(placement.square).sqrt()
                    for k, (role, tap) in enumerate(zip(roles, given.taps, strict=True), given.offset)
                }
            exact = ExactFilter(
                taps,
                self.accuracy.bits,
                is_definite=self.base is not None,
                is_symmetric=isinstance(self.form, Steps)
                and isinstance(roles[0], Weight)
                and self._is_symmetric,
                is_a_filter=False,
            )
            yield Part.whole(given).strip, exact, placement

    @cached_property
    def filters(self) -> list[Measured]:
        """A tolerance is coarse against the largest weight of the whole ladder, since a step may be tiny."""
        with precision(GUARD_BITS):
            weights = (enclosure(x, GUARD_BITS) for step in self.ladder.steps for x in step.coefficients)
            largest = max(abs(x).lower() for x in weights)
            return [
                replace(
                    x, largest=max(x.largest, midpoint((largest * arb(x.placement.square).sqrt()).lower()))
                )
                for x in super().filters
            ]

    @cached_property
    def _is_symmetric(self) -> bool:
        return symmetric_steps(self.ladder).status is not properties.Status.REFUTED

    def conventions(self) -> Iterator[Remark]:
        if isinstance(self.form, Constants):
            yield from constant_remarks(self.roles, self.ladder)
            return
        yield from step_remarks(self.table, self.form, self.witness, self.ladder)
        gains = [role for each in self.witness.roles for role in each]
        if None in gains or not have_unit_product(gains):
            yield Caution("fitted-scale", "its gains are none of the customary ones, and were not checked")

    def conditions(self) -> Iterator[Remark]:
        if self.base or symmetric_steps(self.ladder):
            return
        is_exact = not any(tap.error for each in self.filters[: len(self.ladder.steps)] for tap in each.taps)
        is_placed = isinstance(self.form, Steps) and all(x.first is not None for x in self.form.steps)
        if not (is_exact and is_placed and properties.vanishing_moments(self.bank, 2)):
            yield Doubt(COULD_BE_CHANCE)

    def own_ladder(self, is_widened: bool, with_tolerance: bool) -> Ladder:
        """The table's own weights, in the places and with the gains of the exact ladder."""
        balls = Balls(self.bits)
        with balls.working():
            steps = [
                (kind, first, [enclosure(x, self.bits) for x in taps])
                for kind, first, taps in self.ladder.steps
            ]
            for each, roles in zip(self.filters, self.roles, strict=True):
                for tap, role in zip(each.taps, roles, strict=True):
                    if isinstance(role, Weight):
                        room = max(tap.tolerance, tap.error * is_widened) if with_tolerance else 0
                        error = widened((tap.found.value - tap.exact) * role.sign, room + tap.radius)
                        taps = steps[role.step][2]
                        exact = enclosure(self.ladder.steps[role.step].coefficients[role.place], self.bits)
                        is_both = isinstance(self.form, Constants) and self._is_symmetric
                        for place in {role.place, len(taps) - 1 - role.place} if is_both else [role.place]:
                            taps[place] = exact + error / arb(each.placement.square).sqrt()
            gains = [enclosure(each, self.bits) for each in self.ladder.gains]
        return Ladder.from_steps(steps, gains, balls)

    def outcomes(self, is_close: bool, is_widened: bool) -> dict[str, Outcome]:
        views = Views(lambda with_tolerance: self.own_ladder(is_widened, with_tolerance).bank(), self.bank)
        outcomes = outcomes_of(PROPERTIES, views, is_close)
        is_astray = any(not isinstance(each, Caution) for each in self.conventions())
        return outcomes if is_close and not is_astray else without_proof(outcomes, PROPERTIES[1:])

    def banks_for(self, claim: str, is_sure: bool) -> tuple[Sequence[AnyBank], AnyBank | None]:
        return [self.bank], self.bank if self.base and is_sure else self.own_ladder(False, True).bank()

    @property
    def statement(self) -> str:
        if self.base:
            return f"Euclid's algorithm on the filters of {self.base} (Daubechies and Sweldens 1998)"
        return "rational steps, whose lowpass is exactly 0 at pi and whose highpass is exactly 0 at 0"

    def is_called(self, claimed: Spec) -> bool:
        """A ladder goes by the name of its bank, too."""
        base = base_of(claimed)
        if not (self.base and base.family.is_classical):
            return False
        return bool(base.family.identity(base) == self.base.family.identity(self.base))

    @classmethod
    def refutation(cls, table: Table, proposal: Proposal, accuracy: Accuracy) -> Refutation:
        raise ProposalError("every ladder is a bank, so none can be refuted")


def base_of(spec: Spec) -> Spec:
    """The bank of a ladder's spec. Any other spec is returned as it is."""
    return parse_spec(spec.get("base")) if spec.family.kind == "lifting" else spec
