"""The taps that impulses brought out in one mode, beside those that are due."""

from collections import Counter
from functools import cached_property
from itertools import chain
from math import sqrt

from ...kernel.tolerance import COARSEST
from ...model.conformance import TransformVerdict
from ...model.results import Result, Verdict
from ..schemes.banks import Filters, distance
from ..schemes.enclosure import peak
from ..schemes.linear import Linear
from .filters import as_rows, certified, implied_filters, places_of
from .fitting import adopted, misplacements, resemble, window
from .probing import Response, confined
from .subject import Rows
from .wavelet import StudiedWavelet

# In 16 bits, a tap may be off by so many half ulps of the largest: a ladder rounds a few times.
SHORT_ROUNDINGS = 6
ROUGHEST = 1e-9  # of the tables that libraries have


class RecoveredTaps:
    """`filters` has the recovered taps on each side where they resemble the due ones, and else those."""

    def __init__(self, wavelet: StudiedWavelet, response: Response, due: Linear) -> None:
        self._wavelet, self._response, self._due = wavelet, response, due
        self._analysis = adopted(response.analysis, due, due.filters.analysis)
        self._synthesis = adopted(response.synthesis, due, due.filters.synthesis)
        self.filters = Filters(
            self._analysis or due.filters.analysis, self._synthesis or due.filters.synthesis
        )

    @property
    def rows(self) -> Rows | None:
        """The filters that came out, or None if there are none."""
        if self._analysis:
            return as_rows(self._analysis, self._synthesis or ())
        own = implied_filters(self._response) if self._response.analysis else None
        return as_rows(own.analysis) if own else None

    @property
    def all_rows(self) -> Rows | None:
        """`rows`, with the responses of the inverse even where they are not the filters that are due."""
        rows, responses = self.rows, self._response.synthesis
        if rows is None or len(rows) == 4 or not responses:
            return rows
        kept = [confined(taps, self._response.size // 2) or taps or {0: 0.0} for taps in responses]
        return *rows, *(tuple(window(taps, range(min(taps), max(taps) + 1)).tolist()) for taps in kept)

    def left_out(self, rows: Rows) -> float:
        """The largest impulse response that these rows lack, or 0 if rounding accounts for it."""
        responses = self._response.analysis + self._response.synthesis
        lacking = Counter(chain.from_iterable(taps.values() for taps in responses)) - Counter(chain(*rows))
        largest = max(map(abs, lacking), default=0.0)
        rounding = self._due.precision.relative(len(rows[0])) * max(map(abs, chain(*rows)))
        return largest if largest > rounding else 0.0

    @cached_property
    def certificate(self) -> Result | None:
        """None also where the taps have too few digits for `certify`, and the exact ones are known."""
        precision, wavelet = self._due.precision, self._wavelet
        if precision.is_short and wavelet.is_exact and not wavelet.is_given:
            return None
        return certified(rows, wavelet.claim, precision) if (rows := self.rows) else None

    def misfit(self, is_inverse: bool) -> str | None:
        """In words, if the filters of this direction do not even resemble those that are due."""
        if is_inverse:
            if not self._response.synthesis or self._synthesis:
                return None
            exchanged = self._exchanged(is_inverse)
            return (
                exchanged
                or self._misplaced(True)
                or "its filters are not those that undo the forward transform"
            )
        if not self._response.analysis or self._analysis:
            return None
        return self._exchanged(False) or self._misplaced(False) or f"its filters are wrong{self._fault()}"

    def doubt(self, is_inverse: bool) -> float:
        """The relative error to allow a direction whose taps are unknown, and as rough as the other's."""
        due, sides = self._due.filters, (self._analysis, self._synthesis)
        if sides[is_inverse]:
            return 0.0
        if other := sides[not is_inverse]:
            return (
                2 * due.length * min(distance(other, due.analysis if is_inverse else due.synthesis), ROUGHEST)
            )
        return ROUGHEST if self.misfit(is_inverse) else 0.0

    @property
    def inverse_has_its_filters(self) -> bool:
        """Whether the inverse may be right in some convention, for all that its taps show."""
        responses = self._response.synthesis
        return not responses or resemble(responses, self._due.filters.synthesis)

    @property
    def is_inverse_worse(self) -> bool:
        """Whether the synthesis is clearly further from the due taps than the analysis is."""
        own, due = self.filters, self._due.filters
        return distance(own.synthesis, due.synthesis) > 4 * distance(own.analysis, due.analysis)

    def objection(self) -> tuple[TransformVerdict, str] | None:
        """What is left to say against a transform whose algorithm is right."""
        if self._wavelet.filters is None:
            return TransformVerdict.FAULTY, "its impulse responses are no filters that an inverse could undo"
        error, start, rounding = self._error(), "the algorithm is right, but", self._rounding()
        if self._fault() or (error is not None and error > max(float(COARSEST), rounding)):
            is_scale_known = self._wavelet.is_exact or not self._fault()
            misplaced = is_scale_known and (self._misplaced(False) or self._misplaced(True))
            return TransformVerdict.FAULTY, f"{start} {misplaced or 'its taps are wrong' + self._fault()}"
        if error is None:
            return TransformVerdict.UNDECIDED, f"{start} no valid bank was found near its taps"
        if error > max(10.0**-self._wavelet.digits, rounding):
            places = f"{places_of(error)} decimal places, and --digits asks for {self._wavelet.digits}"
            return TransformVerdict.IMPRECISE, f"{start} its taps are right to only {places}"
        return None

    def _error(self) -> float | None:
        """The distance to an exact bank, where a lowpass sums to no more than sqrt 2."""
        own, due, wavelet = self.filters, self._due.filters, self._wavelet
        error = distance(own.analysis, due.analysis)
        if wavelet.is_exact:
            error = max(error, distance(own.synthesis, due.synthesis))
        else:
            # `certify` leaves the highpass's scale free. The due one has it from a sum of products of taps,
            # which magnifies their errors by up to the filters' norms.
            error /= sum(due.analysis_norms)
        if wavelet.is_given or not wavelet.is_exact:
            if self.certificate is None or self.certificate.max_error is None:
                return None
            error = max(error, float(self.certificate.max_error))
        sums = (abs(float(side[0].sum())) for side in (due.analysis, due.synthesis))
        return error / max(max(sums) / sqrt(2), 1)

    def _rounding(self) -> float:
        """What rounding may do to a tap on its way through the transform."""
        due, precision = self._due.filters, self._due.precision
        if precision.binary and precision.is_short:
            return (
                SHORT_ROUNDINGS * 2.0**-precision.binary.bits * max(map(peak, due.analysis + due.synthesis))
            )
        return precision.relative(due.length) * min(due.analysis_norms[0], due.synthesis_norms[0])

    def _fault(self) -> str:
        result = self.certificate
        if result is None or result.verdict is not Verdict.FAULTY:
            return ""
        if not result.faults:
            return f": {result.reason}"
        fault = result.faults[0]
        return f": in {fault.filter}, {fault.message}" if fault.index else f": {fault.message}"

    def _exchanged(self, is_inverse: bool) -> str:
        responses = self._response.synthesis if is_inverse else self._response.analysis
        due = self._due.filters.synthesis if is_inverse else self._due.filters.analysis
        is_exchanged = resemble(responses[::-1], due) and not resemble(responses, due)
        return "its approximation and detail are exchanged" * is_exchanged

    def _misplaced(self, is_inverse: bool) -> str:
        responses = self._response.synthesis if is_inverse else self._response.analysis
        due = self._due.filters.synthesis if is_inverse else self._due.filters.analysis
        return " and ".join(misplacements(responses, self._due, due))
