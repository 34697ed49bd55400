"""The pyramid algorithm on periodic data or on an interval. Rational results are `Fraction`s."""

from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy
from flint import fmpq

from ..algebra.balls import fraction
from ..algebra.coefficients import lifted
from ..algebra.fields import RATIONALS, Field
from ..algebra.laurent import Laurent
from ..algebra.linear import solve
from ..algebra.matrix import LaurentMatrix
from ..bank import FilterBank
from ..errors import InputError, whole_number
from ..splines.arguments import listed
from .completion import completed
from .duals import matrix_sequences
from .given import Array, array_of, built, joint_field, member, working_bits
from .inverse import reciprocal
from .knots import Knots
from .levels import MAX_COEFFICIENTS, Transform

# Infinite sequences need a linear system, with an unknown for each coarse point.
MAX_COARSE_POINTS = 1024
MAX_IRRATIONAL_POINTS = 256


def decompose(
    bank: Any, data: Any, levels: int | None = None, *, digits: int = 50
) -> tuple[Array, list[list[Array]]]:
    """The coarsest coefficients and, from the coarsest level to the finest, those of each wavelet.

    `data` holds the coefficients of a function in the finest basis: one period, or all those of an interval.
    There is one level by default, but a list of nested spaces or of their banks is used whole.
    """
    bits = working_bits(digits)
    given = built(bank, bits)
    default = given.depth if isinstance(given, Knots) and given.is_listed else 1
    count = default if levels is None else whole_number("levels", levels, 1, 32)
    if not isinstance(given, FilterBank):
        coarse, *bands = Transform(given, "zero", digits, False, data=data).wavedec(data, count)
        return _written(coarse), [list(map(_written, level)) for level in bands]
    given = completed(given, digits=digits)
    sequences = matrix_sequences(given)
    field = joint_field(given.field, data, bits)
    coarse, unit = _read(data, given, field), given.dilation**count
    if any(size % unit for size in coarse.shape[:-1]):
        raise InputError(
            f"{count} levels need lengths that {unit} divides, and the data has {coarse.shape[:-1]}"
        )
    limit = MAX_COEFFICIENTS
    if not all(each.is_finite for each in sequences):
        points = MAX_COARSE_POINTS if field == RATIONALS else MAX_IRRATIONAL_POINTS
        limit = points * given.channels * given.multiplicity
    if coarse.size > limit:
        raise InputError(f"the limit is {limit} values, and the data has {coarse.size}")
    kept = (slice(None, None, given.dilation),) * given.dimension
    details: list[list[Array]] = []
    for _ in range(count):
        # c_j = sum over n of c_n a_(n - dilation j)
        coarse, *others = (
            _divided(
                _filtered(coarse, each.numerator.map(Laurent.reflected), field)[kept],
                each.denominator.reflected(),
                field,
            )
            for each in sequences
        )
        details.insert(0, [_written(each, given) for each in others])
    return _written(coarse, given), details


def reconstruct(bank: Any, coarse: Any, details: Sequence[Sequence[Any]], *, digits: int = 50) -> Array:
    """Undo `decompose`."""
    bits = working_bits(digits)
    given = built(bank, bits)
    levels = [listed("the bands of a level", level) for level in listed("the details", details)]
    if not isinstance(given, FilterBank):
        return _written(
            Transform(given, "zero", digits, False, data=[coarse, levels]).waverec(coarse, levels)
        )
    if len(given.synthesis) == 1 and any(levels):
        given = completed(given, digits=digits)
    field = joint_field(given.field, [coarse, levels], bits)
    data = _read(coarse, given, field)
    kept = (slice(None, None, given.dilation),) * given.dimension
    for number, level in enumerate(levels):
        parts = [data, *(_read(each, given, field) for each in level)]
        if len(parts) != len(given.synthesis) or any(part.shape != data.shape for part in parts):
            shape = _written(data, given).shape
            raise InputError(f"level {number} must hold {len(given.synthesis) - 1} arrays of shape {shape}")
        data = _zeros([*(size * given.dilation for size in data.shape[:-1]), given.multiplicity], field)
        for part, mask in zip(parts, given.synthesis, strict=True):
            spread = _zeros(data.shape, field)
            spread[kept] = part
            with field.working():
                data = data + _filtered(spread, mask, field)
    return _written(data, given)


def _read(data: Any, bank: FilterBank, field: Field) -> Array:
    """With a last axis for the scaling functions, even if there is one."""
    array, size = array_of(data, bank.dimension + (bank.multiplicity > 1)), bank.multiplicity
    shape = array.shape + (1,) * (size == 1)
    if len(shape) != bank.dimension + 1 or shape[-1] != size or not array.size:
        more = f" and a last one of length {size}" * (size > 1)
        raise InputError(
            f"the data must be a full array with {bank.dimension} axes{more}, not of shape {array.shape}"
        )
    return numpy.fromiter((member(field, x) for x in array.flat), dtype=object).reshape(shape)


def _written(array: Array, bank: FilterBank | None = None) -> Array:
    shape = array.shape[:-1] if bank is not None and bank.multiplicity == 1 else array.shape
    values = (fraction(x) if isinstance(x, fmpq) else x for x in array.flat)
    return numpy.fromiter(values, dtype=object).reshape(shape)


def _zeros(shape: Sequence[int], field: Field) -> Array:
    return numpy.full(shape, field.element(0), dtype=object)


def _filtered(data: Array, mask: LaurentMatrix, field: Field) -> Array:
    """The periodic convolution of rows of coefficients with the matrix taps."""
    total, axes = _zeros(data.shape, field), tuple(range(data.ndim - 1))
    with field.working():
        for i, row in enumerate(lifted(mask, field).rows):
            for j, entry in enumerate(row):
                for power, value in entry.terms.items():
                    total[..., j] += numpy.roll(data[..., i], power, axes) * value
    return total


def _divided(data: Array, symbol: Laurent, field: Field) -> Array:
    """The periodic x whose convolution with the symbol is the data, in each component."""
    own, size = symbol.field, data.shape[-1]
    if len(symbol.terms) == 1 and own.is_zero(symbol.at_one()) is False:
        return _filtered(data, LaurentMatrix.diagonal(reciprocal(symbol), (size, size)), field)
    if field == own and (field == RATIONALS or not field.exact):
        return numpy.stack([_solved(data[..., j], symbol) for j in range(size)], axis=-1)
    # The system is solved once, for an impulse, in the simpler field of the bank.
    impulse = _zeros(data.shape[:-1], own)
    impulse.flat[0] = own.element(1)
    response = Laurent(own, symbol.dimension, dict(numpy.ndenumerate(_solved(impulse, symbol))))
    return _filtered(data, LaurentMatrix.diagonal(response, (size, size)), field)


def _solved(data: Array, symbol: Laurent) -> Array:
    points = {point: place for place, point in enumerate(product(*map(range, data.shape)))}
    rows = [[symbol.field.element(0)] * len(points) for _ in points]
    with symbol.field.working():
        for (point, row), (power, value) in product(points.items(), symbol.terms.items()):
            source = tuple((a - b) % size for a, b, size in zip(point, power, data.shape, strict=True))
            rows[row][points[source]] += value
    solution = solve(symbol.field, rows, list(data.flat))
    if solution is None:
        raise InputError("this bank is not stable: it loses some data of this period")
    return numpy.fromiter(solution, dtype=object).reshape(data.shape)
