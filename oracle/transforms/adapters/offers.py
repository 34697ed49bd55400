"""What a Python object or module offers: its functions, and what it says of itself."""

import inspect
import re
from collections.abc import Callable, Mapping
from functools import wraps
from typing import Any

from ..operations import FILTERS, OPERATIONS
from ..operations.nesting import Message
from ..operations.operation import Signature

Function = Callable[..., Any]

# Transforms that libraries have and the protocol lacks. A report names them, so that none seems tested.
_OTHER_TRANSFORM = re.compile(
    r"(i?(mo)?(dwt|swt|cwt|dwpt|wpt|lwt|mra)|(fs)?wave(dec|rec)|wp(dec|rec)|(up|down)coef|WaveletPacket)"
    r"([23nN]D?)?"
)
_OTHER_NESTING = "its coefficients are not nested as in the protocol"
_MODE = re.compile(r"^_|^m$|mode|ext|bound|pad|^bc$|edge|border", re.IGNORECASE)


def functions_of(implementation: Any) -> dict[str, Function]:
    """Its functions that are named as operations, each with the protocol's parameters."""
    found = {op: each for op in OPERATIONS if callable(each := getattr(implementation, op, None))}
    listed = getattr(implementation, "ops", ())
    vouched = listed if isinstance(listed, (list, tuple)) else ()
    alien: dict[str, bool] = {}
    functions = {op: x if op in vouched else _tentative(OPERATIONS[op], x, alien) for op, x in found.items()}
    if (
        "swt" in found
        and "trim_approx" in _parameters(found["swt"])
        and "mode" not in _parameters(found["swt"])
    ):
        functions |= stationary_pair(found)
    return functions


def stationary_pair(found: Mapping[str, Function]) -> dict[str, Function]:
    """PyWavelets' `swt` and `iswt`, which take no mode, with the protocol's parameters."""
    pair: dict[str, Function] = {
        "swt": lambda signal, wavelet, mode, level: found["swt"](signal, wavelet, level, trim_approx=True),
        "iswt": lambda coeffs, wavelet, mode: found["iswt"](coeffs, wavelet),
    }
    return {op: each for op, each in pair.items() if op in found}


def _tentative(operation: Signature, function: Function, alien: dict[str, bool]) -> Function:
    """The function, made to decline where it seems to be some other function of this name.

    `alien` notes for each forward operation whether its first result was nested otherwise than is due.
    """
    if operation.is_classic:
        return function
    names, place = _parameters(function), len(operation.data) + 1
    count = place + 1 + len(operation.parameters)
    fits = takes(function, count) or (operation.is_inverse and takes(function, count + 1))
    doubts: tuple[type[Exception], ...] = (Exception,)
    if fits and operation is not FILTERS:  # behind *args, only a TypeError tells of other parameters
        doubts = (TypeError,) if place >= len(names) else () if _MODE.search(names[place]) else doubts
    due = ", ".join([*operation.data, "wavelet", "mode", *operation.parameters])

    @wraps(function)
    def tentative(*arguments: Any) -> Any:
        if alien.get(operation.forward or operation.name):
            raise NotImplementedError(_OTHER_NESTING)
        try:
            result = function(*(arguments[:1] if operation is FILTERS and not fits else arguments))
            operation.reply_of(result)
        except NotImplementedError:
            raise
        except doubts as error:
            if alien.get(operation.name) is False:  # it has answered as the protocol says
                raise
            doubt = f"it may not be a function of ({due}), and raised {type(error).__name__}"
            raise NotImplementedError(doubt) from None
        if operation.name not in alien:
            alien[operation.name] = operation.is_forward and not _begins_with_a_band(
                result, arguments[0].ndim
            )
        if alien[operation.name]:
            raise NotImplementedError(_OTHER_NESTING)
        return result

    return tentative


def _begins_with_a_band(result: Any, dimensions: int) -> bool:
    try:
        return not isinstance(result, Mapping) and _depth(result[0]) == dimensions
    except (TypeError, ValueError, IndexError):
        return True  # it is no other layout, but a fault


def _depth(value: Any) -> int:
    return 1 + _depth(value[0]) if isinstance(value, (list, tuple)) else int(getattr(value, "ndim", 0))


def facts_of(implementation: Any) -> Message:
    """The reply to `describe`. Its `ops` are only those that the protocol lacks."""
    facts: Message = {}
    for keys, kinds in (
        (("wavelets", "modes", "precision", "name", "version"), (str, list, tuple)),
        (("needs_length", "min_length"), (int,)),
    ):
        facts |= {key: x if isinstance(x := getattr(implementation, key, ()), kinds) else () for key in keys}
    return facts | {"ops": other_transforms(implementation)}


def other_transforms(implementation: Any) -> list[str]:
    """The names of its functions that seem to be transforms, and are no operations of the protocol."""
    names = (name for name in dir(implementation) if _OTHER_TRANSFORM.fullmatch(name))
    return [
        name for name in names if name not in OPERATIONS and callable(getattr(implementation, name, None))
    ]


def takes_length(operation: Signature, function: Function) -> bool:
    """Whether it is an inverse that takes one more argument, which is not PyWavelets' axis."""
    count = len(operation.data + operation.parameters) + 2
    more = _parameters(function)[count : count + 1]
    return operation.is_inverse and takes(function, count + 1) and more not in (["axis"], ["axes"])


def needs_length(functions: Mapping[str, Function]) -> bool:
    """Whether an inverse has a parameter `length`, and cannot be called without it."""
    return any(
        (known := OPERATIONS[op]).is_inverse
        and (known.is_classic or "length" in _parameters(function))
        and takes_length(known, function)
        and not takes(function, len(known.data + known.parameters) + 2)
        for op, function in functions.items()
    )


def takes(function: Function, count: int) -> bool:
    """Whether it can be called with so many arguments by position, as far as is known."""
    try:
        inspect.signature(function).bind(*range(count))
    except TypeError:
        return False
    except ValueError:  # a compiled function need not have a signature
        pass
    return True


def _parameters(function: Function) -> list[str]:
    """Those that have a name of their own."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except ValueError:
        return []
    return [each.name for each in parameters if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)]
