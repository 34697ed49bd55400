"""Our results as those of sympy, mpmath and numpy."""

import dataclasses
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from decimal import Decimal
from fractions import Fraction
from itertools import product
from typing import Any

from flint import acb, acb_mat, arb, arb_mat, fmpq, fmpq_mat, fmpq_mpoly, fmpq_poly, fmpz, fmpz_mat, fmpz_poly

from .algebra.balls import bits_for, rational
from .algebra.complex_radicals import ComplexRadical
from .algebra.dense import ExactMatrix, sympy_matrix
from .algebra.fields import RATIONALS, Balls, Rationals
from .algebra.laurent import Laurent
from .algebra.matrix import LaurentMatrix
from .algebra.members import ball_of, number_of
from .algebra.number_field import Algebraic
from .algebra.radicals import Radical, Radicals
from .algebra.symbolic import Symbolic, is_sympy, sympy_number, sympy_polynomial
from .any_bank import Exported
from .bank import Guarantee
from .catalogue import require_digits
from .errors import InputError, PrecisionError
from .interval.wavelets import IntervalWavelets
from .spec import Spec
from .splines import SplineSpace

_NUMBERS = (fmpq, arb, acb, Radical, Algebraic, ComplexRadical, fmpz, Fraction, Decimal, float, complex)
_MATRICES = (fmpq_mat, arb_mat, ExactMatrix, acb_mat, fmpz_mat)
_WITHOUT_NUMBERS = (Rationals, Radicals, Balls, Guarantee, Spec, type)
_SPARE_BITS = 16
_NOISE = 1e-15


def to_sympy(value: Any) -> Any:
    """A number, polynomial, matrix, spline or bank of wavecert's, or any nest of them, in sympy.

    What is exact stays exact. A ball becomes a `Float` with the digits that it is sure of. Polynomials are in
    z, or in z1, z2, ...; splines are in x. A bank becomes the arguments of `FilterBank`, as a dict.

    >>> from wavecert.reference import construct
    >>> to_sympy(construct("db2").lowpass[0, 0].to_list(0, 1))
    [1/4 + sqrt(3)/4, sqrt(3)/4 + 3/4]
    """
    return _ToSympy().converted(value)


def to_mpmath(value: Any, digits: int | None = None) -> Any:
    """The same in mpmath, with every number right to `digits` significant digits: by default `mp.dps`.

    A polynomial becomes the list of its coefficients, from its lowest power on, and a spline a function. A
    ball with too few digits is a PrecisionError. One that holds 0, within 10^-digits, becomes 0.

    >>> from wavecert.reference import construct
    >>> print(to_mpmath(construct("db3").lowpass)[0])
    0.470467207784164
    """
    import mpmath

    return _ToMpmath(require_digits(mpmath.mp.dps if digits is None else digits)).converted(value)


def to_numpy(value: Any) -> Any:
    """The same in float64 or complex128. Lists and matrices become arrays, and a spline a function.

    A polynomial becomes the array of its coefficients, from its lowest power on: one axis for each variable,
    and two more for a matrix other than 1 x 1. A ball becomes its midpoint, or 0 if it holds 0 and is
    narrower than 1e-15.

    >>> from wavecert.reference import construct
    >>> to_numpy(construct("cardinal", order=2).lowpass)
    array([0.5, 1. , 0.5])
    """
    return _ToNumpy().converted(value)


class _Conversion(ABC):
    """Walks a nest. Text, Python's integers, and whatever holds no numbers stay as they are."""

    bits: int | None = None

    def converted(self, value: Any) -> Any:
        if isinstance(value, _NUMBERS):
            return self.number(rational(value) if isinstance(value, (fmpz, Decimal)) else value)
        if isinstance(value, _MATRICES):
            return self.matrix(value)
        if isinstance(value, (fmpq_poly, fmpz_poly)):
            return self.symbolic(Laurent.from_list(RATIONALS, value.coeffs()))
        if isinstance(value, (Symbolic, fmpq_mpoly)):
            return self.symbolic(value)
        if isinstance(value, Exported):
            return self.converted(value._named_taps(self.bits))
        if is_sympy(value):
            return self.from_sympy(value)
        if hasattr(value, "_mpf_") or hasattr(value, "_mpc_"):
            return self.number(number_of(value))
        return self.nest(value)

    def nest(self, value: Any) -> Any:
        if isinstance(value, Mapping):
            return {key: self.converted(each) for key, each in value.items()}
        if hasattr(value, "_make"):  # a named tuple
            return value._make(map(self.converted, value))
        if isinstance(value, (list, tuple)):
            return self.sequence(value)
        if isinstance(value, SplineSpace):
            return self.converted(value.basis)
        if isinstance(value, IntervalWavelets):
            raise InputError("IntervalWavelets has no numbers of its own: convert its edge() or its bank()")
        if hasattr(value, "tolist"):  # an array of numpy's, or a matrix of mpmath's
            return self.converted(value.tolist())
        if dataclasses.is_dataclass(value) and not isinstance(value, _WITHOUT_NUMBERS):
            names = (each.name for each in dataclasses.fields(value) if each.init and each.repr)
            return {name: self.converted(getattr(value, name)) for name in names}
        return value

    def sequence(self, items: Any) -> Any:
        return type(items)(map(self.converted, items))

    def from_sympy(self, value: Any) -> Any:
        raise InputError(f"this {type(value).__name__} is sympy's already: use its evalf, or sympy.lambdify")

    @abstractmethod
    def number(self, value: Any) -> Any: ...

    @abstractmethod
    def matrix(self, value: Any) -> Any: ...

    @abstractmethod
    def symbolic(self, value: Any) -> Any: ...


class _ToSympy(_Conversion):
    def number(self, value: Any) -> Any:
        import sympy

        return (
            sympy.sympify(value, strict=True) if isinstance(value, (float, complex)) else sympy_number(value)
        )

    def matrix(self, value: Any) -> Any:
        return sympy_matrix(value)

    def symbolic(self, value: Any) -> Any:
        if not isinstance(value, fmpq_mpoly):
            return value._sympy_()
        return sympy_polynomial(_terms_of(value), value.context().names())

    def from_sympy(self, value: Any) -> Any:
        return value


class _Numeric(_Conversion):
    def symbolic(self, value: Any) -> Any:
        if isinstance(value, fmpq_mpoly):
            value = Laurent(RATIONALS, value.context().nvars(), _terms_of(value))
        if isinstance(value, Laurent):
            value = LaurentMatrix([[value]])
        if isinstance(value, LaurentMatrix):
            return self.sequence(_coefficients(value))
        if hasattr(value, "matrix"):  # a system of equations
            return self.matrix(value.matrix)
        if dataclasses.is_dataclass(value) and not callable(value):
            return self.nest(value)
        return self._function(value)

    def _function(self, spline: Callable[..., Any]) -> Callable[..., Any]:
        return lambda *point: self.converted(spline(*point))


def _terms_of(polynomial: fmpq_mpoly) -> dict[tuple[int, ...], Any]:
    return {tuple(map(int, power)): value for power, value in polynomial.to_dict().items()}


def _coefficients(symbol: LaurentMatrix) -> list[Any]:
    """Nested by variable over the bounding box, with a matrix for each power unless that is 1 x 1."""
    axes = [range(low, high + 1) for low, high in zip(*symbol.box(), strict=True)]
    taps: list[Any] = [
        symbol[0, 0][k]
        if symbol.shape == (1, 1)
        else ExactMatrix(symbol.field, ([x[k] for x in row] for row in symbol.rows), symbol.shape[1])
        for k in product(*axes)
    ]
    for axis in axes[:0:-1]:
        taps = [taps[start : start + len(axis)] for start in range(0, len(taps), len(axis) or 1)]
    return taps


class _ToMpmath(_Numeric):
    def __init__(self, digits: int) -> None:
        import mpmath

        self.mpmath, self.digits = mpmath, digits
        self.needed = bits_for(digits) - 2  # 2^-needed is below half of 10^-digits
        self.bits = self.needed + _SPARE_BITS

    def number(self, value: Any) -> Any:
        assert self.bits
        ball = ball_of(value, self.bits)
        if isinstance(ball, arb):
            return self._real(ball)
        return self.mpmath.mp.make_mpc((self._real(ball.real, ball)._mpf_, self._real(ball.imag, ball)._mpf_))

    def _real(self, part: arb, whole: acb | None = None) -> Any:
        """A part of a complex number is held to the digits of the whole."""
        ball = part if whole is None else whole
        is_noise = ball.contains(0) and ball.abs_upper() * 2**self.needed <= 1
        if not (is_noise or ball.rel_accuracy_bits() >= self.needed):
            known = max(ball.rel_accuracy_bits(), 0) * 30103 // 100000
            raise PrecisionError(
                f"{ball.str(8, radius=False)} is known to {known} digits, and {self.digits} are asked for: "
                f"compute it with more, as in construct(spec, digits={self.digits})"
            )
        mantissa, exponent = (0, 0) if part.contains(0) else map(int, part.mid().man_exp())
        return self.mpmath.mp.make_mpf(self.mpmath.libmp.from_man_exp(mantissa, exponent, self.bits, "n"))

    def matrix(self, value: Any) -> Any:
        rows = self.sequence(value.tolist())
        return (
            self.mpmath.matrix(rows) if rows and rows[0] else self.mpmath.matrix(value.nrows(), value.ncols())
        )


class _ToNumpy(_Numeric):
    bits = 128

    def __init__(self) -> None:
        import numpy

        self.numpy = numpy

    def number(self, value: Any) -> Any:
        if isinstance(value, (fmpq, Fraction)):
            return int(value.numerator) / int(value.denominator)
        ball = value if isinstance(value, (float, complex)) else ball_of(value, self.bits)
        if isinstance(ball, acb):
            return complex(self.number(ball.real), self.number(ball.imag))
        if isinstance(ball, arb):
            return 0.0 if ball.contains(0) and ball.rad() < _NOISE else float(ball)
        return ball

    def matrix(self, value: Any) -> Any:
        return self.numpy.array(list(map(self.number, value.entries()))).reshape(value.nrows(), value.ncols())

    def sequence(self, items: Any) -> Any:
        """Arrays that a function returned side by side stay apart, whatever their lengths."""
        converted = super().sequence(items)
        are_apart = any(getattr(x, "ndim", 0) or isinstance(x, (Laurent, LaurentMatrix)) for x in items)
        are_numbers = all(isinstance(x, (int, float, complex, self.numpy.ndarray)) for x in converted)
        if are_apart or not are_numbers or len(set(map(self.numpy.shape, converted))) > 1:
            return converted
        return self.numpy.array(converted)
