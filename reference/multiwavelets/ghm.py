"""The scaling functions of Geronimo, Hardin and Massopust (1994), with the wavelets of Lawton, Lee and Shen.

Let H be the hat on [0, 2], and f(x) = s f(2x) + s f(2x - 1) + H(2x) the fractal bump on [0, 1]. Then phi_1 is
f, and phi_2 is H less its parts along f(x) and f(x - 1). For one s, phi_2 is orthogonal to its own shifts.
"""

from functools import cache

from flint import fmpq

from ..algebra.coefficients import from_coefficients
from ..algebra.linear import Rows
from ..algebra.matrix import LaurentMatrix
from ..algebra.radicals import RADICALS, Radical
from ..bank import FilterBank, Guarantee
from ..extension import Extension, paraunitary_extension
from ..extension.wavelets import bank_of


def _bump(s: fmpq) -> tuple[fmpq, fmpq]:
    """The integrals of f and of its square, by integrating its equation."""
    mean = 1 / (2 * (1 - s))
    return mean, (s * mean + fmpq(1, 3)) / (1 - s * s)


def _overlap(s: fmpq) -> fmpq:
    """<phi_2, phi_2(. - 1)>, times a factor that makes it linear in s."""
    mean, square = _bump(s)
    return (fmpq(1, 6) - mean * mean / (4 * square)) * square * (1 - s) * (1 - s * s)


def ghm_mask() -> LaurentMatrix:
    half = fmpq(1, 2)
    s = half * _overlap(fmpq()) / (_overlap(fmpq()) - _overlap(half))
    mean, square = _bump(s)
    part = mean / (2 * square)
    one, other = Radical(square).sqrt(), Radical(fmpq(2, 3) - 2 * part * part * square).sqrt()
    # Phi = C (f, H), where (f, H) has the mask T. So Phi has the mask C(z^2) T(z) / C(z).
    refinement: dict[int, Rows] = {0: [[s, 1], [0, half]], 1: [[s, 0], [0, 1]], 2: [[0, 0], [0, half]]}
    change: dict[int, Rows] = {0: [[1 / one, 0], [-part / other, 1 / other]], 2: [[0, 0], [-part / other, 0]]}
    inverse: dict[int, Rows] = {0: [[one, 0], [one * part, other]], 1: [[0, 0], [one * part, 0]]}
    left, middle, right = (from_coefficients(RADICALS, each) for each in (change, refinement, inverse))
    return left @ middle @ right


def ghm_polyphase() -> LaurentMatrix:
    """With orthonormal rows."""
    return ghm_mask().polyphase(2) * (1 / Radical(2).sqrt())


@cache
def ghm_extension() -> Extension:
    """Of the transpose, as in the paper, and with its factors."""
    return paraunitary_extension(ghm_polyphase().transpose(), "householder")


def ghm_bank() -> FilterBank:
    wavelets = LaurentMatrix(ghm_extension().completed.transpose().rows[2:]) * Radical(2).sqrt()
    witness = Guarantee("exact", "fractal interpolation functions, and a paraunitary extension")
    return bank_of(ghm_mask(), wavelets, 2).witnessed(witness)
