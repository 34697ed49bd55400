"""Arrays beside an exact pair of masks that are biorthogonal on the quincunx lattice."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import product

from flint import arb, fmpq

from .... import properties
from ....properties import Outcome, Status
from ....properties.refinable import one_side, with_dilation
from ....reference.algebra.balls import precision, widened
from ....reference.algebra.equations import Place
from ....reference.algebra.fields import RATIONALS, Balls, Element, Field
from ....reference.algebra.laurent import Laurent, Point
from ....reference.algebra.matrix import LaurentMatrix
from ....reference.algebra.quadratic import ONE, Term
from ....reference.bank import FilterBank, Guarantee
from ....reference.catalogue import parse_spec
from ....reference.subdivision.families import QUINCUNX, quincunx_masks
from ...model.forms.quincunx import LatticeMasks
from ...model.placement import Placement
from ...model.proposal import Box, Named, Proposal
from ...model.results import Fault
from ...model.table import Table
from ..errors import ExactFilter, Measured, Strip
from ..kind import AnyBank, Doubt, Kind, ProposalError, Refutation, Remark, require
from ..krawczyk import Equation, root_in, with_whole_coefficients
from ..lowpass_claims import OF_A_LOWPASS
from ..outcomes import without_proof
from ..parts import Part
from ..remarks import TOO_FEW_TAPS
from ..scales import nearest_power, root_text
from ..tolerance import Accuracy

FEWEST_TAPS = 4  # of each mask, and as many lags of the lattice at which they meet
_BAND = {False: "lowpass", True: "highpass"}


def lag_equations(unknowns: Mapping[Place, int], gain: fmpq) -> list[Equation]:
    """The distinct equations for one or two masks, by their first lag. Taps may share an unknown."""
    last = max(side for side, _, _ in unknowns)
    by_lag: dict[Point, list[Term]] = {(0, 0): [(-gain, ONE, ONE)]}
    for ((side, a, b), i), ((other, c, d), j) in product(unknowns.items(), repeat=2):
        if (side, other) == (0, last) and (a + b + c + d) % 2 == 0:
            by_lag.setdefault((c - a, d - b), []).append((1, min(i, j), max(i, j)))
    distinct = dict.fromkeys(tuple(sorted(by_lag[lag])) for lag in sorted(by_lag))
    return list(map(with_whole_coefficients, distinct))


def are_a_pair(masks: Sequence[Mapping[Point, fmpq]], gain: fmpq) -> bool:
    """Whether one or two rational masks solve those equations."""
    one, other = (Laurent(RATIONALS, 2, each) for each in (masks[0], masks[-1]))
    return {k: x for k, x in (one * other.reflected()).terms.items() if sum(k) % 2 == 0} == {(0, 0): gain}


def sum_rules(unknowns: Mapping[Place, int], orders: Sequence[int]) -> list[Equation]:
    """The equations for a zero of each mask's order at (pi, pi)."""
    return [
        [
            ((-1) ** ((a + b) % 2) * a**p * b ** (degree - p), n, ONE)
            for (own, a, b), n in unknowns.items()
            if own == side
        ]
        for side, order in enumerate(orders)
        for degree in range(order)
        for p in range(degree + 1)
    ]


def _bank_of(field: Field, masks: Sequence[Mapping[Point, Element]]) -> FilterBank:
    first, *dual = ((LaurentMatrix([[Laurent(field, 2, each)]]),) for each in masks)
    return FilterBank(first, dual[0] if dual else None)


def _two_steps(bank: FilterBank, sides: Sequence[int]) -> FilterBank | None:
    """The masks of the same scaling functions for the dilation 2. None if one has the sum 0."""
    found = [each for side in sides if (each := with_dilation(one_side(bank, side), "quincunx"))]
    if len(found) < len(sides):
        return None
    both = FilterBank(found[0].synthesis, found[1].synthesis if found[1:] else None)
    if bank.witness is None:
        return both
    orders = tuple(properties.approximation_order(each, 0).details["order"] for each in found)
    # A wavelet has as many moments as the lowpass of the other side has sum rules.
    promised = dict.fromkeys(("approximation_order", "vanishing_moments"), orders)
    return both.witnessed(replace(bank.witness, holds=frozenset({"normalisation"}), orders=promised))


class QuincunxMasks(Kind):
    """A placement's role is "lo", or "hi" for its mask with the signs of a chessboard."""

    STRANGER = "some other pair"
    bank: FilterBank  # the masks of the witness, for which the product at the origin is `gain_at_0`

    def __init__(self, table: Table, proposal: Proposal, accuracy: Accuracy) -> None:
        super().__init__(table, proposal, accuracy)
        witness, self.spec = proposal.witness, None
        if isinstance(witness, Named):
            self.spec = parse_spec(witness.spec)
            require(self.spec.family is QUINCUNX, f"{self.spec} is no quincunx pair")
            self.bank, self.gain_at_0 = quincunx_masks(self.spec, accuracy.bits), fmpq(2)
        elif isinstance(witness, LatticeMasks):
            self.bank, self.gain_at_0 = proved_masks(witness), witness.gain
        else:
            raise ProposalError("a quincunx pair has no such witness")
        for each in proposal.placements:
            frame = table.filters[each.filter].frame
            is_plain = not (each.alternating or each.transposed or each.is_estimate) and each.row is None
            is_apt = frame and len(frame.shape) == len(frame.offset) == len(each.shift) == 2
            require(is_plain and is_apt and each.role in ("lo", "hi"), "a placement is malformed")
            require(each.mask < len(self.bank.sides), "a placement has no such mask")
            require(each.square == nearest_power(each.square), "a scale is no power of sqrt 2")

    def located(self) -> Iterator[tuple[Strip, ExactFilter, Placement]]:
        for each in self.proposal.placements:
            mask = self.bank.sides[each.mask][0][0, 0]
            taps = (mask.modulated() if each.role == "hi" else mask).terms
            exact = ExactFilter(
                taps, self.accuracy.bits, is_definite=bool(self.spec) or self.bank.field.exact
            )
            yield Part.whole(self.table.filters[each.filter]).strip, exact, each

    def conventions(self) -> Iterator[Remark]:
        """Where a highpass stands, and its sign, are left to the program."""
        roles = [(x.placement.role, x.placement.mask) for x in self.filters]
        for each, role in zip(self.filters, roles, strict=True):
            found, label = _BAND[role[0] == "hi"], each.strip.filter.band
            if label and label != role[0]:
                message = f"it is labelled as a {_BAND[label == 'hi']}, and is a {found}"
                yield Fault(each.name, (), found, _BAND[label == "hi"], "role", message)
        sides = {
            (x.strip.filter.side == "dec") ^ (role == "hi") ^ mask
            for x, (role, mask) in zip(self.filters, roles, strict=True)
            if x.strip.filter.side
        }
        if len(self.bank.sides) > 1 and (len(set(roles)) < len(roles) or len(sides) > 1):
            message = "these masks make no bank: each highpass must come from the lowpass of the other side"
            yield Fault(self.filters[-1].name, (), "a mask twice", "a role for each mask", "role", message)
        else:
            yield from self._misfits()

    def _misfits(self) -> Iterator[Fault]:
        """On one side, the highpass runs against the lowpass. And both channels have one gain."""
        lows, highs = ([x for x in self.filters if x.placement.role == role] for role in ("lo", "hi"))
        is_pair = len(self.bank.sides) > 1
        for high in highs:
            beside = [
                x
                for x in lows
                if (
                    x.placement.mask != high.placement.mask
                    if is_pair
                    else x.strip.filter.side == high.strip.filter.side
                )
            ]
            are_along = all(x.placement.direction == high.placement.direction for x in beside)
            if beside and are_along and not any(map(_is_its_own_reverse, [high, *beside])):
                message = f"its taps run the wrong way for {beside[0].name}: reverse them in both variables"
                yield Fault(high.name, (), "reversed", "not reversed", "reversed", message)
        if len(lows) == len(highs) == 2:
            low, high_gain = (x.whole_square * y.whole_square for x, y in (lows, highs))
            if low != high_gain:
                found = root_text(high_gain / low, 6)
                message = f"the highpass channel has {found} times the gain of the lowpass channel"
                yield Fault(highs[-1].name, (), found, "1", "gain", message)

    def conditions(self) -> Iterator[Remark]:
        if self.spec:
            return
        masks = [side[0][0, 0] for side in self.bank.sides]
        lags = {
            (c - a, d - b) for a, b in masks[0].terms for c, d in masks[-1].terms if (a + b + c + d) % 2 == 0
        }
        visible = (sum(abs(x.found.value) > x.tolerance for x in each.taps) for each in self.filters)
        if len({each.placement.mask for each in self.filters}) < len(masks):
            yield Doubt("outside the catalogue a lowpass needs its dual, since almost any array has one")
        elif min(len(lags) - 1, *visible) < FEWEST_TAPS:
            yield Doubt(TOO_FEW_TAPS)
        if self.gain_at_0**2 != nearest_power(self.gain_at_0**2):
            yield Doubt("outside the catalogue, the scale must be a power of sqrt 2: normalise it")

    def _as_given(self, is_blurred: bool) -> FilterBank | None:
        """The first array of each mask, as a lowpass in the scale of the witness."""
        masks: dict[int, dict[Point, arb]] = {}
        with precision(self.accuracy.bits):
            for each in self.filters:
                own = each.placement
                factor = arb(own.square).rsqrt() * own.sign
                taps = {
                    k: widened(x.found.value, (x.tolerance + x.found.radius) * is_blurred)
                    * factor
                    * (-1) ** (own.role == "hi" and sum(k) % 2)
                    for k, x in zip(each.coordinates, each.taps, strict=True)
                }
                if own.mask not in masks or not each.is_within:
                    masks[own.mask] = taps
        is_whole = len(masks) == len(self.bank.sides)
        return _bank_of(Balls(self.accuracy.bits), [masks[n] for n in sorted(masks)]) if is_whole else None

    def _biorthogonality(self, bank: FilterBank) -> Outcome:
        scaled = FilterBank(bank.synthesis, (bank.sides[-1][0] * (2 / self.gain_at_0),))
        return properties.quincunx_biorthogonality(scaled.witnessed(bank.witness) if bank.witness else scaled)

    @cached_property
    def _orders(self) -> Outcome:
        return properties.quincunx_order(self.bank)

    def outcomes(self, is_close: bool, is_widened: bool) -> dict[str, Outcome]:
        around, printed = self._as_given(True), self._as_given(False)
        bank = self.bank if is_close else around
        if bank is None:
            return {}
        wanted = [max(self._orders.details.get(key, 1), 1) for key in ("order", "dual_order")][
            : len(bank.sides)
        ]
        duality, order = (
            self._biorthogonality(bank),
            properties.quincunx_order(bank, 1 if is_close else wanted),
        )
        if is_close and order.status is Status.REFUTED and not self.spec:  # another pair nearby may have one
            order = properties.quincunx_order(around) if around else Outcome(Status.UNDECIDED)
        residual = self._biorthogonality(printed).residual if printed else None
        outcomes = {
            "quincunx_biorthogonality": replace(duality, residual=residual),
            "quincunx_order": replace(order, residual=None),
        }

        return outcomes if is_close else without_proof(outcomes, list(outcomes))

    def banks_for(self, claim: str, is_sure: bool) -> tuple[Sequence[AnyBank], AnyBank | None]:
        """Orders and smoothness are those of two steps in one, which have the dilation 2.

        The other checks take another lattice, so they decide no claim but that of symmetry.
        """
        if claim == "symmetric":
            return [self.bank], self._as_given(True)
        if claim not in (*OF_A_LOWPASS, "vanishing_moments"):
            return (), None
        sides = sorted({each.placement.mask for each in self.filters})
        exact = _two_steps(self.bank, sides)
        around = self.bank if self.spec and is_sure else self._as_given(True)
        return [exact] if exact else [], _two_steps(around, sides) if around else None

    @classmethod
    def refutation(cls, table: Table, proposal: Proposal, accuracy: Accuracy) -> Refutation:
        raise ProposalError("quincunx masks are only ever compared with exact ones")


def _is_its_own_reverse(measured: Measured) -> bool:
    """Whether its exact taps are so but for a sign, as far as its digits can tell."""
    taps = {k: x.exact for k, x in zip(measured.coordinates, measured.taps, strict=True)}
    room = 2 * max(x.tolerance + x.radius for x in measured.taps)
    seen = [k for k, x in taps.items() if abs(x) > room]
    a, b = (min(axis) + max(axis) for axis in zip(*seen or taps, strict=True))
    return any(
        all(abs(x - sign * taps.get((a - i, b - j), 0)) <= room for (i, j), x in taps.items())
        for sign in (1, -1)
    )


def proved_masks(witness: LatticeMasks) -> FilterBank:
    """The masks, with the facts that the check of their equations proves."""
    require(witness.gain, "the gain is 0")
    if not isinstance(box := witness.masks, Box):
        require(0 < len(box) <= 2 and all(box), "a pair has one mask or two")
        require(are_a_pair(box, witness.gain), "the masks do not solve the equations")
        return _bank_of(RATIONALS, box).witnessed(Guarantee("exact", "exact arithmetic on rational taps"))
    unknowns, orders = box.shape.unknowns, tuple(box.shape.orders)
    sides = sorted({side for side, _, _ in unknowns})
    is_formed = sides in ([0], [0, 1]) and len(orders) == len(sides) and min(*orders, *unknowns.values()) >= 0
    require(is_formed, "the box is malformed")
    root = root_in(box, lag_equations(unknowns, witness.gain), sum_rules(unknowns, orders))
    masks: list[dict[Point, arb]] = [
        {(a, b): root[n] for (own, a, b), n in unknowns.items() if own == side} for side in sides
    ]
    why = "a root of the lag and moment equations, enclosed by Krawczyk's test"
    facts = Guarantee("krawczyk", why, frozenset({"quincunx_biorthogonality"}), {"quincunx_order": orders})
    return _bank_of(Balls(box.centre_bits + 64), masks).witnessed(facts)


KIND = QuincunxMasks
