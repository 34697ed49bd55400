"""Which end of the band a list of taps passes."""

from collections.abc import Sequence

from flint import fmpq


def gains(taps: Sequence[fmpq]) -> tuple[fmpq, fmpq]:
    """The moduli of a filter's response at 0 and at pi."""
    even, odd = sum(taps[::2], fmpq()), sum(taps[1::2], fmpq())
    return abs(even + odd), abs(even - odd)


def is_highpass(taps: Sequence[fmpq]) -> bool:
    at_zero, at_pi = gains(taps)
    return at_pi > at_zero


def leakage(taps: Sequence[fmpq]) -> float:
    """The smaller of the two `gains` as a share of the larger: 0 for a wavelet filter, and at most 1."""
    smaller, larger = sorted(gains(taps))
    return float(smaller / larger) if larger else 1.0
