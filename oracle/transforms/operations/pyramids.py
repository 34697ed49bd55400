"""What the operations share that split the approximation again and again, or put it together."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import product
from typing import Any, NamedTuple

import numpy

from ..schemes.enclosure import ANY, Enclosure, peak
from ..schemes.scheme import Scheme
from .nesting import Message, mapped
from .operation import Filling, Operation, Problem, Rearrangement
from .sizes import Shape, Size


class Pyramid(NamedTuple):
    approx: Any
    levels: list[dict[str, Any]]  # the details from coarse to fine, with the keys of `Bands`


@cache
def detail_keys(count: int) -> list[str]:
    """For so many axes. In an image: horizontal, vertical, diagonal."""
    return ["".join(reversed(letters)) for letters in product("ad", repeat=count)][1:]


def triple(details: dict[str, Any]) -> tuple[Any, ...]:
    """The horizontal, vertical and diagonal details of an image."""
    return tuple(details[key] for key in detail_keys(2))


def _band_shape(scheme: Scheme, shape: Shape, axes: Sequence[int], key: str) -> Shape:
    if len(shape) == 1:
        return (scheme.counts(shape[0])[key == "d"],)
    lengths = list(shape)
    for axis, letter in zip(axes, key, strict=True):
        lengths[axis] = scheme.counts(shape[axis])[letter == "d"]
    return tuple(lengths)


def shapes_of(scheme: Scheme, size: Size) -> list[Shape] | None:
    """Of the input of each level, from the finest on. None where the transform is not defined."""
    axes, shapes = size.transformed, [size.shape]
    is_simple = size.level == len(axes) == 1
    if scheme.is_one_level and not is_simple:
        return None
    for depth in range(size.level):
        if depth:
            shapes.append(_band_shape(scheme, shapes[-1], axes, "a" * len(axes)))
        for axis in axes:
            length = shapes[-1][axis]
            if not scheme.takes(length, depth) or not (is_simple or min(scheme.counts(length))):
                return None
    return shapes


def _analysed(scheme: Scheme, data: Enclosure, size: Size) -> Pyramid:
    axes, levels = size.transformed, list[dict[str, Any]]()
    for depth in range(size.level):
        bands = dict(scheme.analysed(data, axes, depth))
        data = bands.pop("a" * len(axes))
        levels.insert(0, bands)
    return Pyramid(data, levels)


def _synthesised(scheme: Scheme, pyramid: Pyramid, size: Size, shapes: Sequence[Shape]) -> Enclosure:
    data, axes, key = pyramid.approx, size.transformed, "a" * len(size.transformed)
    for details, depth in zip(pyramid.levels, reversed(range(size.level)), strict=True):
        coarse = data.part(tuple(map(slice, _band_shape(scheme, shapes[depth], axes, key))))
        data = scheme.synthesised({key: coarse, **details}, shapes[depth], axes, depth)
    restored: Enclosure = data
    return restored


def filled(scheme: Scheme, size: Size, shapes: Sequence[Shape], values: Filling) -> Pyramid:
    """Coefficients of the right shapes that are those of no signal in particular."""
    axes = size.transformed

    def band(shape: Shape, key: str) -> Enclosure:
        return Enclosure(values.array(_band_shape(scheme, shape, axes, key)))

    approx, keys = band(shapes[-1], "a" * len(axes)), detail_keys(len(axes))
    return Pyramid(approx, [{key: band(shape, key) for key in keys} for shape in reversed(shapes)])


@dataclass(frozen=True, eq=False, kw_only=True)
class PyramidOperation(Operation):
    packed: Callable[[Pyramid], Message]  # the coefficients as the protocol nests them

    def of_bands(self, bands: Sequence[Any], dimensions: int) -> Message:
        keys = detail_keys(dimensions)
        levels = (bands[first : first + len(keys)] for first in range(1, len(bands), len(keys)))
        return self.packed(Pyramid(bands[0], [dict(zip(keys, each, strict=True)) for each in levels]))

    def nested(self, pyramid: Pyramid, finest_first: bool) -> Message:
        """`packed`, perhaps with each list of bands the other way round."""
        message = self.packed(pyramid)
        return {key: bands[::-1] for key, bands in message.items()} if finest_first else message


@dataclass(frozen=True, eq=False, kw_only=True)
class Analysis(PyramidOperation):
    data: tuple[str, ...] = ("signal",)

    def pose(
        self,
        scheme: Scheme,
        size: Size,
        shapes: Sequence[Shape],
        values: Filling,
        change: Rearrangement | None,
    ) -> Problem | None:
        signal = values.array(size.shape)
        pyramid = _analysed(scheme, Enclosure(signal), size)
        if change and (pyramid := change(pyramid)) is None:
            return None
        inputs = {"signal": signal, **self.parameters_of(size)}
        return Problem(inputs, self.nested(pyramid, scheme.finest_first), signal, values.used)


@dataclass(frozen=True, eq=False, kw_only=True)
class Synthesis(PyramidOperation):
    reply: tuple[str, ...] = ("signal",)
    is_inverse: bool = True

    def pose(
        self,
        scheme: Scheme,
        size: Size,
        shapes: Sequence[Shape],
        values: Filling,
        change: Rearrangement | None,
    ) -> Problem | None:
        """On any coefficients, not only those of a signal: so no fault of the analysis can hide one."""
        if (doubting := scheme.for_round_trips) is not None:
            return None if change else self._round_trip(doubting, size, shapes, values)
        pyramid = filled(scheme, size, shapes, values)
        taken = change(pyramid) if change else pyramid
        if change and (taken is None or _shapes(taken) != _shapes(pyramid)):
            return None
        restored = _synthesised(scheme, taken, size, shapes)
        signal = restored.middle[tuple(map(slice, size.shape))]
        inputs = mapped(lambda band: band.middle, self.nested(pyramid, scheme.finest_first))
        return Problem(inputs | self.parameters_of(size), {"signal": restored}, signal, values.used)

    def _round_trip(self, scheme: Scheme, size: Size, shapes: Sequence[Shape], values: Filling) -> Problem:
        """Where the inverse must infer coefficients, only the signal itself says what is due."""
        signal = values.array(size.shape)
        pyramid = _analysed(scheme, Enclosure(signal), size)
        plain, inside = _synthesised(scheme, pyramid, size, shapes), tuple(map(slice, size.shape))
        due = Enclosure(numpy.zeros(plain.middle.shape), radius := numpy.full(plain.middle.shape, ANY))
        due.middle[inside], radius[inside] = signal, peak(plain.radius)
        inputs = mapped(lambda band: scheme.precision.stored(band.middle), self.packed(pyramid))
        return Problem(inputs | self.parameters_of(size), {"signal": due}, signal, values.used)


def _shapes(pyramid: Pyramid) -> Any:
    return mapped(lambda band: band.middle.shape, list(pyramid))


def inverse_of(forward: Analysis, name: str, parameters: tuple[str, ...] = ()) -> Synthesis:
    """The operation that takes what `forward` gives, on the same sizes."""
    return Synthesis(
        name=name,
        data=forward.reply,
        parameters=parameters,
        forward=forward.name,
        packed=forward.packed,
        sizes=forward.sizes,
        mistakes=forward.mistakes,
        is_classic=forward.is_classic,
        is_stationary=forward.is_stationary,
    )
