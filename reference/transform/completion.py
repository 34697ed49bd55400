"""Wavelets for a bank that has only its lowpass."""

from typing import Any

from ..algebra.equations import masks_of
from ..algebra.fields import RATIONALS
from ..algebra.matrix import LaurentMatrix
from ..any_bank import as_filter_bank
from ..bank import FilterBank, Guarantee
from ..errors import InputError
from ..nullspace import ScaleRelation, complete_bank
from ..two_channel import side_of
from .correlation import gram_symbol, has_orthonormal_mask, identity
from .given import working_bits


def completed(bank: Any, *, digits: int = 50) -> FilterBank:
    """The bank, with wavelets if it has none. They are orthogonal to the dual lowpass, or else to phi.

    >>> from wavecert.reference import FilterBank
    >>> completed(FilterBank.from_taps([[0.5, 1, 0.5]])).synthesis[1][0, 0].to_list(0, 4)
    [1/12, -1/2, 5/6, -1/2, 1/12]
    """
    given = as_filter_bank(bank, working_bits(digits))
    if len(given.synthesis) >= given.channels:
        return given
    if len(given.synthesis) > 1:
        raise InputError(
            f"decomposition takes a complete set of {given.channels} filters or a lowpass alone, "
            f"not {len(given.synthesis)} filters"
        )
    if given.analysis is not None and given.analysis is not given.synthesis:
        return _biorthogonal(given, given.analysis[0])
    if given.dimension == 1 and has_orthonormal_mask(given):
        if _is_two_channel(given):
            return _biorthogonal(given, given.lowpass)
        from ..extension import with_wavelets  # slow to import, and few transforms need it

        return with_wavelets(given, digits)
    gram = gram_symbol(given)
    if given.field == RATIONALS:
        return complete_bank(ScaleRelation(given.lowpass, given.dilation, gram))
    return _orthogonal_to(given, given.lowpass @ gram)


def _is_two_channel(bank: FilterBank) -> bool:
    return (bank.channels, bank.multiplicity) == (2, 1)


def _biorthogonal(bank: FilterBank, dual: LaurentMatrix) -> FilterBank:
    own, other = (each.polyphase(bank.dilation) for each in (bank.lowpass, dual))
    defects = (own @ other.adjoint() - identity(dual) * bank.channels).coefficients()
    if any(bank.field.is_zero(each) is False for each in defects):
        raise InputError(
            "the two lowpasses are not biorthogonal: give the wavelets too, or one lowpass alone. "
            "For rounded taps, take Result.bank() of their certificate"
        )
    if not _is_two_channel(bank):
        return _orthogonal_to(bank, dual)
    pair = bank.lowpass[0, 0], dual[0, 0]
    last = (min(each.box()[0][0] for each in pair) + max(each.box()[1][0] for each in pair)) | 1
    synthesis = side_of(*pair, last)
    whole = FilterBank(synthesis, synthesis if dual is bank.lowpass else side_of(pair[1], pair[0], last))
    due = "orthogonality" if dual is bank.lowpass else "biorthogonality"
    if bank.witness is None or due not in bank.witness.holds:
        return whole
    holds = {due, "perfect_reconstruction"} | ({"paraunitarity"} if dual is bank.lowpass else set())
    return whole.witnessed(Guarantee(bank.witness.method, bank.witness.statement, frozenset(holds)))


def _orthogonal_to(bank: FilterBank, symbol: LaurentMatrix) -> FilterBank:
    if _is_two_channel(bank):
        (high,) = symbol.box()[1]
        return FilterBank(side_of(bank.lowpass[0, 0], symbol[0, 0], (high + bank.lowpass.box()[0][0]) | 1))
    if bank.dimension > 1 or not bank.field.exact:
        raise InputError(
            "no way is known to complete this lowpass: give its wavelets too. In several variables it must "
            "be rational and have no dual, and in balls it must be orthonormal or have two channels"
        )
    from ..extension import prewavelets

    wavelets = masks_of(prewavelets(symbol.polyphase(bank.dilation)))
    return FilterBank((bank.lowpass, *wavelets), None, bank.dilation)
