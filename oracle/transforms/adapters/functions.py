"""Implementations in Python, as handlers of requests."""

import inspect
import sys
import warnings
from collections.abc import Callable, Mapping
from contextlib import redirect_stdout
from typing import Any

from ....reference.errors import InputError
from .protocol import OPS, Failure, Handler, Message, Unsupported, clipped

Functions = Mapping[str, Callable[..., Any]]


def handler_of(implementation: Any, inverse: Callable[..., Any] | None = None) -> Handler:
    """Of a function from request to reply, of `dwt` itself, or of an object with PyWavelets' functions."""
    functions = {op: getattr(implementation, op) for op in OPS if callable(getattr(implementation, op, None))}
    if "dwt" not in functions:
        if not callable(implementation):
            raise InputError(
                f"cannot test a {type(implementation).__name__}: give a function, "
                "an object with a function dwt, library= or command="
            )
        if inverse is None and not _takes(implementation, 3):
            if not _takes(implementation, 1):
                raise InputError("the function must take (signal, wavelet, mode), or one request")
            return _guarded(lambda request: implementation(_copied(request)))
        functions = {"dwt": implementation}
    if inverse is not None:
        if not callable(inverse) or not _takes(inverse, 4):
            raise InputError("the inverse must be a function of (approx, detail, wavelet, mode)")
        functions["idwt"] = inverse
    keys = "wavelets", "modes", "precision", "name", "version"
    facts = {key: getattr(implementation, key, None) for key in keys}
    return serving(
        functions, {key: each if isinstance(each, (str, list, tuple)) else () for key, each in facts.items()}
    )


def serving(functions: Functions, facts: Message) -> Handler:
    """The functions take PyWavelets' arguments, by position, with numpy arrays for the numbers."""

    def answer(request: Message) -> Message:
        from numpy import array

        op = request["op"]
        if op == "describe":
            return facts | {"ops": list(functions)}
        if op not in functions:
            raise NotImplementedError(f"there is no {op}")
        function, names = functions[op], (request["wavelet"], request["mode"])
        if op == "dwt":
            approx, detail = function(array(request["signal"]), *names)
            return {"approx": approx, "detail": detail}
        if op == "idwt":
            return {"signal": function(array(request["approx"]), array(request["detail"]), *names)}
        if op == "waverec":
            return {"signal": function([array(band) for band in request["coeffs"]], *names)}
        if op == "idwt2":
            approx, details = request["coeffs"]
            return {"signal": function((array(approx), tuple(map(array, details))), *names)}
        level = [request["level"]] if op == "wavedec" else []
        return {"coeffs": function(array(request["signal"]), *names, *level)}

    return _guarded(answer)


def _takes(function: Callable[..., Any], count: int) -> bool:
    try:
        inspect.signature(function).bind(*range(count))
    except TypeError:
        return False
    except ValueError:  # a compiled function need not have a signature
        pass
    return True


def _copied(value: Any) -> Any:
    """A handler may work in place."""
    if isinstance(value, dict):
        return {key: _copied(each) for key, each in value.items()}
    return [_copied(each) for each in value] if isinstance(value, list) else value


def _guarded(handler: Handler) -> Handler:
    def answer(request: Message) -> Any:
        try:
            # Standard output belongs to the report, and a warning on a short signal is no failure.
            with redirect_stdout(sys.stderr), warnings.catch_warnings(action="ignore"):
                return handler(request)
        except NotImplementedError as error:
            raise Unsupported(clipped(str(error)) or "not implemented") from None
        except KeyboardInterrupt:
            raise
        except BaseException as error:  # a panic in Rust is no Exception
            raise Failure("error", clipped(f"it raised {type(error).__name__}: {error}")) from None

    return answer
