"""The pyramid algorithm on periodic data, in exact arithmetic. Arrays hold `Fraction`s."""

from collections.abc import Sequence
from itertools import product
from math import prod
from typing import Any

import numpy
from flint import fmpq, fmpq_mat
from numpy.typing import NDArray

from ..algebra.balls import fraction, rational
from ..algebra.fields import RATIONALS
from ..algebra.laurent import Laurent
from ..bank import FilterBank
from ..errors import InputError, whole_number
from .duals import decomposition_sequences

MAX_COARSE_POINTS = 1024

Array = NDArray[numpy.object_]
_exact = numpy.vectorize(rational, otypes=[object])
_fractions = numpy.vectorize(fraction, otypes=[object])


def decompose(bank: FilterBank, data: Any, levels: int = 1) -> tuple[Array, list[list[Array]]]:
    """The coarsest coefficients and, from the coarsest level to the finest, those of each wavelet.

    `data` holds one period of the coefficients of a function in the finest basis.
    """
    sequences = decomposition_sequences(bank)
    coarse = _array(data, bank)
    unit = bank.dilation ** whole_number("levels", levels, 1, 32)
    if any(size % unit for size in coarse.shape):
        raise InputError(f"{levels} levels need lengths that {unit} divides, and the data has {coarse.shape}")
    if coarse.size > MAX_COARSE_POINTS * bank.channels:
        raise InputError(
            f"the limit is {MAX_COARSE_POINTS * bank.channels} values, and the data has {coarse.size}"
        )
    kept = (slice(None, None, bank.dilation),) * bank.dimension
    details: list[list[Array]] = []
    for _ in range(levels):
        # c_j = sum over n of a_(n - dilation j) c_n
        coarse, *others = (
            _divided(_convolved(coarse, each.numerator.reflected())[kept], each.denominator.reflected())
            for each in sequences
        )
        details.insert(0, list(map(_fractions, others)))
    return _fractions(coarse), details


def reconstruct(bank: FilterBank, coarse: Any, details: Sequence[Sequence[Any]]) -> Array:
    """Undo `decompose`."""
    if not isinstance(bank, FilterBank) or (bank.field, bank.multiplicity) != (RATIONALS, 1):
        raise InputError("reconstruction takes a bank of one scaling function, with rational taps")
    data = _array(coarse, bank)
    kept = (slice(None, None, bank.dilation),) * bank.dimension
    for number, level in enumerate(details):
        parts = [data, *(_array(each, bank) for each in level)]
        if len(parts) != len(bank.synthesis) or any(part.shape != data.shape for part in parts):
            raise InputError(
                f"level {number} must hold {len(bank.synthesis) - 1} arrays of shape {data.shape}"
            )
        data = numpy.full([size * bank.dilation for size in data.shape], fmpq(), dtype=object)
        for part, mask in zip(parts, bank.synthesis, strict=True):
            spread = numpy.full(data.shape, fmpq(), dtype=object)
            spread[kept] = part
            data = data + _convolved(spread, mask[0, 0])
    result: Array = _fractions(data)
    return result


def _array(data: Any, bank: FilterBank) -> Array:
    array = numpy.array(data, dtype=object)
    if array.ndim != bank.dimension or not array.size:
        raise InputError(
            f"the data must be a full array with {bank.dimension} axes, not of shape {array.shape}"
        )
    exact: Array = _exact(array)
    return exact


def _convolved(data: Array, symbol: Laurent) -> Array:
    total = numpy.full(data.shape, fmpq(), dtype=object)
    for power, value in symbol.terms.items():
        total = total + numpy.roll(data, power, tuple(range(data.ndim))) * value
    return total


def _divided(data: Array, symbol: Laurent) -> Array:
    """The periodic x whose convolution with the symbol is the data."""
    points = {point: place for place, point in enumerate(product(*map(range, data.shape)))}
    matrix = fmpq_mat(len(points), len(points))
    for (point, row), (power, value) in product(points.items(), symbol.terms.items()):
        source = tuple((a - b) % size for a, b, size in zip(point, power, data.shape, strict=True))
        matrix[row, points[source]] += value
    try:
        solution = matrix.solve(fmpq_mat(prod(data.shape), 1, data.ravel().tolist()))
    except ZeroDivisionError:
        raise InputError("this bank is not stable: it loses some data of this period") from None
    return numpy.array(solution.entries(), dtype=object).reshape(data.shape)
