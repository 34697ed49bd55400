"""The table of a frame beside its exact one."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from flint import arb, fmpq

from ..... import properties
from .....properties import Outcome, Status
from .....reference.algebra.balls import midpoint, precision
from .....reference.algebra.fields import Balls, Element
from .....reference.algebra.laurent import Laurent, Point
from .....reference.algebra.matrix import LaurentMatrix
from .....reference.algebra.radicals import RADICALS, Radical, enclosure
from .....reference.bank import FilterBank, Guarantee
from .....reference.catalogue import bank_for
from .....reference.spec import Spec
from ....model.forms.frames import Corrected
from ....model.placement import Placement
from ....model.proposal import Named, Proposal
from ....model.results import Fault
from ....model.table import Table
from ...errors import ExactFilter, Strip
from ...kind import AnyBank, Doubt, Kind, Refutation, Remark, require
from ...lowpass_claims import OF_A_LOWPASS
from ...parts import Part
from ...remarks import TOO_FEW_TAPS, fitted_scale, scale_remarks
from ...scales import nearest_customary, nearest_power, rational_root, root_text
from ...tolerance import COARSEST, GUARD_BITS, Accuracy
from .arrangement import channels_of, form_of, misfits
from .equations import products_of
from .refutation import refutation_of
from .views import own_bank, own_outcomes
from .witnesses import exact_frame

NO_LOWPASS = "it is no wavelet frame, in which one channel passes constants and the others stop them"
ODD_GAIN = "outside the catalogue, the gain must be a power of 2 or of a decimation"
BLURRED = "the exact frame that was found has tails that are not far below the tolerance"
MOST_LEAK = fmpq(1, 400)  # of a constant's energy through the other channels, as a share of the lowpass's
FEWEST_EQUATIONS = 3
SHARP = 16  # times below every tolerance


class Frames(Kind):
    STRANGER = "another frame"
    bank: FilterBank

    def __init__(self, table: Table, proposal: Proposal, accuracy: Accuracy) -> None:
        super().__init__(table, proposal, accuracy)
        self.channels, self.bits = channels_of(table, proposal), accuracy.bits + GUARD_BITS
        self.lowpass = [x.role for x in proposal.placements].index("p")
        masks = [x.mask for x in proposal.placements]
        self.frame = exact_frame(proposal.witness, self.channels, masks, self.lowpass, self.bits)
        require(all(self.frame.filters), "an exact filter is zero")
        self.spec, self.is_whole_named = self.frame.spec, isinstance(proposal.witness, Named)
        require(not self.is_whole_named or masks[self.lowpass] == 0, "the lowpass is another mask")
        self.is_exact = not any(isinstance(x, arb) for each in self.frame.filters for x in each.values())
        self.bank = self._as_a_bank()

    def _as_a_bank(self) -> FilterBank:
        """With the lowpass first on each side."""
        field, masks = RADICALS if self.is_exact else Balls(self.bits), []
        with precision(self.bits):
            for taps, square in zip(self.frame.filters, self.frame.squares, strict=True):
                factor = Radical(square).sqrt() if self.is_exact else arb(square).sqrt()
                terms: dict[Point, Element] = {
                    (k,): factor * (x if self.is_exact else enclosure(x, self.bits)) for k, x in taps.items()
                }
                masks.append(LaurentMatrix([[Laurent(field, 1, terms)]]))
        count = len(self.channels.decimations)
        order = sorted(range(count), key=lambda n: n != self.lowpass)
        sides = [tuple(masks[first + n] for n in order) for first in range(0, len(masks), count)]
        bank = FilterBank(sides[0], sides[1] if sides[1:] else None)
        if self.spec and not self.is_exact and not self.channels.has_two_sides:
            # The witness has them exactly, which its balls cannot show.
            orders = {"vanishing_moments": (self.spec.get("moments"),) * 2}
            return bank.witnessed(Guarantee("theorem", self.frame.statement, orders=orders))
        return bank

    def located(self) -> Iterator[tuple[Strip, ExactFilter, Placement]]:
        count = len(self.channels.decimations)
        for n, (given, each) in enumerate(zip(self.table.filters, self.proposal.placements, strict=True)):
            is_definite = self.is_exact or (self.spec is not None and n % count == self.lowpass)
            taps: dict[Point, Element] = {(k,): x for k, x in self.frame.filters[n].items()}
            exact = ExactFilter(taps, self.accuracy.bits, self.frame.squares[n], is_definite)
            yield Part.whole(given).strip, exact, each

    @cached_property
    def _misfits(self) -> list[Fault]:
        return list(misfits(self.filters, self.channels, form_of(self.table).is_aligned))

    @cached_property
    def _square_of_gain(self) -> fmpq:
        """Of the table's round trip."""
        one, other = self.filters[self.lowpass], self.filters[self.channels.partner(self.lowpass)]
        return self.frame.gain**2 * one.whole_square * other.whole_square

    @cached_property
    def _constants(self) -> list[fmpq]:
        """Roughly, how much of a constant signal each channel returns."""
        sums = [
            sum((midpoint(enclosure(x, 64)) for x in taps.values()), fmpq()) * midpoint(arb(square).sqrt())
            for taps, square in zip(self.frame.filters, self.frame.squares, strict=True)
        ]
        steps = enumerate(self.channels.decimations)
        return [abs(sums[n] * sums[self.channels.partner(n)]) / step for n, step in steps]

    @property
    def _has_a_lowpass(self) -> bool:
        own = self._constants[self.lowpass]
        return sum(self._constants, fmpq()) - own < MOST_LEAK * own

    def conventions(self) -> Iterator[Remark]:
        for n, each in enumerate(self.filters if self._has_a_lowpass else ()):
            is_lowpass = n % len(self.channels.decimations) == self.lowpass
            found, claimed = ("lowpass", "highpass") if is_lowpass else ("highpass", "lowpass")
            if each.strip.filter.band == claimed[:2]:
                message = f"it is a {found}, and is labelled a {claimed}"
                yield Fault(each.name, (), found, claimed, "role", message)
        yield from self._misfits
        if self.is_whole_named:
            yield from scale_remarks(self.filters, 2, True)

    def conditions(self) -> Iterator[Remark]:
        if self.is_whole_named:
            return
        taps = [
            (n, k, x, each)
            for n, each in enumerate(self.filters)
            for (k,), x in zip(each.coordinates, each.taps, strict=True)
        ]
        blurred = (
            x.tolerance**2 / each.placement.square for _, _, x, each in taps if x.radius or self._has_tails
        )
        # The error of a tap beyond the witness's lists is measured from 0, and not from the tail.
        is_in_a_tail = self._has_tails and any(
            x.found.value and not (x.exact or x.radius) for _, _, x, _ in taps
        )
        if (is_in_a_tail and self.frame.blur) or any(
            (SHARP * self.frame.blur) ** 2 > each for each in blurred
        ):
            yield Doubt(BLURRED)
        visible = [(n, k) for n, k, x, each in taps if abs(x.exact) > COARSEST * each.largest]
        is_given = self.is_exact and not any(x.error for _, _, x, _ in taps)
        if not self._has_a_lowpass:
            yield Doubt(NO_LOWPASS)
        elif len(products_of(visible, self.channels)) < FEWEST_EQUATIONS - is_given:
            yield Doubt(TOO_FEW_TAPS)
        if (odd := self._odd_gain) is not None:
            # A tap that is 0 in a right frame can change only the gain. It then lets constants through.
            if is_given and properties.vanishing_moments(self.bank):
                yield fitted_scale(self.filters[self.lowpass].name, 2, odd)
            else:
                yield Doubt(ODD_GAIN)

    @property
    def _has_tails(self) -> bool:
        witness = self.proposal.witness
        return isinstance(getattr(witness, "base", witness), Corrected)

    @property
    def _odd_gain(self) -> fmpq | None:
        """The gain as a multiple of a power of 2, unless it is customary."""
        gain = rational_root(self._square_of_gain)
        require(gain, "the gain is not rational")
        assert gain is not None
        is_usual = any(
            gain == nearest_customary(gain, step) for step in {2, *self.channels.decimations} - {1}
        )
        return None if is_usual else gain / nearest_power(gain)

    def _own_bank(self, is_blurred: bool, is_widened: bool = False) -> FilterBank:
        """In the table's scale, and as the filters are placed in the exact frame."""
        numbers = []
        for each in self.filters:
            least = max(tap.error for tap in each.taps) if is_widened else fmpq()
            pairs = zip(each.coordinates, each.taps, strict=True)
            numbers.append(
                {k: (x.found.value, max(x.tolerance, least) + x.found.radius) for (k,), x in pairs}
            )
        squares = [each.factor_square for each in self.table.filters]
        return own_bank(numbers, squares, self.channels, self.bits, is_blurred)

    def outcomes(self, is_close: bool, is_widened: bool) -> dict[str, Outcome]:
        is_proved = is_close and not self._misfits
        around = None if is_proved else self._own_bank(True, is_widened)
        outcomes = own_outcomes(self._own_bank(False), around, self.channels)
        if any(each.kind in ("reversed", "alignment") for each in self._misfits):
            return {name: Outcome(Status.UNDECIDED) for name in outcomes}
        if is_close and (moments := properties.vanishing_moments(self.bank)):
            details = {**moments.details, "sharp": self.is_exact and moments.details["sharp"]}
            outcomes["vanishing_moments"] = Outcome(Status.PROVED, None, details)
        return outcomes

    def banks_for(self, claim: str, is_sure: bool) -> tuple[Sequence[AnyBank], AnyBank | None]:
        exact, subject = self.bank, self.bank
        if not (self.is_exact and is_sure):
            around = self._own_bank(True)
            order = sorted(range(len(around.synthesis)), key=lambda n: n != self.lowpass)
            sides = [tuple(side[n] for n in order) for side in around.sides]
            subject = FilterBank(sides[0], sides[1] if sides[1:] else None)
        if claim not in OF_A_LOWPASS:
            return [exact], subject
        # A lowpass that is not decimated is that of the dilation 2, with holes at the later levels.
        dilation = max(self.channels.decimations[self.lowpass], 2)
        if self.spec and is_sure and dilation == 2 and not self.channels.has_two_sides:
            named = bank_for(self.spec, self.bits)
            return [named], named
        return [replace(exact, dilation=dilation)], replace(subject, dilation=dilation)

    def is_called(self, claimed: Spec) -> bool:
        """The highpasses of a double-density frame are free, so the linear framelets are one."""
        return claimed == self.spec or (str(self.spec), str(claimed)) == (
            "ron-shen:order=2",
            "double-density:zeros=2,moments=1",
        )

    @property
    def statement(self) -> str:
        is_given = not self.spec and not any(tap.error for each in self.filters for tap in each.taps)
        return "exact arithmetic on the taps as given" if is_given else self.frame.statement

    @property
    def gain(self) -> str | None:
        if not self.channels.has_two_sides or self._misfits:
            return None
        one, other = (
            self.proposal.placements[n] for n in (self.lowpass, self.channels.partner(self.lowpass))
        )
        return "-" * (one.sign * other.sign * self.frame.gain < 0) + root_text(self._square_of_gain, 6)

    @classmethod
    def refutation(cls, table: Table, proposal: Proposal, accuracy: Accuracy) -> Refutation:
        return refutation_of(table, proposal, accuracy)
