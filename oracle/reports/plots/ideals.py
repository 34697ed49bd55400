"""The picture of an ideal: the points that it defines, and the functions of the real ones."""

from collections.abc import Iterator

import numpy

from ....reference.ideals import solutions
from ....reference.spec import Spec
from .cascade import functions
from .charts import Chart, Picture, Series, colour
from .masks import BITS, FloatMask
from .views import PHI, function_chart

MOST_FUNCTIONS = 8


def ideal_pictures(spec: Spec) -> Iterator[Picture]:
    """Solutions are numbered as `build` numbers them."""
    n = spec.get("n")
    found = solutions(n)
    taps = numpy.array([[complex(tap) for tap in each.enclosed(BITS)] for each in found])
    count = sum(each.is_real for each in found)
    groups = ("complex", taps[count:, -1], 1), ("real", taps[:count, -1], 0)
    series = [
        Series(f"{len(z)} {kind}", z.real, z.imag, "dots", colour(i)) for kind, z, i in groups if len(z)
    ]
    yield Chart(f"The tap h[{n}] of every solution", "complex plane", series)
    for number, real in enumerate(taps[: min(count, MOST_FUNCTIONS)].real, 1):
        for means in functions([FloatMask.scalar(real, 1 - n)], 2):
            yield function_chart(f"Real solution {number} of {count}: {PHI}", PHI, means)
