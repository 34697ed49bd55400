"""The numbers of a frame as banks that the checks can take, and what the checks say of them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from flint import arb, fmpq

from .....properties import Outcome, Status
from .....properties.dual_frames import duality
from .....properties.frame_spectrum import frame_bounds
from .....properties.tight_frames import tightness
from .....reference.algebra.balls import precision, widened
from .....reference.algebra.fields import Balls
from .....reference.algebra.laurent import Laurent, Point
from .....reference.algebra.matrix import LaurentMatrix
from .....reference.bank import FilterBank
from .equations import Channels

BOUND_DIGITS = 4

# By its index in the frame: a number as printed, and how far the tap may be from it.
Numbers = Mapping[int, tuple[fmpq, fmpq]]


def own_bank(
    filters: Sequence[Numbers], squares: Sequence[fmpq], channels: Channels, bits: int, is_blurred: bool
) -> FilterBank:
    """The numbers of each filter times the root of its square; if `is_blurred`, all that they stand for."""
    with precision(bits):
        rows: list[dict[Point, arb]] = [
            {(k,): widened(x, room * is_blurred) * arb(square).sqrt() for k, (x, room) in numbers.items()}
            for numbers, square in zip(filters, squares, strict=True)
        ]
    masks = tuple(LaurentMatrix([[Laurent(Balls(bits), 1, row)]]) for row in rows)
    count = len(channels.decimations)
    return FilterBank(masks[:count], masks[count:] or None)


def own_outcomes(as_printed: FilterBank, around: FilterBank | None, channels: Channels) -> dict[str, Outcome]:
    """Tightness or duality, and the frame bounds of the numbers as they are printed.

    `around` has all banks within the tolerance. Without it, an exact frame is known to be among them.
    """
    name, check = ("duality", duality) if channels.has_two_sides else ("tightness", tightness)
    is_refuted = around is not None and check(around, channels.decimations).status is Status.REFUTED
    status = Status.PROVED if around is None else Status.REFUTED if is_refuted else Status.UNDECIDED
    details = {"decimations": list(channels.decimations)}
    outcomes = {name: Outcome(status, check(as_printed, channels.decimations).residual, details)}
    for prefix, side in zip(("", "dual_"), as_printed.sides, strict=False):
        found = frame_bounds(FilterBank(side), channels.decimations, BOUND_DIGITS)
        ends = {key: x for key, x in found.details.items() if key in ("lower", "upper")}
        outcomes[f"{prefix}frame_bounds"] = replace(found, details=ends)
    return outcomes
