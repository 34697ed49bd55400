"""Interpolating masks, and the quincunx pairs that two lifting steps make of them. All are rational."""

from flint import fmpq
from hypothesis import strategies as st

from ...reference.algebra.fields import RATIONALS
from ...reference.algebra.laurent import Laurent
from ...reference.algebra.matrix import LaurentMatrix
from ...reference.bank import FilterBank, Side
from ...reference.errors import whole_number
from ...reference.subdivision.lagrange import deslauriers_dubuc

MAX_POINTS = 64
# The odd factor keeps taps from being short decimals, which look like a coarsely rounded table.
_TENSIONS = st.builds(fmpq, st.integers(0, 9), st.just(21))


def interpolating_masks(max_points: int = 10) -> st.SearchStrategy[FilterBank]:
    """Symmetric masks between two of Deslauriers and Dubuc, with at least four points and the order 2.

    Shrinks to the mask of four points.
    """
    counts = st.integers(2, whole_number("max_points", max_points, 4, MAX_POINTS) // 2)

    def mask(half: int, tension: fmpq) -> FilterBank:
        wide, narrow = (deslauriers_dubuc(2 * each).lowpass for each in (half, half - 1))
        return FilterBank((wide * (1 - tension) + narrow * tension,))

    return st.builds(mask, counts, _TENSIONS)


def quincunx_pairs() -> st.SearchStrategy[FilterBank]:
    """Two lowpasses that are biorthogonal on the quincunx lattice, each of the order 2 at least.

    Shrinks to the pair with 5 and 13 taps.
    """
    mean = Laurent(RATIONALS, 2, dict.fromkeys([(1, 0), (-1, 0), (0, 1), (0, -1)], fmpq(1, 4)))
    one = Laurent.monomial(RATIONALS, (0, 0))

    def pair(*tensions: fmpq) -> FilterBank:
        predict, update = (mean * (1 + each) - mean * mean * mean * each for each in tensions)
        return FilterBank(_side(one + predict), _side(one * 2 + update * (one - predict)))

    return st.builds(pair, _TENSIONS, _TENSIONS)


def _side(mask: Laurent) -> Side:
    return (LaurentMatrix([[mask]]),)
