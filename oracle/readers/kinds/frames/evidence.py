"""Whether the numbers of lists with the shape of a frame show that they are meant as one."""

from collections.abc import Sequence
from enum import IntEnum
from itertools import combinations
from math import hypot
from operator import mul

from .....reference.algebra.balls import rational
from ....model.band_count import MAX_BANDS, is_m_band
from ....model.forms.frames import FrameForm
from .sets import ListSet, is_a_lowpass

NEARLY = 0.02
RIGHT = 2e-3  # a misfit that rounding may explain

Rows = Sequence[Sequence[float]]


class Evidence(IntEnum):
    NONE = 0
    LIKELY = 1  # they are near a frame, or make one after a move or the repair of one slip
    SOUND = 2


def evidence_of(rows: Rows, offsets: Sequence[int], form: FrameForm) -> Evidence:
    from ....model.frames.readings import NEAR, Lists, readings_of  # these import numpy
    from ....model.frames.slips import repairs_of

    lists = Lists.of(rows, offsets, form)
    readings = readings_of(lists)
    misfit, is_right = (
        min(x.misfit for x in readings),
        any(x.is_as_given and x.misfit < RIGHT for x in readings),
    )
    if is_right and sum(lists.constants) < (1 + NEARLY) * max(lists.constants):
        return Evidence.SOUND
    if misfit < NEAR / 2 and sum(lists.constants) < (1 + NEAR) * max(lists.constants):
        return Evidence.LIKELY
    for each in repairs_of(lists):
        mended = [x.tolist() for x in each.lists.taps[: lists.count]]
        if each.reading.misfit < misfit / 10 and not _are_a_basis(mended):
            return Evidence.LIKELY
    return Evidence.NONE


def is_another_bank(found: ListSet) -> bool:
    """Whether an orthogonal two-channel bank is among its lists, or they are one with as many bands."""
    lowpass = max(found.rows, key=lambda row: abs(sum(row)) / hypot(*row))
    norms = [hypot(*row) for row in found.rows if row is not lowpass]
    has_a_mate = any(abs(each / hypot(*lowpass) - 1) < RIGHT for each in norms)
    if has_a_mate and abs(_bands_of(lowpass) - 2) < RIGHT and _is_orthogonal(lowpass, 2):
        return True
    # Whichever list has a slip, either the lowpass or all the others show the number of bands.
    are_alike = max(norms) < (1 + NEARLY) * min(norms) and not (len(norms) == 2 and is_a_lowpass(lowpass))
    return (are_alike or abs(_bands_of(lowpass) - len(found.rows)) < NEARLY) and may_have_many_bands(found)


def may_have_many_bands(found: ListSet) -> bool:
    return len(found.rows) <= MAX_BANDS and is_m_band([list(map(rational, row)) for row in found.rows])


def _bands_of(lowpass: Sequence[float]) -> float:
    """The M for which it has the sum of an orthogonal lowpass."""
    return (sum(lowpass) / hypot(*lowpass)) ** 2


def _is_orthogonal(row: Sequence[float], step: int) -> bool:
    room = NEARLY / 10 * hypot(*row) ** 2
    return all(abs(sum(map(mul, row, row[lag:]))) < room for lag in range(step, len(row), step))


def _are_a_basis(rows: Rows) -> bool:
    """Whether they are orthogonal, as the filters of a bank without redundancy are."""
    return all(_is_orthogonal(row, len(rows)) for row in rows) and all(
        abs(sum(map(mul, x, y))) < NEARLY * hypot(*x) * hypot(*y) for x, y in combinations(rows, 2)
    )
