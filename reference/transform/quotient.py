"""Infinite sequences as quotients of Laurent polynomials, and their proved truncations."""

from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from flint import fmpq

from ..algebra.balls import bounds, midpoint, precision, rational
from ..algebra.fields import RATIONALS, Element, Field
from ..algebra.laurent import Laurent
from ..algebra.matrix import LaurentMatrix
from ..algebra.members import in_one_field
from ..algebra.points import at_points
from ..algebra.rounding import TWO, floor_log, to_multiple
from ..algebra.symbolic import Symbolic, is_sympy
from ..algebra.sympy_matrices import matrices_from_sympy
from ..algebra.wiener import rough_inverse, sum_norm
from ..errors import InputError
from .inverse import reciprocal

MAX_TERMS = 300_000
MAX_STEPS = 16
# The rough inverse has a norm below 2^50 / |D|, and enters a perturbation squared.
GUARD_BITS = 128

Terms = TypeVar("Terms", Laurent, LaurentMatrix)


@dataclass(frozen=True, repr=False)
class Quotient(Symbolic, Generic[Terms]):
    """The summable sequence whose symbol is numerator(z) / denominator(z^stride).

    For several scaling functions the numerator is a `LaurentMatrix`, and the terms are matrices.
    """

    numerator: Terms
    denominator: Laurent
    stride: int = 1

    def __post_init__(self) -> None:
        if is_sympy(self.numerator) or is_sympy(self.denominator):
            top, bottom = matrices_from_sympy([self.numerator, self.denominator])
            vars(self).update(numerator=top[0, 0] if top.shape == (1, 1) else top, denominator=bottom[0, 0])

    @property
    def is_finite(self) -> bool:
        """Whether the denominator is a single term, so that `truncated` leaves nothing out."""
        return len(self.denominator.terms) == 1

    def __call__(self, *point: Any) -> Any:
        """The value of the symbol at z, or at each point of an array, as for a `Laurent`."""
        whole, bottom = self.numerator, self.denominator.upsampled(self.stride)

        def value_at(*one: Any) -> Any:
            divisor = bottom.value_at(*one)
            if divisor == 0:
                raise InputError(f"the denominator is 0 at {', '.join(map(str, one))}")
            if isinstance(whole, Laurent):
                return _ratio(whole.value_at(*one), divisor)
            return [[_ratio(entry.value_at(*one), divisor) for entry in row] for row in whole.rows]

        return at_points(value_at, point, bottom.dimension)

    def __repr__(self) -> str:
        return f"<Quotient: {self}>"

    def __str__(self) -> str:
        if self.is_finite:
            return str(self.truncated(1)[0])
        return f"({self.numerator}) / ({self.denominator.upsampled(self.stride)})"

    def _sympy_(self) -> Any:
        if self.is_finite:
            return self.truncated(1)[0]._sympy_()
        return self.numerator._sympy_() / self.denominator.upsampled(self.stride)._sympy_()

    def truncated(self, tolerance: Any) -> tuple[Terms, fmpq]:
        """Finitely many terms, and a proved bound, within the tolerance, on the sum of all errors.

        The sum covers the terms left out. So it also bounds the error of filtering data of modulus at most 1.
        The terms are in the numerator's field. If they are balls, the errors are the distances from those.
        """
        goal = rational(tolerance)
        if goal <= 0:
            raise InputError(f"the tolerance must be positive, not {tolerance!r}")
        whole = self.numerator
        matrix = whole if isinstance(whole, LaurentMatrix) else LaurentMatrix([[whole]])
        terms, error = self._expanded(matrix, goal)
        if error:
            terms, error = _without_least_terms(terms, error, goal)
        return (terms, error) if isinstance(whole, LaurentMatrix) else (terms[0, 0], error)

    def _expanded(self, top: LaurentMatrix, goal: fmpq) -> tuple[LaurentMatrix, fmpq]:
        bottom, field = self.denominator, top.field
        if not bottom.terms:
            raise InputError("the denominator is zero")
        if not top.coefficients():
            return top, fmpq()
        if self.is_finite and field.is_zero(bottom.at_one()) is False:
            return top * reciprocal(bottom).upsampled(self.stride), fmpq()
        if not field.real:
            # The product has real coefficients, and its zeros on the torus are those of D and their mirrors.
            mirror = bottom.adjoint().reflected()
            top, bottom = top * mirror.upsampled(self.stride), bottom * mirror
        size = sum((_modulus(field, x) for x in top.coefficients()), fmpq())
        inverse, error = _inverse_in_any_field(bottom, goal / (2 * size))
        own = Laurent(field, top.dimension, {k: field.element(x) for k, x in inverse.terms.items()})
        return top * own.upsampled(self.stride), error * size


def _ratio(top: Element, bottom: Element) -> Element:
    field, (one, other) = in_one_field([top, bottom])
    with field.working():
        return one / other


def _modulus(field: Field, value: Element) -> fmpq:
    """An upper bound."""
    return abs(value) if field == RATIONALS else bounds(field.upper_bound([value]))[1]


def _without_least_terms(terms: LaurentMatrix, error: fmpq, goal: fmpq) -> tuple[LaurentMatrix, fmpq]:
    rows = [[dict(entry.terms) for entry in row] for row in terms.rows]
    sizes = [(_modulus(terms.field, x), own, k) for row in rows for own in row for k, x in own.items()]
    for size, own, power in sorted(sizes, key=lambda each: each[0]):
        if error + size > goal:
            break
        error += size
        del own[power]
    return LaurentMatrix([Laurent(terms.field, terms.dimension, own) for own in row] for row in rows), error


def _inverse_in_any_field(symbol: Laurent, goal: fmpq) -> tuple[Laurent, fmpq]:
    """For real coefficients. If |D - E| <= d and |1/E| <= n, then |1/D - 1/E| <= n^2 d / (1 - n d)."""
    if symbol.field == RATIONALS:
        return _inverse(symbol, goal)
    scale = sum((_modulus(symbol.field, x) for x in symbol.terms.values()), fmpq())
    bits = GUARD_BITS + max(-floor_log(goal * scale, 2), 0)
    with precision(bits):
        balls = {k: symbol.field.enclose(x, bits).real for k, x in symbol.terms.items()}
    distance = sum((midpoint(ball.rad()) for ball in balls.values()), fmpq())
    middle = Laurent(RATIONALS, symbol.dimension, {k: midpoint(ball) for k, ball in balls.items()})
    if middle.terms:
        inverse, error = _inverse(middle, goal / 2)
        norm = sum_norm(inverse) + error
        if norm * distance < 1 and (total := error + norm**2 * distance / (1 - norm * distance)) <= goal:
            return inverse, total
    raise InputError("the balls of the denominator are too wide: give more digits, or a larger tolerance")


def _inverse(symbol: Laurent, goal: fmpq) -> tuple[Laurent, fmpq]:
    """If R = 1 - D U has norm r < 1, then 1/D = U / (1 - R) is within |U| r / (1 - r) of U."""
    if len(symbol.terms) == 1:
        return reciprocal(symbol), fmpq()
    one = Laurent.monomial(RATIONALS, (0,) * symbol.dimension)
    guess = rough_inverse(symbol)
    if guess is None:
        raise InputError("the denominator vanishes on the torus, or too nearly so to be inverted")
    for _ in range(MAX_STEPS):
        residual = one - symbol * guess
        size = sum_norm(residual)
        if size < 1 and (error := sum_norm(guess) * size / (1 - size)) <= goal:
            return guess, error
        if size >= 1 or len(guess.terms) > MAX_TERMS:
            break
        # Newton's step squares the residual. Rounding keeps the terms few and short, and adds as much again.
        better = guess + guess * residual
        allowed = max(size * size, goal / (4 * sum_norm(guess))) / (sum_norm(symbol) * len(better.terms))
        unit = TWO ** floor_log(allowed, 2)
        guess = Laurent(
            RATIONALS, symbol.dimension, {k: to_multiple(x, unit) for k, x in better.terms.items()}
        )
    raise InputError(
        f"the sequence decays too slowly to be truncated within {MAX_TERMS} terms: give a larger tolerance"
    )
