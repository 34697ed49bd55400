"""The exact two-channel bank of a witness, and its one or two lowpass masks."""

from collections.abc import Sequence
from functools import lru_cache

from flint import fmpq

from ..... import properties
from .....reference import two_channel
from .....reference.algebra.fields import RATIONALS
from .....reference.algebra.laurent import Laurent
from .....reference.any_bank import as_filter_bank
from .....reference.bank import FilterBank
from .....reference.catalogue import parse_spec
from .....reference.classical.infinite.families import is_truncation
from ....model.proposal import Box, Exact, Given, Named, Witness
from ...errors import ExactFilter
from ...kind import ProposalError, require
from ...witnesses import exact_bank

LEAST_BITS = 128


@lru_cache(maxsize=256)
def bank_and_masks(witness: Witness | None, bits: int) -> tuple[FilterBank, Sequence[ExactFilter]]:
    """All four filters; and the synthesis lowpass and then, unless the bank is orthogonal, its dual."""
    if isinstance(witness, Given):
        return _of_given(as_filter_bank(witness.bank, bits), bits)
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


def _of_given(bank: FilterBank, bits: int) -> tuple[FilterBank, Sequence[ExactFilter]]:
    """It must reconstruct. Any highpasses that it has must be those which follow from its lowpasses."""
    require((bank.channels, bank.multiplicity, bank.field.real) == (2, 1, True), "it is no two-channel bank")
    lone = FilterBank(bank.synthesis[:1], bank.sides[-1][:1])
    lone = lone.witnessed(bank.witness) if bank.witness else lone
    is_orthogonal = bool(properties.orthogonality(lone)) and len(lone.distinct_sides) == 1
    require(is_orthogonal or (bank.analysis and properties.biorthogonality(lone)), "it does not reconstruct")
    whole = two_channel.complete(*(side[0][0, 0] for side in lone.sides[: 2 - is_orthogonal]))
    require(
        all(len(x) == 1 for x in bank.sides) or _has_the_usual_highpasses(bank), "it has other highpasses"
    )
    is_symmetric = bool(properties.symmetry(whole.witnessed(bank.witness) if bank.witness else whole))
    sides = whole.sides[: 2 - is_orthogonal]
    zeros = [0, 0]
    if properties.normalisation(lone):
        orders = properties.approximation_order(lone, 0).details
        zeros = [orders["order"], orders["dual_order"]]
    why, method = "the given bank, whose equations hold", bank.witness.method if bank.witness else "exact"
    facts = two_channel.witness(
        method, why, (zeros[0], zeros[1]), orthogonal=is_orthogonal, symmetric=is_symmetric
    )
    masks = [_mask(side[0][0, 0], bits, fmpq(1), True, is_symmetric, False) for side in sides]
    return whole.witnessed(facts), masks


def _has_the_usual_highpasses(bank: FilterBank) -> bool:
    """In a bank that reconstructs, each is the other side's lowpass, turned, but for a shift and a factor."""
    if not (properties.perfect_reconstruction if bank.analysis else properties.paraunitarity)(bank):
        return False
    pairs = zip(bank.sides, bank.sides[::-1], strict=True)
    gaps = (own[1] @ own[1].adjoint() - other[0] @ other[0].adjoint() for own, other in pairs)
    return all(bank.field.is_zero(each[0, 0][(0,)]) is not False for each in gaps)


def _mask(
    lowpass: Laurent, bits: int, square: fmpq, is_definite: bool, is_symmetric: bool, is_cut: bool
) -> ExactFilter:
    (first,), (last,) = lowpass.box()
    taps = lowpass.to_list(first, last)
    is_symmetric = taps == taps[::-1] if lowpass.field == RATIONALS else is_symmetric
    return ExactFilter(
        {(k,): tap for k, tap in enumerate(taps, first)}, bits, square, is_definite, is_symmetric, is_cut
    )
