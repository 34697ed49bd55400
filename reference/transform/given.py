"""Banks and numbers as callers give them, in the forms that the transforms work on."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy
from flint import acb, arb, fmpq
from numpy.typing import NDArray

from ..algebra.balls import bits_for
from ..algebra.fields import RATIONALS, Balls, Element, Field
from ..algebra.members import as_lists, ball_of, in_one_field, member_of, number_of
from ..algebra.number_field import Algebraic, NumberField
from ..algebra.radicals import RADICALS, Radical
from ..algebra.symbolic import is_sympy
from ..any_bank import Exported, as_bank
from ..bank import FilterBank
from ..catalogue import known_spec, require_digits
from ..errors import InputError
from ..interval import IntervalWavelets
from ..interval.families import INTERVAL
from ..interval.specs import wavelets_of
from ..interval_bank import IntervalBank
from ..splines import SplineSpace
from .knots import Knots

Array = NDArray[numpy.object_]
# Whatever `as_bank` takes, `IntervalWavelets`, a `SplineSpace`, or a list of nested spaces or of their banks.
Wavelet = Any

GUARD_BITS = 64


def working_bits(digits: int) -> int:
    """The precision that results of so many digits are computed in."""
    return bits_for(require_digits(digits)) + GUARD_BITS


def built(wavelet: Wavelet, bits: int) -> FilterBank | IntervalWavelets | Knots:
    """What a transform works with. A spec of edges without a length serves signals of any length."""
    if isinstance(wavelet, (IntervalWavelets, Knots)):
        return wavelet
    if isinstance(wavelet, SplineSpace):
        return Knots.thinned(wavelet)
    if isinstance(wavelet, (list, tuple)):
        levels = [as_bank(each, bits) if isinstance(each, (str, Exported)) else each for each in wavelet]
        if any(isinstance(each, (SplineSpace, IntervalBank)) for each in levels):
            return Knots.listed(levels)
    name = getattr(wavelet, "spec", None) if isinstance(wavelet, Exported) else wavelet
    spec = known_spec(name) if isinstance(name, str) else None
    if spec and spec.family is INTERVAL and not (spec.get("edge") or spec.get("length")):
        return wavelets_of(spec, bits)
    bank = as_bank(wavelet, bits)
    return Knots.listed([bank]) if isinstance(bank, IntervalBank) else bank


def single_bank(wavelet: Wavelet, bits: int) -> FilterBank | IntervalBank:
    """Of edges, the shortest interval. Of knots, the finest level."""
    if not isinstance(wavelet, (IntervalWavelets, SplineSpace, list, tuple)):
        return as_bank(wavelet, bits)
    given = built(wavelet, bits)
    if isinstance(given, Knots):
        return given.bank(given.sizes[0])
    return given.bank() if isinstance(given, IntervalWavelets) else given


def array_of(data: Any, axes: int) -> Array:
    """An array of objects. Where one axis is due, a row or a column of sympy or mpmath is one."""
    is_matrix = hasattr(data, "tolist") and not hasattr(data, "ndim")
    try:
        array = numpy.array(data.tolist() if is_matrix else data, dtype=object)
    except ValueError:  # arrays of several shapes
        return numpy.empty(0, dtype=object)
    return array.ravel() if is_matrix and axes == 1 and 1 in array.shape else array


def member(field: Field, value: Any) -> Element:
    """A number of any library as a member of the field, or enclosed by it."""
    if isinstance(value, (int, float, fmpq, arb)):
        return field.element(value)
    if isinstance(field, Balls):
        ball = ball_of(value, field.bits)
        if field.real and isinstance(ball, acb):
            raise InputError(f"{value!r} is not a finite real number")
        return field.element(ball)
    return field.element(member_of(value))


def joint_field(field: Field, data: Any, bits: int) -> Field:
    """One that holds a bank's field and the numbers in this nest: exact if there is a simple one."""
    numbers = [number_of(each) for each in _irrationals(data)]
    own = in_one_field(numbers)[0]
    if own in (RATIONALS, field):
        return field
    if isinstance(field, Balls):
        return Balls(field.bits, field.real and own.real)
    # Several of sympy's irrationals make a field that no single one of them can be read into.
    if field == RATIONALS and own.exact and not any(map(is_sympy, numbers)):
        return own
    if _is_in_square_roots(field) and _is_in_square_roots(own):
        return RADICALS
    return Balls(bits, field.real and own.real)


def is_complex(data: Any) -> bool:
    """Whether some number in this nest is not real."""
    return any(not in_one_field([number_of(x)])[0].real for x in _irrationals(data) if not isinstance(x, arb))


def _is_in_square_roots(field: Field) -> bool:
    is_quadratic = isinstance(field, NumberField) and field.real and field.modulus.degree() <= 2
    return is_quadratic or field == RADICALS


def _irrationals(data: Any) -> Iterator[Any]:
    """The numbers of a nest that may be irrational."""
    if isinstance(data, (int, float, fmpq)) or getattr(getattr(data, "dtype", None), "kind", "O") in "iuf":
        return
    if isinstance(data, arb) and data.is_exact():
        return
    if (items := list(data.values()) if isinstance(data, Mapping) else as_lists(data)) is not None:
        for item in items:
            yield from _irrationals(item)
    elif (
        isinstance(data, (Radical, Algebraic, arb, acb, complex)) or is_sympy(data) or hasattr(data, "_mpc_")
    ):
        yield data
