"""The proof for complex taps: the parts of the masks in closed form, or a Krawczyk box around them."""

from collections.abc import Iterable, Sequence
from typing import Any

from flint import fmpq

from ....reference.algebra.balls import midpoint
from ....reference.algebra.fields import Element
from ....reference.algebra.radicals import Radical, closed_form, enclosure
from ...kernel.kinds.complex_taps.equations import equations_of
from ...kernel.kinds.complex_taps.kind import ComplexBank, lost_units
from ...kernel.kinds.complex_taps.masks import witnessed
from ...model.forms.complex_taps import Solution
from ...model.proposal import BankShape, Box, Named
from ...model.results import Result
from ...search.box import box_of
from ...search.complex_taps.existence import Draft, shape_of, spare_bits
from .rows import BeyondVerify

GUARD_BITS = 64
MAX_ORDER = 24  # the preconditioner grows with the cube of this


def proof(kind: ComplexBank, result: Result, goal: int) -> tuple[dict[str, Any], list[dict[str, Any]]]:
    """A witness within 2^-goal of the kernel's, and for each placement how it holds its mask."""
    if any(lost_units(kind.table)):
        raise BeyondVerify("a tap has lost its i, so the table does not hold the numbers that were compared")
    base = kind.witness.base
    base = _of_the_catalogue(kind, base, goal) if isinstance(base, Named) else base
    assert isinstance(base, (Box, Solution))
    if isinstance(base, Solution) and any(each.nested_roots() for each in base.values):
        base = _box_around(base.shape, base.values, goal)
    written = {
        "bits": max(goal, base.centre_bits if isinstance(base, Box) else 0) + GUARD_BITS,
        "unknowns": [_words([*place, number]) for place, number in sorted(base.shape.unknowns.items())],
        "orders": list(base.shape.orders),
        "witness": _box(base) if isinstance(base, Box) else _exact(base.values),
    }
    places = [
        {
            "first": number,
            "role": each.role,
            "mask": each.mask,
            "alternating": each.alternating,
            "conjugated": each.filter in kind.witness.conjugated,
            "times_i": each.filter in kind.witness.times_i,
        }
        for number, each in enumerate(kind.proposal.placements)
    ]
    return written, places


def _of_the_catalogue(kind: ComplexBank, base: Named, goal: int) -> Box | Solution:
    assert kind.spec
    assert kind.bank.witness
    if (order := kind.spec.get("order")) > MAX_ORDER:
        raise BeyondVerify(f"the proof of a complex filter is written up to the order {MAX_ORDER}")
    blank = Draft([Radical()] * (4 * order), (), fmpq(1))
    shape, places = shape_of([blank], [order], "symmetry" in kind.bank.witness.holds)
    mask = witnessed(base, goal + 4 * spare_bits(shape)).masks[0]
    values = [mask[place // 2][place % 2] for place in places]
    forms = [form for form in map(closed_form, values) if form is not None]
    return Solution(shape, tuple(forms)) if len(forms) == len(values) else _box_around(shape, values, goal)


def _box_around(shape: BankShape, values: Sequence[Element], goal: int) -> Box:
    start = [midpoint(enclosure(each, goal + 4 * spare_bits(shape))) for each in values]
    if (box := box_of(shape, equations_of(shape), start, goal, spare_bits(shape))) is None:
        raise BeyondVerify("no box was found around its exact bank")
    return box


def _exact(values: Sequence[Radical]) -> dict[str, Any]:
    """For each square root of an integer, its factor in each unknown."""
    keys = sorted({key for each in values for key in each.terms}, key=lambda key: key[0])
    terms = {str(key[0]): _words(each.terms.get(key, 0) for each in values) for key in keys}
    return {"method": "exact", "terms": terms}


def _box(box: Box) -> dict[str, Any]:
    return {
        "method": "krawczyk",
        "centre": _words(box.centre),
        "preconditioner": list(map(_words, box.directions)),
        "denominators": _words(fmpq(2) ** bits for bits in (box.centre_bits, box.direction_bits)),
        "radius": str(fmpq(2) ** -box.radius_bits),
    }


def _words(values: Iterable[Any]) -> str:
    return " ".join(map(str, values))
