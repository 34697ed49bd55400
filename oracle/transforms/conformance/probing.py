"""Brings out an implementation's filters, phases and lengths, by impulses far from the ends."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

import numpy

from ....reference.transform.modes import MODES, shortest_signal
from ..adapters.protocol import Abandoned, Unsupported
from ..operations import TRANSFORMS, wavedec
from ..operations.operation import Operation
from ..schemes.banks import Pair
from ..schemes.enclosure import Array, peak
from .lenses import DeepLens, Lens, UnusableError
from .schedule import impulse
from .subject import Subject
from .trial import Mismatch

USUAL_LENGTH = 16  # assumed of a filter whose name says nothing
LONGEST_PROBE = 2048
WIDEST_IMAGE = 512
# Relative to the largest tap: what an FFT in double or in single precision leaves where the taps are 0.
NOISES = (0, 2.0**-48, 2.0**-19)
PERIODIC_MODES = ("periodization", "periodic")
MOST_LEVELS_LEFT = 2
TALL = 4096  # an impulse on which rounding to integers hardly shows

# The weight between coefficient 0 and each sample, where it is not 0.
Taps = dict[int, float]


@dataclass
class Response:
    """As much as could be learnt of the first level."""

    analysis: list[Taps] = field(default_factory=list)
    synthesis: list[Taps] = field(default_factory=list)
    paddings: list[int] = field(default_factory=list)
    extra_samples: tuple[int, int] = (0, 1)
    size: int = 0
    doubled: bool = False
    is_undecimated: bool = False
    finest_first: bool = False
    rounds: bool = False  # to integers
    takes_odd_lengths: bool = False  # other than 1
    forward: Lens | None = None  # that showed the analysis
    inverse: Lens | None = None


@dataclass
class Probes:
    """What happened on the way to a response."""

    response: Response = field(default_factory=Response)
    answered: list[Mismatch] = field(default_factory=list)
    failures: dict[str, Mismatch] = field(default_factory=dict)
    declined: dict[str, str] = field(default_factory=dict)  # operations that declined an impulse, and why
    abandoned: str | None = None

    def has_answered(self, op: str) -> bool:
        return op in self.failures or any(each.case.op == op for each in self.answered)

    @contextmanager
    def noting(self, lens: Lens) -> Iterator[None]:
        """Ends the block where a request has no usable reply."""
        try:
            yield
        except Unsupported as why:
            self.declined.setdefault(lens.operation.name, str(why))
        except UnusableError as error:
            self.failures.setdefault(lens.operation.name, error.mismatch)


def confined(taps: Taps, most: int) -> Taps | None:
    """The taps, without as much noise as it takes to span at most so many places. None if no noise does."""
    largest = max(map(abs, taps.values()), default=0)
    for noise in NOISES:
        kept = {place: tap for place, tap in taps.items() if abs(tap) > noise * largest}
        if not kept or max(kept) - min(kept) < most:
            return kept
    return None


def probed(
    subject: Subject, length: int | None, is_sound: Callable[[Response], bool], is_stationary: bool = False
) -> Probes:
    """The response of the first operation that gives a sound one, or else of the first that gives any.

    `length` is that of the filters, if their name tells it.
    """
    probes = Probes()
    offered = [TRANSFORMS[op] for op in subject.plan.offer.ops if op in TRANSFORMS]
    # A line costs less than an image, and shows the taps without a division.
    operations = sorted(
        (each for each in offered if each.is_stationary == is_stationary),
        key=lambda each: len(each.sizes.of_line(1).shape),
    )
    try:
        chosen = None
        for lens in _lenses(subject, operations, probes):
            probe = _Probe(probes, lens)
            if probe.forward(length):
                if is_sound(probe.response):
                    chosen = probe
                    break
                chosen = chosen or probe
        if chosen:
            probes.response = chosen.response
            any(chosen.inverse(each) for each in operations if each.is_inverse)
    except Abandoned as why:
        probes.abandoned = str(why)
    return probes


def _lenses(subject: Subject, operations: list[Operation], probes: Probes) -> Iterator[Lens]:
    yield from (Lens(subject, each, answered=probes.answered) for each in operations if each.is_forward)
    if wavedec.OPERATION in operations and subject.mode in PERIODIC_MODES:
        for left in range(MOST_LEVELS_LEFT + 1):
            if not probes.answered and not probes.failures:  # all others have declined
                yield DeepLens(subject, wavedec.OPERATION, answered=probes.answered, levels_left=left)


class _Probe:
    def __init__(self, probes: Probes, lens: Lens) -> None:
        self._probes, self._lens, self._subject = probes, lens, lens.subject
        self.response = Response(forward=lens)
        self._counts: list[int] = []
        self._odd: tuple[int, list[int]] | None = None  # an odd length, and those of its bands

    @property
    def _has_failed(self) -> bool:
        return self._lens.operation.name in self._probes.failures

    def forward(self, length: int | None) -> bool:
        """Whether it answered. Lengths are powers of 2, which all take, with room around the response."""
        response, least = self.response, self._subject.plan.min_length
        first = 1 << max(3 * (length or USUAL_LENGTH) + 7, least - 1).bit_length()
        longest = max(WIDEST_IMAGE if self._lens.sees_images else LONGEST_PROBE, first)
        for size in (first, first // 2, 2 * first, first // 4, 4 * first):
            is_fit = max(2 * (length or 2), least) <= size <= (longest if self._lens.sees_images else size)
            if is_fit and (self._impulses(size) or self._has_failed):
                break
        while response.size and length is None and response.size < longest:
            if all(confined(taps, response.size // 4) is not None for taps in response.analysis):
                break
            if not self._impulses(2 * response.size):
                break
        if response.size:
            self._lengths()
        return bool(response.size)

    def _impulses(self, size: int) -> bool:
        response, places = self.response, (size // 2, size // 2 + 1)
        with self._probes.noting(self._lens):
            first, second = (self._lens.analysed(impulse(place, size)) for place in places)
            response.size, self._counts = size, [len(band) for band in first]
            response.is_undecimated = self._lens.operation.is_stationary or _is_shifted(first, second, size)
            response.doubled = (
                self._subject.mode == "symmetric"
                and self._counts == [size, size]
                and not response.is_undecimated
            )
            if response.is_undecimated:
                response.finest_first = self._lens.operation.is_stationary and _is_detail_first(first)
                bands = first[:: -1 if response.finest_first else 1]
                response.analysis = [_taps(band, places[0], -1) for band in bands]
            else:
                kept = size // 2 if response.doubled else None  # the rest answers the mirror image
                response.analysis = [
                    _taps(one[:kept], places[0], -2) | _taps(other[:kept], places[1], -2)
                    for one, other in zip(first, second, strict=True)
                ]
            response.rounds = self._rounds(size, [first, second])
            return True
        return False

    def _rounds(self, size: int, replies: list[Pair]) -> bool:
        """Whether the results are whole numbers that do not grow in proportion to the impulse."""
        if not all((band % 1 == 0).all() for bands in replies for band in bands):
            return False
        lens = replace(self._lens, answered=[])
        with Probes().noting(lens):
            for place, bands in enumerate(replies, size // 2):
                tall = lens.analysed(TALL * impulse(place, size))
                if not all((band % 1 == 0).all() for band in tall):
                    return False
                if not all(numpy.array_equal(a, TALL * b) for a, b in zip(tall, bands, strict=True)):
                    return True
        return False

    def _lengths(self) -> None:
        response, size, mode = self.response, self.response.size, self._subject.mode
        if response.is_undecimated:
            response.paddings, response.extra_samples = [1, 1], (0, 0)
            return
        least = self._subject.plan.min_length
        # Among the powers of 2, one is odd. Boundary rows are for even lengths.
        for odd in (size - 1 if size > least else size + 1, 1) if mode in MODES else ():
            if self._odd is None and not self._has_failed and odd >= max(shortest_signal(mode), least):
                with self._probes.noting(self._lens):
                    self._odd = odd, [len(band) for band in self._lens.analysed(impulse(odd // 2, odd))]
        response.takes_odd_lengths = self._odd is not None and self._odd[0] > 1
        # The even length leaves two paddings open. Where no odd one decides, take the larger.
        response.paddings = [2 * count - size + 1 for count in self._counts]
        if response.doubled:
            response.paddings, response.extra_samples = [0, 0], (0, 0)
        elif self._odd:
            pairs = zip(response.paddings, self._odd[1], strict=True)
            response.paddings = [padding - (2 * count < self._odd[0] + padding) for padding, count in pairs]

    def inverse(self, operation: Operation) -> bool:
        """Whether this operation has shown the synthesis filters."""
        response, size, counts = self.response, self.response.size, self._counts
        lens = Lens(self._subject, operation, response.finest_first, self._probes.answered)
        if isinstance(self._lens, DeepLens) and operation.forward == self._lens.operation.name:
            lens = replace(self._lens, operation=operation)
        step = 1 if response.is_undecimated else 2
        middle = size // 2 // step
        if min(counts) <= middle or (lens.sees_images and size > WIDEST_IMAGE):
            return False
        with self._probes.noting(lens):
            signals = [_synthesised(lens, size, counts, middle + band * counts[0]) for band in (0, 1)]
            # An undecimated inverse is the mean of two.
            response.synthesis = [_taps(signal * (2 / step), -step * middle, 1) for signal in signals]
            response.inverse, extra = lens, len(signals[0]) - size
            is_told = response.doubled or response.is_undecimated or self._subject.plan.offer.needs_length
            response.extra_samples = extra, extra + (not is_told)
            if self._odd and self._odd[1][0]:
                response.extra_samples = extra, len(_synthesised(lens, *self._odd, 0)) - self._odd[0]
        return response.inverse is not None


def _synthesised(lens: Lens, size: int, counts: list[int], place: int) -> Array:
    values = impulse(place, sum(counts))
    return lens.synthesised(values[: counts[0]], values[counts[0] :], size)


def _taps(values: Array, first: int, step: int) -> Taps:
    places = values.nonzero()[0]
    return dict(zip((first + step * places).tolist(), values[places].tolist(), strict=True))


def _is_shifted(first: Pair, second: Pair, size: int) -> bool:
    """Whether moving the impulse by one sample has moved the bands by one coefficient."""
    return all(
        len(one) == len(other) >= size and peak(one[:-1] - other[1:]) < 1e-3 * peak(one)
        for one, other in zip(first, second, strict=True)
    )


def _is_detail_first(bands: Pair) -> bool:
    """As in Percival and Walden's MODWT, whose lowpass has the sum 1."""
    return abs(float(bands[0].sum())) < 0.1 and abs(float(bands[1].sum()) - 1) < 0.1
