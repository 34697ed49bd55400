"""Ways to damage a table and its proposal. Each takes Hypothesis's `draw`, and returns the two anew.

The dangerous ones change both alike, so that every tap still lies beside its exact one.
"""

from dataclasses import fields, is_dataclass, replace
from decimal import Decimal

import numpy
from flint import fmpq, fmpz
from hypothesis import strategies as st

from support.handmade import exactly, numbers
from wavecert.oracle.model.proposal import Named
from wavecert.oracle.model.rows import RowTable
from wavecert.reference.algebra.laurent import Laurent
from wavecert.reference.algebra.matrix import LaurentMatrix
from wavecert.reference.bank import FilterBank

SPECS = [
    *("db1", "db2", "sym3", "bior2.2", "rbio2.2", "ghm", "cardinal:order=1,dilation=3", "cardinal:order=2"),
    *("interval:base=db2,edge=right", "interval:kind=meyer,base=db2,edge=left", "box:m1=1,m2=1"),
]
_small = st.sampled_from([1, -1, 2, -2, 3])


def _moved(tap, factor=1, by=0):
    """Written as it was: as a decimal, or exactly."""
    if "." in tap.text:
        return str(Decimal(tap.text) * factor + Decimal(by).scaleb(-3))
    return tap.value * factor + fmpq(by, 1000)


def _rewritten(table, number, taps, move=0):
    given = table.filters[number]
    frame = given.frame and replace(
        given.frame, offset=(given.frame.offset[0] + move, *given.frame.offset[1:]), shape=taps.shape
    )
    new = replace(given, taps=numbers(list(taps.flat)), frame=frame, offset=given.offset + move * (not frame))
    table = replace(table, filters=(*table.filters[:number], new, *table.filters[number + 1 :]))
    if not isinstance(table, RowTable):
        return table
    return replace(
        table, rows=tuple(replace(x, taps=y.taps) for x, y in zip(table.rows, table.filters, strict=True))
    )


def _taps(table, number):
    given = table.filters[number]
    return numpy.array(given.taps, dtype=object).reshape(given.frame.shape if given.frame else -1)


def _each(function):
    return numpy.vectorize(function, [object])


def _relaid(draw, table, proposal, change):
    """`change` gives a filter's new taps, how far its indices move, and the new fields of a placement."""
    every = range(len(table.filters))
    chosen = draw(st.one_of(st.sets(st.sampled_from(every), min_size=1, max_size=2), st.just(every)))
    for number in sorted(chosen):
        taps, move, placed = change(_taps(table, number), table.filters[number])
        table = _rewritten(table, number, taps, move)
        placements = [replace(x, **placed(x)) if x.filter == number else x for x in proposal.placements]
        proposal = replace(proposal, placements=placements)
    return table, proposal


def scaled(draw, table, proposal):
    factor = draw(st.sampled_from([-1, -1, 2, 3]))

    def placed(x):
        return {"sign": x.sign * factor // abs(factor), "square": x.square * factor**2}

    return _relaid(
        draw, table, proposal, lambda taps, _: (_each(lambda x: _moved(x, factor))(taps), 0, placed)
    )


def mirrored(draw, table, proposal):
    def change(taps, given):
        starts = given.frame.offset if given.frame else (0,)
        ends = [2 * start + size - 1 for start, size in zip(starts, taps.shape, strict=False)]
        return (
            numpy.flip(taps, tuple(range(len(starts)))),
            0,
            lambda x: {
                "direction": -x.direction,
                "shift": tuple(a - b for a, b in zip(ends, x.shift, strict=False)),
            },
        )

    return _relaid(draw, table, proposal, change)


def shifted(draw, table, proposal):
    """By its indices if it has a frame, and else by zeros in front."""
    move = draw(st.integers(1, 3))

    def change(taps, given):
        taps = taps if given.frame else numpy.array([0] * move + list(taps), dtype=object)
        return taps, move * bool(given.frame), lambda x: {"shift": (x.start + move, *x.shift[1:])}

    table, proposal = _relaid(draw, table, proposal, change)
    length = max(len(each.taps) + 1 for each in table.filters) // 2 * 2
    for number, each in enumerate(table.filters if table.is_convolved else ()):  # as PyWavelets pads
        table = _rewritten(table, number, numpy.pad(_taps(table, number), (0, length - len(each.taps))))
    return table, proposal


def transposed(draw, table, proposal):
    def change(taps, _):
        return taps.swapaxes(-1, -2) if taps.ndim > 1 else taps, 0, lambda x: {"transposed": not x.transposed}

    return _relaid(draw, table, proposal, change)


def modulated(draw, table, proposal):
    def change(taps, given):
        signs = (-1) ** ((numpy.indices(taps.shape)[0] + (given.frame.offset[0] if given.frame else 0)) % 2)
        return (
            _each(lambda x, sign: _moved(x, int(sign)))(taps, signs),
            0,
            lambda x: {"alternating": not x.alternating, "sign": x.sign * (-1) ** (x.start % 2)},
        )

    return _relaid(draw, table, proposal, change)


def copied(draw, table, proposal):
    """One filter in the place of another, and said to be what it is, or what belongs there."""
    source, target = (draw(st.integers(0, len(table.filters) - 1)) for _ in range(2))
    roles = {x.filter: x.role for x in proposal.placements} if draw(st.booleans()) else {}
    copies = [
        replace(x, filter=target, role=roles.get(target, x.role))
        for x in proposal.placements
        if x.filter == source
    ]
    placements = sorted(
        [*(x for x in proposal.placements if x.filter != target), *copies], key=lambda x: x.filter
    )
    return _rewritten(table, target, _taps(table, source)), replace(proposal, placements=placements)


def flipped(draw, table, proposal):
    column = draw(st.integers(0, 2))
    for number in range(len(table.filters)):
        taps = _taps(table, number)
        taps[column : column + 1] = _each(lambda x: _moved(x, -1))(taps[column : column + 1])
        table = _rewritten(table, number, taps)
    return table, replace(proposal, flipped=proposal.flipped ^ {column})


def slipped(draw, table, proposal):
    """A wrong tap, which a forger may hide by leaving its filter out, or by placing another twice."""
    number = draw(st.integers(0, len(table.filters) - 1))
    taps = _taps(table, number)
    place = draw(st.integers(0, taps.size - 1))
    taps.flat[place] = _moved(taps.flat[place], by=draw(_small))
    others = [x for x in proposal.placements if x.filter != number]
    placements = draw(st.sampled_from([proposal.placements, others, [*others, *others[:1]]]))
    return _rewritten(table, number, taps), replace(proposal, placements=placements)


def _changed(draw, value):
    """The same data with one entry changed, left out or repeated."""
    match value:
        case bool():
            return not value
        case int() | fmpz():
            return draw(st.sampled_from([value + 1, value - 1, -value, 0 * value, value + value // 1000 + 2]))
        case fmpq():
            return draw(st.sampled_from([value + exactly("0.001"), -value, 2 * value, 0 * value]))
        case str() if value in ("two-channel", "multiband", "prewavelets", "edges"):
            return draw(st.sampled_from(["two-channel", "multiband", "prewavelets", "edges"]))
        case str():
            return draw(
                st.sampled_from(["p", "q", "q1", "dual_p", "rec_lo", "dec_hi", "H", "G", "transposed"])
            )
        case LaurentMatrix():
            term = Laurent.monomial(value.field, (draw(st.integers(0, 3)),), exactly("0.001"))
            return value.map(lambda entry: entry + term)
        case FilterBank():
            sides = [
                tuple(_changed(draw, mask) if draw(st.booleans()) else mask for mask in side)
                for side in value.distinct_sides
            ]
            return FilterBank(*sides, dilation=draw(st.sampled_from([2, 2, 2, 3])))
        case dict() if value:
            key = draw(st.sampled_from(sorted(value)))
            return value | {key: _changed(draw, value[key])}
        case list() | tuple() if value:
            n = draw(st.integers(0, len(value) - 1))
            count = (
                1
                if type(value) is tuple and type(value[0]) is int
                else draw(st.sampled_from([1, 1, 1, 0, 2]))
            )
            return type(value)(
                [*value[:n], *(_changed(draw, value[n]) for _ in range(count)), *value[n + 1 :]]
            )
        case _ if is_dataclass(value):
            name = draw(st.sampled_from([x.name for x in fields(value)]))
            old = getattr(value, name)
            return replace(
                value, **{name: draw(st.sampled_from(SPECS)) if name == "spec" else _changed(draw, old)}
            )
    return value


def misplaced(draw, table, proposal):
    return table, replace(proposal, placements=_changed(draw, list(proposal.placements)))


def of_another_kind(draw, table, proposal):
    name = draw(st.sampled_from(["kind", "dilation", "multiplicity", "layout", "witness"]))
    new = (
        Named(draw(st.sampled_from(SPECS))) if name == "witness" else _changed(draw, getattr(proposal, name))
    )
    return table, replace(proposal, **{name: new})


def falsely_witnessed(draw, table, proposal):
    return table, replace(proposal, witness=_changed(draw, proposal.witness))


OF_THE_TABLE = [scaled, mirrored, shifted, transposed, modulated, copied, flipped, slipped]
OF_THE_PROPOSAL = [misplaced, of_another_kind, falsely_witnessed]
