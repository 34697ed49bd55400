"""The exact bank of a witness, and a table's own numbers as a bank."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

from flint import acb, arb, fmpq

from .....reference import two_channel
from .....reference.algebra.balls import precision, widened
from .....reference.algebra.fields import Balls, Element
from .....reference.algebra.laurent import Laurent, Point
from .....reference.algebra.members import parts_of
from .....reference.algebra.radicals import Radical, enclosure
from .....reference.bank import FilterBank
from .....reference.catalogue import bank_for, parse_spec
from ....model.forms.complex_taps import ComplexWitness, Solution
from ....model.placement import Placement
from ....model.proposal import Box, Named
from ...kind import ProposalError, require
from ...krawczyk import root_in
from .equations import equations_of

# The two parts of each tap, by its index.
Mask = Mapping[int, tuple[Element, Element]]


class Witnessed(NamedTuple):
    bank: FilterBank
    masks: Sequence[Mask]  # the synthesis lowpass and then, unless the bank is orthogonal, its dual


@lru_cache(maxsize=32)
def witnessed(base: Named | Box | Solution | None, bits: int) -> Witnessed:
    """Raises ProposalError if the witness proves no bank."""
    if isinstance(base, Named):
        spec = parse_spec(base.spec)
        require(spec.family.kind == "complex", f"{spec} is no complex bank")
        bank = bank_for(spec, bits)
        return Witnessed(bank, [{k: parts_of(x) for (k,), x in bank.lowpass[0, 0].terms.items()}])
    if not isinstance(base, (Box, Solution)):
        raise ProposalError("a complex bank has no such witness")
    shape, equations = base.shape, equations_of(base.shape)
    values: Sequence[Element]
    if isinstance(base, Box):
        values, bits = root_in(base, equations), max(bits, base.centre_bits)
        method, why = "krawczyk", "a root of the lag and moment equations, enclosed by Krawczyk's test"
    else:
        require(max(shape.unknowns.values()) < len(base.values), "the solution lacks an unknown")
        values, x = base.values, [*base.values, Radical(1)]
        defects = (sum((x[i] * x[j] * c for c, i, j in terms), Radical()) for terms in equations)
        require(not any(defects), "the masks do not solve the equations")
        method, why = "exact", "exact arithmetic on taps in closed form"
    numbers = [
        {
            k: (n, shape.unknowns[i, k, 1])
            for (i, k, j), n in sorted(shape.unknowns.items())
            if (i, j) == (m, 0)
        }
        for m in range(1 + shape.is_pair)
    ]
    masks = [{k: (values[a], values[b]) for k, (a, b) in each.items()} for each in numbers]
    symbols = [_symbol(mask, bits) for mask in masks]
    require(not any(shape.orders) or symbols[0].at_one().real > 0, "the sum of the lowpass is not positive")
    facts = two_channel.witness(
        method,
        why,
        (shape.orders[0], shape.orders[-1]),
        orthogonal=not shape.is_pair,
        symmetric=all(each.get(min(each) + max(each) - k) == n for each in numbers for k, n in each.items()),
    )
    # What follows for the moments of a real scaling function does not for a complex one.
    facts = replace(facts, orders={**facts.orders, "scaling_moments": (0,)})
    return Witnessed(two_channel.complete(*symbols).witnessed(facts), masks)


def _symbol(mask: Mask, bits: int) -> Laurent:
    taps: dict[Point, acb] = {(k,): acb(*(enclosure(x, bits) for x in parts)) for k, parts in mask.items()}
    return Laurent(Balls(bits + 64, real=False), 1, taps)


def pulled_back(
    numbers: Mapping[Point, tuple[fmpq, fmpq]], placement: Placement, witness: ComplexWitness, bits: int
) -> Laurent:
    """The mask that a filter stands for. `numbers` has a value and a radius at each of its labels."""
    taps: dict[Point, Any] = {}
    with precision(bits):
        unit = acb(arb(placement.square).rsqrt()) * (acb(0, -1) if placement.filter in witness.times_i else 1)
        for n in {label[0] for label in numbers}:
            (k,) = placement.coordinate((n,))
            tap = acb(*(widened(*numbers[n, j]) for j in (0, 1))) * unit * placement.sign_at(k)
            taps[k,] = tap.conjugate() if placement.filter in witness.conjugated else tap
    return Laurent(Balls(bits, real=False), 1, taps)
