"""The pictures of quincunx masks: their taps, and their response in two variables."""

from collections.abc import Iterator

import numpy

from ....reference.algebra.balls import midpoint
from ....reference.algebra.radicals import enclosure
from ....reference.spec import Spec
from ...model.blocks import blocks_of
from ...model.table import Frame, Table
from .charts import Picture, Surface
from .masks import BITS

FREQUENCIES = 64


def pictures(spec: Spec) -> Iterator[Picture]:
    for name, (frame, taps) in blocks_of(spec, BITS).items():
        yield from _pictures(name, frame, [float(midpoint(enclosure(each, BITS))) for each in taps])


def table_pictures(table: Table) -> Iterator[Picture]:
    """Over the largest tap of each."""
    for each in table.filters:
        assert each.frame
        largest = max(abs(tap.value) for tap in each.taps)
        yield from _pictures(each.name, each.frame, [float(tap.value / largest) for tap in each.taps])


def _pictures(name: str, frame: Frame, taps: list[float]) -> Iterator[Picture]:
    values, (left, bottom) = numpy.array(taps).reshape(frame.shape), (each - 0.5 for each in frame.offset)
    yield Surface(f"Mask {name}", values, (left, left + frame.shape[0], bottom, bottom + frame.shape[1]))
    gains = abs(numpy.fft.fftshift(numpy.fft.fft2(values, (FREQUENCIES, FREQUENCIES))))
    yield Surface(f"Response of {name}, by frequency / \N{GREEK SMALL LETTER PI}", gains, (-1, 1, -1, 1))
