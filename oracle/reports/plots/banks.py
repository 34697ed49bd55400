"""The pictures of a shift-invariant bank."""

import math
from collections.abc import Iterator, Sequence

from ....reference import two_channel
from ....reference.algebra.matrix import LaurentMatrix
from ....reference.bank import FilterBank
from ....reference.catalogue import bank_for
from ....reference.spec import Spec
from .cascade import Means, functions
from .charts import Picture
from .masks import FloatMask, as_float
from .views import PHI, PSI, function_pictures, function_title, response_chart, spectrum_chart, taps_chart
from .zeros import MOST_SIMPLE_ZEROS, Zeros, bits_for_zeros, zeros_chart, zeros_of


def classical_pictures(spec: Spec, bank: FilterBank) -> Iterator[Picture]:
    """One row for each side, in PyWavelets' names and scale."""
    named = {
        role: FloatMask.scalar([as_float(bank.field, tap) for tap in taps]) * math.sqrt(0.5)
        for role, taps in two_channel.named_filters(bank).items()
    }
    is_orthogonal = _is_same(*(FloatMask.of(side[0]) for side in bank.sides))
    names = ["rec"] if is_orthogonal else ["rec", "dec"]
    for name, side in zip(names, bank.sides, strict=False):
        yield from side_pictures(functions(list(map(FloatMask.of, side)), 2), is_dual=name == "dec")
        yield taps_chart(f"Taps of {name}_lo", {name: named[f"{name}_lo"]})
    if is_orthogonal:
        yield taps_chart("Taps of rec_hi", {"rec": named["rec_hi"]})
    yield response_chart({role: named[role] for name in names for role in (f"{name}_lo", f"{name}_hi")})
    length = two_channel.length(bank)
    if length <= 2 * MOST_SIMPLE_ZEROS:
        precise = bank_for(spec, bits_for_zeros(length))
        for name, side in zip(names, precise.sides, strict=False):
            yield from _zeros(f"{name}_lo", side[0].adjoint() if name == "dec" else side[0])


def bank_pictures(bank: FilterBank) -> Iterator[Picture]:
    """The pictures of a shift-invariant bank, starting with the functions of each side."""
    masks, *duals = [list(map(FloatMask.of, side)) for side in bank.sides]
    found = functions(masks, bank.dilation)
    yield from side_pictures(found)
    if duals and not _is_same(masks[0], duals[0][0]):
        yield from side_pictures(functions(duals[0], bank.dilation, masks[0]), is_dual=True)
    names = [f"q{number}" if number else "p" for number in range(len(masks))]
    if bank.dimension == 1 and bank.multiplicity > 1:
        yield spectrum_chart(dict(zip(names, found, strict=False)), bank.dilation)
    elif bank.dimension == 1:
        yield response_chart(dict(zip(names, masks, strict=True)), is_relative=True)
        for name, mask in zip(names[:2], masks, strict=False):
            yield taps_chart(f"Taps of {name}", {name: mask})
        yield from _zeros("p", bank.lowpass)


def side_pictures(found: Sequence[Means], is_dual: bool = False) -> Iterator[Picture]:
    """The pictures of one side's scaling functions and wavelets."""
    for number, means in enumerate(found):
        title = function_title(number, is_dual, is_plural=means.values.shape[-1] > 1)
        title += f" of q{number}" * (number > 0 and len(found) > 2)
        yield from function_pictures(title, PSI if number else PHI, means)


def _is_same(one: FloatMask, other: FloatMask) -> bool:
    return (one.offset, one.shape) == (other.offset, other.shape) and bool((one.taps == other.taps).all())


def _zeros(name: str, mask: LaurentMatrix) -> Iterator[Picture]:
    (first,), (last,) = mask.box()
    bits = bits_for_zeros(last - first)
    if found := zeros_of([mask.field.enclose(tap, bits) for tap in mask[0, 0].to_list(first, last)]):
        yield zeros_chart(f"Zeros of {name}", [Zeros("", found)])
