"""The taps that impulses brought out in one mode, beside those that are due."""

from functools import cached_property

from flint import arb, fmpq

from ....reference.algebra.balls import bounds, rational
from ....reference.algebra.rounding import floor_log
from ...kernel.tolerance import COARSEST
from ...model.conformance import TransformVerdict
from ...model.decimals import power_of_ten
from ...model.results import Result, Verdict
from .exact_transform import Filters, TransformModel, norm, relative_rounding
from .filters import as_rows, certified, implied_filters
from .fitting import adopted, distance, misplacements
from .probing import Response
from .wavelet import StudiedWavelet


class RecoveredTaps:
    """`filters` has the recovered taps on each side where they resemble the due ones, and else those."""

    def __init__(self, wavelet: StudiedWavelet, response: Response, due: TransformModel) -> None:
        self._wavelet, self._response, self._due = wavelet, response, due
        self._analysis = adopted(response.analysis, due, due.filters.analysis)
        self._synthesis = adopted(response.synthesis, due, due.filters.synthesis)
        self.filters = Filters(
            self._analysis or due.filters.analysis, self._synthesis or due.filters.synthesis
        )

    @cached_property
    def certificate(self) -> Result | None:
        if self._analysis:
            rows = as_rows(self._analysis, self._synthesis or ())
        elif self._response.analysis and (own := implied_filters(self._response)):
            rows = as_rows(own.analysis)
        else:
            return None
        return certified(rows, self._wavelet.claim, self._due.binary)

    def misfit(self, op: str) -> str | None:
        """In words, if the filters of this operation do not even resemble those that are due."""
        if op == "idwt" and self._response.synthesis and not self._synthesis:
            return self._misplaced(op) or "its filters are not those that undo the forward transform"
        if op == "dwt" and self._response.analysis and not self._analysis:
            return self._misplaced(op) or f"its filters are wrong{self._fault()}"
        return None

    def objection(self) -> tuple[TransformVerdict, str] | None:
        """What is left to say against a transform whose algorithm is right."""
        if self._wavelet.filters is None:
            return TransformVerdict.FAULTY, "its impulse responses are no filters that an inverse could undo"
        error, start = self._error(), "the algorithm is right, but"
        if self._fault() or (error is not None and error > COARSEST):
            is_scale_known = self._wavelet.is_exact or not self._fault()
            misplaced = is_scale_known and (self._misplaced("dwt") or self._misplaced("idwt"))
            return TransformVerdict.FAULTY, f"{start} {misplaced or 'its taps are wrong' + self._fault()}"
        if error is None:
            return TransformVerdict.UNDECIDED, f"{start} no valid bank was found near its taps"
        if error > max(power_of_ten(-self._wavelet.digits), self._rounding()):
            places = (
                f"{-floor_log(error, 10) - 1} decimal places, and --digits asks for {self._wavelet.digits}"
            )
            return TransformVerdict.IMPRECISE, f"{start} its taps are right to only {places}"
        return None

    def _error(self) -> fmpq | None:
        """The distance to an exact bank, where a lowpass sums to no more than sqrt 2."""
        own, due = self.filters, self._due.filters
        if self._wavelet.is_exact:
            error = distance(own.analysis, due.analysis).max(distance(own.synthesis, due.synthesis))
        elif self.certificate is not None and self.certificate.max_error is not None:
            # `certify` leaves the highpass's scale free. The due one has it from a sum of products of taps,
            # which magnifies their errors by up to the filters' norms.
            misscaled = distance(own.analysis, due.analysis) / norm([*due.analysis[0], *due.analysis[1]])
            error = arb(rational(self.certificate.max_error)).max(misscaled)
        else:
            return None
        analysis, synthesis = (abs(sum(side[0], arb(0))) for side in (due.analysis, due.synthesis))
        return bounds(error / (analysis.max(synthesis) / arb(2).sqrt()).max(1))[1]

    def _rounding(self) -> fmpq:
        """What rounding may do to a tap on its way through the transform."""
        due = self._due.filters
        weight = bounds(norm(due.analysis[0]).min(norm(due.synthesis[0])))[0]
        return relative_rounding(due.length, self._due.binary) * weight

    def _fault(self) -> str:
        result = self.certificate
        if result is None or result.verdict is not Verdict.FAULTY:
            return ""
        if not result.faults:
            return f": {result.reason}"
        fault = result.faults[0]
        return f": in {fault.filter}, {fault.message}" if fault.index else f": {fault.message}"

    def _misplaced(self, op: str) -> str:
        responses, due = (
            (self._response.analysis, self._due.filters.analysis)
            if op == "dwt"
            else (self._response.synthesis, self._due.filters.synthesis)
        )
        return " and ".join(misplacements(responses, self._due, due))
