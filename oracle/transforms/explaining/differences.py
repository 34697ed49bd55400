"""Says where the nearest reading differs from the output, and what that points to."""

from collections.abc import Iterator
from math import ceil, log10

import numpy

from ...base.figures import counted
from ...model.explanation import Difference, Nearest, Reading
from ...model.printed_output import APPROX, DETAIL, Place
from ..schemes.banks import support
from ..schemes.enclosure import Array, peak
from .candidates import Candidate
from .chance import evidence, is_significant
from .confirming import Comparison
from .ladders import LadderCandidate
from .layouts import Arrangement, Mask
from .wavelets import filters_of

MOST_LISTED = 20
CLOSE = 3  # digits
FEW = 2  # values, which may be typos


def nearest_of(comparison: Comparison, reading: Reading, tried: int) -> Nearest:
    """With the values that printing, and any rounding that the others show, cannot account for."""
    arrangement, inner = comparison.candidate.setting.arrangement, _inner(comparison.candidate)
    masks = [*map(comparison.misses, comparison.possible_causes()), comparison.outlier()]
    local = [
        (finding, x)
        for x in (comparison.stray(), *masks)
        if _is_mostly_right(comparison, x, tried) and (finding := _local(arrangement, x, inner))
    ]
    # That a band is right says least, so any cause under which only a few values are wrong goes first.
    # Where the signal is rounded like its bands, a few small errors at the ends say little too.
    is_rounded = not (arrangement.signal.is_whole or comparison.has_a_coarse_signal)
    ranks = {"value": 0, "ends": int(is_rounded), "band": 2}
    finding, misses = min(local, key=lambda each: ranks[each[0][0]], default=(None, masks[0]))
    if finding is None or finding[0] == "band":
        finding = _proportional(comparison) or _throughout(comparison) or finding
    elif finding[0] == "value" and comparison.could_be_single(misses):
        finding = "value", f"{finding[1]}. A rounding in single precision could also do so little"
    return _nearest(arrangement, reading, finding or _unrelated(misses), misses, comparison.expected)


def nearest_ladder(ladder: LadderCandidate, reading: Reading) -> Nearest:
    """With the values that it does not give exactly."""
    arrangement, expected = ladder.arrangement, ladder.expected
    misses = ladder.found != expected
    reach = ladder.scheme.ladder.reach
    inner = numpy.concatenate(
        [
            numpy.minimum(numpy.arange(len(x)), numpy.arange(len(x))[::-1]) >= reach / 2
            for x in arrangement.bands.values()
        ]
    )
    finding = _local(arrangement, misses, inner)
    if finding is None and abs(ladder.found - expected).max() <= arrangement.level:
        finding = "rounding", "no value is off by more than a rounding: the steps round in another way"
    return _nearest(arrangement, reading, finding or _unrelated(misses), misses, expected)


def _is_mostly_right(comparison: Comparison, misses: Mask, tried: int) -> bool:
    """Whether some values are missed, and the others agree by more than chance."""
    signal, errors = comparison.candidate.setting.arrangement.signal.values, comparison.errors[~misses]
    tolerances = numpy.maximum(errors, comparison.tolerances(())[~misses])
    bits = evidence(signal, comparison.found[~misses], tolerances, numpy.zeros(len(errors), bool))
    return bool(misses.any()) and is_significant(bits, comparison.candidate.oddness, tried)


def _local(arrangement: Arrangement, misses: Mask, inner: Mask) -> tuple[str, str] | None:
    """The kind and the message, if most of the output is right."""
    count, names = int(misses.sum()), list(_names(arrangement))
    if count == 1 and len(misses) > FEW:
        other = "" if inner[misses].all() else ", or another rule at that end of the signal"
        return "value", f"one value differs, and all others agree: that looks like a typo{other}"
    if inner.sum() >= FEW and not misses[inner].any():
        return "ends", (
            f"{count} values differ, only at the ends: the filters are right, and the boundary rule is none "
            "of PyWavelets'"
        )
    if count <= FEW < len(misses) - count:
        return "value", f"{count} values differ, and all others agree: they look like typos"
    wrong = list(dict.fromkeys(name for (name, _), miss in zip(names, misses, strict=True) if miss))
    if len(wrong) < len(arrangement.bands) and len(misses) - count > FEW:
        return (
            "band",
            f"only {' and '.join(wrong)} {'differs' if len(wrong) == 1 else 'differ'}, in {count} values",
        )
    return None


def _proportional(comparison: Comparison) -> tuple[str, str] | None:
    """The finding that each band is right but for a factor of its own."""
    arrangement, factors, start = comparison.candidate.setting.arrangement, [], 0
    for place, band in arrangement.bands.items():
        own, start = slice(start, start + len(band)), start + len(band)
        expected, tolerance = comparison.expected[own], comparison.tolerances(("taps",))[own]
        if (comparison.errors[own] <= tolerance).all():
            continue
        if len(numpy.unique(abs(band.values))) <= FEW or not expected.any():
            return None
        factor = float(band.values @ expected / (expected @ expected))
        misfit = abs(band.values - factor * expected)
        if (misfit > 2 * max(abs(factor), 1) * tolerance).any() or peak(misfit) > peak(band.values) / 100:
            return None
        factors.append(f"{arrangement.labels[place].name(arrangement.level)} is {factor:.6g} times")
    if not factors or comparison.digits >= CLOSE:
        return None
    return "scale", f"{' and '.join(factors)} what it gives: only the scale differs, and it is no usual one"


def _throughout(comparison: Comparison) -> tuple[str, str] | None:
    """The finding that all values are nearly right."""
    if comparison.is_cut:
        return "cut", "only last digits differ: the values were cut off rather than rounded"
    if comparison.digits >= CLOSE:
        digits = comparison.digits
        return (
            "digits",
            f"all values agree to {digits} digits and no further: the taps may be rounded to about so many",
        )
    return None


def _unrelated(misses: Mask) -> tuple[str, str]:
    return (
        "unrelated",
        f"{int(misses.sum())} of {counted(len(misses), 'value')} differ: the reading may well be unrelated",
    )


def _inner(candidate: Candidate) -> Mask:
    """Which values do not depend on how the signal is continued."""
    setting, convention, masks = candidate.setting, candidate.convention, {}
    filters, size = filters_of(setting.wavelet).applied(convention), len(setting.arrangement.signal)
    low, high = 0, size - 1  # the inner values of the input of a level
    for level in range(1, setting.arrangement.level + 1):
        stride, step = (1, 1 << level - 1) if setting.layout.undecimated else (2, 1)
        for band in (DETAIL, APPROX):
            start = convention.bands[band].phase + 1 - setting.length
            first, last = (step * (start + each) for each in support(filters.analysis[band]))
            centres = stride * numpy.arange(setting.layout.length_at(size, Place(level, band)))
            masks[Place(level, band)] = (centres + first >= low) & (centres + last <= high)
        kept = numpy.flatnonzero(masks[Place(level, APPROX)])
        low, high = (int(kept[0]), int(kept[-1])) if len(kept) else (1, 0)
    return numpy.concatenate([masks[place] for place in setting.arrangement.bands])


def _names(arrangement: Arrangement) -> Iterator[tuple[str, int]]:
    """The label and the index of each value."""
    for place, band in arrangement.bands.items():
        yield from ((arrangement.labels[place].name(arrangement.level), index) for index in range(len(band)))


def _nearest(
    arrangement: Arrangement, reading: Reading, finding: tuple[str, str], misses: Mask, expected: Array
) -> Nearest:
    names = list(_names(arrangement))
    texts = [text for band in arrangement.bands.values() for text in band.texts]
    differences = tuple(
        Difference(*names[i], texts[i], _to_unit(float(expected[i]), float(arrangement.units[i])))
        for i in map(int, numpy.flatnonzero(misses)[:MOST_LISTED])
    )
    return Nearest(reading, *finding, int(misses.sum()), differences)


def _to_unit(value: float, unit: float) -> str:
    """With the decimals that were printed, and at most 15 significant digits."""
    decimals = ceil(-log10(unit) - 0.01) if unit else 99
    if 0 <= decimals <= 15 and abs(value) < 10.0 ** (15 - decimals):
        return f"{round(value, decimals) + 0.0:.{decimals}f}"
    return f"{round(value, decimals) + 0.0:.15g}"
