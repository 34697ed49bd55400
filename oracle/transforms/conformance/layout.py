"""Which coefficients a convention keeps, and whether they are enough to restore the signal."""

from flint import arb

from .exact_transform import Filters, Line, TransformModel

MIRRORS = ("symmetric", "reflect", "antisymmetric", "antireflect")


def support(taps: Line) -> tuple[int, int]:
    """The first and the last place whose tap is not exactly 0."""
    places = [i for i, tap in enumerate(taps) if not tap.is_zero()] or [0]
    return places[0], places[-1]


def shortfalls(model: TransformModel) -> list[tuple[int, int]]:
    """For each band, by how much its first coefficient comes too late, and its padding is too small.

    The synthesis needs every coefficient that it adds to the signal. In mode zero, those whose analysis
    does not meet the signal are known to be 0.
    """
    found = []
    for number, (band, start) in enumerate(zip(model.convention.bands, model.starts, strict=True)):
        first, last = support(model.filters.synthesis[number])
        if model.mode == "zero":
            low, high = support(model.filters.analysis[number])
            first, last = max(first, low), min(last, high)
        # Coefficient k reaches from 2k + start + first to 2k + start + last.
        found.append((max(start + last - 1, 0), max(1 - start - first - band.padding, 0)))
    return found


def is_complete(model: TransformModel) -> bool:
    """Whether the inverse is the plain synthesis, with nothing to infer about the bands beyond their ends."""
    return model.wraps or not any(map(any, shortfalls(model)))


def may_be_critical(model: TransformModel) -> bool:
    """As in JPEG 2000: no more coefficients than samples, where the others follow by symmetry or period."""
    paddings = sorted(band.padding for band in model.convention.bands)
    repeats = model.mode == "periodic" or (model.mode in MIRRORS and _is_symmetric(model.filters))
    return repeats and paddings in ([0, 1], [1, 1])


def _is_symmetric(filters: Filters) -> bool:
    """Roughly: whether the inverse does restore the signal is tested afterwards."""
    first, last = support(filters.analysis[0])
    taps = filters.analysis[0][first : last + 1]
    return all(abs(a - b) < arb(0.001) for a, b in zip(taps, reversed(taps), strict=True))
