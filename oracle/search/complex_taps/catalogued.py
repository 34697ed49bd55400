"""Which complex Daubechies filter a table resembles."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy

from ....reference.catalogue import bank_for
from ....reference.classical.daubechies import neighbour_correlations
from ....reference.classical.factors import LEAST_NOISE, likely_roots
from ....reference.complex_taps.daubechies import single_roots, usual_roots, variants
from ....reference.complex_taps.families import COMPLEX_DB, ORDERS, roots_of
from ....reference.spec import Spec
from .lists import ComplexList, Taps
from .poses import Mask, Pose, best_poses
from .repairs import lag_sums, orthogonality_defects, size_of

BITS = 128
MOST_LISTED = 6  # up to this order, every choice of roots is tried
NEARLY_ORTHOGONAL = 1e-2


class Fit(NamedTuple):
    spec: Spec
    poses: Sequence[Sequence[Pose]]  # of each filter

    @property
    def score(self) -> float:
        return sum(own[0].score for own in self.poses)


@lru_cache(maxsize=64)
def mask_of(spec: Spec) -> Mask:
    bank = bank_for(spec, BITS)
    taps = bank.lowpass[0, 0].to_list(0, 2 * spec.get("order") - 1)
    return Mask(numpy.array([complex(bank.field.enclose(x, 64)) for x in taps]))


def fit_of(spec: Spec, lists: Sequence[ComplexList]) -> Fit:
    return Fit(spec, [best_poses(each, [mask_of(spec)]) for each in lists])


def candidates(lowpasses: Sequence[Taps]) -> list[Spec]:
    """The members that these may be, one for each filter with its conjugate and its reverse."""
    found: dict[str, Spec] = {}
    for taps in lowpasses:
        for order, roots in _choices(taps):
            same = variants(roots)
            roots = usual_roots(order) if usual_roots(order) in same else roots
            found.setdefault(min(same), COMPLEX_DB.spec(order=order, roots=roots))
    return list(found.values())


def equivalents(spec: Spec) -> list[Spec]:
    """The specs of its conjugate and its reverse."""
    specs = (COMPLEX_DB.spec(order=spec.get("order"), roots=each) for each in variants(roots_of(spec)))
    return [each for each in dict.fromkeys(specs) if each != spec]


def _choices(taps: Taps) -> Iterator[tuple[int, str]]:
    noise = max(size_of(orthogonality_defects(taps)), LEAST_NOISE)
    is_orthogonal, unit = noise < NEARLY_ORTHOGONAL, (taps / numpy.linalg.norm(taps)).tolist()
    orders = {len(taps) // 2, (len(taps) + 1) // 2}
    if is_orthogonal and min(abs(taps[0]), abs(taps[-1])) < NEARLY_ORTHOGONAL:  # its tails may have been lost
        orders.add(_order_by_correlation(taps))
    for order in sorted(orders & set(ORDERS)):
        yield order, usual_roots(order)
        if order <= MOST_LISTED:
            yield from ((order, "".join(each)) for each in product("io", repeat=order - 1))
        elif is_orthogonal and (
            roots := likely_roots(unit, [{complex(z)} for z in single_roots(order, 64)], order, noise)
        ):
            yield order, roots


def _order_by_correlation(taps: Taps) -> int:
    gaps = abs(numpy.array(neighbour_correlations(ORDERS[-1])) - abs(lag_sums(taps, taps)[len(taps)]))
    return int(gaps.argmin()) + 1
