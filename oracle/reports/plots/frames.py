"""The pictures of a frame: its scaling function and framelets, and how its channels share the spectrum."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from ....reference.catalogue import bank_for
from ....reference.spec import Spec
from ...kernel.kinds.frames.arrangement import form_of
from ...model.table import Table
from .cascade import functions
from .charts import PALETTE, Chart, Picture, colour
from .masks import BITS, FloatMask
from .views import curves, function_chart, function_title, response_chart, taps_chart, x_label


def pictures(spec: Spec) -> Iterator[Picture]:
    masks = enumerate(bank_for(spec, BITS).synthesis)
    named = {f"q{n}" if n else "p": FloatMask.of(mask) * 0.5 for n, mask in masks}
    yield from _functions(named, 2)
    yield response_chart(named)
    yield taps_chart("Taps", dict(list(named.items())[: len(PALETTE)]))


def table_pictures(table: Table) -> Iterator[Picture]:
    """Of its synthesis side, under the dilation that the lowpass suits best."""
    form = form_of(table)
    side = table.filters[: len(table.filters) // (1 + form.has_two_sides)]
    masks = {
        each.name: FloatMask.scalar([float(x.value) for x in each.taps], each.offset)
        * float(each.factor_square) ** 0.5
        for each in side
    }
    lowpass = max(masks, key=lambda name: abs(masks[name].gain_at_zero))
    taps = masks[lowpass].taps[:, 0, 0]
    # The cosets of a lowpass have equal sums.
    dilation = min(
        (2, 3, 4),
        key=lambda m: round(
            max(abs(m * taps[e::m].sum() - taps.sum()) for e in range(m)) / abs(taps).sum(), 1
        ),
    )
    if taps.sum():
        yield from _functions({lowpass: masks[lowpass]} | masks, dilation)


def _functions(masks: Mapping[str, FloatMask], dilation: int) -> Iterator[Picture]:
    """The lowpass comes first."""
    if found := functions(list(masks.values()), dilation):
        yield function_chart(function_title(0), "φ", found[0])
        framelets = list(zip(masks, found, strict=True))[1 : 1 + len(PALETTE)]
        series = [
            replace(curves(x, "")[0], label=name, colour=colour(n))
            for n, (name, x) in enumerate(framelets, 1)
        ]
        yield Chart("Framelets", x_label(found[0]), series)
