"""What `conform` needs to know of an operation."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from math import prod
from typing import Any, NamedTuple

import numpy

from ..schemes.enclosure import Array
from ..schemes.scheme import Scheme
from .nesting import Message
from .sizes import Shape, Size, Sizes

# Takes an operation's bands, and gives them in another order or sign. None where that means nothing.
Rearrangement = Callable[[Any], Any]


class TransformCase(NamedTuple):
    """`values` are repeated as far as needed: for the signal of this size, or for its coefficients."""

    op: str
    size: Size
    values: Array
    is_irregular: bool = False


class Problem(NamedTuple):
    inputs: Message  # arrays, and the operation's parameters
    expected: Message  # enclosures
    signal: Array  # for an inverse, the one that the coefficients stand for
    values: Array  # as they went into the inputs


class Filling:
    """Hands out the values of a case, as its precision stores them."""

    def __init__(self, values: Array) -> None:
        self._values, self._count = values, 0

    def array(self, shape: Shape) -> Array:
        start, self._count = self._count, self._count + prod(shape)
        return self.used[start:].reshape(shape)

    @property
    def used(self) -> Array:
        if self._count > len(self._values):
            self._values = numpy.tile(self._values, -(-self._count // len(self._values)))
        return self._values[: self._count]


@dataclass(frozen=True, eq=False, kw_only=True)
class Signature:
    """A Python function takes the `data`, the wavelet and the mode, and then the `parameters`."""

    name: str
    data: tuple[str, ...] = ()
    parameters: tuple[str, ...] = ()
    reply: tuple[str, ...]
    # A function of this name has always been taken to be this operation, so its errors are faults.
    is_classic: bool = False
    forward: str | None = None  # the operation whose results it takes
    is_inverse: bool = False

    @property
    def is_forward(self) -> bool:
        """Whether it takes a signal."""
        return self.data == ("signal",)

    def reply_of(self, result: Any) -> Message:
        """The reply that a Python function's result stands for."""
        return dict(zip(self.reply, result if len(self.reply) > 1 else [result], strict=True))


@dataclass(frozen=True, eq=False, kw_only=True)
class Operation(Signature, ABC):
    """One that takes numbers."""

    sizes: Sizes
    is_stationary: bool = False  # it has a convention of its own, and only a periodic mode
    conventions: Mapping[str, Rearrangement] = field(default_factory=dict)  # that are right as well
    mistakes: Mapping[str, Rearrangement] = field(default_factory=dict)  # that a report can name

    @abstractmethod
    def pose(
        self,
        scheme: Scheme,
        size: Size,
        shapes: Sequence[Shape],
        values: Filling,
        change: Rearrangement | None,
    ) -> Problem | None:
        """A request and the reply that is due, or None. `shapes` are those of the input of each level."""

    @abstractmethod
    def of_bands(self, bands: Sequence[Any], dimensions: int) -> Message:
        """The approximation and then each detail, from coarse to fine, as it nests them."""

    def passes(self, size: Size) -> int:
        """How often a line is split or merged on the way."""
        return size.level * ((1 << len(size.transformed)) - 1)

    def parameters_of(self, size: Size) -> Message:
        """The keys of a request that are no data."""
        known = {"level": size.level, "axes": size.axes, "length": size.length}
        return {key: known[key] for key in self.parameters}
