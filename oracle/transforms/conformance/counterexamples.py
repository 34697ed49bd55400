"""A mismatch as it is reported."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

import numpy

from ....reference.algebra.balls import rational
from ...base.figures import upper_bound
from ...model.conformance import Counterexample
from ..operations.nesting import mapped, plain
from ..operations.operation import TransformCase
from ..schemes.enclosure import ANY, Enclosure
from .trial import Mismatch, Trial, paired

# A share of the rounding bound, below which a result is the rounding error of a 0.
_NEGLIGIBLE = 2.0**-7
_CANCELLED = 2.0**-51  # likewise, of the largest value of its band


def counterexample(
    trial: Trial, mismatch: Mismatch, kind: str, message: str, failed: Sequence[TransformCase]
) -> Counterexample:
    """With its numbers as text, and the sizes of all that `failed`."""
    problem, case = mismatch.problem, mismatch.case
    is_known = problem.expected and not trial.is_blind
    error, bound = _worst(mismatch) if is_known else (None, None)
    return Counterexample(
        case.op,
        kind,
        message,
        as_text(problem.signal),
        plain(trial.subject.request(case.op, problem.inputs, case.size)),
        None if mismatch.found is None else as_text(mismatch.found),
        plain(mapped(_due_text, problem.expected)) if is_known else None,
        error,
        bound,
        len(failed),
        tuple(dict.fromkeys(each.size.label for each in failed)),
    )


def as_text(numbers: Any) -> Any:
    """The nest, with the shortest decimal of each double."""
    return plain(numbers, lambda value: repr(value + 0.0).removesuffix(".0"))


def _due_text(band: Enclosure) -> Any:
    size = abs(band.middle)
    is_zero = (size <= numpy.multiply(band.radius, _NEGLIGIBLE)) & (size <= _CANCELLED * size.max(initial=1))
    texts = numpy.array(as_text(numpy.where(is_zero, 0.0, band.middle)), object).reshape(size.shape)
    return numpy.where(numpy.equal(band.radius, ANY), "any", texts)


def _worst(mismatch: Mismatch) -> tuple[Decimal | None, Decimal | None]:
    """The largest error among the values that are wrong, and what rounding may cost at that place."""
    pairs = paired(mismatch.problem.expected, mismatch.found or {}) or []
    worst = []
    for due, found in pairs:
        if not numpy.isfinite(found).all():
            return None, None
        errors, radii = abs(found - due.middle), numpy.broadcast_to(due.radius, found.shape)
        if (errors > radii).any():
            place = int(numpy.where(errors > radii, errors, 0).argmax())
            error = abs(rational(found.flat[place]) - rational(due.middle.flat[place]))
            worst.append((error, rational(radii.flat[place])))
    if not worst:
        return None, None
    error, bound = max(worst)
    return upper_bound(error), upper_bound(bound)
