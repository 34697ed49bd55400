"""The equations of Daubechies' filters (Chyzak et al. 1999, sections 2 and 3.2).

The taps h[-N+1..N] have the sum 2. The reduced unknowns Q_0..Q_(N-1) meet the moment equations by design.
"""

from collections.abc import Sequence
from math import comb
from typing import Any

from flint import fmpq, fmpq_mat, fmpq_mpoly, fmpq_mpoly_ctx

from ..algebra.fields import Element
from ..errors import InputError, whole_number
from .limits import MAX_ORDER

SYSTEMS = ("reduced", "full")


def require_order(n: int, most: int = MAX_ORDER) -> int:
    """The order as an int. One that is not from 1 to `most` is an InputError."""
    return whole_number("n", n, 1, most)


def require_system(system: str) -> None:
    """Raises InputError unless the system is "reduced" or "full"."""
    if system not in SYSTEMS:
        raise InputError(f"the system is 'reduced' or 'full', not {system!r}")


def binomial(top: int, bottom: int) -> int:
    """The binomial coefficient, which is 0 outside Pascal's triangle."""
    return comb(top, bottom) if 0 <= bottom <= top else 0


def unknowns(n: int, system: str) -> tuple[str, ...]:
    """Q0, Q1, ..., or x1, x2, ... for h[-N+1], h[-N+2], ..."""
    require_system(system)
    return tuple([f"Q{j}" for j in range(n)] if system == "reduced" else [f"x{i + 1}" for i in range(2 * n)])


def equations(n: int, system: str = "reduced") -> list[fmpq_mpoly]:
    """The N polynomials (13) and (14), or the 2N + 1 polynomials (3a), (3c) and (3d) of the full system."""
    n = require_order(n)
    x: Any = fmpq_mpoly_ctx.get(unknowns(n, system), "lex").gens()
    return reduced_equations(x, 1) if system == "reduced" else _full_equations(x)


def reduced_equations(q: Sequence[Element], denominator: Element) -> list[Element]:
    """The left sides at Q_j = q_j / denominator, in any ring, cleared of that denominator."""
    n = len(q)
    total = sum(x * fmpq(1, 2**j) for j, x in enumerate(q)) - denominator * fmpq(1, 4 ** (n - 1))
    products = {(i, j): q[i] * q[j] for i in range(n) for j in range(i + 1)}

    def weight(i: int, j: int, lag: int) -> int:
        return sum(binomial(4 * n - i - j - 2, 2 * n + 2 * lag - k - 1) for k in {i, j})

    return [total, *(sum(x * weight(*ij, lag) for ij, x in products.items()) for lag in range(1, n))]


def _full_equations(h: Sequence[Element]) -> list[Element]:
    n = len(h) // 2
    lags = [sum(a * b for a, b in zip(h, h[2 * lag :], strict=False)) - 2 * (lag == 0) for lag in range(n)]
    return [sum(h) - 2, *lags, *(sum(x * w for x, w in zip(h, row, strict=True)) for row in _moment_rows(n))]


def _moment_rows(n: int) -> list[list[int]]:
    """(-1)^k k^l, as the factor of h[1-k]."""
    return [[(-1) ** (k % 2) * k**power for k in range(n, -n, -1)] for power in range(n)]


def _tap_rows(n: int) -> list[list[int]]:
    """(15) is h[N-m] = sum of Q_j C(2N-1-j, m-j)."""
    return [[binomial(2 * n - 1 - j, m - j) for j in range(n)] for m in reversed(range(2 * n))]


def taps_from_reduced(q: Sequence[Element]) -> list[Element]:
    """h[-N+1..N] from Q_0..Q_(N-1), in any ring."""
    return [sum(x * w for x, w in zip(q, row, strict=True)) for row in _tap_rows(len(q))]


def reduced_from_taps(h: Sequence[Element]) -> list[Element]:
    """Undo `taps_from_reduced`. The last N taps decide, so the moment equations are taken for granted."""
    if len(h) % 2:
        raise InputError(f"a filter of the full system has an even number of taps, not {len(h)}")
    q: list[Element] = []
    for tap, row in zip(h[::-1], _tap_rows(len(h) // 2)[::-1][: len(h) // 2], strict=False):
        q.append(tap - sum(x * w for x, w in zip(q, row, strict=False)))
    return q


def are_equivalent(n: int) -> bool:
    """Whether (15) is an isomorphism between the two systems, multiplicities included."""
    moments, taps = fmpq_mat(_moment_rows(n)), fmpq_mat(_tap_rows(n))
    total, *lags = equations(n)
    substituted = _full_equations(taps_from_reduced(total.context().gens()))
    excess = total * 2 ** (2 * n - 1)  # the sum of the taps, less 2
    # Proposition 3: lag 0 follows from the sum and the other lags.
    lag_zero = excess * (excess + 4) / 2 - 2 * sum(lags)
    return moments.rank() == taps.rank() == n and substituted == [excess, lag_zero, *lags, *[0] * n]
