"""The inner products of masks with each other's shifts, which three checks compare with the identity."""

from ..reference.algebra.fields import Element
from ..reference.algebra.laurent import Laurent
from ..reference.algebra.matrix import LaurentMatrix
from ..reference.bank import FilterBank, Side


def gram_defects(bank: FilterBank, left: Side, right: Side) -> list[Element]:
    """The coefficients of W V* - dilation^d I, for the polyphase matrices W and V of two sets of masks."""
    rows = LaurentMatrix.stacked(left).polyphase(bank.dilation)
    columns = rows if right is left else LaurentMatrix.stacked(right).polyphase(bank.dilation)
    gram = rows @ columns.adjoint()
    gain = Laurent.monomial(bank.field, (0,) * bank.dimension, -bank.channels)
    return (gram + LaurentMatrix.diagonal(gain, gram.shape)).coefficients()
