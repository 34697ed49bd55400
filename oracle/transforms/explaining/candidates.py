"""A transform that may have made the output, and how far-fetched it is."""

from dataclasses import dataclass
from functools import cached_property
from itertools import product
from math import log2

from ...model.conformance import BandConvention, TransformConvention
from ...model.printed_output import APPROX, Place
from ..schemes.convention_text import NORMALISATIONS, standard
from ..schemes.undecimated import modwt_convention
from .layouts import Arrangement, Layout

# The sign and the power of sqrt 2 of the approximation, and those of the detail.
Gains = tuple[tuple[int, int], tuple[int, int]]
GAINS: tuple[Gains, ...] = tuple(
    ((low_sign, low), (high_sign, high))
    for low_sign, (low, high), high_sign in product((1, -1), NORMALISATIONS, (1, -1))
)


@dataclass(frozen=True, eq=False)
class Setting:
    """All of a candidate but its phases, signs and scales."""

    arrangement: Arrangement
    wavelet: str
    length: int  # of its filters
    reversed: bool
    mode: str
    layout: Layout

    @property
    def wraps(self) -> bool:
        """Whether the signal is taken as one period."""
        return self.mode == "periodization" or self.layout.doubled

    @property
    def usual(self) -> BandConvention:
        """PyWavelets' phase and padding."""
        return standard(self.length, "periodization" if self.wraps else self.mode).approx

    @property
    def phases(self) -> range:
        """All that are tried. There are more for a period, since that may be rotated."""
        return range(-self.length - 4, 2 * self.length + 5) if self.wraps else range(-4, self.length + 4)

    @property
    def customary_phases(self) -> list[int]:
        """PyWavelets' first, and then those that put an end or the middle of the filter on a sample."""
        half = self.length // 2
        return list(dict.fromkeys([self.usual.phase, 1, 0, self.length - 1, half, half - 1, half + 1]))

    def candidate(self, phases: tuple[int, int], gains: Gains) -> "Candidate":
        """With these phases, signs and scales."""
        approx, detail = (
            BandConvention(phase, padding, *gain)
            for phase, padding, gain in zip(phases, self.layout.paddings, gains, strict=True)
        )
        return Candidate(
            self, TransformConvention(self.length, self.reversed, approx, detail, doubled=self.layout.doubled)
        )


@dataclass(frozen=True, eq=False)
class Candidate:
    setting: Setting
    convention: TransformConvention

    @cached_property
    def oddness(self) -> float:
        """0 for PyWavelets' convention. Each departure adds about log2 of the number of those as unusual."""
        setting, (approx, detail) = self.setting, self.convention.bands
        layout, customary = setting.layout, setting.customary_phases
        bits = 4 * setting.arrangement.exchanged + 3 * layout.doubled + layout.undecimated
        if layout.undecimated and self.convention == modwt_convention(setting.length):
            return bits + 1.0

        def phase_bits(phase: int) -> float:
            anywhere = log2(len(setting.phases)) + 1 + abs(phase - customary[0]) / 1000
            return 2 + customary.index(phase) / 10 if phase in customary else anywhere

        return (
            bits
            + (approx.phase != customary[0]) * phase_bits(approx.phase)
            + (approx.phase != detail.phase) * (2 + phase_bits(detail.phase))
            + 2 * ((approx.phase - detail.phase) % 2)
            + 2 * (layout.paddings != (setting.usual.padding,) * 2)
            + 2 * setting.reversed
            + 4 * (approx.sign < 0)
            + 1.5 * (detail.sign < 0)
            + 2 * bool(approx.scale)
            + (approx.scale != detail.scale)
        )


def gain_at(place: Place, gains: Gains) -> tuple[int, int]:
    """The sign and the power of sqrt 2 of a band, which has been through the lowpass of each finer level."""
    (low_sign, low), (sign, own) = gains[APPROX], gains[place.band]
    return sign * low_sign ** (place.level - 1), own + low * (place.level - 1)


def shift_at(place: Place, phases: tuple[int, int]) -> int:
    """How far an undecimated band lies to the left of the one with the phases 0."""
    step = 1 << place.level - 1
    return phases[APPROX] * (step - 1) + phases[place.band] * step
