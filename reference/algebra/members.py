"""Numbers as callers give them, from Python, numpy, mpmath or sympy, as members of one field."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from numbers import Complex, Rational, Real
from typing import Any

from flint import acb, arb, fmpq

from ..errors import InputError
from .balls import rational, require_closed
from .complex_radicals import COMPLEX_RADICALS, ComplexRadical, complex_form
from .fields import RATIONALS, Balls, Element, Field
from .number_field import Algebraic, NumberField
from .radicals import RADICALS, Radical, closed_form
from .symbolic import is_sympy, sympy_number

DEFAULT_BITS = 256
_OWN_FIELDS: dict[type, Field] = {Radical: RADICALS, ComplexRadical: COMPLEX_RADICALS}


def number_of(value: Any) -> Any:
    """The value, checked, in a form that `in_one_field` takes. Floats are taken exactly."""
    if isinstance(value, (fmpq, arb, acb, Radical, Algebraic, ComplexRadical)):
        return value
    if is_sympy(value) and not getattr(value, "is_Number", False):
        return _of_sympy(value)
    if hasattr(value, "_mpc_") or (isinstance(value, Complex) and not isinstance(value, Real)):
        return _gaussian(rational(value.real), rational(value.imag))
    return rational(value)


def _of_sympy(value: Any) -> Any:
    """One that square roots do not give stays as it is, until its field is known."""
    require_closed(value)
    if not value.is_number:
        raise InputError(f"a {type(value).__name__} is no number")
    if (real := closed_form(value)) is not None:
        return real
    if (form := complex_form(value)) is None:
        from .joint_field import require_algebraic

        require_algebraic(value)
        return value
    x, y = form.real.rational(), form.imag.rational()
    return _gaussian(x, y) if x is not None and y is not None else form if form.imag else form.real


def in_one_field(numbers: Sequence[Any]) -> tuple[Field, list[Element]]:
    """The simplest field that holds these results of `number_of`, and them in it. A ball makes all balls."""
    if balls := [each for each in numbers if isinstance(each, (arb, acb))]:
        bits = max(DEFAULT_BITS, *(each.bits() for each in balls))
        enclosed = [ball_of(each, bits) for each in numbers]
        wide = Balls(bits, real=not any(isinstance(each, acb) for each in enclosed))
        return wide, list(map(wide.element, enclosed))
    if not any(map(is_sympy, numbers)):
        fields: set[Field] = {_OWN_FIELDS.get(type(x)) or x.field for x in numbers if not isinstance(x, fmpq)}
        wider = [RADICALS, COMPLEX_RADICALS] if len(fields) > 1 else fields or [RATIONALS]
        for field in wider:
            with suppress(InputError):
                return field, list(map(field.element, numbers))
    from .joint_field import joint_field

    return joint_field([each if is_sympy(each) else sympy_number(each) for each in numbers])


def member_of(value: Any) -> Element:
    """One number, in a field of its own."""
    number = number_of(value)
    return in_one_field([number])[1][0] if is_sympy(number) else number


def member_in(field: Field, value: Any) -> Element:
    """Like `field.element`, but a real quadratic field takes its members as square roots too."""
    if not isinstance(field, NumberField) or not (isinstance(value, Radical) or is_sympy(value)):
        return field.element(value)
    if field.real and field.modulus.degree() == 2:
        number, centre = Radical(value), field.as_square_root()[0]
        whole = number.terms.get((1, frozenset()), fmpq())
        if (slope := ((number - whole) / Radical(field.generator - centre)).rational()) is None:
            raise InputError(f"{number} is not in the field of {field.generator}")
        return (field.generator - centre) * slope + whole
    return field.element(value)


def ball_of(value: Any, bits: int) -> Any:
    """An `arb` around any number, or an `acb` if it is complex. That of an exact one has so many bits."""
    member = member_of(value)
    if isinstance(member, Algebraic):
        return member.field.enclose(member, bits)
    if isinstance(member, (Radical, ComplexRadical)):
        return member.enclose(bits)
    return RATIONALS.enclose(member, bits) if isinstance(member, fmpq) else member


def parts_of(value: Element) -> tuple[Element, Element]:
    """The real and the imaginary part of a member of any field: in square roots, or else balls."""
    if isinstance(value, Algebraic) and not value.field.real:
        form = complex_form(value)
        value = value.field.enclose(value, 4 * DEFAULT_BITS) if form is None else form
    return (value.real, value.imag) if isinstance(value, (acb, ComplexRadical)) else (value, fmpq())


def from_parts(real: Element, imaginary: Element) -> Element:
    """Undoes `parts_of`."""
    if isinstance(real, arb) or isinstance(imaginary, arb):
        return acb(ball_of(real, 4 * DEFAULT_BITS), ball_of(imaginary, 4 * DEFAULT_BITS))
    return ComplexRadical(Radical(real), Radical(imaginary))


def as_lists(value: Any) -> list[Any] | None:
    """The items of a sequence or an array, or the rows of a matrix of any library. None for a number."""
    if hasattr(value, "A1"):  # numpy's matrix, whose rows are matrices again
        return list(value.A)
    if isinstance(value, (list, tuple, range)) or getattr(value, "ndim", 0) > 0:
        return list(value)
    return list(value.tolist()) if hasattr(value, "tolist") and not hasattr(value, "ndim") else None


def as_vector(value: Any) -> Any:
    """The numbers of a row or a column of sympy or mpmath, as a list. Anything else as it is."""
    return list(value) if 1 in (getattr(value, "rows", 0), getattr(value, "cols", 0)) else value


def is_a_float(value: Any) -> bool:
    """Whether it is a real or complex floating-point number of any library, and so may have been rounded."""
    is_binary = isinstance(value, Complex) or hasattr(value, "_mpf_") or hasattr(value, "_mpc_")
    return is_binary and not isinstance(value, (Rational, arb, acb))


def _gaussian(real: fmpq, imaginary: fmpq) -> Element:
    return _gaussian_field().generator * imaginary + real if imaginary else real


@cache
def _gaussian_field() -> NumberField:
    return NumberField.quadratic(-1)
