"""The inputs of the transform cases, and why each is there. Single precision holds them all exactly."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count, islice
from typing import Any

from ....reference.transform.modes import shortest_signal
from ....reference.transform.step import band_length

# Images grow with the square of the filter's length.
MAX_TAPS_FOR_IMAGES = 20


@dataclass(frozen=True)
class Input:
    """`is_customary` marks a case for which libraries have several sound answers."""

    name: str
    reason: str
    arguments: dict[str, Any]
    is_customary: bool = False


def _noise() -> Iterator[int]:
    """Whole numbers from -50 to 50 with no pattern: 18 generates the units modulo 101."""
    return (pow(18, n, 101) - 50 for n in count(1))


def _lists(*sizes: int) -> list[list[int]]:
    noise = _noise()
    return [list(islice(noise, size)) for size in sizes]


def _pads(mode: str, *sizes: int) -> bool:
    """Periodization has to make an odd length even, and to repeat the last sample is only one way."""
    return mode == "periodization" and any(size % 2 for size in sizes)


def _dwt(taps: int, mode: str) -> Iterator[Input]:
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
            (name, reason, _lists(length)[0])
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
            [2**20 + x for x in _lists(size)[0]],
        ),
    ]
    for name, reason, signal in signals:
        if len(signal) >= shortest_signal(mode):
            is_customary = _pads(mode, len(signal)) or (mode == "smooth" and len(signal) == 1)
            yield Input(name, reason, {"signal": signal}, is_customary)


def _idwt(taps: int, mode: str) -> Iterator[Input]:
    shortest, size = band_length(2, taps, mode), band_length(taps + 4, taps, mode)
    zeros = [0] * size
    for name, reason, (approx, detail) in (
        ("shortest", "The shortest bands that stand for a signal", _lists(shortest, shortest)),
        ("approx-only", "The lowpass branch alone", (_lists(size)[0], zeros)),
        ("detail-only", "The highpass branch alone", (zeros, _lists(size)[0])),
        (
            "both-bands",
            "Arbitrary bands, so no error can cancel one of the forward transform",
            _lists(size + 1, size + 1),
        ),
    ):
        yield Input(name, reason, {"approx": approx, "detail": detail})


def _pyramids(taps: int, mode: str) -> Iterator[tuple[str, str, list[int]]]:
    """The length of the signal, and then of the bands at each level."""
    for name, reason, size, levels in (
        ("two-levels", "The second level takes the first approximation as its signal", 4 * taps, 2),
        ("odd-levels", "Odd lengths, where a level gives back one sample more than it took", 2 * taps + 5, 2),
        ("three-levels", "Deeper than the signal is long, so every coefficient meets an end", 8, 3),
    ):
        sizes = [size]
        for _ in range(levels):
            sizes.append(band_length(sizes[-1], taps, mode))
        yield name, reason, sizes


def _wavedec(taps: int, mode: str) -> Iterator[Input]:
    for name, reason, sizes in _pyramids(taps, mode):
        arguments = {"signal": _lists(sizes[0])[0], "level": len(sizes) - 1}
        yield Input(name, reason, arguments, _pads(mode, *sizes[:-1]))


def _waverec(taps: int, mode: str) -> Iterator[Input]:
    for name, reason, sizes in _pyramids(taps, mode):
        yield Input(name, reason, {"coeffs": _lists(sizes[-1], *sizes[:0:-1])}, _pads(mode, *sizes[:-1]))


def _images(taps: int) -> list[tuple[str, str, int, int]]:
    return [
        ("wide", "More columns than rows, which exposes exchanged axes and bands", 2, 4),
        ("tall-odd", "More rows than columns, both odd", 5, 3),
    ] * (taps <= MAX_TAPS_FOR_IMAGES)


def _dwt2(taps: int, mode: str) -> Iterator[Input]:
    for name, reason, rows, columns in _images(taps):
        yield Input(name, reason, {"signal": _lists(*[columns] * rows)}, _pads(mode, rows, columns))


def _idwt2(taps: int, mode: str) -> Iterator[Input]:
    for name, reason, *shape in _images(taps):
        rows, columns = (band_length(size, taps, mode) for size in shape)
        lines = _lists(*[columns] * (4 * rows))
        approx, *details = (lines[band * rows : (band + 1) * rows] for band in range(4))
        yield Input(name, reason, {"coeffs": [approx, details]})


# From the length of the filters and the mode.
INPUTS: dict[str, Callable[[int, str], Iterator[Input]]] = {
    "dwt": _dwt,
    "idwt": _idwt,
    "wavedec": _wavedec,
    "waverec": _waverec,
    "dwt2": _dwt2,
    "idwt2": _idwt2,
}
