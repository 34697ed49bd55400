"""Requests and replies, as every implementation exchanges them: see docs/conform.md."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any

from ...model.results import Release

Message = dict[str, Any]
Handler = Callable[[Message], Any]

REPLY_KEYS = {
    "dwt": ("approx", "detail"),
    "idwt": ("signal",),
    "wavedec": ("coeffs",),
    "waverec": ("signal",),
    "dwt2": ("coeffs",),
    "idwt2": ("signal",),
}
OPS = tuple(REPLY_KEYS)
PRECISIONS = ("double", "single")
BREAKDOWNS = ("nonsense", "crash", "hang", "flood")
DEEPEST_NESTING = 4


class Unsupported(Exception):
    """The implementation declines a request, and says why."""


class Failure(Exception):
    """There is no usable reply. The kind is "error", or one of the BREAKDOWNS."""

    def __init__(self, kind: str, message: str) -> None:
        super().__init__(message)
        self.kind = kind


class Abandoned(Exception):
    """The implementation broke down so often that it is not started again."""


@dataclass(frozen=True)
class Description:
    wavelets: tuple[str, ...]
    modes: tuple[str, ...]
    ops: tuple[str, ...] = OPS[:2]
    precision: str = "double"
    release: Release | None = None


@dataclass(frozen=True)
class Implementation:
    """Asks a handler, and lets through only what the protocol allows."""

    handler: Handler
    on_breakdown: Callable[[Failure], None] = lambda failure: None

    def describe(self) -> Description:
        try:
            reply = self._reply({"op": "describe"}, ("wavelets", "modes"))
        except Unsupported as why:
            raise Failure("nonsense", f"it declined to: {why}") from None
        wavelets, modes, ops = (_names(key, reply.get(key) or ()) for key in ("wavelets", "modes", "ops"))
        precision = reply.get("precision") or "double"
        for key, given, known in (("ops", ops, (*OPS, "describe")), ("precision", [precision], PRECISIONS)):
            if strange := [each for each in given if each not in known]:
                raise Failure("nonsense", f'"{key}" holds {quoted(strange[0])}: give {", ".join(known)}')
        name, version = (str(reply.get(key) or "") for key in ("name", "version"))
        offered = tuple(op for op in OPS if op in OPS[:2] or op in ops)
        return Description(wavelets, modes, offered, precision, Release(name, version) if name else None)

    def ask(self, request: Message) -> Message:
        """The reply's numbers, as nested lists of floats."""
        keys = REPLY_KEYS[request["op"]]
        try:
            reply = self._reply(request, keys)
            return {key: _numbers(key, reply[key], DEEPEST_NESTING) for key in keys}
        except Failure as failure:
            if failure.kind in BREAKDOWNS:
                self.on_breakdown(failure)
            raise

    def _reply(self, request: Message, keys: tuple[str, ...]) -> Mapping[str, Any]:
        reply = self.handler(request)
        if not isinstance(reply, Mapping):
            raise Failure("nonsense", f"it answered {quoted(reply)}, which is no object")
        if reply.get("error") is not None:
            raise Failure("error", f"it answered with the error {quoted(reply['error'])}")
        if reply.get("unsupported") not in (None, False):
            raise Unsupported(clipped(str(reply["unsupported"])))
        if missing := [key for key in keys if key not in reply]:
            raise Failure(
                "nonsense", f'its reply lacks "{missing[0]}", and has the keys {quoted(list(reply))}'
            )
        return reply


def clipped(text: str, most: int = 200) -> str:
    return text if len(text) <= most else text[: most - 3] + "..."


def quoted(value: object) -> str:
    return clipped(repr(value))


def _names(key: str, value: Any) -> tuple[str, ...]:
    names = [value] if isinstance(value, str) else value
    if not isinstance(names, (list, tuple)) or not all(isinstance(name, str) for name in names):
        raise Failure("nonsense", f'"{key}" is {quoted(value)}, which is no list of names')
    return tuple(dict.fromkeys(names))


def _numbers(key: str, value: Any, depth: int) -> list[Any]:
    """R and MATLAB write a list of one number as that number, and JavaScript writes NaN as null."""
    value = value.tolist() if hasattr(value, "tolist") else value
    if not isinstance(value, (list, tuple)):
        return [_number(key, value)]
    if set(map(type, value)) <= {float}:
        return list(value)
    if depth and any(isinstance(each, (list, tuple)) or getattr(each, "ndim", 0) for each in value):
        return [_numbers(key, each, depth - 1) for each in value]
    return [math.nan if each is None else _number(key, each) for each in value]


def _number(key: str, value: Any) -> float:
    if isinstance(value, bool) or not isinstance(value, Real):
        raise Failure("nonsense", f'"{key}" holds {quoted(value)}, which is no number')
    try:
        return float(value)
    except OverflowError:
        return math.inf
