"""`dwt_adjoint`: the transpose of `dwt` on signals of a `length`, which a backward pass must compute."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ..schemes.enclosure import Enclosure
from ..schemes.scheme import Scheme
from . import dwt, sizes
from .nesting import Message
from .operation import Filling, Operation, Problem, Rearrangement
from .pyramids import filled
from .sizes import Shape, Size


@dataclass(frozen=True, eq=False, kw_only=True)
class _Adjoint(Operation):
    """A rearrangement takes the scheme and the bands, and gives what is mistaken for the transpose."""

    def pose(
        self,
        scheme: Scheme,
        size: Size,
        shapes: Sequence[Shape],
        values: Filling,
        change: Rearrangement | None,
    ) -> Problem | None:
        approx, (details,) = filled(scheme, size, shapes, values)
        bands = approx, details["d"], size.shape[0]
        if (due := change((scheme, *bands)) if change else scheme.transposed(*bands)) is None:
            return None
        inputs = {"approx": approx.middle, "detail": details["d"].middle, **self.parameters_of(size)}
        return Problem(inputs, {"signal": due}, due.middle, values.used)

    def of_bands(self, bands: Sequence[Any], dimensions: int) -> Message:
        return dwt.OPERATION.of_bands(bands, dimensions)


def _inverse(given: tuple[Scheme, Enclosure, Enclosure, int]) -> Enclosure:
    scheme, approx, detail, length = given
    return scheme.merge(approx, detail, length, 0).part(slice(length))


OPERATION = _Adjoint(
    name="dwt_adjoint",
    data=("approx", "detail"),
    parameters=("length",),
    reply=("signal",),
    forward="dwt",
    sizes=sizes.LINES,
    mistakes={
        "it is the inverse: the transpose has the analysis filters, and folds the margins back": (_inverse)
    },
)
