"""The inner products of the scaling functions on the half-line: equations (32) and (33)."""

from ..algebra.dense import Matrix, identity, inverse, matrix, trace
from ..algebra.fields import Field
from ..errors import InputError
from .base import Base, BaseSide, shifts
from .elimination import require


def half_line_gram(base: Base, interior: int) -> Matrix:
    """Lambda[k, l] for the labels below `interior`, from 1 - last on, of the primal and of the dual side.

    A function that does not straddle the boundary keeps its inner products, so those entries are exact.
    """
    field, sides = base.field, (base.sides[0], base.sides[-1])
    whole = max(-side.first for side in sides)

    def halves(side: BaseSide) -> tuple[Matrix, Matrix]:
        cut = range(1 - side.last, whole)
        return shifts(side.lowpass, cut, cut), shifts(side.lowpass, cut, range(whole, 2 * whole + base.reach))

    (near, far), (dual_near, dual_far) = map(halves, sides)
    half = field.element(1) / 2
    known = _stein(field, near * half, dual_near.transpose(), far * dual_far.transpose() * half).tolist()
    rows, columns = (range(1 - side.last, interior) for side in sides)
    return matrix(
        field,
        [
            [known[i][j] if max(k, n) < whole else int(k == n) for j, n in enumerate(columns)]
            for i, k in enumerate(rows)
        ],
    )


def _stein(field: Field, left: Matrix, right: Matrix, constant: Matrix) -> Matrix:
    """The X with X = A X B + C, proved to be the only one.

    With det(I - tA) = sum c_k t^k and adj(I - tA) = sum M_k t^k, X sum c_k B^k = sum M_k C B^k. The factor
    of X is the product of I - a B over the eigenvalues a of A, so it is regular just if the equation is.
    """
    if not constant.nrows() or not constant.ncols():
        return constant
    if right.nrows() > left.nrows():  # inverting the factor costs most, so it gets the smaller size
        return _stein(field, right.transpose(), left.transpose(), constant.transpose()).transpose()
    unit = adjugate = identity(field, left.nrows())
    power = factor = identity(field, right.nrows())
    total = matrix(field, [[]] * left.nrows(), right.nrows())
    for k in range(1, left.nrows() + 1):  # Faddeev and LeVerrier's recurrence
        total += adjugate * constant * power
        adjugate, power = left * adjugate, power * right
        coefficient = -trace(adjugate) / k
        adjugate, factor = adjugate + unit * coefficient, factor + power * coefficient
    reason = "the Gram equation of this base has no unique solution, so its functions have no inner products"
    return total * require(field, inverse(field, factor), InputError(reason))
