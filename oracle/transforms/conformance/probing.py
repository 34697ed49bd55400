"""Brings out an implementation's filters, phases and lengths, by impulses far from the ends."""

import math
from dataclasses import dataclass, field

from ....reference.transform.modes import shortest_signal
from ..adapters.protocol import Abandoned, Failure, Implementation, Message, Unsupported
from .cases import TransformCase, impulse
from .problems import Problem
from .trial import Mismatch

USUAL_LENGTH = 16  # assumed of a filter whose name says nothing
LONGEST_PROBE = 2048
# Relative to the largest tap: what an FFT in double or in single precision leaves where the taps are 0.
NOISES = (0, 2.0**-48, 2.0**-19)

# The weight between coefficient 0 and each sample, where it is not 0.
Taps = dict[int, float]


@dataclass
class Response:
    """As much as could be learnt. `cases` are the questions that were answered."""

    analysis: list[Taps] = field(default_factory=list)
    synthesis: list[Taps] = field(default_factory=list)
    paddings: list[int] = field(default_factory=list)
    extra_samples: tuple[int, int] = (0, 1)
    doubled: bool = False
    size: int = 0
    cases: list[TransformCase] = field(default_factory=list)
    failures: dict[str, Mismatch] = field(default_factory=dict)
    witness: Mismatch | None = None  # the first impulse and its reply, to show if nothing else is known
    declined: str | None = None
    abandoned: str | None = None


def confined(taps: Taps, most: int) -> Taps | None:
    """The taps, without as much noise as it takes to span at most so many places. None if no noise does."""
    peak = max(map(abs, taps.values()), default=0)
    for noise in NOISES:
        kept = {place: tap for place, tap in taps.items() if abs(tap) > noise * peak}
        if not kept or max(kept) - min(kept) < most:
            return kept
    return None


class Probe:
    def __init__(self, implementation: Implementation, wavelet: str, mode: str) -> None:
        self._implementation = implementation
        self._names = {"wavelet": wavelet, "mode": mode}
        self._response = Response()

    def run(self, length: int | None) -> Response:
        """`length` is that of the filters, if their name tells it."""
        response = self._response
        try:
            if counts := self._forward(length):
                self._lengths_and_inverse(counts)
        except Abandoned as why:
            response.abandoned = str(why)
        return response

    def _ask(self, case: TransformCase, inputs: Message) -> list[list[float]] | None:
        problem = Problem(inputs, {}, inputs.get("signal", []), len(case.values))
        try:
            reply = self._implementation.ask({"op": case.op, **self._names, **inputs})
        except Unsupported as why:
            self._response.declined = str(why)
            return None
        except Failure as failure:
            self._response.failures.setdefault(case.op, Mismatch(case, problem, failure.kind, str(failure)))
            return None
        if not all(isinstance(x, float) and math.isfinite(x) for row in reply.values() for x in row):
            mismatch = Mismatch(case, problem, "value", "its result is no list of finite numbers", reply)
            self._response.failures.setdefault(case.op, mismatch)
            return None
        self._response.cases.append(case)
        self._response.witness = self._response.witness or Mismatch(case, problem, "taps", "", reply)
        return list(reply.values())

    def _analysed(self, size: int, place: int) -> list[list[float]] | None:
        values = impulse(place, size)
        return self._ask(TransformCase("dwt", (size,), values), {"signal": list(values)})

    def _forward(self, length: int | None) -> list[int] | None:
        """Lengths are powers of 2, which all implementations take, and leave room around the response."""
        response = self._response
        first = 1 << (3 * (length or USUAL_LENGTH) + 7).bit_length()
        counts = None
        for size in (first, first // 2, 2 * first, first // 4, 4 * first):
            if size >= 2 * (length or 2) and ((counts := self._impulses(size)) or response.failures):
                break
        while counts and length is None and response.size < LONGEST_PROBE:
            if all(confined(taps, response.size // 4) is not None for taps in response.analysis):
                break
            if not (longer := self._impulses(2 * response.size)):
                break
            counts = longer
        return counts

    def _impulses(self, size: int) -> list[int] | None:
        analysis: list[Taps] = [{}, {}]
        for place in (size // 2, size // 2 + 1):
            if (bands := self._analysed(size, place)) is None:
                return None
            doubled = self._names["mode"] == "symmetric" and all(len(band) == size for band in bands)
            for taps, band in zip(analysis, bands, strict=True):
                own = band[: size // 2] if doubled else band  # the rest answers the mirror image
                taps.update({place - 2 * k: value for k, value in enumerate(own) if value})
        self._response.analysis, self._response.size, self._response.doubled = analysis, size, doubled
        return [len(band) for band in bands or ()]

    def _odd(self) -> tuple[int, list[int]] | None:
        """An odd length, and those of its bands. Among the powers of 2, one is odd."""
        for size in (self._response.size - 1, 1):
            if "dwt" in self._response.failures or size < shortest_signal(self._names["mode"]):
                break
            if (bands := self._analysed(size, size // 2)) is not None:
                return size, [len(band) for band in bands]
        return None

    def _lengths_and_inverse(self, even: list[int]) -> None:
        response, size, odd = self._response, self._response.size, self._odd()
        # The even length leaves two paddings open. Where no odd one decides, take the larger.
        response.paddings = [2 * count - size + 1 for count in even]
        if response.doubled:
            response.paddings, response.extra_samples = [0, 0], (0, 0)
        elif odd:
            pairs = zip(response.paddings, odd[1], strict=True)
            response.paddings = [padding - (2 * count < odd[0] + padding) for padding, count in pairs]
        middle = size // 4
        if min(even) <= middle:
            return
        signals = []
        for band in (0, 1):
            if (signal := self._synthesised(size, even, band, middle)) is None:
                return
            signals.append(signal)
        response.synthesis = [{n - 2 * middle: x for n, x in enumerate(each) if x} for each in signals]
        extra = len(signals[0]) - size
        response.extra_samples = extra, extra + (not response.doubled)
        if odd and odd[1][0] and (signal := self._synthesised(*odd, 0, 0)) is not None:
            response.extra_samples = extra, len(signal) - odd[0]

    def _synthesised(self, size: int, counts: list[int], band: int, place: int) -> list[float] | None:
        values = impulse(place + band * counts[0], sum(counts))
        inputs = {"approx": list(values[: counts[0]]), "detail": list(values[counts[0] :])}
        reply = self._ask(TransformCase("idwt", (size,), values), inputs)
        return None if reply is None else reply[0]
