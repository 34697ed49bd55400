"""Evaluates a function at one point, or at each point of an array."""

from collections.abc import Callable, Sequence
from typing import Any

from flint import fmpq

from ..errors import InputError
from .members import as_lists
from .radicals import Radical


def real_point(x: Any) -> fmpq | Radical:
    """A coordinate at which a spline can be evaluated exactly: rational, or in square roots."""
    if isinstance(x, fmpq):
        return x
    if getattr(x, "free_symbols", None):
        raise InputError(
            f"{x} has a free symbol, and a point is due: for a formula, call to_sympy on the spline"
        )
    point = Radical(x)
    return point if (exact := point.rational()) is None else exact


def at_points(function: Callable[..., Any], arguments: Sequence[Any], dimension: int = 1) -> Any:
    """`function` of one number for each variable; for arrays, an array of objects with its values.

    The `arguments` are one for each variable, and are broadcast as in numpy. In several variables they may
    also be a single point, or an array whose last axis has the coordinates.
    """
    if len(arguments) == 1 < dimension and (items := as_lists(arguments[0])) is not None:
        is_one_point = all(as_lists(each) is None for each in items)
        arguments = items if is_one_point else _coordinates(items)
    if len(arguments) != dimension:
        raise InputError(f"a point needs {dimension} coordinate{'s' * (dimension > 1)}, not {len(arguments)}")
    if all(as_lists(each) is None for each in arguments):
        return function(*arguments)
    import numpy

    try:
        arrays = numpy.broadcast_arrays(*(numpy.array(each, object) for each in arguments))
    except ValueError:
        raise InputError("the arrays of the coordinates must have one shape") from None
    values = [function(*point) for point in zip(*(each.flat for each in arrays), strict=True)]
    stacked = numpy.array(values, object)
    return stacked.reshape(arrays[0].shape + stacked.shape[1:])


def _coordinates(points: Sequence[Any]) -> list[Any]:
    import numpy

    return list(numpy.moveaxis(numpy.array(points, object), -1, 0))
