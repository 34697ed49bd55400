"""The equations of complex masks X and Y, in their real and imaginary parts.

They are sum_k X_k conj(Y_(k+2l)) = 2 [l = 0], where Y is X for an orthogonal bank, and the zeros at pi. With
such a zero, the sum of X is real, and that of a pair's X is 2.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import product
from math import gcd

from .....reference.algebra.quadratic import ONE, Term
from ....model.proposal import BankShape
from ...kind import require

MAX_TAPS = 128


def equations_of(shape: BankShape) -> list[list[Term]]:
    """With whole coefficients, in sorted order. Those that a symmetry empties or repeats are left out."""
    unknowns, count = shape.unknowns, 1 + shape.is_pair
    masks = [sorted({k for i, k, _ in unknowns if i == mask}) for mask in range(count)]
    is_whole = set(unknowns) == {(i, k, j) for i, mask in enumerate(masks) for k in mask for j in (0, 1)}
    require(all(masks) and is_whole and min(unknowns.values()) >= 0, "the shape is not that of complex masks")
    require(len(shape.orders) == count and min(shape.orders) >= 0, "each mask needs an order")
    equations = [*_lag_equations(shape, masks), *_sum_rules(shape, masks)]
    return list(map(list, sorted(set(filter(None, map(_reduced, equations))))))


def _lag_equations(shape: BankShape, masks: list[list[int]]) -> Iterable[list[Term]]:
    unknowns, dual = shape.unknowns, len(masks) - 1
    equations: dict[tuple[int, int], list[Term]] = {(0, 0): [(-2, ONE, ONE)]}
    for k, n in product(masks[0], masks[-1]):
        if (n - k) % 2 == 0:
            a, b, c, d = unknowns[0, k, 0], unknowns[0, k, 1], unknowns[dual, n, 0], unknowns[dual, n, 1]
            equations.setdefault((n - k, 0), []).extend([(1, a, c), (1, b, d)])
            equations.setdefault((n - k, 1), []).extend([(1, b, c), (-1, a, d)])
    return equations.values()


def _sum_rules(shape: BankShape, masks: list[list[int]]) -> Iterator[list[Term]]:
    for i, (mask, order) in enumerate(zip(masks, shape.orders, strict=True)):
        for power, j in product(range(order), (0, 1)):
            weights = ((-1) ** (k % 2) * (2 * k - mask[0] - mask[-1]) ** power for k in mask)
            yield [(c, shape.unknowns[i, k, j], ONE) for c, k in zip(weights, mask, strict=True)]
    if any(shape.orders):
        yield [(1, shape.unknowns[0, k, 1], ONE) for k in masks[0]]
        if shape.is_pair:
            yield [(-2, ONE, ONE), *((1, shape.unknowns[0, k, 0], ONE) for k in masks[0])]


def _reduced(terms: list[Term]) -> tuple[Term, ...]:
    """With like terms added up, coprime coefficients, and the first of them positive."""
    sums = Counter[tuple[int, int]]()
    for c, i, j in terms:
        sums[min(i, j), max(i, j)] += c
    kept = sorted((place, c) for place, c in sums.items() if c)
    divisor = gcd(*sums.values()) * (-1 if kept and kept[0][1] < 0 else 1)
    return tuple((c // divisor, i, j) for (i, j), c in kept)
