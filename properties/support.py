"""Scope: every bank."""

from collections.abc import Iterable, Sequence

from ..reference.algebra.laurent import bounding_box
from ..reference.bank import FilterBank
from .outcome import Outcome, all_hold, not_applicable, plain, status_of
from .scope import shift_invariant

Length = int | Sequence[int]


@shift_invariant
def support(bank: FilterBank, length: Length | None = None, dual_length: Length | None = None) -> Outcome:
    """No mask is zero, the ends of each are certain, and the lowpasses have the lengths given.

    The details describe the taps that are certainly nonzero. A scaling function lives within
    [first, last] / (dilation - 1).
    """
    if dual_length is not None and bank.analysis is None:
        return not_applicable("there is no analysis side to have a length")
    is_zero = bank.field.is_zero
    answers: list[bool | None] = []
    details: dict[str, int | list[int]] = {}
    for side, prefix, wanted in zip(bank.sides, ("", "dual_"), (length, dual_length), strict=False):
        for mask in side:
            nonzero = [k for entry in mask.entries() for k, x in entry.terms.items() if is_zero(x) is False]
            certain, possible = bounding_box(nonzero, bank.dimension), mask.box()
            answers.append(bool(nonzero) if certain == possible else None)
            if mask is not side[0]:
                continue
            least, most = (tuple(b - a + 1 for a, b in zip(*box, strict=True)) for box in (certain, possible))
            details |= {f"{prefix}length": plain(least), f"{prefix}first": plain(certain[0])}
            details |= {f"{prefix}last": plain(certain[1])}
            if wanted is not None:
                sizes = wanted if isinstance(wanted, Iterable) else [wanted] * bank.dimension
                answers.append(all(a <= size <= b for a, size, b in zip(least, sizes, most, strict=True)))
    return Outcome(status_of(all_hold(answers)), None, details)
