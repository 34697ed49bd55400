"""From the witness of a ladder to its exact numbers."""

from flint import arb

from .....reference.algebra.fields import Element
from .....reference.algebra.radicals import Radical, closed_form
from .....reference.catalogue import parse_spec
from .....reference.lifting.factoring import Route
from .....reference.lifting.families import has_a_ladder
from .....reference.lifting.ladder import KINDS, Ladder
from .....reference.lifting.named import ladder_on
from ....model.forms.lifting import GAIN_POWERS, GAIN_ROOTS, Gain, NamedLadder, RationalSteps, Weight
from ...kind import ProposalError, require


def exact_ladder(given: NamedLadder | RationalSteps, bits: int) -> Ladder:
    """The ladder, with gains that give the lowpass the sum 1. Rational steps must have both zeros."""
    if isinstance(given, NamedLadder):
        base = parse_spec(given.base)
        is_formed = {given.divided, given.phase} <= {0, 1} and all(kind in KINDS for kind, _ in given.path)
        require(has_a_ladder(base) and is_formed, "the witness names no ladder")
        ladder = ladder_on(Route(given.divided, given.phase, given.path), base, bits, given.is_reversed)
        if ladder is None:
            raise ProposalError("these divisions give no ladder")
        return ladder
    low, high = Ladder.from_steps(given).filters()
    require(not (low.modulated().at_one() or high.at_one()), "the filters of the witness lack their zeros")
    return Ladder.from_steps(given, (1 / low.at_one(), low.at_one()))


def sign_of(ladder: Ladder, value: Element) -> int:
    return -1 if ladder.field.enclose(value, 64) < 0 else 1


def value_of(role: Weight | Gain, ladder: Ladder) -> Element:
    """In closed form, or as a ball."""
    require(role.sign in (1, -1), "a sign is malformed")
    with ladder.field.working():
        if isinstance(role, Weight):
            is_there = 0 <= role.step < len(ladder.steps) and role.place >= 0
            require(
                is_there and role.place < len(ladder.steps[role.step].coefficients), "there is no such step"
            )
            weight = ladder.steps[role.step].coefficients[role.place]
            return (weight - sign_of(ladder, weight) * role.less_one) * role.sign
        require(
            role.power in GAIN_POWERS and role.roots in GAIN_ROOTS, "a gain is none of the customary ones"
        )
        inverse = ladder.gains[0] * sign_of(ladder, ladder.gains[0])
        factor = closed_form(inverse) if role.power else Radical(1)
        root = Radical(2).sqrt() if factor is not None else arb(2).sqrt()
        factor = inverse if factor is None else factor
        return factor**-role.power * root**role.roots * role.sign
