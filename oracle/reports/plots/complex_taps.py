"""The pictures of complex filters. Their responses are not even, so frequencies run from -pi to pi."""

from collections.abc import Iterator, Mapping

import numpy

from ....reference.algebra.matrix import LaurentMatrix
from ....reference.bank import FilterBank
from ....reference.catalogue import bank_for
from ....reference.complex_taps.daubechies import single_roots
from ....reference.complex_taps.families import roots_of
from ....reference.spec import Spec
from ...model.forms.complex_taps import PARTS, floats_of
from ...model.table import Table
from .charts import Array, Chart, Mark, Picture, Series, colour
from .masks import BITS
from .views import FREQUENCIES, FREQUENCY_LABEL, function_title
from .zeros import Zeros, zeros_chart

STEPS = 7  # of the cascade
LONGEST = 128


def pictures(spec: Spec) -> Iterator[Picture]:
    yield from bank_pictures(bank_for(spec, BITS))
    roots = zip(map(complex, single_roots(spec.get("order"), BITS)), roots_of(spec), strict=True)
    zeros = [(z if letter == "i" else 1 / z.conjugate(), 1) for z, letter in roots]
    yield zeros_chart("Zeros of rec_lo", [Zeros("", [(-1 + 0j, spec.get("order")), *zeros])])


def bank_pictures(bank: FilterBank) -> Iterator[Picture]:
    """Of the synthesis side of a scalar bank. Only two channels have their functions drawn."""
    (first,), (last,) = LaurentMatrix.stacked(bank.synthesis).box()
    is_pair = len(bank.synthesis) == bank.dilation == 2
    names = ["rec_lo", "rec_hi"] if is_pair else ["p", *(f"q{n}" for n in range(1, len(bank.synthesis)))]
    named = {
        name: numpy.array([complex(bank.field.enclose(x, BITS)) for x in mask[0, 0].to_list(first, last)])
        / bank.dilation**0.5
        for name, mask in zip(names, bank.synthesis, strict=True)
    }
    if bank.dilation == 2:
        yield from _functions(named[names[0]], named.get("rec_hi"))
    for name, taps in named.items():
        yield Chart(f"Taps of {name}", "tap", _parts(numpy.arange(first, last + 1), taps, "stems"))
    yield _response("Frequency response", named)


def table_pictures(table: Table) -> Iterator[Picture]:
    """The scaling function and the wavelet of its first lowpass, and all responses."""
    named = {each.name: numpy.array(floats_of(each)) for each in table.filters}
    lows = [x for x in named.values() if abs(x.sum()) > abs(x[::2].sum() - x[1::2].sum())]
    if lows and 1 < len(lows[0]) <= LONGEST:
        highs = [x for x in named.values() if not any(x is each for each in lows)]
        yield from _functions(
            lows[0], highs[0] if len(named) == 2 and highs and len(highs[0]) <= LONGEST else None
        )
    peaks = {name: abs(numpy.fft.fft(taps, 4 * len(taps))).max() for name, taps in named.items()}
    yield _response("Frequency response, over its peak", {name: x / peaks[name] for name, x in named.items()})


def _functions(lowpass: Array, highpass: Array | None) -> Iterator[Chart]:
    scale = 2 / lowpass.sum()
    for band, first in enumerate(x for x in (lowpass, highpass) if x is not None):
        values = first * scale
        for _ in range(STEPS):
            spread = numpy.zeros(2 * len(values) - 1, complex)
            spread[::2] = values
            values = numpy.convolve(spread, lowpass * scale)
        x = (numpy.arange(len(values)) + (len(lowpass) - 1) / 2) / 2 ** (STEPS + 1)
        yield Chart(function_title(band), "x", _parts(x, values, "line"))


def _parts(x: Array, values: Array, mark: Mark) -> list[Series]:
    return [Series(PARTS[n], x, part, mark, colour(n)) for n, part in enumerate((values.real, values.imag))]


def _response(title: str, filters: Mapping[str, Array]) -> Chart:
    x = numpy.linspace(-1, 1, 2 * FREQUENCIES + 1)
    series = [
        Series(name, x, abs(numpy.polyval(taps[::-1], numpy.exp(-1j * numpy.pi * x))), colour=colour(n))
        for n, (name, taps) in enumerate(filters.items())
    ]
    return Chart(title, FREQUENCY_LABEL, series)
