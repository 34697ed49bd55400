"""One level of a signal, and its inverse."""

from collections.abc import Iterator
from typing import Any

from .....reference import transform
from .....reference.transform.modes import shortest_signal
from .....reference.transform.step import band_length
from ..expected import DIGITS
from ..inputs import Arguments, Input, noise, pads
from ..subjects import Subject
from ..tolerances import of_analysis, of_synthesis
from ..vector_set import VectorSet

OF_DWT = (
    "dwt: for a signal x of N samples, continued to e as `modes` says, approx[k] is the sum over j of "
    "dec_lo[j] * e[2k + 1 - j], for k < floor((N + F - 1) / 2). detail takes dec_hi.",
    "In periodization the index is 2k + F/2 - j, for k < ceil(N / 2).",
)
OF_IDWT = (
    "idwt: for bands of M coefficients, approx[k] * rec_lo[j] + detail[k] * rec_hi[j] is added to "
    "signal[2k + j + 2 - F], where that is one of its 2M + 2 - F samples.",
    "In periodization the signal has 2M samples, and the index is (2k + j + 1 - F/2) mod 2M.",
)


def _signals(subject: Subject) -> Iterator[Input]:
    taps, mode = subject.taps, subject.mode
    size = taps + 2
    lengths = [
        ("one-sample", "A signal of one sample has no neighbour to mirror or to take a slope from", 1),
        ("two-samples", "The shortest even signal: both ends meet every window", 2),
        ("three-samples", "A short odd signal, which a long filter needs continued several times over", 3),
        ("below-filter", "One sample fewer than the filter has taps", taps - 1),
        ("as-filter", "As many samples as the filter has taps", taps),
        ("odd-length", "An odd length, with windows that touch neither end", 2 * taps + 1),
        ("even-length", "An even length, with windows that touch neither end", 2 * taps + 2),
    ]
    signals = [
        *(
            (name, reason, noise(length)[0])
            for number, (name, reason, length) in enumerate(lengths)
            if length not in [earlier for *_, earlier in lengths[:number]]
        ),
        ("first-impulse", "Shows the phase, and the left boundary rule", [1] + [0] * (size - 1)),
        ("last-impulse", "Shows the other phase, and the right boundary rule", [0] * (size - 1) + [1]),
        ("constant", "Shows the lowpass gain. The details vanish away from the ends", [1] * size),
        ("ramp", "Tells the mirror modes apart, and smooth from constant", list(range(1, size + 1))),
        ("alternating", "Shows the highpass gain and sign", [(-1) ** n for n in range(size)]),
        (
            "large-offset",
            "The details cancel, which exposes a loss of precision",
            [2**20 + x for x in noise(size)[0]],
        ),
    ]
    for name, reason, signal in signals:
        if len(signal) >= shortest_signal(mode):
            is_customary = pads(mode, len(signal)) or (mode == "smooth" and len(signal) == 1)
            yield Input(name, reason, {"signal": signal}, is_customary)


def _bands(subject: Subject) -> Iterator[Input]:
    taps, mode = subject.taps, subject.mode
    shortest, size = band_length(2, taps, mode), band_length(taps + 4, taps, mode)
    zeros = [0] * size
    for name, reason, (approx, detail) in (
        ("shortest", "The shortest bands that stand for a signal", noise(shortest, shortest)),
        ("approx-only", "The lowpass branch alone", (noise(size)[0], zeros)),
        ("detail-only", "The highpass branch alone", (zeros, noise(size)[0])),
        (
            "both-bands",
            "Arbitrary bands, so no error can cancel one of the forward transform",
            noise(size + 1, size + 1),
        ),
    ):
        yield Input(name, reason, {"approx": approx, "detail": detail})


def _forward(subject: Subject, given: Arguments) -> dict[str, Any]:
    approx, detail = transform.dwt(given["signal"], subject.wavelet, subject.mode, digits=DIGITS)
    return {"approx": approx, "detail": detail}


def _inverse(subject: Subject, given: Arguments) -> dict[str, Any]:
    bands = given["approx"], given["detail"]
    return {"signal": transform.idwt(bands, subject.wavelet, subject.mode, digits=DIGITS)}


FORWARD = VectorSet("dwt", OF_DWT, _signals, _forward, lambda subject, _: of_analysis(subject, 1))
INVERSE = VectorSet("idwt", OF_IDWT, _bands, _inverse, lambda subject, _: of_synthesis(subject, 1))
