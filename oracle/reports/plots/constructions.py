"""Chooses the pictures for a spec, or for a user's own bank."""

from collections.abc import Callable, Iterable

from ....reference.any_bank import as_bank
from ....reference.bank import FilterBank
from ....reference.catalogue import bank_for
from ....reference.interval_bank import IntervalBank
from ....reference.spec import Construction, Spec
from ...model.kinds import module_of
from .banks import bank_pictures, classical_pictures
from .charts import Picture
from .edges import edge_pictures
from .ideals import ideal_pictures
from .intervals import row_pictures, spline_pictures
from .masks import BITS

# The families that are no shift-invariant banks.
_OTHERS: dict[str, Callable[[Spec], Iterable[Picture]]] = {
    "interval-spline": spline_pictures,
    "interval": edge_pictures,
    "daubechies-ideal": ideal_pictures,
}


def is_shift_invariant(spec: Spec) -> bool:
    return spec.name not in _OTHERS


def pictures_of(spec: Spec | Construction) -> list[Picture]:
    if not isinstance(spec, Spec):
        return list(_own_pictures(as_bank(spec, BITS)))
    if spec.family.kind:
        return list(module_of(spec.family.kind, "reports.plots").pictures(spec))
    if not is_shift_invariant(spec):
        return list(_OTHERS[spec.name](spec))
    bank = bank_for(spec, BITS)
    return list(classical_pictures(spec, bank) if spec.family.is_classical else bank_pictures(bank))


def _own_pictures(bank: FilterBank | IntervalBank) -> Iterable[Picture]:
    if isinstance(bank, IntervalBank):
        return row_pictures(bank)
    return (
        bank_pictures(bank) if bank.field.real else module_of("complex", "reports.plots").bank_pictures(bank)
    )
