"""Exact numbers, polynomials and banks, of wavecert's or of sympy's, as the texts and lists of a table."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from flint import acb, arb, fmpq

from ...reference.algebra.balls import bits_for, midpoint, require_closed
from ...reference.algebra.fields import Element
from ...reference.algebra.laurent import Laurent
from ...reference.algebra.matrix import LaurentMatrix
from ...reference.algebra.members import as_lists, ball_of, member_of, parts_of
from ...reference.algebra.radicals import closed_form
from ...reference.algebra.rounding import DOUBLE, TEN, decimal_text, floor_log, to_multiple
from ...reference.algebra.symbolic import is_sympy
from ...reference.bank import FilterBank
from ...reference.errors import InputError
from ...reference.interval_bank import IntervalBank
from ..model.blocks import masks_of
from ..model.subjects import subject_of
from .numbered import NumberedTaps

# To which a number without a closed form is written.
DIGITS = 40
# A fraction with a larger denominator that is also a double has come from a float.
_LARGEST_PLAIN_DENOMINATOR = 2**32


def bank_document(bank: Any) -> dict[str, Any]:
    """The `wavecert-bank` document of a construction, with its taps in closed form where they have one."""
    subject = subject_of(bank)
    if isinstance(subject.source, IntervalBank):
        raise InputError(
            "a bank on an interval is certified only against the catalogue: give construct(spec), or prove "
            "what yours should do with the checks of wavecert.properties"
        )
    blocks = subject.blocks(2 * bits_for(DIGITS))
    in_turn = iter(_written([tap for _, taps in blocks.values() for tap in taps]))
    filters = {}
    for name, (frame, taps) in blocks.items():
        nested = frame.nested([next(in_turn) for _ in taps])
        joined = [{"re": x, "im": y} for x, y in nested] if subject.kind == "complex" else nested
        filters[name] = {"offset": list(frame.offset), "taps": joined}
    head = {"format": "wavecert-bank", "version": 1, "spec": subject.name, **asdict(subject.geometry)}
    return head | subject.stated | {"filters": filters}


def as_plain(value: Any) -> Any:
    """A number as its text, and a polynomial or a matrix as lists. What cannot be read stays as it is."""
    if is_sympy(value) and value.free_symbols:
        from ...reference.algebra.sympy_matrices import matrices_from_sympy

        (value,) = matrices_from_sympy([value])
    if isinstance(value, (Laurent, LaurentMatrix)):
        return _coefficients(value)
    if (rows := as_lists(value)) is not None:
        return [x for row in rows for x in row] if 1 in getattr(value, "shape", ()) else rows
    if is_sympy(value):
        if value.is_Number:
            return value
        require_closed(value)
        if not value.is_algebraic:  # such as cos(1), which has digits and no closed form
            real, imaginary = value.evalf(DIGITS).as_real_imag()
            return {"re": str(real), "im": str(imaginary)} if imaginary else str(real)
    real, imaginary = _written(parts_of(member_of(value)), are_floats_kept=False)
    return real if imaginary == "0" else {"re": real, "im": imaginary}


def _coefficients(symbol: Laurent | LaurentMatrix) -> Any:
    mask = LaurentMatrix([[symbol]]) if isinstance(symbol, Laurent) else symbol
    if mask.dimension > 1 or mask.shape[0] != mask.shape[1]:
        raise InputError("give such masks as a bank, with FilterBank([lowpass, ...])")
    frame, taps = masks_of(FilterBank((mask,)))["p"]
    nested = frame.nested(_written(taps))
    numbered = NumberedTaps(nested if mask.field.real else ({"re": x, "im": y} for x, y in nested))
    numbered.offset = frame.offset[0]
    return numbered


def _written(taps: Sequence[Element], are_floats_kept: bool = True) -> list[Any]:
    """All as floats, if that is what they were; or all in closed form; or all to one decimal place."""
    forms = [closed_form(tap) for tap in taps]
    if None in forms:
        return _decimals([ball_of(tap, 2 * bits_for(DIGITS)) for tap in taps])
    are_doubles = are_floats_kept and all(isinstance(x, fmpq) and DOUBLE.nearest(x) == x for x in taps)
    if are_doubles and any(tap.q > _LARGEST_PLAIN_DENOMINATOR for tap in taps):
        return list(map(float, taps))
    return list(map(str, forms))


def _decimals(balls: Sequence[arb | acb]) -> list[str]:
    """The smallest gets `DIGITS` digits, unless the widest ball has fewer places."""
    centres = [midpoint(each.real) for each in balls]
    sizes = [abs(x) for x, ball in zip(centres, balls, strict=True) if not ball.contains(0)]
    widest = max(midpoint(each.rad()) for each in balls)
    place = floor_log(min(sizes, default=fmpq(1)), 10) + 1 - DIGITS
    place = max(place, floor_log(2 * widest, 10) + 1) if widest else place
    rounded = (to_multiple(x, TEN**place) for x in centres)
    return [decimal_text(x, floor_log(x, 10) - place + 1) if x else "0" for x in rounded]
