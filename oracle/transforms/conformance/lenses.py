"""One level of one line, through whichever operation an implementation has."""

from collections.abc import MutableSequence
from dataclasses import dataclass, field, replace

import numpy

from ..adapters.protocol import Failure, Unsupported
from ..operations.nesting import arrays_like, leaves
from ..operations.operation import Operation, Problem, TransformCase
from ..schemes.banks import Pair
from ..schemes.enclosure import Array
from .schedule import impulse
from .subject import Subject
from .trial import Mismatch

SOLVING_NOISE = 2.0**-50  # that is left in the response to an impulse, where the taps are 0


class UnusableError(Exception):
    """There is no reply that could be a transform's."""

    def __init__(self, mismatch: Mismatch) -> None:
        super().__init__(mismatch.message)
        self.mismatch = mismatch


@dataclass
class Lens:
    """An image shows a line as its product with a fixed column, whose own transform is divided out."""

    subject: Subject
    operation: Operation
    finest_first: bool = False
    answered: MutableSequence[Mismatch] = field(default_factory=list)  # each request with its reply
    _columns: dict[int, list[tuple[int, float]]] = field(default_factory=dict)

    @property
    def sees_images(self) -> bool:
        return len(self.operation.sizes.of_line(1).shape) > 1

    def analysed(self, signal: Array) -> Pair:
        """The approximation and the detail."""
        size = len(signal)
        if not self.sees_images:
            approx, detail = self._ask(size, [signal])[:: -1 if self.finest_first else 1]
            return approx, detail
        (low, low_gain), (high, high_gain) = self._forward_column(size)
        bands = self._ask(size, [numpy.outer(impulse(size // 2, size), signal)])
        return self._row(bands[0], low) / low_gain, self._row(bands[3], high) / high_gain

    def synthesised(self, approx: Array, detail: Array, size: int) -> Array:
        """The signal of bands that stand for so many samples."""
        if not self.sees_images:
            return self._ask(size, [approx, detail][:: -1 if self.finest_first else 1])[0]
        column, nothing = impulse(len(approx) // 2, len(approx)), numpy.zeros(len(detail))

        def image(low: Array, high: Array) -> Array:
            return self._ask(size, [numpy.outer(x, y) for y in (low, high) for x in (column, nothing)])[0]

        if size not in self._columns:
            self._columns[size] = [_peak_of(_root(image(column, nothing)))]
        place, gain = self._columns[size][0]
        return self._row(image(approx, detail), place) / gain

    def _forward_column(self, size: int) -> list[tuple[int, float]]:
        """Where the two bands u and v of the fixed column are largest, and their values there.

        Its own square has the bands u u', v u', u v' and v v'. Only the diagonals of the middle two are used,
        for the sign of v: those are the same if the two are exchanged.
        """
        if size not in self._columns:
            column = impulse(size // 2, size)
            approx, mixed, _, diagonal = self._ask(size, [numpy.outer(column, column)])
            low, high, products = _root(approx), _root(diagonal), mixed.diagonal()
            count = min(len(low), len(high), len(products))
            sign = 1 if (low[:count] * high[:count]) @ products[:count] >= 0 else -1
            self._columns[size] = [_peak_of(low), _peak_of(sign * high)]
        return self._columns[size]

    def _row(self, image: Array, place: int) -> Array:
        if place >= len(image):
            raise UnusableError(self.answered[-1]._replace(kind="length", message="its bands vary in shape"))
        row: Array = image[place]
        return row

    def _ask(self, length: int, data: list[Array], level: int = 1) -> list[Array]:
        operation, size = self.operation, self.operation.sizes.of_line(length)._replace(level=level)
        is_forward, dimensions = operation.is_forward, len(size.shape)
        inputs = {"signal": data[0]} if is_forward else operation.of_bands(data, dimensions)
        inputs |= operation.parameters_of(size)
        values = numpy.concatenate([each.ravel() for each in data[:: -1 if self.finest_first else 1]])
        case = TransformCase(operation.name, size, values)
        problem = Problem(inputs, {}, data[0] if is_forward else numpy.zeros(0), values)
        try:
            reply = self.subject.ask(operation.name, inputs, size)
        except Failure as failure:
            raise UnusableError(Mismatch(case, problem, failure.kind, str(failure))) from None
        bands = [None] * (1 + level * ((1 << dimensions) - 1))
        arrays = arrays_like(operation.of_bands(bands, dimensions) if is_forward else {"signal": None}, reply)
        if arrays is None:
            message = "its result is not nested as the protocol says"
            raise UnusableError(Mismatch(case, problem, "length", message, reply))
        if not all(each.ndim == dimensions and numpy.isfinite(each).all() for each in leaves(arrays)):
            message = "its result is no list of finite numbers"
            raise UnusableError(Mismatch(case, problem, "value", message, reply))
        self.answered.append(Mismatch(case, problem, "taps", "", reply))
        return arrays


@dataclass
class DeepLens(Lens):
    """For a periodic `wavedec` that goes only to its full depth, or to a fixed number of levels above it.

    All but the finest detail is then the transform of the first approximation. Impulses give the matrix of
    that shorter transform, and the approximation is the solution of a linear system.
    """

    levels_left: int = 0
    matrices: dict[tuple[str, int], Array] = field(default_factory=dict)  # by operation and length

    def analysed(self, signal: Array) -> Pair:
        *coarser, detail = self._ask(len(signal), [signal], self._level(len(signal)))
        approx = self._solved(len(signal) // 2, numpy.concatenate(coarser))
        return numpy.where(abs(approx) > SOLVING_NOISE, approx, 0.0), detail

    def synthesised(self, approx: Array, detail: Array, size: int) -> Array:
        coarser = self._bands(self._solved(size // 2, approx))
        signal = self._ask(size, [*coarser, detail], self._level(size))[0]
        return numpy.where(abs(signal) > SOLVING_NOISE, signal, 0.0)

    def _level(self, size: int) -> int:
        if size.bit_count() != 1 or (level := size.bit_length() - 1 - self.levels_left) < 1:
            raise Unsupported("it takes only long powers of 2")
        return level

    def _bands(self, values: Array) -> list[Array]:
        return numpy.split(values, [len(values) >> depth for depth in range(self._level(len(values)), 0, -1)])

    def _solved(self, size: int, result: Array) -> Array:
        """The input of this length from which its operation makes this result."""
        if len(result) != size:
            raise Unsupported("it has no single level, and its levels keep more values than samples")
        key, level, quiet = (self.operation.name, size), self._level(size), replace(self, answered=[])
        try:
            if key not in self.matrices:
                inputs = ([x] if self.operation.is_forward else self._bands(x) for x in numpy.eye(size))
                columns = [numpy.concatenate(quiet._ask(size, each, level)) for each in inputs]
                self.matrices[key] = numpy.array(columns).T
            return numpy.linalg.solve(self.matrices[key], result).astype(float)
        except ValueError:  # the matrix is ragged, not square, or singular
            message = "its levels are those of no transform that can be inverted"
            raise UnusableError(
                (quiet.answered or self.answered)[-1]._replace(kind="value", message=message)
            ) from None


def _root(square: Array) -> Array:
    """The column x for which this is x x', and whose sum is not negative."""
    diagonal = square.diagonal()
    if not len(diagonal) or diagonal.max() <= 0:
        return numpy.zeros(len(square))
    column: Array = square[:, diagonal.argmax()] / numpy.sqrt(diagonal.max())
    return -column if column.sum() < 0 else column


def _peak_of(column: Array) -> tuple[int, float]:
    place = int(abs(column).argmax()) if len(column) else 0
    return place, float(column[place]) if column.any() else 1.0
