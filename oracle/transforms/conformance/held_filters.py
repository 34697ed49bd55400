"""The filters that a program says it holds, beside those that it applies."""

from dataclasses import replace

import numpy

from ....reference.two_channel import ROLES
from ...model.conformance import Counterexample, OperationResult, TransformVerdict
from ..adapters.protocol import Abandoned, Failure, Unsupported
from ..operations import FILTERS
from ..operations.nesting import plain
from ..schemes.linear import Linear
from .counterexamples import as_text
from .filters import as_rows
from .fitting import overlay
from .operation_verdict import Judged
from .subject import Rows, Subject
from .yardstick import Refusal, Yardstick


def held_rows(subject: Subject) -> Rows:
    """Its reply to `filters`, or one of the protocol's exceptions."""
    reply = subject.ask(FILTERS.name, {})
    for role, taps in reply.items():
        if not (
            isinstance(taps, numpy.ndarray) and taps.ndim == 1 and numpy.isfinite(taps).all() and taps.any()
        ):
            raise Failure("value", f"its {role} is no list of finite numbers that are not all 0")
    return tuple(tuple(taps.tolist()) for taps in reply.values())


def judged_filters(subject: Subject, yardstick: Yardstick | Refusal) -> Judged:
    """Whether they include those that it applies, in any direction, sign and scale."""
    if (
        isinstance(yardstick, Refusal)
        or not isinstance(yardstick.scheme, Linear)
        or not yardstick.has_filters
    ):
        return Judged(
            OperationResult(TransformVerdict.UNSUPPORTED, "there are no filters to compare them with")
        )
    scheme, request = yardstick.scheme, plain(subject.request(FILTERS.name, {}))
    applied = as_rows(scheme.filters.analysis, scheme.filters.synthesis)
    try:
        rows = held_rows(subject)
    except Unsupported as why:
        return Judged(OperationResult(TransformVerdict.UNSUPPORTED, str(why)))
    except Abandoned as why:
        return Judged(OperationResult(TransformVerdict.UNDECIDED, f"not tested: {why}"))
    except Failure as failure:
        return _faulty(Counterexample(FILTERS.name, failure.kind, str(failure), [], request, None, None))
    # A program may apply its filters in a form of its own, such as a ladder, with constants of few digits.
    digits = subject.plan.digits or scheme.precision.digits
    tolerance = 4 * max(10.0**-digits, scheme.precision.relative(scheme.length))
    seen = applied[: 4 if yardstick.probes.response.synthesis else 2]
    if all(any(_is_same(held, taps, tolerance) for held in rows) for taps in seen):
        return Judged(OperationResult(TransformVerdict.CONFORMS, cases=1))
    found, expected = (as_text(dict(zip(ROLES, each, strict=True))) for each in (rows, applied))
    message = "they are not those that the transform applies"
    return _faulty(Counterexample(FILTERS.name, "value", message, [], request, found, expected))


def _is_same(held: tuple[float, ...], applied: tuple[float, ...], tolerance: float) -> bool:
    taps = {place: tap for place, tap in enumerate(held) if tap}
    return any(overlay(taps, numpy.array(applied[::step])).distance <= tolerance for step in (1, -1))


def _faulty(example: Counterexample) -> Judged:
    result = OperationResult(TransformVerdict.FAULTY, example.message, cases=1)
    return Judged(result, replace(example, message=f"{example.op}: {example.message}"))
