"""Two-channel tables with their placements, as a user would derive them from the masks."""

from dataclasses import dataclass, replace

import numpy
from flint import fmpq

from support.handmade import DB2, HALF, exactly, listed, table_of
from wavecert.oracle.kernel import check
from wavecert.oracle.model.placement import Placement
from wavecert.oracle.model.proposal import Named, Proposal

ROLES = ("dec_lo", "dec_hi", "rec_lo", "rec_hi")
# Cohen, Daubechies and Feauveau (1992), with sums of 2, where the catalogue has them.
MASKS = {
    "db1": [[1, 1]],
    "db2": [DB2],
    "bior2.2": [[0, 0.5, 1, 0.5, 0, 0], [-0.25, 0.5, 1.5, 0.5, -0.25, 0]],
}


@dataclass(frozen=True)
class Written:
    """One filter of a bank, as PyWavelets lays it out, and then changed."""

    role: str
    name: str | None = None  # its label, if that is not its role
    square: object = HALF
    sign: int = 1
    is_reversed: bool = False
    zeros: int = 0  # in front
    offset: int = 0
    factor_square: object = 1
    decimals: int = 8

    def filter_and_placement(self, number, masks):
        is_high, is_dual = self.role.endswith("hi"), self.role in ("dec_lo", "rec_hi")
        which, square = is_dual * (len(masks) - 1), exactly(self.square)
        sign = -self.sign if is_high else self.sign
        taps = [sign * float(square) ** 0.5 * x * (-1) ** (k * is_high) for k, x in enumerate(masks[which])]
        direction = -1 if is_dual != self.is_reversed else 1
        texts = ["0"] * self.zeros + [f"{x:.{self.decimals}f}" for x in taps[::direction]]
        shift = (self.zeros + (len(taps) - 1) * (direction < 0),)
        given = listed(
            self.name or self.role, texts, offset=self.offset, factor_square=exactly(self.factor_square)
        )
        return given, Placement(number, self.role, which, direction, shift, sign, square, is_high)


def proposed(bank, *filters, witness=None, **more):
    """The table and its proposal. `bank` is a spec, or the masks of the witness."""
    masks = MASKS[bank] if isinstance(bank, str) else numpy.array(bank)
    written = [Written(x) if isinstance(x, str) else x for x in filters]
    lists, placements = zip(*(x.filter_and_placement(n, masks) for n, x in enumerate(written)), strict=True)
    return table_of(*lists, **more), Proposal("two-channel", placements, witness or Named(bank))


def judgement_of(bank, *filters, digits=None, **more):
    return check(*proposed(bank, *filters, **more), digits)


def four(every=(), **changes):
    """All four filters, with some changes to each of them and others to those named."""
    return [Written(role, **dict(every) | changes.get(role, {})) for role in ROLES]


def with_placement(proposal, number=0, **changes):
    placements = [replace(x, **changes) if n == number else x for n, x in enumerate(proposal.placements)]
    return replace(proposal, placements=placements)


def lone(taps, witness, square=fmpq(1), **more):  # noqa: B008 (fmpq is immutable)
    """The judgement on one list as the synthesis lowpass of a witness."""
    return check(
        table_of(taps, **more), Proposal("two-channel", [Placement(0, "rec_lo", square=square)], witness)
    )
