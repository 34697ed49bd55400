"""The spline prewavelets that a spec names."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

from flint import fmpq

from ..algebra.matrix import LaurentMatrix
from ..bank import FilterBank, Guarantee
from ..interval_bank import IntervalBank
from ..spec import Spec
from ..splines import BoxSpline, SplineSpace
from .complete import complete_bank
from .directions import SPATIAL_DIRECTIONS
from .interval import interval_bank
from .relation import ScaleRelation


def _multiplicities(spec: Spec) -> list[int]:
    return [spec.get(name, 0) for name in ("m1", "m2", "m3", "m4")]


_SPLINES: dict[str, Callable[[Spec], BoxSpline]] = {
    "cardinal": lambda spec: BoxSpline.cardinal(spec.get("order")),
    "box": lambda spec: BoxSpline.standard(*_multiplicities(spec)),
    "trivariate-box": lambda spec: BoxSpline(
        each
        for each, count in zip(SPATIAL_DIRECTIONS, _multiplicities(spec), strict=True)
        for _ in range(count)
    ),
}


@lru_cache(maxsize=16)
def relation_of(spec: Spec) -> ScaleRelation:
    options = spec.get("dilation"), spec.get("samples")
    if spec.name == "bezier":
        return ScaleRelation.of_bernstein(spec.get("degree"), *options)
    return ScaleRelation.of_spline(_SPLINES[spec.name](spec), *options)


def bank_of(spec: Spec) -> FilterBank:
    relation = relation_of(spec)
    if spec.get("wavelet") is None:
        return complete_bank(relation)
    bank = FilterBank((relation.mask, LaurentMatrix([[relation.closed_form()]])), None, relation.dilation)
    return bank.witnessed(Guarantee("exact", "the closed form of Sivalingam (1994)"))


def interval_bank_of(spec: Spec) -> IntervalBank:
    cells, dilation = spec.get("cells"), spec.get("dilation")
    coarse, fine = (
        SplineSpace.clamped([fmpq(k, count) for k in range(count + 1)], spec.get("order"))
        for count in (cells, cells * dilation)
    )
    return replace(interval_bank(coarse, fine), dilation=dilation)
