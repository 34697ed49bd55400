"""The catalogue row of the regular M-band banks. Their construction is imported only when needed."""

from ..bank import FilterBank
from ..spec import Family, Parameter, Spec

BANDS = range(2, 17)
ORDERS = range(1, 17)


def _regular(spec: Spec, bits: int) -> FilterBank:
    from .regular import regular_bank

    return regular_bank(spec.get("bands"), spec.get("order"), bits)


REGULAR = Family(
    "regular",
    "The orthogonal M-band lowpass of MK taps with K sum rules, and one completion; with 2 bands, dbK",
    (
        Parameter("bands", "M, the dilation", BANDS),
        Parameter("order", "K, the number of vanishing moments", ORDERS),
    ),
    ("regular:bands=3,order=2", "regular:bands=4,order=4"),
    _regular,
    is_classical=False,
    is_enclosed=True,
    dilation=lambda spec: spec.get("bands"),
    stands_for=lambda spec: f"db{spec.get('order')}" if spec.get("bands") == 2 else None,
    drift=1e-4,
)

FAMILIES = (REGULAR,)
