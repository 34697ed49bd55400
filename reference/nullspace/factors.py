"""One equation of the system as a product of matrices: 4.21, 5.6 and 5.8 of Sivalingam (1994)."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from math import prod
from operator import sub

from flint import fmpq_mat

from ..algebra.matrix import LaurentMatrix
from .system import FunctionIndex, require_size


@dataclass(frozen=True)
class Factors:
    """q A P = 0, for the row q of the taps `rows`, says that a wavelet is orthogonal to phi.

    A holds the inner products of the fine functions `rows` with those in `columns`, P is the mask as a
    column, and B = A P. Both lists fill a rectangle, in lexicographic order. The permutations X and Y bring
    the support to the front: X^T B and Y^T P list their nonzero rows first, and keep the order of those.
    """

    A: fmpq_mat
    P: fmpq_mat
    B: fmpq_mat
    X: fmpq_mat
    Y: fmpq_mat
    rows: Sequence[FunctionIndex]
    columns: Sequence[FunctionIndex]

    @classmethod
    def of(cls, mask: LaurentMatrix, gram: LaurentMatrix) -> "Factors":
        size = mask.shape[0]
        rows, columns = _rectangle(mask @ gram), _rectangle(mask)
        products = fmpq_mat(
            [[gram[m[-1], k[-1]][tuple(map(sub, k[:-1], m[:-1]))] for m in columns] for k in rows]
        )
        taps = fmpq_mat([[mask[i, m[-1]][m[:-1]] for i in range(size)] for m in columns])
        cross = products * taps
        labels = ([k if size > 1 else k[:-1] for k in each] for each in (rows, columns))
        return cls(products, taps, cross, _support_first(cross), _support_first(taps), *labels)

    def __repr__(self) -> str:
        shapes = (f"{name}: {m.nrows()} x {m.ncols()}" for name in "APBXY" for m in [getattr(self, name)])
        return f"Factors({', '.join(shapes)})"


def _rectangle(symbol: LaurentMatrix) -> list[FunctionIndex]:
    """The points of the bounding box, each with the number of every function."""
    axes = [*(range(low, high + 1) for low, high in zip(*symbol.box(), strict=True)), range(symbol.shape[0])]
    require_size(prod(map(len, axes)))
    return list(product(*axes))


def _support_first(column: fmpq_mat) -> fmpq_mat:
    rows = column.tolist()
    permutation = fmpq_mat(len(rows), len(rows))
    for place, row in enumerate(sorted(range(len(rows)), key=lambda i: not any(rows[i]))):
        permutation[row, place] = 1
    return permutation
