"""Approximate inverses of rational symbols. If |1 - D U| < 1 in the sum norm, D has no zero on the torus."""

from collections.abc import Iterator
from math import lcm
from typing import Any

from flint import fmpq, fmpz_poly

from .fields import RATIONALS
from .laurent import Laurent, Point

MAX_GRID = 2**18
FRACTION_BITS = 60


def sum_norm(symbol: Laurent) -> fmpq:
    return sum(map(abs, symbol.terms.values()), fmpq())


def has_inverse(symbol: Laurent) -> bool:
    """True only if an inverse that floats propose passes the test in integers."""
    import numpy

    low, high = symbol.box()
    common = lcm(*(int(value.q) for value in symbol.terms.values()))
    for guess, start in _guesses(symbol):
        shape = [size + b - a for size, a, b in zip(guess.shape, low, high, strict=True)]
        taps, inverse = numpy.zeros(shape, dtype=object), numpy.zeros(shape)
        for power, value in symbol.terms.items():
            taps[tuple(n - a for n, a in zip(power, low, strict=True))] = int((value * common).p)
        inverse[tuple(map(slice, guess.shape))] = numpy.rint(guess * 2.0**FRACTION_BITS)
        # The padding keeps the axes apart in one variable.
        packed = fmpz_poly(taps.ravel().tolist()) * fmpz_poly(list(map(int, inverse.ravel().tolist())))
        origin = [-(a + b) for a, b in zip(low, start, strict=True)]
        if not all(0 <= n < size for n, size in zip(origin, shape, strict=True)):
            continue
        one = (sum_norm(symbol) * common).p << FRACTION_BITS
        defect = packed - fmpz_poly([one]).left_shift(int(numpy.ravel_multi_index(origin, shape)))
        if sum(map(abs, defect.coeffs())) < one:
            return True
    return False


def rough_inverse(symbol: Laurent) -> Laurent | None:
    """A guess at 1/D, which proves nothing."""
    import numpy

    scale = sum_norm(symbol)
    for guess, start in _guesses(symbol, edge_share=1e-4):
        kept = numpy.argwhere(numpy.abs(guess) > 1e-6 / guess.size)
        terms = {tuple(map(int, at + start)): RATIONALS.element(guess[tuple(at)]) / scale for at in kept}
        return Laurent(RATIONALS, symbol.dimension, terms)
    return None


def _guesses(symbol: Laurent, edge_share: float = 1.0) -> Iterator[tuple[Any, Point]]:
    """|D|/D from ever finer grids, once it is small at their edge; and the power of its first entry."""
    import numpy

    scale = sum_norm(symbol)
    peak = max(symbol.terms, key=lambda k: abs(symbol.terms[k]))
    points = 16
    while points**symbol.dimension <= MAX_GRID:
        grid = numpy.zeros((points,) * symbol.dimension)
        for power, value in symbol.terms.items():
            grid[tuple((n - m) % points for n, m in zip(power, peak, strict=True))] += float(value / scale)
        values = numpy.fft.fftn(grid)
        if numpy.abs(values).min() < 1e-15:
            return
        guess = numpy.fft.fftshift(numpy.fft.ifftn(1 / values).real)
        edge = numpy.abs(guess).sum() - numpy.abs(guess[(slice(1, -1),) * symbol.dimension]).sum()
        if edge < edge_share:
            yield guess, tuple(-m - points // 2 for m in peak)
        points *= 2
