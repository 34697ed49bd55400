"""The verdict on one wavelet in one mode: first on each algorithm, with its own taps, and then on those."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy

from ...model.conformance import Counterexample, OperationResult, TransformResult, TransformVerdict
from ...model.results import Caution, Verdict
from ..adapters.protocol import Implementation
from ..operations import FILTERS, TRANSFORMS
from ..schemes.decimated import Decimated
from .choosing import yardsticks
from .counterexamples import counterexample
from .held_filters import judged_filters
from .operation_verdict import Judged, OperationJudge, suite_of
from .schedule import spare_cases
from .shrinking import shrunk
from .subject import Plan, Subject
from .trial import Trial
from .wavelet import StudiedWavelet, studied
from .yardstick import Refusal, Yardstick

Ruling = tuple[TransformVerdict, str, list[Counterexample]]


def results_of(implementation: Implementation, plan: Plan, name: str) -> list[TransformResult]:
    """One for each mode of this wavelet."""
    with numpy.errstate(all="ignore"):  # a reply may hold any number
        wavelet = studied(implementation, plan, name)
        subject = Subject(implementation, plan, name, "")
        return [ModeJudge(replace(subject, mode=mode), wavelet).result() for mode in plan.modes]


class ModeJudge:
    def __init__(self, subject: Subject, wavelet: StudiedWavelet) -> None:
        self._subject, self._wavelet = subject, wavelet
        subject.implementation.overwriting.clear()
        self._yardsticks = yardsticks(subject, wavelet)
        self._judged: dict[str, Judged] = {}
        for op in subject.plan.ops:
            is_listed = (
                op in subject.plan.offer.listed
            )  # what it has not listed, and declines, it does not have
            if (op in self._yardsticks or op == FILTERS.name) and (
                is_listed or not self._declines_impulses(op)
            ):
                judged = self._judge(op)
                if is_listed or judged.result.verdict is not TransformVerdict.UNSUPPORTED:
                    self._judged[op] = judged
        # Each once: the operations mostly share one.
        usable = [each for each in self._yardsticks.values() if isinstance(each, Yardstick)]
        self._usable = list({id(each): each for each in usable}.values())

    def _declines_impulses(self, op: str) -> bool:
        probes = self._wavelet.probes[self._subject.mode]
        return op in probes.declined and not probes.has_answered(op)

    def _answers(self, op: str | None) -> bool:
        """Whether it has this forward operation here. Else what that declines says nothing of the inverse."""
        if op in self._judged:
            return bool(self._judged[op].result.cases)
        if op is None or not isinstance(yardstick := self._yardsticks.get(op), Yardstick):
            return False
        cases = spare_cases(op, yardstick.scheme.length, self._subject.plan.min_length)
        outcomes = (Trial(self._subject, yardstick.scheme).run([case]) for case in cases)
        return any(each.passed or each.failed for each in outcomes)

    def _judge(self, op: str) -> Judged:
        subject = self._subject
        if op == FILTERS.name:
            usable = (each for each in self._yardsticks.values() if isinstance(each, Yardstick))
            return judged_filters(subject, next(usable, next(iter(self._yardsticks.values()))))
        if isinstance(yardstick := self._yardsticks[op], Refusal):
            return Judged(OperationResult(yardstick.verdict, yardstick.reason))
        return OperationJudge(subject, yardstick, op, self._answers(TRANSFORMS[op].forward)).judged()

    def result(self) -> TransformResult:
        verdict, reason, examples = self._verdict()
        operations = {op: each.result for op, each in self._judged.items()}
        for example in examples:
            if example.op in operations and operations[example.op].verdict is TransformVerdict.CONFORMS:
                operations[example.op] = replace(operations[example.op], verdict=verdict, reason=reason)
        declined = sum((each.declined for each in self._judged.values()), Counter[str]())
        is_declined = any(isinstance(x, Refusal) and x.is_declined for x in self._yardsticks.values())
        if verdict is TransformVerdict.UNSUPPORTED and is_declined and not declined:
            declined[reason] += 1
        main = self._usable[0] if self._usable else None
        held = main.held if main and isinstance(main.scheme, Decimated) else None
        # Then the taps that came out carry the noise of the arithmetic.
        is_noisy = bool(examples) and examples[0].kind == "precision"
        return TransformResult(
            self._wavelet.name,
            self._subject.mode,
            verdict,
            reason,
            held.convention if held and held.own else None,
            main.taps.certificate if main and main.taps and not (main.oddity or is_noisy) else None,
            tuple(examples),
            {op: each.cases for op, each in operations.items() if each.cases},
            dict(declined),
            operations,
            held.own if held and held.objections else None,
            tuple(self._warnings()),
        )

    def _warnings(self) -> Iterator[Caution]:
        if ops := [op for op in self._judged if op in self._subject.implementation.overwriting]:
            yield Caution("input-overwritten", f"{', '.join(ops)} changed the array that it was given")

    def _with_verdict(self, verdict: TransformVerdict) -> dict[str, OperationResult]:
        return {op: each.result for op, each in self._judged.items() if each.result.verdict is verdict}

    def _verdict(self) -> Ruling:
        if examples := [each.counterexample for each in self._judged.values() if each.counterexample]:
            return TransformVerdict.FAULTY, examples[0].message, examples
        undecided = [each.reason for each in self._with_verdict(TransformVerdict.UNDECIDED).values()]
        if not undecided and not self._with_verdict(TransformVerdict.CONFORMS):
            return TransformVerdict.UNSUPPORTED, self._why_untested(), []
        objections = [
            (found, each) for each in self._usable if each.taps and (found := each.taps.objection())
        ]
        if objections:
            (verdict, reason), yardstick = max(
                objections, key=lambda x: list(TransformVerdict).index(x[0][0])
            )
            is_shown = verdict is not TransformVerdict.UNDECIDED
            return verdict, reason, self._of_the_taps(yardstick, reason) if is_shown else []
        if undecided:
            return TransformVerdict.UNDECIDED, undecided[0], []
        if unchecked := self._wavelet.unchecked_name:
            reason = f"its results are right, but its name cannot be checked: {unchecked}"
            return TransformVerdict.UNDECIDED, reason, []
        return TransformVerdict.CONFORMS, self._why_it_conforms(), []

    def _why_untested(self) -> str:
        elsewhere = [op for op in self._subject.plan.ops if op in TRANSFORMS and op not in self._yardsticks]
        reasons = [each.result.reason for op, each in self._judged.items() if op in TRANSFORMS]
        reasons += [f"{op} is tested only in periodization" for op in elsewhere]
        reasons += [each.reason for each in self._yardsticks.values() if isinstance(each, Refusal)]
        return next(iter(reasons), "it has no such operation")

    def _why_it_conforms(self) -> str:
        main = self._usable[0]
        is_integer = main.scheme.precision.binary is None
        reason = "every result is exact" if is_integer else "every result is within rounding of the exact one"
        if main.taps and (taps := main.taps.certificate) is not None and taps.verdict is Verdict.IMPRECISE:
            reason += f" for its own taps, which are right to only {taps.correct_digits} decimal places"
        absent = [op for op in self._yardsticks if op in self._subject.plan.ops and op not in self._judged]
        untested = [op for op in absent if TRANSFORMS[op].is_inverse]
        untested += self._with_verdict(TransformVerdict.UNSUPPORTED)
        return "; ".join(
            filter(None, [reason, main.remark, f"not tested: {', '.join(untested)}" * bool(untested)])
        )

    def _of_the_taps(self, yardstick: Yardstick, reason: str) -> list[Counterexample]:
        """Against the exact taps; where that shows nothing, the impulse that brought out the wrong ones."""
        response, examples = yardstick.probes.response, []
        assert yardstick.exact is not None
        trial = Trial(self._subject, yardstick.exact)
        ops = [lens.operation.name for lens in (response.forward, response.inverse) if lens]
        for op in ops if self._wavelet.is_exact else ():
            if failed := replace(trial, asks_forward=op != ops[0]).run(suite_of(op, yardstick)).failed:
                cases = [each.case for each in failed]
                examples.append(counterexample(trial, shrunk(trial, failed[0]), "taps", reason, cases))
        blamed = ops[-1 if yardstick.taps and yardstick.taps.is_inverse_worse else 0]
        if not examples:
            witness = next(each for each in yardstick.probes.answered if each.case.op == blamed)
            examples.append(counterexample(trial, witness, "taps", reason, [witness.case]))
        return examples
