"""Orthonormal wavelets for any orthonormal mask in one variable."""

from collections.abc import Sequence
from math import isqrt

from flint import fmpq

from ..algebra.coefficients import (
    field_with_roots,
    from_coefficients,
    identity_matrix,
    inner,
    interleaved,
    is_positive,
    lifted,
    powers_of,
    root_in,
)
from ..algebra.equations import masks_of
from ..algebra.fields import Element, Field
from ..algebra.matrix import LaurentMatrix
from ..algebra.radicals import Radicals
from ..any_bank import as_filter_bank
from ..bank import FilterBank, Guarantee
from ..errors import InputError, PrecisionError
from .given import mismatch, one_variable, working_bits
from .paraunitary import flatten, paraunitary_extension, without_parts_along
from .reduction import Reduction

ORTHONORMAL = frozenset({"orthogonality", "paraunitarity"})


def with_wavelets(bank: FilterBank, digits: int = 50) -> FilterBank:
    """The bank's lowpass and dilation - 1 wavelet masks, no longer than it, that make a paraunitary bank.

    They are in the field of the lowpass where a rational matrix S with S S^T = dilation I exists, as at
    dilation 2 and 4. Otherwise they are radicals, or failing that balls of about `digits` digits. A lowpass
    of balls needs a witness for its orthogonality.
    """
    bits = working_bits(digits)
    bank = as_filter_bank(bank, bits)
    rows = one_variable(bank.lowpass.polyphase(bank.dilation))
    _require_orthogonal(bank, rows)
    wavelets = _in_the_same_field(rows, bank.dilation) or completing_rows(rows, bank.dilation, bits)
    lowpass = bank.lowpass if wavelets.field == bank.field else lifted(bank.lowpass, wavelets.field)
    holds = ORTHONORMAL | (bank.witness.holds & {"normalisation"} if bank.witness else set())
    witness = Guarantee("exact" if wavelets.field.exact else "theorem", "paraunitary extension", holds)
    return bank_of(lowpass, wavelets, bank.dilation).witnessed(witness)


def bank_of(lowpass: LaurentMatrix, wavelets: LaurentMatrix, dilation: int) -> FilterBank:
    """From polyphase rows. Each wavelet is moved to start in the block where the lowpass does."""
    first = powers_of(lowpass)[0] // dilation
    moved = ([entry.shifted((first - powers_of(row)[0],)) for entry in row] for row in wavelets.rows)
    return FilterBank((lowpass, *masks_of(interleaved(LaurentMatrix(moved), dilation))), None, dilation)


def _require_orthogonal(bank: FilterBank, rows: LaurentMatrix) -> None:
    field, gram = bank.field, rows @ rows.adjoint()
    wanted = identity_matrix(field, bank.multiplicity) * bank.dilation
    for i, row in enumerate((gram - wanted).rows):
        for j, entry in enumerate(row):
            for lag in sorted(k for k, x in entry.terms.items() if k >= (0,) and field.is_zero(x) is False):
                found = mismatch(field, gram[i, j][lag], bank.dilation * ((i, lag) == (j, (0,))))
                raise InputError(
                    f"the lowpass is not orthonormal: entry [{i},{j}] of the sum of P_k "
                    f"P_(k-{bank.dilation * lag[0]})* is {found}"
                )
    if not field.exact and not (bank.witness and "orthogonality" in bank.witness.holds):
        raise InputError("balls cannot show that the lowpass is orthonormal: give exact taps")


def _in_the_same_field(rows: LaurentMatrix, dilation: int) -> LaurentMatrix | None:
    """P S^T / dilation has orthonormal rows, and its completion times S completes P."""
    size = rows.shape[1]
    pairs = [(isqrt(dilation - b * b), b) for b in range(isqrt(dilation) + 1)]
    usable = [(a, b) for a, b in pairs if a * a + b * b == dilation and (not b or size % 2 == 0)]
    # Reflections mix the roots of radicals, which makes their closed forms long.
    if not usable or not rows.field.exact or isinstance(rows.field, Radicals):
        return None
    a, b = usable[0]
    blocks = [[a * (i == j) + b * (j - i) * (i // 2 == j // 2) for j in range(size)] for i in range(size)]
    scale = from_coefficients(rows.field, {0: blocks})
    columns = scale @ rows.transpose() * fmpq(1, dilation)
    completed = paraunitary_extension(columns).completed.transpose()
    return LaurentMatrix(completed.rows[rows.shape[0] :]) @ scale


def completing_rows(rows: LaurentMatrix, dilation: int, bits: int) -> LaurentMatrix:
    """The rows that complete these to a square X with X X* = dilation I.

    All is done in their own field, up to one square root for each new row.
    """
    field, reduction = rows.field, Reduction(rows.transpose())
    flatten(reduction)
    top = powers_of(reduction.reduced)[0]
    rest = complement(field, [reduction.vector(j, top) for j in range(reduction.width)])
    unscaled = from_coefficients(field, {0: rest}) @ reduction.q.adjoint().transpose()
    target = field_with_roots(field, bits)
    with field.working():
        scales = [root_in(target, field, dilation / inner(field, vector, vector)) for vector in rest]
    pairs = zip(lifted(unscaled, target).rows, scales, strict=True)
    return LaurentMatrix([entry * scale for entry in row] for row, scale in pairs)


def complement(field: Field, vectors: Sequence[Sequence[Element]]) -> list[list[Element]]:
    """Completes orthogonal vectors to an orthogonal basis, from the first unit vectors that serve."""
    size, basis = len(vectors[0]), list(vectors)
    pivots: list[int] = []
    # The projector on what is missing has a trace of 1 or more, so its diagonal passes this in one sweep. The
    # odd number makes a tie, which would let the choice depend on the precision, unlikely.
    least = field.element(fmpq(100, 271 * size))
    for i in range(size):
        if len(basis) == size:
            break
        rest = without_parts_along(field, [field.element(int(i == j)) for j in range(size)], basis)
        with field.working():
            if is_positive(field, rest[i] - least):
                basis.append([field.element(0) if j in pivots else x for j, x in enumerate(rest)])
                pivots.append(i)
    if len(basis) < size:
        raise PrecisionError("the balls are too wide to be completed: give more digits")
    return [list(vector) for vector in basis[len(vectors) :]]
