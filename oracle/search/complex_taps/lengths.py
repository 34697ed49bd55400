"""Finds the one tap whose loss or insertion keeps a complex list from being a known mask."""

from collections.abc import Sequence

import numpy

from ....reference.algebra.balls import rational
from ....reference.algebra.rounding import decimal_text
from ...model.forms.complex_taps import ComplexNumber, complex_text, pairs_of
from ...model.results import Fault
from ..shape import AGREEING
from .lists import ComplexList, core_of
from .poses import Mask, Pose, best_poses

DIGITS = range(6, 16)  # of a tap that is worked out in floats


def length_fault(source: ComplexList, masks: Sequence[Mask]) -> Fault | None:
    """None if it agrees with a mask as it stands, or if no one edit makes it."""
    core, values = core_of(source.values), source.values
    gaps = {len(mask.taps) - (core.stop - core.start) for mask in masks}
    if not gaps & {1, -1} or not _misses(best_poses(source, masks)[0]):
        return None
    for k in range(core.start, core.stop) if -1 in gaps else ():
        if not _misses(best_poses(source, masks, numpy.delete(values, k))[0]):
            return _fault(source, k, str(ComplexNumber(*pairs_of(source.given)[k])), "nothing", "extra")
    for k in range(core.start, core.stop + 1) if 1 in gaps else ():
        pose = best_poses(source, masks, numpy.insert(values, k, 0))[0]
        if len(pose.found) == 2 * len(values) + 2 and _misses(pose) <= {2 * k, 2 * k + 1}:
            digits = min(max(*(tap.digits for tap in source.given.taps), DIGITS[0]), DIGITS[-1])
            parts = (rational(float(x)) * source.largest for x in pose.expected[2 * k : 2 * k + 2])
            texts = (decimal_text(part, digits, plain_from=-20) for part in parts)
            return _fault(source, k, "nothing", complex_text(*texts), "missing")
    return None


def _misses(pose: Pose) -> set[int]:
    """The places of the parts that do not agree."""
    room = (
        max(30 * pose.source.slack, AGREEING / 100) if pose.source.slack < AGREEING else 4 * pose.source.slack
    )
    return set(numpy.flatnonzero(abs(pose.found - pose.expected) > room).tolist())


def _fault(source: ComplexList, k: int, found: str, expected: str, kind: str) -> Fault:
    return Fault(
        source.given.name, (k,), found, expected, kind, f"tap {k} is {found}, and should be {expected}"
    )
