"""The pictures of masks and of their functions, which `plot` and the pages both show."""

from collections.abc import Mapping

import numpy

from .cascade import Means
from .charts import Array, Chart, Picture, Series, Surface, colour
from .masks import FloatMask

PHI, PSI = "\N{GREEK SMALL LETTER PHI}", "\N{GREEK SMALL LETTER PSI}"
FREQUENCIES = 512
FREQUENCY_LABEL = "frequency / \N{GREEK SMALL LETTER PI}"
SPECTRUM_STEPS = 64  # for each 2 pi
MOST_LABELS = 6
LONGEST_WHOLE = 16
FADED = 1e-3


def function_title(band: int, is_dual: bool = False, is_plural: bool = False) -> str:
    """Such as "Dual wavelets". Band 0 is the scaling function."""
    return ("dual " * is_dual + ("wavelet" if band else "scaling function") + "s" * is_plural).capitalize()


def x_label(means: Means) -> str:
    """The label of the x axis, which says so if the cascade diverges."""
    return "x" if means.is_limit else "x (the cascade diverges)"


def curves(means: Means, letter: str) -> list[Series]:
    """Each comes down to 0 at the ends of its support, so that a jump shows. Long faded tails are cut."""
    count = means.values.shape[-1]
    left, right = means.ends()
    x, values = (
        numpy.concatenate([[left], means.centres(), [right]]),
        numpy.pad(means.values, [(1, 1), (0, 0)]),
    )
    if right - left > LONGEST_WHOLE or count > 1:
        seen = x[(abs(values) >= FADED * abs(values).max(axis=0)).any(axis=1)]
        kept = abs(x - (seen[0] + seen[-1]) / 2) <= 0.6 * (seen[-1] - seen[0])
        x, values = x[kept], values[kept]
    return [
        Series(f"{letter}{i}" * (1 < count <= MOST_LABELS), x, each, colour=colour(i))
        for i, each in enumerate(values.T)
    ]


def function_chart(title: str, letter: str, means: Means) -> Chart:
    """A chart of the functions of one mask."""
    return Chart(title, x_label(means), curves(means, letter))


def function_pictures(title: str, letter: str, means: Means) -> list[Picture]:
    """In three variables, the slice through the function's largest value."""
    if len(means.start) == 1:
        return [function_chart(title, letter, means)]
    pictures: list[Picture] = []
    count = means.values.shape[-1]
    for i, values in enumerate(numpy.moveaxis(means.values, -1, 0)):
        name = title + f", {letter}{i}" * (count > 1)
        if values.ndim == 3:
            level = int(abs(values / abs(values).max()).max(axis=(0, 1)).round(6).argmax())
            name, values = f"{name} at z = {means.centres(2)[level]:.2f}", values[:, :, level]
        pictures.append(Surface(name, values, (*means.ends(0), *means.ends(1))))
    return pictures


def response_chart(masks: Mapping[str, FloatMask], is_relative: bool = False) -> Chart:
    """`is_relative` scales each to its peak, where scales are free. Equal curves are drawn once."""
    gains: dict[tuple[str, ...], Array] = {}
    for name, mask in masks.items():
        gain = mask.gain(FREQUENCIES)
        gain = gain / (gain.max() or 1) if is_relative else gain
        twins = next(
            (names for names, other in gains.items() if abs(gain - other).max() <= FADED * gain.max()), ()
        )
        gains[*twins, name] = gains.pop(twins, gain)
    x = numpy.linspace(0, 1, FREQUENCIES + 1)
    series = [
        Series(", ".join(names) * (len(gains) <= MOST_LABELS), x, gain, colour=colour(i))
        for i, (names, gain) in enumerate(gains.items())
    ]
    return Chart("Frequency response" + ", over its peak" * is_relative, FREQUENCY_LABEL, series)


def spectrum_chart(functions: Mapping[str, Means], dilation: int) -> Chart:
    """What stands for the frequency response of matrix masks: the norm of each vector's Fourier transform."""
    series = []
    for i, (name, means) in enumerate(functions.items()):
        size = max(SPECTRUM_STEPS * means.cells, len(means.values))
        x = 2 * means.cells * numpy.fft.rfftfreq(size)
        norms = numpy.linalg.norm(numpy.fft.rfft(means.values, size, axis=0), axis=1)
        shown = x <= 2 * dilation * means.values.shape[-1]
        label = name * (len(functions) <= MOST_LABELS)
        series.append(Series(label, x[shown], norms[shown] / (norms.max() or 1), colour=colour(i)))
    return Chart("Spectrum, over its peak", FREQUENCY_LABEL, series)


def taps_chart(title: str, masks: Mapping[str, FloatMask]) -> Chart:
    """A chart of scalar masks as stems."""
    series = [
        Series(name * (1 < len(masks) <= MOST_LABELS), x, mask.taps[:, 0, 0], "stems", colour(i))
        for i, (name, mask) in enumerate(masks.items())
        for x in [mask.offset[0] + numpy.arange(len(mask.taps))]
    ]
    return Chart(title, "tap", series)
