"""From a lone mask, one side of a bank, or a dilation matrix to a normalised bank of one lowpass."""

import numbers
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from math import lcm, prod
from operator import sub
from typing import Any

from flint import arb, fmpq, fmpq_mat, fmpz_mat

from ..reference.algebra.balls import fraction, midpoint, precision, rational
from ..reference.algebra.coefficients import field_with_roots, lifted, root_in
from ..reference.algebra.fields import RATIONALS
from ..reference.algebra.laurent import Laurent, Point
from ..reference.algebra.matrix import LaurentMatrix
from ..reference.algebra.members import from_parts
from ..reference.algebra.radicals import RADICALS
from ..reference.algebra.symbolic import is_sympy
from ..reference.algebra.sympy_matrices import as_symbol
from ..reference.bank import FilterBank, Guarantee
from ..reference.errors import InputError
from .approximation import approximation_order
from .normalisation import normalisation
from .outcome import Status

QUINCUNX = ((1, 1), (1, -1))
BITS = 256
NEARLY = fmpq(1, 10**6)
MAX_COSETS = 4096
MAX_ROWS = 16  # of matrix taps
MAX_POWER = 8  # of a dilation matrix
MAX_PRODUCT_TAPS = 20_000
_ROUNDED = (
    "these floats are rounded, and rounding destroys the sum rules on which smoothness rests: give "
    "fractions or radicals, or call certify(taps, sobolev=True), which finds the exact mask near them"
)


def one_side(bank: FilterBank, side: int = 0) -> FilterBank:
    """The lowpass of a side, with what the witness says of it."""
    mask, facts = bank.sides[side][0], bank.witness
    alone = FilterBank((mask,), None, bank.dilation)
    if facts is None:
        return alone
    orders = {name: counts[side : side + 1] for name, counts in facts.orders.items()}
    holds = facts.holds & {"normalisation", "orthogonality"}
    return alone.witnessed(Guarantee(facts.method, facts.statement, holds, orders))


def refinable(bank: FilterBank, side: int = 0) -> FilterBank:
    """The lowpass of a side. A scalar one that has a sum rule is normalised, whatever its scale was."""
    alone = one_side(bank, side)
    if alone.multiplicity > 1 or normalisation(alone) or not approximation_order(alone):
        return alone
    return rescaled(alone) or alone


def rescaled(bank: FilterBank) -> FilterBank | None:
    """A scalar lowpass divided so that its sum is dilation^d. None if its sum may be 0."""
    total = bank.lowpass[0, 0].at_one()
    if bank.field.is_zero(total) is not False:
        return None
    with bank.field.working():
        mask = _plain(bank.lowpass * (bank.channels / total))
    orders = bank.witness.orders if bank.witness else {}
    facts = Guarantee("theorem", "a mask divided by its sum", frozenset({"normalisation"}), orders)
    return FilterBank((mask,), None, bank.dilation).witnessed(facts)


def is_a_mask(value: object) -> bool:
    """Whether it is taps or a symbol, and no bank or spec."""
    return _is_nested(value) or isinstance(value, (Laurent, LaurentMatrix)) or is_sympy(value)


def bank_of_mask(given: Any, dilation: Any, dimension: int | None) -> FilterBank:
    """The normalised bank of a lone mask in any customary scale. An InputError says why there is none."""
    if isinstance(mask := as_symbol(given), LaurentMatrix):
        readings = [_normalised(mask, dilation)]
    else:
        shape = _shape(given)
        may_be_matrices = len(shape) > 2 and shape[-1] == shape[-2]
        dimensions = [len(shape), *[len(shape) - 2] * may_be_matrices] if dimension is None else [dimension]
        readings = [_from_taps(given, dilation, each) for each in dimensions]
        if len(readings) > 1:
            readings = [each for each in readings if each and approximation_order(each)]
            if len(readings) != 1:
                raise InputError(
                    f"an array of the shape {shape} may hold matrix taps or scalar ones: "
                    f"give dimension={len(shape) - 2} or dimension={len(shape)}"
                )
    if readings[0] is None:
        raise InputError(
            "the mask refines no function: give a lowpass, whose taps do not sum to 0, or matrix taps whose "
            "sum has the eigenvalue 1, dilation^d or its square root"
        )
    return readings[0]


def with_dilation(bank: FilterBank, dilation: Any) -> FilterBank | None:
    """The normalised bank of a lone lowpass under a whole dilation, a matrix, or "quincunx"."""
    matrix = _matrix_of(dilation, bank.dimension)
    if matrix is None and dilation == bank.dilation and normalisation(own := refinable(bank)):
        return own
    found = _normalised(bank.lowpass, dilation)
    if not (found and found.witness and bank.witness and matrix == fmpz_mat(list(map(list, QUINCUNX)))):
        return found
    # Wherever the product of two steps must vanish, one of its factors is at (pi, pi).
    orders = {"approximation_order": bank.witness.orders.get("quincunx_order", ())[:1]}
    return found.witnessed(replace(found.witness, orders=orders))


def on_its_own_lattice(bank: FilterBank) -> FilterBank:
    """If the taps lie on a coset of B Z^d, the mask of phi(B x), which is just as smooth."""
    points = sorted({k for entry in bank.lowpass.entries() for k in entry.terms})
    steps = fmpz_mat([list(map(sub, k, points[0])) for k in points])
    basis = fmpz_mat(steps.hnf().tolist()[: bank.dimension])
    if basis.nrows() < bank.dimension or abs(basis.det()) < 2:
        return bank
    places = (fmpq_mat(steps) * fmpq_mat(basis).inv()).tolist()
    moved = {k: tuple(map(int, place)) for k, place in zip(points, places, strict=True)}
    return FilterBank((_moved(bank.lowpass, moved),), None, bank.dilation)


def _moved(mask: LaurentMatrix, places: Mapping[Point, Point]) -> LaurentMatrix:
    return mask.map(lambda x: Laurent(x.field, x.dimension, {places[k]: c for k, c in x.terms.items()}))


def _plain(mask: LaurentMatrix) -> LaurentMatrix:
    """Over the rationals, if no tap has a root."""
    if mask.field != RADICALS or any(x.rational() is None for x in mask.coefficients()):
        return mask
    return mask.converted(RATIONALS, lambda x: x.rational())


def _matrix_of(dilation: Any, dimension: int) -> fmpz_mat | None:
    """None for a whole number."""
    if isinstance(dilation, numbers.Integral):
        if int(dilation) < 2:
            raise InputError(f"the dilation must be an integer of at least 2, not {dilation!r}")
        if int(dilation) ** dimension > MAX_COSETS:
            raise InputError(f"the dilation {dilation} makes more cosets than the limit of {MAX_COSETS}")
        return None
    rows: Any = QUINCUNX if isinstance(dilation, str) and dilation == "quincunx" else dilation
    rows = rows.tolist() if hasattr(rows, "tolist") else rows
    if _shape(rows) != (dimension,) * 2 or not all(isinstance(x, numbers.Integral) for x in _taps(rows)):
        raise InputError(
            f"the dilation cannot be {dilation!r}: give a whole number, a {dimension} x {dimension} matrix "
            'of them, or in two variables "quincunx"'
        )
    return fmpz_mat([list(map(int, row)) for row in rows])


def _normalised(mask: LaurentMatrix, dilation: Any) -> FilterBank | None:
    matrix = _matrix_of(dilation, mask.dimension)
    if mask.shape[0] > MAX_ROWS:
        raise InputError(f"a lone mask is limited to taps of {MAX_ROWS} x {MAX_ROWS}")
    if matrix is None:
        cosets, power, bank = int(dilation) ** mask.dimension, 1, FilterBank((mask,), None, int(dilation))
    else:
        cosets, (power, bank) = abs(int(matrix.det())), _iterated(mask, matrix)
    if bank.multiplicity == 1:
        return rescaled(bank)
    # The eigenvalue of the sum is that of this project, of a mean, or of orthonormal taps.
    field = field_with_roots(mask.field, BITS)
    root = root_in(field, RATIONALS, fmpq(cosets**power))
    scaled = bank.lowpass, bank.lowpass * cosets**power, _plain(lifted(bank.lowpass, field) * root)
    banks = [each for x in scaled if normalisation(each := FilterBank((x,), None, bank.dilation))]
    return next(filter(approximation_order, banks), banks[0] if banks else None)


def _iterated(mask: LaurentMatrix, matrix: fmpz_mat) -> tuple[int, FilterBank]:
    """The least p with M^p = c I for a c > 1, and the mask P(z^(M^(p-1))) ... P(z^M) P(z) of the same phi."""
    powers = [matrix**n for n in range(MAX_POWER + 1)]
    count = next((n for n, x in enumerate(powers) if x[0, 0] > 1 and x == powers[0] * x[0, 0]), None)
    if count is None:
        raise InputError(
            f"a dilation matrix must have a power up to the {MAX_POWER}th that is a multiple of the "
            "identity, and must expand"
        )
    points = {k for entry in mask.entries() for k in entry.terms}
    factors = [
        _moved(mask, {k: tuple(map(int, (each * fmpz_mat([[n] for n in k])).entries())) for k in points})
        for each in powers[:count]
    ]
    widths = zip(*(map(sub, each.box()[1], each.box()[0]) for each in factors), strict=True)
    if (taps := prod(1 + sum(each) for each in widths)) > MAX_PRODUCT_TAPS:
        raise InputError(
            f"{count} steps with this matrix make a mask of {taps} taps, and the limit is "
            f"{MAX_PRODUCT_TAPS}: give a matrix of which a lower power is a multiple of the identity"
        )
    whole = factors[0]
    for each in factors[1:]:
        whole = each @ whole
    return count, FilterBank((whole,), None, int(powers[count][0, 0]))


def _is_nested(value: Any) -> bool:
    return isinstance(value, (list, tuple)) or getattr(value, "ndim", 0) > 0


def _shape(taps: Any) -> tuple[int, ...]:
    if not _is_nested(taps):
        return ()
    if not len(taps):
        raise InputError("a mask needs at least one tap")
    return len(taps), *_shape(taps[0])


def _taps(nested: Any) -> Iterator[Any]:
    for each in nested:
        yield from _taps(each) if _is_nested(each) else [each]


def _from_taps(given: Any, dilation: Any, dimension: int) -> FilterBank | None:
    def bank_of(taps: Any) -> FilterBank | None:
        return _normalised(FilterBank.from_taps([taps], dimension=dimension).lowpass, dilation)

    taps = list(_taps(given))
    if not any(map(_is_a_float, taps)):
        return bank_of(given)
    if not all(isinstance(x, (numbers.Complex, Decimal, fmpq)) for x in taps):
        raise InputError("the mask has floats among exact numbers: give each float as a fraction")
    is_complex = any(getattr(x, "imag", 0) for x in taps)
    parts = [getattr(x, "real", x) for x in taps] + [getattr(x, "imag", 0) for x in taps if is_complex]
    largest = max(abs(rational(x)) for x in parts) or fmpq(1)
    matrix = _matrix_of(dilation, dimension)
    cosets = int(dilation) ** dimension if matrix is None else abs(int(matrix.det()))
    with precision(BITS):
        unit = largest if len(_shape(given)) == dimension else midpoint(arb(cosets).sqrt())
    if (exact := _meant(parts, fmpq(1), largest) or _meant(parts, unit, largest)) is None:
        raise InputError(_ROUNDED)
    if is_complex:
        exact = [from_parts(*map(rational, pair)) for pair in zip(exact, exact[len(taps) :], strict=False)]
    bank = bank_of(_nested_like(given, iter(exact)))
    # Shorter floats that were widened look exact, but just miss the first sum rule.
    is_in_doubt = bank is not None and bank.field.real and not approximation_order(bank)
    if bank and is_in_doubt and approximation_order(bank.within(NEARLY)).status is not Status.REFUTED:
        raise InputError(_ROUNDED)
    return bank


def _is_a_float(tap: Any) -> bool:
    return isinstance(tap, (numbers.Complex, Decimal)) and not isinstance(tap, numbers.Rational)


def _nested_like(model: Any, taps: Iterator[Any]) -> Any:
    return [_nested_like(each, taps) for each in model] if _is_nested(model) else next(taps)


def _meant(taps: Sequence[Any], unit: fmpq, largest: fmpq) -> list[Any] | None:
    """The simple fractions that floats stand for, as multiples of `unit`. None if they are rounded.

    Such fractions have a common denominator of less than half the float's bits, or are the floats themselves
    with eight bits to spare. A decimal of 3 to 12 digits that the float does not hold exactly is rounded.
    """
    bits = min({2: 11, 4: 24}.get(getattr(x, "itemsize", 8), 53) for x in taps)
    # Singles that were widened to doubles still fill a single's bits, and no more.
    lengths = [
        int(x.p // (x.p & -x.p)).bit_length() for x in map(rational, taps) if x and x.q.bit_length() > 1
    ]
    if all(x.q & (x.q - 1) == 0 for x in map(rational, taps)) and 22 <= max(lengths, default=0) <= 24:
        bits = 24
    values = [fraction(rational(x) / unit) for x in taps]
    top = fraction(largest / unit)
    common = lcm(*(x.denominator for x in values))
    if unit == 1 and common * top < 2 ** (bits - 8):
        return values
    printed = [Decimal(str(x)).normalize() for x in taps if _is_a_float(x)]
    if any(
        2 < len(x.as_tuple().digits) <= 12 and Fraction(x) / fraction(unit) not in values for x in printed
    ):
        return None
    most = 2 ** (bits // 2 - 2)
    simple = [x.limit_denominator(most) for x in values]
    are_near = all(abs(x - y) <= top / 2 ** (bits - 3) for x, y in zip(values, simple, strict=True))
    return simple if are_near and lcm(*(x.denominator for x in simple)) <= most else None
