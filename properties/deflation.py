"""The transition operator of a mask in balls, without the eigenvalues that its sum rules account for.

With k sum rules there is a row y(t), known to the order k, with y(M t) P_e(t) = y(t) on each coset e, where
z = exp(t). The X for which y X and X y* vanish to the order k, and y X y* to the order 2k, are an invariant
space V_k. If the spectral radius on it is M^(-2 sigma), the Sobolev exponent is at least sigma. With stable
shifts, sigma is the lesser of k and the exponent (Jia and Jiang 2003; Han 2003).
"""

from collections.abc import Mapping, Sequence
from itertools import product
from math import factorial, prod
from operator import add, le, sub
from typing import Any

from flint import acb_mat, arb_mat, fmpq

from ..reference.algebra.fields import Element
from ..reference.algebra.laurent import Laurent, Point
from ..reference.algebra.matrix import LaurentMatrix, cosets
from .jets import powers, taylor
from .transition import Coordinate, invariant_basis, operator_on, transition_matrix

MAX_ROWS = 600

# Taylor coefficients, by their power.
Jet = Mapping[Point, Element]


def deflated_operator(mask: LaurentMatrix, dilation: int, order: int) -> Any | str:
    """A matrix with the nonzero eigenvalues on V_order, for each mask in the balls with so many sum rules.

    A string says why there is none. It is computed at the caller's precision.
    """
    kind: Any = arb_mat if mask.field.real else acb_mat
    if (mask.dimension, mask.shape[0]) == (1, 1):
        quotient = LaurentMatrix([[divided(mask[0, 0], dilation, order)]])
        return kind(transition_matrix(quotient, dilation)) / dilation ** (2 * order + 1)
    # These shifts hold the k-th differences, and no polynomial of a degree below 2k vanishes on them.
    reach = order + (mask.dimension - 1) // 2
    seed = (k for k in product(range(-reach, reach + 1), repeat=mask.dimension) if sum(map(abs, k)) <= reach)
    if (basis := invariant_basis(mask, dilation, seed, MAX_ROWS)) is None:
        return f"the transition matrix has more than {MAX_ROWS} rows, which is the limit"
    operator = kind(operator_on(mask, dilation, basis)) / dilation**mask.dimension
    if not order:
        return operator
    # A shift of the mask leaves the operator alone, and keeps the moments small.
    middle = tuple(-(low + high) // 2 for low, high in zip(*mask.box(), strict=True))
    try:
        pivot, row = _reproducing_row(mask.map(lambda entry: entry.shifted(middle)), dilation, order, kind)
        conditions = kind(_conditions(mask, basis, row, pivot, order))
        # I - L* (L L*)^-1 L projects on the null space of L.
        star = _star(conditions)
        return operator - operator * star * (conditions * star).solve(conditions)
    except ZeroDivisionError:
        return "the sum rules may not determine how phi reproduces polynomials"


def divided(mask: Laurent, dilation: int, times: int) -> Laurent:
    """Divide by (1 + z + ... + z^(dilation-1)) / dilation. The remainder is known to be zero."""
    (first,), (last,) = mask.box()
    taps = mask.to_list(first, last)
    for _ in range(times):
        quotient: list[Any] = []
        for tap in taps[: 1 - dilation]:
            quotient.append(dilation * tap - sum(quotient[1 - dilation :]))
        taps = quotient
    return Laurent.from_list(mask.field, taps)


def _star(matrix: Any) -> Any:
    return (matrix.conjugate() if isinstance(matrix, acb_mat) else matrix).transpose()


def _only_solution(system: Any, right: Any) -> Any:
    """Of a system that has one, by the normal equations. ZeroDivisionError if it may have more."""
    return (_star(system) * system).solve(_star(system) * right)


def _below(degree: int, dimension: int) -> list[Point]:
    return [power for each in range(degree) for power in powers(each, dimension)]


def _reproducing_row(mask: LaurentMatrix, dilation: int, order: int, kind: Any) -> tuple[int, list[Jet]]:
    """The index of a component of y that is 1 at t = 0, and the components."""
    size, origin = mask.shape[0], (0,) * mask.dimension
    if size == 1:  # a factor of y does not change the space
        return 0, [{origin: 1}]
    parts = [
        [entry.on_coset(dilation, coset) for entry in column]
        for coset in cosets(dilation, mask.dimension)
        for column in mask.transpose().rows
    ]
    series = {n: kind([[taylor(x, n) for x in row] for row in parts]) for n in _below(order, mask.dimension)}
    units = kind([[int(i % size == j) for j in range(size)] for i in range(len(parts))])
    first, candidates = (series[origin] - units).tolist(), []
    for pivot in range(size):
        others = kind([row[:pivot] + row[pivot + 1 :] for row in first])
        try:
            rest = _only_solution(others, kind([[-row[pivot]] for row in first])).entries()
        except ZeroDivisionError:
            continue
        candidates.append((max(x.abs_upper() for x in rest), pivot, [*rest[:pivot], 1, *rest[pivot:]]))
    if not candidates:
        raise ZeroDivisionError
    _, pivot, start = min(candidates)
    found = {origin: kind([[x] for x in start])}
    for power in list(series)[1:]:
        terms = (
            series[tuple(map(sub, power, n))] * y * dilation ** sum(n)
            for n, y in found.items()
            if all(map(le, n, power))
        )
        system = units - series[origin] * dilation ** sum(power)
        found[power] = _only_solution(system, sum(terms, kind(len(parts), 1)))
    return pivot, [{n: y[i, 0] for n, y in found.items()} for i in range(size)]


def _conditions(
    mask: LaurentMatrix, basis: Sequence[Coordinate], row: Sequence[Jet], pivot: int, order: int
) -> list[list[Element]]:
    """Independent linear forms whose null space is V_order.

    The component `pivot` of y X follows from the others and from y X y*. In the folded space of a real mask,
    X y* mirrors y X, and y X y* is even.
    """
    field, size = mask.field, len(row)
    column = [{n: field.conjugate(field.element(x)) * (-1) ** sum(n) for n, x in y.items()} for y in row]
    squares = {(i, j): _times(row[i], column[j]) for i in range(size) for j in range(size)}
    free = [n for n in range(size) if n != pivot]
    # Each form takes a Taylor coefficient of the sum of X_ij(t) times these factors.
    factors: list[tuple[Mapping[tuple[int, int], Jet], Point]] = [
        (squares, n) for n in _below(2 * order, mask.dimension) if not (field.real and sum(n) % 2)
    ]
    for other, n in product(free, _below(order, mask.dimension)):
        factors.append(({(i, other): row[i] for i in range(size)}, n))
        factors += [] if field.real else [({(other, j): column[j] for j in range(size)}, n)]

    def value(factor: Mapping[tuple[int, int], Jet], power: Point, k: Point, i: int, j: int) -> Element:
        rests = ((x, tuple(map(sub, power, n))) for n, x in factor.get((i, j), {}).items())
        return sum(x * fmpq(prod(map(pow, k, n)), prod(map(factorial, n))) for x, n in rests if min(n) >= 0)

    def folded(k: Point, i: int, j: int) -> set[Coordinate]:
        return {(k, i, j), (tuple(-n for n in k), j, i)} if field.real else {(k, i, j)}

    return [[sum(value(f, n, *x) for x in sorted(folded(*each))) for each in basis] for f, n in factors]


def _times(one: Jet, other: Jet) -> Jet:
    terms: dict[Point, Element] = {}
    for (m, a), (n, b) in product(one.items(), other.items()):
        power = tuple(map(add, m, n))
        terms[power] = terms.get(power, 0) + a * b
    return terms
