"""The verdict on the algorithm of one operation, with the implementation's own taps."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from ...model.conformance import Counterexample, OperationResult, TransformVerdict
from ..adapters.protocol import BREAKDOWNS
from ..operations import TRANSFORMS
from ..operations.operation import TransformCase
from ..schemes.decimated import Decimated
from ..schemes.linear import Linear
from .counterexamples import counterexample
from .diagnosis import OF_NUMBERS, diagnosis
from .schedule import fixed_suite, searched_cases, shared_cases, spare_cases, steady_cases
from .shrinking import shrunk
from .subject import Subject
from .trial import Outcomes, Trial
from .yardstick import Yardstick

MAX_LEVEL = 64
PILOTS = 6  # failed cases on which another convention is tried first


@dataclass(frozen=True)
class Judged:
    result: OperationResult
    counterexample: Counterexample | None = None
    declined: Counter[str] = field(default_factory=Counter)  # cases of the fixed suite, by reason


@dataclass(frozen=True)
class _Attempt:
    trial: Trial
    convention: str  # its name, if it is one of the operation's own
    suite: Outcomes
    steady: Outcomes  # of further cases that take no turns
    shared: Outcomes

    @property
    def outcomes(self) -> Outcomes:
        return self.suite + self.steady + self.shared

    @property
    def badness(self) -> tuple[int, int]:
        """The convention that was meant is right at the first levels, and in more cases."""
        failed = self.outcomes.failed
        return -min((each.case.size.level for each in failed), default=MAX_LEVEL), len(failed)


def suite_of(op: str, yardstick: Yardstick) -> list[TransformCase]:
    """In rising order. With the probes, whose replies may hold more than the filters."""
    probes = [each.case for each in yardstick.probes.answered if each.case.op == op]
    return sorted(fixed_suite(op, yardstick.scheme.length) + probes, key=lambda case: case.size.rank)


class OperationJudge:
    def __init__(self, subject: Subject, yardstick: Yardstick, op: str, has_forward: bool) -> None:
        if TRANSFORMS[op].is_inverse and yardstick.as_found and yardstick.misfit(True):
            # It may follow the forward transform into a convention that is wrong.
            yardstick = yardstick if yardstick.as_found.misfit(True) else yardstick.as_found
        self._subject, self._yardstick, self._op = subject, yardstick, op
        self._operation, probes = TRANSFORMS[op], yardstick.probes
        shown = probes.response.synthesis if self._operation.is_inverse else probes.response.analysis
        is_blind = not yardstick.has_filters or (not shown and op in probes.failures)
        scheme, doubt = (
            yardstick.scheme,
            yardstick.taps.doubt(self._operation.is_inverse) if yardstick.taps else 0,
        )
        if doubt and isinstance(scheme, Linear):
            scheme = replace(scheme, precision=replace(scheme.precision, doubt=doubt))
        self._trial = Trial(subject, scheme, None, is_blind, has_forward)

    def judged(self) -> Judged:
        attempt = self._attempt(self._trial, "")
        wrong = [each.case for each in attempt.outcomes.failed if each.kind in OF_NUMBERS]
        pilots = wrong[:: -(-len(wrong) // PILOTS) or 1]
        for name, trial in self._other_trials() if pilots and not attempt.outcomes.is_cut_short else ():
            if attempt.outcomes.failed and trial.run(pilots).passed:
                attempt = min(attempt, self._attempt(trial, name), key=lambda each: each.badness)
        return self._judged(attempt)

    def _other_trials(self) -> Iterator[tuple[str, Trial]]:
        """What else is right: the operation's conventions, and the exact taps where another's are not."""
        trial, yardstick = self._trial, self._yardstick
        for name, each in () if self._subject.plan.is_strict else self._operation.conventions.items():
            yield name, replace(trial, change=each)
        if self._operation.is_inverse and yardstick.as_found:
            yield "", replace(trial, scheme=yardstick.as_found.scheme)
        is_told = self._operation.is_inverse and self._subject.plan.offer.needs_length
        if is_told and isinstance(scheme := trial.scheme, Decimated):  # not every inverse need use the length
            for extra in ((0, 0), (0, 1)):
                convention = replace(scheme.convention, extra_samples=extra)
                yield "", replace(trial, scheme=replace(scheme, convention=convention))
        if yardstick.exact and not yardstick.probes.has_answered(self._op):
            yield "", replace(trial, scheme=yardstick.exact)

    def _attempt(self, trial: Trial, convention: str) -> _Attempt:
        subject, op, length = self._subject, self._op, trial.scheme.length
        suite, steady, shared = trial.run(suite_of(op, self._yardstick)), Outcomes(), Outcomes()
        if not suite.failed and not suite.abandoned:
            tried = {case.size for case in fixed_suite(op, length)}
            shared = trial.run(
                x for x in shared_cases(subject, op, length) if x.size not in tried or not x.is_irregular
            )
        so_far = suite + shared
        # A known failure or limit must not hide a new one. A baseline compares these cases.
        if (so_far.failed or (so_far.declined and so_far.passed)) and not so_far.is_cut_short:
            steady = trial.run(steady_cases(op, length, subject.plan.min_length))
        for case in spare_cases(op, length, subject.plan.min_length):  # else it would go untested
            if (so_far := suite + steady + shared).telling or so_far.failed or so_far.abandoned:
                break
            shared += trial.run([case])
        return _Attempt(trial, convention, suite, steady, shared)

    def _judged(self, attempt: _Attempt) -> Judged:
        trial, op, outcomes = attempt.trial, self._op, attempt.outcomes
        searched = Outcomes()
        if not outcomes.failed and not outcomes.abandoned:
            searched = trial.run(searched_cases(self._subject, op, trial.scheme.length), until_failure=True)
        result = self._coverage(attempt, outcomes + searched)
        failed = sorted(outcomes.failed + searched.failed, key=lambda each: each.case.size.rank)
        first = next(iter(attempt.suite.failed + failed), None)
        if (smallest := shrunk(trial, first) if first else self._yardstick.probes.failures.get(op)) is None:
            return Judged(self._without_a_fault(result, outcomes + searched), None, attempt.suite.declined)
        if smallest.kind not in BREAKDOWNS and self._lacks_a_convention():
            reason = "not tested: the forward transform has no convention for it to follow"
            return Judged(OperationResult(TransformVerdict.UNDECIDED, reason))
        kind, message = diagnosis(trial, self._yardstick, outcomes, smallest)
        if kind == "precision" and (exact := self._yardstick.exact):  # its own taps are as noisy as the rest
            smallest = replace(trial, scheme=exact).first_failure([smallest.case]) or smallest
        example = counterexample(
            trial, smallest, kind, f"{op}: {message}", [x.case for x in attempt.suite.failed]
        )
        later = tuple(dict.fromkeys(each.case.size.label for each in attempt.steady.failed))
        result = replace(result, verdict=TransformVerdict.FAULTY, reason=message, failed_later=later)
        return Judged(result, example, attempt.suite.declined)

    def _lacks_a_convention(self) -> bool:
        """Whether it follows a forward transform that shows none, and may be right in some."""
        held, taps = self._yardstick.held, self._yardstick.taps
        if self._operation.is_forward or not held or held.own or not taps:
            return False
        if self._op in self._yardstick.probes.failures:  # on bands of the forward transform's own lengths
            return False
        return (
            not self._operation.is_inverse or taps.inverse_has_its_filters or not self._yardstick.has_filters
        )

    def _coverage(self, attempt: _Attempt, outcomes: Outcomes) -> OperationResult:
        sizes = [case.size for case in outcomes.telling] + [
            each.case.size for each in outcomes.failed if each.found
        ]
        scheme = attempt.trial.scheme
        words = [scheme.description] * (not isinstance(scheme, Decimated)) + [attempt.convention]
        is_known = not self._yardstick.held or self._yardstick.held.own
        return OperationResult(
            TransformVerdict.CONFORMS,
            cases=len(outcomes.passed) + len(outcomes.failed),
            declined=attempt.suite.declined.total(),
            declined_later=attempt.steady.declined.total(),
            most_axes=max((len(size.transformed) for size in sizes), default=0),
            convention=("; ".join(filter(None, words)) or None) if is_known and sizes else None,
            longest_signal=max((size.longest for size in sizes), default=0),
            largest_shape=max((size.rank for size in sizes), default=(0, 0, ()))[2],
            deepest_level=max((size.level for size in sizes), default=0),
        )

    def _without_a_fault(self, result: OperationResult, outcomes: Outcomes) -> OperationResult:
        """Impulses show only the taps, so to answer nothing else is no pass."""
        has_answered = self._yardstick.probes.has_answered(self._op)
        if outcomes.abandoned:
            is_undecided, reason = True, f"not tested: {outcomes.abandoned}"
        elif outcomes.telling:
            return result
        elif self._trial.is_blind:
            is_undecided, reason = True, "no filters are known to test it with"
        elif any(case.is_irregular and case.size.rank[0] > 1 for case in outcomes.passed):
            is_undecided = has_answered and self._operation.is_forward  # no other would fare better
            reason = f"rounding in this precision could hide any fault of its {self._op}"
        elif has_answered:
            is_undecided, reason = True, f"its {self._op} declined all but the plainest inputs"
        else:
            is_undecided = False
            reason = next((why for why, _ in outcomes.declined.most_common(1)), "no case is fit for it")
        verdict = TransformVerdict.UNDECIDED if is_undecided else TransformVerdict.UNSUPPORTED
        return replace(result, verdict=verdict, reason=reason)
