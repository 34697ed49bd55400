"""The verdict on one wavelet in one mode: first on the algorithm, with its own taps, and then on those."""

from dataclasses import replace
from functools import cached_property

from ...reference.algebra.balls import bounds, rational
from ..adapters.protocol import OPS
from ..results import Result, Verdict
from ..tolerance import COARSEST, power_of_ten
from .cases import INVERSES, Case, fixed_suite
from .conventions import Held, model_of
from .explaining import counterexample, diagnosis
from .filters import as_rows, certified, claimed_name, exact_filters, implied_filters
from .fitting import adopted, distance, misplacements
from .model import Filters, Model, norm, relative_rounding
from .problems import Poser
from .results import Counterexample, TransformResult, TransformVerdict
from .search import searched
from .shrinking import shrunk
from .trial import Tally, Trial
from .wavelet import Subject, Wavelet
from .wording import standard

# These names stand for filters that are approximate by design. Their taps need only be within 1/1000.
APPROXIMATE = ("dmey",)
# An operation is not tried if the one that it is built from has failed.
_BUILT_FROM = {"wavedec": "dwt", "dwt2": "dwt", "waverec": "idwt", "idwt2": "idwt"}


class Judge:
    def __init__(self, subject: Subject, wavelet: Wavelet, mode: str) -> None:
        self.subject, self.wavelet, self.mode = subject, wavelet, mode
        self.response = response = wavelet.responses[mode]
        self.tally = Tally(abandoned=response.abandoned)
        self.held = wavelet.conventions.get(mode) or Held(standard(2, mode), {}, is_known=False)
        # Where no filters are known, Haar's serve to shape the requests of a blind trial.
        filters = wavelet.filters or exact_filters("haar")
        assert filters is not None
        self.exact = exact = model_of(self.held.convention, mode, filters, subject.binary)
        self.analysis = adopted(response.analysis, exact, exact.filters.analysis)
        self.synthesis = adopted(response.synthesis, exact, exact.filters.synthesis)
        own = Filters(self.analysis or exact.filters.analysis, self.synthesis or exact.filters.synthesis)
        self.own = replace(exact, filters=own)

    def result(self) -> TransformResult:
        verdict, reason, examples = self._verdict()
        compared = self.tally.compared
        return TransformResult(
            self.wavelet.name,
            self.mode,
            verdict,
            reason,
            self.held.convention if self.held.is_known else None,
            self.taps,
            tuple(examples),
            {op: compared[op] for op in OPS if compared[op]},
            dict(self.tally.declined),
        )

    def _verdict(self) -> tuple[TransformVerdict, str, list[Counterexample]]:
        response = self.response
        if not (response.analysis or response.failures or response.abandoned):
            self.tally.declined[str(response.declined)] += 1
            return TransformVerdict.UNSUPPORTED, str(response.declined), []
        if examples := self._faults_of_the_algorithm():
            return TransformVerdict.FAULTY, examples[0].message, examples
        if self.tally.abandoned:
            return TransformVerdict.UNDECIDED, f"not tested: {self.tally.abandoned}", []
        if self.wavelet.filters is None:
            return (
                TransformVerdict.FAULTY,
                "its impulse responses are no filters that an inverse could undo",
                [],
            )
        if objection := self._objection_to_taps():
            return *objection, self._against_exact_taps(objection[1])
        if self.tally.compared["dwt"] <= sum(case.op == "dwt" for case in response.cases):
            return TransformVerdict.UNDECIDED, "it declined all signals but the impulses", []
        return TransformVerdict.CONFORMS, "every result is within rounding of the exact one", []

    @cached_property
    def taps(self) -> Result | None:
        if self.analysis:
            sides = [self.analysis, *([self.synthesis] if self.synthesis else [])]
        elif self.response.analysis and (own := implied_filters(self.response, self.subject.binary)):
            sides = [own.analysis]
        else:
            return None
        return certified(as_rows(*sides), self.wavelet.claim, self.subject.binary)

    def _suite(self, op: str) -> list[Case]:
        """With the probes, whose replies may hold more than the filters, and a signal as long as they are."""
        cases = fixed_suite(op, self.own.filters.length) + [
            each for each in self.response.cases if each.op == op
        ]
        return sorted(cases, key=lambda case: case.size)

    def _trial(self, model: Model, blind: bool = False) -> Trial:
        return Trial(self.subject.implementation, self.wavelet.name, Poser(model), blind)

    def _faults_of_the_algorithm(self) -> list[Counterexample]:
        response, trial = self.response, self._trial(self.own)
        # The inverse is judged in the convention of the forward transform, which must be settled for that.
        is_settled = self.held.is_known and "dwt" not in self.held.objections
        ops = tuple(op for op in self.subject.ops if is_settled or op == "dwt")
        name, length = f"{self.wavelet.name} {self.mode}", self.own.filters.length
        more = searched(name, ops, length, self.subject.examples)
        found: dict[str, Counterexample] = {}
        for op in ops:
            if _BUILT_FROM.get(op) in found:
                continue
            is_blind = not (
                response.synthesis if op in INVERSES else response.analysis and self.wavelet.filters
            )
            # An inverse that merely declined the probes is still held to the forward transform's convention.
            is_blind &= op == "dwt" or op in response.failures
            this = replace(trial, blind=is_blind)
            if example := self._fault(this, op, [case for case in more if case.op == op]):
                found[op] = example
        return list(found.values())

    def _fault(self, trial: Trial, op: str, more: list[Case]) -> Counterexample | None:
        outcomes = trial.run(self._suite(op), self.tally)
        search = Tally(self.tally.compared)  # what it declines there is no measure of the implementation
        failed = outcomes.failed or trial.run(more, search, until_failure=True).failed
        self.tally.abandoned = self.tally.abandoned or search.abandoned
        if failed:
            smallest = shrunk(trial, failed[0])
        elif (probe := self.response.failures.get(op)) is not None:
            smallest = probe
        else:
            return None
        kind, message = diagnosis(trial, outcomes, smallest)
        if kind in ("value", "length") and (cause := self._cause(op)):
            kind, message = cause
        return counterexample(trial, smallest, kind, message, len(outcomes.failed))

    def _cause(self, op: str) -> tuple[str, str] | None:
        """What the impulses had already shown to be wrong."""
        if op in self.held.objections:
            return "convention", self.held.objections[op]
        if op == "idwt" and self.response.synthesis and not self.synthesis:
            words = misplacements(self.response.synthesis, self.exact, self.exact.filters.synthesis)
            return "taps", " and ".join(words) or "its filters are not those that undo the forward transform"
        if op == "dwt" and self.response.analysis and not self.analysis:
            words = misplacements(self.response.analysis, self.exact, self.exact.filters.analysis)
            is_faulty = self.taps is not None and self.taps.verdict is Verdict.FAULTY
            reason = f": {self.taps.reason}" if self.taps is not None and is_faulty else ""
            return "taps", " and ".join(words) or f"its filters are wrong{reason}"
        return None

    def _objection_to_taps(self) -> tuple[TransformVerdict, str] | None:
        own, exact, taps = self.own.filters, self.exact.filters, self.taps
        error = bounds(distance(own.analysis, exact.analysis).max(distance(own.synthesis, exact.synthesis)))[
            1
        ]
        if self.wavelet.is_exact:
            weight = bounds(norm(exact.analysis[0]).min(norm(exact.synthesis[0])))[0]
            rounding = relative_rounding(exact.length, self.subject.binary) * weight
            if error <= rounding:
                return None
        elif taps is None or (taps.max_error is None and taps.verdict is not Verdict.FAULTY):
            return (
                TransformVerdict.UNDECIDED,
                "the algorithm is right, but no valid bank was found near its taps",
            )
        else:
            error = rational(taps.max_error or 0)
        if claimed_name(self.wavelet.name) in APPROXIMATE and 0 < error <= COARSEST:
            return None
        if taps is not None and taps.verdict is Verdict.FAULTY:
            return (
                TransformVerdict.FAULTY,
                f"the algorithm is right, but its taps are faulty: {_fault_in(taps)}",
            )
        if error > COARSEST:
            words = [
                *misplacements(self.response.analysis, self.exact, exact.analysis),
                *misplacements(self.response.synthesis, self.exact, exact.synthesis),
            ]
            cause = words[0] if words else "its taps are off by more than 1/1000"
            return TransformVerdict.FAULTY, f"the algorithm is right, but {cause}"
        digits = self.subject.digits
        if error > power_of_ten(-digits):
            return (
                TransformVerdict.IMPRECISE,
                f"the algorithm is right, but its taps are not right to {digits} places",
            )
        return None

    def _against_exact_taps(self, reason: str) -> list[Counterexample]:
        trial, examples = self._trial(self.exact), []
        for op in OPS[:2] if self.wavelet.is_exact else ():
            if failed := trial.run(self._suite(op), Tally()).failed:
                example = counterexample(trial, shrunk(trial, failed[0]), "taps", reason, len(failed))
                examples.append(replace(example, message=reason))
        return examples


def _fault_in(taps: Result) -> str:
    return taps.faults[0].message if taps.faults else taps.reason
