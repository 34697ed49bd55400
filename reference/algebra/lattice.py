"""Paraunitary matrices as products W (I - K_1 + z K_1) ... (I - K_n + z K_n).

The equations X X* = I are redundant for all but single rows, so no Krawczyk test applies to them. But
whatever numbers a lattice holds, its product is paraunitary, since the K are made projectors and the rows of
W orthonormal.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from flint import arb, arb_mat, ctx, fmpq

from .balls import midpoint, precision
from .coefficients import coefficient, from_coefficients, powers_of
from .fields import Balls
from .krawczyk import identity, largest
from .matrix import LaurentMatrix

RationalRows = Sequence[Sequence[fmpq]]
# Two rows u and v of length exactly 1, for which u X(1) = v.
Through = tuple[Sequence[arb], Sequence[arb]]


@dataclass(frozen=True, eq=False)
class Lattice:
    """W is `constant` with its rows made orthonormal in turn. K_i projects on the rows of spans[i - 1]."""

    constant: RationalRows
    spans: Sequence[RationalRows]
    first: int  # the lowest power of z
    bits: int  # to multiply out with

    @classmethod
    def of(cls, guess: LaurentMatrix, bits: int, through: Through | None = None) -> "Lattice | None":
        """One whose product is within 2^-bits of a nearly paraunitary guess, at the caller's precision."""
        powers, negligible = powers_of(guess), arb(2) ** -(bits + 16)
        blocks, spans = [arb_mat(coefficient(guess, k)).mid() for k in powers], list[RationalRows]()
        while len(blocks) > 1:
            spans.insert(0, _span(blocks[-1], negligible))
            projector = _projector(spans[0], guess.shape[1])
            blocks = [(a + (b - a) * projector).mid() for a, b in pairwise(blocks)]
        if not all(x.is_finite() for x in blocks[0].entries()):
            return None
        lattice = cls([list(map(midpoint, row)) for row in blocks[0].tolist()], spans, powers[0], ctx.prec)
        product = lattice.product(through)
        if product is None:
            return None
        moves = (arb_mat(coefficient(product, k)) - arb_mat(coefficient(guess, k)).mid() for k in powers)
        return lattice if all(largest(each) < arb(2) ** -bits for each in moves) else None

    def product(self, through: Through | None = None) -> LaurentMatrix | None:
        """Balls around a matrix X with X X* = I. None if some rows may be dependent."""
        with precision(self.bits):
            constant = _orthonormalised(self.constant)
            if through:
                constant = _turned(constant, *(arb_mat([list(vector)]) for vector in through))
            blocks, zero = [constant], arb_mat(constant.nrows(), constant.ncols())
            for span in self.spans:
                projector = _projector(span, constant.ncols())
                moved = [block * projector for block in blocks]
                parts = zip([*blocks, zero], [*moved, zero], [zero, *moved], strict=True)
                blocks = [a - b + c for a, b, c in parts]
        if not all(x.is_finite() for each in blocks for x in each.entries()):
            return None
        return from_coefficients(Balls(self.bits), {k: x.tolist() for k, x in enumerate(blocks, self.first)})


def _span(block: arb_mat, negligible: arb) -> RationalRows:
    """Nearly orthogonal rows that span these, but for what is negligible."""
    rows, chosen = [arb_mat([row]) for row in block.tolist()], []
    while rows:
        rows.sort(key=largest)
        if not largest(row := rows.pop()) > negligible:
            break
        chosen.append(list(map(midpoint, row.entries())))
        rows = [(each - row * (_dot(each, row) / _dot(row, row))).mid() for each in rows]
    return chosen


def _projector(span: RationalRows, size: int) -> arb_mat:
    basis = _orthonormalised(span) if span else arb_mat(1, size)
    return basis.transpose() * basis


def _orthonormalised(rows: RationalRows) -> arb_mat:
    """Gram and Schmidt. Rows that may be dependent give balls that are not finite."""
    done: list[arb_mat] = []
    for entries in rows:
        row = rest = arb_mat([list(entries)])
        for each in done:
            rest -= each * _dot(row, each)
        done.append(rest * _dot(rest, rest).rsqrt())
    return arb_mat([each.entries() for each in done])


def _turned(constant: arb_mat, weights: arb_mat, target: arb_mat) -> arb_mat:
    """W R, where R is the rotation in one plane that takes the unit row u^T W to the target."""
    source = weights * constant
    middle = source + target
    plane = middle.transpose() * middle * (1 / (1 + _dot(source, target)))
    return constant * (identity(target.ncols()) - plane + 2 * source.transpose() * target)


def _dot(one: arb_mat, other: arb_mat) -> arb:
    value: arb = (one * other.transpose())[0, 0]
    return value
