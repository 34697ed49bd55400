"""Turns the failures of one operation into a counterexample, and says what they have in common."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from flint import arb, fmpq

from ....reference.algebra.balls import midpoint
from ....reference.algebra.rounding import DOUBLE, SINGLE
from ....reference.transform.modes import MODES
from ...base.figures import upper_bound
from ...model.conformance import Counterexample
from ..adapters.protocol import BREAKDOWNS
from .cases import TransformCase
from .problems import Poser, mapped
from .trial import Mismatch, Outcomes, Trial, compared

# A share of the rounding bound, below which an exact result is written as 0.
_NEGLIGIBLE = fmpq(1, 1 << 40)


def diagnosis(trial: Trial, outcomes: Outcomes, smallest: Mismatch) -> tuple[str, str]:
    """The kind of the fault, and a text that holds for any wavelet."""
    model, scope = trial.poser.model, _scope(outcomes, smallest.case, trial.poser.model.filters.length)
    if all(each.error is not None for each in (*outcomes.failed, smallest)) and len(outcomes.failed) > 2:
        if model.binary is DOUBLE and _explains(Poser(replace(model, binary=SINGLE)), outcomes):
            return "precision", f"its errors{scope} are too large for double precision, and fit single"
        for mode in MODES:
            if mode != model.mode and _explains(Poser(replace(model, mode=mode)), outcomes):
                return "mode", f"it does what PyWavelets calls {mode}"
    return smallest.kind, smallest.message + scope


def _explains(poser: Poser, outcomes: Outcomes) -> bool:
    """Whether another model gives the replies that failed, on the same inputs."""
    others = ((each, poser.pose(each.case)) for each in outcomes.failed)
    verdicts = (compared(each.case, problem, each.found or {}) for each, problem in others if problem)
    return not any(verdicts)


def _scope(outcomes: Outcomes, smallest: TransformCase, length: int) -> str:
    failed, passed = [each.case for each in outcomes.failed], outcomes.passed
    if not failed or not passed or outcomes.failed[-1].kind in BREAKDOWNS:  # the suite was cut short
        return ""
    failed.append(smallest)
    shortest = min(case.shape[0] for case in failed)
    lowest = min(case.level for case in failed)
    traits: dict[str, Callable[[TransformCase], bool]] = {
        f"at level {lowest} and deeper": lambda case: case.level >= lowest,
        f"for signals of length {shortest}": lambda case: case.shape == (shortest,),
        "for signals shorter than the filter": lambda case: min(case.shape) < length,
        "for odd lengths": lambda case: any(size % 2 for size in case.shape),
        "for even lengths": lambda case: not any(size % 2 for size in case.shape),
        "for images that are not square": lambda case: len(set(case.shape)) > 1,
        "for long signals": lambda case: case.shape[0] >= max(shortest, 2 * length, 16),
        f"for signals of length {shortest} or {shortest + 1}": lambda case: (
            case.shape in ((shortest,), (shortest + 1,))
        ),
    }
    # The most telling trait is the rarest among the cases that passed.
    exceptions = {words: sum(map(has, passed)) for words, has in traits.items() if all(map(has, failed))}
    best = min(exceptions, key=exceptions.__getitem__, default=None)
    return f" (seen only {best})" if best and exceptions[best] < len(passed) else ""


def counterexample(
    trial: Trial, mismatch: Mismatch, kind: str, message: str, failed: Sequence[TransformCase]
) -> Counterexample:
    """A mismatch as it is reported, with its numbers as text and the sizes of all that `failed`."""
    problem, case = mismatch.problem, mismatch.case
    return Counterexample(
        case.op,
        kind,
        message,
        mapped(_text, problem.signal),
        trial.request(case.op, problem),
        None if mismatch.found is None else mapped(_text, mismatch.found),
        mapped(_text, problem.expected) if problem.expected and not trial.blind else None,
        None if mismatch.error is None else upper_bound(mismatch.error),
        None if mismatch.bound is None else upper_bound(mismatch.bound),
        len(failed),
        tuple(dict.fromkeys(each.label for each in failed)),
    )


def _text(value: float | arb) -> str:
    """The shortest decimal of the nearest double."""
    if isinstance(value, arb):
        if not value.is_finite():
            return "any"
        is_zero = abs(midpoint(value)) < midpoint(value.rad()) * _NEGLIGIBLE
        value = 0.0 if is_zero else float(value)
    return repr(value + 0.0).removesuffix(".0")
