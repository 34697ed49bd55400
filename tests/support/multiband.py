"""Tables of M bands or matrix taps with their placements, from masks in floats."""

import numpy

from support.banks import FOUR_BAND_HAAR
from support.handmade import exactly, framed, masks, rationals, table_of
from wavecert.oracle.kernel import check
from wavecert.oracle.model.placement import Placement
from wavecert.oracle.model.proposal import Exact, Named, Proposal, Relabelled
from wavecert.oracle.model.table import Geometry
from wavecert.reference.algebra.lattice import Lattice

WALSH = Exact(masks(*FOUR_BAND_HAAR))
GHM = Relabelled(Named("ghm"), (0, 1), (1, 1), 1, 0)


def lattice(constant, *spans, first=0):
    """Each matrix is a text, with commas between its rows."""
    rows = [[rationals(row) for row in text.split(",") if row] for text in (constant, *spans)]
    return Lattice(rows[0], rows[1:], first, 128)


def _written(
    number,
    role,
    mask,
    name=None,
    square=1,
    sign=1,
    direction=1,
    offset=0,
    transposed=False,
    decimals=8,
    first=0,
):
    """With `decimals` None, the taps are fractions. `first` is where the exact mask has the first."""
    taps = numpy.array(mask, dtype=float)[::direction] * sign * float(exactly(square)) ** 0.5
    taps = taps.swapaxes(-1, -2) if transposed else taps
    texts = numpy.vectorize(lambda x: exactly(x) if decimals is None else f"{x:.{decimals}f}", [object])(taps)
    shift = (offset + (len(taps) - 1) * (direction < 0) - direction * first,)
    placement = Placement(number, role, 0, direction, shift, sign, exactly(square), transposed=transposed)
    return framed(name or role, texts, (offset,)), placement


def proposed(witness, dilation, synthesis, analysis=(), every=(), table=(), **changes):
    """The masks are changed as `every` says, and then by role. `table` has further fields of the table."""
    size = numpy.shape(synthesis[0])[-1] if numpy.ndim(synthesis[0]) == 3 else 1
    by_role = {
        side + (f"q{n}" if n else "p"): mask
        for side, own in (("", synthesis), ("dual_", analysis))
        for n, mask in enumerate(own)
    }
    written = (
        _written(n, *each, **dict(every) | changes.get(each[0], {})) for n, each in enumerate(by_role.items())
    )
    filters, placements = zip(*written, strict=True)
    stated = {"geometry": Geometry(dilation, 1, size), "is_placed": True} | dict(table)
    return table_of(*filters, **stated), Proposal("multiband", placements, witness, dilation, size)


def judgement_of(*arguments, **options):
    return check(*proposed(*arguments, **options))
