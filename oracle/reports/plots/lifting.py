"""The pictures of a ladder: its weights step by step, and the bank that it multiplies out to."""

from collections.abc import Iterator

import numpy

from ....reference.algebra.radicals import enclosure
from ....reference.catalogue import construction_of
from ....reference.lifting.ladder import KINDS, Ladder
from ....reference.spec import Spec
from ...kernel import check
from ...kernel.kinds.lifting.kind import Lifting
from ...model.table import Table
from ...search.lifting.search import lead_of
from .banks import side_pictures
from .cascade import functions
from .charts import Chart, Picture, Series, colour
from .masks import BITS, FloatMask
from .views import response_chart, taps_chart


def pictures(spec: Spec) -> Iterator[Picture]:
    ladder = construction_of(spec, BITS)
    assert isinstance(ladder, Ladder)
    yield _weights_chart(ladder)
    synthesis, analysis = _sides(ladder)
    yield response_chart({"dec_lo": analysis[0], "dec_hi": analysis[1]}, is_relative=True)
    yield taps_chart("Taps of the analysis lowpass", {"dec": analysis[0] * 0.5})
    yield from side_pictures(functions(synthesis, 2))
    yield from side_pictures(functions(analysis, 2), is_dual=True)


def table_pictures(table: Table) -> Iterator[Picture]:
    """Of the table's own numbers, in the places that they have in their exact ladder."""
    if (proposal := lead_of(table, None).proposal) is None:
        return
    kind = check(table, proposal).kind
    assert isinstance(kind, Lifting)
    ladder = kind.own_ladder(False, False)
    yield _weights_chart(ladder)
    synthesis, analysis = _sides(ladder)
    yield response_chart({"dec_lo": analysis[0], "dec_hi": analysis[1]}, is_relative=True)
    yield from side_pictures(functions(synthesis, 2))


def _sides(ladder: Ladder) -> Iterator[list[FloatMask]]:
    """With lowpass sums of 2, whatever the gains are."""
    for side in ladder.bank().sides:
        masks = list(map(FloatMask.of, side))
        yield [each * (2 / (float(masks[0].taps.sum()) or 2)) for each in masks]


def _weights_chart(ladder: Ladder) -> Chart:
    """The weights of a step stand side by side at its number."""
    series = []
    for number, kind in enumerate(KINDS):
        steps = [(n, step.coefficients) for n, step in enumerate(ladder.steps, 1) if step.kind == kind]
        x = [n + 0.6 * ((k + 0.5) / len(taps) - 0.5) for n, taps in steps for k in range(len(taps))]
        y = [float(enclosure(each, BITS)) for _, taps in steps for each in taps]
        series += [Series(kind, numpy.array(x), numpy.array(y), "stems", colour(number))] * bool(x)
    return Chart("Weights of the lifting steps", "step, in the order of analysis", series)
