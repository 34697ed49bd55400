"""What `build` prints of an ideal."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from ..algebra.balls import rational
from ..algebra.fields import Element
from ..spec import Block, Spec
from .bases import groebner_basis, univariate_polynomial
from .limits import MAX_USUAL_BASIS_ORDER
from .roots import MAX_RADICAL_ORDER, solutions


@lru_cache(maxsize=8)
def blocks_of(spec: Spec, bits: int) -> dict[str, Block]:
    """The numbers of the basis, the polynomial or the solutions that the spec asks for, by name."""
    n, system = spec.get("n"), spec.get("system", "reduced")
    part = spec.get("part", "basis" if n <= MAX_USUAL_BASIS_ORDER else "polynomial")
    if part.endswith("solutions"):
        return _solutions(n, bits, only_real=part == "real-solutions")
    lists: dict[str, Sequence[Any]] = {"p": univariate_polynomial(n).coeffs()}
    if part == "basis":
        basis = groebner_basis(n, system)
        for name, (c, q) in zip(basis.unknowns[1:], basis.elements, strict=True):
            lists |= {f"q{name[1:]}": q.coeffs(), f"c{name[1:]}": [c]}
    return {name: _block(0, list(map(rational, each))) for name, each in lists.items()}


def _solutions(n: int, bits: int, only_real: bool) -> dict[str, Block]:
    blocks: dict[str, Block] = {}
    for number, solution in enumerate(solutions(n), 1):
        if only_real and not solution.is_real:
            break
        pairs: Sequence[tuple[Element, Element]] = (
            solution.radicals()
            if n <= MAX_RADICAL_ORDER
            else [(tap.real, tap.imag) for tap in solution.enclosed(bits)]
        )
        names = [f"h{number}"] if solution.is_real else [f"h{number}_real", f"h{number}_imag"]
        blocks |= {name: _block(1 - n, [pair[i] for pair in pairs]) for i, name in enumerate(names)}
    return blocks


def _block(offset: int, numbers: Sequence[Element]) -> Block:
    return Block((offset,), (len(numbers),), numbers)
