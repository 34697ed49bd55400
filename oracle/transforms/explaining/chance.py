"""Refuses a fit that could be chance, among all the transforms that are tried."""

from math import log2

import numpy

from ....reference.errors import InputError
from ...model.printed_output import PrintedOutput
from ..schemes.enclosure import UNIT, Array, peak
from .layouts import Arrangement, Mask

SAFETY = 7  # bits: chance gives such a fit less than once in a hundred outputs
EXACTNESS = 5  # bits for a value that agrees to all the digits of a double, however few are printed
MOST_RIVALS = 3  # wavelets that give other numbers than the plainest reading, and fit as well

_ADVICE = "print more digits, or take a longer signal that is not regular"


def too_few_digits(why: str) -> InputError:
    """The error for an output that cannot tell wavelets apart."""
    return InputError(f"there are too few digits to tell wavelets apart: {why}: {_ADVICE}")


def require_variety(output: PrintedOutput) -> None:
    """Refuses what nearly every transform would fit."""
    if not numpy.ptp(output.signal.values):
        raise too_few_digits("the signal is constant")
    if all(peak(band.values) <= 1e-9 * peak(output.signal.values) for band in output.bands.values()):
        raise too_few_digits("all values are 0, or next to it")


def evidence(signal: Array, found: Array, tolerances: Array, are_exact: Mask) -> float:
    """-log2 of the chance that another transform comes as near. Equal values count once."""
    _, first = numpy.unique(found, return_index=True)
    spread = 2 * float(numpy.std(signal))  # over which the values of other transforms scatter
    bits = numpy.log2(numpy.maximum(spread / (2 * tolerances), 1)) + EXACTNESS * are_exact
    return float(bits[first].sum())


def most_evidence(arrangement: Arrangement) -> float:
    """That of a transform which fits every printed digit, and gives no value exactly."""
    signal, values = arrangement.signal.values, arrangement.values
    return evidence(
        signal, values, arrangement.units / 2 + UNIT * peak(signal), numpy.zeros(len(values), bool)
    )


def is_significant(bits: float, oddness: float, tried: int) -> bool:
    """Whether the evidence outweighs the number of transforms that are as plain: `tried` 2^oddness."""
    return bits >= log2(tried) + oddness + SAFETY
