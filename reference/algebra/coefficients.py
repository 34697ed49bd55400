"""Laurent matrices in one variable as lists of constant matrices, and the fields that hold square roots."""

from collections.abc import Mapping, Sequence
from typing import Any

from flint import arb

from .complex_radicals import COMPLEX_RADICALS, ComplexRadical
from .fields import Balls, Element, Field
from .laurent import Laurent
from .linear import Rows
from .matrix import LaurentMatrix
from .number_field import NumberField
from .radicals import RADICALS


def from_coefficients(field: Field, blocks: Mapping[int, Rows]) -> LaurentMatrix:
    """The sum of blocks[k] z^k."""
    first = next(iter(blocks.values()))
    return LaurentMatrix(
        [
            Laurent(field, 1, {(k,): field.element(block[i][j]) for k, block in blocks.items()})
            for j in range(len(row))
        ]
        for i, row in enumerate(first)
    )


def row_of(field: Field, values: Mapping[Any, Element], width: int) -> list[Laurent]:
    """From coefficients by power and column."""
    return [Laurent(field, 1, {(k,): x for (k, j), x in values.items() if j == c}) for c in range(width)]


def coefficient(matrix: LaurentMatrix, power: int) -> list[list[Element]]:
    return [[entry[(power,)] for entry in row] for row in matrix.rows]


def powers_of(entries: LaurentMatrix | Sequence[Laurent]) -> range:
    """From the lowest power to the highest; empty for zero."""
    (low,), (high,) = (entries if isinstance(entries, LaurentMatrix) else LaurentMatrix([entries])).box()
    return range(low, high + 1)


def within_powers(entry: Laurent, low: int, high: int) -> Laurent:
    return Laurent(entry.field, 1, {k: x for k, x in entry.terms.items() if low <= k[0] <= high})


def power_of_z(field: Field, power: int) -> Laurent:
    return Laurent.monomial(field, (power,))


def identity_matrix(field: Field, size: int) -> LaurentMatrix:
    return LaurentMatrix.diagonal(power_of_z(field, 0), (size, size))


def interleaved(polyphase: LaurentMatrix, dilation: int) -> LaurentMatrix:
    """Undoes `LaurentMatrix.polyphase`."""
    field, size = polyphase.field, polyphase.shape[1] // dilation

    def entry(parts: Sequence[Laurent]) -> Laurent:
        terms = ((dilation * k + e, x) for e, part in enumerate(parts) for (k,), x in part.terms.items())
        return Laurent(field, 1, {(k,): x for k, x in terms})

    return LaurentMatrix([entry(row[j::size]) for j in range(size)] for row in polyphase.rows)


def inner(field: Field, one: Sequence[Element], other: Sequence[Element]) -> Element:
    """Linear in `one`, and conjugate-linear in `other`."""
    with field.working():
        return sum((a * field.conjugate(b) for a, b in zip(one, other, strict=True)), field.element(0))


def is_positive(field: Field, value: Element) -> bool:
    """Whether a real value is certainly positive. An exact field always decides."""
    return field.is_zero(value) is False and bool(field.enclose(value, 16).real > 0)


def field_with_roots(field: Field, bits: int) -> Field:
    """The real or complex radicals if they contain the field, and otherwise balls."""
    if isinstance(field, NumberField) and field.modulus.degree() > 2:
        return Balls(bits, field.real)
    return field if not field.exact else RADICALS if field.real else COMPLEX_RADICALS


def lifted(matrix: LaurentMatrix, field: Field) -> LaurentMatrix:
    """The same matrix over radicals or balls."""
    if isinstance(field, Balls):
        return matrix.converted(field, lambda value: matrix.field.enclose(value, field.bits))
    return matrix.converted(field, lambda value: value)


def root_in(target: Field, field: Field, square: Element) -> Element:
    """The square root of a positive member of `field`, in radicals or balls."""
    if not isinstance(target, Balls):
        return target.element(ComplexRadical.of(square).real.sqrt())
    with target.working():
        return target.element(arb(field.enclose(square, target.bits).real).sqrt())
