"""The verdict on one wavelet in one mode: first on the algorithm, with its own taps, and then on those."""

from dataclasses import replace

from ...model.conformance import Counterexample, TransformResult, TransformVerdict
from ...model.results import Verdict
from ..adapters.protocol import OPS
from .cases import TransformCase, fixed_suite, sweep
from ..schemes.convention_text import standard
from .conventions import RequiredConvention, model_of
from .counterexamples import counterexample, diagnosis
from .exact_transform import TransformModel
from .filters import exact_filters
from .problems import Poser
from .recovered_taps import RecoveredTaps
from .search import searched
from .shrinking import shrunk
from .trial import Outcomes, Tally, Trial
from .wavelet import StudiedWavelet, Subject

# An operation is not tried if the one that it is built from has failed.
_BUILT_FROM = {"wavedec": "dwt", "dwt2": "dwt", "waverec": "idwt", "idwt2": "idwt"}


class ModeJudge:
    def __init__(self, subject: Subject, wavelet: StudiedWavelet, mode: str) -> None:
        self.subject, self.wavelet, self.mode = subject, wavelet, mode
        self.response = response = wavelet.responses[mode]
        self.tally = Tally(abandoned=response.abandoned)
        self.held = wavelet.conventions.get(mode) or RequiredConvention(standard(2, mode), {}, is_known=False)
        # Where no filters are known, Haar's serve to shape the requests of a blind trial.
        filters = wavelet.filters or exact_filters("haar")
        assert filters is not None
        self.exact = model_of(self.held.convention, mode, filters, subject.binary)
        self.taps = RecoveredTaps(wavelet, response, self.exact)

    def result(self) -> TransformResult:
        verdict, reason, examples = self._verdict()
        compared = self.tally.compared
        return TransformResult(
            self.wavelet.name,
            self.mode,
            verdict,
            reason,
            self.held.convention if self.held.is_known else None,
            self.taps.certificate,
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
        if objection := self.taps.objection():
            verdict, reason = objection
            return verdict, reason, [] if verdict is TransformVerdict.UNDECIDED else self._of_the_taps(reason)
        return *self._without_a_fault(), []

    def _without_a_fault(self) -> tuple[TransformVerdict, str]:
        """Impulses show only the taps, so to answer nothing else is no pass."""
        tried = {"dwt", *(case.op for case in self.response.cases)}
        if unshown := [op for op in OPS if op in tried - self.tally.shown]:
            return TransformVerdict.UNDECIDED, f"its {unshown[0]} declined all but the plainest inputs"
        if unchecked := self.wavelet.unchecked_name:
            return (
                TransformVerdict.UNDECIDED,
                f"its results are right, but its name cannot be checked: {unchecked}",
            )
        reason = "every result is within rounding of the exact one"
        if (taps := self.taps.certificate) is not None and taps.verdict is Verdict.IMPRECISE:
            reason += f" for its own taps, which are right to only {taps.correct_digits} decimal places"
        if untested := [op for op in self.subject.ops if op not in self.tally.shown]:
            reason += f"; not tested: {', '.join(untested)}"
        return TransformVerdict.CONFORMS, reason

    def _sweep(self, op: str) -> list[TransformCase]:
        wavelets, modes = self.subject.wavelets, self.subject.modes
        turn = wavelets.index(self.wavelet.name) + modes.index(self.mode)
        cases = sweep(op, self.exact.filters.length, turn, len(wavelets), len(modes))
        return cases if self.subject.sweeps else []

    def _suite(self, op: str) -> list[TransformCase]:
        """With the probes, whose replies may hold more than the filters."""
        probes = [case for case in self.response.cases if case.op == op]
        return sorted(fixed_suite(op, self.exact.filters.length) + probes, key=lambda case: case.size)

    def _trial(self, model: TransformModel, blind: bool = False) -> Trial:
        poser = Poser(model, self.wavelet.inverses.setdefault(model.inverse_rule, {}))
        return Trial(self.subject.implementation, self.wavelet.name, poser, blind)

    def _faults_of_the_algorithm(self) -> list[Counterexample]:
        response, subject = self.response, self.subject
        trial = self._trial(replace(self.exact, filters=self.taps.filters))
        blind = {
            "dwt": not response.analysis or self.wavelet.filters is None,
            "idwt": not response.synthesis and "idwt" in response.failures,
        }
        name = f"{self.wavelet.name} {self.mode}"
        more = searched(name, subject.ops, self.exact.filters.length, subject.examples)
        found: dict[str, Counterexample] = {}
        for op in subject.ops:
            if _BUILT_FROM.get(op) not in found:
                cases = [case for case in more if case.op == op]
                if example := self._fault(replace(trial, blind=blind.get(op, False)), op, cases):
                    found[op] = example
            # The inverse is judged in the convention of the forward transform, which must have one.
            if blind["dwt"] or ("dwt" in found and ("dwt" in self.held.objections or not self.held.is_known)):
                break
        return list(found.values())

    def _fault(self, trial: Trial, op: str, more: list[TransformCase]) -> Counterexample | None:
        outcomes = trial.run(self._suite(op), self.tally)
        known = [each.case for each in outcomes.failed]
        # Only the fixed suite counts what fails or is declined: the rest depends on what else is offered.
        search = Tally(self.tally.compared, shown=self.tally.shown)
        if not known:
            tried = {case.label for case in outcomes.passed}
            swept = trial.run((case for case in self._sweep(op) if case.label not in tried), search)
            outcomes = Outcomes(swept.failed, outcomes.passed + swept.passed)
        failed = outcomes.failed or trial.run(more, search, until_failure=True).failed
        self.tally.abandoned = self.tally.abandoned or search.abandoned
        if (smallest := shrunk(trial, failed[0]) if failed else self.response.failures.get(op)) is None:
            return None
        kind, message = diagnosis(trial, outcomes, smallest)
        if kind in ("value", "length") and op in self.held.objections:
            kind, message = "convention", self.held.objections[op]
        elif kind in ("value", "length") and (misfit := self.taps.misfit(op)):
            kind, message = "taps", misfit
        return counterexample(trial, smallest, kind, f"{op}: {message}", known)

    def _of_the_taps(self, reason: str) -> list[Counterexample]:
        """Against the exact taps; where there are none, the impulse that brought out the wrong ones."""
        trial, examples = self._trial(self.exact), []
        for op in OPS[:2] if self.wavelet.is_exact else ():
            if failed := trial.run(self._suite(op), Tally()).failed:
                cases = [each.case for each in failed]
                examples.append(counterexample(trial, shrunk(trial, failed[0]), "taps", reason, cases))
        if not examples and (witness := self.response.witness):
            examples.append(counterexample(trial, witness, "taps", reason, [witness.case]))
        return examples
