"""Whether the numbers of lists with the shape of a frame show that they are meant as one."""

from collections.abc import Sequence
from dataclasses import replace
from enum import Enum, auto
from math import hypot
from operator import mul

from .....reference.algebra.balls import rational
from ....model.band_count import MAX_BANDS, is_m_band
from ....model.forms.frames import FrameForm
from ....model.table import Filter
from .sets import STOPPED, ListSet, is_a_lowpass

NEARLY = 0.02
LEAST_SHARE = 0.01  # of the largest tap
MOST_GROWTH = 3  # of a repaired tap over the largest
RIGHT = 2e-3  # a misfit that rounding may explain

Rows = Sequence[Sequence[float]]


class Evidence(Enum):
    NONE = auto()
    BASIS = auto()  # they make a bank of as many bands as lists, which is read as that
    LIKELY = auto()  # they are near a frame, or make one after a move or the repair of one slip
    SOUND = auto()


def evidence_of(rows: Rows, offsets: Sequence[int], form: FrameForm) -> Evidence:
    from ....model.frames.readings import NEAR, Lists, readings_of  # these import numpy
    from ....model.frames.slips import repairs_of

    def is_a_basis(lists: Lists, misfit: float) -> bool:
        whole = replace(lists, form=replace(form, decimations=(lists.count,) * lists.count))
        return readings_of(whole)[0].misfit < max(5 * min(misfit, NEAR), RIGHT)

    def is_spread(lists: Lists) -> bool:
        """One number that outweighs all others is a tight frame by itself."""
        sizes = sorted(abs(x) for each in lists.taps[: lists.count] for x in each.tolist())
        lowpass = sorted(abs(x) for x in lists.taps[lists.lowpass].tolist())
        least = min(float(abs(each).max()) for each in lists.taps[: lists.count])
        return bool(min(lowpass[-2:][0], least) > LEAST_SHARE * sizes[-1])

    def has_one_lowpass(lists: Lists) -> bool:
        return sum(abs(each.sum()) > STOPPED * hypot(*each) for each in lists.taps[: lists.count]) == 1

    lists = Lists.of(rows, offsets, form)
    if not any(lists.constants):  # the two sides pass constants in different channels
        return Evidence.NONE
    readings, leak = readings_of(lists), sum(lists.constants) / max(lists.constants) - 1
    misfit = min(each.misfit for each in readings)
    if misfit < NEAR / 2 and leak < NEAR and is_spread(lists):
        is_right = leak < NEARLY and any(each.is_as_given and each.misfit < RIGHT for each in readings)
        return (
            Evidence.BASIS if is_a_basis(lists, misfit) else Evidence.SOUND if is_right else Evidence.LIKELY
        )
    # A slip that only lets constants through leaves a tight frame, and its repair no better one.
    most = misfit / 10 if misfit > RIGHT else RIGHT
    # Some number mends any lists of two taps, and so does one that outweighs the table.
    largest = MOST_GROWTH * max(abs(x) for row in rows for x in row)
    repairs = [
        each
        for each in (repairs_of(lists) if max(map(len, rows)) > 2 else ())
        if each.reading.misfit < most and is_spread(each.lists) and has_one_lowpass(each.lists)
        if each.slip.kind == "gain" or abs(each.value) < largest
    ]
    if any(is_a_basis(each.lists, each.reading.misfit) for each in repairs):
        return Evidence.BASIS
    return Evidence.LIKELY if repairs else Evidence.NONE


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


def may_be_image_kernels(filters: Sequence[Filter]) -> bool:
    """Whether they are two differences and an even kernel with no zero at pi, of three taps each.

    The middle weight of a smoothing kernel is free: Prewitt's is 1, and Frei and Chen's is sqrt 2.
    """
    rows = [[float(tap.value) for tap in each.taps] for each in filters]
    if [len(row) for row in rows] != [3, 3, 3]:
        return False
    smoothing = [row for row in rows if abs(sum(row)) > RIGHT * hypot(*row)]
    return len(smoothing) == 1 and smoothing[0][0] == smoothing[0][2] and not is_a_lowpass(smoothing[0])


def _bands_of(lowpass: Sequence[float]) -> float:
    """The M for which it has the sum of an orthogonal lowpass."""
    return (sum(lowpass) / hypot(*lowpass)) ** 2


def _is_orthogonal(row: Sequence[float], step: int) -> bool:
    room = NEARLY / 10 * hypot(*row) ** 2
    return all(abs(sum(map(mul, row, row[lag:]))) < room for lag in range(step, len(row), step))
