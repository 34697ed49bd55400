"""Linear phase: 2.48 and 2.49 of Sivalingam (1994)."""

from dataclasses import dataclass
from typing import Any

from flint import fmpq, fmpq_poly

from ..algebra.fields import RATIONALS
from ..algebra.laurent import Laurent
from ..algebra.torus import has_no_zero
from ..any_bank import as_filter_bank
from ..bank import FilterBank
from ..errors import InputError


@dataclass(frozen=True)
class Phase:
    """The taps are symmetric about `centre` for the `sign` 1, and antisymmetric for -1.

    That is generalised linear phase. It `is_strict` if the real amplitude never changes its sign, which is
    decided for rational taps, and otherwise may be None.
    """

    centre: fmpq
    sign: int
    is_strict: bool | None


def linear_phase(bank: Any) -> list[Phase | None]:
    """For each synthesis filter its `Phase`, or None if that is not linear in any sense.

    >>> linear_phase("cardinal:order=3")[1]
    Phase(centre=7/2, sign=-1, is_strict=False)
    """
    given = as_filter_bank(bank)
    if (given.dimension, given.multiplicity, given.field.real) != (1, 1, True):
        raise InputError("linear phase is for real scalar filters in one variable: see properties.symmetry")
    return [_phase(mask[0, 0], given) for mask in given.synthesis]


def _phase(mask: Laurent, bank: FilterBank) -> Phase | None:
    (low,), (high,) = mask.box()
    image = mask.reflected().shifted((low + high,))
    for sign in (1, -1):
        defects = (mask - image * sign).terms.values()
        if any(mask.field.is_zero(each) is False for each in defects):
            continue
        if defects and not (bank.witness and "symmetry" in bank.witness.holds):
            raise InputError("balls cannot show that a filter is symmetric: give exact taps")
        # An antisymmetric filter has an imaginary spectrum, and one of even length changes sign at pi.
        is_strict = _keeps_its_sign(mask) if sign > 0 and (low + high) % 2 == 0 else False
        return Phase(fmpq(low + high, 2), sign, is_strict)
    return None


def _keeps_its_sign(mask: Laurent) -> bool | None:
    """Whether every zero on the circle is of even order."""
    if mask.field != RATIONALS:
        return None
    (low,), (high,) = mask.box()
    factors = fmpq_poly(mask.to_list(low, high)).factor()[1]
    return all(has_no_zero(Laurent.from_list(RATIONALS, each.coeffs())) for each, n in factors if n % 2)
