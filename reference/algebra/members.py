"""Numbers as callers give them, from Python, numpy, mpmath or sympy, as members of one field."""

from collections.abc import Sequence
from functools import cache
from numbers import Complex, Real
from typing import Any

from flint import acb, arb, fmpq

from .balls import rational, require_closed
from .fields import RATIONALS, Balls, Element, Field
from .number_field import Algebraic, NumberField
from .radicals import RADICALS, Radical, closed_form
from .symbolic import is_sympy, sympy_number

DEFAULT_BITS = 256


def number_of(value: Any) -> Any:
    """The value, checked, in a form that `in_one_field` takes. Floats are taken exactly."""
    if isinstance(value, (fmpq, arb, acb, Radical, Algebraic)):
        return value
    if is_sympy(value) and not getattr(value, "is_Number", False):
        require_closed(value)
        if (form := closed_form(value)) is not None:
            return form
        from .joint_field import require_algebraic

        require_algebraic(value)
        return value
    if hasattr(value, "_mpc_") or (isinstance(value, Complex) and not isinstance(value, Real)):
        real, imaginary = rational(value.real), rational(value.imag)
        return _gaussian().generator * imaginary + real if imaginary else real
    return rational(value)


def in_one_field(numbers: Sequence[Any]) -> tuple[Field, list[Element]]:
    """The simplest field that holds these results of `number_of`, and them in it. A ball makes all balls."""
    if balls := [each for each in numbers if isinstance(each, (arb, acb))]:
        bits = max(DEFAULT_BITS, *(each.bits() for each in balls))
        enclosed = [ball_of(each, bits) for each in numbers]
        wide = Balls(bits, real=not any(isinstance(each, acb) for each in enclosed))
        return wide, list(map(wide.element, enclosed))
    fields: set[Field] = {each.field for each in numbers if isinstance(each, Algebraic)}
    has_roots = any(isinstance(each, Radical) for each in numbers)
    if not any(map(is_sympy, numbers)):
        if len(fields) + has_roots <= 1:
            field = RADICALS if has_roots else next(iter(fields), RATIONALS)
            return field, list(map(field.element, numbers))
        if None not in (forms := list(map(closed_form, numbers))):
            return RADICALS, forms
    from .joint_field import joint_field

    return joint_field([each if is_sympy(each) else sympy_number(each) for each in numbers])


def member_of(value: Any) -> Element:
    """One number, in a field of its own."""
    number = number_of(value)
    return in_one_field([number])[1][0] if is_sympy(number) else number


def ball_of(value: Any, bits: int) -> Any:
    """An `arb` around any number, or an `acb` if it is complex. That of an exact one has so many bits."""
    member = member_of(value)
    if isinstance(member, Algebraic):
        return member.field.enclose(member, bits)
    if isinstance(member, Radical):
        return member.enclose(bits)
    return RATIONALS.enclose(member, bits) if isinstance(member, fmpq) else member


def as_lists(value: Any) -> list[Any] | None:
    """The items of a sequence or an array, or the rows of a matrix of any library. None for a number."""
    if isinstance(value, (list, tuple, range)) or getattr(value, "ndim", 0) > 0:
        return list(value)
    return list(value.tolist()) if hasattr(value, "tolist") and not hasattr(value, "ndim") else None


@cache
def _gaussian() -> NumberField:
    return NumberField.quadratic(-1)
