"""Arrays in lists, tuples and dicts, as requests and replies hold them."""

from collections.abc import Callable
from typing import Any

import numpy

from ..schemes.enclosure import Array

Message = dict[str, Any]


_NESTS = (list, tuple, dict)  # these very types: an Enclosure is a tuple too, and no nest


def mapped(function: Callable[[Any], Any], nest: Any) -> Any:
    """The same nest, with a function applied to each leaf."""
    if type(nest) is dict:
        return {key: mapped(function, each) for key, each in nest.items()}
    return type(nest)([mapped(function, each) for each in nest]) if type(nest) in _NESTS else function(nest)


def leaves(nest: Any) -> list[Any]:
    """All that is no list, tuple or dict, in order."""
    if type(nest) not in _NESTS:
        return [nest]
    found = []
    for each in nest.values() if type(nest) is dict else nest:
        found += leaves(each) if type(each) in _NESTS else [each]
    return found


def plain(nest: Any, of_number: Callable[[Any], Any] | None = None) -> Any:
    """As JSON would give it back, and perhaps with a function applied to each number."""
    if isinstance(nest, dict):
        return {key: plain(each, of_number) for key, each in nest.items()}
    if isinstance(nest, numpy.ndarray):
        return plain(nest.tolist(), of_number) if of_number else nest.tolist()
    if isinstance(nest, (list, tuple)):
        return [plain(each, of_number) for each in nest]
    return of_number(nest) if of_number else nest


def arrays_like(pattern: Any, found: Any) -> list[Array] | None:
    """The arrays that stand where the pattern has its leaves. None if the nesting is another."""
    if type(pattern) not in _NESTS:
        try:
            return [found if isinstance(found, numpy.ndarray) else numpy.array(found, float)]
        except (TypeError, ValueError):  # ragged
            return None
    if (type(pattern) is dict) != isinstance(found, dict) or len(found) != len(pattern):
        return None
    if type(pattern) is dict:
        if found.keys() != pattern.keys():
            return None
        pattern, found = list(pattern.values()), [found[key] for key in pattern]
    arrays = []
    for own, other in zip(pattern, found, strict=True):
        # R and MATLAB write a list of one number as that number.
        if (inner := arrays_like(own, numpy.array([other]) if isinstance(other, float) else other)) is None:
            return None
        arrays += inner
    return arrays
