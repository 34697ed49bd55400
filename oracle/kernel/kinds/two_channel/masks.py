"""The exact two-channel bank of a witness, and its one or two lowpass masks."""

from collections.abc import Sequence
from functools import lru_cache

from flint import fmpq

from .....reference import two_channel
from .....reference.algebra.fields import RATIONALS
from .....reference.algebra.laurent import Laurent
from .....reference.bank import FilterBank
from .....reference.catalogue import parse_spec
from .....reference.classical.infinite.families import is_truncation
from ....model.proposal import Box, Exact, Named, Witness
from ...errors import ExactFilter
from ...kind import ProposalError, require
from ...witnesses import exact_bank

LEAST_BITS = 128


@lru_cache(maxsize=256)
def bank_and_masks(witness: Witness | None, bits: int) -> tuple[FilterBank, Sequence[ExactFilter]]:
    """All four filters; and the synthesis lowpass and then, unless the bank is orthogonal, its dual."""
    if not isinstance(witness, (Named, Exact, Box)):
        raise ProposalError("a two-channel bank has no such witness")
    bank = exact_bank(witness, 2, bits)
    if isinstance(witness, Named):
        spec = parse_spec(witness.spec)
        require(spec.family.is_classical, f"{spec} is no two-channel bank")
        is_symmetric = bank.witness is not None and "symmetry" in bank.witness.holds
        lowpasses = [side[0][0, 0] for side in bank.distinct_sides]
        return bank, [
            _mask(each, bits, fmpq(1), True, is_symmetric, is_truncation(spec)) for each in lowpasses
        ]
    require((bank.dimension, bank.multiplicity, len(bank.synthesis)) == (1, 1, 1), "the masks are not scalar")
    lowpasses = [side[0][0, 0] for side in bank.distinct_sides]
    require(min(each.box()[0][0] for each in lowpasses) == 0, "the masks do not start at 0")
    whole = two_channel.complete(*lowpasses)
    if isinstance(witness, Exact):
        require(witness.masks[0].field == RATIONALS, "the masks are not rational, but for their scales")
        pairs = zip(witness.masks[: len(lowpasses)], witness.squares or [fmpq(1)] * 2, strict=False)
        return whole, [_mask(each[0, 0], bits, square, True, False, False) for each, square in pairs]
    assert bank.witness is not None
    unknowns, zeros = witness.shape.unknowns, [*witness.shape.orders] or [0]
    mirror = sum(min(k) for k in lowpasses[0].box())
    is_symmetric = all(unknowns.get((i, mirror - k, j)) == n for (i, k, j), n in unknowns.items())
    facts = two_channel.witness(
        "krawczyk",
        bank.witness.statement,
        (zeros[0], zeros[-1]),
        orthogonal=len(lowpasses) == 1,
        symmetric=is_symmetric,
    )
    return whole.witnessed(facts), [_mask(x, bits, fmpq(1), False, is_symmetric, False) for x in lowpasses]


def _mask(
    lowpass: Laurent, bits: int, square: fmpq, is_definite: bool, is_symmetric: bool, is_cut: bool
) -> ExactFilter:
    (first,), (last,) = lowpass.box()
    taps = lowpass.to_list(first, last)
    is_symmetric = taps == taps[::-1] if lowpass.field == RATIONALS else is_symmetric
    return ExactFilter(
        {(k,): tap for k, tap in enumerate(taps, first)}, bits, square, is_definite, is_symmetric, is_cut
    )
