"""Their catalogue rows."""

from collections.abc import Hashable
from typing import Any

from ..bank import FilterBank
from ..errors import InputError
from ..spec import Family, Parameter, Spec
from .daubechies import blocks_of, complex_daubechies, usual_roots, variants

ORDERS = range(2, 65)


def roots_of(spec: Spec) -> str:
    """Its choice of roots, stated or not."""
    return str(spec.get("roots", usual_roots(spec.get("order"))))


def _checked(values: dict[str, Any]) -> dict[str, Any]:
    order = values["order"]
    if len(roots := values.get("roots", usual_roots(order))) != order - 1:
        raise InputError(f"order {order} has {order - 1} single roots: give roots {order - 1} letters")
    return {"order": order} if roots == usual_roots(order) else values


def _bank(spec: Spec, bits: int) -> FilterBank:
    return complex_daubechies(spec.get("order"), roots_of(spec), bits)


def _identity(spec: Spec) -> tuple[Hashable, Hashable]:
    key = spec.name, min(variants(roots_of(spec)))
    return key, key


COMPLEX_DB = Family(
    "complex-db",
    "Daubechies' orthogonal filters with complex taps, symmetric for odd orders",
    (
        Parameter("order", "the number of vanishing moments", ORDERS),
        Parameter("roots", "i or o (inside or outside) for each single root, by angle", "[io]+", False),
    ),
    ("complex-db:order=3", "complex-db:order=5,roots=ooii"),
    _bank,
    check=_checked,
    identity=_identity,
    is_classical=False,
    is_enclosed=True,
    blocks=lambda spec, bits: blocks_of(_bank(spec, bits)),
    kind="complex",
    usual_sum="sqrt2",
)

FAMILIES = (COMPLEX_DB,)
