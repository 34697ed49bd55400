"""Banks that are valid by construction, in exact arithmetic: products of reflections, and lifting steps."""

from collections.abc import Sequence
from functools import cache, reduce
from math import isqrt
from operator import add, matmul

from flint import fmpq
from hypothesis import strategies as st

from ...reference import two_channel
from ...reference.algebra.fields import RATIONALS, Element, Field
from ...reference.algebra.laurent import Laurent
from ...reference.algebra.matrix import LaurentMatrix, cosets
from ...reference.algebra.number_field import NumberField
from ...reference.bank import FilterBank
from ...reference.catalogue import FAMILIES, bank_for, customary_specs, parse_spec
from ...reference.errors import InputError, whole_number
from ..lawton import orthonormal_shifts

MAX_SIZE = 32
MAX_DEGREE = 64

# Never 0, and the simplest first, since Hypothesis shrinks towards the start.
_WEIGHTS = st.builds(fmpq, st.sampled_from([1, -1, 2, -2, 3, -3, 5, -5, 7, -7]), st.integers(1, 8))


def specs(max_taps: int = 102, *, beyond_pywavelets: bool = False) -> st.SearchStrategy[str]:
    """The customary names of the classical banks with at most so many taps. Shrinks to "haar".

    They are PyWavelets'. `beyond_pywavelets` adds MATLAB's names for the families fk, han and bl.
    """
    whole_number("max_taps", max_taps, 2, 10**6)
    lengths = _lengths(beyond_pywavelets)
    return st.sampled_from([name for name, length in lengths.items() if length <= max_taps])


@cache
def _lengths(beyond_pywavelets: bool) -> dict[str, int]:
    classical = [spec for spec in customary_specs() if spec.family.is_classical]
    if beyond_pywavelets:
        classical += [
            parse_spec(name) for family in ("fk", "han", "bl") for name in FAMILIES[family].examples
        ]
    lengths = {str(spec): two_channel.length(bank_for(spec, 0)) for spec in classical}
    return dict(sorted(lengths.items(), key=lambda item: item[1]))


def paraunitary_matrices(
    size: int = 2, *, max_degree: int = 3, dimension: int = 1
) -> st.SearchStrategy[LaurentMatrix]:
    """Square matrices U of rational polynomials with U U* = I on the torus. Shrinks to the identity."""
    whole_number("size", size, 1, MAX_SIZE)
    whole_number("dimension", dimension, 1, 3)
    return st.builds(matmul, _rotations(size, dimension), _delays(size, max_degree, dimension))


def paraunitary_banks(
    dilation: int = 2, *, multiplicity: int = 1, dimension: int = 1, max_degree: int = 3
) -> st.SearchStrategy[FilterBank]:
    """Complete, normalised orthogonal banks with the first sum rule and at most max_degree delays.

    The taps are rational if dilation^dimension is a square or twice one. Else they hold its square root.
    """
    channels = whole_number("dilation", dilation, 2, MAX_SIZE) ** whole_number("dimension", dimension, 1, 3)
    size = channels * whole_number("multiplicity", multiplicity, 1, MAX_SIZE)
    whole_number("dilation^dimension * multiplicity", size, 2, MAX_SIZE)
    field, haar = _haar_rows(channels)
    places = [divmod(index, multiplicity) for index in range(size)]
    start = _constant(field, dimension, [[haar[i][j] * int(r == s) for j, s in places] for i, r in places])

    def bank(rotation: LaurentMatrix, delays: LaurentMatrix) -> FilterBank:
        # Neither factor changes the first row at z = 1, which is what the sum rule asks for.
        left, right = (each.converted(field, field.element) for each in (rotation, delays))
        side = _masks(left @ start @ right, dilation, multiplicity)
        return FilterBank(side, side, dilation)

    return st.builds(bank, _rotations(size, dimension, fixed=1), _delays(size, max_degree, dimension))


def orthogonal_banks(min_taps: int = 2, max_taps: int = 12) -> st.SearchStrategy[FilterBank]:
    """Two-channel orthonormal wavelet banks with rational taps and a vanishing moment. Shrinks to Haar."""
    whole_number("min_taps", min_taps, 2, 2 * MAX_DEGREE)
    whole_number("max_taps", max_taps, min_taps, 2 * MAX_DEGREE)
    if min_taps == max_taps and max_taps % 2:
        raise InputError(f"no orthogonal bank has {max_taps} taps: allow an even number")
    start = _constant(RATIONALS, 1, [[1, 1]])

    def bank(slopes: list[fmpq]) -> FilterBank:
        row = reduce(matmul, (_turned([1, slope], _variable(1, 0)) for slope in slopes), start)
        return two_channel.complete(_masks(row, 2, 1)[0][0, 0])

    # The odd factor keeps taps from being short decimals, which look like a coarsely rounded table.
    slopes = _WEIGHTS.map(lambda weight: weight * fmpq(19, 12))
    banks = st.lists(slopes, min_size=(min_taps - 1) // 2, max_size=max_taps // 2 - 1).map(bank)
    # Lawton's condition sets aside filters such as 1, 0, 0, 1, which give a tight frame and no basis.
    return banks.filter(lambda each: two_channel.length(each) >= min_taps and orthonormal_shifts(each))


def biorthogonal_banks(max_steps: int = 3, *, symmetric: bool = False) -> st.SearchStrategy[FilterBank]:
    """Two-channel banks that reconstruct exactly, with rational taps and a vanishing moment on each side.

    They are lifted from Haar or the 5/3 pair, and shrink to Haar. Their functions need not be in L2.
    """
    whole_number("max_steps", max_steps, 0, 8)

    def bank(is_odd: bool, steps: list[tuple[fmpq, fmpq]]) -> FilterBank:
        half, quarter = fmpq(1, 2), fmpq(1, 4)
        pair = ([half, 1, half], -1), ([-quarter, half, 3 * half, half, -quarter], -2)
        lowpass, dual = (
            Laurent.from_list(RATIONALS, *each) for each in (pair if is_odd else [([1, 1], 0)] * 2)
        )
        for weight, other in steps:
            # A step adds shifts of the highpass, whose weights sum to 0 so as to keep the zero at pi.
            step = Laurent.from_list(RATIONALS, [1, -1, -1, 1] if is_odd else [0, 1, 0, -1], -2) * weight
            if not symmetric:
                step += Laurent.from_list(RATIONALS, [other, -other])
            step = step.upsampled(2) * fmpq(1, 11)  # not dyadic, or it could be a spline pair with a slip
            lowpass, dual = dual + step * lowpass.reflected().shifted((1,)).modulated(), lowpass
        return two_channel.complete(lowpass, dual)

    return st.builds(bank, st.booleans(), st.lists(st.tuples(_WEIGHTS, _WEIGHTS), max_size=max_steps))


def _directions(size: int, fixed: int = 0) -> st.SearchStrategy[list[int]]:
    """Nonzero vectors whose first `fixed` entries are 0."""
    entries = st.lists(st.integers(-4, 4), min_size=size - fixed, max_size=size - fixed)
    return entries.map(lambda vector: [0] * fixed + (vector if any(vector) else [1, *vector[1:]]))


def _rotations(size: int, dimension: int, fixed: int = 0) -> st.SearchStrategy[LaurentMatrix]:
    minus_one = Laurent.monomial(RATIONALS, (0,) * dimension, -1)
    reflections = _directions(size, fixed).map(lambda vector: _turned(vector, minus_one))
    return _products(reflections, min(size - fixed, 4), size, dimension)


def _delays(size: int, max_degree: int, dimension: int) -> st.SearchStrategy[LaurentMatrix]:
    """In one variable, every paraunitary matrix that is I at z = 1 is such a product (Vaidyanathan 1993)."""
    variables = st.sampled_from([_variable(dimension, axis) for axis in range(dimension)])
    factors = st.builds(_turned, _directions(size), variables)
    return _products(factors, whole_number("max_degree", max_degree, 0, MAX_DEGREE), size, dimension)


def _products(
    factors: st.SearchStrategy[LaurentMatrix], most: int, size: int, dimension: int
) -> st.SearchStrategy[LaurentMatrix]:
    identity = LaurentMatrix.diagonal(Laurent.monomial(RATIONALS, (0,) * dimension), (size, size))
    return st.lists(factors, max_size=most).map(lambda drawn: reduce(matmul, drawn, identity))


def _variable(dimension: int, axis: int) -> Laurent:
    return Laurent.monomial(RATIONALS, tuple(int(each == axis) for each in range(dimension)))


def _turned(vector: Sequence[int | fmpq], phase: Laurent) -> LaurentMatrix:
    """I + (phase - 1) P, where P projects on the vector. It is unitary wherever |phase| = 1."""
    one = Laurent.monomial(RATIONALS, (0,) * phase.dimension)
    norm = fmpq(sum(entry * entry for entry in vector))
    projection = _constant(RATIONALS, phase.dimension, [[a * b / norm for b in vector] for a in vector])
    return LaurentMatrix.diagonal(one, projection.shape) + projection * (phase - one)


def _constant(field: Field, dimension: int, rows: Sequence[Sequence[Element]]) -> LaurentMatrix:
    return LaurentMatrix([Laurent.monomial(field, (0,) * dimension, entry) for entry in row] for row in rows)


def _haar_rows(size: int) -> tuple[Field, list[list[Element]]]:
    """A matrix H with H H^T = size I, whose first row is all ones."""
    if size == 1:
        return RATIONALS, [[fmpq(1)]]
    if size == 2 * isqrt(size // 2) ** 2:
        _, half = _haar_rows(size // 2)
        return RATIONALS, [[*row, *(sign * entry for entry in row)] for sign in (1, -1) for row in half]
    field: Field = RATIONALS
    root: Element = fmpq(isqrt(size))
    if root * root != size:
        field = surds = NumberField.quadratic(size)
        root = surds.generator
    # sqrt(size) times the reflection that takes the first axis to the diagonal.
    mirror = [root - 1, *[field.element(-1)] * (size - 1)]
    return field, [
        [root * int(i == j) - a * b / (root - 1) for j, b in enumerate(mirror)] for i, a in enumerate(mirror)
    ]


def _masks(polyphase: LaurentMatrix, dilation: int, multiplicity: int) -> tuple[LaurentMatrix, ...]:
    """Undoes `LaurentMatrix.polyphase` for each block of rows."""
    shifts = cosets(dilation, polyphase.dimension)

    def entry(parts: Sequence[Laurent]) -> Laurent:
        return reduce(add, (x.upsampled(dilation).shifted(e) for x, e in zip(parts, shifts, strict=True)))

    rows = [[entry(row[j::multiplicity]) for j in range(multiplicity)] for row in polyphase.rows]
    return tuple(LaurentMatrix(rows[i : i + multiplicity]) for i in range(0, len(rows), multiplicity))
