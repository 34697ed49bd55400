"""A proved lower bound on the distance from a table to any valid bank with M bands or matrix taps.

It holds in every layout, direction, place and sign, for filters up to twice as long. It holds in every scale
too, unless the taps are rounded and some row has a customary one. Moving all taps by r moves a sum of n
products a b by at most r (sum |a| + sum |b|) + n r^2.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations_with_replacement, product

from flint import fmpq, fmpq_poly

from ....model.table import Filter
from ...parts import frame_of
from ...scales import SNAPPED, are_integers, nearest_customary, ratio, root_bounds

# The bound, and the name of a filter whose equation gives it.
Bound = tuple[fmpq, str]


@dataclass(frozen=True, eq=False)
class _Function:
    """One row of a mask: a list of taps for each column."""

    columns: Sequence[Sequence[fmpq]]

    @cached_property
    def moduli(self) -> fmpq:
        return sum((abs(x) for column in self.columns for x in column), fmpq())

    @property
    def energy(self) -> fmpq:
        return sum((x * x for column in self.columns for x in column), fmpq())

    def products(self, other: "_Function") -> dict[int, fmpq]:
        """The inner products with the other's shifts."""
        pairs = zip(self.columns, other.columns, strict=True)
        sums = sum((fmpq_poly(list(a)) * fmpq_poly(list(b[::-1])) for a, b in pairs), fmpq_poly())
        return dict(enumerate(sums.coeffs(), 1 - len(other.columns[0])))


def _functions(given: Filter, size: int, transposed: bool, direction: int = 1) -> list[_Function]:
    values = [tap.value for tap in given.taps]
    places = [[j * size + i if transposed else i * size + j for j in range(size)] for i in range(size)]
    return [_Function([values[n :: size * size][::direction] for n in row]) for row in places]


@dataclass(frozen=True)
class _Bounds:
    dilation: int
    terms: int  # n

    def of(self, defect: fmpq, one: _Function, other: _Function) -> fmpq:
        slope = one.moduli + other.moduli
        return 2 * defect / (slope + root_bounds(slope**2 + 4 * self.terms * defect)[1]) if defect else defect

    def between(
        self, one: Sequence[_Function], other: Sequence[_Function], are_dual: bool, shift: int | None = None
    ) -> fmpq:
        """For two filters at this shift, or their best.

        If they `are_dual`, each function may meet its own at one lag.
        """
        products = {(i, j): a.products(b) for (i, a), (j, b) in product(enumerate(one), enumerate(other))}
        overlaps = {n for each in products.values() for n in each}
        lags = [shift] if shift is not None else overlaps if are_dual else range(self.dilation)
        by_phase: list[list[tuple[fmpq, int, bool]]] = [[] for _ in range(self.dilation)]
        for (i, j), sums in products.items():
            for phase, found in enumerate(by_phase):
                # At most one lag is excused, so the two largest sums are enough.
                largest = sorted((abs(x), n) for n, x in sums.items() if n % self.dilation == phase)[-2:]
                found += [(self.of(x, one[i], other[j]), n, are_dual and i == j) for x, n in largest]
        return min(
            (
                max(
                    (x for x, n, is_own in by_phase[lag % self.dilation] if not (is_own and n == lag)),
                    default=fmpq(),
                )
                for lag in lags
            ),
            default=fmpq(),
        )


def least_distance(
    synthesis: Sequence[Filter], analysis: Sequence[Filter], size: int, dilation: int, is_placed: bool
) -> Bound:
    """In the table's own scale. Without an analysis side, the bank is to be orthonormal.

    The filters of such a bank stay at their indices if it `is_placed`.
    """
    filters = [*synthesis, *analysis]
    bounds = _Bounds(dilation, 2 * max(len(each.taps) for each in filters) // size)
    layouts = (False, True)[: 1 + (size > 1)]
    if analysis:
        ways = product(layouts, layouts, (1, -1))
        options = [list(_of_a_pair(synthesis, analysis, size, bounds, *each)) for each in ways]
    else:
        options = [list(_of_one_side(synthesis, size, bounds, each, is_placed)) for each in layouts]
    # The culprit is sought in the layout that suits the lowpass best.
    bound, name = min(max(each)[0] for each in options), max(min(options))[1]
    blur = max(tap.radius for each in filters for tap in each.taps)
    return max(bound - blur, fmpq()) * root_bounds(min(each.factor_square for each in filters))[0], name


def _of_a_pair(
    synthesis: Sequence[Filter], analysis: Sequence[Filter], size: int, bounds: _Bounds, *way: int
) -> Iterator[Bound]:
    """Each synthesis filter is taken to be dual to the analysis filter that suits it best."""
    duals = [_functions(each, size, bool(way[1]), way[2]) for each in analysis]
    for i, one in enumerate(synthesis):
        rows, names = (
            _functions(one, size, bool(way[0])),
            [(one if i > j else x).name for j, x in enumerate(analysis)],
        )
        apart, paired = (
            [bounds.between(rows, each, are_dual) for each in duals] for are_dual in (False, True)
        )
        options = ([*apart[:j], paired[j], *apart[j + 1 :]] for j in range(len(duals)))
        yield from zip(min(options, key=max), names, strict=True)


def _of_one_side(
    filters: Sequence[Filter], size: int, bounds: _Bounds, transposed: bool, is_placed: bool
) -> Iterator[Bound]:
    rows = [_functions(each, size, transposed) for each in filters]
    for i, j in combinations_with_replacement(range(len(filters)), 2):
        shift = frame_of(filters[j]).offset[0] - frame_of(filters[i]).offset[0]
        yield (
            bounds.between(rows[i], rows[j], i == j, shift if is_placed or i == j else None),
            filters[j].name,
        )
    # Rounded taps must have a customary scale. Exact ones may have any.
    squares = [
        (row, each, nearest_customary(square, bounds.dilation, are_integers([each])) / square)
        for each, own in zip(filters, rows, strict=True)
        for row in own
        if (square := row.energy * each.factor_square / bounds.dilation)
    ]
    is_rounded = not all(tap.fraction or tap.value.q == 1 for each in filters for tap in each.taps)
    if is_rounded and any(ratio(excess, fmpq(1)) <= SNAPPED for _, _, excess in squares):
        yield from ((bounds.of(abs(x - 1) * row.energy, row, row), each.name) for row, each, x in squares)
