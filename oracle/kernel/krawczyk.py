"""Checks that a box holds a solution of a bank's equations, in whole numbers (Krawczyk 1969).

With the unknowns c + B u, u - F = -F(c) + (I - J B) u - (terms of degree 2). If that maps the cube |u| <= r
into itself, it has a fixed point (Brouwer), and there F = 0.
"""

from collections.abc import Sequence
from math import lcm

from flint import arb, arb_mat, fmpq, fmpz, fmpz_mat

from ...reference.algebra.balls import precision, widened
from ...reference.algebra.equations import orthonormality, sum_rules
from ...reference.algebra.krawczyk import Slice, column, enclose_root, largest, newton
from ...reference.algebra.quadratic import ONE, Quadratics, Term
from ...reference.algebra.rounding import TWO
from ..model.proposal import BankShape, Box
from .kind import ProposalError, require

Equation = Sequence[Term]


def size_of(shape: BankShape) -> tuple[int, int]:
    """The number of rows, and of columns, of the stacked masks."""
    return 1 + max(i for i, _, _ in shape.unknowns), 1 + max(j for _, _, j in shape.unknowns)


def equations_of(shape: BankShape, dilation: int) -> tuple[list[Equation], list[Equation]]:
    """The distinct lag equations, and the sum rules, with whole coefficients.

    A pair with a sum rule has one more among the first: its first lowpass sums to the dilation.
    """
    require(shape.unknowns, "the shape is empty")
    unknowns, (rows, size) = shape.unknowns, size_of(shape)
    sides = 1 + shape.is_pair
    require(min(min(i, j) for i, _, j in unknowns) == 0 <= min(unknowns.values()), "an index is negative")
    require(len({i for i, _, _ in unknowns}) == rows and rows % (size * sides) == 0, "a row is missing")
    lags = orthonormality(unknowns, dilation, rows // 2 * shape.is_pair)
    rules: list[list[Term]] = []
    if any(shape.orders):
        is_scalar = size == 1 and (not shape.is_pair or (dilation, rows) == (2, 2))
        require(is_scalar and len(shape.orders) == sides, "a box proves sum rules for scalar masks only")
        lowpasses = [{(0, k, 0): n for (i, k, _), n in unknowns.items() if i == row} for row in range(sides)]
        for lowpass, order in zip(lowpasses, shape.orders, strict=True):
            rules += sum_rules(lowpass, 1, dilation, order)
        lags += [[(-dilation, ONE, ONE), *((1, n, ONE) for n in lowpasses[0].values())]] * shape.is_pair
    distinct = {tuple(sorted((c, min(i, j), max(i, j)) for c, i, j in terms)): terms for terms in lags}
    return list(distinct.values()), list(map(with_whole_coefficients, rules))


def with_whole_coefficients(terms: Equation) -> Equation:
    """The equation times the common denominator of its coefficients."""
    denominator = lcm(*(int(fmpq(c).q) for c, _, _ in terms))
    return [((fmpq(c) * denominator).p, i, j) for c, i, j in terms]


def enclosed_root(box: Box, dilation: int) -> list[arb]:
    """Balls around the unknowns of one solution of a bank's equations."""
    return root_in(box, *equations_of(box.shape, dilation))


def root_in(box: Box, lags: Sequence[Equation], rules: Sequence[Equation] = ()) -> list[arb]:
    """Balls around one solution of quadratic `lags` and linear `rules`, which have whole coefficients."""
    equations, count = [*lags, *rules], len(box.directions)
    require(count in (len(lags), len(equations)), "the box needs one direction for each equation")
    require(min(box.centre_bits, box.direction_bits) >= 0, "a number of bits is negative")
    is_full = set(map(len, box.directions)) == {len(box.centre)}
    require(is_full and max(box.shape.unknowns.values()) < len(box.centre), "the box lacks an unknown")
    x, moves = (
        [*box.centre, fmpz(1) << box.centre_bits],
        fmpz_mat(list(map(list, box.directions))).transpose(),
    )
    jacobian = [[fmpz()] * len(x) for _ in equations]
    for row, terms in zip(jacobian, equations, strict=True):
        for c, i, j in terms:
            row[i] += c * x[j]
            row[j] += c * x[i]
    slopes = (fmpz_mat([row[:ONE] for row in jacobian]) * moves).tolist()
    one, radius = fmpz(1) << (box.centre_bits + box.direction_bits), TWO**-box.radius_bits
    reach = radius * max(sum(map(abs, row)) for row in moves.tolist()) / TWO**box.direction_bits
    for number, (terms, row) in enumerate(zip(equations, slopes, strict=True)):
        value = fmpq(sum(c * x[i] * x[j] for c, i, j in terms), x[ONE] ** 2)
        if number >= count:  # a sum rule is linear
            require(not value and not any(row), "a sum rule does not hold all over the box")
            continue
        defect = fmpq(sum(abs(one * (number == j) - slope) for j, slope in enumerate(row)), one)
        curvature = sum(abs(c) for c, i, j in terms if ONE not in (i, j))
        require(abs(value) + defect * radius + curvature * reach**2 <= radius, "Krawczyk's test fails")
    with precision(box.centre_bits + 64):
        if box.is_narrowed:
            return _narrowed(box, equations[:count], moves)
        return [widened(fmpq(each, x[ONE]), reach) for each in box.centre]


def _narrowed(box: Box, equations: Sequence[Equation], moves: fmpz_mat) -> list[arb]:
    """A root in the box, by Newton's method on its own directions and Krawczyk's test in balls."""
    centre = column([arb((each, -box.centre_bits)) for each in box.centre])
    system = Slice(Quadratics(equations), centre, arb_mat(moves) * arb((1, -box.direction_bits)))
    guess = newton(system, column([arb(0)] * len(equations)), arb((1, -box.centre_bits // 2 - 32)))
    guess = None if guess is None else newton(system, guess, arb(1))
    root = None if guess is None else enclose_root(system, guess)
    if root is None or not largest(root) <= arb((1, -box.radius_bits)):
        raise ProposalError("the root in the box cannot be enclosed more narrowly")
    return list(system.lift(root).entries())
