"""Scaling functions and wavelets at the points k / dilation^level, from the refinement equation alone."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from math import prod

from flint import arb, fmpq

from ..algebra.fields import Balls, Element, Field
from ..algebra.laurent import Laurent
from ..algebra.linear import Rows, solve
from ..algebra.matrix import LaurentMatrix
from ..errors import InputError, whole_number
from .given import Array, Wavelet, working_bits
from .step import sampled, with_analysis

MAX_POINTS = 1 << 21


@dataclass(frozen=True, eq=False)
class GridFunction:
    """`values` has an axis for each list in `points`, and for r > 1 a last one for the r components."""

    points: tuple[tuple[Fraction, ...], ...]
    values: Array

    def __repr__(self) -> str:
        axes = " x ".join(f"[{axis[0]}, {axis[-1]}]" if axis else "[]" for axis in self.points)
        return f"<GridFunction: {' x '.join(map(str, self.values.shape))} values on {axes}>"


def dyadic_values(
    wavelet: Wavelet, level: int, *, dual: bool = False, digits: int = 50, exact: bool = False
) -> tuple[GridFunction, ...]:
    """The scaling function and then each wavelet, over its support: as balls, or `exact` in the bank's field.

    At a jump the value is the limit from the right. The scaling function has integral 1; for r > 1, its
    first component whose integral is not zero has. In balls, an orthogonal bank's functions have norm 1.

    >>> list(dyadic_values("bior2.2", 1, exact=True)[0].values)
    [0, 1/2, 1, 1/2, 0]
    """
    bits = working_bits(digits)
    bank = with_analysis(wavelet, bits)
    side, m = bank.analysis if dual else bank.synthesis, bank.dilation
    if side is None:
        raise InputError(
            "this bank has no finite analysis filters, and so no dual functions of finite support"
        )
    unit = m ** whole_number("level", level, 0, 64)
    low, high = ([Fraction(k, m - 1) for k in corner] for corner in side[0].box())
    grids = [
        [
            _between((a + first) / m * unit, (b + last) / m * unit)
            for a, b, first, last in zip(low, high, *mask.box(), strict=True)
        ]
        for mask in side
    ]
    if max(prod(axis.stop - axis.start for axis in axes) for axes in grids) > MAX_POINTS:
        raise InputError(f"level {level} has more than {MAX_POINTS} points: ask for a lower one")
    integers = [_between(a, b, closed=False) for a, b in zip(low, high, strict=True)]
    phi, integral = at_integers(side[0], m, integers)
    if not exact:
        balls = Balls(bits, bank.field.real)
        phi, *masks = (each.converted(balls, lambda x: bank.field.enclose(x, bits)) for each in (phi, *side))
        side = tuple(masks)
        if bank.analysis is bank.synthesis and bank.multiplicity > 1:
            # Orthonormal shifts that sum to a constant have integrals whose squares sum to 1.
            with balls.working():
                sizes = [abs(bank.field.enclose(each, bits)) for each in integral]
                phi = phi * sum((size * size for size in sizes), arb()).rsqrt()
    # Sampled at the step m^-(j+1), a function is its mask at z^(m^j) times phi sampled at the step m^-j.
    for j in range(level - 1):
        phi = _upsampled(side[0], m**j) @ phi
    functions = []
    for mask, axes in zip(side, grids, strict=True):
        column = _upsampled(mask, max(unit // m, 1)) @ phi
        values = sampled(column, axes if level else [range(m * a.start, m * a.stop, m) for a in axes])
        points = tuple(tuple(Fraction(k, unit) for k in axis) for axis in axes)
        functions.append(GridFunction(points, values[..., 0] if bank.multiplicity == 1 else values))
    return tuple(functions)


def _between(first: Fraction, last: Fraction, closed: bool = True) -> range:
    return range(-(-first // 1), last // 1 + 1 if closed else -(-last // 1))


def _upsampled(mask: LaurentMatrix, factor: int) -> LaurentMatrix:
    return mask.map(lambda entry: entry.upsampled(factor))


def at_integers(
    mask: LaurentMatrix, dilation: int, axes: Sequence[range]
) -> tuple[LaurentMatrix, list[Element]]:
    """The fixed vector of (P_(m i - j)), and phi's integral. The scale: y . sum of phi(k) = y . integral."""
    field, r = mask.field, mask.shape[0]
    places = list(product(product(*axes), range(r)))
    with field.working():
        integral, y = fixed_vectors(mask, dilation)
        matrix = [
            [mask[a, b][tuple(dilation * p - q for p, q in zip(i, j, strict=True))] for j, b in places]
            for i, a in places
        ]
        weights = [y[a] for _, a in places]
        values = _fixed_vector(field, matrix, [field.conjugate(each) for each in weights], weights)
        # Only if y . sum of phi(x - k) is constant does its value at the integers give the integral.
        drifts = (
            sum(a * b for a, b in zip(weights, column, strict=True)) - weight
            for column, weight in zip(zip(*matrix, strict=True), weights, strict=True)
        )
        if values is None or any(field.is_zero(drift) is False for drift in drifts):
            raise InputError(
                "the refinement equation does not fix the values at the integers: "
                "the function is unbounded, or its shifts do not sum to a constant"
            )
        total = sum(a * b for a, b in zip(y, integral, strict=True))
        found = {place: value * total for place, value in zip(places, values, strict=True)}
    entries = ([Laurent(field, mask.dimension, {i: found[i, a] for i in product(*axes)})] for a in range(r))
    return LaurentMatrix(entries), integral


def fixed_vectors(mask: LaurentMatrix, dilation: int) -> tuple[list[Element], list[Element]]:
    """The column and the row that the mean of the taps fixes. The first nonzero entry of each is 1."""
    with mask.field.working():
        mean = [[value * fmpq(1, dilation**mask.dimension) for value in row] for row in mask.at_one()]
        turned = list(zip(*mean, strict=True))
        return _small_fixed_vector(mask.field, mean), _small_fixed_vector(mask.field, turned)


def _small_fixed_vector(field: Field, matrix: Rows) -> list[Element]:
    units = [[field.element(int(i == j)) for j in range(len(matrix))] for i in range(len(matrix))]
    for weights, border in product(units, repeat=2):
        if (vector := _fixed_vector(field, matrix, border, weights)) is not None:
            return vector
    raise InputError("the lowpass taps' sum must have the simple eigenvalue dilation^d")


def _fixed_vector(
    field: Field, matrix: Rows, border: Sequence[Element], weights: Sequence[Element]
) -> list[Element] | None:
    """The one x with M x = x and weights . x = 1, from (M - I) x + t border = 0, where t must be 0.

    In balls, it encloses that x for every matrix in them that has one.
    """
    zero = field.element(0)
    rows = [
        [*(value - int(i == j) for j, value in enumerate(row)), edge]
        for i, (row, edge) in enumerate(zip(matrix, border, strict=True))
    ]
    solution = solve(field, [*rows, [*weights, zero]], [*[zero] * len(rows), field.element(1)])
    return None if solution is None or field.is_zero(solution[-1]) is False else solution[:-1]
