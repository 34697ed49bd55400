"""Tells from the numbers of a wavelet q which spline it belongs to, so that it needs no name.

The thesis's wavelets have the moduli of the inner products b_k of the spline with its fine shifts. In a
variable in which the spline is w wide, they span (dilation + 1) w - 1 taps, which leaves few splines to try.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import lru_cache
from itertools import product
from operator import sub
from statistics import median_low

from flint import fmpq

from ....reference.algebra.laurent import Point
from ....reference.catalogue import known_spec
from ....reference.nullspace import ScaleRelation
from ....reference.splines import BoxSpline
from ...model.rows import RowTable
from ...model.table import Filter, Table

DILATIONS = {1: range(2, 17, 2), 2: range(2, 9, 2), 3: (2,)}  # by the number of variables
TELLING = fmpq(1, 100)  # of the largest tap
NEAR = fmpq(1, 500)
FEWEST_AGREEING = 4
LEAST_SHARE = fmpq(3, 4)

_MASK = re.compile(r"[pq][0-9]?(?:_?[(\[{]?[kn][)\]}]?)?", re.IGNORECASE)


def with_its_spline(table: Table) -> Table:
    """One list, or masks p and q, with the spline that a wavelet shows as the claim."""
    if table.claims.name or table.form or isinstance(table, RowTable) or (table.geometry and not table.doubt):
        return table
    if len(table.filters) > 1 and not all(_MASK.fullmatch(each.name) for each in table.filters):
        return table
    masks = (each for each in table.filters if not (each.side or each.band == "lo"))
    specs = (spline_of(_vector(each), each.name in ("p", "P")) for each in masks)
    if (spec := next(filter(None, specs), None)) is None:
        return table
    filters = tuple(replace(each, doubt=None) for each in table.filters) if table.geometry else table.filters
    return replace(
        table, filters=filters, claims=replace(table.claims, name=spec), geometry=None, part_size=0
    )


def _vector(found: Filter) -> dict[Point, fmpq]:
    indices = found.frame.indices() if found.frame else ((k,) for k in range(len(found.taps)))
    return {k: tap.value for k, tap in zip(indices, found.taps, strict=True)}


def spline_of(taps: Mapping[Point, fmpq], is_scaling: bool) -> str | None:
    """The spec whose inner products three quarters of the larger taps have, up to a factor and signs.

    A scaling mask is compared with the spline's own, unless it has one variable and so is any lowpass.
    """
    nonzero = {k: x for k, x in taps.items() if x}
    if len(nonzero) <= FEWEST_AGREEING:
        return None
    corner = tuple(map(min, zip(*nonzero, strict=True)))
    moved = {tuple(map(sub, k, corner)): x for k, x in nonzero.items()}
    extents = tuple(max(axis) + 1 for axis in zip(*moved, strict=True))
    if (
        len(extents) == 1
        and 2 * sum(x * moved.get((k + 1,), 0) < 0 for (k,), x in moved.items()) < len(moved) - 1
    ):
        return None
    shares = {}
    for spec, directions, dilation in _candidates(extents, -1 if is_scaling else 1):
        if known_spec(spec):
            shares[spec] = _agreement(moved, _moduli(directions, dilation, is_scaling))
    best = max(shares, key=shares.__getitem__, default=None)
    return best if best and shares[best] >= LEAST_SHARE else None


def _candidates(extents: Point, reach: int) -> Iterator[tuple[str, tuple[Point, ...], int]]:
    """Each spline of width w with (dilation + reach) w - reach taps: its spec, directions and dilation."""
    size = len(extents)
    axes = [tuple(int(i == j) for j in range(size)) for i in range(size)]
    for dilation in DILATIONS.get(size, ()):
        if any((each + reach) % (dilation + reach) for each in extents):
            continue
        widths = [(each + reach) // (dilation + reach) for each in extents]
        if size == 1:
            if widths[0] > 1 and reach > 0:
                yield f"cardinal:order={widths[0]},dilation={dilation}", tuple(axes * widths[0]), dilation
            continue
        diagonals = {f"m{size + 1}": (1,) * size} | ({"m4": (1, -1)} if size == 2 else {})
        for (key, diagonal), count in product(diagonals.items(), range(min(*widths, 5))):
            counts = {f"m{n + 1}": width - count for n, width in enumerate(widths)}
            directions = [axis for axis, n in zip(axes, counts.values(), strict=True) for _ in range(n)]
            options = ",".join(
                f"{name}={n}" for name, n in ({f"m{size + 1}": 0} | counts | {key: count}).items()
            )
            spec = f"box:{options},dilation={dilation}" if size == 2 else f"trivariate-box:{options}"
            yield spec, (*directions, *[diagonal] * count), dilation


@lru_cache(maxsize=16)
def _moduli(directions: tuple[Point, ...], dilation: int, is_scaling: bool) -> Mapping[Point, fmpq]:
    spline = BoxSpline(directions)
    symbol = spline.mask(dilation) if is_scaling else ScaleRelation.of_spline(spline, dilation).cross[0, 0]
    return symbol.shifted(tuple(-n for n in symbol.box()[0])).terms


def _agreement(taps: Mapping[Point, fmpq], exact: Mapping[Point, fmpq]) -> fmpq:
    """The share of the larger taps that have the exact moduli, in some scale."""
    least = TELLING * max(exact.values())
    ratios = [abs(taps.get(k, fmpq())) / x for k, x in exact.items() if x >= least]
    scale = median_low(ratios)
    agreeing = sum(abs(each - scale) <= NEAR * scale for each in ratios)
    others = sum(k not in exact for k in taps)
    return fmpq(agreeing, len(ratios) + others) if scale and agreeing >= FEWEST_AGREEING else fmpq()
