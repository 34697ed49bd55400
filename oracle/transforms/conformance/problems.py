"""From a case to the request that is sent, and the reply that is due."""

import struct
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import cycle, islice
from math import prod
from typing import Any

from flint import arb

from ....reference.algebra.rounding import SINGLE
from ....reference.transform.modes import shortest_signal
from ..adapters.protocol import OPS, Message
from .cases import FORWARD_OF, IMAGE_OPS, TransformCase, impulse
from .exact_transform import Line, TransformModel, largest, norm
from .layout import is_complete

_ANYTHING = arb(0, arb.pos_inf())


@dataclass(frozen=True)
class Problem:
    inputs: Message  # floats
    expected: Message  # balls
    signal: list[Any]
    count: int  # of the case's values that it used


def mapped(function: Any, value: Any) -> Any:
    """The nested lists, or a message of them, with a function applied to each number."""
    if isinstance(value, dict):
        return {key: mapped(function, each) for key, each in value.items()}
    if value and isinstance(value[0], list):
        return [mapped(function, each) for each in value]
    return list(map(function, value))


def rows_of(value: Any, path: str = "") -> Iterator[tuple[str, list[Any]]]:
    """Each innermost list, with its place."""
    if isinstance(value, dict):
        for key, each in value.items():
            yield from rows_of(each, key)
    elif value and isinstance(value[0], list):
        for number, each in enumerate(value):
            yield from rows_of(each, f"{path}[{number}]")
    else:
        yield path, value


@dataclass(frozen=True)
class Poser:
    model: TransformModel
    inverses: dict[TransformCase, Problem] = field(
        default_factory=dict
    )  # shared by models with one `inverse_rule`

    def pose(self, case: TransformCase) -> Problem | None:
        """None where the transform is not defined."""
        model = self.model
        if model.convention.doubled and case.op not in OPS[:2]:  # once, or at each level: there is no rule
            return None
        sizes = case.shape if case.op in IMAGE_OPS else model.sizes(case.shape[0], case.level)
        if min(sizes) < shortest_signal(model.mode):
            return None
        if len(case.shape) + case.level > 2 and not all(min(model.counts(size)) for size in sizes):
            return None
        if case.op in FORWARD_OF and self._is_complete:
            return self.inverses.get(case) or self.inverses.setdefault(case, self._synthesis(case))
        signal = _filled(self._values(case), case.shape)
        coefficients = self._analysis(FORWARD_OF.get(case.op, case.op), mapped(arb, signal), case.level)
        if case.op in FORWARD_OF:
            inputs = mapped(lambda ball: self._stored(float(ball)), coefficients)
            return Problem(inputs, {"signal": self._round_trip(signal, case)}, signal, prod(case.shape))
        level = {"level": case.level} if case.op == "wavedec" else {}
        return Problem({"signal": signal, **level}, coefficients, signal, prod(case.shape))

    @cached_property
    def _is_complete(self) -> bool:
        return is_complete(self.model)

    def _stored(self, value: float) -> float:
        return struct.unpack("f", struct.pack("f", value))[0] if self.model.binary is SINGLE else value

    def _values(self, case: TransformCase) -> Iterator[float]:
        return map(self._stored, cycle(case.values)) if self.model.binary is SINGLE else cycle(case.values)

    def _analysis(self, op: str, signal: Any, level: int) -> Message:
        if op == "dwt2":
            approx, *details = self.model.dwt2(signal)
            return {"coeffs": [approx, details]}
        bands = self.model.wavedec(signal, level)
        return {"coeffs": bands} if op == "wavedec" else dict(zip(("approx", "detail"), bands, strict=True))

    def _synthesis(self, case: TransformCase) -> Problem:
        """On any coefficients, not only those of a signal: so no fault of the analysis can hide one."""
        model, values = self.model, self._values(case)
        restored: list[Any]
        signal: list[Any]
        if case.op == "idwt2":
            rows, columns = map(model.counts, case.shape)
            bands = [_filled(values, (down, across)) for across in columns for down in rows]
            inputs: Message = {"coeffs": [bands[0], bands[1:]]}
            restored = model.idwt2(mapped(arb, bands), case.shape)
            signal = [row[: case.shape[1]] for row in restored[: case.shape[0]]]
        else:
            counts = [model.counts(size) for size in reversed(model.sizes(case.shape[0], case.level))]
            bands = [_filled(values, (count,)) for count in (counts[0][0], *(each[1] for each in counts))]
            inputs = {"coeffs": bands} if case.op == "waverec" else {"approx": bands[0], "detail": bands[1]}
            restored = model.waverec([list(map(arb, band)) for band in bands], case.shape[0])
            signal = restored[: case.shape[0]]
        return Problem(inputs, {"signal": restored}, signal, sum(len(row) for _, row in rows_of(inputs)))

    def _round_trip(self, signal: list[Any], case: TransformCase) -> list[Any]:
        """Where the inverse must infer coefficients, only the signal itself says what is due."""
        gain, error = self._round_trip_costs
        steps = max(case.level, len(case.shape))
        size = largest([arb(value) for _, row in rows_of(signal) for value in row])
        noise = self.model.noise(arb(0)) + arb(0, (steps * error * gain**steps * size).abs_upper())

        def padded(line: list[Any], filler: Any) -> list[Any]:
            return line + [filler] * (self.model.restored(len(line)) - len(line))

        due = mapped(lambda value: value + noise, signal)
        if len(case.shape) == 1:
            return padded(due, _ANYTHING)
        rows = [padded(row, _ANYTHING) for row in due]
        return padded(rows, [_ANYTHING] * len(rows[0]))

    @cached_property
    def _round_trip_costs(self) -> tuple[arb, arb]:
        """How much one level there and back may magnify, and its relative error, the taps' own included."""
        filters, size = self.model.filters, 2 * self.model.filters.length
        bands = tuple(replace(band, padding=1) for band in self.model.convention.bands)
        convention = replace(self.model.convention, approx=bands[0], detail=bands[1], extra_samples=(0, 1))
        periodic = replace(self.model, convention=convention, mode="periodization")
        defects: Line = []
        for place in (0, 1):
            signal = list(map(arb, impulse(place, size)))
            defects += [a - b for a, b in zip(periodic.idwt(periodic.dwt(signal), size), signal, strict=True)]
        gain = norm([norm(a) * norm(b) for a, b in zip(filters.analysis, filters.synthesis, strict=True)])
        drift = filters.length if self.model.mode == "antireflect" else 1
        return gain * drift, norm(defects)


def _filled(values: Iterator[float], shape: tuple[int, ...]) -> list[Any]:
    if len(shape) == 1:
        return list(islice(values, shape[0]))
    return [_filled(values, shape[1:]) for _ in range(shape[0])]
