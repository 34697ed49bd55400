"""Scalar dyadic banks in one variable: their highpass filters, and their four named filters.

The names, order and padding are those of PyWavelets. All four filters share an even length L and
are convolved with the signal, so the analysis pair is the conjugate reverse of the dual masks.
"""

from collections.abc import Mapping

from .algebra.fields import Element
from .algebra.laurent import Laurent
from .algebra.matrix import LaurentMatrix
from .bank import FilterBank, Guarantee, Side, with_each_mask

ROLES = ("dec_lo", "dec_hi", "rec_lo", "rec_hi")

# The filter that each one determines, up to sign and shift, by alternating its signs.
SIBLING = {"dec_lo": "rec_hi", "rec_hi": "dec_lo", "rec_lo": "dec_hi", "dec_hi": "rec_lo"}


def complete(lowpass: Laurent, dual: Laurent | None = None) -> FilterBank:
    """The bank of a biorthogonal pair of masks, or of one orthogonal mask, moved to start at 0."""
    masks = [lowpass] if dual is None else [lowpass, dual]
    first = min(mask.box()[0][0] for mask in masks)
    masks = [mask.shifted((-first,)) for mask in masks]
    last = max(mask.box()[1][0] for mask in masks) | 1
    sides = [side_of(mask, other, last) for mask, other in zip(masks, reversed(masks), strict=True)]
    return FilterBank(sides[0], sides[-1])


def side_of(lowpass: Laurent, other: Laurent, last: int) -> Side:
    """A lowpass and its highpass g_n = (-1)^n conj h_(last-n), where h is the other side's lowpass."""
    return _side(lowpass, other.adjoint().shifted((last,)).modulated())


def lowpass_alone(bank: FilterBank, side: int) -> FilterBank:
    """The lowpass of one side, with what the bank's witness says of it."""
    alone = FilterBank(bank.sides[side][:1])
    if bank.witness is None:
        return alone
    known = bank.witness
    orders = {name: counts[side : side + 1] for name, counts in known.orders.items()}
    holds = known.holds & {"normalisation", "orthogonality", "symmetry"}
    return alone.witnessed(Guarantee(known.method, known.statement, holds, orders))


def witness(
    method: str,
    statement: str,
    zeros: tuple[int, int],
    *,
    orthogonal: bool = False,
    symmetric: bool = False,
    scaling_moments: int = 0,
) -> Guarantee:
    """All that `complete` inherits from biorthogonal lowpasses with so many zeros at pi, and sum 2.

    With no zero at pi, nothing is said of the sum.
    """
    holds = {"biorthogonality", "perfect_reconstruction"}
    holds |= {"orthogonality", "paraunitarity"} if orthogonal else set()
    holds |= {"symmetry"} if symmetric else set()
    holds |= {"normalisation"} if any(zeros) else set()
    # The first central moment is 0 by definition. An orthogonal mask with N zeros at pi has |m0|^2 =
    # 1 + O(w^2N), so its even cumulants below 2N vanish: the first moment left cannot be such an even one.
    known = max(scaling_moments, 1)
    if orthogonal and known % 2 and known + 1 < 2 * min(zeros):
        scaling_moments = known + 1
    orders = {"approximation_order": zeros, "vanishing_moments": zeros, "scaling_moments": (scaling_moments,)}
    return Guarantee(method, statement, frozenset(holds), orders)


def length(bank: FilterBank) -> int:
    """The even length of the four filters of a bank that starts at 0."""
    return 1 + (max(mask.box()[1][0] for side in bank.sides for mask in side) | 1)


def from_zero(bank: FilterBank) -> FilterBank:
    """The bank with all masks moved alike, so that the earliest starts at 0."""
    first = min(mask.box()[0][0] for side in bank.sides for mask in side)
    return with_each_mask(bank, lambda mask: mask.map(lambda entry: entry.shifted((-first,))))


def named_filters(bank: FilterBank) -> dict[str, list[Element]]:
    """The four filters of a bank from `complete`, with lowpass sums of 2."""
    last = length(bank) - 1
    analysis = [mask[0, 0].adjoint().to_list(-last, 0) for mask in bank.sides[1]]
    synthesis = [mask[0, 0].to_list(0, last) for mask in bank.synthesis]
    return dict(zip(ROLES, (*analysis, *synthesis), strict=True))


def from_named_filters(filters: Mapping[str, Laurent], size: int) -> FilterBank:
    """Undo `named_filters` for a bank of length `size`. An absent filter comes from its sibling."""

    def named(role: str) -> Laurent:
        if role in filters:
            return filters[role]
        return filters[SIBLING[role]].modulated() * (1 if role in ("dec_lo", "rec_hi") else -1)

    duals = (named(role).adjoint().shifted((size - 1,)) for role in ("dec_lo", "dec_hi"))
    return FilterBank(_side(named("rec_lo"), named("rec_hi")), _side(*duals))


def _side(*masks: Laurent) -> Side:
    return tuple(LaurentMatrix([[mask]]) for mask in masks)
