"""Finds the construction that some rows belong to."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import product

from ....reference.errors import InputError
from ....reference.interval.factorisations import FACTORISATIONS
from ....reference.interval.families import INTERVAL
from ....reference.interval.specs import is_orthogonal
from ....reference.interval.wavelets import EDGES
from ....reference.spec import Spec
from ...kernel.kinds.edges.kind import interval_bank
from ...kernel.kinds.edges.layouts import regroupings
from ...kernel.kinds.edges.names import changed
from ...kernel.tolerance import Accuracy
from ...model.rows import RowTable
from .fitting import Fitting, fitted

MOST_MOMENTS = 12
MOST_MOMENTS_FOR_ALL_FACTORS = 8


def best_of(table: RowTable, specs: list[Spec], accuracy: Accuracy) -> tuple[Spec, Fitting]:
    trials = ((spec, fitted(table.rows, interval_bank(spec, 0), accuracy)) for spec in specs)
    return max(trials, key=lambda trial: trial[1].quality)


def best_reading(
    table: RowTable, specs: list[Spec], accuracy: Accuracy
) -> tuple[str, RowTable, Spec, Fitting]:
    """The layout, the rows in it, and their construction.

    They are as stored, unless only another cut fits.
    """
    stored = ("", table, *best_of(table, specs, accuracy))
    if stored[3].is_near:
        return stored
    others = (
        (layout, each, *best_of(each, [spec], accuracy))
        for spec in specs
        for layout, each in regroupings(table, interval_bank(spec, 0))
    )
    return max((x for x in others if x[3].is_near), key=lambda x: x[3].quality, default=stored)


def with_base(table: RowTable, base: Spec, accuracy: Accuracy) -> Spec:
    """The name of a filter stands for whichever of its constructions fits best."""
    kinds = ["biorthogonal"] if base.name in ("bior", "rbio") else ["cdv", "meyer"]
    specs = [INTERVAL.spec(kind=kind, base=str(base), edge=edge) for kind in kinds for edge in EDGES]
    return INTERVAL.spec(kind=best_of(table, specs, accuracy)[0].get("kind"), base=str(base))


def other_match(table: RowTable, claimed: Spec | None, accuracy: Accuracy) -> tuple[Spec, Fitting] | None:
    """The first construction that all rows fit, or else the one that most do."""
    near = []
    for spec in dict.fromkeys(_candidates(table, claimed)):
        spec, fitting = best_of(table, [spec], accuracy)
        if all(fit.is_near for fit in fitting.rows):
            return spec, fitting
        near += [(spec, fitting)] if fitting.is_near else []
    return max(near, key=lambda trial: trial[1].quality, default=None)


def _candidates(table: RowTable, claimed: Spec | None) -> Iterator[Spec]:
    edges = [table.edge] if table.edge and not claimed else sorted(EDGES, key=lambda x: x != table.edge)
    if claimed and not claimed.get("length"):
        yield from (changed(claimed, edge=edge) for edge in edges)
    if claimed and not is_orthogonal(claimed):
        others = product(FACTORISATIONS, [] if claimed.get("length") else edges)
        for factorisation, edge in others:
            with suppress(InputError):
                interval_bank(spec := changed(claimed, factorisation=factorisation, edge=edge), 0)
                yield spec
    longest = max(sum(bool(tap.value) for tap in row.taps) for row in table.rows)
    for (kind, base), edge in product(_bases(longest), edges):
        with suppress(InputError):
            yield INTERVAL.spec(kind=kind, base=base, edge=edge)


def _bases(longest: int) -> Iterator[tuple[str, str]]:
    """With 2N taps and K moments, the longest row has 2N + K - 1 taps, or 4N - 4 in Meyer's construction."""
    orders = {"cdv": round((longest + 1) / 3), "meyer": round(longest / 4) + 1}
    coiflets = {"cdv": round((longest + 1) / 8), "meyer": round(orders["meyer"] / 3)}
    for kind, n in orders.items():
        if 0 < n <= MOST_MOMENTS:
            yield from ((kind, base) for base in [f"db{n}", *[f"sym{n}"] * (n > 3)])
        if 0 < 3 * coiflets[kind] <= MOST_MOMENTS:
            yield kind, f"coif{coiflets[kind]}"
    yield from ((kind, base) for kind, n in orders.items() for base in _other_factors(n))


def _other_factors(n: int) -> list[str]:
    choices = product("io", repeat=n // 2) if 1 < n <= MOST_MOMENTS_FOR_ALL_FACTORS else ()
    return [f"db{n}:roots={''.join(each)}" for each in choices]
