"""The reversible integer transforms of JPEG 2000 (ITU-T T.800, annex F) and VC-2 (SMPTE ST 2042-1).

The weights and the rounding are the standards' own choices, and follow from nothing else.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import Any, NamedTuple

import numpy
from numpy.typing import NDArray

from ..errors import InputError, whole_number
from .levels import MAX_LEVEL

Integers = NDArray[Any]  # of int64, or of Python's own integers

# What a step reads past an end: the mirror image, the nearest sample of its own parity, or the other end.
INTEGER_MODES = ("reflect", "constant", "periodization")


class RoundedStep(NamedTuple):
    """x[n] += sign * ((sum of weights[i] x[n + first + 2i] + offset) >> shift), for each n of one band."""

    band: int  # 0 for the approximation, 1 for the detail
    sign: int
    weights: tuple[int, ...]
    shift: int
    offset: int
    first: int


def _centred(band: int, sign: int, half: tuple[int, ...], shift: int) -> RoundedStep:
    """The symmetric step whose weights begin with `half`, and which rounds halves up."""
    return RoundedStep(band, sign, half + half[::-1], shift, 1 << shift - 1, 1 - 2 * len(half))


@dataclass(frozen=True)
class IntegerLadder:
    title: str
    steps: tuple[RoundedStep, ...]  # in the order of analysis
    bank: str | None = None  # the spec that it rounds, if the catalogue has it
    bit_shift: int = 0  # each level first multiplies its input by 2 to this power
    columns_first: bool = False  # in the analysis of an image

    @property
    def reach(self) -> int:
        """How many samples away a coefficient looks, at most."""
        return sum(abs(step.first) for step in self.steps)

    def takes(self, size: int, mode: str) -> bool:
        """Whether it is defined on so many samples. VC-2 pads to even lengths, but a mirror needs none."""
        may_be_odd = mode != "periodization" and all(len(step.weights) > 1 for step in self.steps)
        return size > 1 and (may_be_odd or size % 2 == 0)

    def split(self, samples: Integers, mode: str, start: int = 0) -> tuple[Integers, Integers]:
        """The two bands along the last axis. With `start` 1, the first sample is one of the detail."""
        x = samples.copy()
        for step in self.steps:
            x[..., (step.band + start) % 2 :: 2] += _change(x, step, mode, start)
        return x[..., start::2], x[..., 1 - start :: 2]

    def merge(self, approx: Integers, detail: Integers, mode: str, start: int = 0) -> Integers:
        """The samples whose bands these are."""
        x = numpy.empty((*approx.shape[:-1], approx.shape[-1] + detail.shape[-1]), approx.dtype)
        x[..., start::2], x[..., 1 - start :: 2] = approx, detail
        for step in reversed(self.steps):
            x[..., (step.band + start) % 2 :: 2] -= _change(x, step, mode, start)
        return x

    def unshifted(self, samples: Integers) -> Integers:
        """The samples without the bit shift, rounded as VC-2's decoder does."""
        rounded: Integers = (samples + (1 << self.bit_shift >> 1)) >> self.bit_shift
        return rounded


def _change(x: Integers, step: RoundedStep, mode: str, start: int) -> Integers:
    size, parity = x.shape[-1], (step.band + start) % 2
    places = numpy.arange(parity, size, 2)[:, None] + step.first + 2 * numpy.arange(len(step.weights))
    if mode == "reflect":
        places = size - 1 - abs(size - 1 - places % (2 * size - 2))
    elif mode == "constant":
        places = places.clip(1 - parity, size - 1 - (size + parity) % 2)
    total = (x[..., places % size] * step.weights).sum(axis=-1)
    change: Integers = step.sign * ((total + step.offset) >> step.shift)
    return change


_UPDATE = _centred(0, 1, (1,), 2)
_CUBIC = _centred(1, -1, (-1, 9), 4)
_HAAR = RoundedStep(1, -1, (1,), 0, 0, -1), RoundedStep(0, 1, (1,), 1, 1, 1)
_FIDELITY = _centred(0, 1, (-8, 21, -46, 161), 8), _centred(1, -1, (-2, 10, -25, 81), 8)
_DAUBECHIES = tuple(
    _centred(band, sign, (weight,), 12)
    for band, sign, weight in ((1, -1, 6497), (0, -1, 217), (1, 1, 3616), (0, 1, 1817))
)
LADDERS = {
    "jpeg2000": IntegerLadder(
        "JPEG 2000's reversible 5/3", (RoundedStep(1, -1, (1, 1), 1, 0, -1), _UPDATE), "bior2.2", 0, True
    ),
    "vc2-legall": IntegerLadder("VC-2's LeGall 5/3", (_centred(1, -1, (1,), 1), _UPDATE), "bior2.2", 1),
    "vc2-dd97": IntegerLadder("VC-2's Deslauriers-Dubuc 9/7", (_CUBIC, _UPDATE), None, 1),
    "vc2-dd137": IntegerLadder(
        "VC-2's Deslauriers-Dubuc 13/7", (_CUBIC, _centred(0, 1, (-1, 9), 5)), None, 1
    ),
    "vc2-haar": IntegerLadder("VC-2's Haar", _HAAR, "haar"),
    "vc2-haar-shift": IntegerLadder("VC-2's Haar", _HAAR, "haar", 1),
    "vc2-fidelity": IntegerLadder("VC-2's Fidelity", _FIDELITY),
    "vc2-daubechies": IntegerLadder("VC-2's Daubechies 9/7", _DAUBECHIES, "bior4.4", 1),
}


def integer_wavedec(data: Any, ladder: str, mode: str | None = None, level: int = 1) -> list[Any]:
    """The coarsest approximation of a signal or an image of integers, then the details from coarse to fine.

    The details of an image are triples, as in `wavedec2`. The mode is by default the standard's own:
    `reflect` for JPEG 2000, and `constant` for VC-2.

    >>> [list(band) for band in integer_wavedec([3, -1, 4, 1, -5], "jpeg2000")]
    [[1, 4, -4], [-4, 2]]
    """
    rule, mode = _chosen(ladder, mode)
    coarse, details = _integers(data, "the data"), list[Any]()
    for _ in range(whole_number("level", level, 0, MAX_LEVEL)):
        _require_sizes(rule, mode, coarse.shape)
        bands = [coarse << rule.bit_shift]
        for axis in _axes(rule, coarse.ndim):
            halves = (rule.split(band.swapaxes(axis, -1), mode) for band in bands)
            bands = [half.swapaxes(axis, -1) for pair in halves for half in pair]
        coarse = bands[0]
        details.insert(0, bands[1] if coarse.ndim == 1 else tuple(_reordered(rule, bands)[1:]))
    return [coarse, *details]


def integer_waverec(coeffs: Sequence[Any], ladder: str, mode: str | None = None) -> Integers:
    """The signal or image of which these are the `integer_wavedec`."""
    rule, mode = _chosen(ladder, mode)
    if not isinstance(coeffs, (list, tuple)) or not coeffs:
        raise InputError("give the coefficients as a list: the approximation, then the details")
    data = _integers(coeffs[0], "the approximation")
    for level in coeffs[1:]:
        details = level if data.ndim == 2 and numpy.iterable(level) else [level]
        bands = [data, *(_integers(band, "a detail band") for band in details)]
        _require_one_level(rule, mode, bands)
        bands = bands if data.ndim == 1 else _reordered(rule, bands)
        for axis in reversed(_axes(rule, data.ndim)):
            lines = [band.swapaxes(axis, -1) for band in bands]
            pairs = zip(lines[::2], lines[1::2], strict=True)
            bands = [rule.merge(low, high, mode).swapaxes(axis, -1) for low, high in pairs]
        data = rule.unshifted(bands[0])
    return data


def _chosen(ladder: str, mode: str | None) -> tuple[IntegerLadder, str]:
    if not isinstance(ladder, str) or ladder not in LADDERS:
        raise InputError(f"unknown ladder {str(ladder)[:60]!r}: choose from {', '.join(LADDERS)}")
    if mode is not None and mode not in INTEGER_MODES:
        raise InputError(f"an integer ladder has no mode {str(mode)[:60]!r}: give {', '.join(INTEGER_MODES)}")
    return LADDERS[ladder], mode or ("reflect" if ladder == "jpeg2000" else "constant")


def _integers(data: Any, what: str) -> Integers:
    array = numpy.array(data, dtype=object)
    if array.ndim not in (1, 2) or not array.size or not all(isinstance(x, Integral) for x in array.flat):
        raise InputError(f"{what} must be a nonempty list of integers, or full rows of them")
    return numpy.array(list(map(int, array.flat)), dtype=object).reshape(array.shape)


def _require_sizes(rule: IntegerLadder, mode: str, shape: Sequence[int]) -> None:
    for size in shape:
        if not rule.takes(size, mode):
            need = "at least 2 samples" if size < 2 else "an even length"
            raise InputError(f"{rule.title} in {mode} needs {need} at each level, and meets {size}")


def _require_one_level(rule: IntegerLadder, mode: str, bands: Sequence[Integers]) -> None:
    shapes = [band.shape for band in bands]
    shape = [low + high for low, high in zip(shapes[0], shapes[-1], strict=False)]
    halves = [((size + 1) // 2, size // 2) for size in shape]
    due = [(n,) for n in halves[0]] if len(shape) == 1 else [(m, n) for n in halves[1] for m in halves[0]]
    if shapes != due:
        raise InputError(f"bands of the shapes {', '.join(map(str, shapes))} are those of no level")
    _require_sizes(rule, mode, shape)


def _axes(rule: IntegerLadder, count: int) -> list[int]:
    return list(range(count))[:: 1 if rule.columns_first else -1]


def _reordered(rule: IntegerLadder, bands: Sequence[Integers]) -> list[Integers]:
    """From the order in which the splits leave the four bands to PyWavelets', or back."""
    return [bands[i] for i in ((0, 2, 1, 3) if rule.columns_first else range(4))]
