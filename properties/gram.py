"""The inner products of masks with each other's shifts, which three checks compare with the identity."""

from itertools import product
from weakref import WeakKeyDictionary

from ..reference.algebra.fields import Element
from ..reference.algebra.laurent import Laurent
from ..reference.algebra.matrix import LaurentMatrix
from ..reference.bank import FilterBank, Side

# The checks share most of their blocks, and a bank never changes. Exchanging the two masks of a block
# only conjugates and reorders its defects, so the key does not tell them apart.
_Blocks = dict[tuple[frozenset[LaurentMatrix], bool], list[Element]]
_known: WeakKeyDictionary[FilterBank, _Blocks] = WeakKeyDictionary()


def gram_defects(bank: FilterBank, left: Side, right: Side) -> list[Element]:
    """The coefficients of W V* - dilation^d I for two polyphase matrices, up to conjugates and repeats."""
    blocks = _known.setdefault(bank, {})
    needed = {
        (frozenset((mask, other)), i == j): (mask, other, i == j)
        for (i, mask), (j, other) in product(enumerate(left), enumerate(right))
    }
    defects = []
    for key, arguments in needed.items():
        if key not in blocks:
            blocks[key] = _block(bank, *arguments)
        defects += blocks[key]
    return defects


def _block(bank: FilterBank, mask: LaurentMatrix, other: LaurentMatrix, on_diagonal: bool) -> list[Element]:
    """A block of W V* is the part of P Q* whose powers are multiples of the dilation."""
    origin = (0,) * bank.dimension
    block = (mask @ other.adjoint()).map(lambda entry: entry.on_coset(bank.dilation, origin))
    if on_diagonal:
        block += LaurentMatrix.diagonal(Laurent.monomial(bank.field, origin, -bank.channels), block.shape)
    return block.coefficients()
