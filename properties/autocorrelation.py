"""The Gram symbol of a scaling function, from its mask alone."""

from weakref import WeakKeyDictionary

from ..reference.algebra.laurent import Laurent
from ..reference.algebra.linear import solve
from ..reference.algebra.matrix import LaurentMatrix
from ..reference.bank import FilterBank
from .transition import coordinates, transition_matrix, transition_size

MAX_SIZE = 600

_known: WeakKeyDictionary[FilterBank, LaurentMatrix | str] = WeakKeyDictionary()


def gram_symbol(bank: FilterBank) -> LaurentMatrix | str:
    """The sum of <phi, phi(. - k)> z^k for the synthesis side, or the reason why it is not known.

    If phi is square-integrable, this is a fixed point of the transition operator with a nonzero first entry.
    A scalar phi gets the integral 1, and otherwise the first function gets the norm 1.
    """
    if bank not in _known:
        _known[bank] = _fixed_point(bank)
    return _known[bank]


def _fixed_point(bank: FilterBank) -> LaurentMatrix | str:
    mask, field, size = bank.lowpass, bank.field, bank.multiplicity
    if (rows := transition_size(mask, bank.dilation, overlapping=True)) > MAX_SIZE:
        return f"the transition matrix has {rows} rows, and the limit is {MAX_SIZE}"
    basis, matrix = (
        coordinates(mask, bank.dilation, overlapping=True),
        transition_matrix(mask, bank.dilation, overlapping=True),
    )
    with field.working():
        for index, row in enumerate(matrix):
            row[index] -= bank.channels
        # One equation follows from the others, and the first entry is set to 1.
        for struck in (index for index, (k, i, j) in enumerate(basis) if i == j and not any(k)):
            others = matrix[:struck] + matrix[struck + 1 :]
            solution = solve(field, [row[1:] for row in others], [-row[0] for row in others])
            if solution is not None:
                break
        else:
            return "the mask may not determine the inner products: the eigenvalue 1 may not be simple"
        values = [field.element(1), *solution]
        if field.is_zero(sum(a * b for a, b in zip(matrix[struck], values, strict=True))) is False:
            return "the mask has no square-integrable scaling function"
        entries = dict(zip(basis, values, strict=True))
        if field.real:
            entries |= {(tuple(-n for n in k), j, i): value for (k, i, j), value in entries.items()}
        scale = sum(entries.values()) if size == 1 else values[0]
        if field.is_zero(scale) is not False:
            return "the mask may have no square-integrable scaling function"
        return LaurentMatrix(
            [
                Laurent(
                    field, bank.dimension, {k: x / scale for (k, *at), x in entries.items() if at == [i, j]}
                )
                for j in range(size)
            ]
            for i in range(size)
        )
